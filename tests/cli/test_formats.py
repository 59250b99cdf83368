"""Graph files from end to end: public ones, pipes, folders, result files, labels and limits."""

import csv
import gzip
import re
import shutil
import subprocess

import h5py
import pytest

QUICK = ["--mis-effort", "0", "--count-effort", "0"]


def sizes(rows):
    return [(int(row["n"]), int(row["edges"])) for row in rows]


def nauty(program):
    """Debian gives nauty's programs a prefix, and conda-forge does not."""
    return shutil.which(f"nauty-{program}") or program


def test_public_files_give_their_known_graphs(misca, shared):
    with open(shared / "graphs/expected.csv") as table:
        expected = list(csv.DictReader(table))
    assert len(expected) > 40
    for known in expected:
        row = misca.rows(["info", "--graph", shared / "graphs" / known["file"],
                          *known["options"].split(), "--count-effort", "0"])[0]
        for column in ("n", "edges", "mis_size"):
            assert known[column] in (row[column], ""), (known, row)


@pytest.mark.parametrize("code", ["-g", "-s"])
def test_nautys_graphs_come_through_a_pipe(misca, code):
    codes = subprocess.run([nauty("geng"), "-cq", code, "6"], capture_output=True, text=True,
                           check=True).stdout
    edges = subprocess.run([nauty("listg"), "-eq", "-l0"], input=codes, capture_output=True,
                           text=True, check=True).stdout.splitlines()[::2]
    rows = misca.rows(["info", "--graph", "-", *QUICK], stdin=codes)
    assert len(rows) == 112 and [f"{n} {m}" for n, m in sizes(rows)] == edges


def test_a_table_from_a_pipe_is_read_past_its_first_blocks(misca):
    chain = "".join(f"{v} {v + 1}\n" for v in range(50_000))
    assert sizes(misca.rows(["info", "--graph", "-", *QUICK], stdin=chain)) == [(50_001, 50_000)]


def test_a_folder_gives_its_graph_files_in_natural_order(misca):
    folder = misca.folder / "set"
    (folder / "inner").mkdir(parents=True)
    (folder / "g10.col").write_text("p edge 10 0\n")
    (folder / "g2.txt.gz").write_bytes(gzip.compress(b"a b\nb c\n"))
    (folder / "README.txt").write_text("two graphs\n")
    (folder / "plot.py").write_text("import misca\n")
    (folder / "notes.txt").write_text("these were made on Monday\n")
    done = misca.run("info --graph set --csv -")
    rows = list(csv.DictReader(done.stdout.splitlines()))
    assert [row["graph"] for row in rows] == ["set/g2.txt.gz", "set/g10.col"]
    assert "skipped 4 items" in done.stderr
    (folder / "g3.col").write_text("p edge 3 3\ne 1 2\n")
    assert "g3.col, line 1" in misca.run("info --graph set", code=2).stderr
    assert "no graph files" in misca.run("info --graph set/inner", code=2).stderr


def test_a_result_file_gives_back_its_graphs_with_labels_and_positions(misca):
    (misca.folder / "atoms.csv").write_text("name,x,y\nleft,0,0\nmiddle,5,0\nright,10,0.5\n")
    misca.run("generate --graph atoms.csv --radius 6 --n 12 --k 3 --instances 2 --output a.h5")
    misca.run("generate --graph a.h5 --output b.h5")
    with h5py.File(misca.folder / "a.h5") as first, h5py.File(misca.folder / "b.h5") as second:
        assert list(first["graphs/n"]) == [3, 12, 12]
        for part in ("n", "name", "edges/values", "labels/values", "positions/values"):
            assert first["graphs"][part][()].tolist() == second["graphs"][part][()].tolist()


def test_a_radius_is_recorded_only_where_it_made_the_edges(misca):
    (misca.folder / "in").mkdir()
    (misca.folder / "in/a.csv").write_text("x,y\n0,0\n5,0\n10,0\n")
    misca.run("generate --graph in/a.csv --radius 7 --write in/b.json --output c.h5")
    rows = misca.rows("info --graph in --radius 3,12")
    assert [(row["graph"], row["radius"], row["edges"]) for row in rows] == [
        ("in/a.csv", "3", "0"), ("in/b.json", "", "2"), ("in/a.csv", "12", "3")]
    for source in ("--graph in/b.json", "--graph c.h5", "--graph chain:3", "--n 5 --k 2"):
        assert "--radius was not used" in misca.run(f"info {source} --radius 3").stderr
    assert misca.run("info --graph in --radius 3,12").stderr.count("was not used") == 1


def test_generate_writes_into_a_pipe_and_leaves_a_file_alone_if_it_has_no_graph(misca):
    assert misca.run("generate --graph complete:4 --write - --write-format graph6").stdout == "C~\n"
    (misca.folder / "a.col").write_text("mine")
    misca.run("generate --family regular --n 5 --k 3 --write a.col --overwrite")
    assert (misca.folder / "a.col").read_text() == "mine"


def test_what_is_dropped_is_told_in_one_warning(misca):
    (misca.folder / "g.txt").write_text("# Directed graph\n1 2 5\n2 1 5\n3 3 1\n2 3 2\n")
    (warning,) = misca.run("info --graph g.txt --quiet").stderr.splitlines()
    assert "dropped 1 loop, 1 repeated edge, 3 directions and 4 weights" in warning


@pytest.mark.parametrize("text, options", [
    ("x,y,weight\n0,0,1\n5,0,9\n10,0,1\n", "--radius 6"),
    ("row,col,weight\n0,0,1\n0,1,9\n0,2,1\n", "--radius 1.5"),
    ('{"positions": [[0, 0], [5, 0], [10, 0]], "weights": [1, 9, 1]}', "--radius 6"),
    ('{"n": 3, "edges": [[0, 1], [1, 2]], "weights": [1, 9, 1]}', ""),
])
def test_the_weights_of_a_file_count_only_when_asked_for(misca, text, options):
    (misca.folder / "g").write_text(text)
    assert "--weights file" in misca.run(f"info --graph g {options}").stderr
    (row,) = misca.rows(f"info --graph g {options} --weights file")
    assert (row["n"], row["edges"], row["mis_size"], row["mis_weight"]) == ("3", "2", "2", "9")
    (misca.folder / "g").write_text(text.replace("9", "-9"))
    assert sizes(misca.rows(f"info --graph g {options}")) == [(3, 2)]
    refusal = misca.run(f"info --graph g {options} --weights file", code=2).stderr
    assert "vertex '1' has the weight '-9'" in refusal


def test_weights_are_written_beside_positions_or_said_to_be_left_out(misca):
    generate = "generate --graph chain:2 --weights 0.1,3 --write"
    misca.run(f"{generate} a.xy")
    assert (misca.folder / "a.xy").read_text() == "name,x,y,weight\n0,0,0,0.1\n1,1,0,3\n"
    done = misca.run(f"{generate} a.g6")
    assert "no vertex weights" in done.stdout + done.stderr


def test_the_options_that_messages_name_do_what_they_say(misca):
    (misca.folder / "cut.clq").write_text("p edge 4 3\ne 1 2\ne 2 3\n")
    assert "--allow-truncated" in misca.run("info --graph cut.clq", code=2).stderr
    assert "--complement" in misca.run("info --graph cut.clq --allow-truncated").stderr
    assert sizes(misca.rows("info --graph cut.clq --allow-truncated --complement")) == [(4, 4)]

    (misca.folder / "either").write_text("5 2\n1 2\n2 3\n")
    refusal = misca.run("info --graph either", code=2).stderr
    for name, size in (("edgelist", (4, 3)), ("counted-edgelist", (5, 2))):
        assert f"--format {name} ({size[0]} vertices, {size[1]} edges)" in refusal
        assert sizes(misca.rows(f"info --graph either --format {name}")) == [size]


def test_labels_and_file_names_stay_text(misca):
    leaves = ["=1+1", "@x", "a,\"b\"", "\x1b[31mred", "../../config", "Forlì"]
    name = "=cmd\x1b[2J,.csv"
    with open(misca.folder / name, "w") as file:
        csv.writer(file).writerows([("source", "target"), ("hub", "hub"),
                                    *(("hub", leaf) for leaf in leaves)])
    done = misca.run(["solve", "--graph", name, "--runs", "64", "--write", "set.csv",
                      "--csv", "rows.csv", "--output", "a.h5"])
    assert "1 loop" in done.stderr and "\x1b" not in done.stdout + done.stderr
    with open(misca.folder / "set.csv") as file:
        written = list(csv.DictReader(file))
    assert [row["vertex"] for row in written] == [
        "'=1+1", "'@x", "a,\"b\"", "\\x1b[31mred", "../../config", "Forlì"]
    assert "\"'=cmd\\x1b[2J,.csv\"" in (misca.folder / "rows.csv").read_text()
    with h5py.File(misca.folder / "a.h5") as file:
        assert list(file["graphs/labels/values"].asstr()) == ["hub", *leaves]
        paths = []
        file.visit(paths.append)
        assert not [path for path in paths if "cmd" in path or "hub" in path]


@pytest.mark.parametrize("name, text", [
    ("a.col", "p edge 1000000000000 1\ne 1 2\n"),
    ("a.graph", "1000000000000 1\n2\n1\n"),
    ("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n1000000000000 1000000000000 1\n"),
    ("a.s6", ":~~~~~~~~\n"),
    ("a.json", '{"n": 1000000000000, "edges": [[0, 1]]}'),
])
def test_a_huge_header_is_refused_in_little_memory(misca, name, text):
    (misca.folder / name).write_text(text)
    errors, memory = misca.refusal_and_its_memory(f"info --graph {name}")
    assert memory < 2**29
    assert name in errors and re.search(r"limit (of|is) 100000000\b", errors)


@pytest.mark.parametrize("arguments, cause", [
    ("--graph paw --graph house --write a.col", "holds one graph"),
    ("--graph paw --write a.doc", "--write-format"),
    ("--graph paw --write-format gml", "needs --write"),
    ("--graph chain:1e5 --write a.g6", "sparse6"),
    ("--graph petersen --write a.xy", "no positions"),
    ("--graph petersn", "did you mean petersen?"),
    ("--graph cycle:5", "chain:N"),
])
def test_generate_refuses_what_it_cannot_write(misca, arguments, cause):
    assert cause in misca.run(f"generate {arguments}", code=2).stderr
    assert not list(misca.folder.iterdir())

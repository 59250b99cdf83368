"""Options, config files and what bad ones lead to."""

import h5py
import pytest

from results import assert_same_results


def column(rows, name):
    return [row[name] for row in rows]


@pytest.mark.parametrize("typed, values", [
    ("0.5:0.9:0.1", ["0.5", "0.6", "0.7", "0.8", "0.9"]),
    ("0.9:0.75:-0.05", ["0.9", "0.85", "0.8", "0.75"]),
    ("0.5:0.99:0.2,0.99", ["0.5", "0.7", "0.9", "0.99"]),
    ("0,8;0,9", ["0.8", "0.9"]),
    ("0.999999999", ["0.999999999"]),
])
def test_lists_and_ranges_give_the_numbers_as_typed(misca, typed, values):
    assert column(misca.rows(["pca", "--graph", "paw", "--p", typed, "--dry-run"]), "p") == values


def test_rows_come_in_plan_order(misca):
    rows = misca.rows("pca --graph paw --n 6,8 --k 2 --p 0.5,0.6 --runs 1e1")
    assert [(row["n"], row["p"]) for row in rows] == [
        (n, p) for n in ("4", "6", "8") for p in ("0.5", "0.6")]
    assert column(rows, "row") == [str(i) for i in range(6)]
    assert set(column(rows, "runs")) == {"10"}


def test_a_seed_keeps_all_its_digits(misca):
    assert misca.row("info --graph paw --seed 9223372036854775807")["seed"] == str(2**63 - 1)


@pytest.mark.parametrize("arguments, cause", [
    ("pca --graph missing.col", "missing.col"),
    ("pca --graph paw --p 1.5", "--p: 1.5 is out of range"),
    ("pca --graph paw --p nan", "'nan' is not a number"),
    ("pca --graph paw --runs -1", "--runs: -1 is out of range"),
    ("pca --graph paw --runs 2.5", "not a whole number"),
    ("pca --graph paw --runs 1,000", "thousands without a comma"),
    ("pca --graph paw --runs 1.000", "thousands without a point"),
    ("pca --n 9 --k '3,4;'", "no ; at the end"),
    ("pca --n 9 --k '2,5, 3,5'", "decimals with a point"),
    ("pca --graph paw --rnus 5", "did you mean --runs?"),
    ("pca --graph paw --method exakt", "did you mean exact?"),
    ("pca --graph paw house", "'house' belongs to no option"),
    ("pca --graph paw -eps_nev 3", "--petsc"),
    ("pca --graph paw --output --quiet", "--output"),
    ("pca --graph paw --p 0.5 --p 0.6", "given twice"),
    ("pca --graph paw --p 0:1:1e-15", "the limit is"),
    ("pca --graph paw --p 0.9:0.5:0.1", "step leads from FIRST to LAST"),
    ("pca --n 10 --k 3 --instances 1e12", "more than 100000000 rows"),
    ("pca --n 1e12 --k 3", "--n: 1000000000000 is out of range"),
    ("pca --n 1e6 --k 1e5", "edges, and the limit is"),
    ("pca --n 10", "--n needs --k"),
    ("pca --graph paw --instances 3", "also need --n"),
    ("pca", "no graph is given"),
    ("pcb --graph paw", "did you mean pca?"),
    ("pca --graph paw --mis-size 5", "only 4 vertices"),
    ("pca --graph paw --memory lots", "a size such as"),
    ("pca --graph paw --time-limit soon", "a time such as"),
    ("pca --graph paw --shard 5/4", "I/K"),
    ("pca --graph paw --resume", "--resume needs --output"),
    ("pca --graph paw --output nowhere/a.h5", "No such file or directory"),
    ("pca --graph paw --csv nowhere/a.csv", "No such file or directory"),
    ("pca --graph paw --csv a --output ./a", "named twice"),
    ("pca --graph paw --config missing.ini", "missing.ini"),
    ("pca --graph paw --seed 1700000000000000001:1700000000000000009", "as a list"),
    ("anneal --graph paw --write-pulser nowhere/a.json", "--write-pulser nowhere/a.json"),
])
def test_bad_options_are_named_and_nothing_is_written(misca, arguments, cause):
    done = misca.run(arguments, code=2)
    assert cause in done.stderr
    assert done.stdout == "" and not list(misca.folder.iterdir())


def test_bad_input_is_reported_once_and_leaves_no_rank_hanging(misca):
    (misca.folder / "bad.col").write_text("p edge 3 1\ne 1 7\n")
    errors = misca.run("pca --graph bad.col", code=2, ranks=3).stderr
    assert errors.count("misca: error") == 1 and "line 2" in errors
    assert [path.name for path in misca.folder.iterdir()] == ["bad.col"]


@pytest.mark.parametrize("option", ["--output", "--csv"])
def test_an_existing_file_is_replaced_only_on_request(misca, option):
    (misca.folder / "old").write_text("precious")
    assert "--overwrite" in misca.run(f"info --graph paw {option} old", code=2).stderr
    assert (misca.folder / "old").read_text() == "precious"
    misca.run(f"info --graph paw {option} old --overwrite")
    assert b"precious" not in (misca.folder / "old").read_bytes()


def test_a_graph_file_is_never_overwritten(misca):
    (misca.folder / "g.col").write_text("p edge 2 1\ne 1 2\n")
    assert "named twice" in misca.run("info --graph g.col --csv g.col --overwrite", code=2).stderr


def test_a_device_file_is_never_overwritten(misca):
    (misca.folder / "lab.ini").write_text("max_rabi = 5\n")
    arguments = "anneal --graph chain:3 --device lab.ini --write-braket lab.ini --overwrite"
    assert "named twice" in misca.run(arguments, code=2).stderr


@pytest.mark.parametrize("arguments, code, files", [
    ("solve --graph kings:40x40 --memory 1k --write set.txt", 3, ["set.txt"]),
    ("rydberg --graph star:8 --write a.json --write-pulser b.json", 0, ["a.json", "b.json"])])
def test_each_file_without_content_is_named_once_and_not_written(misca, arguments, code, files):
    warnings = misca.run(arguments, code=code).stderr
    for name in files:
        assert warnings.count(f"nothing was written to {name}") == 1
        assert not (misca.folder / name).exists()


def test_a_dry_run_gives_the_advice_of_the_refusal(misca):
    arguments = "qca --graph chain:51 --memory 1G"
    advice = misca.row(arguments, code=3)["note"].partition("These should fit:")[2]
    said = misca.run(f"{arguments} --dry-run").stderr
    assert "--classical" in advice and advice in said and "on one core" not in said


def test_a_program_for_atoms_doubts_positions_in_lattice_units(misca):
    (misca.folder / "a.xy").write_text("0 0\n1 0\n2 0\n")
    arguments = "anneal --graph a.xy --radius 1.5 --rabi 2"
    assert "taken for um" in misca.row(arguments)["note"]
    assert "taken for um" not in misca.row(f"{arguments} --spacing 6")["note"]


CONFIG = """My study of two graphs

[pca]
Graph = "paw"      ; the small one
graph: house
P = 0.5, 0.6       # two values
max_steps = 1e5
runs 100
quiet
[qca]
theta = 0.2
[pca]
Written for the appendix
"""


@pytest.mark.parametrize("encoding, line_end", [
    ("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("latin-1", "\r")])
def test_a_config_reads_the_same_however_it_was_saved(misca, encoding, line_end):
    (misca.folder / "a.ini").write_bytes(CONFIG.replace("\n", line_end).encode(encoding))
    rows = misca.rows("pca --config a.ini --runs 7")
    assert [(row["graph"], row["p"], row["max_steps"], row["runs"]) for row in rows] == [
        (graph, p, "100000", "7") for graph in ("paw", "house") for p in ("0.5", "0.6")]


@pytest.mark.parametrize("text, cause", [
    ("graph = paw\nrnus = 5\n", "a.ini, line 2: unknown key 'rnus' (did you mean runs?)"),
    ("graph = paw\nrnus 5\n", "did you mean runs?"),
    ("graph = paw\np = 2\n", "a.ini, line 2: p: 2 is out of range"),
    ("graph = paw\np = 0,9\n", "Write a decimal with a point"),
    ("graph = paw\nwhat is this line\np = 0.5\n", "line 2: expected key = value"),
    ("graph = paw\np = 0.5\np = 0.6\n", "line 3: p: it is given twice"),
    ("graph = 'paw\n", "quote is not closed"),
    ("command = qca\n", "the file is for misca qca"),
])
def test_a_bad_config_is_named_with_its_line(misca, text, cause):
    (misca.folder / "a.ini").write_text(text)
    assert cause in misca.run("pca --config a.ini", code=2).stderr


def test_a_config_finds_a_graph_beside_itself(misca):
    (misca.folder / "study").mkdir()
    (misca.folder / "study/g#1.col").write_text("p edge 2 1\ne 1 2\n")
    (misca.folder / "study/a.ini").write_text("graph = g#1.col\n")
    assert misca.row("info --config study/a.ini")["graph"] == "study/g#1.col"


def test_the_stored_config_repeats_the_run(misca):
    misca.run("pca --graph g6:FEznW --family kings --n 9 --p 0.5:0.7:0.1 --seed 3,4 --output a.h5")
    with h5py.File(misca.folder / "a.h5") as file:
        (misca.folder / "stored.ini").write_text(file["config"].asstr()[()])
    (misca.folder / "about.ini").write_text(misca.run("show a.h5 --about").stdout)
    for name in ("stored", "about"):
        misca.run(f"pca --config {name}.ini --output {name}.h5")
        assert_same_results(misca.folder / "a.h5", misca.folder / f"{name}.h5")


def test_a_dry_run_prints_the_plan_and_writes_nothing(misca):
    rows = misca.rows("qca --graph chain:5 --graph chain:200 --dry-run --output a.h5")
    assert column(rows, "status") == ["ok", "too_large"]
    assert float(rows[0]["bytes"]) < 1e8 < float(rows[1]["bytes"])
    assert not list(misca.folder.iterdir())


def test_a_lone_process_shares_no_temporary_folder_with_others(misca, monkeypatch):
    (misca.folder / "not-a-folder").touch()
    monkeypatch.setenv("TMPDIR", str(misca.folder / "not-a-folder"))
    assert misca.row("info --graph paw")["mis_size"] == "2"

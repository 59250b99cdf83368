"""The table, the CSV and the HDF5 file."""

import math
import os
import pty
import subprocess

import h5py
import networkx as nx
import numpy as np
import pytest

from results import assert_same_results, content


def test_the_file_holds_the_csv_exactly_and_how_it_was_made(misca):
    rows = misca.rows("pca --graph house --n 5 --k 2,9 --p 0.3,0.7 --output a.h5", ranks=2)
    with h5py.File(misca.folder / "a.h5") as file:
        assert list(file["results"].attrs["columns"]) == list(rows[0])
        for name, dataset in file["results"].items():
            assert dataset.attrs["description"] and "unit" in dataset.attrs
            printed = [row[name] for row in rows]
            if dataset.attrs["kind"] == "text":
                assert list(dataset.asstr()) == printed
            else:
                np.testing.assert_array_equal(dataset, [float(x or math.nan) for x in printed])
        assert (file.attrs["format_version"], file.attrs["command"]) == (1, "pca")
        assert (file.attrs["ranks"], file.attrs["threads"]) == (2, 1)
        assert f"{file.attrs['version']} ({file.attrs['commit']})" in misca.run("--version").stdout
        assert all(name in file.attrs["libraries"] for name in ("MPI", "PETSc", "SLEPc", "HDF5"))
    assert [row["status"] for row in rows] == ["ok"] * 4 + ["impossible"] * 2
    assert rows[-1]["p_mis"] == ""


def test_stored_graphs_are_the_ones_computed_on_and_can_be_read_back(misca):
    (misca.folder / "words.edges").write_text("../up a/b\na/b ü\n")
    rows = misca.rows("info --graph words.edges --family unit-disk --n 12 --k 3 --instances 3 "
                      "--output a.h5", ranks=2)
    stored = content(misca.folder / "a.h5")
    offsets = stored["graphs/edges/offsets"]
    for i, row in enumerate(rows):
        graph = nx.empty_graph(stored["graphs/n"][i])
        graph.add_edges_from(stored["graphs/edges/values"][offsets[i]:offsets[i + 1]])
        assert nx.max_weight_clique(nx.complement(graph), None)[1] == int(row["mis_size"])
    assert [label.decode() for label in stored["graphs/labels/values"]] == ["../up", "a/b", "ü"]

    misca.run("info --graph a.h5 --output b.h5")
    for name, values in content(misca.folder / "b.h5").items():
        if name.startswith("graphs/"):
            np.testing.assert_array_equal(values, stored[name])


def test_a_file_name_stays_text(misca):
    name = '=cmd|"x",\x1b[2J.col'
    (misca.folder / name).write_text("p edge 2 2\ne 1 2\ne 1 1\n")
    done = misca.run(["info", "--graph", name, "--output", "a.h5"])
    assert "\x1b" not in done.stdout + done.stderr and "\\x1b[2J" in done.stdout
    assert misca.row("show a.h5")["graph"] == '\'=cmd|"x",\\x1b[2J.col'
    assert content(misca.folder / "a.h5")["results/graph"][0].decode() == name


def test_default_names_never_collide(misca):
    for process in [misca.start("info --graph paw") for _ in range(3)]:
        process.communicate()
        assert process.returncode == 0
    assert len(list(misca.folder.glob("misca-info-*.h5"))) == len(list(misca.folder.iterdir())) == 3


def test_many_rows_make_few_objects_whoever_computes_them(misca):
    sweep = "info --n 6 --k 2 --instances 20000 --output"
    assert "19900 more rows" in misca.run(f"{sweep} a.h5").stdout
    misca.run(f"{sweep} b.h5", ranks=2, threads=2)
    assert_same_results(misca.folder / "a.h5", misca.folder / "b.h5")
    assert len(content(misca.folder / "a.h5")) < 50
    assert len(misca.run("show a.h5").stdout.splitlines()) == 20001


def test_a_row_that_is_too_large_does_not_cost_the_others(misca):
    rows = misca.rows("qca --graph chain:200 --graph chain:3", code=3, ranks=2)
    assert [(row["status"], row["cycles_to_target"]) for row in rows] == [
        ("too_large", ""), ("ok", "16")]


def test_without_the_optimum_there_is_no_p_mis(misca):
    unproven = misca.row("pca --graph petersen --mis-effort 0")
    assert (unproven["status"], unproven["mis_size"], unproven["p_mis"]) == ("unproven", "", "")
    given = misca.row("pca --graph petersen --mis-effort 0 --mis-size 4")
    assert given["p_mis"] == misca.row("pca --graph petersen")["p_mis"] != ""


ENDLESS = "pca --graph petersen --runs 1e14 --time-limit"


@pytest.mark.parametrize("command", ["info", "pca", "pca --method exact", "solve", "relax", "qca"])
def test_a_wrong_mis_size_is_corrected_where_that_is_easy(misca, command):
    house, petersen = misca.rows(f"{command} --graph house --graph petersen --mis-size 4")
    assert (house["mis_size"], petersen["mis_size"]) == ("3", "4")
    assert "--mis-size 4 is wrong" in house["note"] and "wrong" not in petersen["note"]


def test_a_log_gets_plain_progress_lines(misca):
    errors = misca.run(f"{ENDLESS} 4", code=75).stderr
    assert "0 of 1 rows" in errors.splitlines()[0] and "\x1b" not in errors


def test_a_terminal_gets_a_bar(misca):
    screen, terminal = pty.openpty()
    subprocess.run([misca.executable, *ENDLESS.split(), "2"], cwd=misca.folder, stderr=terminal)
    assert b"\r[" in os.read(screen, 1 << 16)
    os.close(terminal)
    os.close(screen)


def test_other_files_are_refused_with_the_reason(misca):
    with h5py.File(misca.folder / "foreign.h5", "w"):
        pass
    assert "misca did not write it" in misca.run("show foreign.h5", code=2).stderr
    misca.run("info --graph paw --output a.h5")
    (misca.folder / "cut.h5").write_bytes((misca.folder / "a.h5").read_bytes()[:5000])
    assert "truncated" in misca.run("show cut.h5", code=2).stderr
    with h5py.File(misca.folder / "a.h5", "r+") as file:
        file.attrs["format_version"] = 99
    assert "needs a later misca" in misca.run("show a.h5", code=2).stderr


def test_the_table_states_once_what_its_rows_share(misca):
    heading, _, titles, *rows = misca.run("pca --graph paw --p 0.5,0.6").stdout.splitlines()
    assert heading.startswith("graph = paw, n = 4, edges = 4, mis_size = 2, runs = 1000")
    assert titles.split()[0] == "p" and [row.split()[0] for row in rows] == ["0.5", "0.6"]
    assert misca.run("info --graph paw --graph house").stdout.splitlines()[-1].startswith("house")

"""The Python package, as a notebook uses it."""

import os
import signal
import subprocess
import sys
import tempfile
import time
import warnings
from html.parser import HTMLParser
from pathlib import Path

import matplotlib
import networkx as nx
import numpy as np
import pytest
import scipy.sparse

from program import MPI_SETTINGS, SLOWDOWN
from results import TOOLS
import misca as package
from misca import run

pytestmark = pytest.mark.filterwarnings("error::misca.MiscaWarning")


@pytest.fixture(autouse=True)
def notebook(misca, monkeypatch, tmp_path_factory):
    """An empty working folder, and another for temporary files."""
    temporary = str(tmp_path_factory.mktemp("t"))
    for name, value in {**MPI_SETTINGS, "MISCA": str(misca.executable), "OMP_NUM_THREADS": "1",
                        "PYTHONPATH": str(TOOLS), "TMPDIR": temporary}.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setattr(tempfile, "tempdir", temporary)
    monkeypatch.chdir(misca.folder)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_networkx_graph_gives_the_numbers_of_the_command_line(misca, ranks):
    results = run("qca", graph=nx.path_graph(7), theta=[0.1, 0.2], ranks=ranks)
    assert os.listdir() == [] and results.attributes["ranks"] == ranks
    assert results["cycles_to_target"][0] == 327
    rows = misca.rows("qca --graph chain:7 --theta 0.1,0.2")
    assert results["p_mis"] == pytest.approx([float(row["p_mis"]) for row in rows], abs=1e-12)


@pytest.mark.parametrize("nodes", [
    [9, 2, 7, 0, 4], [(0, 0), (0, 1), (1, 1), (1, 2), (2, 2)], [1, "1", 1.5, "", " 1"],
    ["a\nb", "$x$", 'é"', "--help", "; rm x"], [frozenset([i]) for i in range(5)],
    [object() for _ in range(5)], list(np.arange(5)[::-1]), ["007", "7", "1e3", "-0", "\ud800"]])
def test_sets_come_back_in_the_users_labels(nodes):
    graph = nx.path_graph(nodes)
    solved = run("solve", graph, all=True)
    assert solved.graph(0).nodes == nodes
    assert solved.best_set() == set(nodes[::2]) and solved.sets("optima") == [set(nodes[::2])]
    relaxed = run("qca", graph, cycles=0, initial="01000", target=0, shots=40)
    assert {frozenset(one) for one in relaxed.sets("shots")} == {
        frozenset([nodes[1], nodes[3]]), frozenset([nodes[1], nodes[4]])}
    densities = dict(zip(nodes, [0, 1, 0, 0.5, 0.5]))
    assert relaxed.by_node("vertices/density") == pytest.approx(densities)


def test_weights_in_every_form():
    graph = nx.Graph([(5, 3), (3, 1)])
    nx.set_node_attributes(graph, {5: 1, 3: np.float32(9), 1: 1}, "weight")
    nx.set_node_attributes(graph, {5: 4, 3: 2, 1: 3}, "value")
    for weights, best, weight in (
            (True, {3}, 9), ("file", {3}, 9), ("value", {5, 1}, 7), ([1, 5, 2], {3}, 5),
            ("1,5,2", {3}, 5), (np.array([1, 5, 2.5]), {3}, 5), ({1: 2, 3: 1, 5: 1}, {5, 1}, 3)):
        results = run("solve", graph, weights=weights)
        assert (results.best_set(), results["best_weight"][0]) == (best, weight)
    with pytest.warns(package.MiscaWarning, match="--weights file") as caught:
        assert run("solve", graph).best_set() == {5, 1}
    assert caught[0].filename == __file__
    assert run("solve", "chain:3", weights=[1, 9, 1]).best_set() == {1}


@pytest.mark.parametrize("weights, named", [
    ({"a": 1, "b": -2}, "b"), ({"a": 1, "b": np.nan}, "b"), ({"a": 1}, "b"), ({"c": 1}, "'c'"),
    ([1], "1 weights for 2"), ("mass", "'mass'")])
def test_bad_weights_are_named(weights, named):
    with pytest.raises(package.InputError, match=named):
        run("info", nx.Graph([("a", "b")]), weights=weights)


def test_positions():
    points = np.random.default_rng(1).uniform(0, 4, (14, 2))
    graph = nx.random_geometric_graph(14, 1.3, pos=dict(enumerate(points)))
    atoms = nx.Graph()
    atoms.add_nodes_from((20 - v, {"x": x, "y": y}) for v, (x, y) in enumerate(points))
    expected = sorted(map(sorted, graph.edges))
    for source in (points, np.asfortranarray(points), points.tolist(), atoms):
        stored = run("info", source, radius=1.3).graph(0)
        assert stored.edges.tolist() == expected and np.array_equal(stored.positions[:, :2], points)
    assert np.array_equal(run("info", graph).graph(0).positions[:, :2], points)
    matrix = nx.to_numpy_array(graph)
    for source in (matrix, scipy.sparse.csr_array(matrix), scipy.sparse.dok_matrix(matrix > 0)):
        assert run("info", source).graph(0).edges.tolist() == expected


def test_a_list_of_graphs_of_every_kind_and_files_by_relative_path():
    Path("my $graph;.txt").write_text("a b\nb c\n")
    results = run("solve", [nx.cycle_graph("wxyz"), "chain:9", Path("my $graph;.txt"),
                            nx.star_graph(4)], output="a b.h5", csv="rows.csv")
    assert results["best_size"].tolist() == [2, 5, 2, 4]
    assert [results.best_set(row) for row in (1, 2, 3)] == [
        {0, 2, 4, 6, 8}, {"a", "c"}, {1, 2, 3, 4}]
    assert sorted(os.listdir()) == ["a b.h5", "my $graph;.txt", "rows.csv"]
    assert package.load("a b.h5").best_set(0) == results.best_set(0)
    with pytest.raises(package.InputError, match="exists"):
        run("solve", "house", output="a b.h5")


def test_values_of_every_type():
    results = run("pca", n=range(6, 9, 2), k=np.int64(2), p=np.linspace(0.2, 0.4, 2), runs=1e3,
                  complement=False, max_steps=None, quiet=True)
    assert list(zip(results["n"], results["p"])) == [(6, 0.2), (6, 0.4), (8, 0.2), (8, 0.4)]
    assert run("anneal", "chain:3", delta_start=-3)["delta_start"][0] == -3


def test_mistakes_are_named():
    with pytest.raises(TypeError, match="did you mean max_cycles"):
        run("qca", "house", max_cycle=3)
    with pytest.raises(TypeError, match="True or False"):
        run("qca", "house", measure="no")
    with pytest.raises(TypeError, match="not dict"):
        run("qca", {0: [1]})
    with pytest.raises(ValueError, match="did you mean qca"):
        run("qcaa", "house")
    with pytest.raises(package.InputError, match="--p"):
        run("pca", "house", p=7)


def test_the_rows_of_a_run_that_failed_in_part_come_with_the_exception():
    with pytest.warns(package.MiscaWarning), pytest.raises(package.TooLarge) as caught:
        run("qca", ["chain:7", "chain:23"], memory="100M", method="exact")
    assert "row 1 (chain:23)" in str(caught.value)
    assert caught.value.results["status"].tolist() == ["ok", "too_large"]


def test_a_missing_program_says_how_to_get_one(monkeypatch):
    monkeypatch.setenv("MISCA", "nowhere/misca")
    with pytest.raises(package.ProgramNotFound, match="nowhere/misca.*quickstart"):
        run("info", "house")


def test_a_dry_run_prints_the_plan(capsys):
    assert run("qca", nx.path_graph(9), dry_run=True) is None
    assert "core_seconds" in capsys.readouterr().out and os.listdir() == []


class Cells(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.texts, self.tags = [], set()
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.texts.append(data)


def test_the_table_the_frame_and_the_picture():
    pytest.importorskip("pandas")
    Path("<b>.txt").write_text("0 1\n1 2\n")
    results = run("qca", ["<b>.txt", "chain:7"], theta=[0.1, 0.2])
    cells = Cells(results._repr_html_())
    assert {"<b>.txt", "cycles_to_target", "327", "0.2"} <= set(cells.texts)
    assert "b" not in cells.tags and "ranks" not in cells.texts
    title, names, *rows = map(str.split, str(results).splitlines())
    assert "qca," in title and len(rows) == 4 and rows[2][names.index("cycles_to_target")] == "327"
    frame = results.to_pandas()
    assert list(frame) == results.columns
    assert frame.query("n == 7 and theta == 0.1")["cycles_to_target"].item() == 327

    before = dict(matplotlib.rcParams)
    picture = results.plot("a.png", row=2)
    assert dict(matplotlib.rcParams) == before
    assert any(np.isin(results.series("curve/p_mis", 2)[1:], line.get_ydata()).all()
               for axes in picture.axes for line in axes.lines)
    assert picture._repr_png_()[:4] == Path("a.png").read_bytes()[:4] == b"\x89PNG"
    results.save("kept.h5")
    assert package.load("kept.h5")["cycles_to_target"][2] == 327


LONG_RUN = dict(p=[0.9 + i / 1000 for i in range(30)], runs=8e5 / SLOWDOWN)


@pytest.mark.parametrize("options", [{}, {"ranks": 2}, {"output": "a.h5", "resume": True}])
def test_an_interrupt_leaves_a_run_that_resumes(options):
    script = ("import misca, networkx\n"
              f"misca.run('pca', networkx.cycle_graph(40), progress=0.1, **{LONG_RUN | options})")
    with subprocess.Popen([sys.executable, "-B", "-c", script], stderr=subprocess.PIPE, text=True,
                          start_new_session=True) as python:
        assert any(" of 30 rows" in line and " 0 of 30" not in line for line in python.stderr)
        os.killpg(python.pid, signal.SIGINT)
        said = python.communicate()[1]
    assert "KeyboardInterrupt" in said and "to go on" in said
    results = run("pca", nx.cycle_graph(40), **LONG_RUN, **options)
    with package.results._open(results.path) as file:
        assert len(file["launches/started"]) == 2
    whole = run("pca", "ring:40", p=LONG_RUN["p"][:2], runs=LONG_RUN["runs"])
    assert results["p_mis"][:2].tolist() == whole["p_mis"].tolist()


def test_a_time_limit_raises_and_a_warning_made_an_error_stops_the_program():
    with pytest.raises(package.Stopped, match="Repeat the call"):
        run("pca", "ring:40", runs=1e12, time_limit="0.2s")
    start = time.monotonic()
    with warnings.catch_warnings(), pytest.raises(package.MiscaWarning, match="radius"):
        run("pca", "ring:40", runs=1e12, radius=1, time_limit="300s")
    assert time.monotonic() - start < 250


def test_the_example_notebook_runs():
    nbclient, nbformat = map(pytest.importorskip, ("nbclient", "nbformat"))
    notebook = nbformat.read(TOOLS.parent / "examples/compare.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=600).execute()
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    assert sum("image/png" in data for data in shown) >= 2
    comparison = [data["text/html"] for data in shown if "text/html" in data][-1]
    assert {"adiabatic sweep", "QAOA", "simulated annealing"} <= set(Cells(comparison).texts)
    assert "NaN" not in comparison

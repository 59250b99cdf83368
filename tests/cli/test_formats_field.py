"""Files as laboratories have them: NumPy's arrays, lattices, and a radius in the wrong unit."""

import csv
import gzip
import io
import itertools
import json
import math

import networkx as nx
import numpy as np
import pytest

from test_formats_networkx import content, read_back


def test_files_from_the_field_give_their_known_graphs(misca, shared):
    with open(shared / "field/expected.csv") as table:
        expected = list(csv.DictReader(table))
    assert len(expected) > 20
    for known in expected:
        done = misca.run(["info", "--graph", shared / "field" / known["file"], "--csv", "-",
                          "--quiet", *known["options"].split()],
                         code=2 if known["outcome"] == "refused" else 0)
        assert known["outcome"] == "reads" or known["file"] in done.stderr, known
        for row in csv.DictReader(done.stdout.splitlines()):
            for column in ("n", "edges", "mis_size", "mis_weight"):
                assert known[column] in (row[column], ""), (known, row)


def npy(array, version=None):
    file = io.BytesIO()
    np.lib.format.write_array(file, array, version)
    return file.getvalue()


def every_storage(array, types):
    for kind, order, by_columns in itertools.product(types.split(), "<>", (False, True)):
        yield npy(np.array(array, order + kind, order="F" if by_columns else "C"))
    yield gzip.compress(npy(array, (2, 0)))


def test_numpy_matrices_and_edges_are_read_in_every_type_and_order(misca):
    graph = nx.gnm_random_graph(9, 20, seed=1)
    edges = np.array(graph.edges)
    files = [*every_storage(nx.to_numpy_array(graph), "b1 i1 u2 i4 u8 f2 f4 f8 g c8 c16"),
             *every_storage(edges, "u1 i8 f4"), *every_storage(edges.T, "i2 f8")]
    assert all(content(copy) == content(graph) for copy in read_back(misca, files))


def test_numpy_positions_keep_the_edges_that_single_precision_rounds_away(misca):
    points = np.array([(4 * x + 2 * y - 9, 12**0.5 * y - 5) for y in range(5) for x in range(5)])
    graph = nx.Graph((u, v) for u, v in itertools.combinations(range(25), 2)
                     if math.dist(points[u], points[v]) < 4.1)
    files = [*every_storage(points, "f4 f8"), *every_storage(points.T, "f4"),
             *every_storage(np.array([(4 * x, 0) for x in range(-3, 3)]), "i1 i8")]
    copies = list(map(content, read_back(misca, files, "--radius", "4")))
    assert copies == [content(graph)] * 14 + [content(nx.path_graph(6))] * 9


@pytest.mark.parametrize("data, cause", [
    (npy(np.array([[0, 1], [1, None]])), "pickled"),
    (npy(np.zeros((2, 2, 2))), "shape"),
    (npy(np.eye(4))[:-1], "truncated"),
    (npy(np.eye(4) * 1j), "imaginary"),
    (npy(np.eye(4)).replace(b"(4, 4), }" + b" " * 12, b"(4000000, 4000000), }"), "limit"),
    (npy(np.array([[0.0, 0], [5, 0], [10, 0]])), "--radius"),
], ids=itertools.count())
def test_numpy_arrays_that_are_no_graph_are_refused(misca, data, cause):
    (misca.folder / "a.npy").write_bytes(data)
    assert cause in misca.run("info --graph a.npy", code=2).stderr


def test_a_radius_in_the_wrong_unit_is_refused_in_little_memory(misca):
    points = np.random.default_rng(1).uniform(0, 2e-3, (200_000, 2))
    np.save(misca.folder / "metres.npy", points)
    errors, memory = misca.refusal_and_its_memory("info --graph metres.npy --radius 7.5")
    assert "unit of the positions" in errors and memory < 2**30


@pytest.mark.parametrize("extension, read", [("gml", nx.read_gml), ("graphml", nx.read_graphml)])
def test_written_positions_come_back_exactly(misca, extension, read):
    (misca.folder / "a.csv").write_text("x,y\n0,1e-7\n5,0\n9.1,0.3\n")
    misca.run(f"generate --graph a.csv --radius 6 --write a.{extension}")
    places = [[0, 1e-7], [5, 0], [9.1, 0.3]]
    theirs = read(misca.folder / f"a.{extension}")
    assert [[node["x"], node["y"]] for node in theirs.nodes.values()] == places
    misca.run(f"generate --graph a.{extension} --write back.json")
    ours = json.loads((misca.folder / "back.json").read_text())
    assert [node["pos"] for node in ours["nodes"]] == places and ours["graph"]["unit"] == "um"


@pytest.mark.parametrize("lattice, degree, triangles, faces", [
    ("triangular", 6, 6, {3}), ("honeycomb", 3, 0, {6}), ("kagome", 4, 2, {3, 6})])
def test_the_lattices_have_their_neighbourhoods(misca, lattice, degree, triangles, faces):
    misca.run(f"generate --graph {lattice}:4x4 --write a.gml")
    graph = nx.read_gml(misca.folder / "a.gml")
    assert max(dict(graph.degree).values()) == degree
    assert max(nx.triangles(graph).values()) == triangles
    assert set(map(len, nx.minimum_cycle_basis(graph.subgraph(list(graph)[:18])))) == faces
    sites = 16 * {"triangular": 1, "honeycomb": 2, "kagome": 3}[lattice]
    named, full, thinned = misca.rows(
        f"info --graph {lattice}:4x4 --family {lattice} --n {sites} --filling 1,0.5")
    assert named["edges"] == full["edges"] and int(thinned["edges"]) < int(full["edges"])


def test_a_run_resumes_although_its_files_positions_were_not_read_before(misca):
    """The release read this drawing as it now reads the graph without one."""
    graph = "graph [ node [ id 0 {} ] node [ id 1 {} ] edge [ source 0 target 1 ] ]"
    (misca.folder / "a.gml").write_text(graph.format("", ""))
    misca.run("info --graph a.gml --output a.h5")
    (misca.folder / "a.gml").write_text(graph.format("x 0 y 0", "x 1 y 0"))
    misca.run("info --graph a.gml --output a.h5 --resume")
    misca.run("info --graph a.gml --output b.h5")
    (misca.folder / "a.gml").write_text(graph.format("x 0 y 0", "x 2 y 0"))
    assert "has changed" in misca.run("info --graph a.gml --output b.h5 --resume", code=2).stderr

"""Seeded random graphs go through every format, with NetworkX, NumPy and SciPy on the other side.

Each file is disguised as editors and spreadsheets would save it, and has no telling extension.
"""

import csv
import gzip
import io
import json
import math
import random

import h5py
import networkx as nx
import numpy as np
import pytest
import scipy.io

GRAPHS_PER_FORMAT = 40
WORDS = ["Forlì", "Müller", "o'clock", "q", "site_", "N"]
PHRASES = [*WORDS, "New York ", "a,b;", 'say "x" ', "<&>", "=1+"]


def random_graph(rng, stems=None, isolated=True):
    """Its vertices are 0, 1, 2, … or, with `stems`, words."""
    n = rng.randint(5, 70)
    graph = nx.gnm_random_graph(n, rng.randint(n, 3 * n), seed=rng)
    if not isolated:
        graph.remove_nodes_from(list(nx.isolates(graph)))
    if stems:
        graph = nx.relabel_nodes(graph, {v: f"{rng.choice(stems)}{v}" for v in graph})
    return graph


def with_weights(graph, rng):
    nx.set_edge_attributes(graph, {edge: rng.uniform(0.1, 9) for edge in graph.edges}, "weight")
    return graph


def from_one(graph):
    return nx.convert_node_labels_to_integers(graph, 1)


def lines(rows):
    return "".join(f"{row}\n" for row in rows)


def saved(write, *arguments, **options):
    file = io.BytesIO()
    write(file, *arguments, **options)
    return file.getvalue().decode()


# Each writer gives a graph and its text.

def edge_list(rng):
    graph = with_weights(random_graph(rng, rng.choice([None, WORDS]), isolated=False), rng)
    data = rng.choice([True, False, ["weight"]])
    return graph, lines(nx.generate_edgelist(graph, rng.choice(" \t"), data))


def adjacency_list(rng):
    graph = random_graph(rng)
    return graph, saved(lambda file: nx.write_adjlist(graph, file))


def python_list(rng):
    graph = random_graph(rng, rng.choice([None, WORDS]), isolated=False)
    return graph, rng.choice(["", "edges = "]) + repr(list(graph.edges(data=rng.random() < 0.5)))


def python_dictionary(rng):
    graph = random_graph(rng, rng.choice([None, WORDS[:2]]))
    return graph, rng.choice([repr, json.dumps])(nx.to_dict_of_lists(graph))


def spreadsheet(rng):
    graph = random_graph(rng, rng.choice([None, PHRASES]), isolated=False)
    separator = rng.choice(",;\t")
    weight = "1,5" if separator == ";" else "1.5"
    rows = [("Source", "Target", "Weight"), *((u, v, weight) for u, v in graph.edges)]
    order = rng.sample(range(3), 3)
    rows = [[row[i] for i in order] for row in rows]
    rows.insert(rng.randrange(len(rows)), ["", "", ""])
    if rng.random() < 0.5:
        rows = [["My survey", "", ""], ["", "", ""], *rows, ["", "", ""], ["Made in May", "", ""]]
    file = io.StringIO()
    csv.writer(file, delimiter=separator, lineterminator="\n").writerows(rows)
    return graph, file.getvalue()


def numpy_edges(rng):
    graph = random_graph(rng, isolated=False)
    return graph, saved(np.savetxt, np.array(graph.edges), fmt=rng.choice(["%d", "%.18e"]))


def numpy_matrix(rng):
    graph = random_graph(rng)
    return graph, saved(np.savetxt, nx.to_numpy_array(graph), fmt=rng.choice(["%d", "%.18e"]),
                        delimiter=rng.choice(" ,\t"))


def matrix_market(rng):
    graph = from_one(with_weights(random_graph(rng), rng))
    matrix = rng.choice([nx.to_numpy_array, nx.to_scipy_sparse_array])(graph)
    return graph, saved(scipy.io.mmwrite, matrix, symmetry=rng.choice(["general", "symmetric"]))


def dimacs(rng):
    graph = from_one(random_graph(rng))
    edges = list(rng.choice([graph, graph.to_directed()]).edges)
    problem, letter = rng.choice([("edge", "e "), ("col", "e "), ("td", "")])
    count = rng.choice([len(edges), graph.size()])
    text = lines(["c random", f"p {problem} {len(graph)} {count}",
                  *(f"{letter}{u} {v}" for u, v in edges), "", "Made in May"])
    return graph, rng.choice([str.upper, str.lower])(text)


def metis(rng):
    graph = from_one(random_graph(rng))
    size, weight, edge_weight = (rng.randint(0, 1) for _ in range(3))
    weights = weight * rng.randint(1, 3)
    header = f"{len(graph)} {graph.size()} {size}{weight}{edge_weight} {weights or ''}"
    return graph, lines([header, *(
        "7 " * (size + weights) + " ".join(f"{u}{' 3' * edge_weight}" for u in graph[v])
        for v in graph)])


def graph6(rng):
    graph = random_graph(rng)
    encode = rng.choice([nx.to_graph6_bytes, nx.to_sparse6_bytes])
    return graph, encode(graph, header=rng.random() < 0.5).decode()


def node_link(rng):
    graph = random_graph(rng, rng.choice([None, PHRASES]))
    data = rng.choice([nx.node_link_data, nx.adjacency_data, nx.cytoscape_data])(graph)
    return graph, json.dumps(data, indent=rng.choice([None, 2]), ensure_ascii=rng.random() < 0.5)


def markup(rng):
    graph = with_weights(random_graph(rng, rng.choice([None, PHRASES])), rng)
    return graph, lines(rng.choice([nx.generate_gml, nx.generate_graphml])(graph))


def atoms(rng):
    """For --radius 8."""
    points = {f"q{i}": (rng.uniform(-20, 20), rng.uniform(-20, 20)) for i in range(30)}
    graph = nx.empty_graph(points)
    graph.add_edges_from((a, b) for a, b in nx.complete_graph(points).edges
                         if math.dist(points[a], points[b]) <= 8)
    table = lines(["name;X (µm);Y (µm)", *(f"{q};{x};{y}" for q, (x, y) in points.items())])
    register = [{"name": q, "x": x, "y": y} for q, (x, y) in points.items()]
    sites = [[str(x * 1e-6), str(y * 1e-6)] for x, y in points.values()]
    filling = [int(rng.random() < 0.8) for _ in sites]
    numbered = nx.convert_node_labels_to_integers(graph)
    return rng.choice([
        (graph, table.replace(".", ",")),
        (graph, repr(points)),
        (graph, json.dumps(points)),
        (graph, json.dumps({"register": register})),
        (numbered, saved(np.savetxt, list(points.values()))),
        (numbered, json.dumps(list(points.values()))),
        (numbered.subgraph(np.flatnonzero(filling).tolist()),
         json.dumps({"setup": {"ahs_register": {"sites": sites, "filling": filling}}}))])


def disguised(text, rng):
    if rng.random() < 0.3 and text.endswith("\n"):
        text = text[:-1]
    text = text.replace("\n", rng.choice(["\n", "\r\n", "\r"]))
    data = text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "latin-1"]))
    return gzip.compress(data) if rng.random() < 0.3 else data


def stored_graphs(path):
    with h5py.File(path) as file:
        def parts(name, values):
            return np.split(values, file[f"graphs/{name}/offsets"][1:-1].astype(int))

        for n, labels, edges in zip(file["graphs/n"],
                                    parts("labels", file["graphs/labels/values"].asstr()[()]),
                                    parts("edges", file["graphs/edges/values"][()])):
            names = list(labels) or list(range(n))
            graph = nx.empty_graph(names)
            graph.add_edges_from((names[u], names[v]) for u, v in edges)
            yield graph


def content(graph):
    return set(map(str, graph)), {frozenset(map(str, edge)) for edge in graph.edges()}


def read_back(misca, files, *options):
    """The graphs in these bytes, from one run."""
    sources = []
    for i, data in enumerate(files):
        (misca.folder / f"file{i}").write_bytes(data)
        sources += ["--graph", f"file{i}"]
    misca.run(["generate", *sources, *options, "--mis-effort", "0", "--output", "read.h5"])
    return list(stored_graphs(misca.folder / "read.h5"))


@pytest.mark.parametrize("write", [
    edge_list, adjacency_list, python_list, python_dictionary, spreadsheet, numpy_edges,
    numpy_matrix, matrix_market, dimacs, metis, graph6, node_link, markup, atoms])
def test_what_others_write_is_read_under_any_disguise(misca, write):
    rng = random.Random(write.__name__)
    graphs, texts = zip(*(write(rng) for _ in range(GRAPHS_PER_FORMAT)))
    options = ["--radius", "8"] if write is atoms else []
    copies = read_back(misca, [disguised(text, rng) for text in texts], *options)
    for graph, text, copy in zip(graphs, texts, copies, strict=True):
        assert content(copy) == content(graph), text


def source_file(misca, graphs):
    (misca.folder / "source").write_text(json.dumps([nx.node_link_data(g) for g in graphs]))
    return "source"


@pytest.mark.parametrize("extension", [
    "col", "gr", "graph", "mtx", "g6", "s6", "adj", "txt", "csv", "tsv", "json", "gml", "graphml"])
def test_what_generate_writes_is_read_under_any_disguise(misca, extension):
    rng = random.Random(extension)
    graph = random_graph(rng, PHRASES)
    graph.add_node("alone")
    misca.run(f"generate --graph {source_file(misca, [graph])} --write copy.{extension}.gz")
    text = gzip.decompress((misca.folder / f"copy.{extension}.gz").read_bytes()).decode()
    keeps_labels = extension in ("txt", "csv", "tsv", "json", "gml", "graphml")
    numbered = nx.convert_node_labels_to_integers
    for copy in read_back(misca, [disguised(text, rng) for _ in range(10)]):
        assert content(numbered(copy)) == content(numbered(graph))
        assert list(copy) == list(graph) or not keeps_labels


def test_a_no_break_space_parts_no_label(misca):
    graph = nx.Graph([("New\u00a0York", "Rome"), ("Rome", "\u2013")])
    misca.run(f"generate --graph {source_file(misca, [graph])} --write copy.txt")
    (copy,) = read_back(misca, [(misca.folder / "copy.txt").read_bytes()])
    assert list(copy.edges) == [("New York", "Rome"), ("Rome", "\u2013")]


def read_under_key(path, key):
    """As the NetworkX that wants its edges under this key would."""
    data = json.loads(path.read_text())
    return nx.node_link_graph({**data, "links": data[key], "edges": data[key]})


def read_graphml_by_labels(path):
    graph = nx.read_graphml(path)
    assert all(node.isalnum() for node in graph), "the schema takes no spaces in an id"
    return nx.relabel_nodes(graph, dict(graph.nodes(data="label")))


@pytest.mark.parametrize("extension, stems, read", [
    ("g6", None, nx.read_graph6),
    ("s6", None, nx.read_sparse6),
    ("mtx", None, lambda path: nx.Graph(scipy.io.mmread(path))),
    ("adj", None, lambda path: nx.Graph(np.loadtxt(path))),
    ("edgelist", None, nx.read_edgelist),
    ("json", PHRASES, lambda path: nx.node_link_graph(json.loads(path.read_text()))),
    ("json", PHRASES, lambda path: read_under_key(path, "links")),
    ("json", PHRASES, lambda path: read_under_key(path, "edges")),
    ("gml", PHRASES, nx.read_gml),
    ("graphml", WORDS[:2], nx.read_graphml),
    ("graphml", PHRASES, read_graphml_by_labels),
])
def test_others_read_what_generate_writes(misca, extension, stems, read):
    graph = random_graph(random.Random(extension), stems, isolated=extension != "edgelist")
    misca.run(f"generate --graph {source_file(misca, [graph])} --write copy.{extension}")
    assert content(read(misca.folder / f"copy.{extension}")) == content(graph)


@pytest.mark.parametrize("extension", ["g6", "s6", "json", "gml", "graphml"])
def test_one_file_holds_several_graphs(misca, extension):
    # sparse6 pads specially where the number of vertices is a power of two.
    graphs = [nx.gnp_random_graph(n, 0.3, seed=i) for n in (1, 2, 4, 8, 16, 63) for i in range(8)]
    misca.run(f"generate --graph {source_file(misca, graphs)} --write all.{extension}")
    copies = read_back(misca, [(misca.folder / f"all.{extension}").read_bytes()])
    assert list(map(content, copies)) == list(map(content, graphs))


def weighted_graph(rng):
    """Its integer labels are out of order, and its edges have weights too."""
    graph = with_weights(random_graph(rng), rng)
    shuffled = nx.empty_graph(rng.sample(list(graph), len(graph)))
    shuffled.add_edges_from(graph.edges(data=True))
    for v in graph:
        shuffled.nodes[v]["weight"] = rng.choice([rng.randint(1, 200), rng.random(), 1e-7, 3e20])
    return shuffled


def vertex_weights(graph):
    return [weight for _, weight in sorted((int(v), w) for v, w in graph.nodes(data="weight"))]


def read_node_link(path):
    graph = nx.Graph()
    graph.add_nodes_from((node["id"], node) for node in json.loads(path.read_text())["nodes"])
    return graph


def test_weights_that_networkx_writes_are_read_under_any_disguise(misca):
    rng = random.Random("weights")
    writers = [lambda g: lines(nx.generate_gml(g)), lambda g: lines(nx.generate_graphml(g)),
               *(lambda g, data=data: json.dumps(data(g))
                 for data in (nx.node_link_data, nx.adjacency_data, nx.cytoscape_data))]
    graphs = [weighted_graph(rng) for _ in range(4 * len(writers))]
    files = [disguised(write(graph), rng) for graph, write in zip(graphs, 4 * writers)]
    read_back(misca, files, "--weights", "file", "--write", "all.json")
    for graph, copy in zip(graphs, json.loads((misca.folder / "all.json").read_text()),
                           strict=True):
        assert [node["weight"] for node in copy["nodes"]] == vertex_weights(graph)


@pytest.mark.parametrize("extension, read", [
    ("col", None), ("graph", None), ("json", read_node_link), ("gml", nx.read_gml),
    ("graphml", nx.read_graphml)])
def test_written_weights_come_back_exactly(misca, extension, read):
    graph = weighted_graph(random.Random(extension))
    generate = "generate --weights file --mis-effort 0"
    done = misca.run(f"{generate} --graph {source_file(misca, [graph])} --write copy.{extension}")
    assert ("whole numbers" in done.stdout + done.stderr) == (read is None)
    misca.run(f"{generate} --graph copy.{extension} --write back.json")
    assert vertex_weights(read_node_link(misca.folder / "back.json")) == vertex_weights(graph)
    if read:
        assert vertex_weights(read(misca.folder / f"copy.{extension}")) == vertex_weights(graph)

"""`info`: the exact search and the counts, against cliquer and NetworkX."""

import csv
import math
import random
import re
import shutil
import subprocess
from collections import Counter

import networkx as nx
import pytest

from literal_model import graph6
from results import load
from stopping import checkpoints, stop_at_a_checkpoint


def rows_of(misca, graphs, *options):
    sources = [word for graph in graphs for word in ("--graph", graph6(graph))]
    return misca.rows(["info", *sources, *options])


def cliquer_mis_size(graph, path):
    edges = list(nx.complement(graph).edges)
    path.write_text(f"p edge {len(graph)} {len(edges)}\n"
                    + "".join(f"e {u + 1} {v + 1}\n" for u, v in edges))
    printed = subprocess.run([shutil.which("cliquer") or "cl", "-q", "-q", "-u", path],
                             capture_output=True, text=True, check=True).stdout
    return int(re.search(r"size=(\d+)", printed)[1])


def test_sizes_agree_with_cliquer(misca, tmp_path):
    graphs = [graph for seed in range(4) for graph in (
        nx.gnm_random_graph(60, 150, seed), nx.gnm_random_graph(80, 500, seed),
        nx.gnp_random_graph(140, 0.5, seed), nx.random_regular_graph(3, 66, seed),
        nx.random_geometric_graph(70, 0.22, seed=seed))]
    sizes = [int(row["mis_size"]) for row in rows_of(misca, graphs, "--count-effort", "0")]
    assert sizes == [cliquer_mis_size(graph, tmp_path / "graph.clq") for graph in graphs]


def test_counts_agree_with_networkx(misca):
    graphs = [nx.gnp_random_graph(n, p, n)
              for n, p in [(16, 0.1), (22, 0.25), (70, 0.7), (270, 0.93)]]
    for graph, row in zip(graphs, rows_of(misca, graphs)):
        complement = nx.complement(graph)
        sizes = [len(clique) for clique in nx.find_cliques(complement)]
        assert int(row["components"]) == nx.number_connected_components(graph)
        assert int(row["max_degree"]) == max(degree for _, degree in graph.degree)
        assert int(row["mis_count"]) == sizes.count(max(sizes))
        assert int(row["maximal_count"]) == len(sizes)
        assert int(row["independent_count"]) == 1 + len(list(nx.enumerate_all_cliques(complement)))


def test_a_count_is_exact_or_empty(misca):
    fits, too_many = misca.rows("info --graph chain:76 --graph chain:77")
    assert fits["independent_count"] == "8944394323791464"
    assert (too_many["independent_count"], too_many["mis_count"]) == ("", "1")
    assert "2^53" in too_many["note"]


def test_a_hopeless_graph_is_unproven(misca):
    row = misca.row("info --n 600 --k 8 --mis-effort 1000 --count-effort 1000")
    assert (row["status"], row["mis_size"], row["maximal_count"]) == ("unproven", "", "")
    assert "--count-effort" in row["note"]


def test_every_qoblib_optimum_is_proven(misca, shared):
    with open(shared / "graphs" / "expected.csv") as file:
        known = {str(shared / "graphs" / row["file"]): row["mis_size"]
                 for row in csv.DictReader(file) if row["file"].startswith("qoblib/")}
    rows = misca.rows(["info", "--graph", shared / "graphs" / "qoblib", "--count-effort", "0"])
    assert {row["graph"]: row["mis_size"] for row in rows} == known


@pytest.mark.parametrize("name, size, count", [("keller4", 11, 2304), ("C125-9", 34, 924)])
def test_maximum_sets_of_hard_benchmarks_are_counted(misca, shared, name, size, count):
    row = misca.row(["info", "--graph", shared / "graphs" / "qoblib" / f"{name}.gph",
                     "--count-effort", "1e5"])
    assert (row["status"], int(row["mis_size"]), int(row["mis_count"])) == ("ok", size, count)


def sets_by_size(misca, row=0):
    series = load(misca.folder / "a.h5").series
    return dict(zip(series("sets_by_size/size", row), series("sets_by_size/count", row)))


def test_counts_by_size_agree_with_networkx(misca):
    graphs = [nx.gnp_random_graph(n, p, n) for n, p in [(1, 0), (14, 0.1), (40, 0.4), (90, 0.8)]]
    rows = rows_of(misca, graphs, "--output", "a.h5")
    for index, (graph, row) in enumerate(zip(graphs, rows)):
        sets = Counter(map(len, [[], *nx.enumerate_all_cliques(nx.complement(graph))]))
        assert sets_by_size(misca, index) == sets
        size = max(sets)
        assert float(row["hardness"]) == pytest.approx(sets[size - 1] / (size * sets[size]))


@pytest.mark.parametrize("n, sizes", [(300, 151), (30001, 4)])
def test_counts_by_size_go_beyond_64_bits(misca, n, sizes):
    misca.run(f"info --graph chain:{n} --output a.h5")
    counts = sets_by_size(misca)
    assert len(counts) == sizes and max(counts) == (n + 1) // 2
    assert counts == pytest.approx({k: math.comb(n + 1 - k, k) for k in counts}, rel=1e-13)


def published_kings(shared):
    with open(shared / "kings/expected.csv") as file:
        return {int(line["n"]) + ("seed1" in line["file"]): line for line in csv.DictReader(file)}


def assert_as_published(row, line):
    assert (row["status"], row["mis_size"]) == ("ok", line["mis_size"])
    assert float(row["mis_count"]) == float(line["mis_count"])
    assert float(row["hardness"]) == pytest.approx(float(line["hardness"]), rel=1e-9)


def test_published_kings_graphs(misca, shared):
    for n, line in published_kings(shared).items():
        effort = ["--count-effort", "1e10"] if n > 289 else []
        assert_as_published(misca.row(["info", "--graph", shared / "kings" / line["file"],
                                       "--radius", 1.5, *effort]), line)


def test_the_order_of_the_atoms_does_not_matter(misca, shared):
    line = published_kings(shared)[289]
    title, *atoms = (shared / "kings" / line["file"]).read_text().splitlines()
    random.Random(1).shuffle(atoms)
    (misca.folder / "shuffled.csv").write_text("\n".join([title, *atoms]))
    assert_as_published(misca.row("info --graph shuffled.csv --radius 1.5"), line)


def test_a_long_count_obeys_the_time_limit_and_the_memory(misca):
    huge = "info --family kings --n 3000 --count-effort 1e13 --mis-effort 0"
    misca.run(f"{huge} --time-limit 0.5s", code=75)
    row = misca.row(f"{huge} --memory 20M")
    assert row["hardness"] == "" and "--memory" in row["note"]


def test_a_long_search_for_the_optimum_goes_on_from_its_checkpoint(misca):
    command = "info --family gnm --n 175 --k 8 --count-effort 0 --mis-effort 1e9"
    whole = misca.row(command)
    stop_at_a_checkpoint(misca, command)
    assert checkpoints(misca, "*optimum*")
    resumed = misca.row(f"{command} --output a.h5 --resume")
    assert (resumed["mis_size"], resumed["status"]) == (whole["mis_size"], "ok")

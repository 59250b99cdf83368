"""`misca solve`, with each set checked by NetworkX."""

import csv
import shlex

import h5py
import networkx as nx

from results import assert_same_results


def assert_maximal_independent(graph, vertices):
    assert len(set(vertices)) == len(vertices) and set(vertices) <= set(graph)
    assert graph.subgraph(vertices).number_of_edges() == 0
    assert nx.is_dominating_set(graph, vertices)


def test_every_public_graph_gets_a_maximal_set_and_the_small_ones_a_maximum(misca, shared):
    with open(shared / "graphs/expected.csv", newline="") as file:
        cases = list(csv.DictReader(file))
    assert cases
    for case in cases:
        small = int(case["n"]) <= 64
        row = misca.rows(["solve", "--graph", shared / "graphs" / case["file"], "--output", "a.h5",
                          "--overwrite", *shlex.split(case["options"]),
                          *([] if small else ["--runs", 64, "--stage-steps", 32])])[0]
        graph = nx.empty_graph(int(case["n"]))
        with h5py.File(misca.folder / "a.h5") as file:
            graph.add_edges_from(file["graphs/edges/values"][:int(case["edges"])].tolist())
            vertices = file["series/best_set/values"][:int(row["best_size"])].tolist()
        assert_maximal_independent(graph, vertices)
        assert int(row["energy"]) == -len(vertices)
        if small:
            assert (row["best_size"], row["proven_optimal"]) == (case["mis_size"], "1"), case


def test_the_set_is_written_in_the_labels_of_the_file(misca):
    graph = nx.florentine_families_graph()
    nx.write_edgelist(graph, misca.folder / "families.txt", data=False)
    row = misca.row("solve --graph families.txt --write set.txt")
    names = (misca.folder / "set.txt").read_text().splitlines()
    assert_maximal_independent(graph, names)
    assert len(names) == nx.max_weight_clique(nx.complement(graph), weight=None)[1]
    assert row["proven_optimal"] == "1"


def test_several_sets_need_a_csv_file(misca):
    sweep = "solve --graph chain:3 --graph star:4 --runs 64 --write"
    assert ".csv" in misca.run(f"{sweep} sets.txt", code=2).stderr
    misca.run(f"{sweep} sets.csv")
    with open(misca.folder / "sets.csv", newline="") as file:
        assert [" ".join(line) for line in csv.reader(file)] == [
            "row graph vertex", "0 chain:3 0", "0 chain:3 2", "1 star:4 1", "1 star:4 2",
            "1 star:4 3"]


def test_only_a_proof_makes_a_set_optimal(misca):
    unproven = misca.row("solve --graph petersen --runs 64 --mis-effort 0")
    assert (unproven["status"], unproven["proven_optimal"]) == ("unproven", "0")
    missed = misca.row("solve --graph kings:21x21 --runs 1 --stage-steps 8 --mis-size 121")
    assert missed["proven_optimal"] == "0" and "a maximum one has 121" in missed["note"]


def test_the_set_is_the_same_on_any_ranks_and_threads(misca):
    sweep = "solve --family gnm --n 80 --k 4,30 --runs 3000 --stage-steps 32"
    misca.run(f"{sweep} --output one.h5")
    misca.run(f"{sweep} --output many.h5 --ranks-per-row 3", ranks=3, threads=2)
    assert_same_results(misca.folder / "one.h5", misca.folder / "many.h5")

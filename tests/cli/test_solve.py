"""`misca solve`, with each set checked by NetworkX."""

import csv
import itertools
import random
import shlex
import signal

import h5py
import networkx as nx
import pytest

from results import assert_same_results
from stopping import start_until_saved

RELEASED_COLUMNS = ["runs", "stage_steps", "best_size", "energy", "proven_optimal", "best_runs",
                    "mean_size", "mean_steps"]
HARD = "solve --family regular --n 3000 --k 5 --mis-effort 0"


def assert_maximal_independent(graph, vertices):
    assert len(set(vertices)) == len(vertices) and set(vertices) <= set(graph)
    assert graph.subgraph(vertices).number_of_edges() == 0
    assert nx.is_dominating_set(graph, vertices)


def read_cases(path):
    with open(path, newline="") as file:
        cases = list(csv.DictReader(file))
    assert cases
    return cases


def write_graph(misca, graph):
    (misca.folder / "a.g6").write_bytes(nx.to_graph6_bytes(graph, header=False))


def heaviest_sets(graph, weights):
    maximal = [frozenset(clique) for clique in nx.find_cliques(nx.complement(graph))]
    most = max(sum(weights[v] for v in vertices) for vertices in maximal)
    return most, {vertices for vertices in maximal
                  if sum(weights[v] for v in vertices) > most * (1 - 1e-9)}


@pytest.mark.parametrize("folder", ["graphs", "kings"])
def test_the_search_alone_finds_the_optimum_of_every_public_graph(misca, shared, folder):
    for case in filter(lambda case: case["mis_size"], read_cases(shared / folder / "expected.csv")):
        row = misca.rows(["solve", "--graph", shared / folder / case["file"], "--mis-effort", 0,
                          "--mis-size", case["mis_size"], *shlex.split(case["options"])])[0]
        assert row["best_size"] == case["mis_size"], case


def test_the_automaton_gives_each_public_graph_a_maximal_set_and_the_small_a_maximum(misca, shared):
    for case in read_cases(shared / "graphs/expected.csv"):
        small = int(case["n"]) <= 64
        row = misca.rows(["solve", "--graph", shared / "graphs" / case["file"], "--output", "a.h5",
                          "--overwrite", "--method", "automaton", *shlex.split(case["options"]),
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


@pytest.mark.parametrize("sweep", [
    "solve --family gnm --n 80 --k 4,30 --runs 3000 --stage-steps 32",
    "solve --family gnm --n 800 --k 8 --weights random:1:9 --search-effort 0.01 --mis-effort 0"])
def test_the_set_is_the_same_on_any_ranks_and_threads(misca, sweep):
    misca.run(f"{sweep} --output one.h5")
    misca.run(f"{sweep} --output many.h5 --ranks-per-row 3", ranks=3, threads=2)
    assert_same_results(misca.folder / "one.h5", misca.folder / "many.h5")


def test_the_search_is_the_default_and_fills_every_column_of_the_automaton(misca):
    for row in misca.rows("solve --graph petersen --graph chain:5 --graph complete:1"):
        assert row["method"] == "search" and all(row[column] for column in RELEASED_COLUMNS)
        assert 1 <= int(row["best_runs"]) <= int(row["runs"])
        assert 0 < float(row["mean_size"]) <= int(row["best_size"]) == -int(row["energy"])
        assert (row["best_size"], row["proven_optimal"]) == (row["mis_size"], "1")
    for option in "--runs 64", "--stage-steps 8", "--runs auto":
        assert misca.row(f"solve --graph house {option}")["method"] == "automaton"


@pytest.mark.parametrize("options, cause", [
    ("--method search --runs 64", "--runs belongs to --method automaton"),
    ("--stage-steps 8 --seconds 1", "--seconds belongs to --method search"),
    ("--seconds 1 --search-effort 2", "Give one"),
    ("--seconds 0", "--seconds"),
    ("--graph paw --all --write sets.txt", ".csv")])
def test_options_that_do_not_go_together_are_refused(misca, options, cause):
    assert cause in misca.run(f"solve --graph house {options}", code=2).stderr


@pytest.mark.parametrize("method", ["--mis-effort 0", "--runs 4096 --stage-steps 8"])
def test_both_methods_find_the_heaviest_set(misca, method):
    for seed in range(4):
        graph = nx.gnm_random_graph(16, 40, seed=seed)
        weights = random.Random(seed).choices([0.5, 1, 1.25, 4], k=16)
        write_graph(misca, graph)
        row = misca.row(f"solve --graph a.g6 --weights {','.join(map(str, weights))} {method} "
                        "--write set.txt --output a.h5 --overwrite")
        most, best = heaviest_sets(graph, weights)
        assert frozenset(map(int, (misca.folder / "set.txt").read_text().split())) in best
        assert float(row["mean_weight"]) <= float(row["best_weight"]) == most


def test_the_heaviest_set_is_optimal_even_if_it_is_not_the_largest(misca):
    row = misca.row("solve --graph chain:3 --weights 1,9,1")
    assert [float(row[column]) for column in (
        "best_size", "best_weight", "mis_size", "mis_weight", "proven_optimal")] == [1, 9, 2, 9, 1]


def test_equal_weights_change_no_set(misca):
    for method in "--search-effort 0.1", "--runs 64":
        command = f"solve --family gnm --n 60 --k 9 --mis-effort 0 {method}"
        plain = misca.row(command)
        equal = misca.row(f"{command} --weights {','.join(['0.1'] * 60)}")
        assert all(plain[column] == equal[column] for column in RELEASED_COLUMNS)


def test_the_automaton_gives_up_on_a_vertex_that_never_activates(misca):
    row = misca.row("solve --graph chain:4 --weights 1,1e-15,1e-15,1e-15 --runs 64")
    assert (row["status"], row["best_size"]) == ("censored", "")


def test_a_stop_keeps_the_best_set_of_a_timed_search(misca):
    process = start_until_saved(misca, f"{HARD} --seconds 1e5 --output a.h5 --write a.txt --csv -")
    process.send_signal(signal.SIGTERM)
    (row,) = csv.DictReader(process.communicate()[0].splitlines())
    assert process.returncode == 0 and "best set so far" in row["note"]
    assert len((misca.folder / "a.txt").read_text().split()) == int(row["best_size"]) > 1100


def test_a_timed_search_goes_on_after_a_kill(misca):
    command = f"{HARD} --seconds 1e5 --output a.h5 --resume"
    process = start_until_saved(misca, command)
    process.kill()
    process.communicate()
    row = misca.row(f"{command} --time-limit 1")
    assert int(row["runs"]) > 8 and int(row["stage_steps"]) > 8 and int(row["best_size"]) > 1100


def test_a_timed_search_ends_by_itself_and_at_once_on_a_proof(misca):
    assert misca.row(f"{HARD} --seconds 0.3", ranks=2)["seconds_allowed"] == "0.3"
    assert misca.row("solve --graph petersen --seconds 1e5")["proven_optimal"] == "1"


@pytest.mark.parametrize("weighted", [False, True])
def test_all_lists_each_optimum_once(misca, weighted):
    for seed in range(3):
        graph = nx.gnm_random_graph(18, 36, seed=seed)
        weights = random.Random(seed).choices([0.1, 0.2, 0.3] if weighted else [1], k=18)
        write_graph(misca, graph)
        option = f"--weights {','.join(map(str, weights))}" if weighted else ""
        row = misca.row(f"solve --graph a.g6 {option} --all --write a.txt --overwrite")
        lines = (misca.folder / "a.txt").read_text().splitlines()
        _, best = heaviest_sets(graph, weights)
        assert {frozenset(map(int, line.split("\t"))) for line in lines} == best
        assert (len(lines), int(row["optima"]), row["more_optima"]) == (len(best), len(best), "0")


def test_all_says_when_there_are_more(misca):
    cut, whole = misca.rows("solve --graph petersen --all --max-optima 4,5 --write a.csv")
    assert (cut["optima"], cut["more_optima"]) == ("4", "1") and "more optima" in cut["note"]
    assert (whole["optima"], whole["more_optima"], whole["note"]) == ("5", "0", "")
    assert [(line["row"], line["set"]) for line in read_cases(misca.folder / "a.csv")[::4]] == [
        (str(row), str(number)) for row in (0, 1) for number in range(4 + row)]
    unfinished = misca.row("solve --family gnm --n 200 --k 12 --all --mis-effort 10")
    assert (unfinished["status"], unfinished["more_optima"]) == ("unproven", "")


def test_all_keeps_the_optima_in_the_result_file_unless_it_writes_them(misca):
    misca.run("solve --graph chain:4 --all --output a.h5")
    with h5py.File(misca.folder / "a.h5") as file:
        vertices = iter(file["series/optima_vertices/values"][:].tolist())
        sets = [list(itertools.islice(vertices, size))
                for size in file["series/optima_sizes/values"][:].tolist()]
    assert sorted(sets) == [[0, 2], [0, 3], [1, 3]]

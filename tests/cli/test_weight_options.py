"""--weights and --mis-weight: where weights come from, and how they are stored."""

import itertools

import numpy as np
import pytest

from results import assert_same_results, content, load

COMMANDS = ["generate", "info", "solve", "solve --runs 64", "pca", "pca --method exact", "relax",
            "qca --cycles 3", "qca --cycles 3 --method trajectories --trajectories 50", "spectrum"]


def heaviest(graph):
    sets = np.array(list(itertools.product([False, True], repeat=graph.n)))
    independent = sets[~sets[:, graph.edges].all(axis=2).any(axis=1)]
    return (independent @ graph.weights).max(), independent.sum(axis=1).max()


def graphs_of(misca, name):
    results = load(misca.folder / name)
    return [results.graph(row) for row in range(len(results))]


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_gives_the_heaviest_set_beside_the_largest(misca, command):
    row = misca.row(f"{command} --graph chain:3 --weights 1,9.5,1")
    assert (row["mis_weight"], row["mis_size"], row["status"]) == ("9.5", "2", "ok")
    assert row.get("best_weight", "") in ("", "9.5")
    for size in ("mean_size", "best_size"):
        assert bool(row.get(size)) == bool(row.get(size.replace("size", "weight")))


@pytest.mark.parametrize("command", COMMANDS)
def test_equal_weights_give_the_unweighted_results(misca, command):
    misca.run(f"{command} --graph paw --output plain.h5")
    misca.run(f"{command} --graph paw --weights 2,2,2,2 --output equal.h5")
    plain, equal = content(misca.folder / "plain.h5"), content(misca.folder / "equal.h5")
    for name, values in plain.items():
        scales = "_weight" in name and "offsets" not in name
        np.testing.assert_array_equal(equal[name], 2 * values if scales else values, name)
    assert plain["results/mis_weight"] == plain["results/mis_size"] == 2


def test_the_table_shows_weights_only_if_there_are_any(misca):
    assert "weight" not in misca.run("pca --graph paw").stdout
    assert "1234567" in misca.run("generate --graph chain:3 --weights 1,1234567,1").stdout


@pytest.mark.parametrize("arguments, cause", [
    ("--graph paw --weights 1,2,3", "3 weights, but paw has 4 vertices: vertex 3 has none"),
    ("--graph paw --weights 1,2,3,4,5", "there is no vertex 4"),
    ("--n 4,5 --k 2 --weights 1,2,3,4", "vertex 4 has none"),
    ("--graph paw --weights 1,0,1,1", "--weights: the weight of vertex 1 is 0"),
    ("--graph paw --weights=-1,1,1,1", "vertex 0 is -1"),
    ("--graph paw --weights 1,1,nan,1", "vertex 2, 'nan', is not a number"),
    ("--graph paw --weights 1,1,,1", "vertex 2, '', is not a number"),
    ("--graph paw --weights 1e308,1e308,1,1", "their sum must be finite"),
    ("--graph paw --weights w.txt", "It takes file, random:LOW:HIGH"),
    ("--graph paw --weights random:0:9", "1 <= LOW <= HIGH"),
    ("--graph paw --weights random:5:4", "1 <= LOW <= HIGH"),
    ("--graph paw --weights random:1.5:4", "whole numbers"),
    ("--graph paw --weights random", "random:LOW:HIGH"),
    ("--graph paw --weights file", "paw is a name"),
    ("--n 9 --k 3 --weights file", "random graphs have no file"),
    ("--graph paw --weights 1,2,3,4 --mis-weight 11", "weighs only 10"),
    ("--graph paw --mis-weight 0", "out of range"),
    ("--graph paw --mis-weight 1,2", "takes one value"),
    ("--graph paw --mis-weight 1.5", "each vertex of paw weighs 1"),
    ("--graph paw --mis-weight 2 --mis-size 3", "a set of 3 weighs 3")])
def test_bad_weights_are_named_and_nothing_is_written(misca, arguments, cause):
    assert cause in misca.run(f"info {arguments}", code=2).stderr
    assert not list(misca.folder.iterdir())


def test_random_weights_depend_on_the_seed_and_the_graph_alone(misca):
    sweep = "generate --graph chain:9 --n 9 --k 3,9 --instances 40 --seed 1,2 --weights random:3:6"
    misca.run(f"{sweep} --output whole.h5")
    for shard in (1, 2):
        misca.run(f"{sweep} --shard {shard}/2 --output {shard}.h5", ranks=shard)
    misca.run("merge 1.h5 2.h5 --output merged.h5")
    assert_same_results(misca.folder / "merged.h5", misca.folder / "whole.h5")

    results = load(misca.folder / "whole.h5")
    made = {row: graph for row, graph in enumerate(graphs_of(misca, "whole.h5")) if graph.n}
    assert len({tuple(graph.weights) for graph in made.values()}) == len(made) == 82
    values, counts = np.unique([graph.weights for graph in made.values()], return_counts=True)
    assert list(values) == [3, 4, 5, 6] and abs(counts - 82 * 9 / 4).max() < 50  # 4 sigma
    for row, graph in made.items():
        assert (results["mis_weight"][row], results["mis_size"][row]) == heaviest(graph)

    misca.run("info --graph chain:9 --seed 2 --weights random:3:6 --output one.h5")
    assert list(graphs_of(misca, "one.h5")[0].weights) == list(made[81].weights)


def test_stored_weights_are_read_back_on_request(misca):
    misca.run("generate --graph paw --n 4 --k 2 --weights 1,0.5,7,2 --output a.h5")
    assert "--weights file uses them" in misca.run("info --graph a.h5 --output b.h5").stderr
    assert graphs_of(misca, "b.h5")[0].weights is None
    assert "no vertex weights" in misca.run("info --graph b.h5 --weights file", code=2).stderr
    assert misca.rows("info --graph a.h5 --weights 5,1,1,1")[0]["mis_weight"] == "6"

    paw, _ = misca.rows("info --graph a.h5 --weights file --complement --output c.h5")
    assert paw["mis_weight"] == "9.5"  # the triangle
    assert [list(graph.weights) for graph in graphs_of(misca, "c.h5")] == [[1, 0.5, 7, 2]] * 2


def test_other_weights_are_another_run(misca):
    misca.run("info --graph paw --weights 1,2,3,4 --output a.h5")
    for weights in ("--weights 1,2,3,5", ""):
        errors = misca.run(f"info --graph paw {weights} --output a.h5 --resume", code=2).stderr
        assert "--weights is" in errors and "but was 1,2,3,4" in errors


def test_a_given_weight_is_used_checked_or_refuted(misca):
    call = "pca --graph petersen --weights 1,2,3,4,5,6,7,8,9,10"
    searched = misca.row(call)
    unproven = misca.row(f"{call} --mis-effort 0")
    assert (unproven["status"], unproven["mis_weight"], unproven["p_mis"]) == ("unproven", "", "")
    assert "give --mis-weight" in unproven["note"]

    given = misca.row(f"{call} --mis-effort 0 --mis-weight {searched['mis_weight']}")
    assert (given["status"], given["mis_size"], given["p_mis"]) == ("ok", "", searched["p_mis"])
    corrected = misca.row(f"{call} --mis-weight 20")
    assert corrected["p_mis"] == searched["p_mis"] and "20 is wrong" in corrected["note"]
    refuted = misca.row(f"{call} --mis-weight 20 --mis-effort 0")
    assert refuted["p_mis"] == "" and "--mis-weight 20 IS WRONG" in refuted["note"]
    assert misca.row("pca --graph petersen --mis-effort 0 --mis-weight 4")["mis_size"] == "4"

"""Sparse trajectories, against the exact cycle."""

from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from literal_model import graph6
from results import assert_same_results, series
from stopping import work_a_while

STUDIES = Path(__file__).resolve().parents[2] / "input" / "studies"
TWENTY_ATOMS = f"--graph {STUDIES / 'coherence-atoms.csv'} --radius 1.5"
SPARSE = "--method sparse --trajectories"


def distance(sampled, exact, column="p_mis"):
    """In stated errors."""
    return (float(sampled[column]) - float(exact[column])) / float(sampled[f"{column}_err"])


def beside_exact(misca, problem, trajectories, options=""):
    """The rows of both methods. The exact one steps through the cycles, as no limit is needed."""
    return list(zip(misca.rows(f"qca {problem} {SPARSE} {trajectories} {options}"),
                    misca.rows(f"qca {problem} --method exact --max-cycles 1e5"), strict=True))


def assert_agree(sampled, exact, largest_error):
    assert sampled["status"] == "ok" and float(sampled["p_mis_err"]) < largest_error
    assert abs(distance(sampled, exact)) < 3.5
    assert abs(distance(sampled, exact, "mean_size")) < 3.5


@pytest.mark.parametrize("cutoff", [0.5, 1e-3])
@pytest.mark.parametrize("graph", ["diamond", "g6:D^{", "g6:EEzO", "g6:EQj_"])
def test_interference_traps_at_any_cutoff(misca, graph, cutoff):
    problem = f"--graph '{graph}' --theta 0.3 --cycles 600"
    ((sampled, exact),) = beside_exact(misca, problem, 400, f"--cutoff {cutoff}")
    assert_agree(sampled, exact, 0.03)
    measured = misca.row(f"qca {problem} --measure")
    assert distance(sampled, measured) < -8


def test_the_steps_that_shrink_a_set_survive_any_cutoff(misca):
    problem = "--graph chain:11 --initial 10101010101 --theta 0.1 --cycles 500"
    ((sampled, exact),) = beside_exact(misca, problem, 1500, "--cutoff 0.5")
    assert_agree(sampled, exact, 0.006)
    assert float(exact["p_mis"]) < 0.97


def test_a_chain(misca):
    assert_agree(*beside_exact(misca, "--graph chain:15 --cycles 1000", 300)[0], 0.035)


@pytest.mark.parametrize("measure", ["", "--measure"])
def test_twenty_atoms(misca, measure):
    """The two protocols differ by 0.07 here."""
    assert_agree(*beside_exact(misca, f"{TWENTY_ATOMS} --cycles 1000 {measure}", 800)[0], 0.014)


@pytest.mark.parametrize("options", [
    "--driver weighted,detuned,hopping,mixed,shrinking",
    "--driver pxp,mixed --measure",
    "--driver hopping --strength 0.5",
    "--theta 2.5"])
def test_other_protocols(misca, options):
    theta = "" if "--theta" in options else "--theta 0.3"
    problem = f"--graph g6:FhCKW --cycles 12 {theta} {options}"
    for sampled, exact in beside_exact(misca, problem, 1500):
        assert_agree(sampled, exact, 0.015)


def test_a_start_that_is_not_independent(misca):
    problem = "qca --graph chain:5 --initial 11110 --theta 0.3 --cycles 2"
    assert_agree(misca.row(f"{problem} {SPARSE} 4000"),
                 misca.row(f"{problem} --method liouvillian"), 0.01)


def test_weights_on_two_components(misca):
    graph = graph6(nx.disjoint_union(nx.path_graph(5), nx.house_graph()))
    problem = (f"--graph '{graph}' --weights 1,4,2,4,3,2,2,1,1,3 --theta 0.3 --cycles 40 "
               "--driver pxp,shrinking")
    for sampled, exact in beside_exact(misca, problem, 3000):
        assert_agree(sampled, exact, 0.01)
        assert abs(distance(sampled, exact, "mean_weight")) < 3.5


@pytest.mark.parametrize("options", ["--cycles 30", "--cycles 4 --driver hopping"])
def test_sets_longer_than_a_word(misca, options):
    """A chain across vertex 64, and a clique that is joined to all of it."""
    graph = nx.complete_graph(68)
    graph.remove_edges_from((u, v) for u in range(61, 68) for v in range(u + 2, 68))
    problem = f"--graph '{graph6(graph)}' --initial {'0' * 61}0101001 --theta 0.3 {options}"
    ((sampled, exact),) = beside_exact(misca, problem, 500, "--cutoff 1e-4")
    assert_agree(sampled, exact, 0.025)
    assert 0.1 < float(exact["p_mis"]) < 0.9


def test_the_errors_cover_as_often_as_they_claim(misca):
    problem = "--n 9 --k 3,4 --instances 100 --theta 0.25 --cycles 30"
    distances = np.array([distance(*pair) for pair in beside_exact(misca, problem, 100)])
    # Within 3.5 standard deviations of 68% and 95% of 200.
    assert 0.57 < np.mean(abs(distances) < 1) < 0.80
    assert np.mean(abs(distances) < 2) > 0.90
    assert abs(distances.mean()) < 0.25


def test_the_error_includes_the_bias_of_the_cut(misca):
    coarse, fine = misca.rows(
        f"qca {TWENTY_ATOMS} --cycles 300 {SPARSE} 100 --cutoff 0.5,1e-9 --output a.h5")
    assert float(coarse["p_mis_err"]) > float(coarse["cut_bias"]) > 10 * float(fine["cut_bias"])


def test_the_curve_has_its_errors(misca):
    problem = "qca --graph house --theta 0.1 --cycles 700"
    row = misca.row(f"{problem} {SPARSE} 500 --output sampled.h5")
    misca.run(f"{problem} --output exact.h5")
    cycles, p_mis, errors = (series(misca, f"curve/{name}", "sampled.h5")
                             for name in ("cycle", "p_mis", "p_mis_err"))
    exact = np.interp(cycles, *(series(misca, f"curve/{name}", "exact.h5")
                                for name in ("cycle", "p_mis")))
    assert (cycles[0], cycles[-1]) == (0, 700) and p_mis[-1] == float(row["p_mis"])
    assert np.all(abs(p_mis - exact) < 4.5 * errors) and errors.max() < 0.03


def test_an_unknown_optimum_leaves_the_means(misca):
    row = misca.row(f"qca --graph petersen --mis-effort 0 --cycles 5 {SPARSE} 10", code=(0, 3))
    assert row["p_mis"] == row["p_mis_err"] == "" and 3 <= float(row["mean_size"]) <= 4


def test_a_state_that_outgrows_the_memory_ends_the_row(misca):
    row = misca.row(f"qca --graph chain:70 --theta 0.5 --cycles 100 {SPARSE} 4 --memory 20M",
                    code=3)
    assert (row["status"], row["p_mis"], row["mean_size"]) == ("too_large", "", "")
    assert "outgrew" in row["note"]


@pytest.mark.parametrize("options, named", [
    ("--cycles 5 --t 3", "--t"), ("", "--cycles"), ("--cycles 5 --save-state", "--save-state"),
    ("--cycles 5 --cutoff 0", "--cutoff")])
def test_what_it_cannot_do_is_refused_by_name(misca, options, named):
    assert named in misca.run(f"qca --graph house --method sparse {options}", code=2).stderr


def test_a_stopped_run_resumes_to_the_same_numbers(misca):
    sweep = f"qca {TWENTY_ATOMS} --cycles 200 {SPARSE} 6000"
    work_a_while(misca, f"{sweep} --output a.h5")
    misca.run(f"{sweep} --output a.h5 --resume", ranks=2)
    misca.run(f"{sweep} --output whole.h5", threads=2)
    assert_same_results(misca.folder / "a.h5", misca.folder / "whole.h5")

"""`misca pca`, against a literal chain in high precision and against reference values."""

import csv
import decimal
import itertools
import math
import shlex
import statistics
from decimal import Decimal

import networkx as nx
import pytest

from results import assert_same_results, series


def literal_chain(graph, q):
    """The mean steps and each maximal set's probability, by plain elimination with 120 digits."""
    def moves(state):
        choices = [[("0", 1)] if any(state[u] == "1" for u in graph[v])
                   else [("1", 1)] if state[v] == "1" else [("0", q), ("1", 1 - q)]
                   for v in range(len(graph))]
        return {"".join(bit for bit, _ in outcome): math.prod(weight for _, weight in outcome)
                for outcome in itertools.product(*choices)}

    with decimal.localcontext(decimal.Context(prec=120)):
        states = ["".join(bits) for bits in itertools.product("01", repeat=len(graph))]
        rows = {state: {**row, "steps": Decimal(1)} for state in states
                if list(row := moves(state)) != [state]}
        while True:
            state, row = rows.popitem()
            stay = row.pop(state, 0)
            row = {target: weight / (Decimal(1) - stay) for target, weight in row.items()}
            if not rows:
                return float(row.pop("steps")), row
            for other in rows.values():
                if share := other.pop(state, 0):
                    for target, weight in row.items():
                        other[target] = other.get(target, 0) + share * weight


def graph6(graphs):
    return "".join(nx.to_graph6_bytes(graph, header=False).decode() for graph in graphs)


def test_the_limit_on_every_connected_graph_of_6_vertices(misca):
    graphs = [graph for graph in nx.graph_atlas_g() if len(graph) == 6 and nx.is_connected(graph)]
    rows = misca.rows("pca --graph - --method exact --p 1", stdin=graph6(graphs))
    assert len(rows) == 112
    assert sum(float(row["p_mis"]) < 1 for row in rows) == 5
    for graph, row in zip(graphs, rows):
        _, ends = literal_chain(graph, Decimal("1e-14"))
        size = max(bits.count("1") for bits in ends)
        maximum = [weight for bits, weight in ends.items() if bits.count("1") == size]
        others = [weight for bits, weight in ends.items() if bits.count("1") < size]
        ratio = float(min(maximum) / max(others)) if others else math.inf
        assert float(row["p_mis"]) == pytest.approx(float(sum(maximum)), abs=1e-12)
        assert row["conjecture_holds"] == str(int(ratio > 1 + 1e-9))
        assert math.atan(float(row["conjecture_ratio"])) == pytest.approx(math.atan(ratio),
                                                                          abs=1e-12)


@pytest.mark.parametrize("code", ["FEznW", "FhELO", "GCp`eO"])
def test_the_exact_chain_is_accurate_a_billionth_from_1(misca, code):
    p = 1 - 1e-9
    row = misca.row(["pca", "--graph", f"g6:{code}", "--method", "exact", "--p", repr(p),
                     "--output", "a.h5"])
    steps, ends = literal_chain(nx.from_graph6_bytes(code.encode()), Decimal(1 - p))
    found = dict(zip(*(series(misca, f"maximal_sets/{name}")
                       for name in ("bits", "probability"))))
    assert found == pytest.approx({bits: float(ends[bits]) for bits in ends}, rel=1e-14, abs=0)
    assert float(row["mean_steps"]) == pytest.approx(steps, rel=1e-14)
    missed = sum(ends[bits] for bits in ends if bits.count("1") < int(row["mis_size"]))
    assert float(row["p_not_mis"]) == pytest.approx(float(missed), rel=1e-14, abs=0)


def test_both_methods_give_the_reference_values(misca, shared):
    expected = {}
    with open(shared / "reference.csv", newline="") as file:
        for line in csv.DictReader(file):
            if line["arguments"].startswith("pca "):
                expected.setdefault(line["arguments"], []).append(line)
    assert expected
    for arguments, lines in expected.items():
        exact = misca.row(arguments)
        for line in lines:
            assert float(exact[line["column"]]) == pytest.approx(
                float(line["expected"]), abs=float(line["tolerance"]))
        if exact["p"] == "1":
            continue
        runs = 1_000_000 if float(exact["mean_steps"]) < 1000 else 4000
        words = shlex.split(arguments.replace("exact", "sample"))
        row = misca.row([*words, "--runs", runs, "--max-steps", "1e9"])
        p_mis = float(exact["p_mis"])
        assert abs(float(row["p_mis"]) - p_mis) < 4 * math.sqrt(p_mis * (1 - p_mis) / runs)
        for mean in ("mean_steps", "mean_size"):
            assert abs(float(row[mean]) - float(exact[mean])) < 4 * float(row[f"{mean}_err"])


def test_error_bars_cover_the_exact_value_as_often_as_they_claim(misca):
    sweep = "pca --family gnm --n 9 --k 3 --instances 150 --p 0.3,0.45,0.6,0.7"
    pairs = list(zip(misca.rows(f"{sweep} --runs 2000"), misca.rows(f"{sweep} --method exact")))
    chances = [float(row["p_mis_low"]) <= float(exact["p_mis"]) <= float(row["p_mis_high"])
               for row, exact in pairs if float(exact["p_mis"]) < 0.99]
    steps = [abs(float(row["mean_steps"]) - float(exact["mean_steps"]))
             < 1.96 * float(row["mean_steps_err"]) for row, exact in pairs]
    for covered in (chances, steps):
        assert abs(sum(covered) / len(covered) - 0.95) < 3 * math.sqrt(0.05 * 0.95 / len(covered))


# On a chain of three. Glauber dynamics at fugacity 2 ends at both ends with probability 4/7.
@pytest.mark.parametrize("options, p_mis", [
    *((f"--p {p} --runs 9000", None) for p in (0.003, 0.3, 0.5, 0.9, 0.99)),
    ("--p 0.5 --runs 100", None),
    ("--rule greedy --runs 500", 2 / 3), ("--rule luby --runs 500", 2 / 3),
    ("--rule glauber --fugacity 2 --runs 500", 4 / 7)])
def test_runs_are_independent_so_seeds_scatter_as_the_errors_say(misca, options, p_mis):
    seeds = 400
    rows = misca.rows(f"pca --graph chain:3 {options} --seed 1:{seeds}")
    steps = statistics.fmean(float(row["mean_steps"]) for row in rows)
    if p_mis is None:
        exact = misca.row(f"pca --graph chain:3 {options} --method exact")
        p_mis, steps = float(exact["p_mis"]), float(exact["mean_steps"])
    variances = {"p_mis": p_mis * (1 - p_mis) / int(rows[0]["runs"]),
                 "mean_steps": statistics.fmean(float(row["mean_steps_err"]) ** 2 for row in rows)}
    for column, value in (("p_mis", p_mis), ("mean_steps", steps)):
        scatter = statistics.fmean((float(row[column]) - value) ** 2 for row in rows)
        assert scatter == pytest.approx(variances[column], rel=4 * math.sqrt(2 / seeds)), column


def test_the_series_bear_out_the_columns(misca):
    row = misca.row("pca --graph petersen --p 0.6 --runs 5000 --output a.h5")
    sizes, size_runs, firsts, lasts, step_runs, best = (
        series(misca, name).tolist() for name in (
            "size_histogram/size", "size_histogram/runs", "steps_histogram/first",
            "steps_histogram/last", "steps_histogram/runs", "best_set"))
    assert sizes == [3, 4] and sum(size_runs) == sum(step_runs) == 5000 and firsts == lasts
    assert size_runs[1] / 5000 == float(row["p_mis"])
    steps = sum(first * runs for first, runs in zip(firsts, step_runs)) / 5000
    assert steps == pytest.approx(float(row["mean_steps"]))
    assert len(best) == int(row["best_size"]) == 4
    tries = next(k for k in itertools.count(1) if (1 - size_runs[1] / 5000) ** k <= 0.01)
    assert float(row["work_99"]) == pytest.approx(tries * steps * 10)


def test_numbers_depend_on_the_seed_and_the_row_alone(misca):
    sweep = "pca --graph kings:4x4 --graph ring:90 --p 0.4,0.7 --rule pca,luby --runs 2e4"
    rows = misca.rows(f"{sweep} --output alone.h5")
    for ranks, threads, team in [(1, 2, 1), (2, 1, 2), (3, 2, 3), (3, 1, 1)]:
        name = f"{ranks}{threads}{team}.h5"
        misca.run(f"{sweep} --ranks-per-row {team} --output {name}", ranks=ranks, threads=threads)
        assert_same_results(misca.folder / name, misca.folder / "alone.h5")
    (same,) = [row for row in rows if (row["graph"], row["p"]) == ("ring:90", "0.7")]
    single = "pca --graph ring:90 --p 0.7 --runs 2e4"
    assert misca.row(single)["mean_steps"] == same["mean_steps"]
    assert misca.row(f"{single} --seed 2")["mean_steps"] != same["mean_steps"]


def test_a_dense_graph_is_censored_with_advice_that_works(misca):
    row = misca.row("pca --graph complete:200 --runs 64")
    assert (row["status"], row["absorbed"], row["p_mis"], row["mean_steps"]) == (
        "censored", "0", "", "")
    assert (row["p_mis_low"], row["p_mis_high"]) == ("0", "1")
    assert float(row["mean_steps_low"]) == float(row["max_steps"])
    assert "--p 0.005" in row["note"]
    assert misca.row("pca --graph complete:200 --p 0.005")["status"] == "ok"


def test_rivals_have_the_same_columns_and_no_p(misca):
    rows = misca.rows("pca --graph star:5 --rule greedy,luby,glauber --fugacity 1e9 --runs 2e4")
    assert [row["fugacity"] != "" for row in rows] == [False, False, True]
    for row in rows:
        assert row["p"] == "" and float(row["work_99"]) == pytest.approx(
            3 * 5 * float(row["mean_steps"]))
        assert abs(float(row["p_mis"]) - 0.8) < 4 * math.sqrt(0.8 * 0.2 / 2e4)


@pytest.mark.parametrize("optimum", ["--mis-effort 0", "--mis-effort 0 --mis-size 3"])
def test_no_p_mis_without_a_credible_optimum(misca, optimum):
    row = misca.row(f"pca --graph petersen {optimum}")
    assert (row["status"], row["p_mis"], row["work_99"], row["best_size"]) == (
        "unproven", "", "", "4")


@pytest.mark.parametrize("arguments, code, cause", [
    ("--graph paw --p 0", 2, "--p"),
    ("--graph paw --p 1", 2, "--method exact --p 1"),
    ("--graph paw --method exact --rule luby", 2, "--rule pca only"),
    ("--graph paw --rule glauber --min-steps 9 --max-steps 8", 2, "--min-steps"),
    ("--graph chain:25 --method exact", 3, "--method sample"),
    ("--graph chain:100000 --memory 10M", 3, "--runs 64")])
def test_refusals_name_their_cause(misca, arguments, code, cause):
    assert cause in misca.run(f"pca {arguments}", code=code).stderr


def test_metropolis_finds_the_optimum_of_135_atoms(misca, shared):
    row = misca.row(["pca", "--graph", shared / "kings/L13_seed0.csv", "--radius", 1.5,
                     "--rule", "metropolis", "--sweeps", 3000])
    assert (row["best_size"], row["mean_steps"], row["p"]) == ("42", "3000", "")
    assert float(row["p_mis"]) > 0.99
    assert float(row["work_99"]) == 3000 * (135 + 377 / 2)


def test_metropolis_has_its_own_options(misca):
    greedy, annealed = misca.rows("pca --graph chain:3 --weights 1,3,1 --rule greedy,metropolis")
    assert [greedy[column] for column in ("sweeps", "beta_start", "beta_end")] == ["", "", ""]
    assert (annealed["best_weight"], annealed["max_steps"]) == ("3", "")
    for wrong in ("--sweeps 0", "--beta-start 5 --beta-end 1", "--method exact"):
        misca.run(f"pca --graph paw --rule metropolis {wrong}", code=2)

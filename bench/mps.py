"""Matrix product states: beside TeNPy, how often their errors hold, and their reach."""

from __future__ import annotations

import importlib.util
import sys
from pathlib import Path
from typing import Iterator

from harness import BUILD, GIB, Line, misca, program, run

VERTICES = 24
NOISY = "--theta 0.3 --t 10 --decay 0.01 --dephasing 0.05"
OUR_SETTINGS = ["0.5 3e-3", "0.5 1e-3", "0.5 3e-4"]  # the step and the cutoff

# The engine, the vertices in a site, the step, the cutoff and the order. These are the best from a
# scan. Its TDVP and its exponentiated operators take more than ten times as long.
TENPY_SETTINGS = ["TEBDEngine 2 2 1e-4 4_opt", "TEBDEngine 2 1 1e-4 4_opt",
                  "TEBDEngine 2 0.67 1e-4 4_opt", "QRBasedTEBDEngine 2 2 1e-4 4_opt",
                  "TEBDEngine 2 0.125 1e-4 2"]

ENSEMBLES = ["qca --n 9 --k 2.5 --instances 8 --theta 0.4 --t 3 --cycles 2 --decay 0.02",
             "qca --n 10 --k 2 --instances 8 --theta 0.15 --cycles 1000",
             "relax --n 14 --k 3 --instances 8 --t 3"]


def beside_tenpy() -> Iterator[Line]:
    """Each side's fastest run that reaches an accuracy. Both print a size and CPU seconds."""
    whole = misca(f"qca --graph chain:{VERTICES} {NOISY} --cycles 1 --method mps")
    converged = float(program("mps_cycle", str(VERTICES), "0.12", "3e-6").output.split()[0])
    script = str(Path(__file__).with_name("tenpy_cycle.py"))
    ours = [program("mps_cycle", str(VERTICES), *words.split()) for words in OUR_SETTINGS]
    theirs = [run([sys.executable, script, str(VERTICES), *words.split()])
              for words in TENPY_SETTINGS]
    for accuracy in 1e-3, 1e-4:
        our_time, their_time = (
            min(seconds for size, seconds in (map(float, done.output.split()) for done in runs)
                if abs(size - converged) <= accuracy) for runs in (ours, theirs))
        yield Line(f"One noisy cycle, `chain:{VERTICES}`, `mean_size` to {accuracy:g}",
                   "TeNPy's fastest method", their_time / our_time, at_least=3)
    yield Line("The same as a command, with all passes that give its error",
               "one run of TeNPy to 0.0001", their_time / whole.seconds)


def measure() -> Iterator[Line]:
    if importlib.util.find_spec("tenpy"):
        yield from beside_tenpy()
    ratios = []
    for problem in ENSEMBLES:
        exact = misca(problem).rows
        for bond in "", "--bond 12", "--bond 30":
            # A row that has not converged is no failure here.
            command = f"{BUILD / 'misca'} {problem} --method mps {bond} --quiet --csv - || true"
            ratios += [abs(float(ours["p_mis"]) - float(truth["p_mis"])) / float(ours["p_mis_err"])
                       for ours, truth in zip(run(["sh", "-c", command]).rows, exact, strict=True)
                       if ours["status"] == "ok"]
    yield Line(f"`--method mps`: the largest true error of {len(ratios)} rows", "`p_mis_err`",
               max(ratios), at_most=2)


def measure_large() -> Iterator[Line]:
    for problem in ("chain:101 --theta 0.3 --cycles 10", f"chain:51 {NOISY} --cycles 3",
                    "chain:51 --theta 0.044 --cycles 130000",
                    "chain:101 --theta 0.022 --cycles 1500000"):
        done = misca(f"qca --graph {problem} --method mps --memory 8G", threads=2)
        yield Line(f"`{problem}`: `p_mis_err`", "", done.value("p_mis_err"), "",
                   at_most=0.01)
        yield Line("Its time on 2 threads", "", done.seconds, "s", at_most=3600)
        yield Line("Its memory", "", done.peak_bytes / GIB, "GiB", at_most=8)

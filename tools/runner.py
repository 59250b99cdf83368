"""Runs the studies one after another, until all are done or a signal comes."""

from __future__ import annotations

import signal
import subprocess
import sys
import time
from pathlib import Path

from .studies import STUDIES, Study

STOPPED = 75  # misca's exit code when work is left
STOPPING_SIGNALS = (signal.SIGHUP, signal.SIGINT, signal.SIGTERM, signal.SIGUSR1)

# Open MPI refuses root, and counts cores where the system counts hardware threads. It is told
# through the environment, since MPICH's mpirun would refuse its options.
MPIRUN_SETTINGS = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
                   "OMPI_MCA_rmaps_base_oversubscribe": "1",
                   "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe"}


def mpirun(ranks: int) -> list[str]:
    """Each rank gets one thread, because a rank runs one row that uses PETSc at a time."""
    return [] if ranks == 1 else ["mpirun", "--bind-to", "none", "-n", str(ranks)]


class Runner:
    def __init__(self, program: list[str], folder: Path, quick: bool, seed: int) -> None:
        self._program = program
        self._folder = folder
        self._quick = quick
        self._seed = seed
        self._stopping = False
        self._process: subprocess.Popen[bytes] | None = None

    def run_all(self) -> int:
        """Returns 0, STOPPED, or the exit code of a study that failed."""
        before = {number: signal.signal(number, self._stop) for number in STOPPING_SIGNALS
                  if signal.getsignal(number) != signal.SIG_IGN}  # as under nohup
        try:
            for place, study in enumerate(STUDIES, 1):
                print(f"[{place:2}/{len(STUDIES)}] {study.name:18}", end="", flush=True)
                if code := self._run(study):
                    return code
            return 0
        finally:
            for number, handler in before.items():
                signal.signal(number, handler)

    def _stop(self, *_: object) -> None:
        """mpirun and srun pass on SIGUSR1 alone in a way that leaves time to save."""
        self._stopping = True
        if self._process:
            self._process.send_signal(signal.SIGUSR1)

    def _run(self, study: Study) -> int:
        start = time.monotonic()
        log = self._folder / f"{study.name}.log"
        with log.open("wb") as output:
            # In a session of its own, Ctrl-C reaches it through _stop only.
            self._process = subprocess.Popen(
                [*self._program, *study.arguments(self._folder, self._quick),
                 "--seed", str(self._seed), "--threads", "1"],
                stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True)
        if self._stopping:
            self._stop()
        code = self._process.wait()
        if self._stopping or code == STOPPED:
            print(" stopped. The same command goes on from here.")
            return STOPPED
        print(" failed:" if code else f" {time.monotonic() - start:6.1f} s", flush=True)
        if code:
            text = log.read_text(errors="replace")
            lines = text.replace("--overwrite starts", "Another --output starts").splitlines()
            said = [line for line in lines if line.startswith("misca: ")] or lines
            print(*said[-10:], f"All that it printed is in {log}.", sep="\n", file=sys.stderr)
        return code if code >= 0 else 1

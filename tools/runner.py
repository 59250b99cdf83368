"""Runs the studies of reproduce, compare and coherence, each into a result file of one folder."""

from __future__ import annotations

import argparse
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, Sequence, TextIO

from misca import Results, load

ROOT = Path(__file__).resolve().parents[1]
STOPPED = 75  # misca's exit code when work is left
STOPPING_SIGNALS = (signal.SIGHUP, signal.SIGINT, signal.SIGTERM, signal.SIGUSR1)


def add_program_option(parser: argparse.ArgumentParser) -> None:
    def program(name: str) -> str:
        if found := shutil.which(name) or shutil.which(os.path.abspath(name)):
            return os.path.abspath(found)
        raise argparse.ArgumentTypeError(f"there is no program {name}. tools/quickstart builds it")

    built = ROOT / "build" / "misca"
    parser.add_argument("--misca", metavar="PROGRAM", type=program,
                        default=str(built) if built.exists() else "misca",
                        help="default: build/misca, or else misca on the PATH")


class Runner:
    """Within `with`, a signal lets the running study save its work. A study that stops or fails
    ends the script with its exit code.

    Every study is resumed, even a finished one: the program then refuses a file that has other
    options, and fails again on one with failed rows.
    """

    def __init__(self, program: list[str], folder: Path, progress: TextIO = sys.stderr,
                 working_folder: Path | None = None) -> None:
        self._program = program
        self._folder = folder.resolve()
        self._progress = progress
        self._working_folder = working_folder
        self._loaded: dict[str, Results] = {}
        self._handlers: dict[int, Any] = {}
        self._stopping = False
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Runner:
        self._folder.mkdir(parents=True, exist_ok=True)
        self._handlers = {number: signal.signal(number, self._stop) for number in STOPPING_SIGNALS
                          if signal.getsignal(number) != signal.SIG_IGN}  # as under nohup
        return self

    def __exit__(self, *_: object) -> None:
        for number, handler in self._handlers.items():
            signal.signal(number, handler)

    def results(self, name: str, arguments: str) -> Results:
        if name not in self._loaded:
            self._loaded[name] = load(self.run(name, arguments.split()))
        return self._loaded[name]

    def run(self, name: str, arguments: Sequence[str], place: str = "") -> Path:
        """Completes NAME.h5. `place` begins its line of progress."""
        print(f"{place}{name:28}", end="", file=self._progress, flush=True)
        start = time.monotonic()
        path, log = self._folder / f"{name}.h5", self._folder / f"{name}.log"
        with log.open("wb") as output:
            # In a session of its own, Ctrl-C reaches it through _stop only.
            self._process = subprocess.Popen(
                [*self._program, *arguments, "--output", str(path), "--resume"],
                cwd=self._working_folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output,
                start_new_session=True)
        if self._stopping:
            self._stop()
        code = self._process.wait()
        if self._stopping or code == STOPPED:
            print(" stopped. The same command goes on from here.", file=self._progress)
            sys.exit(STOPPED)
        print(" failed:" if code else f" {time.monotonic() - start:6.1f} s", file=self._progress,
              flush=True)
        if code:
            _tell_failure(log)
            sys.exit(max(code, 1))
        return path

    def _stop(self, *_: object) -> None:
        """mpirun and srun pass on SIGUSR1 alone in a way that leaves time to save."""
        self._stopping = True
        if self._process:
            self._process.send_signal(signal.SIGUSR1)


def _tell_failure(log: Path) -> None:
    text = log.read_text(errors="replace")
    lines = text.replace("--overwrite starts", "Another folder starts").splitlines()
    said = [line for line in lines if line.startswith("misca: ")] or lines
    print(*said[-10:], f"All that it printed is in {log}.", sep="\n", file=sys.stderr)

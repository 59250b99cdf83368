"""Runs the program, relays what it says, and stops it cleanly."""

from __future__ import annotations

import errno
import os
import re
import signal
import subprocess
import sys
import tempfile
import warnings
from dataclasses import dataclass, field
from pathlib import Path

from .errors import InputError, MiscaWarning

PROGRESS = re.compile(r"misca: +\d+%, \d+ of \d+ rows")


def has_live_display() -> bool:
    """Whether a line can be drawn over, as on a terminal or in a notebook."""
    return "ipykernel" in sys.modules or sys.stderr.isatty()


@dataclass
class Transcript:
    exit_code: int = 0
    output: str = ""
    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    others: list[str] = field(default_factory=list)  # From MPI and other libraries.
    shown: int = 0  # The width of the line of progress that is on the screen.

    def hear(self, line: str) -> None:
        if PROGRESS.match(line) and has_live_display():
            return self.draw(line)
        self.draw("")
        if line.startswith("misca: error: "):
            self.errors.append(line.removeprefix("misca: error: "))
        elif line.startswith("misca: warning: "):
            self.warnings.append(line.removeprefix("misca: warning: "))
            warnings.warn(self.warnings[-1], MiscaWarning, stacklevel=4)
        elif not line.startswith("misca: "):
            self.others.append(line)
        elif not line.startswith(("misca: results are in ", "misca: stopped ")):
            print(line, file=sys.stderr, flush=True)

    def draw(self, line: str) -> None:
        if line or self.shown:
            print("\r" + line.ljust(self.shown), end="" if line else "\r", file=sys.stderr,
                  flush=True)
        self.shown = len(line)


def execute(words: list[str], folder: Path | None) -> Transcript:
    """Any exception on the way, such as KeyboardInterrupt, first stops the program."""
    transcript = Transcript()
    # Open MPI would bind each of two ranks to one core, and leave it one thread.
    environment = {"OMPI_MCA_hwloc_base_binding_policy": "none", **os.environ}
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as output:
        try:
            # In a session of its own, so that Ctrl-C reaches only Python. mpiexec would kill.
            process = subprocess.Popen(
                words, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=output,
                stderr=subprocess.PIPE, encoding="utf-8", errors="replace", start_new_session=True)
        except OSError as error:
            if error.errno != errno.E2BIG:
                raise
            raise InputError("the options are too long for a command line. Put the weights in the "
                             "graph, or long lists in a config file") from None
        with process:
            try:
                for line in process.stderr or ():
                    transcript.hear(line.rstrip("\n"))
                transcript.exit_code = process.wait()
            except BaseException:
                _stop(process)
                raise
            finally:
                transcript.draw("")
        output.seek(0)
        transcript.output = output.read()
    return transcript


def _stop(process: subprocess.Popen[str]) -> None:
    """Waits for the checkpoints, unless it is interrupted again."""
    try:
        while process.poll() is None:
            # Again and again, since a launcher passes it on only to ranks that have started.
            process.send_signal(signal.SIGUSR1)
            try:
                process.communicate(timeout=2)
            except subprocess.TimeoutExpired:
                continue
    except KeyboardInterrupt:
        os.killpg(process.pid, signal.SIGTERM)
        try:
            process.wait(timeout=3)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)

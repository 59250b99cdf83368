"""Finds the program and its MPI launcher, and asks it for its options."""

from __future__ import annotations

import functools
import json
import os
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from .errors import Error, ProgramNotFound

HOW_TO_GET_IT = (
    "This package only drives it. In a checkout of misca, tools/quickstart builds it as "
    "build/misca, with or without root, and docs/install.md has the conda and Debian packages. "
    "Then put it on the PATH, or its path in the environment variable MISCA.")


@dataclass(frozen=True)
class Program:
    path: Path
    version: str
    commands: dict[str, dict[str, str]]  # The type of each option of each command.
    incidental: frozenset[str]  # The options that say how a run is made, and not what it finds.

    def launch(self, ranks: int) -> list[str]:
        """The words that start it."""
        if ranks == 1:
            return [str(self.path)]
        # One that was installed beside the program is of the same MPI.
        launcher = shlex.split(os.environ.get("MISCA_MPIEXEC", "")) or [
            shutil.which("mpiexec", path=self.path.parent) or "mpiexec"]
        if not shutil.which(launcher[0]):
            raise ProgramNotFound(f"ranks={ranks} needs {launcher[0]}, which was not found. The "
                                  "environment variable MISCA_MPIEXEC names another launcher")
        return [*launcher, "-n", str(ranks), str(self.path)]


def find_program() -> Program:
    if named := os.environ.get("MISCA"):
        found = shutil.which(os.path.expanduser(named))
        missing = f"MISCA names {named}, which is not a program."
    else:
        # A notebook's kernel often runs in an environment that was never activated.
        found = shutil.which("misca") or shutil.which("misca", path=Path(sys.executable).parent)
        missing = "The program misca is not on the PATH."
    if not found:
        raise ProgramNotFound(f"{missing} {HOW_TO_GET_IT}")
    return _describe(Path(found).absolute(), os.stat(found).st_mtime_ns)


@functools.lru_cache
def _describe(path: Path, _modified: int) -> Program:
    done = subprocess.run([path, "--describe"], capture_output=True, stdin=subprocess.DEVNULL,
                          encoding="utf-8", errors="replace")
    try:
        about = json.loads(done.stdout)
        commands = about["commands"]
        types = {name: {option["name"]: option["type"] for option in command["options"]}
                 for name, command in commands.items()}
        incidental = frozenset(option["name"] for command in commands.values()
                               for option in command["options"] if option.get("incidental"))
        return Program(path, about["version"], types, incidental)
    except (ValueError, KeyError, TypeError):
        raise Error(f"{path} does not describe its options, as misca does from version 0.2 on. "
                    f"{done.stderr.strip()}") from None

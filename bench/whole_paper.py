"""The whole paper."""

from __future__ import annotations

from pathlib import Path
from typing import Iterator

from harness import BUILD, Line, run

REPRODUCE = [str(Path(__file__).resolve().parents[1] / "tools" / "reproduce"),
             "--misca", str(BUILD / "misca"), "--ranks", "2"]


def measure() -> Iterator[Line]:
    yield Line("`tools/reproduce --quick` on 2 ranks: time", "",
               run([*REPRODUCE, "--quick"]).seconds, "s", at_most=180)


def measure_large() -> Iterator[Line]:
    yield Line("`tools/reproduce` on 2 ranks: time", "", run(REPRODUCE).seconds, "s",
               at_most=7200)

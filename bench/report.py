"""Runs the benchmarks in this folder and prints their lines as a Markdown table."""

from __future__ import annotations

import argparse
import importlib
import shutil
from pathlib import Path

from harness import PEERS, Line


def topics() -> list[str]:
    return sorted(path.stem for path in Path(__file__).parent.glob("*.py")
                  if "\ndef measure" in path.read_text())


def figure(value: float, unit: str) -> str:
    digits = f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return digits + unit if unit in ("×", "%", "") else f"{digits} {unit}"


def table_row(line: Line) -> str:
    bounds = [f"{sign} {figure(bound, line.unit)}"
              for sign, bound in (("≥", line.at_least), ("≤", line.at_most)) if bound is not None]
    target = ", ".join(bounds) + ("" if line.met else " **missed**")
    return f"| {line.work} | {line.beside} | {figure(line.value, line.unit)} | {target} |"


def program_path(name: str) -> str:
    if found := shutil.which(name):
        return str(Path(found).resolve())
    raise argparse.ArgumentTypeError(f"there is no program {name}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="tools/bench", description=__doc__)
    parser.add_argument("topic", nargs="*", help=f"by default all of: {', '.join(topics())}")
    parser.add_argument("--large", action="store_true",
                        help="the runs that take minutes and up to 12 GiB, in place of the others")
    parser.add_argument("--chils", metavar="PROGRAM", type=program_path,
                        help="the CHILS executable, without which the lines beside it are skipped")
    arguments = parser.parse_args()
    if arguments.chils:
        PEERS["chils"] = arguments.chils
    if unknown := set(arguments.topic) - set(topics()):
        parser.error(f"no such topic: {', '.join(sorted(unknown))}")

    print("| work | beside | measured | target |\n|---|---|---|---|", flush=True)
    for topic in arguments.topic or topics():
        module = importlib.import_module(topic)
        for line in getattr(module, "measure_large" if arguments.large else "measure", list)():
            print(table_row(line), flush=True)


if __name__ == "__main__":
    main()

"""The command line of misca-plot."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from .. import style
from ..results import load
from .pictures import draw

FORMATS = ("png", "pdf", "svg")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description="Draws the natural picture of a file that misca wrote, and prints its name.")
    parser.add_argument("file", metavar="FILE.h5", type=Path, help="a result file")
    parser.add_argument("-o", "--output", metavar="PICTURE", type=Path,
                        help="a .png, .pdf or .svg file; by default FILE.png")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--row", type=int, metavar="I", help="draw only this row, counted from 0")
    choice.add_argument("--column", action="append", metavar="NAME",
                        help="draw this column over the sweep; may be repeated")
    arguments = parser.parse_args()
    arguments.output = arguments.output or arguments.file.with_suffix(".png")
    if arguments.output.suffix.lower()[1:] not in FORMATS:
        parser.error(f"{arguments.output} must end in .png, .pdf or .svg")
    if arguments.output.resolve() == arguments.file.resolve():
        parser.error(f"the picture would replace {arguments.file}. Name another with --output")
    return arguments


def complain(message: object, exit_code: int) -> int:
    print(f"misca-plot: error: {message}", file=sys.stderr)
    return exit_code


def main() -> int:
    arguments = parse_arguments()
    try:
        picture = draw(load(arguments.file), arguments.row, arguments.column)
    except LookupError as error:
        return complain(error.args[0], 2)
    except (OSError, ValueError) as error:
        return complain(error, 2)
    try:
        style.save(picture, arguments.output)
    except OSError as error:
        return complain(error, 1)
    print(arguments.output)
    return 0

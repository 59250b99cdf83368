"""Runs every study of the paper, makes its fits and draws its figures.

Repeat the command to go on after an interruption. Finished studies are not run again.
"""

from __future__ import annotations

import argparse
import os
import shlex
import shutil
import sys
from pathlib import Path

from misca import style
from runner import Runner, add_program_option

from . import comparison, figures_pca, figures_qca
from .findings import Findings
from .studies import STUDIES

# Open MPI refuses root, and counts cores where the system counts hardware threads. It is told
# through the environment, since MPICH's mpirun would refuse its options.
MPIRUN_SETTINGS = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
                   "OMPI_MCA_rmaps_base_oversubscribe": "1",
                   "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe"}


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--quick", action="store_true",
                        help="fewer and smaller graphs, to see that everything works")
    parser.add_argument("--output", type=Path, metavar="FOLDER",
                        help="default: paper, or paper-quick with --quick")
    parser.add_argument("--seed", type=int, default=1,
                        help="of the random graphs and the samples; default: 1")
    add_program_option(parser)
    start = parser.add_mutually_exclusive_group()
    start.add_argument("--ranks", type=int, default=len(os.sched_getaffinity(0)),
                       help="default: one for each core")
    start.add_argument("--launcher", type=shlex.split, metavar="COMMAND",
                       help='what starts the ranks in place of mpirun, such as "srun --mpi=pmix"')
    options = parser.parse_args()
    if options.ranks < 1:
        parser.error("--ranks must be at least 1")
    if options.launcher is None:
        options.launcher = f"mpirun --bind-to none -n {options.ranks}".split() * (options.ranks > 1)
        os.environ.update(MPIRUN_SETTINGS)
    if options.launcher and not shutil.which(options.launcher[0]):
        parser.error(f"there is no program {options.launcher[0]}. Try --launcher, or --ranks 1")
    options.output = options.output or Path("paper-quick" if options.quick else "paper")
    return options


def _report(folder: Path, quick: bool) -> None:
    found = Findings(folder / "data")
    for draw in figures_pca.FIGURES + figures_qca.FIGURES:
        sheet = draw(found)
        if quick:
            sheet.suptitle("quick form: not the paper's sample", color=style.GREY, size="small")
        for extension in ("png",) if quick else ("png", "pdf"):
            style.save(sheet, folder / f"{draw.__name__.replace('_', '-')}.{extension}")
    caveat = ["The quick form: these are not the paper's sizes and sample counts."] if quick else []
    text = "\n\n".join([*caveat, *comparison.tables(found)]) + "\n"
    (folder / "numbers.md").write_text(text, encoding="utf-8")
    print(f"\n{text}\nThe figures and these numbers are in {folder}/, the rows in {folder}/data/.")


def main() -> int:
    options = _options()
    # Each rank gets one thread, because a rank runs one row that uses PETSc at a time.
    common = ["--seed", str(options.seed), "--threads", "1"]
    runner = Runner([*options.launcher, options.misca], options.output / "data", sys.stdout)
    try:
        with runner:
            for place, study in enumerate(STUDIES, 1):
                runner.run(study.name, [*study.arguments(options.quick), *common],
                           f"[{place:2}/{len(STUDIES)}] ")
        _report(options.output, options.quick)
    except (OSError, ValueError) as error:
        print(f"reproduce: {error}", file=sys.stderr)
        return 1
    return 0

"""misca.run: one call of the program, from its keywords to its results."""

from __future__ import annotations

import contextlib
import operator
import sys
import tempfile
from pathlib import Path
from typing import Any, Iterator, Literal, overload

from . import errors
from .call import Call
from .process import Transcript, execute, has_live_display
from .program import find_program
from .results import Results
from .workspace import Workspace


@overload
def run(command: str, graph: Any = None, *, ranks: int = 1, dry_run: Literal[False] = False,
        **options: Any) -> Results: ...


@overload
def run(command: str, graph: Any = None, *, ranks: int = 1, dry_run: Literal[True],
        **options: Any) -> None: ...


def run(command: str, graph: Any = None, *, ranks: int = 1, dry_run: bool = False,
        **options: Any) -> Results | None:
    """Runs a command of the program, such as "qca", and returns its rows.

    `graph` is a name such as "chain:9", a path, a NetworkX graph, an array of positions, or a list
    of them. Each other keyword is an option of `misca COMMAND --help`, with _ for -. A flag is True
    or False, and a list of values gives a row for each. `weights` may also be True for the graph's
    own, the name of a node attribute, or a dictionary by node. `ranks` starts it under MPI, and
    `dry_run` only prints the plan.

    Without `output`, the result file is temporary, and repeating an interrupted call resumes it.
    With it, add `resume=True`. Failures raise misca.Error, and warnings are misca.MiscaWarning.
    """
    if operator.index(ranks) < 1:
        raise errors.InputError(f"ranks must be at least 1, and not {ranks}")
    call = Call(find_program(), command, graph, {**options, "dry_run": dry_run})
    words = call.program.launch(ranks) + call.arguments()
    if has_live_display() and call.get("progress") is None:
        words.append("--progress=0.5")

    workspace = None
    if named := call.get("output"):
        output, going_on = Path(named).absolute(), "Add resume=True to go on."
    else:
        workspace = Workspace(call.fingerprint())
        output, going_on = workspace.output, "Repeat the call to go on."
        words.append(f"--output={output}")
        words += ["--resume"] * (workspace.has_work() and call.get("resume") is None)

    try:
        with _graph_folder(call, output.parent) as folder:
            transcript = execute(words, folder)
    except KeyboardInterrupt:
        print(f"misca: stopped. {going_on}", file=sys.stderr)
        raise
    finally:
        if workspace and (dry_run or not output.exists()):
            workspace.set_aside()

    if dry_run or call.get("csv") == "-" or call.get("petsc"):
        print(transcript.output, end="")
    finished = not dry_run and not transcript.errors and transcript.exit_code in (0, 1, 3)
    nodes = {file.name: file.nodes for file in call.files if file.nodes}
    results = Results(output, nodes) if finished and output.exists() else None
    if transcript.exit_code == 0:
        return results
    error = errors.BY_EXIT_CODE.get(transcript.exit_code, errors.Error)(
        _message(transcript, going_on))
    error.results = results
    raise error


@contextlib.contextmanager
def _graph_folder(call: Call, parent: Path) -> Iterator[Path | None]:
    """Beside the output, which all ranks see. Its files have the same names in each launch."""
    if not call.files:
        yield None
        return
    try:
        temporary = tempfile.TemporaryDirectory(prefix=".misca-", dir=parent)
    except OSError as error:
        raise errors.InputError(f"cannot write in {parent}: {error.strerror}") from None
    with temporary as folder:
        for file in call.files:
            (Path(folder) / file.name).write_bytes(file.content)
        yield Path(folder)


def _message(transcript: Transcript, going_on: str) -> str:
    if transcript.exit_code == 75:
        return f"the run was stopped. {going_on}"
    failed_rows = [text for text in transcript.warnings
                   if " is too_large" in text or " is unconverged" in text]
    code = transcript.exit_code
    ending = f"was killed by signal {-code}" if code < 0 else f"ended with exit code {code}"
    return "\n".join(transcript.errors or failed_rows or [f"misca {ending}", *transcript.others])

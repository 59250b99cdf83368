"""The program's exit codes as exceptions, and its warnings as Python's."""

from __future__ import annotations

from .results import Results


class Error(Exception):
    """The program failed, or a solver did not converge. The other errors derive from it."""

    #: The rows of a run that went to its end in spite of some that failed.
    results: Results | None = None


class InputError(Error, ValueError):
    """Bad options or a bad graph. Nothing was computed."""


class TooLarge(Error):
    """A row did not fit in memory."""


class Stopped(Error):
    """A signal or `time_limit` stopped the run, which can be resumed."""


class ProgramNotFound(Error, FileNotFoundError):
    """There is no `misca`, or no `mpiexec`, to run."""


class MiscaWarning(UserWarning):
    """A warning of the program."""


BY_EXIT_CODE: dict[int, type[Error]] = {2: InputError, 3: TooLarge, 75: Stopped}

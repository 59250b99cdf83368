"""Where a run without `output` keeps its file."""

from __future__ import annotations

import atexit
import contextlib
import os
import shutil
import tempfile
from pathlib import Path


class Workspace:
    """A temporary folder that lasts until Python exits.

    That of a stopped run is set aside under the call's fingerprint, where the same call finds it,
    in this process or a later one.
    """

    def __init__(self, fingerprint: str) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="misca-"))
        self.output = self.folder / "results.h5"
        self._aside = self.folder.with_name(f"misca-{os.getuid()}-{fingerprint}")
        atexit.register(_remove, self.folder, os.getpid())
        # Of two equal calls at once, only one can rename it.
        with contextlib.suppress(OSError):
            if self._aside.lstat().st_uid == os.getuid():
                self._aside.rename(self.folder)

    def has_work(self) -> bool:
        return any(self.folder.iterdir())

    def set_aside(self) -> None:
        if self.has_work():
            with contextlib.suppress(OSError):
                self.folder.rename(self._aside)


def _remove(folder: Path, owner: int) -> None:
    if os.getpid() == owner:  # And not a fork of it.
        shutil.rmtree(folder, ignore_errors=True)

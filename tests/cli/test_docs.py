"""The manual says what the program does."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from program import MPI_SETTINGS

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_command_reference_is_the_help(misca):
    subprocess.run([ROOT / "tools/reference", misca.executable, misca.folder / "a.md"], check=True)
    assert (misca.folder / "a.md").read_text() == (ROOT / "docs/commands.md").read_text(), (
        "run tools/reference build/misca docs/commands.md")


def test_the_tutorial_runs(misca):
    for name, target in (("build", misca.executable.parent), ("tools", ROOT / "tools"),
                         ("input", ROOT / "input")):
        (misca.folder / name).symlink_to(target)
    blocks = re.findall(r"^```sh\n(.*?)^```", (ROOT / "docs/tutorial.md").read_text(), re.M | re.S)
    done = subprocess.run(["bash", "-ec", "".join(blocks)], cwd=misca.folder, text=True,
                          capture_output=True, stdin=subprocess.DEVNULL,
                          env={**os.environ, **MPI_SETTINGS, "OMP_WAIT_POLICY": "passive",
                               "PYTHONDONTWRITEBYTECODE": "1"})
    assert done.returncode == 0, done.stderr
    pictures = {path.stem for path in misca.folder.glob("*.png")}
    assert pictures == {"house", "chain", "atoms", "study"}
    for claim in ("0.666667", " 553 ", "0.952", "mean P_MIS: 0."):
        assert claim in done.stdout
    assert "trapped" in done.stderr


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []

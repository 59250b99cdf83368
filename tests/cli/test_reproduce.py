"""tools/reproduce: its quick form, its fits, and the sizes of its full form."""

import os
import re
import signal
import subprocess

import h5py
import numpy as np
import pytest
import scipy.stats

from program import MPI_SETTINGS
from results import TOOLS, assert_same_results
from slurm import run_with_slurm
from paper import fits
from paper.studies import CONFIGS, PCA_GRID, STUDIES

SOURCE = TOOLS.parent
PAGE = SOURCE / "docs" / "paper.md"


def start(executable, folder, *options):
    return subprocess.Popen(
        [TOOLS / "reproduce", "--misca", executable, "--output", folder, *options],
        env={**os.environ, **MPI_SETTINGS}, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
        text=True)


def finish(process, code):
    stdout, stderr = process.communicate(timeout=600)
    assert process.returncode == code, stdout + stderr
    return stdout + stderr


@pytest.fixture(scope="module")
def quick(executable, tmp_path_factory):
    """The folder of a quick form that began under mpirun, was stopped, and ended on one rank."""
    folder = tmp_path_factory.mktemp("quick")
    first = start(executable, folder, "--quick", "--ranks", "2")
    assert STUDIES[0].name in first.stdout.readline()
    first.send_signal(signal.SIGTERM)
    assert "goes on" in finish(first, 75)
    assert not (folder / "numbers.md").exists()

    finished = folder / "data" / f"{STUDIES[0].name}.h5"
    written = finished.stat().st_mtime_ns
    finish(start(executable, folder, "--quick", "--ranks", "1"), 0)
    assert finished.stat().st_mtime_ns == written
    return folder


def cells(folder, quantity):
    """The paper's value and ours, from the one line of numbers.md that names the quantity."""
    (line,) = (line for line in (folder / "numbers.md").read_text().splitlines()
               if line.startswith(f"| {quantity} |"))
    return [cell.strip() for cell in line.split("|")[2:-1]]


def test_every_figure_is_drawn(quick):
    documented = re.findall(r"^\| `([\w-]+\.png)` \|", PAGE.read_text(), re.MULTILINE)
    assert sorted(path.name for path in quick.glob("*.png")) == sorted(documented)
    assert len(documented) == 9


def test_exact_numbers_are_those_of_an_independent_model(quick):
    assert cells(quick, "r at N = 5, 7, 9, 11, 13, 15, 17")[1] == (
        "152, 327, 553, 842, 1209, 1675, 2276")
    assert cells(quick, "`paw`, p = 0.9") == ["0.990291", "0.990999"]
    assert cells(quick, "`house`, p = 0.9") == ["0.512649", "0.661810"]
    assert cells(quick, "`house`, p → 1") == ["0.666667", "0.666667"]
    for sites, g in ((3, 2), (5, 2 / 3)):
        ours = cells(quick, f"{sites} sites, 1 − P∞ = θ²/(Fθ² + G): G")[1]
        assert float(ours.partition("(")[0]) == pytest.approx(g, rel=1e-3)


@pytest.mark.parametrize("title", ["cycles to", "exact P_MIS", "chains of"])
def test_the_page_has_the_tables_that_both_forms_share(quick, title):
    (table,) = (table for table in (quick / "numbers.md").read_text().split("\n\n")
                if table.startswith(f"| {title}"))
    assert table in PAGE.read_text()


def test_a_printed_fit_follows_from_the_rows(quick):
    with h5py.File(quick / "data" / "steps-n-connected.h5") as file:
        n, steps = file["results/n"][()], file["results/mean_steps"][()]
    sizes = np.unique(n)
    line = scipy.stats.linregress(np.log(sizes), np.log([steps[n == x].mean() for x in sizes]))
    assert cells(quick, "δ")[1] == str(fits.Estimate(line.slope, line.stderr))


def test_fits_and_their_errors_agree_with_scipy():
    x = np.arange(1.0, 13)
    y = 3 * x**1.7 * np.random.default_rng(1).lognormal(0, 0.2, len(x))
    fit, line = fits.PowerLaw.fit(x, y), scipy.stats.linregress(np.log(x), np.log(y))
    factor = np.exp(line.intercept)
    assert (fit.exponent.value, fit.exponent.error) == pytest.approx((line.slope, line.stderr))
    assert (fit.factor.value, fit.factor.error) == pytest.approx(
        (factor, factor * line.intercept_stderr))
    for unfit in (y[:2], np.array([1, 2, np.nan])):
        with pytest.raises(ValueError):
            fits.PowerLaw.fit(x[:len(unfit)], unfit)


@pytest.mark.parametrize("value, error, text", [
    (71.23, 0.88, "71.2(9)"), (0.1234, 0.0096, "0.12(1)"), (-0.764, 0.05, "−0.76(5)"),
    (1234.4, 56.2, "1234(56)"), (0.75, 0, "0.75")])
def test_an_estimate_shows_its_error(value, error, text):
    assert str(fits.Estimate(value, error)) == text


def test_every_config_is_a_study():
    assert {path.stem for path in CONFIGS.glob("*.ini")} == {study.name for study in STUDIES}


@pytest.mark.parametrize("name, command, rows", [
    ("pca-n26", "pca", 5 * 10 * 11), ("steps-k-connected", "pca", 8 * 100),
    ("relaxation", "relax", 21 * 8 * 10), ("cycles-unit-disk", "qca", 13 * 8 * 4)])
def test_the_full_form_has_the_papers_sample(misca, name, command, rows):
    plan = misca.run([command, "--config", CONFIGS / f"{name}.ini", "--dry-run"]).stderr
    assert re.search(rf"\b{rows} rows\b", plan)


@pytest.mark.parametrize("options, words", [
    ("--ranks 1", "Another folder"), ("--ranks 1 --quick --seed 2", "--seed is 2"),
    ("--ranks 0", "at least 1"), ("--launcher no-such-launcher", "no program no-such-launcher")])
def test_refusals_say_why_and_keep_the_results(misca, quick, options, words):
    before = {path: path.stat().st_mtime_ns for path in quick.glob("data/*.h5")}
    assert words in finish(start(misca.executable, quick, *options.split()), 2)
    assert {path: path.stat().st_mtime_ns for path in quick.glob("data/*.h5")} == before


def test_a_requeued_slurm_job_gives_the_same_results(misca, quick, tmp_path_factory):
    session = """
        MISCA_SOURCE=$1 sbatch --wait --ntasks=2 --output=paper.log "$1/jobs/reproduce.sbatch" \\
          --quick &
        until [[ -f paper-quick/data/pca-n14.log ]]; do sleep 0.1; done
        scancel --batch --signal=USR1 --name=misca-paper
        wait $!"""
    logs = run_with_slurm(misca, tmp_path_factory,
                          ["timeout", "500", "bash", "-ec", session, "session", SOURCE])
    assert "goes on" in logs["paper.log"]
    folder = misca.folder / "paper-quick"
    for study in PCA_GRID:
        assert_same_results(*(place / "data" / f"{study.name}.h5" for place in (folder, quick)))
    assert (folder / "numbers.md").read_text() == (quick / "numbers.md").read_text()

"""Stops, kills, full disks and shards: nothing that was finished is lost."""

import os
import random
import signal

import pytest

from program import SLOWDOWN, Program
from results import assert_same_results, content
from stopping import A_WHILE, checkpoints, journal_size, kill, ranks_of, wait_for, work_a_while

SMALL = "pca --n 12,16 --k 3 --instances 5 --p 0.5,0.8"
UNEVEN = f"pca --n 10:26:8 --k 3 --instances 12 --p 0.5,0.9 --runs 100,{200_000 // SLOWDOWN}"
# The first row is quick and the second takes for ever.
STUCK = "pca --graph petersen --runs 10,1e14 --output a.h5 --resume"


def long_row(executable, tmp_path_factory, sweep):
    """Appends a size that outlasts several calls of work_a_while. Returns that and its result."""
    misca = Program(executable, tmp_path_factory.mktemp("undisturbed"))
    wanted = 9 * A_WHILE
    size = 64
    while True:
        before = os.times().children_user
        misca.run(f"{sweep} {size} --output whole.h5 --overwrite")
        seconds = os.times().children_user - before
        if seconds > wanted:
            return f"{sweep} {size} --output a.h5 --resume", misca.folder / "whole.h5"
        size = int(size * 1.3 * wanted / max(seconds, 0.05))


@pytest.fixture(scope="module")
def sampled_row(executable, tmp_path_factory):
    return long_row(executable, tmp_path_factory, "pca --graph petersen --p 0.95 --runs")


@pytest.fixture(scope="module")
def evolved_row(executable, tmp_path_factory):
    return long_row(executable, tmp_path_factory, "qca --graph chain:10 --theta 0.3 --t 5 "
                    "--decay 0.01 --driver shrinking --cycles")


def checkpoint_files(misca):
    return {path: path.read_bytes() for path in misca.folder.glob("a.h5.partial/row-*")}


def unfinished_run(misca, sweep=SMALL):
    """Leaves part of a sweep in a.h5.partial, by letting its disk fill up."""
    errors = misca.fill_the_disk(f"{sweep} --output a.h5 --overwrite", 16000).stderr
    assert "cannot write" in errors and "File too large" in errors and "--resume" in errors
    return misca.folder / "a.h5.partial/journal"


def assert_resumes_to_the_undisturbed_result(misca, sweep=SMALL, **options):
    done = misca.run(f"{sweep} --output a.h5 --resume", **options)
    misca.run(f"{sweep} --output whole.h5 --resume")
    assert_same_results(misca.folder / "a.h5", misca.folder / "whole.h5")
    assert not (misca.folder / "a.h5.partial").exists()
    return done


def test_twenty_kills_on_changing_ranks_change_nothing(misca):
    chance = random.Random(4)
    sweep = UNEVEN.replace("--instances 12", "--instances 60")
    for _ in range(20):
        before = journal_size(misca)
        process = misca.start(f"{sweep} --output a.h5 --resume", ranks=chance.randint(1, 3),
                              threads=chance.randint(1, 2))
        # Moments are counted in the journal's bytes, so a fast machine cannot finish too early.
        moment = before + chance.randint(2000, 30000)
        wait_for(lambda: journal_size(misca) >= moment, process)
        kill(process)
        assert not (misca.folder / "a.h5").exists()
    saved = len(misca.rows("show a.h5"))
    assert saved > 20
    done = assert_resumes_to_the_undisturbed_result(misca, sweep, ranks=2)
    assert f"resuming with {saved} rows saved" in done.stderr


@pytest.mark.parametrize("stop, ranks", [
    (signal.SIGUSR1, 1), (signal.SIGTERM, 1), (signal.SIGINT, 1), (signal.SIGUSR1, 2)])
def test_a_signal_stops_a_long_row_and_leaves_its_checkpoint(misca, stop, ranks):
    work_a_while(misca, STUCK, stop, ranks=ranks)
    assert checkpoints(misca, "row-1.*")


def test_one_long_row_is_finished_in_slices_on_changing_ranks(misca, sampled_row):
    command, whole = sampled_row
    for ranks in (2, 1):
        work_a_while(misca, command, ranks=ranks)
    assert "checkpoint" not in misca.run(command, ranks=3).stderr
    assert_same_results(misca.folder / "a.h5", whole)


def flip_a_bit(data):
    return data[:-9] + bytes([data[-9] ^ 1]) + data[-8:]


def cut(data):
    return data[:-8]


def test_a_damaged_checkpoint_costs_only_its_own_work(misca, sampled_row):
    command, whole = sampled_row
    work_a_while(misca, command)
    ((checkpoint, data),) = checkpoint_files(misca).items()
    checkpoint.write_bytes(flip_a_bit(data))
    assert misca.run(command, ranks=2).stderr.count(f"{checkpoint.name} is damaged") == 1
    assert_same_results(misca.folder / "a.h5", whole)


@pytest.mark.parametrize("harm", [flip_a_bit, cut, "full disk"])
def test_a_state_that_two_ranks_saved_loses_nothing_but_time(misca, evolved_row, harm):
    command, whole = evolved_row
    work_a_while(misca, f"{command} --ranks-per-row 2", ranks=2)
    saved = checkpoint_files(misca)
    assert len(saved) == 2
    if harm == "full disk":
        errors = work_a_while(misca, f"{command} --ranks-per-row 2", ranks=2, file_limit=20000)
        assert errors.count("File too large") == 1 and checkpoint_files(misca) == saved
    else:
        of_second_rank = max(saved)
        of_second_rank.write_bytes(harm(saved[of_second_rank]))

    assert misca.run(command).stderr.count("is damaged") == (harm != "full disk")
    curve = "series/curve/p_mis/values"
    assert content(misca.folder / "a.h5")[curve] == pytest.approx(content(whole)[curve], abs=1e-10)


@pytest.mark.parametrize("option", ["--csv", "--write"])
def test_resume_replaces_only_the_files_of_a_run_that_has_begun(misca, option):
    command = f"solve --graph house --output a.h5 --resume {option} mine.txt"
    (misca.folder / "mine.txt").write_text("mine")
    assert "the file exists" in misca.run(command, code=2).stderr
    assert (misca.folder / "mine.txt").read_text() == "mine"
    (misca.folder / "mine.txt").unlink()
    misca.run(command)
    assert "stored rows" in misca.run(command).stderr


def test_losing_one_rank_ends_the_job(misca):
    process = misca.start(f"{UNEVEN} --output a.h5", ranks=3)
    wait_for(lambda: journal_size(misca) > 12000, process)
    os.kill(ranks_of(process)[-1], signal.SIGKILL)
    process.communicate()
    assert process.returncode != 0
    assert_resumes_to_the_undisturbed_result(misca, UNEVEN)


def test_a_second_job_on_the_same_output_is_refused(misca):
    process = misca.start(STUCK)
    wait_for(lambda: journal_size(misca) > 0, process)
    for option in ("", "--overwrite"):
        assert "another job is writing a.h5" in misca.run(f"{STUCK} {option}", code=2).stderr
    process.terminate()
    process.communicate()
    assert process.returncode == 75 and journal_size(misca) > 0


def test_a_full_disk_keeps_the_saved_rows_and_the_old_output(misca):
    misca.run("info --graph paw --output a.h5")
    old = (misca.folder / "a.h5").read_bytes()
    unfinished_run(misca)
    assert (misca.folder / "a.h5").read_bytes() == old
    assert 0 < len(misca.rows("show a.h5.partial")) < 20
    assert_resumes_to_the_undisturbed_result(misca)


def test_a_disk_that_fills_during_the_last_write_loses_no_row(misca):
    sweep = "pca --graph paw"
    unfinished_run(misca, sweep)
    assert "0 to go" in assert_resumes_to_the_undisturbed_result(misca, sweep).stderr


def test_damage_in_the_journal_costs_only_the_rows_it_hit(misca):
    journal = unfinished_run(misca)
    saved = len(misca.rows("show a.h5"))
    damaged = bytearray(journal.read_bytes())
    damaged[-4000] ^= 0xff
    journal.write_bytes(damaged)
    assert len(misca.rows("show a.h5")) >= saved - 1
    assert "are damaged" in assert_resumes_to_the_undisturbed_result(misca).stderr


def test_a_journal_without_its_header_is_refused_and_kept(misca):
    journal = unfinished_run(misca)
    journal.write_bytes(b"?" + journal.read_bytes()[1:])
    assert "is damaged" in misca.run(f"{SMALL} --output a.h5 --resume", code=1).stderr
    assert journal_size(misca) > 0


def test_resuming_names_what_changed(misca):
    (misca.folder / "g.col").write_text("p edge 3 1\ne 1 2\n")
    sweep = f"{SMALL} --graph g.col"
    saved = unfinished_run(misca, sweep).read_bytes()

    def refusal(arguments):
        return misca.run(f"{arguments} --output a.h5", code=2).stderr

    assert "unfinished run" in refusal(sweep)
    assert "--runs is 7, but was 1000" in refusal(f"{sweep} --runs 7 --resume")
    assert "--graph is not given, but was g.col" in refusal(f"{SMALL} --resume")
    assert "--shard is 1/2, but was 1/1" in refusal(f"{sweep} --shard 1/2 --resume")
    assert "the command is info, but was pca" in refusal("info --graph g.col --resume")
    (misca.folder / "g.col").write_text("p edge 3 1\ne 1 3\n")
    assert "g.col has changed" in refusal(f"{sweep} --resume")
    assert (misca.folder / "a.h5.partial/journal").read_bytes() == saved

    (misca.folder / "g.col").write_text("c the same graph\np edge 3 1\ne 2 1\n")
    assert_resumes_to_the_undisturbed_result(misca, f"{sweep} --runs 1e3")


def test_resuming_a_finished_run_only_prints_it(misca):
    first = misca.run(f"{SMALL} --output a.h5 --resume")
    written = (misca.folder / "a.h5").read_bytes()
    assert misca.run(f"{SMALL} --output a.h5 --resume", ranks=2).stdout == first.stdout
    assert "--seed is 2" in misca.run(f"{SMALL} --seed 2 --output a.h5 --resume", code=2).stderr
    assert (misca.folder / "a.h5").read_bytes() == written


@pytest.mark.parametrize("sweep, shards", [
    (f"{SMALL} --graph paw", (1, 2, 3)), ("qca --graph paw --theta 0.1,0.2", (0, 1, 2))])
def test_merged_shards_equal_the_whole(misca, sweep, shards):
    for shard in shards:
        misca.run(f"{sweep} --shard {shard}/3 --output part-{shard}.h5")
    misca.run(["merge", *(f"part-{shard}.h5" for shard in reversed(shards)), "--output", "a.h5"])
    assert_resumes_to_the_undisturbed_result(misca, sweep)


def test_merge_names_missing_and_mismatched_shards(misca):
    for shard in (1, 3):
        misca.run(f"{SMALL} --shard {shard}/4 --output {shard}.h5")
    misca.run(f"{SMALL} --seed 9 --shard 2/4 --output other.h5")
    unfinished_run(misca)
    for parts, cause in [
            ("1.h5 3.h5", "2 of 4 shards missing: 2/4 4/4"),
            ("1.h5 1.h5", "are both shard 1/4"),
            ("1.h5 other.h5", "other.h5 does not belong with 1.h5: --seed is 9, but was 1"),
            ("1.h5 a.h5", "a.h5 is unfinished"),
            ("1.h5 2.h5", "no such file")]:
        assert cause in misca.run(f"merge {parts} --output all.h5", code=2).stderr
    assert not list(misca.folder.glob("all*"))

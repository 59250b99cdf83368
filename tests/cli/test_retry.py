"""--resume tries the too_large rows again when it has more to give them."""

from results import assert_same_results

SWEEP = "qca --graph chain:3 --graph chain:12 --t 1 --cycles 1 --save-state"


def test_more_memory_completes_a_finished_file_and_keeps_its_other_rows(misca):
    call = f"{SWEEP} --output a.h5 --resume --memory"
    small, refused = misca.rows(f"{call} 2M", code=3)
    assert (small["status"], refused["status"]) == ("ok", "too_large")
    written = (misca.folder / "a.h5").read_bytes()
    assert "Nothing is computed again" in misca.run(f"{call} 2M", code=3).stderr
    assert (misca.folder / "a.h5").read_bytes() == written

    assert "trying again" in misca.run(f"{call} 2100K", code=3).stderr
    assert misca.rows(f"{call} 1G")[0] == small  # Its seconds too, so it was not computed again.
    misca.run(f"{SWEEP} --output whole.h5")
    assert_same_results(misca.folder / "a.h5", misca.folder / "whole.h5")
    assert not (misca.folder / "a.h5.partial").exists()


def test_more_ranks_share_a_row_that_one_could_not_hold(misca):
    sweep = "qca --graph chain:13 --t 1 --cycles 1"
    needed = float(misca.row(f"{sweep} --dry-run")["bytes"])
    call = f"{sweep} --memory {int(0.8 * needed)} --output a.h5 --resume"
    assert misca.row(call, code=3)["status"] == "too_large"
    assert misca.row(call, ranks=2)["ranks"] == "2"


def test_a_stopped_run_tries_again_only_with_more(misca):
    # The first graph is refused at once, and the second takes for ever.
    call = ("pca --family gnm --n 30000,10 --k 3 --p 0.5 --runs 1e14 --mis-effort 0 "
            "--output a.h5 --resume --time-limit 1 --memory")
    misca.run(f"{call} 1M", code=75, threads=2)
    assert misca.row("show a.h5")["status"] == "too_large"
    assert "1 row saved" in misca.run(f"{call} 1M", code=75).stderr
    assert "trying again" in misca.run(f"{call} 1G", code=75).stderr
    assert misca.rows("show a.h5") == []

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


def test_an_unfinished_run_tries_again_only_with_more(misca):
    call = "qca --graph chain:3 --graph chain:12 --t 1 --cycles 1 --output a.h5 --resume --memory"
    misca.fill_the_disk(f"{call} 2M", 40000)  # There is room for the journal, but not the output.
    small, refused = misca.rows("show a.h5")
    assert refused["status"] == "too_large"
    assert "0 to go" in misca.fill_the_disk(f"{call} 2M", 40000).stderr
    kept, retried = misca.rows(f"{call} 1G")
    assert kept == small and retried["status"] == "ok"

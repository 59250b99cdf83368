"""What a release computed, every later version must compute. See release.py for the calls."""

import math
import shutil

import pytest

from release import (CALLS, INTERRUPTED, SHARDED, SHARDED_BY_DEFAULT, STORED, read_rows,
                     released_rows, unpack)

EXPECTED = released_rows()

# Estimates of a rounding error, and prose. They must be filled, but may change.
FREE = {"note", "gap_err", "eigenvalues/residual", "eigenvalues/error"}
# What an optimiser may improve, and in which direction. All else in such a row follows from it.
AIMS = {"fewest cycles": ("cycles_to_target", -1), "least error": ("error_estimate", -1),
        "highest p_mis": ("p_mis_forecast", 1), "widest gap": ("gap", 1),
        "largest mean": ("mean_size", 1)}


def tolerance(column, promise, row):
    """What may differ from the release's value, as arguments of pytest.approx. None if any."""
    if column in FREE or (column.endswith("_err") and promise == "exact"):
        return None
    if column in ("graph", "n", "edges", "mis_size", "status", "seed", "row"):
        return {"rel": 0, "abs": 0}
    if promise == "identical":
        return {"rel": 0, "abs": 0}
    if promise == "estimated":
        return {"rel": 0, "abs": row["p_mis_err"]} if column == "p_mis" else None
    if promise == "trajectories" and column.endswith("_err"):
        return {"rel": 2 / row["trajectories"], "abs": 1e-9}  # N - 1 in place of N
    return None if promise in AIMS else {"rel": 1e-7, "abs": 1e-9}


def assert_as_released(path, name, promise):
    rows = read_rows(path)
    assert len(rows) == len(EXPECTED[name])
    for row, released in zip(rows, EXPECTED[name]):
        assert not released.keys() - row.keys(), "these were filled, and are now empty"
        for column, value in released.items():
            if (within := tolerance(column, promise, released)) and value is not None:
                assert row[column] == pytest.approx(value, **within), column
        if promise in AIMS:
            column, sign = AIMS[promise]
            gain = sign * (row[column] - released[column])
            assert gain > 0 or math.isclose(row[column], released[column], rel_tol=1e-4), column


@pytest.fixture(autouse=True)
def inputs(misca):
    shutil.copy(STORED / "release-1/atoms.csv", misca.folder)


@pytest.mark.parametrize("name", CALLS)
def test_rows(misca, name):
    promise, call = CALLS[name]
    misca.run(f"{call} --output a.h5", code=3 if "too-large" in name else 0)
    assert_as_released(misca.folder / "a.h5", name, promise)


@pytest.mark.parametrize("name", INTERRUPTED)
def test_a_checkpoint_resumes(misca, name):
    promise, call = INTERRUPTED[name]
    unpack(misca, name)
    assert "damaged" not in misca.run(f"{call} --output a.h5 --resume").stderr
    assert_as_released(misca.folder / "a.h5", name, promise)


@pytest.mark.parametrize("name", INTERRUPTED)
def test_a_checkpoint_is_read(misca, name):
    """One that was passed over would give the right numbers too, but no damage would be seen."""
    unpack(misca, name)
    for checkpoint in misca.folder.glob("a.h5.partial/*.checkpoint"):
        checkpoint.write_bytes(checkpoint.read_bytes()[:-1])
    done = misca.run(f"{INTERRUPTED[name][1]} --output a.h5 --resume", code=(0, 1))
    assert "damaged" in done.stderr


@pytest.mark.parametrize("name", SHARDED)
def test_stored_files_are_resumed_and_merged(misca, name):
    promise, call = SHARDED[name]
    unpack(misca, name)
    assert "stored rows" in misca.run(f"{call} --shard 1/2 --output 1.h5 --resume").stderr
    misca.run("merge 1.h5 2.h5 --output old.h5")
    assert_as_released(misca.folder / "old.h5", name, promise)

    misca.run(f"{call} --shard 2/2 --output 2.h5 --overwrite")
    misca.run("merge 1.h5 2.h5 --output mixed.h5")
    assert_as_released(misca.folder / "mixed.h5", name, promise)


def test_shards_of_solve_merge_across_its_change_of_default(misca):
    ((name, (promise, call)),) = SHARDED_BY_DEFAULT.items()
    unpack(misca, name)
    assert "stored rows" in misca.run(f"{call} --shard 1/2 --output 1.h5 --resume").stderr
    refusal = misca.run(f"{call} --shard 1/2 --output 1.h5 --resume --method search", code=2)
    assert "--method is search, but was automaton" in refusal.stderr

    misca.run(f"{call} --shard 2/2 --output same.h5 --method automaton")
    assert "default" not in misca.run("merge 1.h5 same.h5 --output a.h5").stderr
    assert_as_released(misca.folder / "a.h5", name, promise)

    misca.run(f"{call} --shard 2/2 --output other.h5")
    assert "another default" in misca.run("merge 1.h5 other.h5 --output b.h5").stderr
    assert {row["method"] for row in misca.rows("show b.h5")} == {"automaton", "search"}

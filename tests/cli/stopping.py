"""Ways to stop a run that writes a.h5, which hold however fast or busy the machine is."""

import contextlib
import os
import resource
import signal
import time
from pathlib import Path

from program import SLOWDOWN

# Processor seconds for each rank, which are enough to get well into a row.
A_WHILE = 0.25 if SLOWDOWN == 1 else 1
MOST_LAUNCHES = 60


def checkpoints(misca, name="*"):
    return list(misca.folder.glob(f"a.h5.partial/{name}.checkpoint"))


def wait_for(condition, process):
    deadline = time.monotonic() + 120
    while not condition():
        assert process.poll() is None, process.stderr.read()
        assert time.monotonic() < deadline
        time.sleep(0.002)


def journal_size(misca):
    try:
        return (misca.folder / "a.h5.partial/journal").stat().st_size
    except FileNotFoundError:
        return 0


def ranks_of(process):
    """The program's process, or those of all ranks under the mpirun that this test started."""
    def below(pid):
        if Path(f"/proc/{pid}/comm").read_text() == "misca\n":
            return [pid]
        return [rank for path in Path(f"/proc/{pid}/task").glob("*/children")
                for child in path.read_text().split() for rank in below(int(child))]

    return below(process.pid)


def kill(process):
    for pid in ranks_of(process):
        with contextlib.suppress(ProcessLookupError):  # mpirun was quicker.
            os.kill(pid, signal.SIGKILL)
    process.communicate()


def processor_seconds(pid):
    user, system = Path(f"/proc/{pid}/stat").read_text().split()[13:15]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def stop_by_signal(process, stop):
    """Returns the messages that were not yet read."""
    process.send_signal(stop)
    errors = process.communicate(timeout=60)[1]
    assert process.returncode == 75 and "--output a.h5 --resume" in errors, errors
    return errors


def work_a_while(misca, command, stop=signal.SIGUSR1, file_limit=None, **options):
    """Stops the command after some work. Returns its messages."""
    before = journal_size(misca)
    process = misca.start(command, **options)
    wait_for(lambda: journal_size(misca) > before, process)
    begun = {pid: processor_seconds(pid) for pid in ranks_of(process)}
    for pid in begun if file_limit else ():
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (file_limit, file_limit))
    wait_for(lambda: all(processor_seconds(pid) > begun[pid] + A_WHILE for pid in begun), process)
    return stop_by_signal(process, stop)


def start_until_saved(misca, command):
    """Starts the command, and waits for its first checkpoint."""
    process = misca.start(command)
    wait_for(lambda: checkpoints(misca), process)
    return process


def stop_again_and_again(misca, command, seconds, growth=1, ranks=()):
    """Resumes under a time limit until the run ends, and yields the messages of each launch that
    was stopped. `ranks` are those of the first launches."""
    for launch in range(MOST_LAUNCHES):
        team = ranks[launch] if launch < len(ranks) else 1
        done = misca.run(f"{command} --output a.h5 --resume --ranks-per-row {team} "
                         f"--time-limit {seconds * growth**launch:.3f}", code=(0, 75), ranks=team)
        if done.returncode == 0:
            return
        yield done.stderr
    raise AssertionError("the run does not get on")


def stop_at_a_checkpoint(misca, command):
    """A stop during the set-up leaves none, so each launch runs a little longer."""
    assert any(checkpoints(misca) for _ in stop_again_and_again(misca, command, 0.05, growth=1.5))

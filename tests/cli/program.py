"""Runs the executable, alone or under mpirun, and reads what it prints."""

import csv
import io
import json
import os
import resource
import shlex
import subprocess

MPI_SETTINGS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_plm_rsh_agent": "false",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
}

# How many times longer this build takes to sample than an optimised one.
SLOWDOWN = int(os.environ.get("MISCA_SLOWDOWN", 1))


class Program:
    def __init__(self, executable, folder):
        self.executable = executable
        self.folder = folder

    def start(self, arguments, ranks=1, threads=1, environment=(), **popen_options):
        """Starts the program. `arguments` is a list, or a string to split as a shell would."""
        words = shlex.split(arguments) if isinstance(arguments, str) else map(str, arguments)
        launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
        settings = {"OMP_NUM_THREADS": str(threads), "OMP_WAIT_POLICY": "passive"}
        return subprocess.Popen(
            [*launcher, self.executable, *words], cwd=self.folder, text=True,
            env={**os.environ, **MPI_SETTINGS, **settings, **dict(environment)},
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **popen_options)

    def run(self, arguments, code=0, stdin="", **options):
        """Runs to the end and checks the exit code. The result has `stdout` and `stderr`."""
        with self.start(arguments, **options) as process:
            try:
                stdout, stderr = process.communicate(stdin, timeout=400)
            except subprocess.TimeoutExpired:
                process.terminate()
                raise
        assert process.returncode in (code if isinstance(code, tuple) else (code,)), stderr
        return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)

    def fill_the_disk(self, arguments, file_limit):
        """Runs until a file passes the limit. MPICH cannot start under one, so it is set while the
        program waits for an empty config."""
        os.mkfifo(config := self.folder / "waiting.ini")
        with self.start(f"{arguments} --config {config.name}") as process:
            with open(config, "w") as file:
                resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (file_limit, file_limit))
                file.write("# nothing\n")
            stdout, stderr = process.communicate(timeout=400)
        config.unlink()
        assert process.returncode == 1, stderr
        return subprocess.CompletedProcess(process.args, 1, stdout, stderr)

    def refusal_and_its_memory(self, arguments):
        """The message of a run that ends with exit code 2, and its peak in bytes."""
        with self.start(arguments) as process:
            errors = process.stderr.read()
            _, status, usage = os.wait4(process.pid, 0)
        assert os.waitstatus_to_exitcode(status) == 2, errors
        return errors, 1024 * usage.ru_maxrss

    def rows(self, arguments, **options):
        """The result rows, each a dictionary of the CSV's text by column."""
        words = shlex.split(arguments) if isinstance(arguments, str) else arguments
        printed = self.run([*words, "--csv", "-"], **options).stdout
        return list(csv.DictReader(io.StringIO(printed)))

    def row(self, arguments, **options):
        (only,) = self.rows(arguments, **options)
        return only

    def read_json(self, name):
        return json.loads((self.folder / name).read_text())

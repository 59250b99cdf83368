"""The installed program, the Debian package, and other projects that use the library."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from program import MPI_SETTINGS, Program

ROOT = Path(__file__).resolve().parents[2]


def call(*command, **options):
    done = subprocess.run(command, text=True, capture_output=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def build(request):
    return Path(request.config.getoption("--misca")).resolve().parent


def cached(build, name):
    return re.search(rf"^{name}:\w+=(.*)", (build / "CMakeCache.txt").read_text(), re.M)[1]


@pytest.fixture(scope="module")
def prefix(build, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed") / "my programs"
    call("cmake", "--install", build, "--prefix", folder)
    return folder


def assert_runs_from_python(python, prefix, folder, **environment):
    script = ("import misca, networkx\n"
              "results = misca.run('qca', graph=networkx.path_graph(7), theta=[0.1, 0.2])\n"
              "print(results['cycles_to_target'][0], misca.__version__, misca.__file__)")
    settings = {**os.environ, **MPI_SETTINGS, "PATH": f"{prefix}/bin:{os.environ['PATH']}"}
    cycles, version, module = call(python, "-B", "-c", script, cwd=folder,
                                   env=settings | environment).split(maxsplit=2)
    assert cycles == "327.0" and not module.startswith(str(ROOT))
    assert call(prefix / "bin/misca", "--version").startswith(f"misca {version}")
    return version


def assert_runs_the_main_job(prefix, folder):
    assert_runs_from_python(sys.executable, prefix, folder,
                            PYTHONPATH=str(prefix / "lib/python3/dist-packages"))
    installed = Program(prefix / "bin/misca", folder)
    graph = prefix / "share/misca/input/graphs/frucht.col"
    assert installed.row(["pca", "--graph", graph, "--output", "a.h5"], ranks=2)["mis_size"] == "5"
    assert installed.row("qca --graph chain:7 --output b.h5")["cycles_to_target"] == "327"
    call(prefix / "bin/misca-plot", "b.h5", cwd=folder)
    assert (folder / "b.png").read_bytes().startswith(b"\x89PNG")
    page = call("man", "--warnings", "-l", prefix / "share/man/man1/misca.1")
    assert "--theta" in page and "MISCA RYDBERG" in page
    assert (prefix / "share/bash-completion/completions/misca").exists()


def test_the_installed_program(prefix, tmp_path):
    assert_runs_the_main_job(prefix, tmp_path)


def repository_of(paths, origin):
    """Of these parts of the working tree, which need not be committed."""
    for path in paths:
        (shutil.copytree if (ROOT / path).is_dir() else shutil.copy)(ROOT / path, origin / path)
    git = ("git", "-C", origin, "-c", "user.name=test", "-c", "user.email=test@localhost")
    call(*git, "init", "--initial-branch=main")
    call(*git, "add", ".")
    call(*git, "commit", "--message=misca")
    return origin.as_uri()


def test_pip_installs_from_git_and_from_a_wheel(prefix, tmp_path, tmp_path_factory):
    url = "git+" + repository_of(["pyproject.toml", "README.md", "LICENSE", "tools"],
                                 tmp_path_factory.mktemp("origin"))
    call(sys.executable, "-m", "venv", "--system-site-packages", tmp_path / "venv")
    python = tmp_path / "venv/bin/python"
    # Debian's h5py has another name, under which pip does not find it.
    pip, offline = (python, "-m", "pip"), ("--no-index", "--no-build-isolation", "--no-deps")
    call(*pip, "install", *offline, url)
    version = assert_runs_from_python(python, prefix, tmp_path)
    call(*pip, "uninstall", "--yes", "misca")

    call(*pip, "wheel", *offline, url, cwd=tmp_path)
    call(*pip, "install", *offline, tmp_path / f"misca-{version}-py3-none-any.whl")
    assert_runs_from_python(python, prefix, tmp_path)
    assert "FILE.h5" in call(tmp_path / "venv/bin/misca-plot", "--help")
    assert list(tmp_path.glob("venv/lib/*/site-packages/misca/py.typed"))
    for path in ("CITATION.cff", "CHANGELOG.md", "packaging/conda/recipe.yaml"):
        assert version in (ROOT / path).read_text()


def test_the_debian_package(build, tmp_path):
    if "/usr/lib" not in cached(build, "PETSC_LIBDIR") or not shutil.which("dpkg-shlibdeps"):
        pytest.skip("needs a build with Debian's libraries")
    call("cpack", "-B", tmp_path, cwd=build)
    (package,) = tmp_path.glob("misca_*.deb")
    needs = call("dpkg-deb", "--field", package, "Depends")
    for name in ("libpetsc", "libslepc", "libhdf5-openmpi", "openmpi-bin", "python3-h5py"):
        assert name in needs
    call("dpkg-deb", "--extract", package, tmp_path / "root")
    assert_runs_the_main_job(tmp_path / "root/usr", tmp_path)


@pytest.mark.parametrize("line, offered", [
    ("misca sp", "spectrum"), ("misca qca --the", "--theta"), ("misca pca --rule gl", "glauber"),
    ("misca qca --theta o", "optimal"), ("misca pca --graph fi", "")])
def test_completion(prefix, line, offered):
    script = """source "$1"; COMP_WORDS=($2); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                _misca misca "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}" """
    assert call("bash", "-c", script, "-", prefix / "share/bash-completion/completions/misca", line,
                env={"PATH": f"{prefix}/bin:{os.environ['PATH']}"}).strip() == offered


def assert_example_agrees_with_the_program(misca, *cmake_options):
    call("cmake", "-S", ROOT / "examples/library", "-B", misca.folder, "-GNinja", *cmake_options)
    call("cmake", "--build", misca.folder, "--parallel", "2")
    printed = call(misca.folder / "example", "chain:9")
    values = {name: float(value) for name, value in map(str.split, printed.splitlines())}
    assert values["pca"] == float(misca.row("pca --graph chain:9 --p 0.8 --runs 1e4")["p_mis"])
    quantum = misca.row("qca --graph chain:9 --theta 0.2 --cycles 100")
    assert values["qca"] == pytest.approx(float(quantum["p_mis"]), abs=1e-9)


def test_find_package(build, prefix, misca):
    """With the library's own flags, since a sanitized one needs a sanitized program."""
    assert_example_agrees_with_the_program(
        misca, f"-DCMAKE_PREFIX_PATH={prefix}",
        f"-DCMAKE_CXX_FLAGS={cached(build, 'CMAKE_CXX_FLAGS')}")


def test_fetch_content(build, misca, tmp_path_factory):
    if cached(build, "CMAKE_BUILD_TYPE") == "Sanitize":
        pytest.skip("builds a library of its own, without the sanitizers")
    url = repository_of(["CMakeLists.txt", "cmake", "include", "input", "src"],
                        tmp_path_factory.mktemp("origin"))
    # Without optimisation or debugging symbols, which only take time here.
    assert_example_agrees_with_the_program(
        misca, f"-DMISCA_GIT={url}", "-DCMAKE_BUILD_TYPE=None",
        "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0")


@pytest.mark.parametrize("setting, cause", [
    ("USE_COMPLEX", "has complex scalars"), ("USE_REAL_SINGLE", "is not in double precision"),
    ("USE_REAL_DOUBLE", "is not the one that SLEPc was built with")])
def test_an_unusable_petsc_is_named_when_configuring(tmp_path, setting, cause):
    for name, folder in (("PETSc", "petsc"), ("SLEPc", "slepc")):
        (tmp_path / folder / "lib/pkgconfig").mkdir(parents=True)
        (tmp_path / folder / "petscconf.h").write_text(f"#define PETSC_{setting} 1\n")
        (tmp_path / folder / f"lib/pkgconfig/{name}.pc").write_text(
            f"Name: {name}\nDescription:\nVersion: 3.20\nCflags: -I{tmp_path / folder}\n")
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\nproject(probe NONE)\nfind_package(PkgConfig)\n"
        f'include("{ROOT}/cmake/petsc.cmake")\n')
    done = subprocess.run(["cmake", ".", f"-DPETSC_DIR={tmp_path}/petsc",
                           f"-DSLEPC_DIR={tmp_path}/slepc"],
                          cwd=tmp_path, text=True, capture_output=True)
    assert done.returncode != 0 and cause in " ".join(done.stderr.split())


@pytest.fixture
def bare_machine(tmp_path):
    """A checkout on a machine with neither apt nor modules. Its programs are those in bin/."""
    shutil.copytree(ROOT / "tools", tmp_path / "tools")
    shutil.copy(ROOT / "environment.yml", tmp_path)
    (tmp_path / "bin").mkdir()
    for name in ("bash", "cmp", "cp", "dirname", "ls", "mkdir", "realpath", "touch"):
        (tmp_path / "bin" / name).symlink_to(shutil.which(name))
    return tmp_path


def set_up(machine):
    return subprocess.run([machine / "tools/setup"], env={"PATH": str(machine / "bin")},
                          cwd=machine, text=True, capture_output=True)


def test_setup_names_what_is_missing_and_both_ways_to_get_it(bare_machine):
    (bare_machine / "bin/cmake").symlink_to(shutil.which("cmake"))
    done = set_up(bare_machine)
    assert done.returncode == 1 and "Missing: c++ ninja pkg-config mpiexec PETSc" in done.stderr
    assert "modules" in done.stderr and "micromamba" in done.stderr


@pytest.mark.parametrize("program", ["micromamba", "mamba", "conda"])
def test_setup_makes_the_environment_once_and_follows_its_file(bare_machine, program):
    stand_in = bare_machine / "bin" / program
    stand_in.write_text("""#!/usr/bin/env bash
        echo "$2" >>calls
        mkdir -p "$5"/{conda-meta,lib/pkgconfig,include/nauty}
        touch "$5/lib/pkgconfig/SLEPc.pc" """)
    stand_in.chmod(0o755)
    assert set_up(bare_machine).returncode == set_up(bare_machine).returncode == 0
    with open(bare_machine / "environment.yml", "a") as file:
        file.write("  - another\n")
    assert set_up(bare_machine).returncode == 0
    assert (bare_machine / "calls").read_text().split() == ["create", "update"]
    assert call("bash", "-c", "source tools/environment; echo $CXX", cwd=bare_machine,
                env={"PATH": str(bare_machine / "bin")}) == f"{bare_machine}/.conda/bin/c++\n"

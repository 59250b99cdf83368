"""Fixtures of the end-to-end tests, which use the program as a user does."""

from pathlib import Path

import pytest

from program import Program


def pytest_addoption(parser):
    parser.addoption("--misca", default="build/misca", help="the executable under test")
    parser.addoption("--shared", default="", help="public graphs and reference values")


@pytest.fixture(scope="session")
def executable(request):
    return Path(request.config.getoption("--misca")).resolve()


@pytest.fixture
def misca(executable, tmp_path):
    """The program, working in an empty folder of its own."""
    return Program(executable, tmp_path)


@pytest.fixture
def shared(request):
    """The folder of public data. A test that needs it is skipped without it."""
    folder = request.config.getoption("--shared")
    if not folder:
        pytest.skip("needs --shared")
    return Path(folder).resolve()

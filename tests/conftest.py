import json
import os
import signal
from dataclasses import dataclass

import pytest

from robust_coloring.cli.main import main

# pytest turns on faulthandler in its own processes. A crash in one that a test starts must leave a trace too.
os.environ.setdefault("PYTHONFAULTHANDLER", "1")


def pytest_make_parametrize_id(val, argname):
    """Tests must have the same names in every process, and the bytes of an archive hold the time."""
    return argname if isinstance(val, bytes) else None


@dataclass
class Printed:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs the command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Printed(status, *capsys.readouterr())

    return run


@pytest.fixture
def saved(tmp_path):
    def save(content, name="input.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save


@pytest.fixture(autouse=True, scope="session")
def hear_ctrl_c():
    """A shell's background jobs start with Ctrl-C ignored, and hand that on to their children."""
    signal.signal(signal.SIGINT, signal.default_int_handler)

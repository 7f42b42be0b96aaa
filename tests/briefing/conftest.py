"""The command line, run in an empty folder."""

import pytest
from typer.testing import CliRunner

from reportgen.cli.program import program

CHEAP = "--model naive:years=3 --report memo --format html --jobs 1"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def brief():
    """With one quick model and HTML, unless `options` replace those. Fails on another exit code."""

    def run(words, code=0, options=CHEAP, command="brief"):
        arguments = [command, *options.split(), *words.split()]
        done = CliRunner().invoke(program, arguments, catch_exceptions=False)
        assert done.exit_code == code, done.stderr
        assert "Traceback" not in done.stderr
        return done

    return run

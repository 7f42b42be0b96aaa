"""The command line, run in an empty folder: in this process, or in one of its own."""

import csv
import io
import os
import shutil
import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from typer.testing import CliRunner

from locations import ATNARKO
from reportgen.cli.program import program


@dataclass
class Outcome:
    out: str
    err: str

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def cli():
    """Text is split into words, and a Path stays whole. It fails on any other exit code."""

    def run(*parts, code=0):
        words = [w for p in parts for w in (p.split() if isinstance(p, str) else [str(p)])]
        done = CliRunner().invoke(program, words, prog_name="reportgen", catch_exceptions=False)
        assert done.exit_code == code, done.stderr
        assert "Traceback" not in done.stderr
        return Outcome(done.stdout, done.stderr)

    return run


@pytest.fixture
def process():
    def start(*words, python=(), stdout=subprocess.PIPE, stderr=subprocess.PIPE, **environment):
        command = [sys.executable, *python, "-m", "reportgen", *map(str, words)]
        return subprocess.Popen(
            command,
            stdout=stdout,
            stderr=stderr,
            env=os.environ | environment,
            start_new_session=True,
        )

    # Tests that run in the background ignore Ctrl-C, and a new process would inherit that.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield start
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def data(here):
    return Path(shutil.copy(ATNARKO, "atnarko.csv"))


@pytest.fixture
def two_stocks(here):
    """Simulated totals, whose last three years average 1,180 and 11,800."""
    rows = [
        f"{name},{year},{scale * (1000 + 10 * (year - 2000))}"
        for name, scale in (("Upper River", 1), ("Lower River", 10))
        for year in range(2000, 2020)
    ]
    path = Path("rivers.csv")
    path.write_text("\n".join(["Stock,Return Year,Escapement", *rows, ""]))
    return path


@pytest.fixture
def files(here):
    """Every file below a folder, with its content."""

    def listed(folder=here):
        paths = (path for path in Path(folder).rglob("*") if path.is_file())
        return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}

    return listed


@pytest.fixture
def word_text():
    def text(path):
        from docx import Document

        body = Document(path).element.body
        paragraphs = body.xpath(".//w:p")
        lines = ("".join(p.xpath(".//w:t/text()")) for p in paragraphs)
        return "\n".join(lines).replace("\N{NO-BREAK SPACE}", " ")

    return text

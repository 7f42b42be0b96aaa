"""What only a real process shows: imports, consoles, pipes, signals and full disks."""

import errno
import os
import signal
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from locations import AWKWARD

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and devices")
MEMO = "--model naive --report memo --format docx -o out"


def imported(process, *words):
    started = process(*words, python=["-X", "importtime"])
    lines = started.communicate()[1].decode().splitlines()
    assert started.returncode == 0
    return {line.rpartition("|")[2].strip() for line in lines}


@pytest.mark.parametrize("words", [["--help"], ["run", "--help"]])
def test_help_loads_nothing_heavy(process, words):
    modules = imported(process, *words)
    assert "typer" in modules
    assert not modules & {"numpy", "rich", "jinja2", "runsize.settings"}


def test_render_loads_no_model_even_with_a_config_that_names_some(cli, process, data):
    Path("s.toml").write_text('model = "naive"\nreport = "memo"\nsections.notes = false')
    cli("forecast", data, "--config s.toml -o result.json")
    modules = imported(process, "render", "result.json", "--config", "s.toml", "--format", "docx")
    assert "reportgen.rendering" in modules
    assert not modules & {"numba", "runsize.models"}


def test_a_windows_code_page_shows_what_it_can_and_csv_stays_utf_8(process):
    words = ("forecast", AWKWARD / "markup-in-stock-name.csv", "--model", "naive")
    shown = process(*words, PYTHONIOENCODING="cp1252")
    table = process(*words, "--csv", "measures", PYTHONIOENCODING="cp1252")
    assert "<b>Rivière</b> & *Nisg?a’a*" in shown.communicate()[0].decode("cp1252")
    assert "Nisg̱a’a" in table.communicate()[0].decode("utf-8")
    assert (shown.returncode, table.returncode) == (0, 0)


def test_a_closed_pipe_is_quiet(process, data):
    started = process("forecast", data, "--model", "naive", "--csv", "hindcasts")
    started.stdout.close()
    with started.stderr:
        assert started.stderr.read() == b""
    assert started.wait() == 1


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs Linux's always-full device")
def test_a_full_disk_under_standard_output_gets_one_line(process, data):
    with Path("/dev/full").open("wb") as full:
        started = process("forecast", data, "--model", "naive", "--csv", "ranks", stdout=full)
        [line] = started.communicate()[1].decode().splitlines()
    assert "Free some space" in line
    assert started.returncode == 1


@posix_only
@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c_is_quiet(process, data, jobs):
    started = process("backtest", *[data] * 60, "--model", "log-power", "--jobs", jobs)
    assert started.stdout.readline().startswith(b"file,")
    os.killpg(started.pid, signal.SIGINT)
    assert started.communicate()[1].decode().splitlines() == [
        "Stopped. No file was left half written."
    ]
    assert started.returncode == 130


@posix_only
def test_a_terminal_gets_a_progress_bar(process, data):
    import pty

    ours, theirs = pty.openpty()
    started = process("forecast", data, "--model", "naive", stderr=theirs, TERM="xterm")
    os.close(theirs)
    shown = b""
    # Linux ends a terminal's output with an error.
    with suppress(OSError):
        while more := os.read(ours, 1000):
            shown += more
    os.close(ours)
    assert "━" in shown.decode()
    assert b"Atnarko" in started.communicate()[0]


@pytest.mark.parametrize(
    ("call", "failure", "code", "words"),
    [
        ("fsync", OSError(errno.ENOSPC, "No space left on device"), 1, "disk is full"),
        ("replace", PermissionError(errno.EACCES, "In use"), 1, "open in Word"),
        ("fsync", KeyboardInterrupt(), 130, "Stopped"),
    ],
)
def test_a_failure_to_write_leaves_the_earlier_files_whole(
    cli, data, files, monkeypatch, call, failure, code, words
):
    cli("run", data, MEMO)
    before, real = files(), getattr(os, call)

    def failing(*given):
        if call == "fsync" or Path(given[0]) == Path("out/forecast-memo.docx"):
            raise failure
        real(*given)

    monkeypatch.setattr(os, call, failing)
    assert words in cli("run", data, MEMO, "--goal 9000", code=code).err
    assert files() == before


def test_without_pango_only_asking_for_weasyprint_fails(process, data, here):
    # This is how WeasyPrint fails where Pango is missing.
    Path("weasyprint.py").write_text("raise OSError('cannot load library')")
    command = ("run", data, *MEMO.split(), "--format", "pdf")
    started = process(*command, "--pdf-engine", "weasyprint", PYTHONPATH=str(here))
    out, err = started.communicate()
    assert (started.returncode, b"Traceback" in err) == (1, False)
    assert b"forecast-memo.docx" in out
    assert b"install pango" in err
    assert Path("out/forecast-memo.docx").is_file()
    started = process(*command, PYTHONPATH=str(here))
    assert (b"pango" in started.communicate()[1].lower(), started.returncode) == (False, 0)
    assert Path("out/forecast-memo.pdf").is_file()


def test_a_first_run_says_that_it_is_compiling_but_only_if_it_is(process, data, here):
    empty_cache = {"NUMBA_CACHE_DIR": str(here / "cache")}
    plain = process("forecast", data, "--model", "naive", **empty_cache)
    with process("forecast", data, "--model", "arima", **empty_cache) as compiling:
        told = compiling.stderr.readline()
        compiling.kill()
    assert b"Compiling" in told
    assert b"Compiling" not in plain.communicate()[1]

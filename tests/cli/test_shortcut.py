"""The desktop shortcut. A script that prints its arguments stands in for Python."""

import os
import shutil
import subprocess
import sys

import pytest

from reportgen.cli.actions.shortcut import shortcut_for

pytest.importorskip("shiny")
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="It sets up a Linux desktop")
STARTS_THE_APP = "-P -m reportgen app --port 0\n"


@pytest.fixture
def python(here):
    path = here / 'Zoë\'s 100% "$HOME" `id` \\ & co' / "python"
    path.parent.mkdir()
    path.write_text('#!/bin/sh\necho "$@"\n')
    path.chmod(0o755)
    return str(path)


@pytest.fixture
def desktop(here, monkeypatch):
    """A French one, which only its settings name."""
    monkeypatch.setenv("HOME", str(here))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(here))
    monkeypatch.delenv("XDG_DESKTOP_DIR", raising=False)
    (here / "user-dirs.dirs").write_text('XDG_DESKTOP_DIR="$HOME/Bureau"\n')
    (here / "Bureau").mkdir()
    return here / "Bureau"


def test_it_goes_on_the_desktop_and_replaces_only_itself(cli, desktop):
    path = desktop / "Salmon forecasts.desktop"
    assert str(path) in cli("shortcut").out
    assert os.access(path, os.X_OK)
    path.write_text(path.read_text().replace(sys.executable, "/an/earlier/python"))
    cli("shortcut")
    assert sys.executable in path.read_text()
    path.write_text("My notes")
    assert "was kept" in cli("shortcut", code=2).err
    assert path.read_text() == "My notes"
    assert list(desktop.iterdir()) == [path]


def test_without_a_desktop_it_asks_for_a_folder(cli, desktop, here):
    desktop.rmdir()
    assert "reportgen shortcut FOLDER" in cli("shortcut", code=2).err
    cli("shortcut tools")
    assert (here / "tools" / "Salmon forecasts.desktop").is_file()


def test_without_shiny_there_is_no_shortcut(cli, desktop, monkeypatch):
    monkeypatch.setitem(sys.modules, "shiny", None)
    assert '".[app]"' in cli("shortcut", code=1).err
    assert not list(desktop.iterdir())


def test_the_macos_script_starts_the_app_from_any_folder(python):
    suffix, text = shortcut_for("darwin", python)
    assert suffix == ".command"
    assert subprocess.check_output(["sh"], input=text, text=True) == STARTS_THE_APP


@pytest.mark.skipif(not shutil.which("gio"), reason="It needs GLib's gio, to launch the entry")
def test_the_linux_entry_starts_the_app_from_any_folder(python, here):
    entry = here / "app.desktop"
    entry.write_text(shortcut_for("linux", python)[1].replace("Terminal=true", "Terminal=false"))
    launch = ["gio", "launch", entry]
    assert subprocess.check_output(launch, stdin=subprocess.DEVNULL, text=True) == STARTS_THE_APP


def test_the_windows_file_keeps_an_accent_and_a_percent_sign():
    suffix, text = shortcut_for("win32", r"C:\Users\Zoë 100%\python.exe")
    lines = text.split("\r\n")
    start = r'"C:\Users\Zoë 100%%\python.exe" -P -m reportgen app --port 0 || pause'
    assert suffix == ".bat"
    assert lines.index("chcp 65001 > nul") < lines.index(start)

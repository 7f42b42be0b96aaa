"""The file that starts the app with a double click, in each system's own form.

It names this installation's Python, so it works whatever is on the path. It opens a terminal,
because closing that is how the app is stopped, and keeps it open after an error.
"""

import re
import shlex
import sys
from importlib.resources import files
from pathlib import Path

from platformdirs import user_desktop_path

from reportgen.storage.folders import require_folder
from runsize.errors import InputError
from runsize.whole_file import write_whole

NAME = "Salmon forecasts"
_SIGNATURE = "Written by: reportgen shortcut"
_ARGUMENTS = "-P -m reportgen app --port 0"
"""On any free port, so that it also works while an earlier window is still open."""


def write_shortcut(folder: Path | None) -> Path:
    """It replaces an earlier shortcut, and no other file."""
    desktop = user_desktop_path()
    if not folder and not desktop.is_dir():
        text = "There is no desktop folder. Name another: reportgen shortcut FOLDER"
        raise InputError(text, file=str(desktop))
    suffix, text = shortcut_for(sys.platform, sys.executable)
    path = require_folder(folder or desktop) / f"{NAME}{suffix}"
    if path.exists() and not (path.is_file() and _SIGNATURE.encode() in path.read_bytes()):
        text = (
            "This is not reportgen's shortcut, so it was kept. Rename it, or name another folder."
        )
        raise InputError(text, file=str(path))
    write_whole(path, text.encode(errors="surrogateescape"))
    path.chmod(0o755)
    return path


def shortcut_for(platform: str, python: str) -> tuple[str, str]:
    """The file's suffix and its text."""
    if platform == "win32":
        return ".bat", _batch_file(python)
    if platform == "darwin":
        return ".command", _shell_script(python)
    return ".desktop", _desktop_entry(python)


def _batch_file(python: str) -> str:
    lines = (
        "@echo off",
        f"rem {_SIGNATURE}",
        # The rest is then read as UTF-8, which a user's name may need.
        "chcp 65001 > nul",
        f"title {NAME}",
        f'"{python.replace("%", "%%")}" {_ARGUMENTS} || pause',
    )
    return "".join(f"{line}\r\n" for line in lines)


def _shell_script(python: str) -> str:
    return f"#!/bin/sh\n# {_SIGNATURE}\nexec {shlex.quote(python)} {_ARGUMENTS}\n"


def _desktop_entry(python: str) -> str:
    """See "The Exec key" in freedesktop.org's Desktop Entry Specification."""
    words = (f'"$0" {_ARGUMENTS} || read -r line', python)
    quoted = " ".join('"' + re.sub(r'["`$\\]', r"\\\g<0>", word) + '"' for word in words)
    entry = {
        "Type": "Application",
        "Name": NAME,
        "Exec": f"sh -c {quoted.replace('%', '%%')}",
        "Icon": str(files("reportgen") / "app" / "www" / "icon.svg"),
        "Terminal": "true",
    }
    lines = [f"{key}={value}".replace("\\", "\\\\") for key, value in entry.items()]
    return "\n".join([f"# {_SIGNATURE}", "[Desktop Entry]", *lines, ""])

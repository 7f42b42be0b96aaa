"""Reading TOML as people type and save it."""

import re
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any

from reportgen.storage.small_files import read_text
from runsize.errors import InputError, Problem

_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")
BACKSLASH_CURE = "Write a Windows path with / in place of \\, or put it in 'single quotes'."
_CURES = (
    (r"^[^=]*=\s*\[?\s*[“”‘’„]", 'Use plain quotation marks ("), not the curly ones of Word.'),
    (r'=\s*\[?\s*"[^"]*\\', BACKSLASH_CURE),
    (r"=\s*\d+[, ]\d", "Write a number without separators, as in 12000 or 1.5."),
    (r"(?i)=\s*(true|false|yes|no)\s*(#|$)", "Write true or false, in small letters."),
    (r"=\s*\d+[/.-]\d+[/.-]\d+", "Write a date as year-month-day, as in 2026-02-15."),
    (r"=\s*\[?\s*[^\W\d]", 'Put text in quotation marks, as in agency = "Fisheries".'),
)


def read_toml(path: Path) -> dict[str, Any]:
    # The line end lets a fault on the last line be placed on it.
    text = read_text(path, "config") + "\n"
    try:
        with suppress(tomllib.TOMLDecodeError):
            return tomllib.loads(text)
        return tomllib.loads(plainly_spaced(text))
    except tomllib.TOMLDecodeError as error:
        problem = _explained(str(error), text.split("\n"))
    except (RecursionError, ValueError):
        problem = Problem("It holds a number far too long, or brackets nested far too deep.")
    raise InputError(problem, file=str(path))


def plainly_spaced(text: str) -> str:
    """Lines pasted from Word or a web page hold spaces that look ordinary and are not."""
    return re.sub("[\xa0\u2000-\u200b\u202f\u3000]", " ", text)


def _explained(complaint: str, lines: list[str]) -> Problem:
    place = _PLACE.search(complaint)
    cause = _PLACE.sub("", complaint)
    if not place or not place[1]:
        cure = "Look for a quotation mark or a bracket that is never closed."
        return Problem(f"The config cannot be read ({cause}). {cure}")
    line = lines[int(place[1]) - 1].strip()
    cures = (cure for pattern, cure in _CURES if re.search(pattern, line))
    cure = next(cures, 'A line should look like: goal = 12000, or agency = "Fisheries".')
    if "overwrite" in cause or "twice" in cause:
        cure = "It is given twice. Keep one."
    return Problem(f"`{line[:80]}` cannot be read ({cause}). {cure}", int(place[1]))

"""A Result as one JSON file."""

import json
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from runsize.errors import InputError
from runsize.limits import MAX_RESULT_BYTES
from runsize.result.consistency import inconsistency
from runsize.result.result import SCHEMA_VERSION, Result
from runsize.result.whole_file import write_whole

_CURE = "Use a backup copy or the PDF report, or run the forecast again from the data."


def result_bytes(result: Result) -> bytes:
    return result.model_dump_json().encode() + b"\n"


def save_result(result: Result, path: str | PathLike[str]) -> None:
    write_whole(Path(path), result_bytes(result))


def load_result(path: str | PathLike[str]) -> Result:
    """Opens a result saved by this release or an earlier one."""
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_RESULT_BYTES + 1)
    except OSError as error:
        text = f"The result cannot be opened ({error.strerror}). Check the name and the folder."
        raise InputError(text, file=str(path)) from None
    return parse_result(content, str(path))


def parse_result(content: bytes, name: str) -> Result:
    def refusal(text: str) -> InputError:
        return InputError(text, file=name)

    if len(content) > MAX_RESULT_BYTES:
        raise refusal(f"A saved result is at most {MAX_RESULT_BYTES // 10**6} MB; this is larger.")
    saved = _saved_fields(content, refusal)
    try:
        result = Result.model_validate_json(json.dumps(saved))
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(str(part) for part in fault["loc"]) or "its top"
        raise refusal(f"The result is damaged at {place}: {fault['msg']}. {_CURE}") from None
    if fault_text := inconsistency(result):
        raise refusal(f"The result is damaged: {fault_text}. {_CURE}")
    return result


def _saved_fields(content: bytes, refusal: Callable[[str], InputError]) -> dict[str, Any]:
    try:
        # Given bytes, json also takes the byte-order marks and UTF-16 that Notepad may leave.
        saved = json.loads(content)
    except json.JSONDecodeError as error:
        if not error.doc.lstrip().startswith("{"):
            saved = None
        else:
            place = f"line {error.lineno}, character {error.colno}"
            raise refusal(f"The result is damaged or cut short at {place}. {_CURE}") from None
    except (ValueError, RecursionError):
        saved = None
    version = saved.get("schema_version") if isinstance(saved, dict) else None
    if not isinstance(version, int):
        raise refusal("This is not a saved result. Give the result.json that a forecast wrote.")
    if version > SCHEMA_VERSION:
        raise refusal(
            f"This result has format {version}, from a newer release; this release reads formats "
            f"up to {SCHEMA_VERSION}. Upgrade reportgen to open it."
        )
    return saved

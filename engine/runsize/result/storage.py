"""A stock's or a region's result, or an in-season update, as one JSON file."""

import json
import re
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from runsize.errors import InputError
from runsize.limits import MAX_RESULT_BYTES
from runsize.record import Record
from runsize.result.consistency import inconsistency
from runsize.result.contradictions import contradiction
from runsize.result.migration import ADDED_TO_FORMAT_1, with_facts, with_release_1_method
from runsize.result.region import REGION_EDITION, RegionResult
from runsize.result.region_faults import region_contradiction, region_inconsistency
from runsize.result.result import SCHEMA_VERSION, Result
from runsize.result.update import UPDATE_EDITION, Update
from runsize.result.update_faults import update_contradiction, update_inconsistency
from runsize.schema.method import EDITION
from runsize.version import VERSION
from runsize.whole_file import write_whole

AnyResult = Result | RegionResult | Update
Saved = TypeVar("Saved", bound=Record)
_UPGRADE = "Upgrade reportgen to open it."
_CURE = "Use a backup copy or the PDF report, or run the forecast again from the data."


def result_bytes(result: AnyResult) -> bytes:
    """In the format that it was first saved in."""
    if result.schema_version == 1:
        text = result.model_dump_json(exclude=ADDED_TO_FORMAT_1, exclude_unset=True)
    else:
        text = result.model_dump_json()
    return text.encode() + b"\n"


def save_result(result: AnyResult, path: str | PathLike[str]) -> None:
    write_whole(Path(path), result_bytes(result))


def load_result(path: str | PathLike[str]) -> AnyResult:
    """Opens a result of any kind, saved by this release or an earlier one."""
    return parse_either(read_saved(path), str(path))


def read_saved(path: str | PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return file.read(MAX_RESULT_BYTES + 1)
    except OSError as error:
        text = f"The result cannot be opened ({error.strerror}). Check the name and the folder."
        raise InputError(text, file=str(path)) from None


def parse_either(content: bytes, name: str, *, even_if_edited: bool = False) -> AnyResult:
    """`even_if_edited` lets through a result that contradicts itself, for `verify` to explain."""
    saved = saved_fields(content, name)
    kind = saved.get("kind")
    parse = _region if kind == "region" else _update if kind == "update" else _stock
    return parse(saved, name, even_if_edited)


def parse_result(content: bytes, name: str, *, even_if_edited: bool = False) -> Result:
    """As `parse_either`, where only one stock's result will do."""
    result = parse_either(content, name, even_if_edited=even_if_edited)
    if isinstance(result, RegionResult):
        text = "This is a region's result. Give one stock's, from its own folder in the briefing."
        raise InputError(text, file=name)
    if isinstance(result, Update):
        text = "This is an in-season update. Give the result of a preseason forecast."
        raise InputError(text, file=name)
    return result


def _region(saved: dict[str, Any], name: str, even_if_edited: bool) -> RegionResult:
    region = validated(RegionResult, saved, name)
    editions = (stock.result.method.edition for stock in region.stocks if stock.result)
    if region.edition > REGION_EDITION or max(editions, default=1) > EDITION:
        raise InputError(f"This result was made by a newer method. {_UPGRADE}", file=name)
    if fault := region_inconsistency(region):
        raise InputError(f"The result is damaged: {fault}. {_CURE}", file=name)
    if not even_if_edited and (fault := region_contradiction(region)):
        raise contradictory(fault, name)
    return region


def _update(saved: dict[str, Any], name: str, even_if_edited: bool) -> Update:
    update = validated(Update, saved, name)
    editions = (method.edition for method in update.methods.values())
    if update.edition > UPDATE_EDITION or max(editions, default=1) > EDITION:
        raise InputError(f"This result was made by a newer method. {_UPGRADE}", file=name)
    if fault := update_inconsistency(update):
        raise InputError(f"The result is damaged: {fault}. {_CURE}", file=name)
    if not even_if_edited and (fault := update_contradiction(update)):
        raise contradictory(fault, name)
    return update


def _stock(saved: dict[str, Any], name: str, even_if_edited: bool) -> Result:
    is_format_1 = saved["schema_version"] == 1
    result = validated(Result, with_release_1_method(saved) if is_format_1 else saved, name)
    if result.method.edition > EDITION:
        raise InputError(f"This result was made by a newer method. {_UPGRADE}", file=name)
    if fault := inconsistency(result):
        raise InputError(f"The result is damaged: {fault}. {_CURE}", file=name)
    if not even_if_edited and (fault := contradiction(result)):
        raise contradictory(fault, name)
    return with_facts(result) if is_format_1 else result


def contradictory(fault: str, name: str) -> InputError:
    text = f"The result contradicts itself, so it was edited or damaged: {fault}. {_CURE}"
    return InputError(text, file=name)


def validated(kind: type[Saved], saved: dict[str, Any], name: str) -> Saved:
    try:
        return kind.model_validate_json(json.dumps(saved))
    except ValidationError as error:
        faults = error.errors()
    place = ".".join(str(part) for part in faults[0]["loc"]) or "its top"
    if all(fault["type"] == "extra_forbidden" for fault in faults) or _is_newer(saved):
        text = f"This result seems to be from a newer release: '{place}' is new. {_UPGRADE}"
    else:
        text = f"The result is damaged at {place}: {faults[0]['msg']}. {_CURE}"
    raise InputError(text, file=name)


def _is_newer(saved: dict[str, Any]) -> bool:
    def numbers(version: object) -> list[int]:
        return [int(part) for part in re.findall(r"\d{1,9}", str(version))]

    versions = saved.get("versions")
    return isinstance(versions, dict) and numbers(versions.get("reportgen")) > numbers(VERSION)


def saved_fields(content: bytes, name: str) -> dict[str, Any]:
    """The JSON of a result in a format that this release can read."""

    def refusal(text: str) -> InputError:
        return InputError(text, file=name)

    if len(content) > MAX_RESULT_BYTES:
        raise refusal(f"A saved result is at most {MAX_RESULT_BYTES // 10**6} MB; this is larger.")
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
            f"up to {SCHEMA_VERSION}. {_UPGRADE}"
        )
    return saved

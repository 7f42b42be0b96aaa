"""Every key of a config. The command line's flags have the same names."""

import datetime
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict, Field, ValidationError, ValidationInfo

from reportgen.config.toml_file import BACKSLASH_CURE
from runsize.errors import InputError, Problem
from runsize.in_season.reading.options import DailyOptions
from runsize.reading.options import ROLES, Join, Joins, ReadOptions, as_joins, listed
from runsize.record import Record
from runsize.schema.presentation import Edit, ParagraphRule
from runsize.schema.region import TypedGroup
from runsize.settings import (
    LeaveOut,
    Override,
    Settings,
    comma_separated,
    option_problems,
    suggestion,
)

_FIELD_OF_KEY = {
    "model": "models",
    "exclude_age": "exclude_ages",
    "report": "reports",
    "format": "formats",
    "language": "languages",
    "with": "with_files",
    "column": "columns",
}
"""A flag that can be repeated is singular. Its field's name is a key too."""
_KEY_OF_FIELD = {field: key for key, field in _FIELD_OF_KEY.items()} | {
    "official_files": "official_forecasts"
}
_OTHER_SPELLINGS = {
    "author": "authors",
    "override": "overrides",
    "leave_outs": "leave_out",
    "edit": "edits",
    "report_date": "date",
}


def _path(given: Any, info: ValidationInfo) -> Path:
    """A path that was typed in a config starts at the config's folder."""
    if isinstance(given, Path):
        return given
    if not isinstance(given, str) or not given.strip():
        raise ValueError("it should be the name of a file or folder, in quotation marks")
    if re.search(r"[\x00-\x1f]", given):
        raise ValueError(f"its backslashes were lost. {BACKSLASH_CURE.removesuffix('.')}")
    typed = Path(given.strip().replace("\\", "/"))
    folder = info.context or Path()
    return typed.expanduser() if typed.parts[:1] == ("~",) else folder / typed


def _date(given: Any) -> Any:
    if isinstance(given, datetime.date):
        return given.date() if isinstance(given, datetime.datetime) else given
    try:
        return datetime.date.fromisoformat(given)
    except (TypeError, ValueError):
        raise ValueError("it should be a date as year-month-day, such as 2026-02-15") from None


def _joins(given: Any, info: ValidationInfo) -> Any:
    return [
        {k.lower(): _path(v, info) if k.lower() == "file" else v for k, v in one.items()}
        if isinstance(one, dict)
        else one
        for one in as_joins(given)
    ]


def _lower(given: Any) -> str:
    return str(given).lower()


def _blocks(given: Any) -> Any:
    return [
        {key.lower(): value for key, value in one.items()} if isinstance(one, dict) else one
        for one in listed(given)
    ]


class TypedParagraph(ParagraphRule):
    text: str | Path


def _paragraph(given: Any, info: ValidationInfo) -> Any:
    """Braces in bare text, or in a file with no other key, are printed as they stand."""
    if isinstance(given, str | Path):
        return {"text": given}
    table = {key.lower(): value for key, value in given.items()} if isinstance(given, dict) else {}
    if len(table.keys() & {"text", "file"}) != 1:
        raise ValueError(
            'it should be text in quotation marks, or a table with text = "..." or file = "name.md"'
        )
    table.setdefault("live", list(table) != ["file"])
    if "file" in table:
        table["text"] = _path(table.pop("file"), info)
    return table


Location = Annotated[Path, BeforeValidator(_path)]
Words = Annotated[tuple[str, ...], BeforeValidator(comma_separated), Field(min_length=1)]


class OutputKeys(Record):
    """Which files to write, and where."""

    output: Location | None = None
    reports: Words = ("full", "summary")
    formats: Words = ("docx", "pdf")
    languages: Words = ("en",)
    figures: bool = False
    pdfa: bool = False
    pdf_engine: Annotated[Literal["weasyprint", "typst"], BeforeValidator(_lower)] | None = None


class SeasonKeys(DailyOptions):
    """For an in-season update."""

    preseason: Location | None = None
    """A saved forecast, its folder or its PDF."""
    counted_share: float | None = Field(default=None, gt=0, le=5)
    as_of: Annotated[datetime.date, BeforeValidator(_date)] | None = None


class ProjectKeys(Record):
    """These stand only at the top of a config."""

    title: str | None = None
    """Of the briefing."""
    jobs: int | None = Field(default=None, ge=1, le=1000)
    scheduler: str | None = None
    """The address of a Dask cluster, for `brief` and `backtest`."""
    last: int = Field(default=10, ge=1)
    """How many years `backtest` covers."""
    csv: str | None = None
    """The table that `forecast` prints."""


class Keys(ProjectKeys, OutputKeys, SeasonKeys, ReadOptions, Settings):
    """One layer of options: the top of a config, one of its stocks, or the flags."""

    model_config = ConfigDict(coerce_numbers_to_str=True)

    data: Location | None = None
    with_files: Annotated[Joins, BeforeValidator(_joins)] = ()
    group: TypedGroup = None
    overrides: Annotated[tuple[Override, ...], BeforeValidator(_blocks)] = ()
    leave_out: Annotated[tuple[LeaveOut, ...], BeforeValidator(_blocks)] = ()
    edits: Annotated[tuple[Edit, ...], BeforeValidator(_blocks)] = ()
    official_files: tuple[Location, ...] = ()
    date: Annotated[datetime.date, BeforeValidator(_date)] | None = None
    authors: Annotated[tuple[str, ...], BeforeValidator(listed)] = ()
    agency: str = ""
    contact: str = ""
    draft: bool = False
    paper: Annotated[Literal["letter", "a4"], BeforeValidator(_lower)] = "letter"
    all_models: bool = False
    logo: Location | None = None
    word_template: Location | None = None
    powerpoint_template: Location | None = None
    digits: int | None = Field(default=None, ge=1, le=15)
    templates: Location | None = None
    translations: dict[str, dict[str, str]] = Field(default_factory=dict)
    sections: dict[str, bool] = Field(default_factory=dict)
    paragraphs: dict[str, Annotated[TypedParagraph, BeforeValidator(_paragraph)]] = Field(
        default_factory=dict
    )


def key_name(field: str) -> str:
    """A field's name as a config and a flag spell it."""
    return _KEY_OF_FIELD.get(field, field).replace("_", "-")


KEYS = tuple(dict.fromkeys(map(key_name, Keys.model_fields)))
_BLOCKS: dict[str, tuple[str, type[Record]]] = {
    "with_files": ("A [[with]] block", Join),
    "overrides": ("An override", Override),
    "leave_out": ("A [[leave-out]] block", LeaveOut),
    "edits": ("An [[edits]] block", Edit),
    "paragraphs": ("A paragraph", TypedParagraph),
}
_TABLES = ("sections", "official_forecasts", "columns", *_BLOCKS)


def field_name(key: str) -> str:
    plain = key.lower().replace("-", "_")
    return _FIELD_OF_KEY.get(plain) or _OTHER_SPELLINGS.get(plain, plain)


def checked_keys(typed: Mapping[str, Any], folder: Path) -> Keys:
    """Raises InputError with every problem. None leaves a key unset."""
    fields: dict[str, Any] = {}
    problems = []
    for key, value in typed.items():
        if faults := list(_faults(key, value, fields)):
            problems += faults
        elif value is not None:
            fields[field_name(key)] = value
    try:
        keys = Keys.model_validate(_official_sources_apart(fields), context=folder)
    except ValidationError as error:
        problems += map(_by_key, option_problems(error, list(Override.model_fields)))
    if problems:
        raise InputError(*problems)
    return keys


def _faults(key: str, value: Any, earlier: Mapping[str, Any]) -> Iterator[Problem]:
    """What pydantic would let through, or explain less well."""
    field = field_name(key)
    if field not in Keys.model_fields or field == "official_files":
        hint = suggestion(key.replace("_", "-"), [*KEYS, "stocks", "groups"])
        yield Problem(f"There is no option '{key}'. {hint}")
    elif field in earlier:
        yield Problem(f"The option '{key_name(field)}' is given twice. Keep one.")
    elif isinstance(value, bool) and Keys.model_fields[field].annotation is not bool:
        yield Problem(f"The option '{key}' cannot be {str(value).lower()}: it needs a value.")
    elif field == "data" and isinstance(value, list):
        yield Problem(f"The option '{key}' takes one file. Give each a [[stocks]] entry.")
    elif field in _TABLES:
        for stray in _strays(field, value):
            yield Problem(
                f"'{stray}' stands below the heading [{key}], so it is read as part of that. "
                "Move it above the first heading in square brackets."
            )


def _strays(field: str, value: Any) -> Iterator[str]:
    """Keys of the config that were typed under a table's heading."""
    tables = (table for table in listed(value) if isinstance(table, dict))
    for name, item in (pair for table in tables for pair in table.items()):
        if field_name(str(name)) in Keys.model_fields and not _belongs(field, name, item):
            yield name


def _belongs(field: str, name: str, item: Any) -> bool:
    """A few words, such as `data` and `goal`, are keys and also the names of sections or places."""
    from reportgen.facts.names import PLACES, SECTIONS

    if field == "sections":
        return name.lower() in SECTIONS and isinstance(item, bool)
    if field == "paragraphs":
        return name.lower() in PLACES
    if field == "columns":
        return name.lower() in ROLES
    return field in _BLOCKS and name.lower() in _BLOCKS[field][1].model_fields


def _official_sources_apart(fields: dict[str, Any]) -> dict[str, Any]:
    """`official-forecasts` takes a table of years, names of files, or a list of both."""
    if "official_forecasts" not in fields:
        return fields
    sources = listed(fields["official_forecasts"])
    tables = [source for source in sources if isinstance(source, dict)]
    return fields | {
        "official_forecasts": {year: run for table in tables for year, run in table.items()},
        "official_files": [source for source in sources if not isinstance(source, dict)],
    }


def _by_key(problem: Problem) -> Problem:
    path = problem.option or ""
    field, dot, rest = path.removesuffix(".[key]").partition(".")
    if problem.kind == "extra_forbidden" and field in _BLOCKS:
        (noun, block), key = _BLOCKS[field], rest.rpartition(".")[2]
        hint = suggestion(key, list(block.model_fields))
        return Problem(f"{noun} has no key '{key}'. {hint}", option=field)
    text = problem.text.replace(f"'{path}'", f"'{key_name(field)}{dot}{rest}'", 1)
    return Problem(text, option=field)

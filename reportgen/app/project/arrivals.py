"""What a dropped file is, and which of the project's stocks it is about.

A stock is known by its counts. A file's name says nothing: every river has a `returns.xlsx`.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np

from reportgen.app.project.paths import keep
from reportgen.config import Recipe
from reportgen.config.official import FORECAST_HEADINGS
from reportgen.storage.archive import RESULT_SUFFIXES, open_either
from reportgen.storage.files import RESULT_NAME
from reportgen.storage.folders import folder_name
from runsize.assembly.stock_data import embedded_stock
from runsize.errors import InputError
from runsize.in_season.reading.read import read_daily
from runsize.progress import Progress
from runsize.reading.cells.header import key_of
from runsize.reading.options import ReadOptions
from runsize.reading.read import read
from runsize.result.identity import species_key
from runsize.result.result import Result
from runsize.result.storage import result_bytes
from runsize.schema.data import DEFAULT_MEASURE
from runsize.schema.presentation import Attachment
from runsize.stock.stock import Stock

Meaning = Literal[
    "new",
    "correction",
    "next-year",
    "join",
    "daily",
    "official",
    "restore",
    "logo",
    "word-template",
    "powerpoint-template",
    "edits",
]
ALIKE = 0.6
"""The share of the counts that two files have in common, from which they are of one stock."""
FEWEST_IN_COMMON = 3
_BY_SUFFIX: dict[str, tuple[Meaning, ...]] = {
    **dict.fromkeys((".png", ".jpg", ".jpeg"), ("logo",)),
    **dict.fromkeys((".pptx", ".potx"), ("powerpoint-template",)),
    ".dotx": ("word-template",),
    ".docx": ("edits", "word-template"),
}
_OF_A_TABLE: tuple[Meaning, ...] = ("new", "correction", "next-year", "join", "official", "daily")


@dataclass(frozen=True)
class Found:
    """One stock of a file."""

    name: str
    is_named: bool
    """Whether the file names it. Otherwise it is called after the file or its sheet."""
    stock: Stock | None
    """None if it cannot be read."""


@dataclass(frozen=True)
class Match:
    """A stock of the project that a dropped file has too."""

    name: str
    """In the file."""
    by_counts: bool
    """Otherwise only the names agree."""
    years: tuple[int, int] | None = None
    """The year to forecast: as it is, and as the file has it. None if either cannot be read."""
    revised: int = 0
    """How many counts differ, or are gone."""


@dataclass(frozen=True)
class Arrival:
    file: str
    """Its path from the project's folder."""
    meanings: tuple[Meaning, ...]
    """What it may be, the likeliest first."""
    is_sure: bool = False
    names: tuple[str, ...] = ()
    """Of its stocks."""
    matches: Mapping[str, Match] = field(default_factory=dict)
    """By the identity of the project's stock."""
    labels: Mapping[str, str] = field(default_factory=dict)
    """What each of the project's stocks was called when the file came."""
    dropped_as: str = ""
    notes: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()
    """The project's stocks whose own files cannot be read."""

    @property
    def name(self) -> str:
        return self.dropped_as or Path(self.file).name


Reader = Callable[[Path, ReadOptions], list[Found]]


def examine(
    folder: Path, file: str, recipes: Mapping[str, Recipe], progress: Progress | None = None
) -> Arrival:
    """`recipes` are those of the project's stocks. Raises InputError for a bad saved result."""
    path, notes = folder / file, list[str]()
    if meanings := _BY_SUFFIX.get(path.suffix.lower(), ()):
        return Arrival(file, _usable(path, meanings), is_sure=len(meanings) == 1)
    name, is_result = path.name, path.suffix.lower() in RESULT_SUFFIXES
    if is_result:
        path = folder / (file := _kept_result(folder, path, notes))
    reader = _reader()
    found, matches, labels = reader(path, ReadOptions()), {}, {}
    unread = []
    for id, recipe in recipes.items():
        old = _own(reader(recipe.data_file, recipe.reading), recipe.reading.stock)
        labels[id] = recipe.reading.stock or (old.name if old else recipe.data_file.stem)
        unread += [id] * (not old or not old.stock)
        as_before = reader(path, recipe.reading.model_copy(update={"year": None}))
        if match := _match(old, labels[id], [*as_before, *found], recipe):
            matches[id] = match
    names = tuple(dict.fromkeys(one.name for one in found))

    # The likeliest comes first: one that has these counts, and is not a finished forecast.
    def doubt(id: str) -> tuple[bool, bool]:
        return not matches[id].by_counts, recipes[id].data_file.suffix in RESULT_SUFFIXES

    matches = {id: matches[id] for id in sorted(matches, key=doubt)}
    arrival = Arrival(file, (), False, names, matches, labels, name, tuple(notes), tuple(unread))
    if is_result:
        meanings = ("new", "restore", "official") if matches else ("new", "official")
        return replace(arrival, meanings=meanings, is_sure=not recipes)
    likeliest, is_sure = _guess(path, found, matches, recipes)
    others = (each for each in _OF_A_TABLE if each != likeliest)
    return replace(arrival, meanings=(likeliest, *others), is_sure=is_sure)


def same_run(
    path: Path, runs: Mapping[str, Recipe], progress: Progress | None = None
) -> str | None:
    """Which of the project's runs has the same past seasons as this file of daily counts."""

    def seasons(file: Path, recipe: Recipe) -> set[tuple[int, float]]:
        run = read_daily(file, recipe.reading, recipe.in_season)[0]
        return set(zip(run.years, np.nansum(run.counts, axis=1).tolist(), strict=True))

    for id, recipe in runs.items():
        with suppress(InputError):
            old = seasons(recipe.data_file, recipe)
            if len(old & seasons(path, recipe)) >= ALIKE * len(old):
                return id
    return None


def _usable(path: Path, meanings: tuple[Meaning, ...]) -> tuple[Meaning, ...]:
    """A damaged logo or template is refused now, and not with every report."""
    from reportgen.document.logo import logo_picture
    from reportgen.language.language import ENGLISH
    from reportgen.writers.slides import package as slides
    from reportgen.writers.word import package as word

    file = Attachment(name=path.name, content=path.read_bytes())
    if meanings == ("logo",):
        logo_picture(file, "", ENGLISH)
    else:
        (word if "word-template" in meanings else slides).agency_file(file)
    return meanings


def _guess(
    path: Path, found: list[Found], matches: Mapping[str, Match], recipes: Mapping[str, Recipe]
) -> tuple[Meaning, bool]:
    if matches:
        is_later = any(m.years and m.years[1] > m.years[0] for m in matches.values())
        sure = [m for m in matches.values() if m.by_counts and m.years]
        stands = bool(sure) and all(m.years and m.years[0] == m.years[1] for m in sure)
        is_later &= not stands
        return ("next-year", False) if is_later else ("correction", stands)
    stocks = [one.stock for one in found if one.stock]
    if not any(stock.has_ages for stock in stocks):
        with suppress(InputError):
            if read_daily(path):
                return "daily", True
    if any(key_of(stock.measure) in FORECAST_HEADINGS for stock in stocks):
        return "official", False
    if not stocks:
        is_namesake = any(recipe.data_file.name == path.name for recipe in recipes.values())
        return "correction" if is_namesake else "new", False
    # Two columns, of years and of numbers, may as well be spawners or a covariate.
    is_plain = all(not s.has_ages and _may_be_joined(s.measure) for s in stocks)
    return "new", not is_plain or any(one.is_named for one in found)


def _may_be_joined(measure: str) -> bool:
    return measure == DEFAULT_MEASURE or not any(
        word in measure.casefold() for word in ("escapement", "run", "return", "catch")
    )


def _kept_result(folder: Path, path: Path, notes: list[str]) -> str:
    """Its templates are left out, because they are programs."""
    result = open_either(path)
    if not isinstance(result, Result):
        raise InputError(
            "This is a region's result or an in-season update. Drop in its project's config and "
            "files, or each stock's own result.",
            file=path.name,
        )
    if result.presentation.templates:
        notes.append("Its own report templates are left out. `reportgen render` uses them.")
    look = result.presentation.model_copy(update={"templates": {}})
    name = f"{folder_name(result.name, result.year)}-{RESULT_NAME}"
    return keep(folder, name, result_bytes(result.model_copy(update={"presentation": look})))


def _reader() -> Reader:
    """Reads each file once for each way of reading it."""

    @cache
    def stocks_of(path: Path, options: str) -> list[Found]:
        if path.suffix.lower() in RESULT_SUFFIXES:
            with suppress(InputError):
                if isinstance(result := open_either(path), Result):
                    return [Found(result.name, True, embedded_stock(result.stock))]
            return []
        return stocks_in(path, ReadOptions.model_validate_json(options))

    apart = {"stock", "with_files"}
    return lambda path, how: stocks_of(path, how.model_dump_json(exclude=apart, exclude_none=True))


def stocks_in(path: Path, options: ReadOptions) -> list[Found]:
    """With those that cannot be read, as far as they can be told apart."""
    reading = read(path, options)
    found = []
    for table in reading.tables:
        unnamed = (table.table.sheet if len(reading.tables) > 1 else None) or path.stem
        for draft in table.drafts:
            is_sound = not (table.findings.problems or draft.findings.problems)
            found.append(
                Found(draft.name or unnamed, bool(draft.name), draft.stock if is_sound else None)
            )
    return found


def _own(found: list[Found], name: str | None) -> Found | None:
    named = (one for one in found if key_of(one.name) == key_of(name or ""))
    return found[0] if len(found) == 1 else next(named, None)


def _match(old: Found | None, label: str, found: list[Found], recipe: Recipe) -> Match | None:
    compared = [(_compared(old.stock if old else None, new.stock), new) for new in found]
    names = {key_of(label), key_of(old.name if old and old.is_named else label)}
    # Two stocks of a file can have the same counts, so the one of the same name comes first.
    compared.sort(key=lambda pair: (pair[0][0] < ALIKE, key_of(pair[1].name) not in names))
    for (share, revised), new in compared:
        before, after = old and old.stock, new.stock
        years = (recipe.reading.year or before.year, after.year) if before and after else None
        if years and before and after and after.year == before.year:
            years = (years[0], years[0])
        is_renamed = bool(old and old.is_named and new.is_named and key_of(new.name) not in names)
        if share >= ALIKE:
            return Match(new.name, not is_renamed, years, revised)
        is_other = before and after and species_key(before.species) != species_key(after.species)
        is_called_so = key_of(new.name) in names and (new.is_named or not before)
        if is_called_so and not is_other:
            return Match(new.name, False, years, revised)
    return None


def _compared(old: Stock | None, new: Stock | None) -> tuple[float, int]:
    """The share of the counts in common that agree, and how many do not."""
    if not old or not new:
        return 0, 0
    before, after = _counts(old), _counts(new)
    common = [cell for cell in before.keys() & after.keys() if before[cell] or after[cell]]
    agreeing = sum(bool(np.isclose(before[cell], after[cell], rtol=1e-3)) for cell in common)
    revised = sum(before[cell] != after[cell] for cell in common) + len(
        before.keys() - after.keys()
    )
    return agreeing / len(common) if len(common) >= FEWEST_IN_COMMON else 0, revised


def _counts(stock: Stock) -> dict[tuple[int, str], float]:
    cells = np.argwhere(np.isfinite(stock.counts)).tolist()
    return {(stock.first_year + r, stock.ages[c].label): stock.counts[r, c] for r, c in cells}

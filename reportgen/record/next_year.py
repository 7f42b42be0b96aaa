"""Rolling a config forward to the next year's forecast."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import tomlkit
from tomlkit.items import InlineTable, Table

from reportgen.config.official import Announcement, of_stock
from reportgen.config.recipe import Recipe
from reportgen.config.rewriting import ConfigText, key_in
from reportgen.config.versions import CODES
from reportgen.storage.published import PUBLISHED, editions
from runsize.arrays import Floats
from runsize.errors import InputError
from runsize.facts.wording import ages_named, listing
from runsize.reading.options import listed
from runsize.stock.by_brood import completed_by_brood
from runsize.stock.stock import Stock


@dataclass
class Rolled:
    """What was done, and what is left to do, in sentences."""

    year: int
    done: list[str] = field(default_factory=list)
    to_do: list[str] = field(default_factory=list)
    backup: Path | None = None


def next_year(path: Path, year: int | None = None) -> Rolled:
    """To the year after that of the latest saved forecast, so doing it twice does it once."""
    text = ConfigText(path)
    config = text.as_opened
    stocks = [(recipe, stock) for recipe in config.recipes for stock in recipe.read()]
    saved = {stock: _latest(recipe, stock, year) for recipe, stock in stocks}
    years = [one.year for one in saved.values() if one]
    if not (year or years):
        own = max(recipe.settings.year or stock.year for recipe, stock in stocks)
        raise InputError(
            f"No saved forecast was found for this config, which is set for {own}. Say which year "
            f"is next, as in --year {own + 1}.",
            file=str(path),
        )
    rolled = Rolled(year or max(years) + 1)
    entries = text.top.get(key_in(text.top, "stocks"), [])
    if text.top.get(key_in(text.top, "year")) != rolled.year:
        for table in (text.top, *entries):
            _set_aside(table, rolled)
        _retitle(text.top, entries, rolled)
    _link(text, [one for one in saved.values() if one], rolled)
    for recipe, stock in stocks:
        rolled.to_do += _missing(recipe, stock, rolled.year)
        if not ((last := saved[stock]) and last.standing > 1):
            rolled.to_do.append(
                f"{stock.name}: the forecast for {rolled.year - 1} was not published."
            )
    rolled.to_do += [
        f"{one.stock}: its forecast is for {one.year}. Give the new one, with its year."
        for one in (
            one.model_copy(update={"year": rolled.year - 1}) if one.year is None else one
            for one in config.outside
        )
        if one.year != rolled.year
    ]
    rolled.backup = text.save()
    return rolled


def _latest(recipe: Recipe, stock: Stock, before: int | None) -> Announcement | None:
    sources = (*recipe.official_files, *recipe.saved_nearby(published=False))
    found = [one for one in of_stock(sources, stock, before or 10_000) if Path(one.place).is_file()]
    # A draft for the year that the config was rolled to does not roll it further.
    final = [
        one for one in found if one.standing > 1 or (one.standing and not recipe.presentation.draft)
    ]
    return max(final or found, key=lambda one: (one.year, one.standing), default=None)


def _set_aside(table: Any, rolled: Rolled) -> None:
    """Gives last year's date to each judgement that has none. Nothing is deleted."""
    last, name = rolled.year - 1, table.get(key_in(table, "stock"))
    whose = f"{name}: " if name else ""
    for noun, field_ in (("override", "overrides"), ("edit", "edits")):
        for block in listed(table.get(key_in(table, field_), [])):
            if block.setdefault(key_in(block, "year"), last) == last and noun == "override":
                rolled.done.append(
                    f"{whose}The override of age {block[key_in(block, 'age')]} is set aside."
                )
    for left in listed(table.get(key_in(table, "leave_out"), [])):
        rolled.to_do.append(f"{whose}Check that {left[key_in(left, 'year')]} should stay left out.")
    paragraphs = table.get(key_in(table, "paragraphs"), {})
    for place, given in list(paragraphs.items()):
        if isinstance(given, str):
            as_typed = {"live": False} if "{" in given or "}" in given else {}
            paragraphs[place] = given = _inline(year=last, text=given, **as_typed)
        elif given.keys() & CODES:
            paragraphs[place] = given = _inline(year=last, live=False, text=given.unwrap())
        elif [key.lower() for key in given] == ["file"]:
            given["live"] = False
        if given.setdefault(key_in(given, "year"), last) == last:
            rolled.done.append(f"{whose}The paragraph “{place}” is set aside.")


def _inline(**keys: Any) -> InlineTable:
    table = tomlkit.inline_table()
    table.update(keys)
    return table


def _retitle(top: Any, entries: Sequence[Any], rolled: Rolled) -> None:
    """The year, the date, the title and the folder move on, and the reports are drafts again."""
    last, year = rolled.year - 1, rolled.year
    for table in (top, *entries):
        table.pop(key_in(table, "date"), None)
        if key_in(table, "forecast") in table:
            table.setdefault(key_in(table, "year"), last)
        elif table is top or key_in(table, "year") in table:
            table[key_in(table, "year")] = year
        if (title := table.get(key := key_in(table, "title"))) and str(last) in str(title):
            table[key] = str(title).replace(str(last), str(year))
        if (output := table.get(key := key_in(table, "output"))) and "{year}" not in output:
            dated = str(output).replace(str(last), "{year}")
            table[key] = dated if "{year}" in dated else dated.rstrip("/\\") + "-{year}"
            rolled.done.append(f"The reports go to {table[key].replace('{year}', str(year))}.")
    top[key_in(top, "draft")] = True
    rolled.done.insert(
        0, f"The year is {year}, and the reports are drafts until they are published."
    )


def _link(text: ConfigText, saved: Sequence[Announcement], rolled: Rolled) -> None:
    """Names last year's folders under official-forecasts, unless it reaches them already."""
    known = [path.resolve() for path in text.as_opened.shared.official_files]
    for one in saved:
        place = Path(one.place).resolve()
        folder = place.parents[2] if place.parents[1].name == PUBLISHED else place.parent
        folder = folder.parent if editions(folder.parent) else folder
        if one.standing and not any(folder.is_relative_to(path) for path in known):
            known.append(folder)
            name = Path(os.path.relpath(folder, text.path.resolve().parent)).as_posix()
            typed = text.top.get(key := key_in(text.top, "official_forecasts"), [])
            if isinstance(typed, Table):
                # A list cannot stand where a heading did.
                del text.top[key]
            sources = tomlkit.array()
            sources.extend([*listed(typed.unwrap() if typed else []), name])
            text.top[key] = sources
            rolled.done.append(f"The forecast in {name} is linked as official for {one.year}.")


def _missing(recipe: Recipe, stock: Stock, year: int) -> Iterator[str]:
    past, where = completed_by_brood(stock.before(year)), f"{stock.name}: {recipe.data_file.name}"

    def lacking(grid: Floats, row: int) -> list[str]:
        """The ages that had a value the year before."""
        is_gap = np.isnan(grid[row]) & np.isfinite(grid[row - 3 : row]).any(axis=0)
        return [age.label for age, gap in zip(past.ages, is_gap, strict=True) if gap]

    if ages := lacking(past.counts, -2):
        which = "" if len(ages) == len(past.ages) else f" of {ages_named(ages)}"
        yield f"{where} has no counts{which} for {year - 1}."
    inputs = {**past.predictors, **past.covariates}
    if names := [name for name, grid in inputs.items() if lacking(grid, -1)]:
        yield f"{where} lacks values of {listing(names)} for the return of {year}."

"""Laying a config's shared keys, each stock's own and the flags over one another."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass, replace
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from reportgen.config.keys import Keys, ProjectKeys, SeasonKeys, checked_keys, field_name, key_name
from reportgen.config.picking import picked, reading_stock
from reportgen.config.presentation import presentation_of
from reportgen.config.recipe import Output, Recipe
from reportgen.config.region import (
    GroupRecipe,
    check_region,
    group_recipe,
    handed_down,
    outside_forecast,
    outside_keys,
)
from reportgen.config.toml_file import read_toml
from reportgen.config.versions import with_versions_apart
from reportgen.facts.live import with_names, without_live_paragraphs
from runsize.errors import InputError, Problem
from runsize.limits import MAX_STOCKS
from runsize.plan import RULE_FIELDS, Plan
from runsize.reading.options import ReadOptions
from runsize.record import Record
from runsize.result.result import Result
from runsize.schema.region import OutsideForecast
from runsize.settings import Settings, suggestion

Part = TypeVar("Part", bound=Record)


@dataclass(frozen=True)
class Config:
    project: ProjectKeys
    """The briefing's `title`, `jobs` and the other keys that no one stock has."""
    shared: Recipe
    """The keys at the top, with the flags."""
    stocks: tuple[Recipe, ...] = ()
    """One for each [[stocks]] entry that has data."""
    outside: tuple[OutsideForecast, ...] = ()
    """One for each that gives a `forecast` instead."""
    groups: tuple[GroupRecipe, ...] = ()
    """One for each [[groups]] entry."""

    @property
    def recipes(self) -> tuple[Recipe, ...]:
        return self.stocks or (self._for_any_stock,)

    @property
    def _for_any_stock(self) -> Recipe:
        look = self.shared.presentation
        return (
            replace(self.shared, presentation=without_live_paragraphs(look))
            if self.shared.group
            else self.shared
        )

    def recipes_for(self, data: Path) -> tuple[Recipe, ...]:
        """The entries that name this data file, or else the shared keys applied to it."""
        own = tuple(r for r in self.stocks if r.data and r.data.resolve() == data.resolve())
        return own or (replace(self._for_any_stock, data=data),)

    def recipe_of(self, result: Result) -> Recipe:
        """The entry that names a saved result's stock or else its file, or the shared keys."""
        name, file = result.stock.name.casefold(), result.stock.source.file
        by_name = (r for r in self.stocks if (r.reading.stock or "").casefold() == name)
        by_file = (r for r in self.stocks if not r.reading.stock and r.data_file.name == file)
        return next(chain(by_name, by_file), self._for_any_stock)


def load_config(
    path: str | PathLike[str] | None,
    flags: Mapping[str, Any] | None = None,
    *,
    check_models: bool = True,
) -> Config:
    """The config at `path`, if any. `flags` are further keys, which win; None leaves one unset.

    Without `check_models` no model is imported. Raises InputError, naming the file and the key.
    """
    top = _layer(flags or {}, Path(), check_models)
    if path is None:
        return Config(_part(ProjectKeys, top), _recipe(top))
    return _config(read_toml(Path(path)), Path(path), top, check_models)


def config_of(table: Mapping[str, Any], file: Path, **flags: Any) -> Config:
    """What `load_config` would give if `file` held this table."""
    return _config(deepcopy(dict(table)), file, _layer(flags, Path(), True), True)


def _config(typed: dict[str, Any], file: Path, top: Keys, check_models: bool) -> Config:
    with _placed(file):
        typed = with_versions_apart(typed, file.parent)
        entries, group_entries = take_entries(typed, "stock"), take_entries(typed, "group")
        shared = _layer(typed, file.parent, check_models)
        keys = merged(shared, top)
        config = Config(_part(ProjectKeys, keys), _recipe(keys))
        if len(entries) > 1 and (shared.official_forecasts or shared.official_files):
            from reportgen.config.official import check_shared

            check_shared(shared.official_forecasts, shared.official_files)
    groups = []
    for number, entry in enumerate(group_entries, start=1):
        with _placed(file, f"In [[groups]] entry {number}: "):
            groups.append(group_recipe(entry, file.parent))
    stocks, outside = [], []
    for number, entry in enumerate(entries, start=1):
        with _placed(file, f"In [[stocks]] entry {number}: "):
            told = outside_keys(entry)
            own = _layer(entry, file.parent, check_models)
            of_groups = handed_down(groups, merged(shared, own).group)
            keys = merged(
                _for_a_member(shared) if shared.group or own.group else shared, of_groups, own, top
            )
            if told:
                outside.append(outside_forecast(told, own, keys))
                continue
            _check_entry(own, shared)
            stocks.append(_recipe(keys))
            if top.stock:
                # One stock that is picked out is not its group's total.
                alone = replace(stocks[-1], group=None)
                stocks[-1] = reading_stock(alone, own.stock or shared.stock)
    config = replace(config, stocks=tuple(stocks))
    if not top.stock:
        config = replace(config, outside=tuple(outside), groups=tuple(groups))
    with _placed(file):
        check_region([*config.recipes, *config.outside], config.groups)
        if check_models and "reports" not in top.model_fields_set:
            for recipe in config.recipes:
                recipe.check_reports()
        if stocks and top.stock:
            return replace(config, stocks=picked(stocks, top.stock))
    return config


def _for_a_member(shared: Keys) -> Keys:
    """At the top of a region's config, {forecast} is the region's, and no one stock's."""
    if not (live := with_names(presentation_of(shared)) if shared.paragraphs else set()):
        return shared
    kept = {place: one for place, one in shared.paragraphs.items() if place.lower() not in live}
    return shared.model_copy(update={"paragraphs": kept})


@contextmanager
def _placed(file: Path, prefix: str = "") -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if error.file:
            raise
        problems = (replace(problem, text=prefix + problem.text) for problem in error.problems)
        raise InputError(*problems, file=str(file)) from None


def take_entries(typed: dict[str, Any], noun: str) -> list[dict[str, Any]]:
    """Takes the [[stocks]] or the [[groups]] entries out of the config."""
    entries = typed.pop(next((key for key in typed if field_name(key) == f"{noun}s"), ""), [])
    single = typed.get(noun)
    is_misspelt = isinstance(single, dict) or (
        isinstance(single, list) and (noun == "stock" or any(type(e) is dict for e in single))
    )
    if is_misspelt or not isinstance(entries, list) or not all(type(e) is dict for e in entries):
        raise InputError(f"Begin each {noun} with the line [[{noun}s]], in double square brackets.")
    if len(entries) > MAX_STOCKS:
        raise InputError(f"There are more than {MAX_STOCKS} {noun}s, which is the limit.")
    return entries


def _check_entry(own: Keys, shared: Keys) -> None:
    problems = [
        f"The option '{key_name(name)}' is for the whole project. Move it to the top of the file."
        for name in ProjectKeys.model_fields
        if name in own.model_fields_set
    ]
    if not (own.data or shared.data):
        problems.append("The option 'data' is needed, to name the stock's data file.")
    if problems:
        raise InputError(*problems)


def _layer(typed: Mapping[str, Any], folder: Path, check_models: bool) -> Keys:
    keys = checked_keys(typed, folder)
    if check_models and keys.model_fields_set & {"models", "select", "overrides"}:
        from runsize.assembly.study import specs_to_run

        specs_to_run(keys)
    if "languages" in keys.model_fields_set:
        from reportgen.document.languages import chosen_languages

        chosen_languages(keys.languages)
    if keys.model_fields_set & {"formats", "csv"} and (problems := list(_unknown_names(keys))):
        raise InputError(*problems)
    return keys


def _unknown_names(keys: Keys) -> Iterator[Problem]:
    from reportgen.writers import FORMATS
    from runsize.result.region_tidy import REGION_TABLES
    from runsize.result.tidy import TIDY_TABLES

    for name in keys.formats:
        if name not in FORMATS:
            yield Problem(f"There is no format '{name}'. {suggestion(name, list(FORMATS))}")
    if keys.csv is not None and keys.csv not in (tables := [*TIDY_TABLES, *REGION_TABLES]):
        hint = suggestion(keys.csv, tables)
        yield Problem(f"There is no table '{keys.csv}' for the option 'csv' to print. {hint}")


def merged(*layers: Keys) -> Keys:
    """A later layer's key replaces an earlier one's, but most blocks and tables add up."""
    given: dict[str, Any] = {}
    for layer in layers:
        for name in _displaced(layer.model_fields_set, given):
            given.pop(name, None)
        for name in layer.model_fields_set:
            value = getattr(layer, name)
            adds = name in ("sections", "paragraphs", "official_forecasts", "columns", "where")
            given[name] = given.get(name, {}) | value if adds else value
    given["official_files"] = tuple(path for layer in layers for path in layer.official_files)
    for name in ("with_files", "leave_out", "edits"):
        if blocks := [block for layer in layers for block in getattr(layer, name)]:
            given[name] = tuple(blocks)
    return Keys.model_construct(**given)


def _displaced(new: set[str], earlier: Mapping[str, Any]) -> Iterator[str]:
    """A goal replaces a whole goal range, and a harvest rule replaces one of either kind."""
    if "goal" in new and "goal" in earlier:
        yield "goal_upper"
    if new.intersection(RULE_FIELDS):
        yield from RULE_FIELDS


def _part(kind: type[Part], keys: Keys) -> Part:
    names = keys.model_fields_set.intersection(kind.model_fields)
    return kind(**{name: getattr(keys, name) for name in names})


def _recipe(keys: Keys) -> Recipe:
    Plan.of(keys)
    return Recipe(
        data=keys.data,
        reading=_part(ReadOptions, keys),
        settings=_part(Settings, keys),
        official_files=keys.official_files,
        presentation=presentation_of(keys),
        date=keys.date,
        output=_part(Output, keys),
        group=keys.group,
        in_season=_part(SeasonKeys, keys),
    )

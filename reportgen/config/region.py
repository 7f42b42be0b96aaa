"""A project's [[groups]], and its stocks that were forecast by other means."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from reportgen.config.keys import Keys, checked_keys, field_name, key_name
from reportgen.config.recipe import Recipe
from runsize.assembly.region.nesting import every_nest, nests_of, refuse_two_rules, settings_by_nest
from runsize.errors import InputError
from runsize.plan import Plan
from runsize.schema.region import (
    Failure,
    GroupSettings,
    OutsideForecast,
    TypedGroup,
    path_key,
    path_of,
)

if TYPE_CHECKING:
    from runsize.assembly.region.members import Modelled

OUTSIDE_KEYS = ("forecast", "range", "source")
_OF_A_GROUP = (*Plan.model_fields, "official_forecasts", "official_files")
_OF_AN_OUTSIDE_STOCK = (*Plan.model_fields, "stock", "group", "level", "year")


@dataclass(frozen=True)
class GroupRecipe:
    settings: GroupSettings
    official_files: tuple[Path, ...] = ()


def group_recipe(entry: Mapping[str, Any], folder: Path) -> GroupRecipe:
    typed = dict(entry)
    name = typed.pop(next((key for key in typed if field_name(key) in ("name", "group")), ""), None)
    keys = checked_keys(typed, folder)
    _refuse_others(keys, _OF_A_GROUP, "a group", "Give it to the group's stocks.")
    announced = keys.official_forecasts
    settings = GroupSettings.checked(name=name, official_forecasts=announced, **vars(Plan.of(keys)))
    return GroupRecipe(settings, keys.official_files)


def handed_down(groups: Iterable[GroupRecipe], group: TypedGroup) -> Keys:
    """What a stock takes from its groups: the interception of the narrowest that has one."""
    path = path_of(group)
    for depth in range(len(path), 0, -1):
        for settings in (one.settings for one in groups):
            if settings.interception is not None and settings.names(path[:depth]):
                return Keys.model_construct(interception=settings.interception)
    return Keys.model_construct()


def outside_keys(entry: dict[str, Any]) -> dict[str, Any]:
    """Takes the keys of a forecast by other means out of a [[stocks]] entry."""
    keys = [key for key in entry if field_name(key) in OUTSIDE_KEYS]
    if [field_name(key) for key in keys] == ["range"] and isinstance(entry[keys[0]], str):
        return {}  # It names the cells of the stock's table.
    told = {field_name(key): entry.pop(key) for key in keys}
    if told and "forecast" not in told:
        raise InputError(
            f"The option '{next(iter(told))}' is for a stock that is forecast by other means. "
            "Give its 'forecast' too, or take the option out."
        )
    if any(isinstance(value, bool) for value in told.values()):
        raise InputError("A forecast and its range are numbers, and its source is text.")
    return told


def outside_forecast(told: Mapping[str, Any], own: Keys, keys: Keys) -> OutsideForecast:
    """`own` are the entry's other keys, and `keys` are those laid over the project's."""
    cure = "Take it out, or take out 'forecast' to forecast the stock from its data."
    _refuse_others(own, _OF_AN_OUTSIDE_STOCK, "a stock that is given its 'forecast'", cure)
    shared = {name: getattr(keys, name) for name in _OF_AN_OUTSIDE_STOCK}
    return OutsideForecast.checked(**shared | {"stock": own.stock}, **told)


def _refuse_others(keys: Keys, allowed: Sequence[str], what: str, cure: str) -> None:
    if others := sorted(keys.model_fields_set.difference(allowed)):
        raise InputError(*(f"The option '{key_name(n)}' is not for {what}. {cure}" for n in others))


def check_region(stocks: Sequence[Recipe | OutsideForecast], groups: Sequence[GroupRecipe]) -> None:
    """Refuses, before any stock is forecast, groups that do not fit the stocks."""
    paths = [path_of(stock.group) for stock in stocks]
    widest = nests_of(paths)
    inner = {path_key(n.path[-1:]): n for n in every_nest(widest) if len(n.path) > 1}
    for top in widest:
        if nest := inner.get(path_key(top.path)):
            if nest in top.walk():
                continue
            names = ", ".join(f'"{name}"' for name in nest.path)
            raise InputError(
                f"The group '{top.path[0]}' stands alone for one stock, and within "
                f"'{nest.path[0]}' for another, whose total would lack the first. Write group = "
                f"[{names}] for both, or give the two groups different names."
            )
    if any(paths):
        settings = settings_by_nest(every_nest(widest), [group.settings for group in groups])
        refuse_two_rules(settings, dict(_ruled(stocks)))
    elif groups:
        raise InputError('No stock is in a group, so [[groups]] has none. Give group = "NAME".')


def _ruled(stocks: Sequence[Recipe | OutsideForecast]) -> Iterator[tuple[int, str]]:
    for place, stock in enumerate(stocks):
        if isinstance(stock, OutsideForecast):
            if stock.has_rule:
                yield place, stock.stock
        elif Plan.of(stock.settings).has_rule:
            yield place, stock.reading.stock or "a stock"


def group_settings(
    groups: Sequence[GroupRecipe],
    shared: Recipe,
    stocks: Sequence["Modelled | OutsideForecast"],
    failures: Sequence[Failure] = (),
    earlier: Sequence[GroupSettings] = (),
) -> tuple[GroupSettings, ...]:
    """For the groups that these stocks are in, with the official forecasts that files give.

    `earlier` are those of a briefing that is being made again, and hold unless `groups` differ.
    """
    from reportgen.config.official import announced, saved_beside
    from runsize.result.identity import Identity

    nests = every_nest(nests_of([path_of(one.group) for one in (*stocks, *failures)]))
    present = (
        [one for one in layer if any(one.names(nest.path) for nest in nests)]
        for layer in (earlier, [group.settings for group in groups])
    )
    given = {n: one for layer in present for n, one in settings_by_nest(nests, layer).items()}
    own_files = {id(group.settings): group.official_files for group in groups}
    with_data = {i: s for i, s in enumerate(stocks) if not isinstance(s, OutsideForecast)}
    stock_names = {path_key((one.name,)) for one in with_data.values()}
    found = []
    for nest in nests:
        settings = given.get(nest) or GroupSettings(name=nest.path)
        files = own_files.get(id(settings), ())
        if len(with_data) > 1 and path_key((nest.name,)) not in stock_names:
            files = (
                *shared.official_files,
                *files,
                *saved_beside(shared.output.output, published=True),
            )
        data = next((with_data[i].result.stock for i in nest.stocks if i in with_data), None)
        if files and data:
            group = Identity(nest.name, data.species, data.measure, data.year, "")
            told = announced(files, group, data.year, settings.official_forecasts)
            settings = settings.model_copy(
                update={"official_forecasts": dict(sorted(told.items()))}
            )
        if nest in given or settings.official_forecasts:
            found.append(settings)
    return tuple(found)

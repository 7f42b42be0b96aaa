"""Writing a project back to its config, without disturbing what a person wrote there."""

from collections.abc import Mapping, MutableMapping
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from reportgen.app.project.model import Project, Table
from reportgen.config.keys import field_name


def config_text(project: Project, earlier: str) -> str:
    """The config of one stock stays without [[stocks]] for as long as it can."""
    config, stocks = project.config(), project.of_kind("stock", "outside")
    if len(project.entries) - len(project.of_kind("season")) == 1 and "[[stocks]]" not in earlier:
        flat = {**project.shared, **stocks[0].table} if stocks else config
        config = flat if Project.of(flat).config() == config else config
    return rewritten(earlier, config)


def rewritten(earlier: str, config: Table) -> str:
    """Lines whose values stand keep their spelling and comments."""
    try:
        document = tomlkit.parse(earlier)
        if "stocks" in config and "stocks" not in map(field_name, document):
            _begin_stocks(document, config)
        _patch(document, config, is_layer=True)
        text = tomlkit.dumps(document)
        if _alike(tomlkit.parse(text).unwrap(), config):
            return text
    except TOMLKitError:
        pass
    return tomlkit.dumps(config)


def _begin_stocks(document: tomlkit.TOMLDocument, config: Table) -> None:
    """The lines of a config's only stock move under [[stocks]], each with its comment."""
    own = {*map(field_name, config["stocks"][0])} - {*map(field_name, config)}
    first = tomlkit.table()
    for key in [key for key in document if field_name(key) in own]:
        first[key] = document.item(key)
        del document[key]
    document["stocks"] = tomlkit.items.AoT([first])


def _alike(one: Table, other: Table) -> bool:
    return Project.of(one).config() == Project.of(other).config()


def _patch(table: MutableMapping[str, Any], wanted: Table, *, is_layer: bool) -> None:
    usual = field_name if is_layer else str
    spelling = {usual(key): key for key in table}
    for gone in spelling.keys() - map(usual, wanted):
        del table[spelling[gone]]
    for name, value in wanted.items():
        key = spelling.get(usual(name), name)
        old = table.get(key)
        if _plain(old) == value:
            continue
        if isinstance(old, MutableMapping) and isinstance(value, Mapping):
            _patch(old, value, is_layer=False)
        elif isinstance(old, tomlkit.items.AoT) and name in ("stocks", "groups"):
            _patch_entries(old, value)
        else:
            table[key] = value


def _patch_entries(old: tomlkit.items.AoT, wanted: list[Table]) -> None:
    def shared_lines(place: int) -> int:
        return max(sum(one.get(k) == v for k, v in _plain(old[place]).items()) for one in wanted)

    while len(old) > len(wanted):
        del old[min(range(len(old)), key=shared_lines)]
    for table, one in zip(old, wanted, strict=False):
        _patch(table, one, is_layer=True)
    for one in wanted[len(old) :]:
        old.append(one)


def _plain(item: Any) -> Any:
    return item.unwrap() if isinstance(item, tomlkit.items.Item) else item

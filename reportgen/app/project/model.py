"""The project: a config's shared keys, and its entries with identities that last."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from reportgen.config.keys import Keys, checked_keys, field_name, key_name
from reportgen.config.load import merged, take_entries
from reportgen.config.versions import CODES
from reportgen.storage.archive import RESULT_SUFFIXES
from runsize.errors import InputError
from runsize.plan import RULE_FIELDS
from runsize.schema.region import GroupPath, path_key, path_of

Table = Mapping[str, Any]
"""TOML values, under their keys' usual spelling. As a change, None takes a key out."""
Kind = Literal["stock", "outside", "group", "season"]
"""Forecast from its counts, forecast by other means, a group's own plan, or daily counts."""

LOOK = (
    *("authors", "agency", "contact", "draft", "paper", "digits", "language", "all-models"),
    *(
        "logo",
        "word-template",
        "powerpoint-template",
        "templates",
        "sections",
        "date",
        "translations",
    ),
)
"""The keys that say how every document looks."""
_OF_THE_WHOLE: tuple[str, ...] = (*LOOK, "title", "jobs", "scheduler", "last", "csv")
_OF_THE_WHOLE += ("output", "report", "format", "figures", "pdfa", "pdf-engine")
_OWN_KEYS = {"outside": ("forecast", "range", "source"), "group": ("name",)}
_ADD_UP = (
    "paragraphs",
    "sections",
    "official-forecasts",
    "columns",
    "where",
    "with",
    "leave-out",
    "edits",
)


@dataclass(frozen=True)
class Entry:
    id: str
    """It stays the same through every change of name, file and year."""
    kind: Kind
    table: Table

    @cached_property
    def keys(self) -> Keys:
        """Its own keys, typed. Paths are as the config spells them."""
        apart = _OWN_KEYS.get(self.kind, ())
        return _typed({k: v for k, v in self.table.items() if k not in apart})


@dataclass(frozen=True)
class Project:
    """Each change gives a new project, and touches only the entries that it is given."""

    shared: Table = field(default_factory=dict)
    entries: tuple[Entry, ...] = ()
    issued: int = 0
    """How many identities have been given out."""

    @classmethod
    def of(cls, config: Table, in_season: Table | None = None) -> "Project":
        """From what a config holds, and what the config of its in-season updates does."""
        top = dict(config)
        stocks, groups = take_entries(top, "stock"), take_entries(top, "group")
        shared = _spelt(top)
        if not stocks and "data" in shared:
            stocks = [{k: shared.pop(k) for k in list(shared) if k not in _OF_THE_WHOLE}]
        project = cls(shared)
        for table in map(_spelt, stocks):
            project = project.add("outside" if "forecast" in table else "stock", table)
        for table in map(_spelt, groups):
            project = project.add("group", {"name": table.pop("group", None)} | table)
        for table in take_entries(dict(in_season or {}), "stock"):
            project = project.add("season", _spelt(table))
        return project

    def config(self) -> dict[str, Any]:
        """What its config holds."""
        lists = {"stocks": self.of_kind("stock", "outside"), "groups": self.of_kind("group")}
        return {**self.shared} | {
            k: [{**e.table} for e in each] for k, each in lists.items() if each
        }

    def in_season_config(self) -> dict[str, Any]:
        """Daily counts have a config of their own, since `run` and `brief` cannot read them."""
        look = {key: value for key, value in self.shared.items() if key in LOOK}
        runs = [{**entry.table} for entry in self.of_kind("season")]
        return look | {"stocks": runs} if runs else {}

    def of_kind(self, *kinds: Kind) -> list[Entry]:
        return [entry for entry in self.entries if entry.kind in kinds]

    def __getitem__(self, id: str) -> Entry:
        for entry in self.entries:
            if entry.id == id:
                return entry
        raise InputError("That is no longer in the project.")

    @cached_property
    def shared_keys(self) -> Keys:
        return _typed(self.shared)

    def keys(self, id: str) -> Keys:
        """An entry's own keys, laid over those that it takes from the top."""
        if id not in self._keys:
            entry = self[id]
            layers = [self.shared_keys] * self._inherits(entry) + [entry.keys]
            self._keys[id] = merged(*layers)
        return self._keys[id]

    @cached_property
    def _keys(self) -> dict[str, Keys]:
        return {}

    def data(self, id: str) -> str:
        return str(self[id].table.get("data") or self.shared.get("data", ""))

    def is_saved(self, id: str) -> bool:
        """Whether it is a finished forecast, whose numbers stand as they were saved."""
        return self[id].kind == "stock" and self.data(id).lower().endswith(RESULT_SUFFIXES)

    def group(self, id: str) -> GroupPath:
        entry = self[id]
        return path_of(
            in_one_language(entry.table["name"]) if entry.kind == "group" else self.keys(id).group
        )

    def add(self, kind: Kind, table: Table) -> "Project":
        entry = Entry(f"e{self.issued + 1}", kind, _changed({}, table))
        return replace(self, entries=(*self.entries, entry), issued=self.issued + 1)

    def remove(self, id: str) -> "Project":
        gone = self[id]
        return replace(self, entries=tuple(e for e in self.entries if e is not gone))._pruned()

    def change(self, id: str, changes: Table) -> "Project":
        project = self
        if self._inherits(self[id]):
            cleared = (key for key, value in changes.items() if value is None)
            project = self._handed_down(k for k in cleared if k in self.shared and k not in _ADD_UP)
        project = project.rewrite(id, _changed(project[id].table, changes))
        return project._pruned() if "group" in changes else project

    def rewrite(self, id: str, table: Table) -> "Project":
        new = replace(self[id], table=table)
        return replace(self, entries=tuple(new if e.id == id else e for e in self.entries))

    def share(self, changes: Table) -> "Project":
        """For the whole project. A key of the look then holds for every stock."""
        project = replace(self, shared=_changed(self.shared, changes))
        for entry in self.of_kind("stock", "season"):
            if overruled := {key: None for key in changes if key in LOOK and key in entry.table}:
                project = project.rewrite(entry.id, _changed(entry.table, overruled))
        return project

    def split(self, id: str, names: Iterable[str]) -> "Project":
        """An entry for each stock of a file, in place of the one that stood for them all."""
        whole, (first, *others) = self[id], names
        parts = [replace(whole, table={**whole.table, "stock": first})]
        for number, name in enumerate(others, start=self.issued + 1):
            parts.append(Entry(f"e{number}", whole.kind, {**whole.table, "stock": name}))
        entries = tuple(e for each in self.entries for e in (parts if each is whole else [each]))
        return replace(self, entries=entries, issued=self.issued + len(others))

    def plan_of(self, path: GroupPath) -> Entry | None:
        """The [[groups]] entry that names this group, if one does."""
        return next((e for e in self.of_kind("group") if _ends(path, self.group(e.id))), None)

    def change_group(self, path: GroupPath, changes: Table) -> "Project":
        if not (entry := self.plan_of(path)):
            return self.add("group", {"name": list(path), **changes})._pruned()
        return self.change(entry.id, changes)._pruned()

    def move_group(self, path: GroupPath, to: GroupPath) -> "Project":
        """Renames a group or puts it within another, with its stocks, subgroups and plans."""
        project = self
        for nest in self.groups():
            if _starts(nest, path) and (plan := self.plan_of(nest)):
                moved = [*to, *nest[len(path) :]]
                name = {"name": moved or None}
                project = project.change(plan.id, name) if moved else project.rewrite(plan.id, {})
        project = replace(project, entries=tuple(e for e in project.entries if e.table))
        project = project._handed_down(["group"] if "group" in self.shared else [])
        for entry in project.of_kind("stock", "outside"):
            if _starts(own := self.group(entry.id), path):
                group = {"group": [*to, *own[len(path) :]] or None}
                project = project.rewrite(entry.id, _changed(entry.table, group))
        return project._pruned()

    def groups(self) -> list[GroupPath]:
        """Every group that has a stock, each before those within it."""
        found: dict[GroupPath, GroupPath] = {}
        for path in (self.group(entry.id) for entry in self.of_kind("stock", "outside")):
            for depth in range(1, len(path) + 1):
                found.setdefault(path_key(path[:depth]), path[:depth])
        order = {key: place for place, key in enumerate(found)}
        nested = sorted(found, key=lambda key: [order[key[: n + 1]] for n in range(len(key))])
        return [found[key] for key in nested]

    def _inherits(self, entry: Entry) -> bool:
        return entry.kind in ("stock", "outside")

    def _handed_down(self, keys: Iterable[str]) -> "Project":
        """A config cannot unset a shared key for one stock, so each is given its own copy."""
        moving = set(keys)
        for together in ({"goal", "goal-upper"}, set(map(key_name, RULE_FIELDS))):
            moving |= together if moving & together else set()
        project = replace(self, shared={k: v for k, v in self.shared.items() if k not in moving})
        for entry in self.of_kind("stock", "outside") if moving else ():
            taken = self.keys(entry.id).model_fields_set
            down = {k: v for k, v in self.shared.items() if k in moving and field_name(k) in taken}
            if entry.kind == "outside":
                down = {k: v for k, v in down.items() if k in _OF_AN_OUTSIDE_STOCK}
            if "interception" in down and self._group_intercepts(entry.id):
                del down["interception"]
            project = project.rewrite(entry.id, down | {**entry.table})
        return project

    def _group_intercepts(self, id: str) -> bool:
        path = self.group(id)
        plans = (self.plan_of(path[:depth]) for depth in range(1, len(path) + 1))
        return any(plan and "interception" in plan.table for plan in plans)

    def _pruned(self) -> "Project":
        """Without the plans that say nothing, and those of groups that have no stock left."""
        used = {plan.id for path in self.groups() if (plan := self.plan_of(path))}
        kept = (e for e in self.entries if e.kind != "group" or (e.id in used and len(e.table) > 1))
        return replace(self, entries=tuple(kept))


_OF_AN_OUTSIDE_STOCK = (
    *("goal", "goal-upper", "escapement-target", "harvest-rate", "max-harvest-rate"),
    *("interception", "risk", "group", "level", "year"),
)


def in_one_language(value: Any) -> Any:
    """With the first version of each text that is given in several. It opens no file."""
    if isinstance(value, list):
        return [in_one_language(item) for item in value]
    if not isinstance(value, Mapping):
        return value
    if codes := [code for code in CODES if code in value]:
        return value[codes[0]]
    return {k: v if k == "translations" else in_one_language(v) for k, v in value.items()}


def _typed(table: Table) -> Keys:
    return checked_keys(in_one_language(table), Path())


def _spelt(table: Table) -> dict[str, Any]:
    spelt = {key_name(field_name(key)): value for key, value in table.items()}
    if len(spelt) < len(table):
        raise InputError("An option is given twice, in two spellings. Keep one.")
    if isinstance(goal := spelt.get("goal"), list) and len(goal) == 2:
        spelt |= {"goal": goal[0], "goal-upper": goal[1]}
    return spelt


def _changed(table: Table, changes: Table) -> Table:
    return {key: value for key, value in {**table, **changes}.items() if value is not None}


def _starts(path: GroupPath, start: GroupPath) -> bool:
    return path_key(path[: len(start)]) == path_key(start)


def _ends(path: GroupPath, end: GroupPath) -> bool:
    return path_key(path[-len(end) :]) == path_key(end)

"""An open project: saved to its folder at every change, with a history for undo."""

import datetime
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from reportgen.app.project.config_text import config_text, rewritten
from reportgen.app.project.model import LOOK, Project, Table
from reportgen.app.project.paths import archive_of, is_within, named_paths, stamps
from reportgen.app.project.saved import thawed
from reportgen.config import Config, Recipe
from reportgen.config.keys import Keys, field_name
from reportgen.config.load import config_of
from reportgen.config.toml_file import read_toml
from reportgen.storage.archive import open_result
from reportgen.storage.files import PREVIOUS
from reportgen.storage.small_files import read_text
from runsize.errors import InputError
from runsize.result.result import Result
from runsize.whole_file import write_whole

if TYPE_CHECKING:
    from reportgen.app.project.arrivals import Arrival

CONFIG_NAME = "project.toml"
IN_SEASON_SUFFIX = ".in-season.toml"
USUAL_OUTPUT = {"output": "reports/{stock}-{year}"}
"""Where the command line writes when it is run in the project's folder."""
MOST_UNDONE = 200
_NOT_FROM_VISITORS = ("templates", "scheduler")
_BLANK = {"authors": [], "agency": "", "contact": "", "draft": False, "paper": "letter"}
_NOT_OF_THE_NUMBERS = (*LOOK, "group", "paragraphs", "edits")


@dataclass(frozen=True)
class Step:
    what: str
    """In words, such as `Goal of Atnarko`."""
    project: Project
    """As it was on the other side of the change."""


class Desk:
    def __init__(self, file: Path, *, confined: bool = False) -> None:
        """`file` is the config, which need not exist yet. `confined` keeps it to its folder."""
        self.file, self.folder, self._confined = file, file.parent, confined
        self.in_season_file = file.with_suffix(IN_SEASON_SUFFIX)
        self.done: list[Step] = []
        self.undone: list[Step] = []
        self.waiting: list[Arrival] = []
        """Files that she has yet to say what to do with."""
        self.watchers: set[Callable[[], None]] = set()
        self._is_backed_up = False
        self._stamps = stamps(file, self.in_season_file)
        self._take(self._read())

    def commit(self, what: str, project: Project) -> None:
        """Raises InputError, and changes nothing, if the command line would refuse the project."""
        before = self.project
        if (project.shared, project.entries) != (before.shared, before.entries):
            self._take(project, save=True)
            self.done = [*self.done[-MOST_UNDONE:], Step(what, before)]
            self.undone = []

    def settle(self, project: Project) -> None:
        """For the same project spelt another way, which is no step to undo."""
        self._take(project)

    def undo(self) -> str:
        return self._step(self.done, self.undone)

    def redo(self) -> str:
        return self._step(self.undone, self.done)

    def catch_up(self, what: str = "") -> bool:
        """Takes in what an editor or a command has changed in the config, if anything."""
        if (now := stamps(self.file, self.in_season_file)) == self._stamps:
            return False
        before, read = self.project, self._read()
        self._take(_with_identities(read, before))
        self._stamps, self._is_backed_up = now, False
        self.done, self.undone = (
            [*self.done, Step(what or f"Changes to {self.file.name}", before)],
            [],
        )
        return True

    def changed(self, id: str, changes: Table) -> Project:
        """A saved forecast goes back to its counts and settings once one of those is changed."""
        stands = all(key in _NOT_OF_THE_NUMBERS for key in changes)
        return (self.project if stands else self.editable(id)).change(id, changes)

    def shared(self, changes: Table) -> Project:
        """A saved forecast has a look of its own, which only a key that is there can overrule."""
        if any(self.project.is_saved(entry.id) for entry in self.project.entries):
            changes = {k: _BLANK.get(k) if v is None else v for k, v in changes.items()}
        return self.project.share(changes)

    def editable(self, id: str, project: Project | None = None, *, write: bool = True) -> Project:
        project = project or self.project
        if not project.is_saved(id):
            return project
        return thawed(project, id, self.saved(project.data(id)), self.folder if write else None)

    def keys(self, id: str) -> Keys:
        """What holds for an entry, as its controls show it."""
        if id not in self._keys:
            self._keys[id] = self.editable(id, write=False).keys(id)
        return self._keys[id]

    def saved(self, file: str) -> Result:
        return _opened(self.folder / file, stamps(self.folder / file))

    def recipe(self, id: str) -> Recipe:
        return self._recipes[id]

    def data_files(self) -> set[Path]:
        recipes = self._recipes.values()
        joined = (join.file for recipe in recipes for join in recipe.reading.with_files)
        return {*(recipe.data_file for recipe in recipes), *filter(None, joined)}

    def check(self, project: Project) -> tuple[Config, dict[str, Recipe]]:
        """Its config as the command line loads it, and the recipe of each entry with data."""
        if self._confined:
            _refuse_reaching_out(project)
        try:
            config = loaded(project, self.file)
            seasons = config_of(project.in_season_config(), self.in_season_file)
        except InputError as error:
            if error.file not in (str(self.file), str(self.in_season_file)):
                raise
            place = re.compile(r"^In \[\[\w+]] entry \d+: ")
            raise InputError(
                *(replace(p, text=place.sub("", p.text)) for p in error.problems)
            ) from None
        ids = [entry.id for kind in ("stock", "season") for entry in project.of_kind(kind)]
        return config, dict(zip(ids, [*config.stocks, *seasons.stocks], strict=True))

    def _step(self, source: list[Step], target: list[Step]) -> str:
        if not source:
            return ""
        step, before = source[-1], self.project
        self._take(replace(step.project, issued=max(step.project.issued, before.issued)), save=True)
        target.append(Step(source.pop().what, before))
        return step.what

    def _read(self) -> Project:
        season = read_toml(self.in_season_file) if self.in_season_file.exists() else None
        return Project.of(read_toml(self.file) if self.file.exists() else USUAL_OUTPUT, season)

    def _take(self, project: Project, *, save: bool = False) -> None:
        checked = self.check(project)
        if save:
            self._save(project)
        self.project, (self.config, self._recipes) = project, checked
        self._keys: dict[str, Keys] = {}
        self.look_at_archive()

    def look_at_archive(self) -> None:
        """What is published there bears on the forecasts of later years."""
        outputs = {recipe.output.output for recipe in self.config.recipes}
        official = {path for recipe in self.config.recipes for path in recipe.official_files}
        self.archive = stamps(*sorted({*map(archive_of, filter(None, outputs)), *official}))
        for tell in self.watchers:
            tell()

    def _save(self, project: Project) -> None:
        if stamps(self.file, self.in_season_file) != self._stamps:
            raise InputError(f"{self.file.name} has been changed outside the app. Try again.")
        main, season = (_text(file) for file in (self.file, self.in_season_file))
        try:
            if "#" in main and not self._is_backed_up:
                now = datetime.datetime.now().strftime("%Y-%m-%d-%H%M%S")
                write_whole(self.folder / PREVIOUS / now / self.file.name, self.file.read_bytes())
            self._is_backed_up = True
            write_whole(self.file, config_text(project, main).encode())
            if runs := project.in_season_config():
                write_whole(self.in_season_file, rewritten(season, runs).encode())
            else:
                self.in_season_file.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(
                f"The change was not made, since the project cannot be saved ({error.strerror})."
            ) from None
        finally:
            self._stamps = stamps(self.file, self.in_season_file)


def loaded(project: Project, file: Path, **flags: Any) -> Config:
    return config_of(USUAL_OUTPUT | project.config(), file, **flags)


def _text(file: Path) -> str:
    return read_text(file, "config") if file.exists() else ""


@lru_cache(maxsize=32)
def _opened(path: Path, _stamps: object) -> Result:
    return open_result(path)


def _refuse_reaching_out(project: Project) -> None:
    tables: Sequence[Table] = [project.shared, *(entry.table for entry in project.entries)]
    for key in (key for table in tables for key in table if field_name(key) in _NOT_FROM_VISITORS):
        raise InputError(f"A config that is brought to the app cannot have '{key}'. Take it out.")
    for path in named_paths(project):
        if not is_within(path) or not path.parts:
            raise InputError("A config can name only the files that are brought with it.")


def _with_identities(read: Project, before: Project) -> Project:
    """Each entry keeps the identity of the one that named the same stock, or else the same file."""
    free, ids = list(before.entries), dict[str, str]()
    for keys in (("data", "stock", "name"), ("stock", "name"), ("data",)):
        for entry in (each for each in read.entries if each.id not in ids):
            told = [entry.table.get(key) for key in keys]
            alike = (e for e in free if e.kind == entry.kind and [*map(e.table.get, keys)] == told)
            if any(told) and (old := next(alike, None)):
                ids[entry.id] = old.id
                free.remove(old)
    numbered = enumerate(read.entries, start=before.issued + 1)
    entries = tuple(replace(entry, id=ids.get(entry.id, f"e{n}")) for n, entry in numbered)
    return replace(read, entries=entries, issued=before.issued + len(entries))

"""From the files, folders and config that were named, to the stocks of a briefing."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from reportgen.config import Config, Recipe
from reportgen.config.picking import refuse_renaming
from reportgen.config.shelf import Shelf
from reportgen.record.briefing.entries import Entry, Refusal, data_entries, saved_entry
from reportgen.record.briefing.finding import is_package, results_in, tables_in, why_not_data
from reportgen.record.briefing.manifest import Manifest, read_manifest
from reportgen.storage.archive import RESULT_SUFFIXES, is_region, saved_results
from reportgen.storage.files import BRIEFING_STEM, RESULT_NAME, stem_in_any_language
from runsize.errors import InputError
from runsize.schema.region import OutsideForecast


@dataclass
class Sources:
    config: Config
    entries: list[Entry] = field(default_factory=list)
    refusals: list[Refusal] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What was passed over, and why."""
    earlier: Manifest = field(default_factory=Manifest)
    """Of the package that is being made again, if that is all that was named."""
    outside: tuple[OutsideForecast, ...] = ()
    """The stocks that were forecast by other means."""
    _seen: set[Path] = field(default_factory=set)
    _loose: list[Path] = field(default_factory=list)
    """The data files that were typed, or found in a folder that was."""

    @classmethod
    def of(cls, config: Config, paths: Sequence[Path], *, with_project: bool) -> "Sources":
        """`with_project` takes the config's own stocks as well as `paths`."""
        sources = cls(config)
        if with_project or not config.stocks:
            sources.outside = config.outside
        if with_project:
            for recipe in config.recipes:
                sources._add(recipe.data_file, recipe)
        for path in paths:
            is_whole = path.is_file() and (
                stem_in_any_language(path) == BRIEFING_STEM or is_region(path)
            )
            is_briefing = is_whole and is_package(path.parent)
            sources._add(path.parent if is_briefing else path, None)
        if with_project or len(paths) > 1:
            sources.earlier = Manifest()
        refuse_renaming(config.shared, sources._loose)
        return sources

    @cached_property
    def _shelf(self) -> Shelf:
        return Shelf(self.config.stocks)

    @property
    def to_forecast(self) -> list[Recipe]:
        """The recipe of each stock that comes from a data file."""
        return [entry.recipe for entry in self.entries if not isinstance(entry.source, Path)]

    def _add(self, path: Path, recipe: Recipe | None) -> None:
        """A file that is named twice is taken once, unless a config's entries name it."""
        if recipe is None and path.resolve() in self._seen:
            return
        self._seen.add(path.resolve())
        if path.is_dir():
            self._add_folder(path, recipe)
        elif path.suffix.lower() in RESULT_SUFFIXES:
            self._take(saved_entry(path, self.config, recipe))
        elif recipe:
            self._take(*data_entries(replace(recipe, data=path), self._shelf))
        else:
            self._loose.append(path)
            for each in self.config.recipes_for(path):
                self._take(*data_entries(each, self._shelf))

    def _take(self, *found: Entry | Refusal) -> None:
        self.entries += [one for one in found if isinstance(one, Entry)]
        self.refusals += [one for one in found if isinstance(one, Refusal)]

    def _add_folder(self, folder: Path, recipe: Recipe | None) -> None:
        first = len(self.entries)
        data = self._data_files(folder)
        for path in data:
            self._add(path, recipe)
        forecast = {entry.identity for entry in self.entries[first:]}
        manifest = None if data else read_manifest(folder)
        if manifest:
            self._add_package(folder, manifest, recipe)
        results = results_in(folder)
        if not data and not manifest and not results:
            results = _unfinished_package(folder)
        for path in results:
            if path.resolve() in self._seen:
                continue
            self._seen.add(path.resolve())
            entry = saved_entry(path, self.config, recipe)
            if isinstance(entry, Entry) and entry.identity in forecast:
                self.notes.append(f"{path} is passed over: its data file is in the briefing.")
            else:
                self._take(entry)

    def _data_files(self, folder: Path) -> list[Path]:
        known = {path.resolve() for each in self.config.recipes for path in each.official_files}
        joins = (
            j for each in (self.config.shared, *self.config.stocks) for j in each.reading.with_files
        )
        known |= {join.file.resolve() for join in joins if join.file and not join.sheet}
        found = []
        for path in tables_in(folder, known):
            if reason := why_not_data(path, self.config.shared.reading):
                self.notes.append(f"{path} is passed over: {reason}.")
            else:
                found.append(path)
        return found

    def _add_package(self, folder: Path, manifest: Manifest, recipe: Recipe | None) -> None:
        self.earlier = manifest
        anew = {one.stock for one in self.outside}
        self.outside += tuple(one for one in manifest.outside if one.stock not in anew)
        for member in manifest.members:
            home = folder / member.folder
            path = home / RESULT_NAME
            if not path.is_file():
                path = next(iter(saved_results(home)), path)
            self._seen.add(path.resolve())
            entry = saved_entry(path, self.config, recipe)
            if isinstance(entry, Refusal):
                self._take(replace(entry, group=entry.group or member.group))
                continue
            own = entry.recipe
            output = own.output.laid_over(member.output)
            own = replace(own, group=own.group or member.group, output=output)
            self._take(replace(entry, recipe=own))
        self._take(*(Refusal(f.name, InputError(*f.reasons), f.group) for f in manifest.failures))


def _unfinished_package(folder: Path) -> list[Path]:
    if is_package(folder) and (results := saved_results(folder)):
        return results
    packages = [f"'{path}'" for path in sorted(folder.iterdir()) if is_package(path)]
    cure = f"To make a briefing again, name its own folder: {packages[-1]}." if packages else ""
    text = f"The folder holds no data file and no saved result of its own. {cure}"
    raise InputError(text.strip(), file=str(folder))

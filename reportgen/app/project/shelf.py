"""Where projects are kept: in one person's folder, or on a server apart for each visitor."""

import os
import shutil
import time
from collections import deque
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path
from weakref import WeakValueDictionary

from reportgen.app.project.desk import CONFIG_NAME, IN_SEASON_SUFFIX, Desk
from reportgen.storage.files import slug
from runsize.errors import InputError
from runsize.limits import MEGABYTE

FOLDER_VARIABLE = "REPORTGEN_APP_PROJECTS"
DAYS_KEPT = 30
MOST_BYTES = 500 * MEGABYTE
"""On a shared server, for each visitor."""
_HISTORIES_KEPT = 30
_VISITOR = "visitor-"


def usual_folder() -> Path:
    documents = Path.home() / "Documents"
    usual = (documents if documents.is_dir() else Path.home()) / "Salmon forecasts"
    return Path(os.environ.get(FOLDER_VARIABLE) or usual).absolute()


def config_at(path: Path) -> Path:
    """The config itself, or the one in a folder. An empty folder is a project yet to begin."""
    if path.suffix.lower() == ".toml" and path.is_file():
        return path.resolve()
    if not path.is_dir():
        raise InputError("There is no such project. Name a folder or a config.", file=str(path))
    found = _configs_in(path)
    if len(found) > 1 and path / CONFIG_NAME not in found:
        names = ", ".join(file.name for file in found)
        raise InputError(f"This folder has several configs. Name one: {names}.", file=str(path))
    return (found[0] if len(found) == 1 else path / CONFIG_NAME).resolve()


def _configs_in(folder: Path) -> list[Path]:
    return sorted(f for f in folder.glob("*.toml") if not f.name.endswith(IN_SEASON_SUFFIX))


@dataclass
class Shelf:
    """A `visitor` is a secret that only that person's browser knows."""

    root: Path
    is_shared: bool
    first: Path | None = None
    """The config that the app was started on."""
    _desks: "WeakValueDictionary[Path, Desk]" = field(default_factory=WeakValueDictionary)
    _recent: deque[Desk] = field(default_factory=lambda: deque(maxlen=_HISTORIES_KEPT))

    def home(self, visitor: str) -> Path:
        own = _VISITOR + sha256(visitor.encode()).hexdigest()[:32]
        return self.root / own if self.is_shared else self.root

    def projects(self, visitor: str) -> list[Path]:
        """Their configs, the last changed first."""
        folders = self.home(visitor).glob("*/")
        found = [file for folder in folders for file in _configs_in(folder)]
        return sorted(found, key=lambda file: -file.stat().st_mtime)

    def key(self, file: Path) -> str:
        """What a page may know a project by. On a server, that is not its path."""
        return file.parent.name if self.is_shared else str(file)

    def open(self, visitor: str, key: str) -> Desk:
        if not self.is_shared:
            return self.desk(config_at(Path(key.strip().strip('"')).expanduser()))
        for file in self.projects(visitor):
            if self.key(file) == key:
                os.utime(self.home(visitor))
                return self.desk(file)
        raise InputError(f"That project is gone. Projects are kept for {DAYS_KEPT} days.")

    def desk(self, file: Path) -> Desk:
        """Two windows on one project share its desk, so that neither overwrites the other."""
        desk = self._desks.get(file) or Desk(file, confined=self.is_shared)
        self._desks[file] = desk
        if desk not in self._recent:
            self._recent.append(desk)
        return desk

    def new_folder(self, visitor: str, name: str) -> Path:
        wanted = self.home(visitor) / slug(name, "project")
        folder, number = wanted, 1
        while folder.exists():
            folder = wanted.with_name(f"{wanted.name}-{(number := number + 1)}")
        try:
            folder.mkdir(parents=True)
        except OSError as error:
            raise InputError(
                f"No project can be made ({error.strerror}). Set {FOLDER_VARIABLE} to a folder "
                "that may be written in, and start the app again."
            ) from None
        return folder.resolve()

    def make_room(self, visitor: str, size: int) -> None:
        if self.is_shared:
            files = (file for file in self.home(visitor).rglob("*") if file.is_file())
            if size + sum(file.stat().st_size for file in files) > MOST_BYTES:
                most = MOST_BYTES // MEGABYTE
                raise InputError(f"Your projects may take {most} MB here. Delete one first.")

    def delete(self, folder: Path) -> None:
        """Only for a folder that the app made."""
        shutil.rmtree(folder, ignore_errors=True)
        for file in [file for file in self._desks if file.is_relative_to(folder.resolve())]:
            del self._desks[file]

    def sweep(self) -> None:
        """On a server, deletes the projects of visitors who have not been back."""
        for home in self.root.glob(f"{_VISITOR}*/") if self.is_shared else ():
            used = max(path.stat().st_mtime for path in (home, *home.glob("*/*.toml")))
            if time.time() - used > DAYS_KEPT * 86_400:
                self.delete(home)

"""Opening what a visitor sent: a data file, or a saved result."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from hashlib import sha256
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

from reportgen.storage.archive import open_result
from runsize.assembly.stock_data import embedded_stock
from runsize.errors import InputError
from runsize.limits import MAX_FILE_BYTES, MAX_RESULT_BYTES, MEGABYTE
from runsize.progress import Progress
from runsize.reading.options import ReadOptions
from runsize.reading.read import read_stock
from runsize.reading.survey import Survey, survey
from runsize.result.result import Result
from runsize.stock.stock import Stock

_SAMPLES = Path(str(files("reportgen.samples")))
_RESULT_SUFFIXES = (".json", ".pdf")
_LONGEST_NAME = 200
_WINDOWS_DEVICE = re.compile(r"(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)", re.I)


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes = field(default=b"", repr=False)

    @classmethod
    def sample(cls, name: str) -> "Upload":
        return cls(name, samples()[name].read_bytes())

    @property
    def is_result(self) -> bool:
        return self.name.lower().endswith(_RESULT_SUFFIXES)

    @property
    def limit(self) -> int:
        return MAX_RESULT_BYTES if self.is_result else MAX_FILE_BYTES

    @property
    def too_large(self) -> str:
        return f"{self.name} was not opened, because it is over {self.limit // MEGABYTE} MB."

    @contextmanager
    def on_disk(self) -> Iterator[Path]:
        with TemporaryDirectory() as folder:
            path = Path(folder) / self.name
            path.write_bytes(self.content)
            try:
                yield path
            except InputError as error:
                raise InputError(*error.problems, file=self.name) from None


@dataclass(frozen=True, eq=False)
class Saved:
    """A saved result that is safe to render, and the stock that it holds."""

    result: Result
    stock: Stock
    dropped: tuple[str, ...]
    """What was taken out of it, in words."""
    mark: str
    """The same whenever this file is opened, and different for any other."""


def safe_name(typed: str) -> str:
    """A file's name that has no folder, and is allowed on every system."""
    name = re.sub(r'[\x00-\x1f<>:"|?*]', "_", re.split(r"[/\\]", typed)[-1])
    name = name.encode(errors="replace")[-_LONGEST_NAME:].decode(errors="ignore").strip(". ")
    return f"_{name}" if _WINDOWS_DEVICE.match(name) else name or "data"


def samples() -> dict[str, Path]:
    return {path.name: path for path in sorted(_SAMPLES.glob("*.csv"))}


def survey_upload(upload: Upload, options: ReadOptions, progress: Progress) -> Survey:
    with upload.on_disk() as path:
        return survey(path, **options.model_dump())


def read_upload(upload: Upload, options: ReadOptions, progress: Progress) -> Stock:
    with upload.on_disk() as path:
        return read_stock(path, **options.model_dump())


def open_saved(upload: Upload, progress: Progress) -> Saved:
    with upload.on_disk() as path:
        result = open_result(path)
    look = result.presentation
    carried = {
        "report templates": look.templates,
        "Word template": look.word_template,
        "PowerPoint template": look.powerpoint_template,
    }
    logo = look.logo and look.logo.model_copy(update={"name": safe_name(look.logo.name)})
    safe = look.model_copy(
        update={"templates": {}, "word_template": None, "powerpoint_template": None, "logo": logo}
    )
    return Saved(
        result.model_copy(update={"presentation": safe}),
        embedded_stock(result.stock),
        tuple(name for name, content in carried.items() if content),
        sha256(upload.content).hexdigest(),
    )

"""The files that a visitor takes away."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from reportgen.app.tasks.reading import Upload
from reportgen.config import Recipe, recipe_toml
from reportgen.rendering.stock import default_directory, render
from reportgen.storage.files import RESULT_NAME, OutputError
from runsize.progress import Progress
from runsize.reading.starter import write_starter
from runsize.result.result import Result
from runsize.result.storage import result_bytes

CONFIG_NAME = "config.toml"


@dataclass(frozen=True)
class Download:
    name: str
    content: bytes = field(repr=False)


def starter_file(progress: Progress) -> Download:
    with TemporaryDirectory() as folder:
        write_starter(path := Path(folder) / "returns.xlsx")
        return Download(path.name, path.read_bytes())


def report_file(result: Result, report: str, format: str, progress: Progress) -> Download:
    with TemporaryDirectory() as folder:
        [path] = render(result, folder, reports=report, formats=format, progress=progress)
        return _named(result, path.name, path.read_bytes())


def result_file(result: Result, progress: Progress) -> Download:
    return _named(result, RESULT_NAME, result_bytes(result))


def config_file(result: Result, recipe: Recipe, progress: Progress) -> Download:
    return _named(result, CONFIG_NAME, recipe_toml(recipe).encode())


def every_file(result: Result, recipe: Recipe, upload: Upload, progress: Progress) -> Download:
    """The reports, and beside the config each file that it names."""
    files = {CONFIG_NAME: recipe_toml(recipe).encode()}
    if not upload.is_result:
        files[upload.name] = upload.content
    if logo := recipe.presentation.logo:
        files[logo.name] = logo.content
    with TemporaryDirectory() as folder:
        try:
            paths = recipe.output.write(result, Path(folder), progress)
        except OutputError as error:
            if not (paths := list(error.written)):
                raise
            files["why-there-is-no-pdf.txt"] = str(error).encode()
        stem = default_directory(result).name
        return zipped(stem, files | {f"{stem}/{path.name}": path.read_bytes() for path in paths})


def zipped(stem: str, files: Mapping[str, bytes]) -> Download:
    with ZipFile(content := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return Download(f"{stem}.zip", content.getvalue())


def _named(result: Result, name: str, content: bytes) -> Download:
    """Every stock's files land in one Downloads folder, so each bears its stock and year."""
    return Download(f"{default_directory(result).name}-{name}", content)

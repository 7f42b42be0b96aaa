"""`reportgen init`."""

from pathlib import Path
from typing import Annotated

import typer

from reportgen.cli.terminal import show
from runsize.errors import InputError

WORKBOOK_NAME = "stock.xlsx"
CONFIG_NAME = "stock.toml"


def init(
    folder: Annotated[
        Path, typer.Argument(metavar="FOLDER", help="Where to write. Default: this folder.")
    ] = Path(),
    templates: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="Copy the reports' templates to this folder instead, to change their wording.",
        ),
    ] = None,
) -> None:
    """Write a starter workbook and config. It never overwrites."""
    if templates:
        _copy_templates(folder / templates)
    else:
        _write_starters(folder)


def _write_starters(folder: Path) -> None:
    from importlib.resources import files

    from runsize.reading.starter import write_starter
    from runsize.whole_file import write_whole

    workbook, config = folder / WORKBOOK_NAME, folder / CONFIG_NAME
    missing = _missing(folder, [WORKBOOK_NAME, CONFIG_NAME])
    if WORKBOOK_NAME in missing:
        write_starter(workbook)
    if CONFIG_NAME in missing:
        write_whole(config, (files("reportgen.config") / "starter.toml").read_bytes())
    for path in (workbook, config):
        show(f"Wrote {path}" if path.name in missing else f"Kept {path}, which was already there")
    show()
    show("The workbook holds simulated counts, so you can try this at once:")
    show(f"  reportgen run --config {_as_typed(config)}", bold=True)
    show("Then put your own counts in the workbook, and your names and goal in the config.")


def _copy_templates(folder: Path) -> None:
    from reportgen.document.library import own_templates
    from reportgen.storage.files import write_files
    from runsize.facts.wording import plural

    texts = own_templates()
    missing = _missing(folder, list(texts))
    write_files(folder, {name: texts[name].encode() for name in missing})
    kept = f", and kept the {len(texts) - len(missing)} there" if len(missing) < len(texts) else ""
    show(f"Copied {plural(len(missing), 'template')} to {folder}{kept}.")
    show("Edit those that you want to change, and delete the rest. Then add to your command:")
    show(f"  --templates {_as_typed(folder)}", bold=True)


def _missing(folder: Path, names: list[str]) -> list[str]:
    from reportgen.storage.folders import require_folder

    require_folder(folder)
    if missing := [name for name in names if not (folder / name).exists()]:
        return missing
    text = "The files are already there, and nothing was overwritten. Name another folder."
    raise InputError(text, file=str(folder.absolute()))


def _as_typed(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)

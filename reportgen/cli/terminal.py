"""Writing to the terminal. Users' text is shown as it is, and never read as markup."""

import codecs
import io
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

import typer

from runsize.progress import Progress

if TYPE_CHECKING:
    from runsize.stock.notes import Note


_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_PLAINER = dict(zip("−–—‘’“”×", "---''\"\"x", strict=True)) | {"λ": "lambda", "≥": ">=", "≤": "<="}
_UNWRAPPED = 1000
"""The width of output that goes to a file or a program."""


def tolerate_narrow_encodings() -> None:
    """A Windows code page lacks most characters, and that must not stop a forecast."""
    codecs.register_error("plainer", _plainer)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="plainer")


def _plainer(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start]
    bare = unicodedata.normalize("NFKD", lacking).encode("ascii", "ignore").decode()
    return _PLAINER.get(lacking) or bare or "?", error.start + 1


def show(text: str = "", *, bold: bool = False) -> None:
    """Part of the answer, on standard output."""
    typer.echo(typer.style(_harmless(text), bold=bold or None), sys.stdout)


def tell(text: str = "", label: str = "", colour: str | None = None) -> None:
    """Anything else, on standard error."""
    start = typer.style(f"{label}: ", fg=colour, bold=True) if label else ""
    typer.echo(start + _harmless(text), sys.stderr)


def tell_notes(notes: Iterable["Note"], stock: str | None = None) -> None:
    """Warnings come last, where they stay in view."""
    for note in sorted(notes, key=lambda note: note.level == "warning"):
        label, colour = ("Warning", "yellow") if note.level == "warning" else ("Note", None)
        tell(f"{stock}: {note.text}" if stock else note.text, label, colour)


@contextmanager
def logged_warnings_told() -> Iterator[None]:
    """Tells each different warning that reportgen logs, once."""
    import logging

    told = set()

    class Teller(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if (text := record.getMessage()) not in told:
                told.add(text)
                tell(text, "Warning", "yellow")

    log, teller = logging.getLogger("reportgen"), Teller()
    log.addHandler(teller)
    try:
        yield
    finally:
        log.removeHandler(teller)


def _harmless(text: str) -> str:
    return _CONTROLS.sub("?", text)


def show_table(
    header: Sequence[str] | None,
    rows: Sequence[Sequence[str]],
    align: str,
    *,
    total: bool = False,
    stream: TextIO | None = None,
) -> None:
    """`align` has an l or an r for each column, and `total` stresses the last row."""
    from rich import box
    from rich.console import Console
    from rich.padding import Padding
    from rich.table import Table
    from rich.text import Text

    stream = stream or sys.stdout
    console = Console(file=stream, width=None if stream.isatty() else _UNWRAPPED)
    rule = box.SIMPLE_HEAD if header else None
    table = Table(box=rule, show_header=bool(header), show_edge=False, pad_edge=False)
    for title, side in zip(header or [""] * len(align), align, strict=True):
        table.add_column(Text(title), justify="right" if side == "r" else "left", overflow="fold")
    for number, row in enumerate(rows, start=1):
        style = "bold" if total and number == len(rows) else None
        table.add_row(*(Text(_harmless(cell)) for cell in row), style=style)
    with console.capture() as captured:
        console.print(Padding.indent(table, 2))
    typer.echo("\n".join(line.rstrip() for line in captured.get().splitlines()), stream)


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """On a terminal, a bar that is gone when the work is done. Elsewhere, nothing."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.BarColumn(bar_width=24),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False),
    )
    console = Console(stderr=True)
    with progress.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting", total=None)
        yield lambda doing, done, steps: bar.update(
            task, description=_harmless(doing), completed=done, total=steps
        )

"""`reportgen edits`, `publish`, `diff` and `next-year`: the commands of a forecast's year."""

from pathlib import Path
from typing import Annotated

import typer

from reportgen.cli.flags import CONFIG, FILES, GENERAL, Flags, Panel, takes

_RESULT = "A result.json, its folder, or a report's PDF."


@takes(Panel(GENERAL.title, CONFIG))
def edits(
    flags: Flags,
    file: Annotated[
        Path, typer.Argument(metavar="FILE.docx", help="A report that was edited in Word.")
    ],
    keep: Annotated[
        bool, typer.Option("--keep", help="Save the added and reworded paragraphs in --config.")
    ] = False,
) -> None:
    """List what was changed in a Word report, and its comments.

    With --keep, the next run has those paragraphs in every format. Changed numbers are never kept.
    """
    from reportgen.cli.actions.record import list_edits

    list_edits(file, flags.config_file, keep)


@takes(FILES.only("report", "format", "language", "figures", "pdf-engine"))
def publish(
    flags: Flags,
    folder: Annotated[
        Path,
        typer.Argument(
            metavar="FOLDER", help="The folder of a stock's forecast, or of a region's."
        ),
    ],
    revise: Annotated[
        Path | None,
        typer.Option(
            "--revise", metavar="FOLDER", help="A correction, to publish as the next revision."
        ),
    ] = None,
    reason: Annotated[
        str,
        typer.Option("--reason", metavar="TEXT", help="Why it is revised. The reports print it."),
    ] = "",
) -> None:
    """Verify a forecast, write its final reports, and seal them.

    After that no command replaces it, and it is the official forecast for its year.
    """
    from reportgen.cli.actions.record import publish_folder

    publish_folder(folder, revise, reason, flags.config(check_models=False).shared.output)


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help=_RESULT)],
    new: Annotated[Path, typer.Argument(metavar="NEW", help=_RESULT)],
) -> None:
    """List what changed between two forecasts, and how far each change moved the total."""
    from reportgen.cli.actions.record import list_changes

    list_changes(old, new)


def next_year(
    config: Annotated[
        Path, typer.Option("--config", metavar="FILE", help="A stock's config, or a project's.")
    ],
    year: Annotated[
        int | None,
        typer.Option(
            "--year",
            metavar="YEAR",
            min=1,
            max=9999,
            help="Default: the one after the last forecast.",
        ),
    ] = None,
) -> None:
    """Roll a config forward a year, and say which data are missing.

    Last year's overrides and paragraphs are set aside, and the config is backed up first.
    """
    from reportgen.cli.actions.record import roll_forward

    roll_forward(config, year)

"""The commands, in the order in which --help lists them."""

from typing import Annotated

import typer

from reportgen.cli.commands.app import app
from reportgen.cli.commands.backtest import backtest
from reportgen.cli.commands.brief import brief
from reportgen.cli.commands.check import check
from reportgen.cli.commands.init import init
from reportgen.cli.commands.models import models
from reportgen.cli.commands.record import diff, edits, next_year, publish
from reportgen.cli.commands.render import render
from reportgen.cli.commands.run import forecast, run
from reportgen.cli.commands.shortcut import shortcut
from reportgen.cli.commands.update import update
from reportgen.cli.commands.verify import verify
from reportgen.cli.failures import guarded
from reportgen.cli.help_page import CommandWithHelp, ProgramWithHelp
from runsize.version import VERSION

_PANELS = {
    "Forecast and report": (run, forecast, render, brief, update, app),
    "Review and publish": (edits, diff, publish, next_year),
    "Test a forecast": (backtest, verify),
    "Get started": (init, check, models, shortcut),
}

program = typer.Typer(
    help="Forecast Pacific salmon runs and write the reports, in Word and PDF.",
    epilog="New here? Try 'reportgen init'. Every command has its own --help.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    cls=ProgramWithHelp,
    context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 110},
)


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"reportgen {VERSION}")
        raise typer.Exit


@program.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Holds the options that come before a command."""


for _panel, _commands in _PANELS.items():
    for _command in _commands:
        program.command(cls=CommandWithHelp, rich_help_panel=_panel)(guarded(_command))

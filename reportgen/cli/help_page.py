"""The --help pages. Typer's own take twice as long to load, and show Python's types."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import typer
from typer.core import TyperArgument, TyperCommand, TyperGroup

_Entry = tuple[str, str, str]
"""A heading, what is typed, and what it means."""


class CommandWithHelp(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        _write(formatter, _parameters(self.get_params(ctx)))


class ProgramWithHelp(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        # Typer would load its validators first, which a command's help does not need.
        if len(args) == 2 and args[0] in self.commands and args[1] in ctx.help_option_names:
            command = self.commands[args[0]]
            typer.echo(command.get_help(typer.Context(command, ctx, args[0])))
            raise typer.Exit
        return super().parse_args(ctx, args)

    def format_options(self, ctx: Any, formatter: Any) -> None:
        commands = [
            (vars(command)["rich_help_panel"], name, (command.help or "").partition("\n")[0])
            for name, command in self.commands.items()
        ]
        _write(formatter, [*commands, *_parameters(self.get_params(ctx))])


def _parameters(parameters: Iterable[Any]) -> list[_Entry]:
    entries = []
    for one in parameters:
        if isinstance(one, TyperArgument):
            entries.append(("Arguments", one.metavar or "", one.help or ""))
        elif not one.hidden:
            typed = f"{', '.join(sorted(one.opts, key=len))} {one.metavar or ''}".strip()
            entries.append((one.rich_help_panel or "Options", typed, one.help or ""))
    return entries


def _write(formatter: Any, entries: list[_Entry]) -> None:
    width = max(len(typed) for _, typed, _ in entries)
    panels = defaultdict(list)
    for heading, typed, meaning in entries:
        panels[heading].append((typer.style(typed.ljust(width), fg="cyan"), meaning))
    for heading, rows in panels.items():
        with formatter.section(typer.style(heading, bold=True)):
            formatter.write_dl(rows)

"""The options that commands share. Each is also a key of the config, which checks its value."""

import inspect
import keyword
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from reportgen.config import Config


@dataclass(frozen=True)
class Flag:
    name: str
    value: str | None
    """What stands for its value in the help. A switch has none."""
    help: str
    kind: Any = str


class Panel:
    """Flags that commands take together, and their heading in the help."""

    def __init__(self, title: str, *flags: Flag) -> None:
        self.title = title
        self.flags = flags

    def only(self, *names: str) -> "Panel":
        return Panel(self.title, *(flag for flag in self.flags if flag.name in names))

    def without(self, *names: str) -> "Panel":
        return Panel(self.title, *(flag for flag in self.flags if flag.name not in names))


CONFIG = Flag("config", "FILE", "A TOML file that holds any of these options. Flags win.", Path)
JOBS = Flag("jobs", "N", "How many cores to use. The numbers never depend on it.")
MODEL = Flag(
    "model",
    "SPEC",
    "A model, such as arima:boxcox; see 'reportgen models'. Repeat it. Default: all that suit.",
    list[str],
)
CYCLE = Flag("cycle", "N", "The length of the stock's cycle, or 1 for none. Default: detected.")
GENERAL = Panel("Options", CONFIG, JOBS)
CLUSTER = Panel(
    GENERAL.title,
    Flag("scheduler", "ADDRESS", "A Dask cluster to spread the stocks over, in place of --jobs."),
)
READING = Panel(
    "Reading the data",
    Flag("stock", "NAME", "The stock to take from a file of several, or a name for the only one."),
    Flag("species", "NAME", "The species, in place of what the file says."),
    Flag("measure", "NAME", "The counts to forecast, such as Escapement."),
    Flag("year", "YEAR", "The year to forecast. Default: the file's, or the next one."),
    Flag("first-year", "YEAR", "Leave out the return years before this."),
    Flag("exclude-age", "AGE", "Leave an age out of the forecast and total. Repeat it.", list[str]),
    Flag("sum-duplicates", None, "Add up rows that have the same year and age."),
    Flag("pool-ages", None, "Add up European ages of one total age, such as 1.3 and 2.2."),
    Flag("with", "FILE", "A file or sheet of spawners or smolts to join. Repeat it.", list[str]),
    Flag(
        "column",
        "ROLE=HEADING",
        "What a column is, by its heading or letter, as in count=Adults or age:4=F. Repeat it.",
        list[str],
    ),
    Flag("where", "HEADING=VALUE", "Read only the rows with this value. Repeat it.", list[str]),
    Flag("range", "CELLS", "The table's cells, as in B9:K60, where a sheet holds several."),
    Flag("sheet", "NAME", "The sheet of a workbook. Default: all that hold counts."),
    Flag("encoding", "NAME", "Of a text file, such as cp1252. Default: detected."),
    Flag("decimal", "MARK", "A point or a comma, where 1,234 could be read either way."),
    Flag("year-kind", "KIND", "What a column headed only Year holds: return or brood."),
    Flag("age-notation", "KIND", "How to read an age such as 32: total, european or gilbert-rich."),
)
DAILY = Panel(
    "Daily counts",
    Flag("season", "DAYS", "Its first and last days, as in 03-01:06-15. Default: all counted."),
    Flag("covariate", "NAME", "A column such as flow that bears on timing. Repeat it.", list[str]),
    Flag("counts", "KIND", "daily or cumulative. Default: detected."),
    Flag("date-order", "ORDER", "mdy, dmy or ymd, where 03/04 could be read either way."),
)
DAILY_READING = READING.only(
    "stock", "species", "measure", "sum-duplicates", "sheet", "encoding", "decimal"
)
MODELS = Panel(
    "Models",
    MODEL,
    Flag(
        "select",
        "RULE",
        "The final forecast: ensemble (default), best-by-age, best-total, best-cumulative or a "
        "SPEC.",
    ),
    CYCLE,
    Flag("min-years", "N", "Years of data before the first hindcast. Default: 15, or fewer."),
    Flag("retro-years", "KIND", "Hindcasts that count: balanced (default), constant or variable."),
    Flag("rank-by", "LIST", "Any of mre,mae,mpe,mape,mase,rmse. Default: all six."),
    Flag("ranking", "KIND", "ordinal (default) or scaled."),
)
RANGES = Panel(
    "Range and goal",
    Flag("interval", "KIND", "calibrated (default), prediction, retrospective, meboot or stlboot."),
    Flag("level", "PERCENT", "The share of runs that the range should hold. Default: 80."),
    Flag("reselect", None, "Choose each model's form again in every bootstrap replicate."),
    Flag("draws", "N", "Random draws or bootstrap replicates. Default: 2500."),
    Flag("seed", "N", "The same seed gives the same numbers. Default: 1."),
    Flag("goal", "N", "The goal for the total run, in the units of the counts."),
    Flag("goal-upper", "N", "The top of a goal range, whose bottom is --goal."),
    Flag("green-above", "TIMES", "The multiple of the goal where green begins. Default: 1.5."),
)
HARVEST = Panel(
    "Harvest",
    Flag("escapement-target", "N", "The harvest is whatever of the inshore run is above this."),
    Flag("harvest-rate", "SHARE", "The share of the inshore run to take, such as 0.4."),
    Flag("max-harvest-rate", "SHARE", "The most that either rule may take."),
    Flag("interception", "SHARE", "The share that is caught before the inshore run."),
    Flag("risk", "CHANCE", "Of missing the goal, for the largest fixed harvest. Default: 0.1."),
)
FILES = Panel(
    "Reports",
    Flag("report", "LIST", "Any of full,summary,memo, or none. Default: full,summary.", list[str]),
    Flag("format", "LIST", "Any of docx,pdf,html,xlsx,pptx. Default: docx,pdf.", list[str]),
    Flag("language", "LIST", "en (default), fr, or en,fr for both.", list[str]),
    Flag("figures", None, "Also save each figure as PNG and SVG."),
    Flag("pdfa", None, "Write the PDFs as PDF/A-3a, for an archive."),
    Flag("pdf-engine", "NAME", "weasyprint (default, where it loads) or typst, which is faster."),
)
LOOK = Panel(
    "Reports",
    Flag("templates", "DIR", "A folder of your own templates; see 'reportgen init'.", Path),
    Flag("paper", "SIZE", "letter (default) or a4."),
    Flag("digits", "N", "Round counts to N significant figures, in the tables too."),
    Flag("all-models", None, "Give every model its detailed sections."),
    Flag("draft", None, "Mark every page as a draft. --no-draft takes the mark off."),
    Flag("date", "DATE", "The date on the reports, as in 2026-02-15."),
)
FORECASTING = (MODELS, RANGES, HARVEST, READING)
RENDERING = (FILES, LOOK)


@dataclass(frozen=True)
class Flags:
    """The shared options that were typed."""

    config_file: Path | None
    typed: Mapping[str, Any]

    def config(self, *, check_models: bool = True, **own: Any) -> "Config":
        """The config file under these flags, and under the command's `own` options."""
        from reportgen.config import load_config

        return load_config(self.config_file, {**self.typed, **own}, check_models=check_models)

    def config_for(self, data: Sequence[Path] | None, **own: Any) -> "Config":
        """As `config`, for a command to which these data files were typed."""
        from reportgen.config.picking import refuse_renaming

        config = self.config(**own)
        refuse_renaming(config.shared, data or ())
        return config


def takes(*panels: Panel) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Gives a command these panels' options, as its parameter `flags`."""
    shared = [one for panel in panels for one in _parameters(panel)]

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @wraps(command)
        def with_flags(**given: Any) -> None:
            command(flags=_flags({one.name: given.pop(one.name) for one in shared}), **given)

        own = [one for one in inspect.signature(command).parameters.values() if one.name != "flags"]
        # Typer reads a command's options from these two.
        vars(with_flags)["__signature__"] = inspect.Signature([*own, *shared])
        with_flags.__annotations__ = {one.name: one.annotation for one in (*own, *shared)}
        return with_flags

    return decorate


def _parameters(panel: Panel) -> Iterator[inspect.Parameter]:
    for flag in panel.flags:
        shown = {"help": flag.help, "rich_help_panel": panel.title, "metavar": flag.value}
        yield _parameter(flag.name, flag.kind if flag.value else bool, **shown)
        if not flag.value:
            yield _parameter(f"no-{flag.name}", bool, hidden=True)


def _parameter(name: str, kind: Any, **shown: Any) -> inspect.Parameter:
    option = typer.Option(f"--{name}", **shown)
    return inspect.Parameter(
        name.replace("-", "_") + "_" * keyword.iskeyword(name),
        inspect.Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[kind | None, option],
    )


def _flags(values: dict[str, Any]) -> Flags:
    config_file = values.pop("config", None)
    typed = {name.rstrip("_"): value for name, value in values.items() if value or value == ""}
    for name in [name for name in typed if name.startswith("no_")]:
        typed[name.removeprefix("no_")] = not typed.pop(name)
    return Flags(config_file, typed)


DataFiles = Annotated[
    list[Path] | None,
    typer.Argument(
        metavar="DATA", help="CSV or Excel files of counts. Default: the config's data."
    ),
]


def output_option(value: str, help: str) -> Any:
    return typer.Option("--output", "-o", metavar=value, help=help)

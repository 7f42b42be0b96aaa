"""The keys of a config that have a control: its words, and how it shows and sets them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from reportgen.app.project import typed
from reportgen.app.project.model import Table
from reportgen.config.keys import Keys, field_name
from reportgen.facts.names import SECTIONS
from runsize.errors import InputError
from runsize.schema.region import path_of
from runsize.settings import MEASURES

Widget = Literal["text", "area", "date", "select", "radios", "switch", "several", "slider"]


@dataclass(frozen=True)
class Option:
    key: str
    label: str
    show: Callable[[Keys], Any]
    changes: Callable[[Any], Table]
    """From what the control holds. Raises InputError."""
    widget: Widget = "text"
    hint: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)


def simple(
    key: str,
    label: str,
    parse: Callable[[Any], Any] = str.strip,
    show: Callable[[Any], Any] = lambda value: value or "",
    **more: Any,
) -> Option:
    """For one key. A blank or its default takes it out of the config."""

    def changes(sent: Any) -> Table:
        value, default = parse(sent), Keys.model_fields[field_name(key)].default
        return {key: None if value in ("", default) else value}

    return Option(key, label, lambda keys: show(getattr(keys, field_name(key))), changes, **more)


def choice(key: str, label: str, choices: Mapping[str, str], hint: str = "") -> Option:
    return simple(key, label, widget="select", choices=choices, hint=hint)


def switch(key: str, label: str) -> Option:
    return simple(key, label, bool, bool, widget="switch")


def whole(key: str, label: str, hint: str = "") -> Option:
    return simple(key, label, typed.whole, typed.shown, hint=hint)


def share(key: str, label: str, hint: str = "") -> Option:
    return simple(key, label, typed.share, typed.shown_share, hint=hint)


def several(key: str, label: str, choices: Mapping[str, str], hint: str = "") -> Option:
    def ticked(sent: list[str]) -> Any:
        default = Keys.model_fields[field_name(key)].default
        if default and not sent:
            raise InputError("Tick at least one.")
        return default if set(sent) == set(default) else list(sent)

    return simple(key, label, ticked, list, widget="several", choices=choices, hint=hint)


def _where(text: str) -> dict[str, list[str]] | None:
    rows: dict[str, list[str]] = {}
    for heading, equals, value in (part.partition("=") for part in text.split(";") if part.strip()):
        if not equals:
            raise InputError("Write a heading and its value, as in Origin=Wild.")
        rows.setdefault(heading.strip(), []).append(value.strip())
    return rows or None


def _shown_where(where: Mapping[str, tuple[str, ...]]) -> str:
    return "; ".join(f"{heading}={value}" for heading, each in where.items() for value in each)


def _by_year(text: str) -> dict[str, Any]:
    pairs = [line.partition(":") for line in text.replace(";", "\n").splitlines() if line.strip()]
    if not all(colon and year.strip() and total.strip() for year, colon, total in pairs):
        raise InputError("Write a year and its forecast on each line, as in 2024: 9500.")
    totals = {str(typed.whole(year)): typed.number(total) for year, _, total in pairs}
    if len(totals) < len(pairs):
        raise InputError("A year is given twice. Keep one.")
    return totals


def _official(text: str) -> Table:
    return {"official-forecasts": _by_year(text) or None}


_FOUND = {"": "Work it out"}

NAME = simple("stock", "Stock name")
SPECIES = simple("species", "Species")
MEASURE = simple("measure", "What to forecast", hint="Such as Escapement or Terminal Run.")
YEAR = whole("year", "Year to forecast", "Leave it blank for the file’s own year.")
SHEET = simple("sheet", "Sheet")
READING = (
    simple("range", "Cells of the table", hint="Such as B9:K60."),
    simple("where", "Only rows with", _where, _shown_where, hint="Such as Origin=Wild."),
    choice(
        "year-kind",
        "A column headed Year holds",
        _FOUND | {"return": "Return years", "brood": "Brood years"},
    ),
    choice(
        "age-notation",
        "Age notation",
        _FOUND
        | {"total": "Total age", "european": "European (32 is 3.2)"}
        | {"gilbert-rich": "Gilbert-Rich (32 is age 3)"},
    ),
    choice("decimal", "Decimal mark", _FOUND | {".": "Point (1,234.5)", ",": "Comma (1.234,5)"}),
    simple("encoding", "Text encoding", hint="Such as utf-8 or cp1252."),
    switch("sum-duplicates", "Add up duplicate rows"),
    switch("pool-ages", "Pool European ages by total age"),
)

GOAL = Option(
    "goal",
    "Goal",
    lambda keys: typed.shown_span(keys.goal, keys.goal_upper),
    lambda text: dict(zip(("goal", "goal-upper"), typed.span(text), strict=True)),
    hint="Optional. A number or a range, as in 12000-15000.",
)
RULE = Option(
    "harvest-rule",
    "Harvest rule",
    lambda keys: typed.shown_rule(keys.escapement_target, keys.harvest_rate),
    typed.harvest_rule,
    hint="“40%”, “leave 12000”, or by the size of the run, “10%; 40% from 500000”.",
)
INTERCEPTION = share("interception", "Caught on the way", "A percentage of the run.")
HARVEST = (
    RULE,
    share("max-harvest-rate", "Highest harvest rate"),
    INTERCEPTION,
    share("risk", "Chance of missing the goal to allow", "Usually 10%."),
    simple("green-above", "Green zone from, in goals", typed.number, typed.shown),
)
GROUP = Option(
    "group",
    "Group",
    lambda keys: " > ".join(path_of(keys.group)),
    lambda text: {"group": typed.group(text) or None},
)
OFFICIAL = Option(
    "official-forecasts",
    "Forecasts announced in past years",
    lambda keys: "\n".join(f"{y}: {typed.shown(n)}" for y, n in keys.official_forecasts.items()),
    _official,
    "area",
    "One to a line, as in 2024: 9500.",
)

RANGE = (
    choice(
        "interval",
        "Range from",
        {
            "calibrated": "Past errors, calibrated (advised)",
            "prediction": "The model’s own prediction",
            "retrospective": "Past errors, lognormal",
            "meboot": "Maximum-entropy bootstrap",
            "stlboot": "Trend-and-block bootstrap",
        },
    ),
    simple("level", "Width of the range, %", typed.number, typed.shown),
    whole("draws", "Random draws"),
    whole("seed", "Seed"),
    switch("reselect", "Choose the model’s form afresh for each bootstrap replicate"),
)
HINDCASTS = (
    whole("min-years", "Years of data before the first hindcast", "Usually 15."),
    choice(
        "retro-years",
        "Years that count",
        {
            "balanced": "Balanced: the oldest age’s years",
            "variable": "Variable: each age’s own years",
            "constant": "Constant: every hindcast",
        },
    ),
    whole("cycle", "Years in a cycle", "Blank finds it, and 1 is no cycle."),
)
RANKING = (
    several("rank-by", "Rank on", {name: name.upper() for name in MEASURES}),
    choice(
        "ranking",
        "Kind of ranking",
        {"ordinal": "Ordinal: 1, 2, 3 …", "scaled": "Scaled: by the size of the gap"},
    ),
)
METHOD_KEYS = ("model", "select", *(option.key for option in (*RANGE, *HINDCASTS[:2], *RANKING)))

TITLE = simple("title", "Title of the briefing")
TITLE_BLOCK = (
    simple(
        "authors",
        "Authors",
        lambda text: [name.strip() for name in text.split(";") if name.strip()] or None,
        "; ".join,
        hint="Put a semicolon between names.",
    ),
    simple("agency", "Agency"),
    simple("contact", "Contact"),
    simple("date", "Date", show=lambda day: str(day or ""), widget="date", hint="Blank is today."),
    switch("draft", "Mark as a draft"),
)
PAGE = (
    choice("paper", "Paper", {"letter": "Letter", "a4": "A4"}),
    whole("digits", "Significant figures", "Of every count, in tables too."),
)
CONTENT = (
    Option(
        "sections",
        "Include",
        lambda keys: [name for name in SECTIONS if keys.sections.get(name, True)],
        lambda sent: {"sections": {name: False for name in SECTIONS if name not in sent} or None},
        "several",
        choices=SECTIONS,
    ),
    switch("all-models", "Cover every model in detail"),
)

AS_OF = simple(
    "as-of",
    "As of",
    show=lambda day: str(day or ""),
    widget="date",
    hint="Blank is the last count.",
)
SEASON = (
    simple("season", "First and last days", hint="As in 03-01:06-15."),
    share("counted-share", "Share of the run that is counted here"),
    choice("counts", "The counts are", _FOUND | {"daily": "Daily", "cumulative": "Running totals"}),
    choice(
        "date-order",
        "Dates are written",
        _FOUND | {"mdy": "Month, day, year", "dmy": "Day, month, year", "ymd": "Year, month, day"},
    ),
)

EVERY_OPTION = (
    *(NAME, SPECIES, MEASURE, YEAR, SHEET, *READING, GOAL, *HARVEST, GROUP, OFFICIAL),
    *(*RANGE, *HINDCASTS, *RANKING, TITLE, *TITLE_BLOCK, *PAGE, *CONTENT, AS_OF, *SEASON),
)

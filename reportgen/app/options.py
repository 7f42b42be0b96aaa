"""The controls for a recipe's options, in plain words. Each is named as its option is."""

import re
from collections.abc import Mapping
from dataclasses import replace
from hashlib import sha256
from typing import Any

from reportgen.app.fields import (
    Choice,
    Field,
    Number,
    Paragraphs,
    Radios,
    Several,
    Switch,
    Words,
)
from reportgen.facts.names import PLACES, SECTIONS
from reportgen.tables.comparison import RULE_NAMES
from runsize.errors import Problem
from runsize.settings import MEASURES

_FOUND = {"": "Work it out"}

YEAR = Number(
    "year", "Year to forecast", hint="Leave it blank for the file’s own year.", update_on="blur"
)
READING = (
    Words("stock", "Stock name"),
    Words("species", "Species"),
    Words("measure", "What to forecast", hint="Such as Escapement or Terminal Run."),
    Words("sheet", "Sheet"),
    Choice(
        "year_kind",
        "A column headed Year holds",
        choices=_FOUND | {"return": "Return years", "brood": "Brood years"},
    ),
    Choice(
        "age_notation",
        "Age notation",
        choices=_FOUND
        | {
            "total": "Total age",
            "european": "European (32 is 3.2)",
            "gilbert-rich": "Gilbert-Rich (32 is age 3)",
        },
    ),
    Choice(
        "decimal", "Decimal mark", choices=_FOUND | {".": "Point (1,234.5)", ",": "Comma (1.234,5)"}
    ),
    Words("encoding", "Text encoding", suggestions=("utf-8", "cp1252", "mac-roman", "utf-16")),
    Switch("sum_duplicates", "Add up duplicate rows", False),
    Switch("pool_ages", "Pool European ages by total age", False),
)

GOAL = Number("goal", "Goal", hint="Optional. Reports give the chance of missing it.", whole=False)
EXCLUDED = Several("exclude_ages", "Ages to leave out of the total", ())
FIRST_YEAR = "First year of data"

RANGE = (
    Choice(
        "interval",
        "Range from",
        choices={
            "calibrated": "Past errors, calibrated (advised)",
            "prediction": "The model’s own prediction",
            "retrospective": "Past errors, lognormal",
            "meboot": "Maximum-entropy bootstrap",
            "stlboot": "Trend-and-block bootstrap",
        },
    ),
    Number("level", "Width of the range, %", whole=False),
    Number("draws", "Random draws"),
    Number("seed", "Seed"),
    Switch("reselect", "Choose the model’s form afresh for each bootstrap replicate"),
)
HINDCASTS = (
    Number("min_years", "Years of data before the first hindcast", hint="Usually 15."),
    Choice(
        "retro_years",
        "Years that count",
        choices={
            "balanced": "Balanced: the oldest age’s years",
            "variable": "Variable: each age’s own years",
            "constant": "Constant: every hindcast",
        },
    ),
)
RANKING = (
    Several(
        "rank_by",
        "Rank on",
        hint="“Measures and ranks” spells these out.",
        choices={name: name.upper() for name in MEASURES},
    ),
    Choice(
        "ranking",
        "Kind of ranking",
        choices={"ordinal": "Ordinal: 1, 2, 3 …", "scaled": "Scaled: by the size of the gap"},
    ),
)
SELECT = Choice("select", "Final forecast from", choices=RULE_NAMES)

DOCUMENT = Radios(
    "document",
    "Document",
    "summary",
    choices={
        "memo": "Forecast memo",
        "summary": "Executive Summary",
        "full": "Full Report",
        "briefing": "Briefing on several stocks",
    },
)
TITLE = Words("title", "Title of the briefing")
GROUP = Words("group", "This stock’s group", hint="Optional. Stocks of one group get a total.")
TITLE_BLOCK = (
    Words("authors", "Authors", hint="Put a semicolon between names."),
    Words("agency", "Agency"),
    Words("contact", "Contact"),
    Choice("paper", "Paper", choices={"letter": "Letter", "a4": "A4"}),
    Switch("draft", "Mark as a draft"),
)
CONTENT = (
    Several("sections", "Include", choices=SECTIONS),
    Switch("all_models", "Cover every model in detail"),
)
COMMENTARY = (
    Paragraphs(
        "summary",
        "Commentary",
        hint="It follows the opening answer. Click outside the box to see it.",
        rows=4,
    ),
    *(Paragraphs(place, where) for place, where in PLACES.items() if place != "summary"),
)

_LABELS = {field.name: field.label for field in (YEAR, GOAL, *READING, *RANGE, *HINDCASTS)}
_LABELS |= {"first_year": FIRST_YEAR, "exclude_age": EXCLUDED.label, "rank_by": RANKING[0].label}


def scoped(fields: tuple[Field, ...], owner: object, start: Mapping[str, Any]) -> tuple[Field, ...]:
    """The fields as they belong to one file or stock, with any values that they start from."""
    scope = scope_of(owner)
    return tuple(replace(f, scope=scope, default=start.get(f.name, f.default)) for f in fields)


def scope_of(owner: object) -> str:
    return "of" + sha256(ascii(owner).encode()).hexdigest()[:12]


def problem_in_our_words(problem: Problem) -> str:
    text = str(problem)
    if problem.kind == "no-model-suits":
        text = text.removesuffix(problem.cure)
        text += "Try another model, or shortlist this one beside others."
    return in_our_words(text)


def in_our_words(message: str) -> str:
    """The engine's messages name flags and options. Here they name the controls."""

    def control(match: re.Match[str]) -> str:
        label = _LABELS.get((match[1] or match[2]).replace("-", "_"))
        return f"“{label}”" if label else match[0]

    return re.sub(r"(?<= )--([a-z-]*[a-z])|^[Tt]he option '?(\w+)'?", control, message)

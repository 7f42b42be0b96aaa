"""Carrying on from a saved result: its counts as a data file, and its settings as keys."""

import csv
import math
import tomllib
from collections.abc import Iterator
from io import StringIO
from pathlib import Path
from typing import Any

from reportgen.app.project.model import LOOK, Project
from reportgen.app.project.paths import keep
from reportgen.config import Recipe, recipe_toml
from reportgen.config.keys import key_name
from reportgen.storage.files import slug
from runsize.assembly.stock_data import embedded_stock
from runsize.result.result import Result
from runsize.schema.data import DEFAULT_SPECIES
from runsize.schema.presentation import Attachment
from runsize.settings import Settings
from runsize.stock.stock import Stock


def thawed(project: Project, id: str, result: Result, folder: Path | None) -> Project:
    """The entry as one that is forecast from its counts. With no `folder`, nothing is written."""
    stock = embedded_stock(result.stock)
    name = f"{slug(stock.name)}-counts.csv"
    data = keep(folder, name, counts_csv(stock)) if folder else name
    settings = tomllib.loads(recipe_toml(Recipe(settings=result.settings)))
    look = {k: v for k, v in look_of(result, folder).items() if k not in project.shared}
    own = {
        k: v for k, v in project[id].table.items() if k in (*LOOK, "group", "paragraphs", "edits")
    }
    saved = tomllib.loads(recipe_toml(Recipe(presentation=result.presentation)))
    paragraphs = {
        place: text
        for place, text in saved.get("paragraphs", {}).items()
        if place not in project.shared.get("paragraphs", {})
    }
    # Shared settings never applied to the saved forecast, and must not begin to.
    unshared = [key for key in map(key_name, Settings.model_fields) if key not in settings]
    table = {"data": data, "stock": stock.name} | settings | look | own
    table["paragraphs"] = (paragraphs | own.get("paragraphs", {})) or None
    if stock.species != DEFAULT_SPECIES and not stock.companions:
        table["species"] = stock.species  # Her own file may not say it.
    table["edits"] = [*saved.get("edits", []), *own.get("edits", [])] or None
    return project.rewrite(id, {"data": data}).change(id, dict.fromkeys(unshared) | table)


def look_of(result: Result, folder: Path | None) -> dict[str, Any]:
    """Its title block, logo and sections as keys. The files go in `folder`."""
    look = result.presentation
    keys = tomllib.loads(recipe_toml(Recipe(presentation=look)))
    for name, value in look:
        if isinstance(value, Attachment) and folder:
            keys[key_name(name)] = keep(folder, value.name, value.content)
    return {key: value for key, value in keys.items() if key in LOOK and key != "templates"}


def counts_csv(stock: Stock) -> bytes:
    """A file that reads as this stock and its companions, to the last digit."""
    rows = [row for each in (stock, *stock.companions) for row in _rows(each)]
    writer = csv.DictWriter(text := StringIO(), list({key: 0 for row in rows for key in row}))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode("utf-8-sig")


def _rows(stock: Stock) -> Iterator[dict[str, object]]:
    grids = {
        "Count": stock.counts,
        **{f"Cov_{name}": grid for name, grid in stock.covariates.items()},
        **{f"Pred_{name}": grid for name, grid in stock.predictors.items()},
    }
    details = {"Stock_Name": stock.name, "Stock_Species": stock.species}
    details |= {"Stock_Abundance": stock.measure, "Forecasting_Year": str(stock.year)}
    for row, year in enumerate(stock.years.tolist()):
        for column, age in enumerate(stock.ages):
            numbers = {name: float(grid[row, column]) for name, grid in grids.items()}
            if known := {name: _exact(n) for name, n in numbers.items() if not math.isnan(n)}:
                yield details | {"Run_Year": year, "Age_Class": age.label, "Count": ""} | known


def _exact(number: float) -> str:
    """Three decimals get a fourth, so that 1.234 cannot be taken for a thousand and more."""
    text = repr(number).removesuffix(".0")
    return text + "0" * (len(text.partition(".")[2]) == 3 and "e" not in text)

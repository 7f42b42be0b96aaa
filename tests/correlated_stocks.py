"""Simulated stocks whose good and bad years come together, as results and as files."""

import html
import re
from dataclasses import replace
from pathlib import Path

import numpy as np

import runsize
from made_up import stock_of


def correlated_runs(seed, stocks, years, correlation, spread=0.45):
    """A row for each stock: lognormal about its own median, with a shock that all share."""
    rng = np.random.default_rng(seed)
    shared, own = rng.normal(size=years), rng.normal(size=(stocks, years))
    shocks = np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * own
    return np.round(rng.uniform(5000, 20000, (stocks, 1)) * np.exp(spread * shocks))


def result_of(name, runs=None, seed=0, first_year=2000, stock=None, **options):
    """A quick forecast. `stock` holds fields of the Stock to change."""
    runs = correlated_runs(seed, 1, 20, 0)[0] if runs is None else runs
    made = replace(stock_of({"Total": runs}, first_year), name=name, **(stock or {}))
    return runsize.forecast(made, "naive:years=3", **options)


def write_stocks(path, *names, seed=0):
    """A data file of Coho escapements from 2000 to 2019."""
    rows = [
        f"{name},Coho,{2000 + year},{run:.0f}"
        for name, runs in zip(names, correlated_runs(seed, len(names), 20, 0.5), strict=True)
        for year, run in enumerate(runs)
    ]
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text("\n".join(["Stock,Species,Return Year,Escapement", *rows, ""]))
    return Path(path)


def page_text(path):
    main = Path(path).read_text(encoding="utf-8").partition("<main>")[2]
    return " ".join(html.unescape(re.sub(r"</(td|th|p|h\d)>|(<[^>]*>)", _gap, main)).split())


def _gap(tag):
    return "" if tag[2] else " "


def contents_of(folder):
    paths = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}

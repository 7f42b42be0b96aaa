"""The forecasts of the ForecastR package, its report and the Warm Springs study."""

import csv

import numpy as np
import pytest
from pytest import approx

import runsize
from locations import FIELD, PUBLISHED, REFERENCE, SAMPLES, SHARED, needs_field_files
from runsize.models.spec import parse_spec
from sibling_stocks import FIRST_YEAR, stock_of

# Hand and Haeseker do not print age 3. These stand in for 1978 to 2009, and are not counts: they
# are the 32 values that best give their 63 linear, cohort and percent-by-age forecasts, found
# by least squares with the paper's formulas. Their 21 log forecasts played no part.
INFERRED_JACKS = [
    *(130, 92, 131, 115, 100, 32, 91, 99, 94, 135, 163, 126, 95, 103, 30, 22),
    *(11, 85, 31, 10, 30, 148, 129, 115, 57, 137, 95, 34, 76, 59, 27, 223),
]


def forecastr_points(table):
    """By file, then by model and age. The Kalman rows are tested with that model."""
    points = {}
    for row in csv.DictReader(table.read_text("utf-8").splitlines()):
        if not row["model"].startswith("kalman"):
            points.setdefault(row["file"], {})[row["model"], row["age"]] = float(row["point"])
    return points


def our_points(path, specs):
    result = runsize.forecast(runsize.read_stock(path), models=specs, draws=100)
    return {(m.spec, f.age): f.point for m in result.models for f in m.forecasts}


@pytest.mark.parametrize(
    ("table", "folder"),
    [
        pytest.param(REFERENCE / "forecastr-points-published.csv", SAMPLES, id="published"),
        pytest.param(
            SHARED / "reference" / "forecastr-points-field.csv",
            FIELD,
            id="field",
            marks=needs_field_files,
        ),
    ],
)
def test_every_point_of_the_package_is_matched(table, folder):
    files = forecastr_points(table)
    assert files
    for file, expected in files.items():
        ours = our_points(folder / file, list(dict.fromkeys(spec for spec, _ in expected)))
        assert {key: ours.get(key) for key in expected} == approx(expected, rel=0.001), file


def test_the_reports_return_rate_example_gives_613():
    points = our_points(SAMPLES / "return-rate-example.csv", ["return-rate"])
    assert round(points["return-rate", "3"]) == 613


@pytest.mark.parametrize(
    ("spec", "column"),
    [
        ("sibling:intercept", "forecast_linear"),
        ("log-power:correction=sprugel", "forecast_log"),
        ("cohort-ratio", "forecast_cohort"),
        ("percent-by-age", "forecast_percent_by_age"),
    ],
)
def test_warm_springs_forecasts_follow_from_one_series_of_jacks(spec, column):
    """The tolerance is for the inferred jacks. Log-power without a correction misses by 8%."""
    paper = np.genfromtxt(PUBLISHED / "warm-springs-wild.csv", delimiter=",", names=True)
    stock = stock_of(
        {3: [*INFERRED_JACKS, np.nan], 4: [np.nan, *paper["age_4"]], 5: [np.nan, *paper["age_5"]]}
    )
    rows = np.flatnonzero(np.isfinite(paper[column]))
    pasts = [stock.before(FIRST_YEAR + 1 + row) for row in rows]
    model = parse_spec(spec)
    ours = [sum(model.fit_age(past, age).point for age in stock.ages[1:]) for past in pasts]
    assert ours == approx(paper[column][rows], rel=0.05)
    assert np.mean(ours / paper[column][rows]) == approx(1, abs=0.01)

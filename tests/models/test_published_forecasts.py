"""The forecasts of the ForecastR package and of its report, from their own data."""

import csv

import pytest
from pytest import approx

import runsize
from locations import FIELD, REFERENCE, SAMPLES, SHARED, needs_field_files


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

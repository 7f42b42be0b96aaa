"""The awkward files that are forecast. Those that are refused are in tests/reading."""

import numpy as np
import pytest

import runsize
from locations import FIELD, needs_field_files


@pytest.fixture(scope="module")
def clean(atnarko):
    return runsize.forecast(atnarko)


def texts(result, kind):
    return [note.text for note in result.notes if note.kind == kind]


@pytest.mark.parametrize(
    "name",
    ["wide-by-return-year", "wide-by-brood-year", "markup-in-stock-name", "total-row-disagrees"],
)
def test_the_same_counts_give_the_same_forecasts(awkward_result, clean, name):
    ours, theirs = (
        r.table("forecasts").drop(columns="stock") for r in (awkward_result(name), clean)
    )
    assert ours.equals(theirs)


def test_true_zeros(awkward_result, clean):
    result = awkward_result("true-zeros")
    assert [m.spec for m in result.models if m.at("Total")] == [m.spec for m in clean.models]
    assert any(note.model == "log-power" for note in result.notes if note.kind == "zero-offset")
    assert "MPE and MAPE leave out" in texts(result, "zeros")[0]
    assert result.final.at("6").measures.zero_years == 2


def test_ones_for_zeros_and_record_jacks(awkward_result):
    result = awkward_result("ones-for-zeros-and-record-jacks")
    record = max(run for run in result.stock.total if run)
    assert result.final.total.point < 3 * record
    assert "far outside the fitted range" in texts(result, "extrapolation")[0]
    wild = {model.spec for model in result.models if model.at("Total").point > 2 * record}
    assert wild
    assert wild <= {note.model for note in result.notes if note.kind == "implausible"}


def test_a_year_not_surveyed_stays_missing(awkward_result, clean):
    result = awkward_result("year-not-surveyed")
    assert "2003" in texts(result, "missing-year")[0]
    expected = [
        None if y == 2003 else n for y, n in zip(clean.stock.years, clean.stock.total, strict=True)
    ]
    assert list(result.stock.total) == expected


def test_other_models_cover_an_age_whose_sibling_is_missing(awkward_result):
    result = awkward_result("last-count-missing")
    (refusal,) = result.model("sibling").refusals
    assert (refusal.age, refusal.reason) == ("5", "the count of age 4 in 2017 is missing")
    assert result.final.at("5").point > 0


def test_eight_years(awkward_result, clean):
    result = awkward_result("eight-years")
    left_out = {model.spec for model in clean.models} - {model.spec for model in result.models}
    assert "arima:boxcox" in left_out
    assert left_out <= {note.model for note in result.notes if note.kind == "model-left-out"}
    assert [note.level for note in result.notes if note.kind == "few-years"] == ["warning"]


def test_a_constant_age(awkward_result):
    six = awkward_result("constant-age").final.at("6")
    assert (six.point, six.interval.p10, six.interval.p90) == (100, 100, 100)


@needs_field_files
def test_alagnak_2023_is_not_carried_away():
    result = runsize.forecast(runsize.read_stock(FIELD / "alagnak-2026.csv"), year=2023)
    assert result.final.total.point < 15e6
    totals = [model.at("Total") for model in result.models]
    assert result.model("log-power").at("Total").point == pytest.approx(289e6, rel=0.01)
    assert all(total.implausible for total in totals if total.point >= 15e6)
    assert np.isfinite(result.final.total.interval.p90)

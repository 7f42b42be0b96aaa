"""Every view can be composed for every kind of result, and shows that result's numbers."""

from html import unescape

import numpy as np
import pytest

import runsize
from figure_marks import layout_faults
from locations import AWKWARD, SAMPLES
from reportgen.app.tasks.sheets import bootstrap_sheet, inputs_sheet, result_sheet
from reportgen.figures.registry import lay_out

pytest.importorskip("shiny", reason="the app needs Shiny")
from reportgen.app.steps import compare, explore

EIGHT_YEARS = AWKWARD / "eight-years.csv"
TOTALS = SAMPLES / "stock-b-total-with-covariate.csv"


def quiet(*_):
    pass


@pytest.mark.parametrize(
    ("path", "spec"),
    [(EIGHT_YEARS, "naive"), (TOTALS, "ets"), (SAMPLES / "snake-river-chinook.csv", "return-rate")],
)
def test_one_model_has_every_view_of_explore_and_compare(path, spec):
    result = runsize.forecast(runsize.read_stock(path), spec)
    views = [*explore.VIEWS.keys() - {"bootstrap"}, *compare.VIEWS, "why"]
    shown = {view: result_sheet(view, result, {"standard": None}, quiet) for view in views}
    assert all("<p" in html or "<table" in html for html in shown.values())
    for view in ("forecast", "chances", "models", "final"):
        assert f"{result.final.total.point:,.0f}" in shown[view]


def test_compare_names_every_model(best_by_age_result):
    for view in ("models", "ranks"):
        html = unescape(result_sheet(view, best_by_age_result, {"standard": None}, quiet))
        assert all(model.title in html for model in best_by_age_result.models)


def test_the_data_view_shows_covariates():
    assert "The covariates" in inputs_sheet(runsize.read_stock(TOTALS), 1999, quiet)


def test_replicates_are_drawn_across_a_missing_year():
    stock = runsize.read_stock(AWKWARD / "year-not-surveyed.csv")
    result = runsize.forecast(stock, "naive", interval="stlboot", draws=100)
    assert "its bootstrap replicates" in bootstrap_sheet(result, quiet)

    counts = np.array(result.stock.ages[0].counts, dtype=float)
    sheet = lay_out("replicates", result, series={"3": [tuple(2 * counts)]})
    assert sheet.panels[0].y.axis.high >= 2 * np.nanmax(counts)
    assert not layout_faults(sheet)

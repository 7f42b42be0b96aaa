"""ARIMA and ETS against R's `forecast` 8.20, and against Appendix A of the ForecastR report."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from locations import ATNARKO, FIELD, PUBLISHED, REFERENCE, SAMPLES, SHARED, needs_field_files
from runsize.models.arima import Arima
from runsize.models.base import Sampling
from runsize.models.ets import Ets
from runsize.reading.read import read_stock
from runsize.stock.age import Age
from runsize.uncertainty.bootstrap import resampler

SOURCES = {"published": (REFERENCE, SAMPLES), "field": (SHARED / "reference", FIELD)}
each_source = pytest.mark.parametrize(
    "source", ["published", pytest.param("field", marks=needs_field_files)]
)


def fits_by_year(model, stock, years):
    years = sorted(set(years))
    return dict(
        zip(years, model.fit([stock.before(y) for y in years], Sampling(0, 0)), strict=True)
    )


@cache
def beside_r(source, family, biasadj=False):
    """R's rows, with our fit, its point and its relative error."""
    tables, stocks = SOURCES[source]
    rows = pd.read_csv(tables / f"timeseries-{source}.csv", dtype={"age": str})
    rows = rows[rows.model.str.startswith(family.name)].copy()
    ours = {}
    for (file, spec), group in rows.groupby(["file", "model"]):
        model = family(boxcox="boxcox" in spec, biasadj=biasadj)
        fits = fits_by_year(model, read_stock(stocks / file), group.year)
        ours |= {row.Index: fits[row.year][Age(row.age)] for row in group.itertuples()}
    rows["fit"] = pd.Series(ours)
    rows["ours"] = [getattr(fit, "point", np.nan) for fit in rows.fit]
    return rows


def share_within(tolerance, ours, theirs):
    return np.isclose(ours, theirs, rtol=tolerance).mean()


@each_source
def test_arima_forecasts_are_rs(source):
    rows = beside_r(source, Arima)
    assert share_within(0.01, rows.ours, rows.point) >= 0.95


@each_source
def test_bias_adjusted_forecasts_are_rs(source):
    rows = beside_r(source, Arima, biasadj=True).dropna(subset="point_biasadj")
    # At λ = -1 the series is 1 less a trifle, and R's variance is mostly its starting error.
    rows = rows[rows["lambda"] > -0.5]
    assert share_within(0.01, rows.ours, rows.point_biasadj) >= 0.95
    assert {fit.statistic for fit in rows.fit} == {"mean"}


@each_source
def test_every_lambda_is_rs(source):
    rows = beside_r(source, Arima).dropna(subset="lambda")
    assert [fit.power for fit in rows.fit] == pytest.approx(rows["lambda"].tolist(), abs=2e-4)


@each_source
def test_ets_forecasts_are_near_rs_and_fit_at_least_as_well(source):
    rows = beside_r(source, Ets)
    aicc = np.array([fit.detail().statistics["AICc"] for fit in rows.fit])
    assert share_within(0.05, rows.ours, rows.point) >= 0.75
    assert np.mean(aicc <= rows.aicc + 0.1) >= 0.95


@pytest.mark.parametrize("family", [Arima, Ets])
def test_where_the_fit_is_rs_so_are_the_aicc_and_the_prediction_interval(family):
    rows = beside_r("published", family)
    rows = rows[np.isclose(rows.ours, rows.point, rtol=0.002) & ~(rows["lambda"] < -0.5)]
    rng = np.random.default_rng(1)
    bounds = np.array([np.quantile(fit.predict(rng, 50_000), [0.1, 0.9]) for fit in rows.fit])
    aicc = np.array([fit.detail().statistics["AICc"] for fit in rows.fit])
    assert len(rows) > 50
    assert share_within(0.03, np.ptp(bounds, axis=1), rows.upper80 - rows.lower80) >= 0.95
    assert np.mean(np.abs(aicc - rows.aicc) < 0.1) >= 0.9


@pytest.fixture(scope="module")
def appendix_a():
    return fits_by_year(Arima(boxcox=True), read_stock(ATNARKO), range(2008, 2019))


@pytest.mark.parametrize("age", range(4))
def test_appendix_a_forms_lambdas_points_and_intervals(appendix_a, age):
    row = pd.read_csv(PUBLISHED / "appendix-a-summary.csv").iloc[age]
    fit = appendix_a[2018][Age(str(row.age))]
    assert (
        str(fit.describe())
        == f"ARIMA({row.p:.0f},{row.d:.0f},{row.q:.0f}), λ = {row.boxcox_lambda:.2f}"
    )
    assert fit.power == pytest.approx(row.boxcox_lambda, abs=1e-4)
    assert fit.point == pytest.approx(row.point, rel=0.01)
    assert fit.statistic == "median"
    points = fit.bootstrap(resampler("meboot", np.random.default_rng(1), 2500, reselect=False))
    assert np.quantile(points, [0.1, 0.9]) == pytest.approx([row.p10, row.p90], rel=0.08)


def test_appendix_a_hindcasts(appendix_a):
    printed = pd.read_csv(PUBLISHED / "appendix-a-hindcasts.csv", dtype={"age": str})
    ours = []
    for row in printed.itertuples():
        fits = appendix_a[row.year]
        ages = fits if row.age == "Total" else [Age(row.age)]
        ours.append(sum(fits[age].point for age in ages))
    assert len(ours) == 44
    assert ours == pytest.approx(printed.forecast.tolist(), rel=0.01)

import numpy as np
import pytest

import runsize
from bayes_reports import report_faults, report_words
from locations import FIELD, needs_field_files
from runsize.models.ricker.model import RickerBayes
from runsize.schema.posterior import Outlook
from runsize.stock.age import Age
from spawner_stocks import SAMPLING, regression, ricker_stock

DECILES = [0.1, 0.5, 0.9]


def fits(stock, **options):
    return RickerBayes(**options).fit([stock.before(stock.year)], SAMPLING)[0]


def test_the_predictive_is_students_t_where_the_bounds_do_not_bind():
    stock = ricker_stock(years=15)
    ols, now = regression(stock)
    lower, upper = ols.get_prediction(now).conf_int(obs=True, alpha=0.2)[0]
    expected = now[1] * np.exp([lower, now @ ols.params, upper])
    draws = fits(stock)[Age("2")].predict(np.random.default_rng(), 2500)
    assert np.quantile(draws, DECILES) == pytest.approx(expected, rel=0.01)


def test_a_binding_bound_gives_what_rejecting_unbounded_draws_does():
    stock = ricker_stock(years=12, b=-1 / 50_000)
    ols, now = regression(stock)
    rng, n = np.random.default_rng(1), 1_000_000
    sigma = np.sqrt(ols.ssr / rng.chisquare(ols.df_resid, n))
    errors = rng.multivariate_normal(np.zeros(3), ols.normalized_cov_params, n)
    free = ols.params + sigma[:, None] * errors
    allowed = free[:, 1] <= 0
    assert allowed.mean() < 0.5
    runs = now[1] * np.exp(free @ now + sigma * rng.standard_normal(n))
    own = fits(stock)[Age("2")]
    assert np.quantile(own.predict(rng, 4000), DECILES) == pytest.approx(
        np.quantile(runs[allowed], DECILES), rel=0.015
    )
    assert np.median(own.inference.sigma) == pytest.approx(np.median(sigma[allowed]), rel=0.02)


def test_the_ages_draws_line_up_and_their_points_add_to_the_median_total():
    by_age = fits(ricker_stock(shares={"3": 0.2, "4": 0.5, "5": 0.3})).values()
    total = sum(fit.predict(np.random.default_rng(i), 999) for i, fit in enumerate(by_age))
    assert sum(fit.point for fit in by_age) == pytest.approx(np.median(total), rel=0.002)


def test_returns_in_other_units_than_spawners_are_refused():
    assert "same units" in str(fits(ricker_stock(a=0.001))[Age("2")])


def test_the_harvest_is_its_share_of_the_run_and_each_single_fit_is_the_ricker_models():
    stock = ricker_stock()
    specs = ["ricker-bayes:harvest-rate=0.4", "ricker:covariates=none", "ricker:covariates=SST"]
    bayes, *single = runsize.forecast(stock, specs).models
    run, harvest = bayes.posterior.outlooks
    assert harvest.percentiles == pytest.approx(0.4 * np.array(run.percentiles))
    assert [fit.run for fit in bayes.posterior.ricker.single_fits] == pytest.approx(
        [model.at("Total").point for model in single]
    )


@needs_field_files
def test_southern_southeast_pink_salmon_in_2002():
    stock = runsize.read_stock(FIELD / "pink-southern-2002.csv")
    interval = runsize.forecast(stock, "ricker-bayes").final.total.interval
    assert (interval.p10, interval.p50, interval.p90) == pytest.approx(
        (14.4e6, 30.7e6, 65.7e6), rel=0.02
    )


@pytest.mark.parametrize(
    ("shares", "specs"),
    [
        ({"2": 1}, ["ricker-bayes:harvest-rate=0.4"]),
        ({"3": 0.3, "4": 0.7}, ["ricker-bayes:covariates=none", "ricker-bayes", "naive"]),
    ],
)
def test_its_report_is_complete_and_cleanly_laid_out(shares, specs):
    result = runsize.forecast(ricker_stock(shares), specs, goal=20_000)
    assert "Higher SST goes with more fish" in report_words(result)
    assert report_faults(result) == []


def test_an_outlooks_chance_is_read_between_its_percentiles():
    outlook = Outlook(label="Run", percentiles=range(10, 1000, 10), year=2020, runs=1)
    chances = [outlook.chance_below(fish) for fish in (1, 255, 5000)]
    assert chances == pytest.approx([0, 0.255, 1])

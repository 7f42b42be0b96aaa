"""The two bootstraps, against their definitions, R's loess and Appendix A."""

import csv
import shutil
import subprocess

import numpy as np
import pytest
from pytest import approx

from locations import ATNARKO, PUBLISHED
from runsize.models.arima import Arima
from runsize.models.base import Sampling
from runsize.reading.read import read_stock
from runsize.uncertainty.bootstrap import local_trend, resampler

pytestmark = pytest.mark.filterwarnings("error")

METHODS = ["meboot", "stlboot"]
# The worked example of Vinod and López-de-Lacalle 2009. Its mean step is 15.
EXAMPLE = np.array([4.0, 12, 36, 20, 8])
RUNS = np.round(np.random.default_rng(1).lognormal(7, 0.8, 24))


def replicates(method, series, draws=2000, **options):
    resample = resampler(method, np.random.default_rng(0), draws, False)
    return resample(np.array(series, dtype=float), **options)


def test_meboot_fills_intervals_that_are_shifted_to_keep_the_mean():
    """0-6 moves up to a mean of 5, and 28-51 down to a mean of 32."""
    values = replicates("meboot", EXAMPLE, 100_000).ravel()
    intervals = np.array([(2, 8), (6, 10), (10, 16), (16, 28), (20.5, 43.5)])
    for x in (4, 7, 9, 13, 19, 25, 40):
        share = np.clip((x - intervals[:, 0]) / np.ptp(intervals, axis=1), 0, 1).mean()
        assert (values <= x).mean() == approx(share, abs=0.003)
    assert (values.min(), values.max()) == approx((2, 43.5), abs=0.01)
    assert values.mean() == approx(EXAMPLE.mean(), abs=0.05)


def test_meboot_trims_a_tenth_of_the_steps_from_each_end():
    """The trimmed step is 1, so the last interval, 55-101, moves to a mean of 77.5."""
    assert replicates("meboot", [*range(1, 11), 100], 20_000).max() == approx(100.5, abs=0.02)


def test_meboot_keeps_the_order_of_the_years():
    assert (replicates("meboot", EXAMPLE).argsort() == EXAMPLE.argsort()).all()


def test_meboot_favours_no_year_among_ties():
    means = replicates("meboot", [0, 0, 0, 0, 50, 90], 20_000).mean(axis=0)
    assert means[:4] == approx([means[:4].mean()] * 4, rel=0.05)


def test_meboot_reaches_below_a_series_with_negative_values():
    """The first interval, from -16 - 15 to -14, moves to a mean of -15."""
    assert replicates("meboot", EXAMPLE - 20, 20_000).min() == approx(-23.5, abs=0.01)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
@pytest.mark.parametrize(
    "places", [np.arange(24), np.delete(np.arange(27), [3, 11, 12]), np.arange(5)]
)
def test_the_trend_is_the_loess_of_r(places):
    known = RUNS[: len(places)]
    script = f"""
        t <- c({", ".join(map(str, places))}); y <- c({", ".join(map(str, known))})
        cat(fitted(loess(y ~ t, span = 6.000001 / length(t), degree = 1, surface = "direct")))
    """
    printed = subprocess.run(
        ["Rscript", "-"], input=script, capture_output=True, text=True, check=True
    ).stdout
    assert local_trend(known, places) == approx([float(w) for w in printed.split()], rel=1e-5)


def test_stlboot_moves_the_remainders_in_neighbouring_pairs():
    series = np.random.default_rng(2).normal(size=20)
    trend = local_trend(series, np.arange(20))
    distances = np.abs((replicates("stlboot", series, 200) - trend)[..., None] - (series - trend))
    assert distances.min(axis=-1).max() < 1e-12
    follows = np.diff(distances.argmin(axis=-1)) == 1
    even, odd = follows[:, ::2].all(axis=1), follows[:, 1::2].all(axis=1)
    assert (even | odd).all()
    assert 0.35 < even.mean() < 0.65


def test_stlboot_works_in_logs_where_the_spread_is_in_proportion():
    """Each pair of years has one ratio, so Guerrero's λ is 0."""
    series = np.outer(RUNS[:10], [1, 2]).ravel()
    trend = local_trend(np.log(series), np.arange(20))
    drawn = replicates("stlboot", series, 50)
    distances = np.abs((np.log(drawn) - trend)[..., None] - (np.log(series) - trend))
    assert distances.min(axis=-1)[drawn > series.min() / 2].max() < 1e-4


@pytest.mark.parametrize("method", METHODS)
def test_gaps_stay_gaps_and_counts_stay_counts(method):
    series = np.array([np.nan, 5, 0, 0, 900, np.nan, 3, 0, 40, 700, np.nan])
    drawn = replicates(method, series)
    assert (np.isnan(drawn) == np.isnan(series)).all()
    assert np.nanmin(drawn) >= 0
    assert np.nanmin(replicates(method, series + 1)) > 0


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("series", [[100] * 9, [0] * 9, [7], [np.nan] * 3])
def test_a_series_that_never_varies_is_repeated(method, series):
    np.testing.assert_array_equal(replicates(method, series, 2), [series, series])


@pytest.mark.parametrize("method", METHODS)
def test_only_an_uncorrelated_series_is_drawn_independently(method):
    def is_shuffled(series):
        return np.isin(replicates(method, series, 20, iid_if_uncorrelated=True), series).all()

    assert is_shuffled(RUNS)
    assert not is_shuffled(np.sort(RUNS))
    assert not is_shuffled(RUNS + np.tile([20_000, 0, 0, 0], 6))


def test_meboot_gives_the_intervals_of_appendix_a():
    stock = read_stock(ATNARKO)
    (fits,) = Arima(boxcox=True).fit([stock.before(stock.year)], Sampling(seed=1, draws=2500))
    resample = resampler("meboot", np.random.default_rng(1), 2500, False)
    draws = {age.label: fit.bootstrap(resample) for age, fit in fits.items()}
    draws["Total"] = sum(draws.values())
    rows = csv.DictReader((PUBLISHED / "appendix-a-summary.csv").read_text("utf-8").splitlines())
    printed = np.array([(row["p10"], row["p90"]) for row in rows], dtype=float)
    ours = np.nanquantile(list(draws.values()), [0.1, 0.9], axis=1).T
    assert ours == approx(printed, rel=0.08)

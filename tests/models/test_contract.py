"""What every registered model must do."""

from dataclasses import replace

import numpy as np
import pytest

from made_up import altered_from, simulated_stock
from runsize.models.base import Fit, Sampling, Unsuitable
from runsize.models.registry import ALIASES, DEFAULT_SPECS, FAMILIES
from runsize.models.spec import parse_spec
from runsize.uncertainty.bootstrap import resampler

VARIANTS = [
    "naive:geometric",
    "naive:lag=4",
    "arima:boxcox,biasadj",
    "sibling:intercept",
    "log-power:covariates",
    "glm:family=negbin",
    "dynamic:siblings=0,parents",
]
SPECS = list(dict.fromkeys([*FAMILIES, *DEFAULT_SPECS, *ALIASES.values(), *VARIANTS]))
QUICK = [spec for spec in SPECS if not parse_spec(spec).costly]
SAMPLING = Sampling(seed=1, draws=200)
STOCK = simulated_stock(seed=4)
YEAR = STOCK.year - 3


def fits_of(model, stock, year=YEAR):
    fits = model.fit([stock.before(year)], SAMPLING)[0]
    assert list(fits) == list(stock.targets)
    if reasons := [str(fit) for fit in fits.values() if "pip install" in str(fit)]:
        pytest.skip(reasons[0])
    made = {age: fit for age, fit in fits.items() if isinstance(fit, Fit)}
    assert len(made) >= 2
    return made


def points(fits):
    return [fit.point for fit in fits.values() if isinstance(fit, Fit)]


@pytest.mark.parametrize("spec", SPECS)
def test_no_count_from_the_forecast_year_on_changes_a_forecast(spec):
    model = parse_spec(spec)
    fits = fits_of(model, STOCK)
    assert points(fits_of(model, altered_from(STOCK, YEAR))) == points(fits)
    for fit in fits.values():
        assert np.isfinite(fit.point)
        assert str(fit.describe())
        draws = fit.predict(np.random.default_rng(1), 200)
        assert draws.shape == (200,)
        assert np.percentile(draws, 2) < fit.point < np.percentile(draws, 98)


@pytest.mark.parametrize("spec", QUICK)
def test_earlier_counts_do_change_it(spec):
    model = parse_spec(spec)
    assert points(fits_of(model, altered_from(STOCK, YEAR - 6))) != points(fits_of(model, STOCK))


@pytest.mark.parametrize("spec", QUICK)
def test_a_year_is_fitted_the_same_alone_as_in_a_batch(spec):
    model = parse_spec(spec)
    batch = model.fit([STOCK.before(year) for year in range(YEAR - 2, YEAR + 3)], SAMPLING)
    assert points(batch[2]) == pytest.approx(points(fits_of(model, STOCK)), rel=1e-12)


@pytest.mark.parametrize("spec", QUICK)
def test_a_fit_explains_itself_and_can_be_bootstrapped(spec):
    model = parse_spec(spec)
    assert model.title
    assert str(model.summary).endswith(".")
    for fit in fits_of(model, STOCK).values():
        detail = fit.detail()
        assert len(detail.years) == len(detail.residuals)
        assert all(year < YEAR for year in detail.years)
        if not model.bayesian:
            replicates = fit.bootstrap(resampler("meboot", np.random.default_rng(1), 30, False))
            assert replicates.shape == (30,)
            assert np.nanstd(replicates) > 0


@pytest.mark.parametrize("spec", [s for s in QUICK if "poisson" not in s and "negbin" not in s])
def test_scaling_the_counts_scales_the_forecast(spec):
    model = parse_spec(spec)
    predictors = {name: grid * 1000 for name, grid in STOCK.predictors.items()}
    scaled = replace(STOCK, counts=STOCK.counts * 1000, predictors=predictors)
    expected = 1000 * np.array(points(fits_of(model, STOCK)))
    assert points(fits_of(model, scaled)) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("spec", SPECS)
def test_a_model_with_no_data_stands_down_with_a_reason(spec):
    empty = replace(STOCK, counts=np.full(STOCK.counts.shape, np.nan))
    for refusal in parse_spec(spec).fit([empty.before(YEAR)], SAMPLING)[0].values():
        assert isinstance(refusal, Unsuitable)
        assert str(refusal)


@pytest.mark.parametrize("name", [name for name in FAMILIES if name in QUICK and name != "naive"])
def test_a_window_hides_the_years_before_it(name):
    model = parse_spec(f"{name}:window=12")
    counts = STOCK.counts.copy()
    counts[:4] *= 7
    changed = replace(STOCK, counts=counts)
    assert points(fits_of(model, changed)) == points(fits_of(model, STOCK))

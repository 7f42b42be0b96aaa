"""The distribution of a sum of runs, against hand calculations and simulated truth."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from correlated_stocks import correlated_runs, result_of
from runsize.schema.performance import Calibration
from runsize.uncertainty.groups import Copula, Part, error_correlation
from runsize.uncertainty.shared_error import SharedError

SCORES = stats.norm.ppf(np.arange(1, 200) / 200)


def part(errors, first_year=2000, mean=1000.0, deviation=100.0):
    years = tuple(range(first_year, first_year + len(errors)))
    return Part(mean, mean + deviation * SCORES, years, np.array(errors, dtype=float))


def part_of(result):
    return Part.of_result(result.final, 80)


def joined(parts, correlation=None, batches=20):
    return Copula(parts, 2, batches, correlation).total(parts)


@pytest.mark.parametrize("correlation", [-0.5, 0, 0.6, 1])
def test_normal_runs_add_up_as_their_variances_say(correlation):
    parts = [part([], mean=1000, deviation=100), part([], mean=3000, deviation=200)]
    matrix = np.array([[1, correlation], [correlation, 1]])
    deviation = np.sqrt(100**2 + 200**2 + 2 * correlation * 100 * 200)
    lower, upper = joined(parts, matrix).central(80)
    assert (lower + upper) / 2 == pytest.approx(4000)
    assert (upper - lower) / 2 == pytest.approx(1.2816 * deviation, rel=0.015)


def test_a_pairs_correlation_is_shrunk_as_worked_by_hand():
    # The shared years are 2001 to 2004: r = 2 / 4, with three years' evidence.
    one, other = part([9, 1, -1, 1, 1]), part([1, -1, 1, -1, 9], first_year=2001)
    correlation, shared = error_correlation([one, other], edition=2)
    average = (3 * 0.5 + 4 * 0.3) / 7
    assert shared[0, 1] == 4
    assert correlation[0, 1] == pytest.approx((3 * 0.5 + 10 * average) / 13)


@pytest.mark.parametrize("other", [part([]), part([0.5]), part([1, 2], 1950), part([0, 0, 0])])
def test_without_evidence_stocks_are_not_taken_to_be_independent(other):
    parts = [part([0.3, -0.2, 0.1]), other]
    assert Copula(parts, 2, 1).mean_correlation(parts) == pytest.approx(0.3)


def test_correlations_that_cannot_all_hold_still_keep_each_stocks_own_range():
    impossible = np.array([[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]])
    total = joined([part([]), *(part([], mean=0, deviation=0) for _ in "ab")], impossible)
    assert total.central(80) == pytest.approx((1000 - 128.16, 1000 + 128.16), abs=2)


def test_the_total_is_the_same_every_time_and_in_any_order():
    parts = [part_of(result_of(f"River {seed}", seed=seed)) for seed in range(3)]
    assert joined(parts).central(80) == pytest.approx(joined(parts[::-1]).central(80), rel=1e-12)


def test_years_with_no_fish_or_no_count_leave_the_errors_finite():
    runs = correlated_runs(0, 1, 24, 0)[0]
    runs[[18, 21]] = 0, np.nan
    made = part_of(result_of("Creek", runs))
    assert 2018 in made.years
    assert 2021 not in made.years
    assert np.isfinite(made.errors).all()


def coverages(parts, totals):
    """Of the total's 80% range, and of the one that independent stocks would have."""
    ranges = (joined(parts, given, 1).central(80) for given in (None, np.eye(len(parts))))
    return [np.mean((low <= totals) & (totals <= high)) for low, high in ranges]


@pytest.mark.parametrize(("correlation", "years"), [(0.3, 15), (0.6, 15), (0.6, 40)])
def test_the_80_percent_range_covers_that_often_and_independence_would_not(correlation, years):
    """Each stock's own range is the true one, so only the correlation has to be learnt."""
    covered = []
    for seed in range(100):
        runs = correlated_runs(seed, 5, years + 2000, correlation)
        medians = np.median(runs, axis=1)
        parts = [
            Part(median, median * np.exp(0.45 * SCORES), tuple(range(years)), np.log(past / median))
            for median, past in zip(medians, runs[:, :years], strict=True)
        ]
        covered.append(coverages(parts, runs[:, years:].sum(axis=0)))
    with_correlation, independent = np.mean(covered, axis=0)
    assert with_correlation == pytest.approx(0.8, abs=0.03)
    assert independent < 0.65


def test_a_total_of_real_forecasts_covers_about_as_often_as_its_stocks_do():
    """A total inherits any narrowness of its stocks' own ranges, and should add little to it."""
    alone, together = [], []
    for seed in range(25):
        runs = correlated_runs(seed, stocks=5, years=330, correlation=0.6)
        results, future = [result_of("River", past) for past in runs[:, :30]], runs[:, 30:]
        for result, run in zip(results, future, strict=True):
            own = result.final.total.interval
            alone.append(np.mean((own.lower <= run) & (run <= own.upper)))
        together.append(coverages([part_of(result) for result in results], future.sum(axis=0)))
    with_correlation, independent = np.mean(together, axis=0)
    assert with_correlation == pytest.approx(np.mean(alone), abs=0.05)
    assert independent < np.mean(alone) - 0.2


def with_past(runs):
    """Stocks that were always forecast at 1,000, with a range of log errors of 0.4."""
    years, ends = tuple(range(len(runs[0]))), 1000 * np.exp(0.4 * stats.norm.ppf([0.1, 0.9]))
    fields = {"forecast": 1000, "lower": ends[0], "upper": ends[1], "quantile": 0.5}
    same = {name: [value] * len(years) for name, value in fields.items()}
    held = dict.fromkeys(("inside_50", "inside_80", "inside_level"), 0)
    return [(Calibration(years=years, actual=own.tolist(), **same, **held), 80) for own in runs]


def errors_of(correlation, years, seed):
    matrix = correlation + (1 - correlation) * np.eye(5)
    return 0.4 * np.random.default_rng(seed).multivariate_normal(np.zeros(5), matrix, years).T


@pytest.mark.parametrize(("truth", "of_pairs"), [(0.0, 0.6), (0.7, 0.0), (0.3, 0.3)])
def test_a_totals_record_corrects_the_correlation_of_its_pairs(truth, of_pairs):
    records = (with_past(1000 * np.exp(errors_of(truth, 40, seed))) for seed in range(10))
    found = [SharedError(record).correlation(of_pairs, leverage=4) for record in records]
    assert np.median(found) == pytest.approx(truth, abs=0.15)


def test_a_stock_without_a_record_is_never_counted_on_to_offset_the_others():
    [record, *_] = with_past(np.full((1, 5), 1000.0))
    tested = [replace(part([], mean=mean), ranges=record) for mean in (1000, 2000)]
    untested = part([], mean=3000)
    copula = Copula([*tested, untested], 2, 1, overall=lambda *_: -0.25)
    assert copula.mean_correlation(tested) == pytest.approx(-0.25)
    assert copula.mean_correlation([tested[0], untested]) == 0


def test_a_decline_that_all_share_joins_stocks_that_were_independent_but_only_afterwards():
    errors = errors_of(0, 40, seed=1)
    errors[:, -4:] -= 0.8
    shared = SharedError(with_past(1000 * np.exp(errors)))
    assert shared.correlation(0, leverage=4, before=36) < 0.2
    assert shared.correlation(0, leverage=4) > 0.8

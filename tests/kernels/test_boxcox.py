import numpy as np
import pytest
from scipy import special

from runsize.kernels import boxcox

COUNTS = np.array([0.5, 1.0, 30.0, 4000.0])


@pytest.mark.parametrize("power", [-1, -0.3, 0, 1e-12, 0.5, 2])
def test_transform_is_scipys_and_invert_undoes_it(power):
    transformed = boxcox.transform(COUNTS, power)
    assert transformed == pytest.approx(special.boxcox(COUNTS, power))
    assert boxcox.invert(transformed, power) == pytest.approx(COUNTS)


def test_values_beyond_the_range_keep_their_order():
    assert boxcox.invert(np.array([-4.0, -2.0]), 0.5).tolist() == [-1, 0]
    assert boxcox.invert(np.array([2.0, 3.0]), -0.5).tolist() == [np.inf, np.inf]


def pairs_made_for(power):
    """Pairs whose spread is exactly proportional to their mean to the power 1 - λ."""
    means = np.array([10.0, 40, 15, 90, 25, 60])
    spread = 0.005 * means ** (1 - power)
    return np.column_stack([means - spread, means + spread]).reshape(1, -1)


@pytest.mark.parametrize("power", [-0.5, 0, 0.7, 1.5])
def test_guerrero_finds_the_power_that_evens_the_spread(power):
    assert boxcox.guerrero(pairs_made_for(power)) == pytest.approx(power, abs=1e-4)
    bounded = boxcox.guerrero(pairs_made_for(power), lower=0, upper=1)
    assert bounded == pytest.approx(np.clip(power, 0, 1), abs=1e-4)


def test_pairs_count_back_from_the_last_known_year():
    row = np.concatenate([[np.nan, np.nan, 777], pairs_made_for(0.3)[0], [np.nan]])
    assert boxcox.guerrero(row[np.newaxis]) == pytest.approx(0.3, abs=1e-4)


def test_a_run_of_every_other_year_is_paired_across_its_gaps():
    row = np.full((1, 24), np.nan)
    row[:, ::2] = pairs_made_for(0.3)
    assert boxcox.guerrero(row) == pytest.approx(0.3, abs=1e-4)


def test_series_that_say_nothing_are_left_untransformed():
    assert boxcox.guerrero(np.array([[5.0] * 10, [5.0] * 9 + [80.0]])).tolist() == [1, 1]

import math

import pytest

import runsize
from made_up import stock_of
from reportgen.facts.record import coverage_verdict
from reportgen.language.language import ENGLISH


@pytest.mark.parametrize(
    ("value", "text"),
    [(40_123_456.7, "40,123,457"), (40, "40"), (3.14159, "3.14"), (0, "0"), (-1234.4, "−1,234")],
)
def test_fish_get_separators_and_sensible_precision(value, text):
    assert ENGLISH.fish(value) == text


def test_a_column_shares_the_decimals_of_its_scale():
    assert [ENGLISH.fish(x, like=2.5) for x in (12, 0.456)] == ["12.00", "0.46"]


@pytest.mark.parametrize("unknown", [None, math.nan, math.inf])
@pytest.mark.parametrize(
    "write", [ENGLISH.fish, ENGLISH.decimal, ENGLISH.percent, ENGLISH.significant]
)
def test_an_unknown_number_is_a_dash(write, unknown):
    assert write(unknown) == "–"


def test_a_number_that_rounds_to_zero_has_no_sign():
    assert ENGLISH.decimal(-0.001) == "0.00"
    assert ENGLISH.signed(ENGLISH.percent(0.001)) == "0%"
    assert [ENGLISH.percent(eighths / 8) for eighths in (1, 5, -1)] == ["13%", "63%", "−13%"]
    assert ENGLISH.signed(ENGLISH.percent(0.12)) == "+12%"


def test_a_chance_is_never_certain_but_a_share_can_be_whole():
    assert [ENGLISH.chance(p) for p in (0, 0.37, 1)] == ["<1%", "37%", ">99%"]
    assert [ENGLISH.share(p) for p in (0, 0.001, 1)] == ["0%", "<1%", "100%"]


@pytest.mark.parametrize(
    ("p", "text"), [(0.4321, "0.43"), (0.0123, "0.012"), (0.04999, "0.049"), (1e-9, "<0.001")]
)
def test_a_p_value_stays_on_its_side_of_five_percent(p, text):
    assert ENGLISH.p_value(p) == text


@pytest.mark.parametrize(
    ("counts", "text"), [([31, 44, 38, 52], "3"), ([3.1, 4.4, 3.8, 5.2], "3.142")]
)
def test_small_whole_counts_are_fish_and_small_fractions_are_millions(counts, text):
    result = runsize.forecast(stock_of({"Total": counts}), "naive")
    assert ENGLISH.fish_format(result.stock)(3.14159) == text


@pytest.mark.parametrize(
    ("tail", "text"), [(0.1, "a 1 in 10"), (0.025, "a 1 in 40"), (0.08, "an 8%"), (0.17, "a 17%")]
)
def test_odds_are_one_in_n_only_where_that_is_exact(tail, text):
    assert ENGLISH.with_article(ENGLISH.odds(tail)) == text


@pytest.mark.parametrize(
    ("value", "reference", "text"),
    [
        (112, 100, "12% above"),
        (65, 100, "35% below"),
        (100.2, 100, "about the same as"),
        (340, 100, "3.4 times"),
        (5, 0, "above"),
    ],
)
def test_a_forecast_is_set_against_a_reference_in_words(value, reference, text):
    assert ENGLISH.against(value, reference) == text


def test_large_counts_are_put_in_millions():
    assert ENGLISH.in_millions(41_234_567) == "41.2 million"
    assert ENGLISH.in_millions(850_000, 1_204_000) == "0.85 to 1.20 million"
    assert ENGLISH.in_millions(999_000) == ""


@pytest.mark.parametrize(
    ("inside", "n", "verdict"),
    # Of 10 runs at 80%, P(5 or fewer) = 0.033 and P(6 or fewer) = 0.121. 0.8^14 = 0.044.
    [(5, 10, "narrow"), (6, 10, "fits"), (13, 13, "fits"), (14, 14, "wide"), (0, 4, "too few")],
)
def test_coverage_is_faulted_only_where_chance_would_seldom_give_it(inside, n, verdict):
    assert coverage_verdict(inside, n, 0.8) == verdict

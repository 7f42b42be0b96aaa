import numpy as np
import pytest

import runsize
from made_up import altered_from, simulated_stock, stock_of, with_counts
from runsize import InputError
from runsize.settings import RULES

MODELS = ["naive:years=1", "naive:years=5", "sibling", "log-power"]
JACKS = {"age": 3, "model": "naive", "reason": "Few are counted."}


def counted_years(forecast):
    past = forecast.hindcasts
    return [year for year, counted in zip(past.years, past.counted, strict=True) if counted]


@pytest.mark.parametrize(
    ("window", "first_years"),
    [
        ("constant", [2005, 2005, 2005, 2005, 2005]),
        ("variable", [2005, 2006, 2007, 2008, 2008]),
        ("balanced", [2008, 2008, 2008, 2008, 2008]),
    ],
)
def test_the_three_windows(atnarko, window, first_years):
    """Age 3 starts in 1990, and each older age a year later."""
    final = runsize.forecast(atnarko, "naive", retro_years=window).final
    assert [counted_years(forecast) for forecast in final.forecasts] == [
        list(range(first, 2018)) for first in first_years
    ]


def test_a_short_series_starts_hindcasts_sooner_and_says_so():
    result = runsize.forecast(stock_of({"Total": np.arange(10, 22)}), "naive")
    assert result.min_years == 7
    assert "min-years" in [note.kind for note in result.notes]


def test_first_year_and_year_pick_the_years():
    stock = stock_of({"Total": [1000, 10, 20, 30, 40, 50, 9000]})
    result = runsize.forecast(stock, "naive:years=5", first_year=2001, year=2006)
    assert result.final.total.point == 30
    assert result.stock.years == tuple(range(2001, 2007))
    assert "2006" in next(note.text for note in result.notes if note.kind == "later-counts")


def test_best_by_age_takes_each_ages_top_model(best_by_age_result):
    result = best_by_age_result
    for final in result.final.forecasts[:-1]:
        best = min((model.at(final.age) for model in result.models), key=lambda f: f.rank.average)
        assert final.point == best.point
    assert result.final.total.point == pytest.approx(
        sum(f.point for f in result.final.forecasts[:-1])
    )


def test_best_total_and_best_cumulative_take_one_model(best_by_age_result):
    result = best_by_age_result
    points = {selection.rule: selection.point for selection in result.selections}
    totals = [model.at("Total") for model in result.models]
    by_total = min(totals, key=lambda f: (f.rank.average, f.interval.upper - f.interval.lower))
    by_sum = min(result.models, key=lambda model: sum(model.at(a).rank.average for a in "456"))
    assert points["best-total"] == by_total.point
    assert points["best-cumulative"] == by_sum.at("Total").point


@pytest.mark.parametrize("rule", RULES)
def test_the_final_hindcast_is_what_that_year_would_have_been_given(atnarko, rule):
    past = runsize.forecast(atnarko, MODELS, select=rule).final.total.hindcasts
    for year in (2014, 2017):
        then = runsize.forecast(atnarko, MODELS, select=rule, year=year, min_years=15)
        assert past.forecast[past.years.index(year)] == pytest.approx(then.final.total.point)


def test_a_tie_goes_to_the_shorter_interval_and_is_reported():
    """Last year's value errs by -20, 40, -40 and 40: MRE 5, MAE 35. The value of two years
    before errs by 20, 20, 0 and 0: MRE 10, MAE 10.
    """
    stock = stock_of({"Total": [100, 140, 100, 120, 80, 120, 80]})
    options = {"select": "best-by-age", "rank_by": "mre,mae", "min_years": 3}
    result = runsize.forecast(stock, ["naive:years=1", "naive:lag=2"], **options)
    one, two = (model.at("Total") for model in result.models)
    assert one.rank.average == two.rank.average == 1.5
    shorter = min(one, two, key=lambda f: f.interval.upper - f.interval.lower)
    assert result.final.total.point == shorter.point
    assert "tied for best" in next(note.text for note in result.notes if note.kind == "tie")


def test_the_ensemble_is_a_weighted_mean_that_leans_to_the_better_model():
    rng = np.random.default_rng(1)
    jacks = rng.lognormal(6, 0.8, 31)
    jacks[-1] = 800
    stock = stock_of({"3": jacks[1:], "4": 5 * jacks[:-1] * rng.lognormal(0, 0.1, 30)})
    result = runsize.forecast(stock, ["naive", "sibling"])
    final = result.final.at("4")
    assert [member.model for member in final.members] == ["sibling", "naive"]
    assert final.members[0].weight > 0.85
    assert sum(member.weight for member in final.members) == pytest.approx(1)
    low, high = sorted(model.at("4").point for model in result.models)
    assert low < final.point < high
    assert result.final.statistic == "median"


def test_a_shared_stand_in_has_one_vote(atnarko):
    result = runsize.forecast(atnarko, ["sibling", "log-power", "cohort-ratio", "ets"])
    assert sorted(member.model for member in result.final.at("3").members) == ["ets", "sibling"]


def test_youngest_best_picks_the_stand_in_that_suits():
    jacks = 100 + 50 * np.arange(26.0) + np.random.default_rng(1).normal(0, 5, 26)
    stock = stock_of({"3": jacks[1:], "4": 2 * jacks[:-1]})
    result = runsize.forecast(stock, ["sibling", "sibling:youngest=best"])
    plain, best = (model.at("3") for model in result.models)
    assert plain.point == pytest.approx(jacks[-5:].mean())
    assert best.stand_in in ("arima", "ets")
    assert best.point == pytest.approx(1400, rel=0.02)


def test_an_override_sets_one_age_and_keeps_its_reason(ensemble_result):
    six = ensemble_result.final.at("6")
    assert six.point == pytest.approx(np.mean(ensemble_result.stock.ages[3].counts[-4:-1]))
    assert six.override_reason == "Age 6 has been scarce."
    assert len(ensemble_result.final.at("5").members) > 1


def test_an_excluded_age_informs_its_sibling_but_is_not_in_the_total(atnarko):
    whole = runsize.forecast(atnarko, "sibling").final
    adults = runsize.forecast(atnarko, "sibling", exclude_ages="3").final
    assert [forecast.age for forecast in adults.forecasts] == ["4", "5", "6", "Total"]
    assert adults.total.point == pytest.approx(whole.total.point - whole.at("3").point)


def test_a_negative_forecast_becomes_zero_with_a_note():
    jacks = np.array([50, 60, 70, 80, 90, 100, 110, 120, 10.0])
    stock = stock_of({"3": jacks[1:], "4": 10 * jacks[:-1] - 400})
    result = runsize.forecast(stock, "sibling:intercept")
    assert result.final.at("4").point == 0
    assert "-300" in next(note.text for note in result.notes if note.kind == "negative-forecast")


@pytest.mark.parametrize("rule", RULES)
def test_an_implausible_forecast_is_final_only_if_asked_for(atnarko, rule):
    stock = with_counts(atnarko, {(2017, "3"): 60_000})
    chosen = runsize.forecast(stock, ["sibling", "naive"], select=rule)
    assert chosen.model("sibling").at("Total").implausible
    assert [(m.model, m.weight) for m in chosen.final.at("4").members] == [("naive", 1)]
    asked = runsize.forecast(stock, ["sibling", "naive"], select="sibling")
    assert asked.final.total.implausible
    assert ("implausible", "warning") in [(note.kind, note.level) for note in asked.notes]


def test_a_rare_age_costs_no_model_its_total(atnarko):
    counts = {age.label: atnarko.series(age)[:28] for age in atnarko.ages}
    counts["7"] = np.where(np.arange(28) % 9 == 0, 2, 0) * np.where(np.arange(28) < 27, 1, np.nan)
    result = runsize.forecast(stock_of(counts))
    assert [age.rare for age in result.stock.ages] == [False] * 4 + [True]
    assert all(model.at("Total") for model in result.models)
    assert result.stock.total[-2] is not None


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"models": "return-rate"}, "needs a predictor"),
        ({"select": "return-rate"}, "needs a predictor"),
        ({"select": "best-by-ages"}, "Did you mean 'best-by-age'"),
        ({"exclude_ages": "9"}, "no age 9"),
        ({"exclude_ages": "3,4,5,6"}, "nothing to forecast"),
        ({"exclude_ages": "3", "overrides": [JACKS]}, "is also excluded"),
        ({"overrides": [JACKS, JACKS]}, "has another"),
        ({"year": 1991}, "at least 3 earlier years"),
        ({"year": 2081}, "The counts end in 2017"),
        ({"levle": 80}, "Did you mean 'level'"),
        ({"draws": 10**9}, "less than or equal"),
    ],
)
def test_what_cannot_be_forecast_is_refused_with_the_reason(atnarko, options, message):
    with pytest.raises(InputError, match=message):
        runsize.forecast(atnarko, **options)


def test_a_backtest_row_is_that_years_forecast(atnarko):
    rows = runsize.backtest(atnarko, last=3)
    assert rows.year.tolist() == [2015, 2016, 2017]
    total = runsize.forecast(atnarko, year=2015).final.total
    row = rows.iloc[0]
    assert (row.point, row.p10, row.p90) == (total.point, total.interval.p10, total.interval.p90)
    assert row.actual == atnarko.counts[2015 - atnarko.first_year].sum()


@pytest.mark.parametrize("select", ["ensemble", "best-by-age"])
def test_altering_any_later_year_leaves_a_backtest_row_unchanged(select):
    stock = simulated_stock(seed=2)
    year = stock.year - 3
    before = runsize.backtest(stock, 4, select=select).set_index("year").drop(columns="actual")
    after = runsize.backtest(altered_from(stock, year), 4, select=select).set_index("year")
    assert after[before.columns].loc[:year].equals(before.loc[:year])
    assert after.point[year + 1] != before.point[year + 1]


@pytest.mark.parametrize("rule", ["ensemble", "best-by-age"])
def test_an_override_leaves_the_other_ages_alone(atnarko, rule):
    models = ["sibling", "naive:years=12"]
    override = {"age": "6", "model": "naive:years=5", "reason": "Age 6 has been scarce."}
    plain = runsize.forecast(atnarko, models, select=rule)
    overridden = runsize.forecast(atnarko, models, select=rule, overrides=[override])
    for age in "345":
        assert overridden.final.at(age).point == pytest.approx(plain.final.at(age).point)


def test_an_overrides_model_is_not_chosen_for_an_age_that_it_would_win():
    stock = stock_of({"3": 100 + 10 * np.arange(25.0), "4": 500 + 30 * np.arange(25.0)})
    override = {"age": "4", "model": "naive:years=1", "reason": "It is rising."}
    models = ["naive:years=4", "naive:years=8"]
    result = runsize.forecast(stock, models, select="best-by-age", overrides=[override])
    assert result.final.at("3").point == pytest.approx((310 + 320 + 330 + 340) / 4)


def test_an_overrides_model_does_not_replace_one_that_stood_down(atnarko):
    override = {"age": "6", "model": "naive", "reason": "Age 6 has been scarce."}
    with pytest.raises(InputError, match="'return-rate' cannot forecast"):
        runsize.forecast(atnarko, "return-rate", overrides=[override])

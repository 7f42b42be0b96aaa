"""Simulated stocks that cycle, collapse or hold a slip: their numbers, warnings and sentences."""

import math
import re
from functools import cache

import numpy as np
import pytest

import runsize
from locations import ROOT
from made_up import stock_of, with_counts
from report_text import REPORTS, composed, exhibits, prose, slips
from reportgen.language.language import ENGLISH
from reportgen.language.rounding import Rounding
from runsize.assembly.cautions import cautions_for
from runsize.settings import Settings
from runsize.uncertainty.distribution import LogT
from simulated_stocks import collapsing, cyclic, steady

FOLDER = ROOT / "tests" / "data" / "hard-stocks"
NAMES = sorted(path.stem for path in FOLDER.glob("*.csv"))
QUICK = ["tracking", "dynamic", "naive:years=1"]


def stock(name, **options):
    return runsize.read_stock(FOLDER / f"{name}.csv", **options)


@cache
def result(name, species=None):
    return runsize.forecast(stock(name, species=species), goal=1000)


def warnings(notes):
    return " ".join(note.text for note in notes if note.level == "warning")


def memo(name):
    return prose(composed(result(name), "forecast-memo"))


@pytest.mark.parametrize(("name", "about"), [("steady", 7092), ("covariate-sound", 9000)])
def test_an_ordinary_stock_is_forecast_as_before_with_no_warning(name, about):
    assert result(name).final.total.point == pytest.approx(about, rel=0.05)
    assert (warnings(result(name).notes), result(name).cycle) == ("", None)


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("typo-in-oldest-age", "age 5 in 2025 is 2,062,000"),
        ("typo-six-years-back", "age 4 in 2020 is 6,227,000"),
        ("typo-without-ages", "2025 is 6,214,000"),
        ("covariate-in-fahrenheit", "SST for 2026 is 50"),
        ("covariate-zero-for-unknown", "SST for 2026 is 0"),
        ("smolts-times-1000", "Smolts for 2026 is 453,405,000"),
    ],
)
def test_a_slip_is_named_before_the_forecast_and_in_every_document(name, cell):
    assert cell in warnings(cautions_for(stock(name), Settings()))
    assert all(cell in prose(composed(result(name), report)) for report in REPORTS)


@pytest.mark.parametrize(
    "name", ["covariate-in-fahrenheit", "covariate-zero-for-unknown", "smolts-times-1000"]
)
def test_a_slip_in_an_input_is_kept_in_the_result_but_does_not_carry_the_forecast(name):
    interval, age = result(name).final.total.interval, result(name).stock.ages[0]
    assert 1000 < interval.lower < 9000 < interval.upper < 30_000
    assert None not in (age.covariates["SST"][-1], age.predictors["Smolts"][-1])


def test_a_model_that_the_analyst_chose_gets_the_data_as_they_are():
    forecast = runsize.forecast(stock("smolts-times-1000"), "return-rate")
    assert forecast.final.total.point > 1e6
    assert "Smolts for 2026" in warnings(forecast.notes)


@pytest.mark.parametrize("factor", [1000, 0.001])
@pytest.mark.parametrize("year", [2021, 2022, 2023, 2024])
def test_a_slip_is_found_on_any_line_of_a_cycle(year, factor):
    clean = stock("four-year-cycle-weak-line")
    slipped = with_counts(
        clean, {(year, "Total"): factor * clean.counts[year - clean.first_year, 0]}
    )
    assert f"The count for {year} is" in warnings(cautions_for(slipped, Settings()))


def test_two_slips_do_not_hide_each_other():
    slipped = with_counts(stock("steady"), {(2010, "4"): 5e6, (2015, "4"): 6e6})
    assert re.findall(r"age 4 in (\d+)", warnings(cautions_for(slipped, Settings()))) == [
        "2015",
        "2010",
    ]


def test_a_record_run_is_neither_warned_of_nor_changed():
    clean = stock("steady")
    record = {(2025, age.label): 2.5 * np.nanmax(clean.series(age)) for age in clean.ages}
    forecast = runsize.forecast(with_counts(clean, record), QUICK)
    assert "slip" not in [note.kind for note in forecast.notes]
    assert forecast.stock.total[-2] == sum(record.values())


def test_steady_stocks_are_seldom_warned_of_or_called_cyclic():
    assert sum(bool(cautions_for(steady(seed), Settings())) for seed in range(200)) <= 10


@pytest.mark.parametrize("species", [None, "Pink"])
def test_pink_lines_are_forecast_apart(species):
    weak, strong, empty = (result(f"pink-{n}-line", species) for n in ("weak", "strong", "empty"))
    assert 3000 <= weak.final.total.point <= 8000
    assert 1.5e6 <= strong.final.total.interval.lower < strong.final.total.interval.upper <= 15e6
    assert (empty.final.total.point, empty.final.total.interval.upper, empty.goal.zone) == (
        0,
        0,
        "red",
    )
    assert "No fish returned in 2020, 2022 and 2024" in warnings(empty.notes)
    assert "naive:years=1" not in weak.method.models


def test_a_cyclic_stock_is_compared_with_its_line_and_its_brood_year():
    name = "four-year-cycle-weak-line"
    assert 1000 <= result(name).final.total.point <= 4000
    line = stock(name).series("Total")[-4::-4]
    assert f"the mean of the line’s last {len(line)} runs ({round(line.mean(), -1):,.0f})" in memo(
        name
    )
    assert "of 2022, the brood year (1,550)" in memo(name)
    assert "10-year mean" not in memo(name)


def test_the_cycle_can_be_set_or_turned_off():
    assert runsize.forecast(stock("pink-weak-line", species="Pink"), QUICK, cycle=1).cycle is None
    cycle = runsize.forecast(stock("steady"), QUICK, cycle=5).cycle
    assert (cycle.length, cycle.basis) == (5, "setting")


def test_collapses_are_followed_and_warned_of():
    drop, slide, closed = map(result, ("sudden-drop", "steady-collapse", "hatchery-closed"))
    assert drop.final.total.point < 600
    assert slide.final.total.point <= 24
    assert all("unlike the past" in warnings(each.notes) for each in (drop, slide))
    assert closed.final.total.interval.lower == 0
    assert "broods seem to have failed" in warnings(closed.notes)


def test_ranges_hold_through_simulated_collapses_and_cycles():
    falls = [runsize.backtest(collapsing(seed, 8), 6, models=QUICK) for seed in range(200, 212)]
    assert np.mean([t.actual.between(t.p10, t.p90).mean() for t in falls]) >= 0.65
    cycles = [runsize.backtest(cyclic(seed, 1000), 4, models=QUICK) for seed in range(200, 208)]
    assert 0.8 <= np.median([t.point / t.actual for t in cycles]) <= 1.25


def test_the_total_of_independent_ages_is_near_their_sum_s_median():
    """Four lognormal ages of median 1,000 and log SD 0.8 have a sum whose median is about 5,000."""
    rng = np.random.default_rng(1)
    true = np.median(rng.lognormal(np.log(1000), 0.8, (4, 100_000)).sum(axis=0))
    stocks = [
        stock_of(dict(zip("3456", rng.lognormal(np.log(1000), 0.8, (4, 40)), strict=True)))
        for _ in range(12)
    ]
    points = [runsize.forecast(each, ["tracking", "dynamic"]).final.total.point for each in stocks]
    assert true > 4800
    assert np.exp(np.log(points).mean()) == pytest.approx(true, rel=0.08)


@pytest.mark.parametrize("name", NAMES)
def test_each_age_s_factors_multiply_to_its_forecast(name):
    table = result(name).table("drivers")
    assert list(table.columns) == ["stock", "age", "driver", "value", "usual", "factor"]
    for age, rows in table.groupby("age"):
        assert rows.driver.iloc[0] == "baseline"
        assert math.prod(rows.factor) == pytest.approx(result(name).final.at(age).point)


def test_a_driver_agrees_with_a_hand_calculation():
    """Age 4 is always twice age 3, whose median was 300 and is now 100."""
    jacks = [300, 200, 400, 300, 250, 350, 300, 280, 320, 300, 300, 100]
    made = stock_of({"3": jacks, "4": [600, *(2 * fish for fish in jacks[:-1])]})
    forecast = runsize.forecast(made, "sibling")
    baseline, sibling, other = forecast.final.at("4").drivers
    assert (baseline.factor, sibling.name, sibling.value, sibling.usual) == (600, "age 3", 100, 300)
    assert (sibling.factor, other.factor) == pytest.approx((1 / 3, 1))
    assert (
        "Age 4 is low, at 200 against a usual 600, mainly because the same brood brought 100 at "
        "age 3, where 300 is usual."
    ) in prose(composed(forecast, "forecast-memo"))


@pytest.mark.parametrize("name", NAMES)
def test_each_comparison_in_the_memo_is_true_of_the_numbers_beside_it(name):
    document = composed(result(name), "forecast-memo")
    text = prose(document)
    assert slips(document) == []

    def number(printed):
        digits, _, millions = printed.partition(" ")
        return float(digits.replace(",", "")) * (1e6 if millions else 1)

    count = r"(\d[\d,]*(?:\.\d+)?(?: million)?)"
    point = number(re.search(f"is forecast at {count}", text)[1])
    said = re.findall(rf"([\d.,]+)(% above|% below| times) the (?!next)[^.(]*\({count}\)", text)
    for size, way, reference in said:
        ratio = {"% above": 1 + number(size) / 100, "% below": 1 - number(size) / 100}.get(
            way, number(size)
        )
        assert point / number(reference) == pytest.approx(
            ratio, abs=0.015 * max(ratio, 1) + 0.04 * (way == " times")
        )
    for way, forecast, usual in re.findall(
        rf"is (high|low), at {count} against a usual {count}", text
    ):
        assert number(forecast) != number(usual)
        assert (number(forecast) > number(usual)) == (way == "high")
    assert said or re.search("same as|above the", text)


def test_the_sentences_that_were_untrue_are_mended():
    total = result("sudden-drop").final.total.hindcasts
    worst = total.years[np.argmax(np.array(total.forecast) / total.actual)]
    assert f"for the size of the run it was in {worst}" in memo("sudden-drop")
    assert "calibrated on past errors" not in memo("three-years")
    hindcast, below = re.search(
        r"hindcast is (\d+)\..*hindcast was (\d+)% below", memo("a-few-fish")
    ).groups()
    assert int(below) == 100 * (1 - int(hindcast) / 2)
    assert Rounding.of(result("steady"), ENGLISH).in_millions(10_000, 1_050_000) == ""


def test_the_summary_leads_with_what_made_the_forecast():
    shown = exhibits(composed(result("steady"), "executive-summary"))
    heaviest = result("steady").model(result("steady").final.total.members[0].model)
    first, *others = shown["models"].table.rows
    assert (first.cells[0].text.strip("*\xa0"), first.emphasis) == (heaviest.title, "best")
    assert "best" not in [row.emphasis for row in (*others, *shown["model-measures"].table.rows)]
    assert list(shown).index("drivers") < list(shown).index("models")


def test_a_skewed_distribution_s_chances_undo_its_quantiles():
    chances = np.linspace(0.02, 0.98, 25)
    skewed = LogT(1000, 0.6, 7, offset=10, skew=0.3)
    assert skewed.at_most(skewed.quantiles(chances)) == pytest.approx(chances)
    assert skewed.quantiles(np.array([0.5])) == pytest.approx(1000)

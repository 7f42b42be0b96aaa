"""Goals and harvest, against hand calculations and SciPy's lognormal."""

import json
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import runsize
from correlated_stocks import result_of
from other_language import english_in_reports
from report_text import REPORTS, composed, exhibits, prose, slips, texts
from reportgen.language.language import ENGLISH
from reportgen.language.rounding import Rounding
from runsize.advice.advising import stock_advice
from runsize.advice.fates import escapement
from runsize.plan import Plan
from runsize.result.storage import parse_result, result_bytes

RUN = stats.lognorm(0.5, scale=1000)
QUANTILES = RUN.ppf(np.arange(1, 200) / 200)
LOW, HIGH = RUN.ppf([0.1, 0.9])
RISING = [100.0 * year for year in range(1, 21)]
"""Its last three years average 1,900."""


def advised(point=1000.0, quantiles=QUANTILES, **plan):
    return stock_advice(point, quantiles, Plan(**plan), 80)


def ends(amount):
    return amount.point, amount.lower, amount.upper


@pytest.mark.parametrize(
    ("plan", "left"),
    [
        ({"escapement_target": 300}, [0, 100, 300, 300, 300]),
        ({"escapement_target": 300, "max_harvest_rate": 0.5}, [0, 100, 300, 300, 1000]),
        ({"escapement_target": 0}, [0, 0, 0, 0, 0]),
        ({"harvest_rate": 0.4}, [0, 60, 180, 300, 1200]),
        ({"harvest_rate": 0}, [0, 100, 300, 500, 2000]),
        ({"harvest_rate": 0.4, "max_harvest_rate": 0.1}, [0, 90, 270, 450, 1800]),
        ({"harvest_rate": [[500, 0.6], [200, 0.1]]}, [0, 100, 270, 200, 800]),
        (
            {"harvest_rate": {"0": 0.1, "1000": 0.9}, "max_harvest_rate": 0.75},
            [0, 90, 270, 450, 500],
        ),
    ],
)
def test_each_rule_leaves_what_was_worked_by_hand(plan, left):
    assert escapement(np.array([0, 100, 300, 500, 2000.0]), Plan(**plan)) == pytest.approx(left)


def test_the_parts_of_adfgs_2021_forecast_come_out_as_announced():
    advice = advised(51.06, QUANTILES / 20, interception=0.02, escapement_target=13.69)
    parts = advice.intercepted, advice.inshore, advice.escapement, advice.harvest
    assert [round(part.point, 2) for part in parts] == [1.02, 50.04, 13.69, 36.35]


def test_each_part_has_the_range_that_the_runs_range_gives_it():
    advice = advised(interception=0.1, escapement_target=600, max_harvest_rate=0.5)
    assert ends(advice.run) == pytest.approx((1000, LOW, HIGH))
    assert ends(advice.inshore) == pytest.approx((900, 0.9 * LOW, 0.9 * HIGH))
    # The low run is under the target, and the cap binds on the high one.
    assert ends(advice.escapement) == pytest.approx((600, 0.9 * LOW, 0.45 * HIGH))
    assert ends(advice.harvest) == pytest.approx((300, 0, 0.45 * HIGH))


def test_a_step_in_the_rates_can_make_a_larger_run_leave_fewer():
    advice = advised(harvest_rate=[[1000, 0.9]], goal=400)
    missed = RUN.cdf(400) + RUN.cdf(4000) - RUN.cdf(1000)
    assert advice.escapement_chances.below == pytest.approx(missed, abs=0.002)
    assert advice.escapement.lower == pytest.approx(0.1 * RUN.ppf(0.6), rel=0.002)


@pytest.mark.parametrize(("low", "high"), [(700, 1500), (100, 240), (3700, 9000)])
def test_the_chances_against_a_range_are_the_distributions(low, high):
    chances = advised(goal=[low, high]).run_chances
    expected = RUN.cdf(low), RUN.cdf(high) - RUN.cdf(low), RUN.sf(high)
    assert (chances.below, chances.within, chances.above) == pytest.approx(expected, abs=0.001)


def test_a_target_at_the_goal_meets_it_whenever_the_run_allows():
    advice = advised(goal=[700.1, 900], escapement_target=700.1, interception=0.07)
    assert advice.escapement_chances.below == pytest.approx(RUN.cdf(700.1 / 0.93), abs=0.001)
    assert advice.escapement_chances.above == 0


def test_the_decisions_are_the_chances_of_too_small_an_inshore_run():
    found = advised(goal=400, risk=0.25, interception=0.1).decisions
    assert [row.harvest for row in found.rows] == [0, 200, 400, 600, 800, 1000, 1200, 1400]
    for row in found.rows:
        assert row.p_below == pytest.approx(RUN.cdf((400 + row.harvest) / 0.9), abs=0.001)
    assert found.largest_harvest == pytest.approx(0.9 * RUN.ppf(0.25) - 400)


def test_no_harvest_is_safe_where_the_goal_is_at_risk_without_one():
    assert advised(goal=800, risk=0.25).decisions.largest_harvest is None


def test_a_run_of_zero_gives_no_harvest_and_misses_its_goal():
    advice = advised(0.0, 0 * QUANTILES, goal=[5, 10], harvest_rate=0.5, interception=0.1)
    assert {*ends(advice.harvest), *ends(advice.escapement), *ends(advice.inshore)} == {0}
    assert (advice.run_chances.below, advice.decisions.largest_harvest) == (1, None)


def test_with_no_rule_no_harvest_is_advised():
    advice = advised(goal=[700, 1500], max_harvest_rate=0.5)
    assert (advice.harvest, advice.escapement, advice.decisions) == (None, None, None)


@pytest.mark.parametrize(
    ("options", "cure"),
    [
        ({"harvest_rate": 40}, "write 40% as 0.4"),
        ({"interception": -0.1}, "from 0 to 1"),
        ({"harvest_rate": [0.1, 0.4]}, "pairs of run size and rate"),
        ({"harvest_rate": [[5, 0.1], [5, 0.2]]}, "each run size once"),
        ({"risk": 0}, "greater than 0"),
        ({"goal": [9, 3]}, "lower end first"),
        ({"goal": [1, 2, 3]}, "'goal' cannot be"),
        ({"goal_upper": 9}, "Give its bottom"),
        ({"harvest_rate": 0.1, "escapement_target": 5}, "two harvest rules"),
    ],
)
def test_a_plan_that_cannot_be_followed_is_refused_with_its_cure(options, cure):
    with pytest.raises(runsize.InputError, match=cure):
        result_of("Creek", RISING, **options)


@pytest.fixture(scope="module")
def managed():
    plan = {"goal": [500, 1500], "escapement_target": 1000, "interception": 0.1, "risk": 0.3}
    return result_of("Creek", RISING, **plan)


@pytest.mark.parametrize("report", REPORTS)
def test_a_stocks_reports_give_its_harvest_and_its_decisions(managed, report):
    document = composed(managed, report)
    assert slips(document) == []
    assert [row[:2] for row in texts(exhibits(document)["harvest"].table)] == [
        *(["Escapement", "1,000"], ["Inshore harvest", "710"], ["Inshore run", "1,710"]),
        *(["Caught on the way", "190"], ["Total run", "1,900"]),
    ]
    assert {"decisions", "decision"} <= exhibits(document).keys()
    assert "below the goal range of 500 to 1,500" in prose(document)
    assert "The largest harvest that could be fixed before the season is" in prose(document)


def test_the_largest_harvest_is_rounded_down(managed):
    rounding = replace(Rounding.of(managed, ENGLISH), figures=3, ceilings=(15_389_999,))
    assert (rounding.prose(15_389_999), rounding.prose(15_389_998)) == (
        "15.3 million",
        "15.4 million",
    )
    assert Rounding.of(managed, ENGLISH).ceilings == (managed.advice.decisions.largest_harvest,)


def test_advice_has_no_english(managed):
    assert english_in_reports(managed) == []
    assert english_in_reports(result_of("Creek", RISING, harvest_rate=[[5, 0.1], [9, 0.2]])) == []


@pytest.mark.parametrize(("measure", "is_said"), [("Run", True), ("Escapement", False)])
def test_a_goal_is_never_held_against_a_run_without_saying_so(measure, is_said):
    result = result_of("Creek", RISING, stock={"measure": measure}, goal=1500)
    for report in REPORTS:
        text = prose(composed(result, report))
        assert ("sets the goal against the whole run" in text) == is_said
        assert "harvest of" not in text


def test_a_bootstrap_gives_a_harvest_but_no_chances():
    result = result_of("Creek", interval="meboot", draws=100, goal=[5, 9], harvest_rate=0.5)
    advice = result.advice
    assert ends(advice.harvest) == (result.final.total.point / 2, None, None)
    assert (advice.run_chances, advice.decisions) == (None, None)
    assert slips(composed(result)) == []


def test_advice_that_was_edited_is_refused(managed):
    assert parse_result(result_bytes(managed), "r.json") == managed
    saved = json.loads(result_bytes(managed))
    saved["advice"]["harvest"]["point"] += 1
    with pytest.raises(runsize.InputError, match="advice does not follow"):
        parse_result(json.dumps(saved).encode(), "r.json")

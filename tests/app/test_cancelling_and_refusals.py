"""Work that is cancelled, and what the app refuses, leave the rest as it was."""

import re

import pytest

from at_the_app import override, prepared
from invented_counts import counts, named
from locations import ATNARKO, AWKWARD

EAST, WEST = counts(1), counts(2)


def forecasting(models):
    return lambda call: call[0].__name__ == "forecast" and call[1][0].settings.models == models


def test_cancelling_the_standard_ensemble_leaves_her_comparison(she):
    prepared(she, east_csv=named(East=EAST))
    she.reads_the_sheets()
    she.pool.holds = forecasting(())
    she.go("compare")
    she.press("Cancel")
    assert "was cancelled" in she.text and "2023 forecast" in she.text


def test_a_cancelled_model_stays_cancelled_and_none_follows_her_to_another_stock(she):
    she.drop(both_csv=named(East=EAST, West=WEST))
    she.pool.holds = is_slow = forecasting(("ets",))
    she.go("explore")
    she.set("Model", "ets")
    she.go("explore", "West")
    assert not she.visit.work.activity and sum(map(is_slow, she.pool.calls)) == 1
    she.go("explore", "East")
    she.press("Cancel")
    she.go("data")
    she.set("Goal", "5")
    she.go("explore")
    assert "Cancelled" in she.text and sum(map(is_slow, she.pool.calls)) == 2
    she.pool.holds = lambda call: False
    she.pool.draws = True
    she.press("Start again")
    assert "Fitted form" in she.text


def test_an_override_that_cannot_be_fitted_is_refused_for_its_own_age(she):
    prepared(she, east_csv=named(East=EAST))
    project = she.project
    override(she, "3", "Why not.", model="return-rate")
    [refusal] = she.visit.refusals.values()
    assert set(re.findall(r"forecast age (\d)", refusal.why)) == {"3"}
    assert she.project == project and she.result().year == 2023


@pytest.mark.parametrize(
    ("step", "label", "wrong", "right", "message"),
    [
        ("data", "Year to forecast", "20", "2020", "“Year to forecast” should be at least 1000."),
        ("data", "Goal", "0", "10", "“Goal” should be greater than 0."),
        ("data", "Goal", "9-8", "8-9", "Give the lower end first."),
        ("data", "Cells of the table", "top", "", "B9:K60"),
        ("compare", "Random draws", "1.5", "200", "should be a whole number."),
        ("compare", "Rank on", [], ["mae"], "Tick at least one."),
    ],
)
def test_a_message_names_the_control_and_goes_with_its_cause(
    she, step, label, wrong, right, message
):
    prepared(she, east_csv=named(East=EAST))
    she.go(step)
    she.set(label, wrong)
    [refusal] = she.visit.refusals.values()
    assert message in refusal.why and refusal.why in she.text
    assert not re.search(r"--|option|Input|_|\[\[", refusal.why)
    she.set(label, right)
    assert refusal.why not in she.text


def test_a_refused_correction_and_then_a_good_one_leave_one_stock(she, tmp_path):
    she.drop(ATNARKO)
    she.set("Goal", "7000")
    she.drop(fixed_csv=(AWKWARD / "note-in-a-count.csv").read_bytes())
    she.answer("new")
    she.drop(fixed_csv=ATNARKO.read_bytes().replace(b",1013", b",1031"))
    assert she.names() == ["Atnarko"] and she.visit.desk.keys(she.visit.stock_id).goal == 7000


def test_a_file_that_cannot_be_read_is_not_said_to_agree_or_differ(she):
    she.drop(ATNARKO)
    she.drop(AWKWARD / "note-in-a-count.csv")
    assert "the counts cannot be compared" in she.text
    she.answer("correction", "Atnarko")
    assert "has 1 problem" in she.text and "revised" not in she.text

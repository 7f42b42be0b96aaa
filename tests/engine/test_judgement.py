"""Years that are left out, figures that the analyst gives, and what changed between two results."""

from dataclasses import replace

import numpy as np
import pytest

import runsize
from made_up import simulated_stock, stock_of
from reportgen.record.verification import verify
from runsize.assembly.changes import changes
from runsize.errors import InputError

STOCK = stock_of(
    {"3": [100, 110, 120, 130, 140, 150, 900, 170], "4": [200, 210, 220, 230, 240, 250, 260, 270]}
)
MEAN = "naive:years=3"
FLOOD = {"year": 2006, "age": 3, "reason": "Flood"}


def test_a_count_that_is_left_out_is_not_fitted_but_stays_in_the_record():
    result = runsize.forecast(
        STOCK, "naive:years=1", year=2007, min_years=3, leave_out=[FLOOD | {"year": 2005}]
    )
    hindcasts = result.final.at("3").hindcasts
    assert result.stock.ages[0].counts[5] == 150
    assert dict(zip(hindcasts.years, hindcasts.actual, strict=True))[2005] == 150
    assert hindcasts.counted[hindcasts.years.index(2005)]
    assert hindcasts.forecast[hindcasts.years.index(2006)] != 150
    assert not [note for note in result.notes if "no count" in note.text]


def test_each_judgement_says_what_the_forecast_would_have_been():
    figure = {"age": 4, "value": 300, "reason": "Test fishery"}
    result = runsize.forecast(STOCK, MEAN, leave_out=[FLOOD], overrides=[figure])
    with_flood, usual = (150 + 900 + 170) / 3, (250 + 260 + 270) / 3
    blanked = runsize.forecast(stock_of({"3": [100, 110, 120, 130, 140, 150, np.nan, 170]}), MEAN)
    three = blanked.final.total.point
    assert result.final.total.point == pytest.approx(three + 300)
    assert [one.without.point for one in result.judgements] == pytest.approx(
        [with_flood + 300, three + usual]
    )
    assert result.unjudged.point == pytest.approx(with_flood + usual)
    assert not verify(result).differences


def test_the_ensemble_owes_nothing_to_a_count_that_is_left_out():
    stock = simulated_stock(3)
    year, left = int(stock.years[-4]), {"reason": "Counter failed"}
    wild = replace(
        stock, counts=np.where((stock.years == year)[:, None], 5 * stock.counts, stock.counts)
    )
    one, other = (
        runsize.forecast(each, leave_out=[left | {"year": year}]) for each in (stock, wild)
    )
    assert one.final.total.point == pytest.approx(other.final.total.point)
    assert other.final.total.measures.mae > one.final.total.measures.mae


@pytest.mark.parametrize("interval", ["calibrated", "prediction"])
def test_a_figure_for_the_total_is_shared_out_and_moves_the_range_with_it(interval):
    stock = simulated_stock(3)
    plain = runsize.forecast(stock, MEAN, interval=interval).final
    figure = {"age": "total", "value": plain.total.point / 2, "reason": "Blob"}
    judged = runsize.forecast(stock, MEAN, interval=interval, overrides=[figure]).final
    assert [f.point for f in judged.forecasts] == pytest.approx(
        [f.point / 2 for f in plain.forecasts]
    )
    assert judged.total.interval.upper == pytest.approx(plain.total.interval.upper / 2)
    assert judged.total.hindcasts == plain.total.hindcasts


def test_an_override_applies_in_its_own_year_only():
    figure = {"age": "total", "value": 5, "reason": "Slide", "year": 2007}
    assert runsize.forecast(
        STOCK, MEAN, overrides=[figure], year=2007
    ).final.total.point == pytest.approx(5)
    later = runsize.forecast(STOCK, MEAN, overrides=[figure])
    assert later.final.total.point == pytest.approx(2000 / 3) and not later.judgements
    tested = runsize.backtest(STOCK, last=2, models=MEAN, overrides=[figure])
    assert list(tested.point) == pytest.approx([380, 5])


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"leave_out": [{"year": 1950, "reason": "x"}]}, "no count for 1950"),
        ({"leave_out": [FLOOD | {"age": 9}]}, "no age 9"),
        ({"leave_out": [FLOOD, FLOOD | {"age": None}]}, "left out twice"),
        ({"leave_out": [FLOOD | {"reason": " "}]}, "should say why"),
        ({"overrides": [{"age": 3, "reason": "x"}]}, "a model or a value"),
        (
            {
                "overrides": [
                    {"age": 3, "value": 9, "reason": "x"},
                    {"age": "total", "value": 8, "reason": "x"},
                ]
            },
            "cannot hold",
        ),
    ],
)
def test_a_judgement_that_cannot_be_meant_is_refused(options, complaint):
    with pytest.raises(InputError, match=complaint):
        runsize.forecast(STOCK, MEAN, **options)


def test_the_changes_between_two_results_add_up_to_the_difference():
    old = runsize.forecast(STOCK, MEAN, year=2007)
    recounted = replace(STOCK, counts=np.where(STOCK.counts == 900, 160, STOCK.counts))
    figure = {"age": 4, "value": 300, "reason": "Test fishery"}
    new = runsize.forecast(recounted, "naive:years=2", overrides=[figure])
    moved = {change.fact("text").kind: change.moved for change in changes(old, new)}
    assert moved == {
        "change.setting-changed": pytest.approx(
            (150 + 900 + 250 + 260) / 2 - (140 + 150 + 900 + 750) / 3
        ),
        "change.count-revised": pytest.approx((160 - 900) / 2),
        "change.counts-added": None,
        "change.year-moved": pytest.approx((170 - 150 + 270 - 250) / 2),
        "change.override-by-value": pytest.approx(300 - 265),
    }
    assert changes(new, new) == ()

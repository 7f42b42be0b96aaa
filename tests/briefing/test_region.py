"""A region through the Python API: its totals, its saved result and its memo."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import runsize
from correlated_stocks import correlated_runs, result_of
from figure_marks import layout_faults
from made_up import stock_of
from other_language import Lettering, english_in_documents, users_texts
from pseudo_language import pseudo_language
from report_text import composed, exhibits, prose, slips, texts
from reportgen.facts.briefing.overview import Briefing
from reportgen.figures.registry import lay_out
from reportgen.record.verification import verify
from reportgen.rendering.outlines import report_outline
from runsize.assembly.region.neighbours import with_neighbours
from runsize.result.storage import parse_either, result_bytes
from runsize.settings import Settings

RUNS = correlated_runs(1, 3, 30, 0.5)
POINTS = RUNS[:, -3:].mean(axis=1)
NORTH, SOUTH = ["Bay", "North"], ["Bay", "South"]


def aged(name, counts):
    return runsize.forecast(replace(stock_of(counts), name=name), "naive:years=3")


def joined(*results, group="Bay"):
    region = runsize.Region()
    for result in results:
        region.add(result, group)
    return region


@cache
def bay():
    region = runsize.Region("Bay outlook")
    alder = {"goal": [3000, 9000], "escapement_target": 4000, "official_forecasts": {2029: 111}}
    region.add(result_of("Alder", RUNS[0], **alder), NORTH)
    region.add(result_of("Cedar", RUNS[2], harvest_rate=0.25), SOUTH)
    region.add(result_of("Birch", RUNS[1], harvest_rate=0.5, official_forecasts={2029: 222}), NORTH)
    region.add_forecast("Elm", 900, SOUTH, range=(500, 1800), source="Office", harvest_rate=0)
    region.set_group("bay", interception=0.1, goal=[10_000, 40_000])
    region.set_group("North", official_forecasts={2028: 5000})
    return region.forecast()


def memo(result):
    document = composed(result, "region-memo")
    assert slips(document) == []
    return document


def rows(document, label):
    return {row[0]: row[1:] for row in texts(exhibits(document)[label].table)}


def test_totals_add_up_at_every_level_but_their_percentiles_do_not():
    totals = bay().table("totals").set_index("group")
    north, south = POINTS[0] + POINTS[1], POINTS[2] + 900
    assert totals.point.to_dict() == pytest.approx(
        {"Bay": north + south, "North": north, "South": south}
    )
    parts = totals.loc["North", "p10":] + totals.loc["South", "p10":]
    assert parts.p10 < totals.p10["Bay"] < totals.p90["Bay"] < parts.p90


def test_a_groups_harvest_is_the_sum_of_its_stocks():
    advice = bay().table("advice").set_index("name")
    inshore = 0.9 * POINTS
    harvests = [inshore[0] - 4000, inshore[1] / 2, inshore[2] / 4, 0]
    assert advice.harvest[["Alder", "Birch", "Cedar", "Elm"]].tolist() == pytest.approx(harvests)
    assert advice.harvest[["North", "Bay"]].tolist() == pytest.approx(
        [sum(harvests[:2]), sum(harvests)]
    )
    assert (advice.escapement + advice.harvest).tolist() == pytest.approx(0.9 * advice.run)


def test_a_groups_own_rule_applies_to_its_total():
    region = joined(*(result_of(name, runs) for name, runs in zip("AB", RUNS, strict=False)))
    region.set_group("Bay", escapement_target=5000)
    total = region.forecast().group("Bay").total
    harvest, run = total.advice.harvest, total.whole.interval
    expected = POINTS[:2].sum(), run.lower, run.upper
    assert (harvest.point, harvest.lower, harvest.upper) == pytest.approx(np.array(expected) - 5000)


def test_a_total_has_no_harvest_unless_all_its_stocks_have_a_rule():
    region = joined(result_of("A", RUNS[0], harvest_rate=0.5), result_of("B", RUNS[1]))
    assert region.forecast().table("advice").harvest.isna().tolist() == [False, True, True]
    region.set_group("Bay", harvest_rate=0.3)
    with pytest.raises(runsize.InputError, match="Keep the rule at one level"):
        region.forecast()


def test_a_total_has_its_own_hindcasts_and_official_forecasts():
    past = bay().group("North").total.past
    runs = RUNS[:2].sum(axis=0)
    hindcasts = np.array([runs[year - 3 : year].mean() for year in range(15, 30)])
    assert past.hindcasts.forecast == pytest.approx(hindcasts)
    assert past.measures.mape == pytest.approx(np.abs(hindcasts / runs[15:] - 1).mean())
    assert past.announced == {2028: 5000, 2029: 333}
    assert past.official.measures.mre == pytest.approx((5333 - runs[-2:].sum()) / 2)


def test_a_past_range_is_near_the_one_that_was_given_in_that_year():
    then = joined(*(result_of(name, runs[:25]) for name, runs in zip("AB", RUNS, strict=False)))
    given = then.forecast().group("Bay").total.whole.interval
    now = joined(*(result_of(name, runs) for name, runs in zip("AB", RUNS, strict=False)))
    past = now.forecast().group("Bay").total.past.calibration
    at = past.years.index(2025)
    assert (past.lower[at], past.upper[at]) == pytest.approx((given.lower, given.upper), rel=0.03)


def test_a_group_of_one_stock_has_that_stocks_percentiles():
    only = result_of("Only")
    total = joined(only).forecast().group("Bay").total.whole
    assert dict(total.interval) == pytest.approx(dict(only.final.total.interval))


def test_a_tiny_stock_cannot_take_a_total_below_a_large_one():
    large = result_of("Large", 1000 * RUNS[0])
    region = joined(large)
    region.add_forecast("Tiny", 500, "Bay")
    total, own = region.forecast().group("Bay").total.whole.interval, large.final.total.interval
    assert all(100 < fish - getattr(own, name) < 2000 for name, fish in total)


def test_a_cyclic_region_is_set_against_its_cycle_line():
    strong = np.where(np.arange(30) % 4 == 2, 20, 1)
    region = joined(result_of("Lake", strong * RUNS[0], cycle=4), result_of("Creek", RUNS[1]))
    document = memo(region.forecast())
    lines = (strong * RUNS[0])[2::4].mean(), RUNS[1][2::4].mean()
    means = [row[0] for row in rows(document, "percentiles").values()]
    assert means == [f"{mean:,.0f}" for mean in (*lines, sum(lines))]
    assert "the best comparison is with this year’s line" in prose(document)


def test_ages_add_up_and_two_notations_are_pooled_by_total_age():
    european = aged("E", {"1.2": RUNS[0], "1.3": RUNS[1], "2.2": RUNS[2]})
    plain = aged("P", {"3": RUNS[1][::-1], "4": RUNS[2][::-1]})
    region = joined(european, plain)
    region.add_forecast("Given", 50, "Bay")
    totals = region.forecast().table("totals").set_index("age")
    three, four = RUNS[1:, :3].mean(axis=1)
    ages = {"3": three, "4": POINTS[0] + four, "5": POINTS[1:].sum(), "Unknown": 50}
    assert totals.point.to_dict() == pytest.approx(ages | {"Total": sum(ages.values())})
    assert (totals.p90 <= totals.p90["Total"]).all()


def test_an_outside_forecast_keeps_its_range_and_is_marked_in_every_table():
    interval = bay().stock("Elm").total.interval
    assert (interval.p10, interval.p50, interval.p90) == pytest.approx((500, 900, 1800))
    document = memo(bay())
    assert all("Elm‡" in rows(document, label) for label in ("by-age", "percentiles"))
    assert "The forecast for Elm is from Office." in prose(document)
    assert "Without Elm, for which there are no past runs here" in prose(document)


def test_without_a_range_one_is_assumed_and_the_memo_says_so():
    known = result_of("Known")
    region = joined(known)
    region.add_forecast("Given", 1000, "Bay")
    result, usual = region.forecast(), known.final.total.interval
    assumed = result.stock("Given").total.interval
    assert assumed.p90 / assumed.p10 == pytest.approx(usual.p90 / usual.p10)
    assert "It came with no range, so one was assumed" in prose(memo(result))


@pytest.mark.parametrize("given", [{"forecast": 0}, {"forecast": 5, "range": (0, 5)}])
def test_an_outside_forecast_may_touch_zero(given):
    region = joined(result_of("Known"))
    region.add_forecast("Given", group="Bay", harvest_rate=0.5, **given)
    result = region.forecast()
    assert parse_either(result_bytes(result), "r.json").stock("Given").total.interval.p10 == 0
    memo(result)


def test_a_joint_model_gets_its_widest_groups_stocks_from_any_file_and_no_other_model_does():
    stocks = [replace(stock_of({"Total": RUNS[0]}), name=name) for name in "ABCD"]
    joint, plain = Settings(models="life-cycle"), Settings()
    groups = [tuple(NORTH), tuple(SOUTH), ("Bay",), ("Sound",)]
    found = with_neighbours(list(zip(stocks, groups, [joint, plain, joint, joint], strict=True)))
    assert ["".join(other.name for other in s.companions) for s in found] == ["BC", "", "AB", ""]


def test_two_groups_of_one_name_are_told_apart():
    region = runsize.Region()
    for seed, river in enumerate(("Nass", "Skeena")):
        region.add(result_of(river + " stock", seed=seed), [river, "Early"])
    names = ["Nass", "Nass, Early", "Skeena", "Skeena, Early"]
    assert region.forecast().table("totals").group.tolist() == names
    region.set_group("Early", goal=5)
    with pytest.raises(runsize.InputError, match=r'name = \["Nass", "Early"\]'):
        region.forecast()


def test_what_stops_a_subtotal_stops_the_total_but_not_its_neighbour():
    region = joined(result_of("A", seed=1), result_of("B", seed=2), group=NORTH)
    region.add(result_of("C", seed=3), SOUTH)
    region.add(result_of("D", seed=4, first_year=1999), SOUTH)
    result = region.forecast()
    assert [group.name for group in result.groups if group.total] == ["North"]
    assert "There is no total, because only forecasts of one measure" in prose(memo(result))


def test_the_memo_leads_with_the_total_and_has_each_subtotal():
    document, total = memo(bay()), f"{POINTS.sum() + 900:,.0f}"
    rounded = f"{round(POINTS.sum() + 900, -2):,.0f}"
    assert prose(document).startswith(f"The 2030 run for Bay is forecast at {rounded}, the sum of")
    by_age = rows(document, "by-age")
    assert list(by_age) == [
        "Alder",
        "Birch",
        "North total",
        "Cedar",
        "Elm‡",
        "South total",
        "Bay total",
    ]
    assert by_age["Bay total"][0] == total
    assert rows(document, "percentiles")["Alder"][0] == f"{RUNS[0, -10:].mean():,.0f}"
    assert rows(document, "past")["North total"][:2] == ["333", f"{RUNS[:2, -1].sum():,.0f}"]


def test_the_memos_figures_are_laid_out_cleanly():
    [line] = Briefing.of(bay()).headlines
    assert [layout_faults(lay_out(name, line)) for name in ("total_history", "decision")] == [
        [],
        [],
    ]


def test_the_memo_has_no_english():
    gallery = Lettering()
    document = report_outline(bay(), "region-memo", pseudo_language()).document(gallery)
    own = [text for stock in bay().stocks if stock.result for text in users_texts(stock.result)]
    own += ["Bay outlook", "Bay", "North", "South", "Elm", "Office", "result.json"]
    assert english_in_documents([document], gallery, own) == []


def edited(*path, change=lambda value: value * 1.01):
    place = saved = json.loads(result_bytes(bay()))
    for step in path[:-1]:
        place = place[step]
    place[path[-1]] = change(place[path[-1]])
    return json.dumps(saved).encode()


def test_the_saved_result_opens_whole_and_verifies(tmp_path):
    bay().save(tmp_path / "bay.json")
    opened = runsize.load_result(tmp_path / "bay.json")
    assert opened == bay()
    assert verify(opened).differences == ()


@pytest.mark.parametrize(
    "path",
    [
        ("groups", 0, "total", "forecasts", 0, "point"),
        ("groups", 1, "total", "forecasts", 0, "interval", "p90"),
        ("groups", 0, "total", "advice", "harvest", "point"),
        ("stocks", 0, "total", "point"),
        ("stocks", 0, "advice", "escapement", "point"),
        ("stocks", 3, "outside", "forecast"),
    ],
)
def test_a_number_that_was_edited_is_refused(path):
    with pytest.raises(runsize.InputError, match="contradicts itself"):
        parse_either(edited(*path), "r.json")


def test_a_lost_stock_is_damage():
    with pytest.raises(runsize.InputError, match="a stock of Bay is missing"):
        parse_either(edited("stocks", change=lambda stocks: stocks[1:]), "r.json")


@pytest.mark.parametrize(
    ("path", "place"),
    [
        (("groups", 1, "total", "correlation"), "groups[North].total.correlation"),
        (("stocks", 1, "result", "stock", "ages", 0, "counts", -2), "stocks[Cedar].result.final"),
    ],
)
def test_verifying_finds_what_only_a_fresh_computation_can(path, place):
    found = verify(parse_either(edited(*path), "r.json")).differences
    assert any(difference.place.startswith(place) for difference in found)

"""The in-season method, on simulated runs."""

import datetime
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from reportgen.samples.simulate_season import Run, daily_counts

from locations import SHARED
from runsize.assembly.in_season.backtesting import backtest_in_season
from runsize.assembly.in_season.updating import update
from runsize.in_season.gaps import Pattern
from runsize.in_season.pace import pace
from runsize.in_season.past import Seasons
from runsize.in_season.reading.read import read_daily
from runsize.in_season.replay import Replay
from runsize.in_season.timing import expected_timing
from runsize.reading.options import ReadOptions
from runsize.schema.in_season import Prior, UpdateSettings

Date = datetime.date
SHORT = Run(seasons=12, days=60, peak=28, width=6, timing=2)
WINTER = replace(SHORT, first_day=(12, 20), days=100, peak=60, width=10)
PEAK = Date(2025, 6, 12)


def simulated(run=SHORT, seed=1, **keywords):
    return daily_counts(np.random.default_rng(seed), run, **keywords)


def counts_of(table):
    return read_daily(table)[0]


def updated(table, as_of=PEAK):
    return update(counts_of(table), UpdateSettings(as_of=as_of))


def kinds(result):
    return {note.kind: note.level for note in result.notes}


def same_shape(sizes, late=0):
    """Runs of one exact shape: 1, 2, ..., 20, ..., 2, 1 times a size, which is 400 times in all."""
    hump = np.pad(np.r_[1:21, 19:0:-1], 10)
    shapes = [hump] * (len(sizes) - 1) + [np.roll(hump, late)]
    years = range(2026 - len(sizes), 2026)
    return pd.concat(
        pd.DataFrame({"Date": pd.date_range(f"{year}-06-01", periods=59), "Count": size * shape})
        for year, size, shape in zip(years, sizes, shapes, strict=True)
    )


SIZES = [100, 180, 70, 130, 220, 90, 60, 150, 110, 200, 80, 120, 170, 100, 140]


@pytest.mark.parametrize("form", ["plain", "gaps", "running totals", "winter"])
def test_later_counts_never_change_an_earlier_estimate(form):
    rng = np.random.default_rng(2)
    table = simulated(WINTER if form == "winter" else SHORT).rename(columns={"Flow": "Cov_Flow"})
    cut = pd.Timestamp("2024-02-29" if form == "winter" else "2023-06-10")
    changed = table.copy()
    later = table["Date"] > cut
    changed.loc[later, ["Count", "Cov_Flow"]] = rng.integers(0, 9000, (later.sum(), 2))
    kept = (rng.random(len(table)) > 0.25) | (form in ("plain", "winter"))

    def earlier_rows(days):
        if form == "running totals":
            days = days.assign(Count=days.groupby(days["Date"].dt.year)["Count"].cumsum())
        rows = backtest_in_season(counts_of(days[kept]), 12).rows
        return [row._replace(actual=0) for row in rows if row.date <= cut.date()], days[kept]

    (before, given), (after, _) = earlier_rows(table), earlier_rows(changed)
    assert len(before) > 300
    assert before == after
    # A file that ends on that day gives the same estimate too.
    alone = updated(given[given["Date"] <= cut], cut.date()).today
    assert (alone.count, alone.point, alone.interval.p90) == pytest.approx(
        (before[-1].count, before[-1].point, before[-1].p90)
    )


@pytest.mark.parametrize(
    "run",
    [SHORT, WINTER, replace(SHORT, size=8), replace(SHORT, peak=55), replace(SHORT, seasons=4)],
)
def test_it_is_never_below_the_count_and_ends_at_it(run):
    table = simulated(run).astype({"Count": float})
    table.loc[table.index[3::17], "Count"] = -1
    rows = pd.DataFrame(backtest_in_season(counts_of(table), 8).rows)
    ladder = rows[["count", "p10", "p25", "p50", "p75", "p90"]].to_numpy()
    assert (np.diff(ladder) >= 0).all()
    assert rows["point"].tolist() == pytest.approx(rows["p50"].tolist())
    season = table["Date"].dt.year - (table["Date"].dt.month < run.first_day[0])
    totals = table.groupby(season)["Count"].sum().clip(lower=0)
    for year, last in rows.groupby("year").last().iterrows():
        if run is not WINTER or year % 4 != 3:  # A leap year's 100 days end a date sooner.
            assert last["p10"] == last["p90"] == last["actual"] == totals[year]


def test_runs_of_one_shape_are_expanded_by_it():
    # By 5 July, the 35th day, 210 + 19 + ... + 15 = 295 of the 400 parts have passed.
    result = updated(same_shape([*SIZES, 300]), Date(2025, 7, 5))
    assert result.today.count == 295 * 300
    assert result.pace.usual_share == pytest.approx(295 / 400)
    assert result.pace.usual_count == pytest.approx(295 * np.mean(SIZES[-10:]))
    assert result.today.point == pytest.approx(400 * 300, rel=0.02)
    assert result.record.expansion_error == pytest.approx(0, abs=1e-12)


def test_before_any_fish_the_estimate_is_the_preseason_forecast():
    result = updated(same_shape(SIZES), Date(2025, 6, 2))
    assert result.today.point == pytest.approx(result.preseason.point, rel=0.01)
    assert result.today.interval.upper == pytest.approx(result.preseason.upper, rel=0.03)
    assert result.pace.verdict == "too-soon"


@pytest.mark.parametrize("wrong_by", [0.1, 10])
def test_a_confident_and_wrong_prior_is_overruled_by_the_peak(wrong_by):
    seasons = Seasons(counts_of(same_shape(SIZES)))
    totals = seasons.totals

    def prior(year):
        return Prior(median=totals[year] * (wrong_by if year == 2025 else 1), scale=0.2)

    [estimate] = Replay(seasons, prior).estimates(2025, [Date(2025, 6, 30)])
    assert estimate.point == pytest.approx(400 * SIZES[-1], rel=0.1)


def test_a_run_far_behind_any_before_is_warned_of():
    as_of = Date(2025, 6, 24)
    assert kinds(updated(same_shape(SIZES, late=10), as_of))["far-behind"] == "warning"
    assert "far-behind" not in kinds(updated(same_shape(SIZES, late=2), as_of))


def test_the_counts_are_trusted_as_far_as_timing_has_been_steady():
    def trust(timing, date):
        return updated(simulated(replace(SHORT, seasons=20, timing=timing)), date).today.trust

    early = Date(2025, 6, 4)
    assert trust(6, early) < trust(0.5, early) < trust(0.5, PEAK)


@pytest.mark.parametrize(("late", "verdict"), [(-5, "early"), (0, "on-time"), (5, "late")])
def test_timing_is_told_once_the_peak_has_passed(late, verdict):
    found = updated(same_shape(SIZES, late), Date(2025, 7, 18)).pace
    assert found.verdict == verdict
    assert found.days_early.point == pytest.approx(-late, abs=0.6)


def test_early_in_the_run_a_verdict_is_mostly_withheld_and_otherwise_mostly_right():
    daily = counts_of(simulated(replace(SHORT, seasons=70, timing=2)))
    seasons, as_of = Seasons(daily), daily.season.place(Date(2025, 6, 4))[1]
    replay = Replay(seasons, lambda _: Prior(median=SHORT.size, scale=SHORT.size_scatter))
    verdicts, right = [], []
    for year in daily.years[15:]:
        [estimate] = replay.estimates(year, [Date(year, 6, 4)])
        so_far, past = daily.until(Date(year, 6, 4)).of(year), seasons.before(year)
        verdicts.append(verdict := pace(past, so_far, as_of, estimate.span(80)).verdict)
        was_early = estimate.count / seasons.totals[year] > past.usual[as_of + 1]
        right += [was_early == (verdict == "early")] * (verdict in ("early", "late"))
    assert verdicts.count("unclear") > len(verdicts) / 2
    assert len(right) > 5 and np.mean(right) >= 0.85


def test_timing_follows_a_drift_and_a_two_year_cycle():
    years = np.arange(2000, 2026)
    assert expected_timing(years, np.arange(25.0))[-1] > 22
    assert expected_timing(years, 10.0 * (years[:-1] % 2))[-1] > 8


def test_a_gap_is_filled_by_the_usual_shape_and_this_year_s_level():
    pattern = Pattern(first=0, last=4, shares=np.array([1, 2, 4, 2, 1]) / 10, cumulative=False)
    assert pattern.completed(np.array([30, 60, np.nan, 60, np.nan])) == pytest.approx(
        [30, 60, 120, 60, 30]
    )
    running = replace(pattern, cumulative=True)
    assert running.completed(np.array([30, np.nan, 90, 7, 1])) == pytest.approx([30, 30, 60, 7, 1])


def test_days_not_counted_are_estimated_and_not_taken_as_zeros():
    whole = same_shape(SIZES)
    lost = whole["Date"].between("2025-06-26", "2025-06-28")  # 16 + 17 + 18 parts.
    as_of = Date(2025, 7, 10)
    full, gappy = updated(whole, as_of), updated(whole[~lost], as_of)
    assert gappy.today.count == full.today.count - 51 * SIZES[-1]
    assert gappy.today.missed == pytest.approx(51 * SIZES[-1], rel=0.05)
    assert gappy.today.point == pytest.approx(full.today.point, rel=0.02)
    assert gappy.today.interval.upper > full.today.interval.upper
    assert kinds(gappy)["uncounted-days"] == "warning"


def test_a_past_season_that_was_mostly_missed_is_left_out():
    table = simulated()
    result = updated(table[~table["Date"].between("2020-06-01", "2020-06-30")])
    assert 2020 not in [run.year for run in result.recent]
    assert "2020" in next(note.text for note in result.notes if note.kind == "seasons-left-out")


def test_zeros_for_days_to_come_and_a_slip_are_warned_of():
    table = simulated()
    assert "warning" not in kinds(updated(table)).values()
    padded = table.assign(Count=table["Count"].where(table["Date"] <= "2025-06-10", 0))
    assert kinds(updated(padded, Date(2025, 7, 13)))["trailing-zeros"] == "warning"
    slipped = table.assign(Count=table["Count"] * np.where(table["Date"] == "2025-06-09", 100, 1))
    assert kinds(updated(slipped))["odd-count"] == "warning"


def test_counts_in_thousands_give_the_same_estimate_in_thousands():
    table = simulated()
    thousands = updated(table.assign(Count=table["Count"] / 1000))
    assert 1000 * thousands.today.point == pytest.approx(updated(table).today.point, rel=0.05)


def mean_scores(tables_or_counts, stages=(0.1, 0.25, 0.5)):
    tests = [backtest_in_season(daily, 20) for daily in tables_or_counts]
    records = [test.stages[stage] for test in tests for stage in stages]
    rows = [(r.error, r.expansion_error, r.preseason_error, r.inside / 20) for r in records]
    return np.mean(rows, axis=0)


def test_it_beats_both_of_its_sources_and_its_range_holds():
    shapes = [Run(curve, seasons=32, days=90, peak=40, width=8) for curve in ("normal", "skewed")]
    runs = [counts_of(simulated(run, seed)) for run in shapes for seed in range(3)]
    ours, expansion, preseason, inside = mean_scores(runs)
    assert ours < 0.8 * min(expansion, preseason)
    assert 0.73 <= inside <= 0.87


def test_a_covariate_that_sets_the_timing_helps():
    run = replace(SHORT, seasons=32, timing=1, flow_delay=4)
    tables = [simulated(run, seed) for seed in range(2)]
    given = [table.rename(columns={"Flow": "Cov_Flow"}) for table in tables]
    with_flow, without = (mean_scores(map(counts_of, t), [0.25])[0] for t in (given, tables))
    assert with_flow < 0.9 * without


@pytest.mark.skipif(not SHARED.is_dir(), reason="the dam's counts are not part of the project")
def test_at_bonneville_it_beats_plain_expansion():
    files = {"spring-chinook": "AdultChinook", "sockeye": "Sockeye"}
    runs = [
        read_daily(SHARED / "field" / "daily" / f"bonneville-{name}.csv", ReadOptions(measure=one))
        for name, one in files.items()
    ]
    ours, expansion, _, inside = mean_scores(daily for [daily] in runs)
    assert ours <= 0.8 * expansion
    assert 0.73 <= inside <= 0.87


@pytest.mark.skipif(not SHARED.is_dir(), reason="the dam's counts are not part of the project")
def test_the_latest_run_on_record_is_not_taken_for_a_collapse():
    file = SHARED / "field" / "daily" / "bonneville-spring-chinook.csv"
    [daily] = read_daily(file, ReadOptions(measure="AdultChinook"))
    result = update(daily, UpdateSettings(as_of=Date(2006, 4, 17)))
    run = np.nansum(daily.of(2006))
    assert result.today.count < run / 200
    assert result.today.point > run / 10
    assert kinds(result)["far-behind"] == "warning"

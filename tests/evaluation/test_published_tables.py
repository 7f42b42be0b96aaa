"""The ForecastR report's appendices and the Warm Springs study's tables."""

import numpy as np
import pandas as pd
import pytest

import runsize
from locations import PUBLISHED
from runsize.evaluation.management import goal_record
from runsize.evaluation.measures import measures
from runsize.evaluation.ranking import average_rank, rank
from runsize.schema.performance import Hindcasts

SUMMARY = pd.read_csv(PUBLISHED / "appendix-a-summary.csv", dtype={"age": str}).set_index("age")
HINDCASTS = pd.read_csv(PUBLISHED / "appendix-a-hindcasts.csv", dtype={"age": str})


@pytest.fixture(scope="module")
def appendix_a(atnarko, appendix_a_result):
    """The appendix counts `variable` years for its ages, and `constant` ones for its total."""
    constant = runsize.forecast(atnarko, "arima:boxcox", min_years=18, retro_years="constant")
    return {f.age: f for f in (*appendix_a_result.final.forecasts, constant.final.total)}


@pytest.mark.parametrize("age", SUMMARY.index)
def test_appendix_a_forecasts_hindcasts_and_measures(appendix_a, age):
    ours, printed = appendix_a[age], SUMMARY.loc[age]
    assert ours.point == pytest.approx(printed.point, rel=0.01)
    counted, theirs = np.array(ours.hindcasts.counted), HINDCASTS[HINDCASTS.age == age]
    assert np.array(ours.hindcasts.years)[counted].tolist() == theirs.year.tolist()
    assert np.array(ours.hindcasts.forecast)[counted] == pytest.approx(theirs.forecast, rel=0.01)
    for name in ("mre", "mae", "rmse", "bias"):
        assert getattr(ours.measures, name) == pytest.approx(printed[name], rel=0.01)
    for name in ("mpe", "mape", "mase"):
        assert round(getattr(ours.measures, name), 2) == printed[name]


@pytest.mark.parametrize("age", SUMMARY.index)
def test_appendix_a_bootstrap_intervals(appendix_a_result, age):
    interval = appendix_a_result.final.at(age).interval
    assert [interval.p10, interval.p90] == pytest.approx(SUMMARY.loc[age, ["p10", "p90"]], rel=0.08)


def test_appendix_b_ranks_and_winner():
    table = pd.read_csv(PUBLISHED / "appendix-b-ranking.csv")
    names = ("mre", "mae", "mpe", "mape", "rmse")
    average = average_rank({name: rank(table[name].to_numpy(), "ordinal") for name in names})
    assert average == pytest.approx(table.average_rank)
    assert table.model[np.argmin(average)] == "ets"


def warm_springs(stock, model):
    table = pd.read_csv(PUBLISHED / f"warm-springs-{stock}.csv").dropna(subset=f"forecast_{model}")
    return Hindcasts(
        years=table.year.tolist(),
        actual=table.total.tolist(),
        forecast=table[f"forecast_{model}"].tolist(),
        counted=[True] * len(table),
    )


@pytest.mark.parametrize(
    ("stock", "model", "mre", "mae", "percent", "rmse"),
    [
        # The paper prints 280, 518, 76 and 639, which its own appendix does not give.
        ("wild", "linear", 269, 509, 74, 627),
        ("wild", "log", 264, 469, 56, 622),
        ("wild", "cohort", 251, 416, 46, 633),
        ("wild", "percent_by_age", 125, 376, 39, 533),
        ("hatchery", "linear", -58, 1224, 105, 1812),
        ("hatchery", "log", -12, 1079, 68, 1619),
        ("hatchery", "cohort", 731, 1230, 60, 2101),
        ("hatchery", "percent_by_age", -98, 998, 45, 1441),
    ],
)
def test_warm_springs_tables_1_and_4(stock, model, mre, mae, percent, rmse):
    past = warm_springs(stock, model)
    ours = measures(np.array(past.forecast), np.array(past.actual), np.array(past.counted))
    figures = [ours.mre, ours.mae, 100 * ours.mape, ours.rmse]
    # Each printed forecast is two rounded ages (±1 fish), and the table is rounded too (±0.5).
    assert figures == pytest.approx([mre, mae, percent, rmse], abs=1.5)


@pytest.mark.parametrize(
    ("model", "years"),
    [
        ("linear", [6, 10, 1, 4]),
        ("log", [4, 10, 1, 6]),
        ("cohort", [3, 10, 1, 7]),
        ("percent_by_age", [2, 10, 1, 8]),
    ],
)
def test_warm_springs_table_3(model, years):
    regions = goal_record(model, warm_springs("wild", model), 1000, 1500).regions
    assert [len(regions[region]) for region in "ABCD"] == years


@pytest.mark.parametrize(
    ("model", "percents"),
    [
        ("linear", [[80, 20, 0], [71, 29, 0], [11, 11, 78]]),
        ("cohort", [[88, 13, 0], [50, 50, 0], [11, 11, 78]]),
    ],
)
def test_warm_springs_table_7(model, percents):
    zones = goal_record(model, warm_springs("wild", model), 1000, 1500).zones
    years = np.array([list(runs.values()) for runs in zones.values()])
    assert 100 * years / years.sum(axis=1, keepdims=True) == pytest.approx(
        np.array(percents), abs=0.5
    )

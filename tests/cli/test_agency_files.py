"""Joins and the other reading options, from the command line to a saved result."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from locations import SHARED, needs_field_files
from reportgen.config import load_config
from reportgen.config.saving import recipe_toml
from runsize import forecast, load_result, read_stocks

REGIONS = SHARED / "field" / "regions"
YEARS = range(1995, 2025)


@pytest.fixture
def files():
    """Simulated counts of two stocks, their spawners and a monthly index."""
    chance = np.random.default_rng(1)
    rows = [
        (s, y, *chance.integers([3000, 500], [9000, 2000])) for s in ("Elk", "Sixes") for y in YEARS
    ]
    pd.DataFrame(rows, columns=["Stock", "Return Year", "1.2", "1.3"]).to_csv("c.csv", index=False)
    spawners = {"Brood Year": YEARS, "Elk": [y - 1000 for y in YEARS], "Rogue": 5}
    pd.DataFrame(spawners).to_csv("spawners.csv", index=False)
    months = [(y, m, round(chance.normal(), 2)) for y in range(1990, 2026) for m in range(1, 13)]
    pd.DataFrame(months, columns=["Year", "Month", "PDO"]).to_csv("pdo.csv", index=False)
    Path("project").mkdir()
    Path("project/stock.toml").write_text(
        'data = "../c.csv"\nstock = "Elk"\nmodel = "ricker"\nwith = [\n"../spawners.csv",\n'
        '{ file = "../pdo.csv", follow = "ocean-entry", months = [12, 1] }]\n'
    )


def test_check_works_one_row_and_names_what_found_no_match(cli, files):
    done = cli("check c.csv --with spawners.csv --model naive")
    shown = " ".join(done.out.split())
    assert "1.2 in 2025 takes 2021, the brood year: 1,021, from line 28 of spawners.csv" in shown
    assert "Stocks with no counts Rogue" in shown
    assert "no values for 'Sixes'" in done.err
    assert "no value of Spawners for 1990–1994" in done.err


def test_a_result_names_every_source_and_verifies_without_them(cli, files):
    cli("run --config project/stock.toml --report summary --format html -o out")
    for name in ("c.csv", "spawners.csv", "pdo.csv"):
        Path(name).unlink()
    cli("verify out/result.json")
    joined = load_result("out/result.json").stock.source.joined
    assert [(one.name, one.file, one.months) for one in joined] == [
        ("Spawners", "spawners.csv", ()),
        ("PDO", "pdo.csv", (12, 1)),
    ]
    [page] = Path("out").glob("*.html")
    assert all(one.sha256 in page.read_text("utf-8") for one in joined)


def test_a_saved_config_keeps_the_reading_options(files):
    flags = {"column": ["age:4=C", "ignore=D"], "where": ["Stock=Elk"], "range": "A1:D99"}
    recipe = load_config("project/stock.toml", flags).shared
    Path("again.toml").write_text(recipe_toml(recipe))
    assert load_config("again.toml").shared.reading == recipe.reading


def test_a_misplaced_or_misspelt_key_of_a_join_is_explained(cli, files):
    for line, words in (
        ("goal = 5", "Move it above"),
        ("folow = 'brood'", "Did you mean 'follow'"),
    ):
        Path("a.toml").write_text(f'data = "c.csv"\n[[with]]\nfile = "pdo.csv"\n{line}\n')
        assert words in cli("check --config a.toml", code=2).err


def test_one_stock_that_cannot_be_read_does_not_stop_the_others(cli, files):
    with Path("c.csv").open("a") as counts:
        counts.write("Sixes,2025,many,5\n")
    done = cli("forecast c.csv --model naive --csv forecasts", code=2)
    assert {row["stock"] for row in done.rows} == {"Elk"}
    assert "line 62, column 1.2: 'many' is not a number" in done.err


def joined_by_hand(counts, spawners):
    """From rows of stock, return year, European age and count, and of stock, brood and spawners."""
    last = counts.dropna(subset="Return").Run_Year.max()
    coming = counts[["Stock", "Age"]].drop_duplicates().assign(Run_Year=last + 1)
    rows = pd.concat([counts, coming])
    rows["Brood_Year"] = rows.Run_Year - [int(a[0]) + int(a[2]) + 1 for a in rows.Age]
    return rows.merge(spawners, how="left", on=["Stock", "Brood_Year"])


def region_by_hand(name):
    wide = pd.read_csv(REGIONS / f"{name}-returns.csv")
    wide = wide.rename(columns={"River": "Stock", "ReturnYear": "Run_Year"})
    ages = list(wide.filter(like="AgeClass_"))
    counts = wide.melt(["Stock", "Run_Year"], ages, "Age", "Return")
    counts["Age"] = counts.Age.str.removeprefix("AgeClass_")
    spawners = pd.read_csv(REGIONS / f"{name}-spawners.csv")
    spawners = spawners.rename(columns={"BroodYear": "Brood_Year"})
    return joined_by_hand(counts, spawners.melt("Brood_Year", None, "Stock", "Pred_Spawners"))


def detailed_by_hand(name):
    frame = pd.read_csv(REGIONS / f"{name}.csv", low_memory=False)
    names = {"production_stock_name": "Stock", "broodyr": "Brood_Year", "returnyr": "Run_Year"}
    frame = frame.rename(columns=names | {"num_recruits": "Return"})
    counts = frame.dropna(subset="age").astype({"age": int, "Run_Year": int})
    counts["Age"] = [f"{age % 10 - 1}.{age // 10 - age % 10}" for age in counts.age]
    parents = frame.set_index(["Stock", "Brood_Year"]).filter(like="total_broodyr_")
    parents = parents.groupby(["Stock", "Brood_Year"]).first().add_prefix("Pred_").reset_index()
    return joined_by_hand(counts[["Stock", "Run_Year", "Age", "Return"]], parents)


def long_by_hand(name):
    frame = pd.read_csv(REGIONS / f"{name}.csv", dtype={"Euro": str}).drop(columns="Age")
    names = {"River": "Stock", "ReturnYear": "Run_Year", "BroodYear": "Brood_Year", "Euro": "Age"}
    frame = frame.rename(columns=names | {"ReturnsByAgeClass": "Return"})
    parents = frame.groupby(["Stock", "Brood_Year"]).Total_Spawners_BroodYear.first()
    parents = parents.rename("Pred_Spawners").reset_index()
    return joined_by_hand(frame[["Stock", "Run_Year", "Age", "Return"]], parents)


@needs_field_files
@pytest.mark.parametrize(
    ("name", "by_hand"),
    [
        ("fraser", region_by_hand),
        ("bristol-bay", region_by_hand),
        ("fraser-detailed", detailed_by_hand),
        ("chilko-long", long_by_hand),
    ],
)
def test_an_agencys_files_give_what_a_table_joined_by_pandas_gives(name, by_hand):
    if by_hand is region_by_hand:
        spawners = REGIONS / f"{name}-spawners.csv"
        stocks = read_stocks(REGIONS / f"{name}-returns.csv", with_files=[spawners])
    else:
        stocks = read_stocks(REGIONS / f"{name}.csv")
    expected = {stock.name: stock for stock in read_stocks(by_hand(name))}
    assert {stock.name for stock in stocks} == set(expected)
    for stock in stocks:
        ours, theirs = stock.before(2026), expected[stock.name].before(2026)
        assert (stock.year, ours.ages, ours.first_year) == (2026, theirs.ages, theirs.first_year)
        grids = ([one.counts, *one.predictors.values()] for one in (ours, theirs))
        np.testing.assert_allclose(*grids, rtol=1e-12)
    points = [forecast(one, ["ricker"]).final.total.point for one in (stock, expected[stock.name])]
    assert points[0] == pytest.approx(points[1], rel=1e-9)

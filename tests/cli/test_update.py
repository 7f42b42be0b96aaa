"""`reportgen update` and `backtest --in-season`, on the simulated sample."""

import json
import shutil
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from pypdf import PdfReader

import runsize
from locations import SAMPLES

SAMPLE = SAMPLES / "in-season" / "simulated-daily-counts.csv"
TABLE = pd.read_csv(SAMPLE, skiprows=2, parse_dates=["Date"])


@pytest.fixture(autouse=True)
def daily(here):
    return Path(shutil.copy(SAMPLE, "daily.csv"))


def preseason(cli, times=1, measure="Escapement", options="", last_year=2024):
    """Saves a forecast of the sample's yearly totals, or of a multiple of them."""
    totals = TABLE.groupby(TABLE["Date"].dt.year.rename("Return Year"))["Count"].sum()
    (times * totals.loc[:last_year]).rename(measure).to_csv("annual.csv")
    cli(f"forecast annual.csv --model naive -o before/result.json {options}")
    return runsize.load_result("before/result.json")


def updated(cli, options=""):
    cli(f"update daily.csv --format html -o out {options}")
    return runsize.load_result("out/result.json")


def test_it_writes_two_pages_and_a_result_that_stands_alone(cli, daily, files, word_text):
    shown = cli("update daily.csv --goal 40000 --harvest-rate 0.2").out
    folder, count = Path("reports/simulated-weir-2025-07-10"), TABLE["Count"][-40:].sum()
    written = files(folder)
    assert set(written) == {"result.json", "in-season-update.docx", "in-season-update.pdf"}
    assert len(PdfReader(folder / "in-season-update.pdf").pages) == 2
    assert f"The count is {count:,.0f}" in shown
    text = word_text(folder / "in-season-update.docx")
    for told in (f"stood at {count:,.0f}", "goal of 40,000", "allows a harvest", "past seasons"):
        assert told in text

    daily.unlink()
    assert "agrees" in cli("verify", folder).out
    cli("render", folder / "in-season-update.pdf", "-o again")
    assert files("again") == written


def test_verify_finds_an_edit_and_render_refuses_it(cli):
    updated(cli)
    saved = json.loads(Path("out/result.json").read_text())
    saved["today"]["point"] *= 1.1
    Path("out/result.json").write_text(json.dumps(saved))
    assert "today.point" in cli("verify out", code=1).out
    assert "contradicts itself" in cli("render out", code=2).err
    saved["track"]["point"].pop()
    Path("out/result.json").write_text(json.dumps(saved))
    assert "damaged" in cli("verify out", code=2).err


def test_an_earlier_date_gives_the_backtest_s_row(cli):
    done = cli("backtest daily.csv --in-season --last 3")
    columns = "stock year date count actual point p10 p25 p50 p75 p90"
    assert " ".join(done.rows[0]) == columns
    assert len(done.rows) == 3 * 92
    assert "2025 is left out. It is unfinished" in done.err
    [row] = [row for row in done.rows if row["date"] == "2023-07-04"]
    season = TABLE[TABLE["Date"].dt.year == 2023]
    assert float(row["count"]) == season[season["Date"] <= "2023-07-04"]["Count"].sum()
    assert float(row["actual"]) == season["Count"].sum()
    today = updated(cli, "--as-of 2023-07-04").today
    assert (today.point, today.interval.p10) == pytest.approx(
        (float(row["point"]), float(row["p10"]))
    )


def test_a_preseason_forecast_gives_the_prior_the_goal_and_the_rule(cli):
    before = preseason(cli, options="--goal 30000 --escapement-target 35000")
    update = updated(cli, "--preseason before")
    assert update.preseason.point == before.final.total.point
    assert update.preseason.upper == pytest.approx(before.final.total.interval.upper)
    assert update.advice.harvest.point == pytest.approx(update.today.point - 35000)
    assert update.settings.plan.goal == 30000
    assert "agrees" in cli("verify out").out
    changed = updated(cli, "--preseason before --harvest-rate 0.25").advice
    assert changed.harvest.point == pytest.approx(0.25 * update.today.point)


def test_the_chance_of_the_goal_is_read_from_the_distribution(cli):
    quartile = updated(cli).today.interval.p25
    chances = updated(cli, f"--goal {quartile}").advice.run_chances
    assert chances.below == pytest.approx(0.25, abs=0.002)


def test_another_measure_is_refused_until_the_relation_is_given(cli):
    before = preseason(cli, times=2, measure="Terminal Run", options="--goal 70000")
    told = cli("update daily.csv --preseason before", code=2).err
    assert "different measure" in told and "--counted-share 0.5" in told
    assert not Path("reports").exists()
    update = updated(cli, "--preseason before --counted-share 0.5")
    assert update.preseason.point == pytest.approx(before.final.total.point / 2)
    assert update.advice.run.point == update.whole_run.point == 2 * update.today.point
    assert "agrees" in cli("verify out").out
    assert "about 50%" in cli("update daily.csv --preseason before --counted-share 0.9").err


def test_a_forecast_of_another_year_or_kind_is_refused(cli):
    preseason(cli, last_year=2023)
    assert "is for 2024" in cli("update daily.csv --preseason before", code=2).err
    preseason(cli, options="--interval meboot --draws 100")
    assert "bootstrap" in cli("update daily.csv --preseason before", code=2).err
    updated(cli)
    assert "is an in-season update" in cli("update daily.csv --preseason out", code=2).err


def test_an_update_never_replaces_a_forecast_or_passes_for_one(cli, files):
    preseason(cli)
    before = files("before")
    assert "folder of its own" in cli("update daily.csv -o before", code=2).err
    assert files("before") == before
    cli("update daily.csv --format html -o before/july")
    shown = cli("brief before --format html --report none -o package").out
    assert "annual" in shown and "Weir" not in shown


@pytest.mark.parametrize(
    ("words", "told"),
    [
        ("update daily.csv --as-of June", "year-month-day"),
        ("update daily.csv --as-of 2031-07-01", "The counts run from 2005-06-01 to 2025-07-10"),
        ("update daily.csv --as-of 2007-07-01", "at least 3 earlier seasons"),
        ("update daily.csv --as-of 2025-07-01 --season 06-01:06-20", "outside the season"),
        ("update daily.csv --counted-share 0.5", "Give --preseason too"),
        ("update daily.csv --counts weekly", "'daily' or 'cumulative'"),
        ("update", "Name a data file"),
        ("backtest daily.csv --in-season --model naive", "--model has no effect"),
        ("backtest daily.csv --season 06-01:07-01", "Add --in-season"),
        ("run daily.csv", "reportgen update"),
    ],
)
def test_bad_input_is_explained(cli, words, told):
    assert told in cli(words, code=2).err


def test_a_config_gives_the_options_and_the_workbook_has_every_day(cli):
    Path("weir.toml").write_text(
        'data = "daily.csv"\nas-of = 2025-06-30\nseason = "06-10:08-15"\nformat = "xlsx"\n'
        'output = "reports/{stock}"\n'
    )
    cli("update --config weir.toml")
    book = openpyxl.load_workbook("reports/simulated-weir/2025-06-30/tables.xlsx")
    _, *days = next(sheet for sheet in book if "estimates" in sheet.title).values
    assert (days[0][1], days[-1][1], len(days)) == ("2025-06-10", "2025-06-30", 21)
    assert days[-1][2] == TABLE[TABLE["Date"].between("2025-06-10", "2025-06-30")]["Count"].sum()

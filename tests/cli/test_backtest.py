"""`backtest`."""

import shutil
from pathlib import Path

import pytest

from locations import SAMPLES

MODELS = "--model naive --model log-power"


def test_each_row_is_what_forecast_gives_for_that_year(cli, data):
    done = cli("backtest", data.absolute(), MODELS, "--last 2")
    assert done.out.startswith("file,stock,year,actual,point,p10,p25,p50,p75,p90\n")
    assert [(r["file"], r["year"]) for r in done.rows] == [(data.name, y) for y in ("2016", "2017")]
    for row in done.rows:
        then = cli("forecast", data, MODELS, "--csv forecasts --year", row["year"]).rows[-1]
        for column in ("point", "p10", "p25", "p50", "p75", "p90"):
            assert float(row[column]) == pytest.approx(float(then[column]))


def test_it_covers_ten_years_of_every_stock_and_sums_up_on_standard_error(cli, two_stocks, files):
    done = cli("backtest", two_stocks, "--model naive:years=1")
    assert [row["stock"] for row in done.rows] == ["Upper River"] * 10 + ["Lower River"] * 10
    assert (float(done.rows[9]["actual"]), float(done.rows[9]["point"])) == (1190, 1180)
    # Each forecast is 10 fish short of a run of 1,100 to 1,190.
    assert ["All", "20", "0.9%"] in [line.split()[:3] for line in done.err.splitlines()]
    assert list(files()) == ["rivers.csv"]


def test_the_numbers_do_not_depend_on_the_number_of_processes(cli, data, two_stocks):
    command = ("backtest", data, two_stocks, "--model naive --interval meboot --draws 100 --last 2")
    assert cli(*command, "--jobs 2").out == cli(*command, "--jobs 1").out


def test_a_stock_that_fails_in_a_worker_is_named_and_the_rest_are_printed(cli, data):
    totals = SAMPLES / "stock-d-total.csv"
    done = cli("backtest", totals, data, "--model sibling --last 1 --jobs 2", code=2)
    assert [row["stock"] for row in done.rows] == ["Atnarko"]
    assert "stock-d-total.csv" in done.err


def test_years_too_early_to_forecast_are_named(cli, two_stocks):
    done = cli("backtest", two_stocks, "--model naive --last 20")
    assert "Upper River: 2000 is left out" in done.err
    assert "2000" not in {row["year"] for row in done.rows}


def test_a_file_name_cannot_run_as_a_formula(cli, data):
    file = Path(shutil.copy(data, "@SUM(1).csv"))
    assert cli("backtest", file, "--model naive --last 1").rows[0]["file"] == "'@SUM(1).csv"


def test_no_years_is_refused(cli, data):
    assert "'last'" in cli("backtest", data, "--last 0", code=2).err

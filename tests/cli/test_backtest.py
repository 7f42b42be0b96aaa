"""`backtest`."""

import shutil
from pathlib import Path

import pytest

from locations import SAMPLES
from reportgen.cli import checkpoints
from reportgen.cli.actions import backtest as backtesting
from reportgen.storage import digests

MODELS = "--model naive --model log-power"
RIVERS = "backtest rivers.csv --model naive --last 20 --jobs 1"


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


@pytest.fixture
def fitted(monkeypatch):
    """The stocks that are worked on. Ctrl-C comes the first time that Lower River's turn does."""
    names = []

    def watched(stock, *rest, run_backtest=backtesting.run_backtest, **more):
        names.append(stock.name)
        if names.count("Lower River") == 1 and stock.name == "Lower River":
            raise KeyboardInterrupt
        return run_backtest(stock, *rest, **more)

    monkeypatch.setattr(backtesting, "run_backtest", watched)
    return names


def test_a_stopped_backtest_carries_on_prints_the_same_and_leaves_nothing(cli, two_stocks, fitted):
    cli(RIVERS, code=130)
    resumed = cli(RIVERS)
    assert fitted == ["Upper River", "Lower River", "Lower River"]
    assert list(Path().iterdir()) == [two_stocks]
    whole = cli(RIVERS)
    assert resumed.out == whole.out
    note, _, rest = resumed.err.partition("\n")
    assert ("after 1 of 2" in note, rest) == (True, whole.err)


def damage_the_checkpoint(_):
    [path] = checkpoints.FOLDER.iterdir()
    path.write_bytes(path.read_bytes()[:-9])


def change_a_count(_):
    Path("rivers.csv").write_text(Path("rivers.csv").read_text().replace(",1050", ",1051"))


@pytest.mark.parametrize(
    ("change", "options"),
    [
        (change_a_count, ""),
        (damage_the_checkpoint, ""),
        (lambda patch: patch.setattr(digests, "_software", lambda: "a later release"), ""),
        (lambda _: None, "--seed 2"),
        (lambda _: None, "--last 3"),
    ],
    ids=["data", "damage", "release", "setting", "years"],
)
def test_after_any_change_a_stock_is_done_again(
    cli, two_stocks, fitted, monkeypatch, change, options
):
    cli(RIVERS, code=130)
    change(monkeypatch)
    cli(RIVERS, options)
    assert fitted == ["Upper River", "Lower River"] * 2
    assert list(Path().iterdir()) == [two_stocks]


def test_a_backtest_of_another_stock_leaves_a_stopped_one_alone(cli, data, two_stocks, fitted):
    cli(RIVERS, code=130)
    cli("backtest", data, "--model naive --last 1")
    cli(RIVERS)
    assert fitted.count("Upper River") == 1


def test_where_no_checkpoint_can_be_written_the_backtest_is_still_done(cli, two_stocks):
    checkpoints.FOLDER.write_text("A file is in the way.")
    assert len(cli(RIVERS, "--last 2").rows) == 4

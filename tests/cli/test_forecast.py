"""`forecast` and `run`: their options, their files and what they print."""

from pathlib import Path

import pytest

import runsize
from locations import SAMPLES
from reportgen.cli import flags
from reportgen.config.keys import KEYS, key_name
from runsize.reading.options import ReadOptions
from runsize.settings import Settings

MEMO = "--model naive --report memo --format docx"


def final_total(outcome, stock=None):
    [row] = [
        row
        for row in outcome.rows
        if (row["model"], row["age"]) == ("final", "Total") and stock in (None, row["stock"])
    ]
    return float(row["point"])


def test_the_published_arima_forecast_is_printed_unrounded_and_no_file_is_written(cli, data, files):
    done = cli("forecast", data, "--model arima:boxcox --min-years 18 --csv forecasts")
    assert done.out.startswith("stock,model,age,year,description,point,p10,p25,p50,p75,p90")
    assert final_total(done) == pytest.approx(10850, rel=0.001)
    assert not final_total(done).is_integer()
    assert list(files()) == ["atnarko.csv"]


@pytest.mark.parametrize(
    ("table", "columns"),
    [
        ("hindcasts", "stock,model,age,year,actual,forecast"),
        ("measures", "stock,model,age,n,mre,mae,mpe,mape,mase,rmse,bias"),
        ("ranks", "stock,model,age,average_rank"),
        ("profile", "stock,threshold,p_at_most,p_above,p_between"),
    ],
)
def test_only_the_table_goes_to_standard_output(cli, data, table, columns):
    done = cli("forecast", data, "--model naive --model sibling -o saved.json --csv", table)
    assert done.out.startswith(columns)
    assert {row["stock"] for row in done.rows} == {"Atnarko"}
    assert "saved.json" in done.err
    assert runsize.load_result("saved.json").stock.year == 2018


def test_the_result_is_saved_under_the_stock_and_year_and_summed_up(cli, two_stocks):
    done = cli("forecast", two_stocks, "--model naive --goal 900 --stock", Path("Upper River"))
    assert runsize.load_result("reports/upper-river-2020/result.json").final.total.point == 1180
    assert "Upper River Salmon: 2020 escapement" in done.out
    assert "1,180" in done.out
    assert "goal of 900" in done.out


def test_every_flag_reaches_the_settings(cli, data):
    cli(
        "forecast",
        data,
        "-o r.json --model naive:years=2 --model sibling --select best-total --interval meboot",
        "--reselect --level 90 --draws 200 --seed 0 --year 2016 --first-year 1992 --min-years 12",
        "--retro-years constant --rank-by mae,rmse --ranking scaled --goal 9000 --green-above 2",
        "--exclude-age 3 --stock Bella --species Tyee --date 2016-01-31 --draft --paper A4",
        "--all-models --jobs 1",
    )
    result = runsize.load_result("r.json")
    assert result.settings == Settings(
        **{"models": ("naive:years=2", "sibling"), "select": "best-total", "interval": "meboot"},
        **{"reselect": True, "level": 90, "draws": 200, "seed": 0, "year": 2016, "goal": 9000},
        **{"first_year": 1992, "min_years": 12, "retro_years": "constant", "green_above": 2},
        **{"rank_by": ("mae", "rmse"), "ranking": "scaled", "exclude_ages": ("3",)},
    )
    look = result.presentation
    assert (result.stock.name, result.stock.species) == ("Bella", "Tyee")
    assert (str(result.date), look.draft, look.paper) == ("2016-01-31", True, "a4")
    assert look.all_models


def test_each_setting_has_a_flag_and_each_flag_is_a_key():
    names = {flag.name for panel in (*flags.FORECASTING, *flags.RENDERING) for flag in panel.flags}
    settings = set(map(key_name, [*Settings.model_fields, *ReadOptions.model_fields]))
    assert settings - names == {"overrides", "leave-out", "official-forecasts"}
    assert names <= set(KEYS)


def test_several_stocks_share_one_table(cli, two_stocks, data):
    done = cli("forecast", two_stocks, data, "--model naive --csv forecasts")
    assert done.out.count("stock,model") == 1
    assert final_total(done, "Upper River") == 1180
    assert final_total(done, "Lower River") == 11800
    assert done.rows[-1]["stock"] == "Atnarko"


def test_each_stock_gets_its_own_folder_even_with_the_same_name(cli, two_stocks, files):
    cli("run", two_stocks, two_stocks, MEMO, "-o out --jobs 1")
    assert set(files("out")) == {
        f"{stock}-river-2020{twin}/{name}"
        for stock in ("upper", "lower")
        for twin in ("", "-2")
        for name in ("result.json", "forecast-memo.docx")
    }


def test_one_result_file_cannot_hold_several_stocks(cli, two_stocks, files):
    assert "--stock" in cli("forecast", two_stocks, "-o all.json", code=2).err
    assert list(files()) == ["rivers.csv"]


def test_a_stock_that_cannot_be_forecast_does_not_sink_the_rest(cli, data):
    totals = SAMPLES / "stock-d-total.csv"
    done = cli("forecast", totals, data, "--model sibling --csv forecasts", code=2)
    assert {row["stock"] for row in done.rows} == {"Atnarko"}
    assert "Stock D" in done.err


def test_one_goal_for_several_stocks_gets_a_warning(cli, two_stocks):
    assert "same goal" in cli("forecast", two_stocks, "--model naive --goal 900").err


def test_run_writes_the_result_and_four_documents_and_render_repeats_them(cli, two_stocks, files):
    cli("run", two_stocks, "--model naive --stock", Path("Upper River"))
    written = files("reports/upper-river-2020")
    reports = {f"{r}.{f}" for r in ("full-report", "executive-summary") for f in ("docx", "pdf")}
    assert set(written) == {"result.json", *reports}
    two_stocks.unlink()
    cli("render reports/upper-river-2020/result.json --format docx -o again")
    assert files("again") == {name: written[name] for name in reports if name.endswith("docx")}


def test_an_edited_report_is_kept_when_it_is_replaced(cli, data, files):
    cli("run", data, MEMO, "-o out")
    Path("out/forecast-memo.docx").write_bytes(b"edited")
    done = cli("run", data, MEMO, "-o out")
    [(name, content)] = files("out/previous").items()
    assert (Path(name).name, content) == ("forecast-memo.docx", b"edited")
    assert str(Path("out/previous", name).parent) in done.out


def test_figures_and_a_workbook_can_be_asked_for(cli, data, files):
    cli("run", data, "--model naive --report memo --format xlsx --format html --figures -o out")
    assert {Path(name).suffix for name in files("out")} == {
        ".json",
        ".xlsx",
        ".html",
        ".png",
        ".svg",
    }


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--model siblng", "Did you mean 'sibling'?"),
        ("--select best-by-ages", "Did you mean 'best-by-age'?"),
        ("--level 200", "'level' cannot be '200'"),
        ("--level nan", "'level'"),
        ("--draws 1000000000", "'draws'"),
        ("--goal 12,000", "'goal'"),
        ("--jobs 0", "'jobs'"),
        ("--date 15/02/2026", "year-month-day"),
        ("--rank-by mea", "'rank-by'"),
        ("--format doc", "Did you mean 'docx'?"),
        ("--report summry --model naive", "Did you mean 'summary'?"),
        ("--exclude-age 9", "no age 9"),
        ("--templates nowhere", "nowhere"),
        ("--config nowhere.toml", "nowhere.toml"),
        ("--model naive -o atnarko.csv", "This is a file"),
        ("nowhere.csv", "nowhere.csv"),
        ("--modle naive", "--model"),
    ],
)
def test_bad_input_exits_2_with_its_cause_and_writes_nothing(cli, data, files, options, message):
    before = files()
    done = cli("run", data, options, code=2)
    assert message in done.err
    assert not done.out
    assert files() == before


def test_a_result_never_replaces_the_data_file(cli, data, files):
    before = files()
    assert "data file" in cli("forecast", data, "--model naive -o", data, code=2).err
    assert files() == before


def test_a_broken_template_is_found_before_the_result_is_saved(cli, data):
    Path("mine").mkdir()
    Path("mine/forecast-memo.md.j2").write_text("Fine.\n{{ no_such_name }}\n")
    done = cli("run", data, MEMO, "--templates mine", code=2)
    assert "forecast-memo.md.j2" in done.err
    assert "line 2" in done.err
    assert not Path("reports").exists()


def test_without_data_it_says_what_to_give(cli):
    assert "Name a data file" in cli("run", code=2).err

"""Where the forecasts that were announced in past years come from."""

from pathlib import Path

import pytest
from openpyxl import Workbook

import runsize


@pytest.fixture
def official(cli, data):
    """What a config's `official-forecasts` gives for Atnarko, or the message that refuses it."""

    def run(value, code=0):
        Path("s.toml").write_text(f'model = "naive"\nofficial-forecasts = {value}')
        done = cli("forecast", data, "--config s.toml -o now.json", code=code)
        return done.err if code else runsize.load_result("now.json").settings.official_forecasts

    return run


@pytest.mark.parametrize(
    "table",
    [
        "Year,Forecast\n2016,41000\n2017,18000\n",
        'Past\n\nReturn Year,Run,Official forecast\n2015,1,NA\n2016,1,"41,000"\n2017,,18000',
        "stock;year;forecast\nATNARKO;2016;41 000\n;2017;18000,0\nOther;2017;5\n",
        "Species,Year,Forecast\nCoho,2015,7\n,2016,8\nChinook,2016,41000\n,2017,18000\n",
    ],
)
def test_from_a_small_table(official, table):
    Path("past.csv").write_text(table, encoding="utf-8-sig")
    assert official('"past.csv"') == {2016: 41000, 2017: 18000}


def test_from_a_workbook_with_a_correction_in_the_config(official):
    book = Workbook()
    for row in (("Year", "Forecast"), (2016, 41000), (2017, 1), (2018, 7)):
        book.active.append(row)
    book.save("past.xlsx")
    assert official('["past.xlsx", { 2017 = 18000 }]') == {2016: 41000, 2017: 18000}


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Year,Run\n2016,5\n", "Year and Forecast"),
        ("Year,Forecast\n2016,about 5\n", "line 2: 'about 5'"),
        ("Year,Forecast\nlast,5\n", "line 2: 'last'"),
        ("Year,Forecast\n2016,5\n2016,6\n", "line 2 and in line 3"),
        ("Year;Forecast\n2016;41,000\n", "two ways"),
    ],
)
def test_a_doubtful_table_is_refused(official, table, words):
    Path("past.csv").write_text(table)
    message = official('"past.csv"', code=2)
    assert "past.csv" in message
    assert words in message


def test_an_earlier_result_is_official_only_when_it_or_its_folder_is_named(
    cli, data, two_stocks, official
):
    cli("forecast", data, two_stocks, "--model naive:years=1 --year 2017")
    cli("forecast", data, "--model sibling")
    run_of_2016 = {2017: 24634}
    assert runsize.load_result("reports/atnarko-2018/result.json").official is None
    assert official('"reports/atnarko-2017/result.json"') == run_of_2016
    assert official('"reports/atnarko-2017"') == run_of_2016
    assert official('"reports"') == run_of_2016


@pytest.mark.parametrize(
    ("species", "found"), [("Coho", {}), ("chinook", {2017: 24634}), ("Salmon", {2017: 24634})]
)
def test_another_species_of_the_same_river_is_not_this_stock(cli, data, official, species, found):
    cli("forecast", data, "--model naive:years=1 --year 2017 --species", species)
    assert official('"reports"') == found


def test_a_result_that_was_replaced_is_not_official(cli, data, official):
    cli("forecast", data, "--model sibling --year 2017")
    cli("forecast", data, "--model naive:years=1 --year 2017")
    assert official('"reports"') == {2017: 24634}


def test_a_first_year_with_no_folder_yet_gets_a_note(official):
    assert official('"reports"') == {}
    assert "'reports'" in runsize.load_result("now.json").notes[0].text


@pytest.mark.parametrize("name", ["gone.csv", "gone.json"])
def test_a_named_file_must_exist(official, name):
    assert name in official(f'"{name}"', code=2)


@pytest.mark.parametrize("entries", ["", '[[stocks]]\nstock = "A"\n[[stocks]]\nstock = "B"'])
def test_one_stocks_forecasts_are_not_given_to_several(cli, two_stocks, entries):
    Path("s.toml").write_text(f'data = "rivers.csv"\nofficial-forecasts.2019 = 5\n{entries}')
    assert "which of the several stocks" in cli("forecast --config s.toml", code=2).err

"""Invented tables, each laid out like an agency's. The expected counts were read off the files."""

import numpy as np
import pytest

from locations import ROOT
from runsize import read_stock, read_stocks

LAYOUTS = ROOT / "tests" / "data" / "layouts"


def count(stock, year, age):
    return stock.series(age)[year - stock.first_year]


def notes(stock, level=None):
    return " ".join(note.text for note in stock.notes if level in (None, note.level))


@pytest.mark.parametrize(
    ("file", "stock", "counts", "said"),
    [
        ("year-total-on-every-age-row", None, {"4": 12086}, "'recruit_abundance' was read as the"),
        ("stock-column-under-another-name", "Otter Creek", {"4": 7767}, "'cu_name' was read as"),
        ("stock-column-under-another-name", "Raven River", {"4": 8029}, "'cu_name' was read as"),
        ("fwage-oage-columns", None, {"1.3": 4909, "2.2": 2545}, "'ret' was read as the counts"),
        ("prefixed-age-headings", None, {"4": 18923}, "'ER_Age3' and 'ER_Age4' were not used"),
        ("counts-beside-percent-block", None, {"1.2": 7859}, "'5' and '6' were not used"),
        ("total-with-shares-by-age", None, {"4": 28593}, "multiplied by the column 'Escapement'"),
        ("column-named-age-holds-a-remark", "Alder Bay", {"4": 7800}, "'age' was not used"),
        ("column-named-age-holds-a-remark", "Birch Inlet", {"4": 4377}, "'age' was not used"),
        ("female-male-both-blocks", None, {"4": 6143}, "J, K and L were used"),
        ("spawners-abbreviated", None, {"1.2": 6431}, "'Escap.' was read as spawners"),
        ("run-and-return-in-brood-table", None, {"4": 5531}, "'Run' was not used"),
        ("survival-columns-begin-with-age", None, {"4": 22700}, "'Age 5 M.S.' were not used"),
        ("prefixed-year-and-age-headings", "Lynx River", {"4": 7208}, "'a_age' was read as ages"),
        ("pivot-sum-of-age", None, {"4": 10599}, "were read as the ages 3, 4 and 5"),
        ("age-headings-turned-negative", None, {"1.2": 13910}, "were read as the ages 1.1,"),
    ],
)
def test_each_is_read_with_no_option_and_a_note_says_how(file, stock, counts, said):
    [path] = LAYOUTS.glob(f"{file}.*")
    [found] = [one for one in read_stocks(path) if stock in (None, one.name)]
    assert {age: count(found, 2024, age) for age in counts} == counts
    assert (found.year, notes(found, "warning")) == (2025, "")
    assert said in notes(found)


@pytest.mark.parametrize("measure", [None, "total_returns", "recruit abundance"])
def test_a_years_total_is_never_each_ages_count(measure):
    stock = read_stock(LAYOUTS / "year-total-on-every-age-row.csv", measure=measure)
    assert stock.counts[-1].sum() == 23738


def test_the_measure_picks_its_column_over_a_lone_age():
    stock = read_stock(LAYOUTS / "measure-names-a-column-but-ages-win.csv", measure="abundance")
    assert (count(stock, 2024, "Total"), stock.measure) == (28825, "Abundance")


def test_a_stray_zero_does_not_move_the_forecast_year():
    stock = read_stock(LAYOUTS / "stray-zero-moves-forecast-year.csv")
    assert (stock.year, count(stock, 2024, "1.2")) == (2025, 7036)
    assert "the 0 for age 2.5 on line 17" in notes(stock, "warning")


def test_a_year_of_zeros_looks_like_a_missing_year():
    stock = read_stock(LAYOUTS / "missing-year-typed-as-zeros.csv")
    assert count(stock, 2014, "4") == 3983
    assert "0 in 2015, between ordinary runs, which looks like a missing" in notes(stock, "warning")


def test_abbreviated_spawners_follow_their_brood():
    stock = read_stock(LAYOUTS / "spawners-abbreviated.csv")
    [(name, spawners)] = stock.predictors.items()
    assert "spawners" in name
    assert np.array_equal(spawners[2025 - stock.first_year, 2:4], [13369, 13369])

"""Tables joined to invented counts. Each value spells its own year, so a wrong row shows."""

import hashlib

import numpy as np
import openpyxl
import pytest

from runsize import InputError, read_stock, read_stocks

YEARS = range(2005, 2025)
TABLE_YEARS = range(1995, 2026)
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


def lines(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def returns(*stocks, ages="1.2,1.3,2.2"):
    rows = [(s, y, 900 + y, 400 + y % 7, 300 + y % 5) for s in stocks for y in YEARS]
    return lines(f"Stock,Return Year,{ages}", rows)


def at(stock, name, year):
    return {**stock.predictors, **stock.covariates}[name][year - stock.first_year].tolist()


def notes(stock, level=None):
    return {note.kind: note.text for note in stock.notes if level in (None, note.level)}


@pytest.fixture
def join(write):
    def join(table, file="table.csv", counts=None, **block):
        data = write(counts or returns("Alder"), "counts.csv")
        return read_stocks(data, with_files=[{"file": write(table, file), **block}])

    return join


ACROSS = lines("BroodYear,Birch,Alder", [(y, 20 * y, 10 * y) for y in TABLE_YEARS])
DOWN = [(s, y, k * y) for s, k in (("birch", 20), ("ALDER", 10)) for y in TABLE_YEARS]
YEARLY = lines("Year,SST", [(y, y / 100) for y in TABLE_YEARS])


@pytest.mark.parametrize(
    ("table", "file"),
    [
        (ACROSS, "spawners.csv"),
        ("Escapement by river\n" + ACROSS, "table.csv"),
        (ACROSS.replace("Birch,Alder", "Birch_Spawners,Alder_Spawners"), "table.csv"),
        (lines("Stock,Brood Year,Spawners", DOWN), "table.csv"),
        (lines("cu_name,Year,Spawners", DOWN), "table.csv"),
        (lines("Site,Return Year,Count", DOWN), "escapement.csv"),
    ],
)
def test_spawners_follow_the_brood_with_no_option(join, table, file):
    alder, birch = join(table, file, returns("Alder", "Birch"))
    assert at(alder, "Spawners", 2010) == [20060, 20050, 20050]
    assert at(birch, "Spawners", 2025) == [40420, 40400, 40400]
    assert at(alder.companions[0], "Spawners", 2025) == [40420, 40400, 40400]
    assert np.isnan(alder.counts[-1]).all() and alder.year == 2025
    assert not notes(alder, "warning")


def test_the_source_records_the_table_and_its_hash(join):
    [stock] = join(ACROSS, "smolts.csv")
    [source] = stock.source.joined
    assert (source.name, source.file, source.role) == ("Smolts", "smolts.csv", "smolts")
    assert source.sha256 == hashlib.sha256(ACROSS.encode()).hexdigest()


def test_a_table_that_does_not_say_what_it_holds_brings_a_warning(join):
    [stock] = join(ACROSS)
    assert "guessed-spawners" in notes(stock, "warning")


def test_a_catch_beside_the_spawners_is_not_joined(join):
    [stock] = join(lines("Brood Year,Catch,ESCP", [(y, 7, y) for y in TABLE_YEARS]))
    assert (list(stock.predictors), list(stock.covariates)) == (["ESCP (spawners)"], [])


def test_another_stocks_spawners_are_never_taken(join):
    [stock] = join(lines("Brood Year,Birch", [(y, y) for y in TABLE_YEARS]), "spawners.csv")
    assert not stock.predictors
    assert "no values for 'Alder'. It has 'Birch'" in notes(stock, "warning")["stock-not-joined"]


@pytest.mark.parametrize(
    ("follow", "lag", "years"),
    [
        ("brood", 0, [2021, 2020, 2020]),
        ("brood", -1, [2022, 2021, 2021]),
        ("ocean-entry", 0, [2023, 2022, 2023]),
        ("ocean-entry", 1, [2022, 2021, 2022]),
        ("return", 1, [2024, 2024, 2024]),
    ],
)
def test_a_covariate_follows_any_year_and_serves_every_stock(join, follow, lag, years):
    for stock in join(YEARLY, counts=returns("Alder", "Birch"), follow=follow, lag=lag):
        assert at(stock, "SST", 2025) == [year / 100 for year in years]
        assert not notes(stock, "warning")


def test_a_value_from_the_year_of_the_run_is_left_out_with_a_warning(join):
    [stock] = join(YEARLY, follow="return")
    assert not stock.covariates and "not-known-in-time" in notes(stock, "warning")
    [stock] = join(YEARLY, follow="brood", lag=-4)
    assert np.isnan(stock.covariates["SST"][:, 0]).all()
    assert at(stock, "SST", 2025)[1:] == [20.24, 20.24]
    assert "run of age 1.2," in notes(stock, "warning")["not-known-in-time"]


def test_a_pooled_age_went_to_sea_with_its_main_part(write):
    block = {"file": write(YEARLY, "sst.csv"), "follow": "ocean-entry"}
    stock = read_stock(write(returns("Alder")), pool_ages=True, with_files=[block])
    assert at(stock, "SST", 2025) == [20.23, 20.22]


def test_pink_salmon_need_no_ages(write):
    counts = write(lines("Year,Return", [(y, y) for y in YEARS]), "Alder.csv")
    stock = read_stock(counts, species="Pink", with_files=[write(ACROSS, "spawners.csv")])
    assert at(stock, "Spawners", 2025) == [20230]


def test_years_without_a_match_are_named(join):
    table = lines("Brood Year,Spawners", [(y, y) for y in range(2002, 2021) if y != 2010])
    [stock] = join(table)
    assert "for 2000, 2001, 2010 and 2021 in" in notes(stock)["years-not-joined"]
    assert "age 1.2 cannot use Spawners" in notes(stock, "warning")["forecast-not-joined"]


def index(year, month):
    return round((year - 2000) / 10 + month / 100, 2)


def monthly(layout, unknown=None, code=""):
    grid = {y: [code if (y, m) == unknown else index(y, m) for m in range(1, 13)] for y in YEARS}
    cells = [(y, m, value) for y, row in grid.items() for m, value in enumerate(row, start=1)]
    rows = [(y, *row) for y, row in grid.items()]
    return {
        "across": lines("A TITLE,,\nYEAR," + ",".join(MONTHS).upper(), rows),
        "spaces": lines("Year," + ",".join(MONTHS), rows).replace(",", "   "),
        "bare": lines(" 2005 2024", rows).replace(",", "  ") + "  -9.9\n PDO from NOAA\n",
        "down": lines("Year,Month,PDO", cells),
        "named": lines("Year,Month,PDO", [(y, MONTHS[m - 1], v) for y, m, v in cells]),
        "comment": lines(
            "# YEAR MONTH PDO", [(f"{y:e}", f"{m:e}", v) for y, m, v in cells]
        ).replace(",", "  "),
        "dates": lines("Date,PDO", [(f"{y}-{m:02}-15", v) for y, m, v in cells]),
    }[layout]


LAYOUTS = ("across", "spaces", "bare", "down", "named", "comment", "dates")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_months_are_averaged_across_new_year(join, layout):
    [stock] = join(monthly(layout), name="PDO", follow="ocean-entry", months=[11, 12, 1, 2])
    # The winter of 2022-23 is (2.31 + 2.32 + 2.31 + 2.32) / 4.
    assert at(stock, "PDO", 2025) == pytest.approx([2.315, 2.215, 2.315])
    assert "unknown for 2005," in notes(stock)["part-years"]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("code", [999.99, -9.9, -99.99, "NA"])
def test_a_year_that_lacks_a_month_is_unknown(join, layout, code):
    table = monthly(layout, (2022, 5), code)
    [stock] = join(table, name="PDO", follow="ocean-entry", months=[4, 5, 6])
    assert at(stock, "PDO", 2025) == pytest.approx([2.35, np.nan, 2.35], nan_ok=True)
    assert "unknown for 2022," in notes(stock)["part-years"]


def test_a_cold_winter_is_not_taken_for_a_code(join):
    table = lines("Brood Year,Air", [(y, -9.9 if y == 2021 else -(y % 9) - 1) for y in YEARS])
    assert at(join(table)[0], "Air", 2025)[0] == -9.9


def test_only_the_winter_of_the_return_year_is_known_before_the_run(join):
    [stock] = join(monthly("down"), follow="return", months=[1, 2, 3])
    assert at(stock, "PDO", 2024) == pytest.approx([2.42] * 3)
    [stock] = join(monthly("down"), follow="return", months=[2, 3, 4])
    assert not stock.covariates and "not-known-in-time" in notes(stock, "warning")


@pytest.mark.parametrize(
    ("table", "block", "words"),
    [
        (YEARLY, {}, "does not say which year"),
        (YEARLY, {"follow": "brood", "months": [4]}, "the table has none"),
        (YEARLY, {"follow": "brood", "columns": ["PDO"]}, "no column is headed 'PDO'"),
        (YEARLY + "2010,3\n", {"follow": "brood"}, "line 33, column SST: 2010 has the value 3"),
        (YEARLY + "2026,warm\n", {"follow": "brood"}, "line 33, column SST: 'warm' is not a"),
        (YEARLY + "226,3\n", {"follow": "brood"}, "line 33, column Year: the row has numbers"),
        (ACROSS + "2026,1,234,5\n", {}, "split at its comma"),
        (ACROSS + "2026,5,-5\n", {"role": "spawners"}, "'-5' is negative"),
        (ACROSS.replace("Birch", "alder"), {}, "heads more than one column"),
        (monthly("across"), {"follow": "brood"}, "the table is monthly"),
        (monthly("down"), {"months": [4, 2, 5]}, "each month once and in order"),
        ("a,b\n1,2\n", {}, "in 'table.csv', no column of years was found"),
    ],
)
def test_what_cannot_be_joined_is_refused(join, table, block, words):
    with pytest.raises(InputError, match=words):
        join(table, **block)


def test_total_ages_do_not_tell_the_year_of_ocean_entry(join):
    with pytest.raises(InputError, match="lag = -1 if they leave in their first spring"):
        join(YEARLY, counts=returns("Alder", ages="Age 3,Age 4,Age 5"), follow="ocean-entry")


def test_two_variables_cannot_share_a_name(write):
    files = [write(ACROSS, name) for name in ("spawners.csv", "escapement.csv")]
    with pytest.raises(InputError, match="already has values named 'Spawners'"):
        read_stock(write(returns("Alder")), with_files=files)


@pytest.mark.parametrize("named", ["Parents", {"sheet": "parents"}])
def test_a_named_sheet_is_joined_and_not_read_as_counts(tmp_path, named):
    book = openpyxl.Workbook()
    for row in returns("Alder").splitlines():
        book.active.append(row.split(","))
    sheet = book.create_sheet("Parents")
    for row in [("Year", "Escapement"), *((y, 10 * y) for y in TABLE_YEARS)]:
        sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    stock = read_stock(tmp_path / "book.xlsx", with_files=[named])
    assert at(stock, "Escapement", 2025) == [20210, 20200, 20200]
    assert stock.source.joined[0].sheet == "Parents"

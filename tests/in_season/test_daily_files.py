"""Daily files as they come. All the counts are invented."""

import datetime
import io

import numpy as np
import pandas as pd
import pytest

from runsize.errors import InputError
from runsize.in_season.reading.options import DailyOptions
from runsize.in_season.reading.read import read_daily
from runsize.reading.options import ReadOptions
from runsize.stock.season import every_date

Date = datetime.date
YEARS = (2022, 2023, 2024)


def invented(start=(5, 25), days=40):
    """A hump with a ripple, a little larger each year."""
    return {
        Date(year, *start) + datetime.timedelta(n): n * (days - n) + 70 * (n % 3) + year - 2020
        for year in YEARS
        for n in range(days)
    }


SUMMER, WINTER = invented(), invented((12, 10), 100)


@pytest.fixture
def read(tmp_path):
    def reader(lines, reading=None, **options):
        path = tmp_path / "weir.csv"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        [daily] = read_daily(path, ReadOptions(**reading or {}), DailyOptions(**options))
        return daily

    return reader


def by_date(daily):
    return {
        date: daily.leap_days[year]
        if (date.month, date.day) == (2, 29)
        else daily.of(year)[daily.season.place(date)[1]]
        for year in daily.years
        for date in daily.counted_dates(year)
    }


def long(counts, spell=Date.isoformat, header="Date,Count"):
    return [header, *(f"{spell(date)},{count}" for date, count in counts.items())]


def running(counts, season_of=lambda date: date.year):
    totals = {}
    return {
        date: totals.setdefault(season_of(date), []).append(count) or sum(totals[season_of(date)])
        for date, count in counts.items()
    }


@pytest.mark.parametrize(
    "pattern",
    [
        *("%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%m/%d/%Y", "%d/%m/%Y", "%d.%m.%Y", "%m/%d/%y"),
        *("%d/%m/%y", "%y-%m-%d", "%d-%b-%y", "%d%b%Y", "%d %B %Y", '"%B %d, %Y"', "%Y-%b-%d"),
        *('"%A, %B %d, %Y"', "%Y-%m-%d 00:00:00", "%Y-%m-%dT08:00:00Z", "%m/%d/%Y 12:00:00 AM"),
    ],
)
def test_spellings_of_dates(read, pattern):
    assert by_date(read(long(SUMMER, lambda date: date.strftime(pattern)))) == SUMMER


@pytest.mark.parametrize(
    ("header", "spell"),
    [
        ("Date,Count", lambda d: (d - Date(1899, 12, 30)).days),
        ("Date,Nombre", lambda d: f"{d.day} {['mai', 'juin', 'juil.'][d.month - 5]} {d.year}"),
        ("Year,Month,Day,Count", lambda d: f"{d.year},{d.month},{d.day}"),
        ("Day,Month,Year,Count", lambda d: f"{d.day},{d:%B},{d.year}"),
        ("Year,DOY,Count", lambda d: f"{d.year},{d:%j}"),
        ("year,Julian day,Count", lambda d: f"{d.year},{int(f'{d:%j}')}"),
        ("Year,Date,Count", lambda d: f"{d.year},{d:%d-%b}"),
        ("Year,mm-dd,Count", lambda d: f"{d.year},{d:%m-%d}"),
        ("When,Week,Year,DOY,Count", lambda d: f"{d},{d:%W},{d.year},{d:%j}"),
    ],
)
def test_dates_in_other_forms_and_columns(read, header, spell):
    assert by_date(read(long(SUMMER, spell, header))) == SUMMER


def test_days_that_follow_one_another_settle_an_ambiguous_date(read):
    counts = {date: n for date, n in SUMMER.items() if date.day <= 12}
    assert by_date(read(long(counts, lambda d: f"{d:%d/%m/%Y}"))) == counts
    assert by_date(read(long(counts, lambda d: f"{d:%m/%d/%Y}"))) == counts


def test_a_date_that_nothing_settles_is_asked_about(read):
    lines = ["Date,Count", "03/04/2023,9", "03/04/2024,7", "05/06/2024,2"]
    with pytest.raises(InputError, match=r"'03/04/2023'.*--date-order mdy or --date-order dmy"):
        read(lines)
    assert min(by_date(read(lines, date_order="dmy"))) == Date(2023, 4, 3)
    assert min(by_date(read(lines, date_order="mdy"))) == Date(2023, 3, 4)


def across(counts, label, first_day, days, heading=str):
    """The rows follow the calendar of a leap year."""
    lines = ["Daily counts at the weir", "", f"Day,{','.join(map(heading, YEARS))},10-yr average"]
    for date in every_date(first_day, first_day + datetime.timedelta(days)):
        keys = [(year + date.year - first_day.year, date.month, date.day) for year in YEARS]
        known = {(d.year, d.month, d.day): count for d, count in counts.items()}
        lines.append(f"{label(date)},{','.join(str(known.get(key, '')) for key in keys)},5")
    return [*lines, "Total,1,2,3,4", "Counts are preliminary."]


@pytest.mark.parametrize("pattern", ["%d-%b", "%b %d", "%m/%d", "%d/%m", "%Y-%m-%d"])
def test_days_down_and_years_across(read, pattern):
    lines = across(SUMMER, lambda date: date.strftime(pattern), Date(2024, 5, 20), 50)
    assert by_date(read(lines)) == SUMMER


def test_years_down_and_days_across(read):
    table = pd.read_csv(
        io.StringIO("\n".join(across(SUMMER, "{:%d-%b}".format, Date(2024, 5, 20), 50)[2:-2]))
    )
    turned = table.set_index("Day").T.rename_axis("Year").iloc[:3]
    assert by_date(read(turned.to_csv().splitlines())) == SUMMER


@pytest.mark.parametrize(
    "lines",
    [
        long(WINTER),
        long(WINTER, lambda d: f"{d.year - (d.month < 6)},{d:%b %d}", "Season,Date,Count"),
        across(WINTER, "{:%d-%b}".format, Date(2023, 12, 1), 120),
        across(WINTER, "{:%d-%b}".format, Date(2023, 12, 1), 120, lambda y: f"{y}-{y % 100 + 1}"),
        long(running(WINTER, lambda date: date.year - (date.month < 6))),
        long(running(WINTER)),
    ],
)
def test_a_season_that_crosses_new_year_and_has_a_leap_day(read, lines):
    daily = read(lines)
    assert by_date(daily) == WINTER
    assert list(daily.years) == list(YEARS)
    assert daily.leap_days == {2023: WINTER[Date(2024, 2, 29)]}


def test_a_run_counted_all_year_starts_when_the_river_is_quiet(read):
    dates = every_date(Date(2019, 7, 1), Date(2024, 6, 30))
    daily = read(long({d: (50 + d.day % 3) * (d.month in (11, 12, 1, 2)) for d in dates}))
    assert daily.season.place(Date(2023, 11, 1))[0] == daily.season.place(Date(2024, 2, 28))[0]


def test_the_season_bounds_the_run(read):
    inside = {date: count for date, count in SUMMER.items() if date.month == 6}
    assert by_date(read(long(SUMMER), season="06-01:06-30")) == inside
    assert by_date(read(long(running(SUMMER)), season="06-01:06-30")) == inside


def test_running_totals_are_told_from_daily_counts(read):
    with_fallback = SUMMER | {Date(2023, 7, 1): -4}
    daily = read(long(running(with_fallback)))
    assert daily.cumulative and by_date(daily) == with_fallback
    assert not read(long(with_fallback)).cumulative
    assert by_date(read(long(running(SUMMER)), counts="daily")) == running(SUMMER)


def test_a_daily_column_is_preferred_to_its_running_total(read):
    totals = running(SUMMER)
    daily = read(long({d: f"{totals[d]},{n}" for d, n in SUMMER.items()}, header="Date,Cum.,Daily"))
    assert not daily.cumulative and by_date(daily) == SUMMER


@pytest.mark.parametrize("blank", ["", "NA", "-", "nc", "-999"])
def test_a_day_not_counted_is_not_a_zero(read, blank):
    daily = read(long(SUMMER | {Date(2023, 6, 10): blank, Date(2023, 6, 11): 0}))
    assert Date(2023, 6, 10) not in by_date(daily)
    assert by_date(daily)[Date(2023, 6, 11)] == 0


def test_the_measure_and_the_covariates_pick_columns(read):
    lines = long(
        {d: f"{n},{n % 7},{d.day},9" for d, n in SUMMER.items()},
        header="Date,Adults,Jacks,Flow,Cov_Tide",
    )
    with pytest.raises(InputError, match=r'counts in Adults and Jacks\..*--measure "Adults"'):
        read(lines)
    daily = read(lines, {"measure": "adults"}, covariate="flow")
    assert (daily.measure, by_date(daily)) == ("Adults", SUMMER)
    assert list(daily.covariates) == ["Tide", "Flow"]
    assert daily.covariates["Flow"][1, daily.season.place(Date(2023, 6, 17))[1]] == 17


def test_titles_and_a_row_of_units_are_passed_over(read):
    header, *rows = long(SUMMER)
    assert by_date(read(["Weir counts,invented", header, "(date),(fish)", *rows])) == SUMMER


@pytest.mark.parametrize("separator", [";", "\t", "|"])
def test_other_separators(read, separator):
    lines = [f"{date:%d %B %Y}{separator}{n},0" for date, n in SUMMER.items()]
    assert by_date(read([f"Date{separator}Count", *lines])) == SUMMER


def test_a_file_of_several_stocks():
    rows = [(name, d, n * k) for name, k in (("Upper", 1), ("Lower", 3)) for d, n in SUMMER.items()]
    table = pd.DataFrame(rows, columns=["Stock", "Date", "Count"])
    upper, lower = read_daily(table)
    assert (upper.name, lower.name) == ("Upper", "Lower")
    assert np.nansum(lower.counts) == 3 * sum(SUMMER.values())
    assert [daily.name for daily in read_daily(table, ReadOptions(stock="lower"))] == ["Lower"]


def test_a_workbook_with_a_sheet_for_each_year(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "weir.xlsx") as book:
        pd.DataFrame({"About": ["Invented counts"]}).to_excel(book, sheet_name="Notes")
        for year in YEARS:
            rows = [(date, count) for date, count in SUMMER.items() if date.year == year]
            pd.DataFrame(rows, columns=["Date", "Fish"]).to_excel(book, sheet_name=str(year))
    [daily] = read_daily(path)
    assert by_date(daily) == SUMMER


def test_repeated_days_are_used_once_or_added_when_asked(read):
    lines = [*long(SUMMER), f"2023-06-10,{SUMMER[Date(2023, 6, 10)]}"]
    assert by_date(read(lines)) == SUMMER
    added = by_date(read(lines, {"sum_duplicates": True}))
    assert added[Date(2023, 6, 10)] == 2 * SUMMER[Date(2023, 6, 10)]


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("2024-06-31,5", r"weir.csv: line 122, column Date: '2024-06-31' is not a date"),
        (",5", "line 122, column Date: the date is missing"),
        ("2024-07-20,many", "line 122, column Count: 'many' is not a number"),
        ("2024-07-20,-400", "line 122.*too many to be fish falling back"),
        ("2024-06-10,1", "line 122.*--sum-duplicates"),
        ("2042-06-10,1", "line 122.*years from any other count"),
        ("2023-02-29,8", "line 122.*2023 was not a leap year"),
    ],
)
def test_a_bad_line_is_named(read, line, told):
    with pytest.raises(InputError, match=told):
        read([*long(SUMMER), line])


@pytest.mark.parametrize(
    ("lines", "options", "told"),
    [
        (["Year,Escapement", "2020,5", "2021,6"], {}, "no daily counts were found"),
        (long(SUMMER, "{:%d-%b}".format), {}, "has no year"),
        (long(SUMMER), {"season": "June"}, "as in --season 03-01:06-15"),
        (long(SUMMER), {"season": "10-01:11-01"}, "no count falls within the season"),
        (long(SUMMER), {"covariate": "Flow"}, "no column of numbers is named 'Flow'"),
        (long({Date(y, 6, 1): y % 7 for y in range(1900, 2110)}), {}, "more than 200 seasons"),
        (
            long(SUMMER | running({d: n for d, n in SUMMER.items() if d.year == 2023})),
            {},
            "2023 never fall",
        ),
    ],
)
def test_a_file_that_cannot_be_used_is_refused(read, lines, options, told):
    with pytest.raises(InputError, match=told):
        read(lines, **options)

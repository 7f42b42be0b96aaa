import pytest

from runsize import limits
from runsize.errors import InputError
from runsize.reading.read import read_stock

WIDE = "Return Year,Age 3,Age 4\n2001,5,6\n2002,7,8\n"


@pytest.mark.parametrize(
    ("content", "line", "words"),
    [
        ("", None, "empty"),
        ("2001,5\n2002,6\n", None, "no header"),
        ("Run Year,Run\n", 1, "no rows"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", None, "damaged"),
        (b"%PDF-1.7\n\x00\x01" + b"stream" * 20, 2, "not a table"),
        (WIDE.encode("utf-16")[:-1], None, "damaged"),
        (WIDE + "2003,1,234,9\n", 4, "split at its comma"),
        ("Run Year,Run,Notes\n2001,5,\n2002,1,234,\n", 3, "split at its comma"),
        (WIDE + "2003,1,013\n", 4, "1,013 seems to be one number"),
        (WIDE + "Prelim 2003,1,2\n", 4, "not a year"),
        (WIDE + "2003?,1 est,\n", 4, "not a year"),
        ("Stock,Year,Run\nNorth,2001,5\nSouth,2001,5 (est)\n", 3, "not a number"),
        ("Return Year,Age 3,Age 4\n2001,40,60\n2002,30,70\n2003,51,50\n", 2, "shares"),
        (WIDE + "2003,9", 4, "cut short"),
        ('Run Year,Run,Notes\n2001,5,"high\n2002,6,\n2003,7,\n', 2, "quotation mark"),
        (WIDE + "2O03,1,2\n", 4, "'2O03' is not a year"),
        (WIDE + ",1,2\n", 4, "no year"),
        (WIDE + "2103,1,2\n", 4, "jump from 2002 to 2103"),
        (WIDE + "\nReturn Year,Age 4,Age 3\n2003,1,2\n", 5, "second table"),
        (WIDE + "\nForecasts\n,Low,High\n2003,1,2\n", 6, "second table"),
        (WIDE + "Year,PDO,SST\n2003,1,2\n", 4, "second table"),
        ("Run_Year Age_3 Age_4\n2001   5   6\n2002       8\n", 3, "Type NA"),
        ("<html><table><tr><td>Year</td><td>Run</td></tr></table>", None, "web page"),
        ("Return Year;0,2;0,3;01. Feb\n2001;5;6;700\n", 1, "heading is a date"),
        ("Return Year,0.2,0.3,45323\n2001,5,6,700\n", 1, "heading is a date"),
        ("Return Year,2-Jan,3-Jan,Total\n2001,5,6,11\n", 1, "heading is a date"),
        ("Return Year,Age 3,Age 4\n2001,25%,75%\n", 2, "is a share"),
        ("Run Year,Run,Cov_A\n2001,5,#DIV/0!\n", 2, "error of a formula"),
        (f"Forecast Year: 2OO3\n{WIDE}", 1, "not a year"),
        ("Return Year,Age 3,Age 3\n2001,5,6\n", 1, "same thing"),
        ("Return Year,Age 3,Age 4/5\n2001,5,6\n", 1, "counts of an age"),
        ("Year,Run Year,Brood Year,Age 3,Age 4\n2001,2001,1998,5,6\n", 1, "--year-kind"),
        ("Brood Year,Spawners,Recruits\n2001,5,6\n", None, "no ages"),
        ("Run Year,Age,Run\n2001,1.2,5\n2002,01. Feb,6\n", 3, "is a date"),
        ("Run Year,Age,Run\n2001,1.2,5\n2001,1.3,5\n2002,5,6\n", 4, "other ages"),
        ("Run Year,Age,Run\n2001,4,5\n2002,,6\n", 3, "no age"),
        ("Forecasting_Year,Run Year,Run\n2018,2001,5\n2019,2002,6\n", 3, "--year"),
        ("Forecasting_Year,Run Year,Run\n1918,2001,5\n", None, "1918 cannot be forecast"),
        ("Stock,Run Year,Run\n,2001,5\nA,2002,6\nB,2001,7\n", 2, "names none"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_what_cannot_be_read_safely_is_refused_with_its_cause(refusal, content, line, words):
    problem = refusal(content).problems[0]
    assert words in problem.text
    assert problem.line == line


def test_a_repeated_heading_is_one_problem(refusal):
    assert len(refusal("Return Year,Age 3,Age 4,Age 4\n2001,5,6,7\n").problems) == 1


def test_a_path_that_is_not_a_file_is_explained(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_stock(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="folder"):
        read_stock(tmp_path)


@pytest.mark.parametrize(("option", "value"), [("decimal", ";"), ("encoding", "x"), ("yaer", 1)])
def test_a_wrong_option_is_named(refusal, option, value):
    assert refusal(WIDE, **{option: value}).problems[0].option == option


def table(headings, rows):
    return "\n".join([",".join(headings), *rows]) + "\n"


def wide(headings):
    return table(["Run Year", *headings], ["2001" + ",1" * len(headings)])


OVERSIZED = {
    "20 MB": lambda: b"1" * (limits.MAX_FILE_BYTES + 1),
    "1,100,000 lines": lambda: WIDE + "\n" * limits.MAX_LINES,
    "500 years": lambda: table(["Year", "Run"], (f"{year},1" for year in range(1500, 2001))),
    "40 ages": lambda: wide([f"Age {n // 9}.{n % 9 + 1}" for n in range(41)]),
    "200 covariates": lambda: wide(["Run", *(f"Cov_{n}" for n in range(201))]),
    "1,000 columns": lambda: wide(["Run", *["x"] * 1000]),
    "500 stocks": lambda: table(["Stock", "Year", "Run"], (f"S{n},2001,1" for n in range(501))),
    "200,000 rows": lambda: table(["Year", "Run"], ["1"] * 200_001),
    "2,000,000 cells": lambda: table(["Year", *["x"] * 999], ["1"] * 2001),
}


@pytest.mark.parametrize("limit", OVERSIZED)
def test_a_file_beyond_a_limit_is_refused_with_the_limit(refusal, limit):
    assert f"more than {limit}" in str(refusal(OVERSIZED[limit]()))


def test_a_flood_of_problems_is_cut_short(refusal):
    error = refusal(table(["Year", "Run"], (f"{year},x1" for year in range(1700, 2000))))
    assert str(error.problems[-1]) == "and 100 more problems."

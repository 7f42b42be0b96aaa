import numpy as np
import pytest
from numpy.testing import assert_array_equal

CLEAN = "Stock,Return Year,Age 3,Age 4\nRivière,2001,828,3476\n,2002,2143,14288.5\n"
COUNTS = [[828, 3476], [2143, 14288.5]]


def totals(*counts, separator=","):
    rows = (f"{2001 + row}{separator}{count}\n" for row, count in enumerate(counts))
    return f"Run_Year{separator}Escapement\n{''.join(rows)}"


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        *(CLEAN.encode(name) for name in ("utf-32", "cp1252")),
        CLEAN.replace("\n", "\r").encode("mac-roman"),
        CLEAN.encode() + "Relevé by the hatchery\n".encode("cp1252"),
        CLEAN.replace("\n", "\r\r\n"),
        CLEAN.replace("è", "e\u0300"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " | "),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\xa0, "),
        "".join(f'"{line}"\n' for line in CLEAN.splitlines()),
        "Returns, by year and age\n\n,,,\n" + CLEAN + "\nSource: DFO, 2018, 4\n",
        CLEAN + "Counted at the fence by DFO,2019\n",
        CLEAN + ",Mean,1485.5,8882\n",
        CLEAN.replace("\n,2002", "\nStock,Return Year,Age 3,Age 4\n,2002"),
        CLEAN.replace("Age 4\n", "Age 4\n,,(fish),(fish)\n"),
        CLEAN.replace("3476", "3476,high water"),
        CLEAN.replace("Year", "Yearᵃ").replace("Age 3", "Age 3 b/").replace("Age 4", "Age 4 (c)"),
        CLEAN.replace("Rivière,", "Rivière,,,\n,"),
        CLEAN.replace("Age 4", "Age 4,,Age,Share").replace("3476", "3476,,3,0.4"),
        "Species:,Coho,Stock:,Rivière\nRow Labels,3,4,Grand Total\n2001,828,3476,4304\n"
        "2002,2143,14288.5,16431.5\nGrand Total,2971,17764.5,20735.5\nn,2,2,2\n",
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("2002", "2002*").replace("2001", '"2,001"').replace("828", '="828"'),
        "Stock: Rivière\nReturn,Age,Age\nYear,3,4\n2001,828,3476\n2002,2143,14288.5",
        "Stock Run_Year Age_3 Age_4\n1 Rivière 2001 828 3476\n2 NA 2002 2143 14288.5\n",
        "Stock,Run Year,Age,Count\nRivière,2001,3,828\n,,4,3476\n,2002,3,2143\n,,4,14288.5\n",
        "Stock,RY,BY,Run\n,2002,1999,2143\nRivière,2001,1998,828\n,2001,1997,3476\n"
        ",2002,1998,14288.5\n",
    ],
    ids=lambda content: ascii(content[:40]),
)
def test_however_it_is_saved_the_table_is_the_same(read, content):
    stock = read(content)
    assert (stock.name, stock.first_year) == ("Rivière", 2001)
    assert [age.label for age in stock.ages] == ["3", "4"]
    assert_array_equal(stock.counts, COUNTS)


def test_a_guessed_encoding_is_noted_and_can_be_overruled(read):
    content = CLEAN.replace("Rivière", "Озерная").encode("cp1251")
    assert (read(content).notes[0].kind, read(content).notes[0].level) == (
        "guessed-encoding",
        "warning",
    )
    assert read(content, encoding="cp1251").name == "Озерная"


@pytest.mark.parametrize(
    ("separator", "cells", "numbers"),
    [
        (",", ['"1,234"', '"12,500"'], [1234, 12500]),
        (",", ["1.234", "0.5"], [1.234, 0.5]),
        (",", ["1.2E+03", "'15", "１２"], [1200, 15, 12]),
        ("\t", ["1,234", "828"], [1234, 828]),
        (";", ["1,234", "0,5"], [1.234, 0.5]),
        (";", ["1,234", "1,234,567"], [1234, 1234567]),
        (";", ["1.234", "1.234,5"], [1234, 1234.5]),
        (";", ["1\u202f234,5", "1'234"], [1234.5, 1234]),
    ],
)
def test_the_other_numbers_settle_the_decimal_mark(read, separator, cells, numbers):
    assert_array_equal(read(totals(*cells, separator=separator)).counts[:, 0], numbers)


@pytest.mark.parametrize(
    ("separator", "cells"),
    [
        (";", ["1,234", "828"]),
        (";", ["1.234", "2.500"]),
        ("\t", ["1,234", "2,500"]),
        (",", ["1.234", "828"]),
        (",", ['"1,234"', '"2,345"', '"3,456"', '"4,567"', '"12,34"']),
    ],
)
def test_a_number_that_reads_either_way_asks_for_the_decimal_mark(refusal, separator, cells):
    problem = refusal(totals(*cells, separator=separator)).problems[0]
    assert (problem.line, problem.option) == (2, "decimal")


def test_the_decimal_option_settles_it(read):
    content = totals("1,234", "828", separator=";")
    assert read(content, decimal=".").counts[0, 0] == 1234
    assert read(content, decimal=",").counts[0, 0] == 1.234


def test_counts_that_all_have_three_decimals_bring_a_warning(read):
    stock = read(totals("66.358", "74.611"))
    assert (stock.counts[0, 0], stock.notes[0].kind) == (66.358, "guessed-decimal")


def test_a_three_decimal_covariate_beside_small_counts_is_no_puzzle(read):
    stock = read("Run_Year,Run,Cov_SST\n2001,828,9.837\n2002,412,10.125\n")
    assert stock.covariates["SST"][1, 0] == 10.125


@pytest.mark.parametrize(
    "missing", ["", "NA", "n/a", "#N/A", "NaN", ".", "—", "NULL", "-999", "NC"]
)
def test_missing_is_never_zero(read, missing):
    assert_array_equal(read(totals(5, missing, 0, 7)).counts[:, 0], [5, np.nan, 0, 7])


def test_a_dash_is_noted_because_accountants_mean_zero_by_it(read):
    assert "line 3" in read(totals(5, "-", 7)).notes[0].text


def test_covariates_may_be_negative_or_percentages(read):
    stock = read("Run_Year,Run,Cov_A\n2001,1,−0.5\n2002,2,(1.5)\n2003,3,25%\n2004,4,-99.99\n")
    assert_array_equal(stock.covariates["A"][:, 0], [-0.5, -1.5, 0.25, np.nan])


@pytest.mark.parametrize("cell", ["776¹", "776*", "<5", "12%", "inf", "1e99", "1_000", "#REF!"])
def test_a_count_with_anything_else_in_it_is_refused(refusal, cell):
    (problem,) = refusal(totals(5, cell)).problems
    assert (problem.line, problem.column) == (3, "Escapement")
    assert cell in problem.text


@pytest.mark.parametrize(
    ("headings", "labels"),
    [
        ("Age 3,AGE-4", "3 4"),
        ("3,4", "3 4"),
        ("Jacks (age 3),Age 4 (adults)", "3 4"),
        ("Age.3,X4", "3 4"),
        ("3-year-olds,Age 4+", "3 4"),
        ("age_1.2,AgeClass_1.3", "1.2 1.3"),
        ("age_03,age_12", "0.3 1.2"),
        ("Age_1_2,Age_2_2", "1.2 2.2"),
        ("Age 9,Age 10", "9 10"),
        ("age_42,age_53", "1.2 2.2"),
        ("4₁,5sub2", "0.3 1.3"),
    ],
)
def test_ages_are_read_in_any_spelling(read, headings, labels):
    stock = read(f"Return Year,{headings}\n2001,10,20\n")
    assert [age.label for age in stock.ages] == labels.split()
    assert_array_equal(stock.counts, [[10, 20]])


def test_freshwater_and_ocean_ages_make_a_european_age(read):
    stock = read("Run Year,FW Age,Ocean Age,Run\n2001,1,2,5\n2001,2,2,6\n")
    assert [age.label for age in stock.ages] == ["1.2", "2.2"]


def test_a_notation_that_fits_no_age_is_a_problem_for_each(refusal):
    error = refusal("Run Year,Age 3,Age 4\n2001,5,6\n", age_notation="gilbert-rich")
    assert [problem.column for problem in error.problems][:2] == ["Age 3", "Age 4"]


def test_age_codes_that_read_two_ways_ask_for_the_notation(read, refusal):
    content = "Return Year,age_21,age_32\n2001,10,20\n"
    assert refusal(content).problems[0].option == "age_notation"
    assert read(content, age_notation="european").ages[1].label == "3.2"
    assert read(content, age_notation="gilbert-rich").ages[1].label == "1.1"


def test_dotted_ages_that_may_be_gilbert_rich_ask_for_the_notation(read, refusal):
    content = "Return Year,4.2,5.2\n2001,10,20\n"
    assert refusal(content).problems[0].option == "age_notation"
    assert [age.label for age in read(content, age_notation="gilbert-rich").ages] == ["1.2", "1.3"]


@pytest.mark.parametrize(
    ("ages", "labels"),
    [(("3", "12"), ["0.3", "1.2"]), (("41", "42"), ["0.3", "1.2"]), (("4.0", "4E+00"), ["4"])],
)
def test_brood_years_settle_the_notation(read, ages, labels):
    rows = f"2001,1997,{ages[0]},5\n2002,1998,{ages[1]},6\n"
    assert [age.label for age in read(f"Run_Year,Brood_Year,Age,Run\n{rows}").ages] == labels

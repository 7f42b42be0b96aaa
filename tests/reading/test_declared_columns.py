"""The options that say what a table holds: columns, range and where. Counts are invented."""

import pytest
from numpy import nan
from numpy.testing import assert_array_equal

from runsize import read_stocks

LONG = "2001,3,5\n2001,4,6\n2002,3,7\n2002,4,8\n"
WIDE = "2001,5,6\n2002,7,8\n"


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        ("Jahr,Alter,Fische\n" + LONG, {"return-year": "Jahr", "age": "alter", "count": "Fische"}),
        (
            "Titel, 2001 bis 2002\nJ;A;F\n" + LONG.replace(",", ";"),
            ["return_year=J", "age=A", "count=F"],
        ),
        (LONG, ["return-year=A", "age=b", "count=C"]),
        ("A title\n" + LONG, ["return-year=A", "age=B", "count=C"]),
        ("Brood Year,Age 7,Age 8\n" + WIDE, ["return-year=A", "age:3=Age 7", "age:4=C"]),
        ("Return Year,Jacks,Age 4\n" + WIDE, {"age:3": "Jacks"}),
        ("Year,Age 3,Age 4,Age 4\n2001,5,1,6\n2002,7,1,8\n", ["return-year=Year", "age:4=D"]),
        ("Run Year,Age,Catch,Run\n" + LONG.replace("\n", ",99\n"), ["count=Catch"]),
        ("Run Year,Age,A1,A2\n" + LONG.replace("\n", ",99\n"), ["ignore=A2", "count=A1"]),
        ("Run Year,Age 3,Age 4,Age 5\n2001,5,6,1\n2002,7,8,1\n", {"ignore": ["Age 5"]}),
        (
            "BY,Class,N\n1998,3,5\n1997,4,6\n1999,3,7\n1998,4,8\n",
            ["brood-year=BY", "age=Class", "count=N"],
        ),
    ],
)
def test_a_declared_role_beats_every_guess(read, content, columns):
    stock = read(content, columns=columns)
    assert ([age.label for age in stock.ages], stock.first_year) == (["3", "4"], 2001)
    assert_array_equal(stock.counts, [[5, 6], [7, 8]])
    assert not [note for note in stock.notes if note.level == "warning"]


def test_every_other_role_can_be_declared(write):
    content = (
        "w,k,b,f,o,n,s,j,t,Spawners\n"
        "Elk,Coho,2000,1,1,5,70,900,-1,1\nElk,Coho,2000,1,2,6,70,900,2,1\n"
    )
    roles = "stock species brood-year freshwater-age ocean-age count spawners smolts covariate"
    [stock] = read_stocks(
        write(content), columns=dict(zip(roles.split(), "wkbfonsjt", strict=True))
    )
    assert (stock.name, stock.species, stock.first_year) == ("Elk", "Coho", 2003)
    assert [age.label for age in stock.ages] == ["1.1", "1.2"]
    assert list(stock.predictors) == ["s (spawners)", "j (smolts)"]
    assert_array_equal(stock.covariates["t"], [[-1, nan], [nan, 2]])


def test_a_years_own_escapement_is_the_parent_of_later_runs(read):
    rows = "".join(f"{year},{year - 1000},5,6\n" for year in range(2001, 2008))
    stock = read("Return Year,Escapement,Age 3,Age 4\n" + rows, columns=["spawners=Escapement"])
    assert_array_equal(
        stock.predictors["Escapement"][[0, 3, 7]], [[nan, nan], [1001, nan], [1005, 1004]]
    )


def test_a_declared_count_is_used_even_if_it_is_a_total_but_with_a_warning(read):
    rows = "".join(f"{year},{age},{year}\n" for year in range(2001, 2006) for age in (3, 4))
    stock = read("Return Year,Age,Run\n" + rows, columns=["count=Run"])
    assert stock.counts[0].tolist() == [2001, 2001]
    assert (stock.notes[0].kind, stock.notes[0].level) == ("repeated-total-used", "warning")


SHEET = (
    "Elk,,,,Sixes,,\nReturn Year,Age 3,Age 4,,Return Year,Age 3,Age 4\n"
    "2001,1,2,,2001,5,6\n2002,3,4,,2002,7,8\n,,,,,,\n,,,,Year,Low,High\n,,,,2003,1,9\n"
)


@pytest.mark.parametrize("cells", ["E2:G4", "$e$1:$g$5", "E:G4"])
def test_a_range_picks_one_table_of_a_sheet(read, cells):
    assert_array_equal(read(SHEET, range=cells).counts, [[5, 6], [7, 8]])


def test_within_a_range_columns_keep_their_letters_and_rows_their_lines(read, refusal):
    assert read(SHEET, range="E2:G4", columns=["count=G"]).counts.tolist() == [[6], [8]]
    assert refusal(SHEET.replace(",8", ",x"), range="E2:G4").problems[0].line == 4


ORIGINS = (
    "Stock,Origin,Area,Run Year,Run\n"
    "Elk,H,1,2001,1\n,H,1,2002,2\n,W,1,2001,5\n,W,2,2001,9\n,W,1,2002,7\n"
)


def test_where_picks_rows_and_keeps_what_the_others_said(read):
    stock = read(ORIGINS, where={"origin": "w", "Area": 1})
    assert (stock.name, stock.counts.tolist()) == ("Elk", [[5], [7]])
    assert "with 'w' in the column 'Origin'" in stock.notes[0].text
    both = read(ORIGINS, where=["Origin=H", "Origin=W", "C=1"], sum_duplicates=True)
    assert both.counts.tolist() == [[6], [9]]


def test_where_follows_a_label_that_is_written_once_for_its_rows(read):
    content = "Origin,Run Year,Run\nH,2001,1\n,2002,2\nW,2001,5\n,2002,7\n"
    assert read(content, where=["Origin=W"]).counts.tolist() == [[5], [7]]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"columns": ["count=Adults"]}, "no column is headed 'Adults'. The table has 'Stock',"),
        ({"columns": ["fish=Run"]}, "'fish' is not a role"),
        ({"columns": ["age:old=Run"]}, "'age:old' is not a role"),
        ({"columns": ["Run"]}, "as in count=Adults"),
        ({"columns": ["count=Run", "count=Area"]}, "only one column can be the count"),
        ({"columns": ["count=Run", "ignore=E"]}, "given as both count and ignore"),
        ({"columns": ["ocean-age=Area"]}, "needs both its parts"),
        ({"where": ["Origin=X"]}, "no row has 'X'. The rows have 'H' and 'W'"),
        ({"where": ["Sex=F"]}, "no column is headed 'Sex'"),
        ({"range": "K60:B9"}, "as in B9:K60"),
        ({"range": "H1:K9"}, "no header was found in the range H1:K9"),
    ],
)
def test_an_option_that_does_not_fit_is_explained(refusal, options, words):
    assert words in str(refusal(ORIGINS, **options))

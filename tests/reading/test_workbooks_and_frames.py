import io
import zipfile
from datetime import date

import pandas as pd
import pytest
from numpy import nan
from numpy.testing import assert_array_equal
from openpyxl import Workbook

from locations import ATNARKO, SAMPLES
from runsize.errors import InputError
from runsize.limits import MAX_UNPACKED_BYTES
from runsize.reading.read import read_stock, read_stocks
from runsize.reading.starter import write_starter
from runsize.reading.survey import survey

TABLE = [["Return Year", "Age 3", "Age 4"], [2001, 5, 6], [2002, 7, 8]]
SHEET = "xl/worksheets/sheet1.xml"


def book(adjust=None, **sheets):
    workbook = Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if adjust:
        adjust(workbook)
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def merging(*blocks):
    return lambda workbook: [workbook.active.merge_cells(block) for block in blocks]


def edited(content, change):
    """The workbook with its first sheet's XML changed, as another program might write it."""
    copy = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == SHEET else old.read(name))
    return copy.getvalue()


def test_merged_titles_and_numbers_stored_as_text_are_read(read):
    rows = [
        ["Elk River"],
        ["Return Year", "Age"],
        [None, 1.2, 1.3],
        ["2001", " 5", "1,234"],
        [2002.0, 7, 8],
    ]
    stock = read(book(merging("A1:C1", "A2:A3", "B2:C2"), Elk=rows))
    assert ([age.label for age in stock.ages], stock.source.sheet) == (["1.2", "1.3"], "Elk")
    assert_array_equal(stock.counts, [[5, 1234], [7, 8]])


def test_a_merged_year_or_covariate_holds_for_each_of_its_rows(read):
    rows = [["Brood Year", "Run Year", "Run", "Cov_PDO"], [2001, 2004, 5, 0.5], [None, 2005, 6]]
    stock = read(book(merging("A2:A3", "D2:D3"), Elk=rows))
    assert_array_equal(stock.counts, [[5, nan], [nan, 6]])
    assert_array_equal(stock.covariates["PDO"], [[0.5, nan], [nan, 0.5]])


@pytest.mark.parametrize("block", ["B2:C2", "B2:B3"])
def test_one_count_for_several_ages_or_years_is_refused(refusal, block):
    (problem,) = refusal(book(merging(block), Elk=[*TABLE, [2003, 1, 2]])).problems
    assert (problem.line, problem.column) == (2, "Age 3")
    assert "Unmerge" in problem.text


def test_a_formula_gives_its_saved_result_and_is_refused_without_one(read, refusal):
    content = book(Elk=[*TABLE, [2003, "=B2+B3", 9]])
    (problem,) = refusal(content).problems
    assert (problem.line, problem.column) == (4, "Age 3")
    assert "no saved result" in problem.text
    saved = edited(content, lambda xml: xml.replace(b"</f>", b"</f><v>12</v>"))
    assert read(saved).counts[2, 0] == 12


def test_a_wrongly_recorded_extent_hides_no_rows(read):
    content = edited(book(Elk=TABLE), lambda xml: xml.replace(b"A1:C3", b"A1:B2"))
    assert_array_equal(read(content).counts, [[5, 6], [7, 8]])


def test_an_age_that_excel_made_a_date_is_explained(refusal):
    rows = [["Run Year", "Age", "Run"], [2001, date(2024, 2, 1), 5]]
    assert "is a date" in str(refusal(book(Elk=rows)))


def test_each_sheet_of_returns_is_a_stock(write, read):
    def hide(workbook):
        workbook["Old"].sheet_state = "hidden"

    climate = [["Year", "PDO"], [2001, -1.5]]
    content = book(hide, About=[["Read me"]], Elk=TABLE, Climate=climate, Sixes=TABLE, Old=TABLE)
    elk, sixes = read_stocks(write(content))
    assert (elk.name, sixes.name) == ("Elk", "Sixes")
    assert "'Climate'" in elk.notes[-1].text
    assert read(content, sheet="old").source.sheet == "Old"


def test_problems_name_their_sheet(refusal):
    assert "line 4, column Age 3: on the sheet 'B'" in str(
        refusal(book(A=TABLE, B=[*TABLE, [2003, "x", 1]]))
    )
    assert "has 'A'" in str(refusal(book(A=TABLE), sheet="B"))
    named = [["Stock: Elk"], *TABLE]
    assert refusal(book(A=named, B=named)).problems[0].option == "sheet"


def test_a_truncated_or_overblown_workbook_is_refused(refusal):
    content = book(Elk=TABLE)
    assert "cut short" in str(refusal(content[: len(content) // 2]))
    assert "unpacked" in str(refusal(edited(content, lambda xml: xml + b" " * MAX_UNPACKED_BYTES)))


def test_the_starter_reads_back_as_a_labelled_example(tmp_path):
    write_starter(tmp_path / "stock.xlsx")
    stock = read_stock(tmp_path / "stock.xlsx")
    assert (stock.name, stock.counts.shape) == ("Example (simulated counts)", (20, 4))
    assert survey(tmp_path / "stock.xlsx").ignored_sheets == ("Instructions",)


@pytest.mark.parametrize(
    "reshape",
    [
        lambda frame: frame,
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.sample(frac=1, random_state=1),
        lambda frame: frame.set_index(["Run_Year", "Age_Class"]),
        lambda frame: frame.pivot(
            index="Brood_Year", columns="Age_Class", values=["Average_Escapement"]
        ),
        lambda frame: frame.pivot(
            index="Run_Year", columns="Age_Class", values="Average_Escapement"
        ).rename_axis(None),
    ],
)
def test_a_dataframe_of_any_shape_gives_the_files_counts(reshape, atnarko_counts):
    assert_array_equal(read_stock(reshape(pd.read_csv(ATNARKO))).counts, atnarko_counts)


def test_european_ages_survive_being_32_bit_floats():
    frame = pd.read_csv(SAMPLES / "snake-river-chinook.csv", dtype={"Age_Class": "float32"})
    assert [age.label for age in read_stock(frame).ages] == ["1.1", "1.2", "1.3"]


def test_a_dataframes_hash_follows_its_content():
    frame = pd.read_csv(ATNARKO)
    digest = read_stock(frame).source.sha256
    assert read_stock(frame.convert_dtypes()).source.sha256 == digest
    frame.loc[5, "Average_Escapement"] += 1
    assert read_stock(frame).source.sha256 != digest


def test_anything_else_is_refused():
    with pytest.raises(InputError, match="a path or a DataFrame, not list"):
        read_stock([1, 2])

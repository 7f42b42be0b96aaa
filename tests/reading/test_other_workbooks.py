"""The .xls, .xlsb and .ods formats. The last two are written here, from their specifications."""

import io
import shutil
import struct
import subprocess
import zipfile

import pytest
from numpy.testing import assert_array_equal
from openpyxl import Workbook

from runsize import limits

ROWS = [["Elk"], [], ["Return Year", "Age 3", "Age 4"], [2001, 5, 6.5], [2002, "7", 8]]
COUNTS = [[5, 6.5], [7, 8]]
CELLS = {(r, c + 1): value for r, row in enumerate(ROWS) for c, value in enumerate(row)}


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def ods(rows):
    """From the XML of the rows."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    sheet = f'<table:table table:name="Returns">{rows}</table:table>'
    body = f"<office:body><office:spreadsheet>{sheet}</office:spreadsheet></office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}>{body}</office:document-content>",
        }
    )


def ods_cell(value, attributes=""):
    kind = '"string" office:string-value' if isinstance(value, str) else '"float" office:value'
    return f'<table:table-cell {attributes} office:value-type={kind}="{value}"/>'


def ods_row(cells, times=1):
    return f'<table:table-row table:number-rows-repeated="{times}">{cells}</table:table-row>'


ODS_ROWS = "".join(ods_row("<table:table-cell/>" + "".join(map(ods_cell, row))) for row in ROWS)


def xlsb(cells):
    """From values by row and column. [MS-XLSB] 2.1.4 gives the form of a record."""

    def record(kind, data=b""):
        number = bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])
        return number + bytes([len(data)]) + data

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    sheet = record(129) + record(148, struct.pack("<4I", 0, 9, 0, 9)) + record(145)
    for (row, column), value in sorted(cells.items()):
        sheet += record(0, struct.pack("<I", row) + bytes(13))
        kind, data = (6, text(value)) if isinstance(value, str) else (5, struct.pack("<d", value))
        sheet += record(kind, struct.pack("<II", column, 0) + data)
    listed = record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Returns"))
    link = '<Relationship Id="rId1" Type="worksheet" Target="worksheets/sheet1.bin"/>'
    return zipped(
        {
            "_rels/.rels": '<Relationships><Relationship Id="rId1" Target="xl/workbook.bin" Type='
            '"http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"'
            "/></Relationships>",
            "xl/workbook.bin": record(131) + record(143) + listed + record(144) + record(132),
            "xl/_rels/workbook.bin.rels": f"<Relationships>{link}</Relationships>",
            "xl/worksheets/sheet1.bin": sheet + record(146) + record(130),
        }
    )


@pytest.mark.parametrize("content", [ods(ODS_ROWS), xlsb(CELLS)], ids=["ods", "xlsb"])
def test_cells_keep_their_values_and_places(read, content):
    stock = read(content, range="B3:D5")
    assert_array_equal(stock.counts, COUNTS)
    assert stock.source.sheet == "Returns"


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice writes these files")
@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_hidden_sheets_and_merged_cells_are_as_in_xlsx(tmp_path, read, refusal, kind):
    book = Workbook()
    for name in ("Returns", "Merged"):
        sheet = book.create_sheet(name)
        for row in ROWS:
            sheet.append(row)
    book["Merged"].merge_cells("B4:C4")
    book["Merged"].sheet_state = "hidden"
    book.save(tmp_path / "book.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "book.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    content = (tmp_path / f"book.{kind}").read_bytes()
    assert_array_equal(read(content).counts, COUNTS)
    [problem] = refusal(content, sheet="merged").problems
    assert (problem.line, problem.column, "Unmerge" in problem.text) == (4, "Age 3", True)
    assert "cut short" in str(refusal(content[: len(content) // 3]))


def repeated(columns, rows):
    return ods(ods_row(ods_cell(1, f'table:number-columns-repeated="{columns}"'), rows))


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: xlsb(CELLS | {(1_048_575, 16_383): 1}), "2,000,000 cells"),
        (lambda: xlsb(CELLS | {(5, 1_000): 1}), "1,000 columns"),
        (lambda: repeated(16_000, 1_000_000), "2,000,000 cells"),
        (lambda: repeated(1, 200_001), "200,000 rows"),
        (lambda: ods(" " * limits.MAX_UNPACKED_BYTES), "100 MB"),
    ],
    ids=["far corner", "columns", "repeated cells", "rows", "unpacked"],
)
def test_a_small_file_that_stands_for_a_huge_sheet_is_refused(refusal, make, limit):
    assert f"more than {limit}" in str(refusal(make()))

"""The commands of the manual's pages on one stock and on its year, run as they are printed."""

import re
import shlex
import shutil
from pathlib import Path

from openpyxl import load_workbook

import runsize
from locations import ROOT

PAGE = (ROOT / "docs" / "annual-cycle.md").read_text(encoding="utf-8")


def add_the_row(table):
    """Types the page's table row into the workbook, as its reader would."""
    cells = [cell.strip() for cell in table.splitlines()[-1].strip("|").split("|")]
    book = load_workbook("stock.xlsx")
    book["Data"].append([int(cell) if cell.isdigit() else cell for cell in cells])
    book.save("stock.xlsx")


def test_one_years_cycle_runs_as_the_manual_prints_it(cli, word_text):
    steps = r"(?ms)^```(sh|toml)\n(.*?)^```|^(\| Stock \|.*?)\n\n"
    for language, block, table in re.findall(steps, PAGE):
        if table:
            add_the_row(table)
        elif language == "toml":
            Path("stock.toml").write_text(block, encoding="utf-8")
        for line in block.splitlines() if language == "sh" else ():
            program, *words = shlex.split(line)
            assert program == "reportgen"
            cli(*(Path(word) if " " in word else word for word in words))

    first, second = (runsize.load_result(f"reports/{year}/result.json") for year in (2026, 2027))
    assert (first.presentation.draft, second.presentation.draft) == (False, True)
    assert first.publication.revisions[0].reason == "The goal was out of date"
    assert "We recommend" not in word_text("reports/2027/forecast-memo.docx")
    assert second.settings.official_forecasts == {2026: first.final.total.point}
    assert "The official forecast for 2026 was" in word_text("reports/2027/forecast-memo.docx")
    assert "hindcast" in word_text("reports/2026/forecast-memo.docx")
    assert word_text("rebuilt/forecast-memo.docx") == word_text("reports/2026/forecast-memo.docx")


def test_the_first_forecast_runs_as_the_manual_prints_it(cli):
    page = (ROOT / "docs" / "one-stock.md").read_text(encoding="utf-8")
    shutil.copytree(ROOT / "samples", "samples")
    for command in re.findall(r"(?m)^reportgen (.*)$", page):
        cli(command)
    written = {path.name for path in Path("reports/atnarko-2018").iterdir()}
    assert written >= set(re.findall(r"(?m)^\| `([\w.-]+)`", page))

"""From a result to a folder of reports."""

import os
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import openpyxl
import pytest

import reportgen
from reportgen import figures
from reportgen.figures.gallery import Gallery
from reportgen.rendering.outlines import report_outline
from reportgen.storage.archive import open_result
from reportgen.storage.files import OutputError
from reportgen.writers.pdf import load_weasyprint
from runsize.errors import InputError
from runsize.schema.presentation import Presentation

EVERY_FORMAT = "docx,pdf,html,xlsx"
SHORT = '{{ front(stock.name) }}{% call figure("run", "history", result) %}Ours.{% endcall %}'


def contents(paths):
    return {path.name: path.read_bytes() for path in paths}


@pytest.fixture
def short_templates(tmp_path):
    folder = tmp_path / "templates"
    folder.mkdir()
    for name in ("full-report", "executive-summary", "poster"):
        (folder / f"{name}.md.j2").write_text(SHORT)
    return folder


def test_by_default_four_documents_go_in_a_folder_named_for_the_stock(
    awkward_result, short_templates, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    steps = []
    result = awkward_result("markup-in-stock-name")
    paths = reportgen.render(result, templates=short_templates, progress=lambda *s: steps.append(s))
    folder = Path("reports/1-1-b-riviere-b-nisgaa-7-7-x-a-b-png-2018")
    names = [
        "full-report.docx",
        "full-report.pdf",
        "executive-summary.docx",
        "executive-summary.pdf",
    ]
    assert paths == [folder / name for name in names]
    assert sorted(folder.iterdir()) == sorted(paths)
    assert [(done, total) for _, done, total in steps] == [(done, 6) for done in range(7)]


def test_another_process_at_another_hour_on_two_cores_gives_the_same_bytes(totals_result, tmp_path):
    first = reportgen.render(totals_result, tmp_path / "a", reports="memo", formats=EVERY_FORMAT)
    totals_result.save(tmp_path / "result.json")
    script = (
        "import sys, reportgen, runsize\n"
        "result = runsize.load_result('result.json')\n"
        f"reportgen.render(result, 'b', reports='memo', formats='{EVERY_FORMAT}', jobs=2)\n"
        "assert not {'numba', 'runsize.models', 'weasyprint'} & set(sys.modules)"
    )
    environment = os.environ | {"TZ": "Asia/Tokyo", "PYTHONHASHSEED": "7"}
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, check=True)
    assert contents((tmp_path / "b").iterdir()) == contents(first)


def test_the_summary_holds_the_same_numbers_in_word_and_pdf(appendix_a_result, shown):
    document = report_outline(appendix_a_result, "executive-summary").document(Gallery())
    number = r"−?\d+(?:(?:[,.]\d+)+%?|%)"
    word, pdf = (Counter(re.findall(number, shown(document, f))) for f in ("docx", "pdf"))
    assert word == pdf
    assert len(word) > 50


def test_a_pdf_alone_brings_back_the_reports_with_their_look(
    totals_result, short_templates, logo, tmp_path
):
    result = totals_result.model_copy(update={"presentation": Presentation(logo=logo)})
    options = {"reports": "poster", "formats": "pdf,docx"}
    first = reportgen.render(
        result, tmp_path / "a", templates=short_templates, paper="A4", **options
    )
    again = reportgen.render(open_result(first[0]), tmp_path / "b", **options)
    assert contents(again) == contents(first)


def test_a_figure_is_drawn_once_and_can_be_saved(
    totals_result, short_templates, tmp_path, monkeypatch
):
    drawn, draw = [], figures.draw
    monkeypatch.setattr(
        "reportgen.figures.gallery.draw", lambda *a, **k: drawn.append(a[0]) or draw(*a, **k)
    )
    reportgen.render(
        totals_result, tmp_path, formats="docx,html", templates=short_templates, figures=True
    )
    assert drawn == ["history"]
    saved = contents((tmp_path / "figures").iterdir())
    assert saved.keys() == {"01-run.png", "01-run.svg"}
    assert saved["01-run.png"].startswith(b"\x89PNG")
    assert b"<svg" in saved["01-run.svg"]


def test_the_workbook_has_each_table_and_the_tidy_ones(appendix_a_result, tmp_path):
    (path,) = reportgen.render(appendix_a_result, tmp_path, reports="full", formats="xlsx")
    book = openpyxl.load_workbook(path)
    document = report_outline(appendix_a_result, "full-report").document(Gallery(()))
    tables = [caption for caption in document.captions() if caption.kind == "Table"]
    assert sum(bool(re.match(r"T\d", name)) for name in book.sheetnames) == len(tables)
    header, *rows = book["forecasts"].values
    # Appendix A of the ForecastR report.
    assert rows[-1][header.index("point")] == pytest.approx(10_850, rel=0.01)


@pytest.fixture
def without_pango(monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    load_weasyprint.cache_clear()
    yield
    load_weasyprint.cache_clear()


def test_without_pango_typst_prints_and_says_what_a_stylesheet_needs(
    totals_result, tmp_path, without_pango, caplog
):
    (tmp_path / "styles").mkdir()
    (tmp_path / "styles" / "report.css").write_text("p { color: red }")
    (pdf,) = reportgen.render(
        totals_result, tmp_path / "out", reports="memo", formats="pdf", templates=tmp_path
    )
    assert b"Typst" in pdf.read_bytes()
    (warning,) = caplog.messages
    assert re.search(r"(?s)report.css needs WeasyPrint.*Pango.*Windows.*macOS.*Linux", warning)


def test_if_weasyprint_is_asked_for_in_vain_word_is_written_and_the_cure_is_given(
    totals_result, tmp_path, without_pango
):
    with pytest.raises(OutputError, match=r"(?s)Pango.*typst.*Windows.*macOS.*Linux") as caught:
        reportgen.render(totals_result, tmp_path, reports="memo", pdf_engine="weasyprint")
    assert (
        list(caught.value.written) == list(tmp_path.iterdir()) == [tmp_path / "forecast-memo.docx"]
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"reports": ["sumary"]}, "Did you mean 'summary'"),
        ({"formats": "doc"}, "Did you mean 'docx'"),
        ({"formats": []}, "The choices are"),
        ({"pdf_engine": "typist"}, "Did you mean 'typst'"),
        ({"paper": "legal"}, "letter, a4"),
        ({"templates": "no-such-folder"}, "no such folder"),
    ],
)
def test_a_bad_option_is_explained_and_nothing_is_written(totals_result, tmp_path, options, words):
    with pytest.raises(InputError, match=words):
        reportgen.render(totals_result, tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


def test_importing_the_package_loads_nothing_else():
    script = (
        "import sys, reportgen; assert not {'jinja2', 'pydantic', 'runsize'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)

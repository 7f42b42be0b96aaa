"""Edits made in Word, an agency's own pages, and live numbers. Counts are simulated."""

import shutil
import subprocess
from copy import deepcopy
from pathlib import Path

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

MEMO = "out/forecast-memo.docx"
CONFIG = """data = "rivers.csv"  # From the fence.
stock = "Lower River"
model = "naive:years=3"
report = "memo"
format = "docx"
output = "out"
"""
needs_libreoffice = pytest.mark.skipif(
    not shutil.which("soffice"), reason="LibreOffice is not installed"
)


@pytest.fixture
def run(cli, two_stocks, word_text):
    def run(more=None, code=0):
        if more is not None:
            Path("stock.toml").write_text(CONFIG + more, encoding="utf-8")
        told = cli("run --config stock.toml", code=code).err
        return told if code else f"{told}\n{word_text(MEMO)}"

    return run


def paragraph_with(file, words):
    return next(paragraph for paragraph in file.paragraphs if words in paragraph.text)


def retype(paragraph, old, new, tracked=False):
    run = next(run for run in paragraph.runs if old in run.text)
    before, after = run.text.split(old, 1)
    rest = deepcopy(run._r)
    rest.text, run.text = after, before
    who = f'{nsdecls("w")} w:id="900" w:author="Supervisor"'
    typed = f'<w:r {nsdecls("w")}><w:t xml:space="preserve">{new}</w:t></w:r>'
    marks = [
        f"<w:del {who}><w:r><w:delText>{old}</w:delText></w:r></w:del>",
        f"<w:ins {who}>{typed}</w:ins>",
    ]
    for element in reversed([*map(parse_xml, marks if tracked else [typed]), rest]):
        run._r.addnext(element)


def converted(path, kind, here):
    profile = f"-env:UserInstallation={(here / 'office').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", "saved", path],
        check=True,
        capture_output=True,
    )
    return Path("saved", Path(path).name).with_suffix(f".{kind}")


@pytest.mark.parametrize("tracked", [False, True])
def test_wording_is_kept_and_its_numbers_follow_the_forecast(cli, run, two_stocks, tracked):
    run("")
    memo = docx.Document(MEMO)
    answer = paragraph_with(memo, "is forecast at 11,800")
    retype(answer, "is forecast at", "should come to {about}", tracked)
    memo.add_comment(answer.runs[0], "Is this final?", author="Supervisor")
    method = paragraph_with(memo, "Method")
    method.insert_paragraph_before("Outlook", "Heading 2")
    method.insert_paragraph_before("Plan on 11,800 *at most*, with 35 boats.")
    memo.save("edited.docx")
    listed = cli("edits edited.docx --keep --config stock.toml").out
    assert "3 changes and 1 comment" in listed and "Is this final?" in listed
    assert "stay as typed, whatever the forecast: 35." in listed
    assert Path("stock.toml.bak").read_text() == CONFIG
    kept = Path("stock.toml").read_text()
    assert kept.startswith(CONFIG)
    cli("edits edited.docx --keep --config stock.toml")
    assert Path("stock.toml").read_text() == kept

    two_stocks.write_text(two_stocks.read_text().replace("2019,11900", "2019,12500"))
    text = run()
    assert "should come to {about} 12,000." in text
    assert "Outlook\nPlan on 12,000 *at most*, with 35 boats.\nMethod" in text
    assert "0 changes" in cli("edits", MEMO).out


def test_a_changed_number_or_table_is_named_and_not_kept(cli, run):
    run("")
    memo = docx.Document(MEMO)
    retype(paragraph_with(memo, "is forecast at 11,800"), "11,800", "13,000")
    memo.tables[-2].rows[-1].cells[-1].text = "77,777"
    memo.save(MEMO)
    listed = cli("edits", MEMO, "--keep --config stock.toml")
    assert (
        "A number was changed, from 11,800 to 13,000" in listed.out
        and "[[overrides]]" in listed.out
    )
    assert "77,777" in listed.out and "2 changes cannot be kept" in listed.err
    assert Path("stock.toml").read_text() == CONFIG


def test_an_edit_whose_paragraph_is_gone_brings_a_warning(run, caplog):
    run('[[edits]]\nreport = "forecast-memo"\nwas = "No such words."\ntext = "Her words."')
    assert "The edit “Her words.” is not in forecast-memo" in caplog.text


@needs_libreoffice
def test_a_file_that_libreoffice_saved_again_shows_only_the_edit(cli, data, here):
    cli("run", data, "--model naive --model sibling --goal 9000 --report full --format docx -o out")
    report = docx.Document("out/full-report.docx")
    retype(paragraph_with(report, "is forecast at"), "is forecast at", "is put at", tracked=True)
    report.save("edited.docx")
    listed = cli("edits", converted("edited.docx", "docx", here)).out
    assert "1 change and 0 comments" in listed and "is put at" in listed


def test_another_word_file_is_refused(cli):
    docx.Document().save("letter.docx")
    assert "letter.docx: This file does not hold the text" in cli("edits letter.docx", code=2).err


def test_live_numbers_are_filled_in_only_where_they_are_asked_for(run):
    text = run(
        '[paragraphs]\nmemo = "As typed: {forecast} {{x}}."\n'
        'summary = { text = "{stock}, {year}: {Forecast} after {last-run} {{so}}." }\n'
        'closing = { text = "Old news.", year = 2019 }'
    )
    assert "As typed: {forecast} {{x}}." in text
    assert "Lower River, 2020: 11,800 after 11,900 {so}." in text
    assert "Old news" not in text and "is for 2019, so it was not printed" in text
    assert "Did you mean 'forecast'?" in run('[paragraphs.summary]\ntext = "{forcast}"', code=2)
    assert "has no such number" in run('[paragraphs.summary]\ntext = "{goal}"', code=2)


def agency_template(mark, typeface="Verdana"):
    file = docx.Document()
    file.styles["Normal"].font.name = typeface
    file.styles["Caption"].font.bold = True
    file.add_paragraph("Agency cover for {year}")
    file.add_section()
    for text in (mark, "Approved by: ________"):
        file.add_paragraph(text)
    file.save("agency.docx")
    return 'word-template = "agency.docx"\n'


def test_an_agencys_pages_stand_around_the_report(run, cli):
    text = run(agency_template("[report]"))
    lines = [line for line in text.splitlines() if line and not line.startswith("Note:")]
    assert (lines[0], lines[-1]) == ("Agency cover for 2020", "Approved by: ________")
    assert "[report]" not in lines
    memo = docx.Document(MEMO)
    assert not memo.sections[0].footer.paragraphs[0].text
    assert "Page" in memo.sections[1].footer.paragraphs[0].text
    assert paragraph_with(memo, "Table 1.").runs[0].bold
    assert "in the Word files only" in cli("run --config stock.toml --format pdf,docx").err


def test_pages_without_a_marked_place_are_left_out_aloud(run):
    text = run(agency_template("Your text here"))
    assert "Approved by" not in text and "type [report]" in text


@needs_libreoffice
def test_no_number_breaks_across_lines_in_a_wide_typeface(cli, data, here):
    import pypdf

    Path("stock.toml").write_text(agency_template("[report]", "DejaVu Sans"))
    cli("run", data, "--config stock.toml --model naive --report summary --format docx -o out")
    written = docx.Document("out/executive-summary.docx").element.body.xpath(".//w:tbl//w:t/text()")
    pages = pypdf.PdfReader(converted("out/executive-summary.docx", "pdf", here)).pages
    shown = " ".join(page.extract_text() for page in pages)
    numbers = [word for text in written for word in text.split() if word.replace(",", "").isdigit()]
    assert len(numbers) > 30 and [number for number in numbers if number not in shown] == []


def test_templates_that_leave_out_a_judgements_reason_bring_a_warning(run):
    Path("mine").mkdir()
    Path("mine/forecast-memo.md.j2").write_text("{{ total.point|fish }}")
    judged = 'templates = "mine"\nleave-out = [{ year = 2005, reason = "High water." }]'
    assert 'include "sections/judgement.md.j2"' in run(judged)
    Path("mine/forecast-memo.md.j2").write_text('{% include "sections/judgement.md.j2" %}')
    assert "Your templates" not in run(judged)

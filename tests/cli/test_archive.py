"""`render` and `verify`, on results, PDFs and folders; and an agency's own version."""

import json
import shutil
from pathlib import Path

import pytest
from docx import Document
from docx.shared import RGBColor
from PIL import Image
from pypdf import PdfWriter

import runsize

MEMO = "--report memo --format docx"
CONFIG = """\
data = "atnarko.csv"
model = ["naive", "sibling"]
goal = 12000
agency = "Example Fisheries Agency"
logo = "logo.png"
word-template = "agency.docx"
templates = "wording"
report = "memo"
sections.provenance = false
paragraphs.summary = "The river ran **warm** in August."
"""


@pytest.fixture
def agency(data):
    """A config, a logo, a Word file and one template, in a folder of their own."""
    folder = Path("agency")
    (folder / "wording/sections").mkdir(parents=True)
    data.rename(folder / data.name)
    (folder / "stock.toml").write_text(CONFIG)
    (folder / "wording/sections/answer.md.j2").write_text("We expect {{ total.point|fish }} fish.")
    Image.new("RGB", (60, 20), "teal").save(folder / "logo.png")
    word = Document()
    word.sections[0].header.paragraphs[0].text = "Office of Stock Assessment"
    word.styles["Heading 2"].font.color.rgb = RGBColor(0x12, 0x34, 0x56)
    word.save(folder / "agency.docx")
    return folder


@pytest.fixture
def saved(cli, data):
    cli("forecast", data, "--model naive --model sibling -o old/result.json")
    return Path("old/result.json")


def test_an_agency_makes_its_own_version_without_python(cli, agency, word_text):
    cli("run --config agency/stock.toml --format docx -o out")
    text, word = word_text("out/forecast-memo.docx"), Document("out/forecast-memo.docx")
    point = runsize.load_result("out/result.json").final.total.point
    assert f"We expect {round(point, -2):,.0f} fish." in text
    assert "The river ran warm in August." in text
    assert "SHA-256" not in text
    assert word.sections[0].header.paragraphs[0].text == "Office of Stock Assessment"
    assert word.styles["Heading 2"].font.color.rgb == RGBColor(0x12, 0x34, 0x56)


def test_from_a_pdf_alone_the_reports_come_back_byte_for_byte(cli, agency, files):
    cli("run --config agency/stock.toml -o out --jobs 1")
    first = files("out")
    Path("kept").mkdir()
    shutil.move("out/forecast-memo.pdf", "kept")
    for folder in (agency, "out"):
        shutil.rmtree(folder)
    assert "agrees" in cli("verify kept/forecast-memo.pdf").out
    cli("render kept/forecast-memo.pdf --report memo -o back --jobs 1")
    assert files("back") == first
    cli("render kept --format xlsx")
    assert set(files("kept")) == {"forecast-memo.pdf", "result.json", "tables.xlsx"}


def test_render_writes_beside_the_result_and_leaves_it_alone(cli, saved, files):
    before = saved.read_bytes()
    cli("render", saved, MEMO)
    assert set(files("old")) == {"result.json", "forecast-memo.docx"}
    assert saved.read_bytes() == before


def test_a_config_gives_an_old_result_a_new_look_and_keeps_its_numbers(cli, agency, word_text):
    cli("forecast --config agency/stock.toml --draft -o old/result.json")
    Path("new.toml").write_text('agency = "Renamed"\ngoal = 1\nparagraphs.closing = "Reissued."')
    cli("render old/result.json --config new.toml --no-draft -o new", MEMO)
    old, new = (runsize.load_result(f"{folder}/result.json") for folder in ("old", "new"))
    assert (new.final, new.goal, new.date) == (old.final, old.goal, old.date)
    assert (old.presentation.draft, new.presentation.draft) == (True, False)
    for words in ("Renamed", "Reissued.", "The river ran warm", "We expect"):
        assert words in word_text("new/forecast-memo.docx")


def test_a_projects_config_gives_each_result_its_own_entry(cli, two_stocks, word_text):
    cli("forecast", two_stocks, "--model naive")
    entry = '[[stocks]]\nstock = "Lower River"\nagency = "Estuary Office"'
    Path("p.toml").write_text(f'data = "rivers.csv"\nagency = "Head Office"\n{entry}')
    cli("render reports --config p.toml --jobs 1", MEMO)
    assert "Estuary Office" in word_text("reports/lower-river-2020/forecast-memo.docx")
    assert "Head Office" in word_text("reports/upper-river-2020/forecast-memo.docx")


def test_one_bad_result_in_a_folder_does_not_sink_the_rest(cli, data, saved, files):
    cli("forecast", data, "--model naive --year 2016 -o old/loose/a.json")
    cli("forecast", data, "--model naive --year 2017 -o old/loose/b.json")
    Path("old/bad").mkdir()
    Path("old/bad/result.json").write_bytes(saved.read_bytes()[:5000])
    Path("old/loose/other.json").write_text("{}")
    done = cli("render old --jobs 1", MEMO, code=2)
    assert "cut short" in done.err
    assert "1 of the 4 failed" in done.err
    assert {name for name in files("old") if name.endswith("docx")} == {
        "forecast-memo.docx",
        "loose/atnarko-2016/forecast-memo.docx",
        "loose/atnarko-2017/forecast-memo.docx",
    }


@pytest.mark.parametrize("command", ["render", "verify"])
def test_what_is_not_a_result_is_refused(cli, data, files, command):
    Path("newer.json").write_text('{"schema_version": 99}')
    writer = PdfWriter()
    writer.add_blank_page(100, 100)
    writer.write("printed.pdf")
    before = files()
    assert "not a saved result" in cli(command, data, code=2).err
    assert "Upgrade" in cli(command, "newer.json", code=2).err
    assert "no result.json attached" in cli(command, "printed.pdf", code=2).err
    assert "cannot be opened" in cli(command, "gone.json", code=2).err
    assert files() == before


def test_a_folder_without_results_is_refused(cli):
    assert "holds no result" in cli("render .", code=2).err


@pytest.mark.parametrize(
    "options",
    [
        "",
        "--model naive --model log-power --year 2012 --first-year 1993 --exclude-age 3 --goal 9000",
        "--model sibling --interval meboot --draws 200 --seed 7",
    ],
)
def test_an_untouched_result_verifies(cli, data, options):
    cli("forecast", data, options, "-o r.json")
    assert "agrees" in cli("verify r.json").out


def test_a_folder_stands_for_its_result(cli, saved):
    assert "agrees" in cli("verify", saved.parent).out


def test_a_result_or_a_config_given_as_data_is_refused_with_the_command_to_use(cli):
    assert "reportgen render" in cli("run result.json", code=2).err
    assert "--config" in cli("run stock.toml", code=2).err


def edited(path, edit):
    fields = json.loads(path.read_bytes())
    edit(fields)
    path.write_text(json.dumps(fields))
    return path


def test_an_edited_forecast_is_found(cli, saved):
    def edit(fields):
        fields["final"]["forecasts"][-1]["point"] = 20000
        fields["models"][1]["forecasts"][1]["hindcasts"]["forecast"][2] += 1
        fields["versions"]["NumPy"] = "1.0"

    lines = cli("verify", edited(saved, edit), code=1).out.splitlines()
    assert lines[0].startswith("final.forecasts[Total].point: saved 20000, recomputed ")
    assert lines[1].startswith("models[sibling].forecasts[4].hindcasts.forecast[2]: saved ")
    assert lines[2].endswith(": 2 differences.")
    assert "NumPy 1.0 then" in lines[-1]


def test_an_edited_count_is_found(cli, saved):
    def edit(fields):
        fields["stock"]["ages"][1]["counts"][-2] += 100

    assert "models[naive].forecasts[4].point" in cli("verify", edited(saved, edit), code=1).out


def test_the_date_the_versions_and_the_last_digits_are_not_differences(cli, saved):
    def edit(fields):
        fields["date"], fields["versions"]["Python"] = "1999-01-01", "3.0"
        fields["final"]["forecasts"][-1]["point"] *= 1 + 1e-10

    assert "agrees" in cli("verify", edited(saved, edit)).out


def test_a_briefings_pdf_is_refused_with_the_way_to_make_it_again(cli, saved):
    entry = '[[stocks]]\ndata = "old"\nreport = "memo"\nformat = "html"'
    Path("pdf.toml").write_text(f'format = "pdf"\n{entry}')
    cli("brief pdf.toml -o meeting")
    message = cli("render meeting/briefing.pdf", code=2).err
    assert "reportgen brief . -o ." in message
    assert "Word" not in message


def test_reports_are_never_put_beside_another_forecasts_result(cli, data, saved, files):
    cli("forecast", data, "--model naive:years=5 -o old/trial.json")
    cli("render old/trial.json --report memo --format html")
    assert "atnarko-2018/forecast-memo.html" in files("old")
    cli("render old/trial.json --report memo --format html -o old")
    assert saved.read_bytes() == Path("old/trial.json").read_bytes()


@pytest.mark.parametrize("command", ["run", "brief"])
def test_reports_left_from_an_earlier_result_are_pointed_out(cli, data, command):
    words = (command, data, "--model naive --report memo -o out")
    assert "earlier result" not in cli(*words, "--format xlsx").err
    assert "earlier result" not in cli(*words, "--format html").err
    assert "earlier result: tables.xlsx." in cli(*words, "--format html --goal 9000").err


@pytest.mark.parametrize("command", ["run", "brief"])
@pytest.mark.parametrize(
    ("mistake", "words"), [("--report meno", "Did you mean 'memo'"), ("-o atnarko.csv", "a file")]
)
def test_a_mistake_in_the_output_is_refused_before_any_forecast(
    cli, data, monkeypatch, command, mistake, words
):
    monkeypatch.delattr("runsize.assembly.forecasting.forecast_with")
    assert words in cli(command, data, mistake, code=2).err

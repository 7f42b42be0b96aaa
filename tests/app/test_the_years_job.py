"""Data, a region and finishing, each against what the command line makes of the same project."""

import json
import os
import re
import shutil
from io import BytesIO
from zipfile import ZipFile

import docx
import pytest
from PIL import Image

import runsize
from invented_counts import counts, named, revised, unnamed
from locations import SAMPLES
from pseudo_language import pseudo_language
from reportgen.app.project.parcels import zipped
from reportgen.app.project.shelf import DAYS_KEPT
from reportgen.document import library
from reportgen.storage.archive import open_either

EAST, WEST = counts(1), counts(2)
DAILY = SAMPLES / "in-season" / "simulated-daily-counts.csv"
PDO = "\n".join(
    ["Year,PDO", *(f"{year},{(year % 7 - 3) / 2}" for year in range(1990, 2023))]
).encode()


def quickly(she):
    for entry in she.project.of_kind("stock"):
        she.look(lambda id=entry.id: she.visit.change(id, "Shortlist", {"model": ["naive"]}))


def picture():
    Image.new("RGB", (60, 20), "navy").save(png := BytesIO(), "PNG")
    return png.getvalue()


def test_she_says_what_each_column_of_a_refused_file_is(she):
    rows = (f"{fish[0]},{year},{fish[1]}" for year, fish in EAST.items())
    she.drop(odd_csv="\n".join(["Small,Saison de montaison,Big", *rows]).encode())
    assert "Saison de montaison" in she.text and str(EAST[2003][1]) in she.text
    for column, role in (("B", "return-year"), ("A", "age:4"), ("A", "age:3"), ("C", "age:4")):
        she.set(f"Column {column} is", role)
    quickly(she)
    assert [age.counts[0] for age in she.result().stock.ages] == EAST[2000][:2]


def test_a_cure_that_was_tried_is_a_button(she):
    she.drop(twice_csv=unnamed(EAST) + b"2022,1,1,1\n")
    assert "--" not in she.text
    [cure] = re.findall(r'id="(\w+)" data-act="press">Add up duplicate rows', she.html)
    she.look(lambda: she.visit.act(cure, None))
    quickly(she)
    assert she.result().stock.total[-2] == sum(EAST[2022]) + 3


def test_files_dropped_together_are_joined_and_their_lining_up_is_shown(she):
    she.drop(pdo_csv=PDO, east_csv=named(East=EAST))
    assert she.names() == ["East"] and "What is pdo.csv?" in she.text
    she.answer("join", "East")
    she.set("Follows", "brood")
    she.set("Years earlier", "-1")
    # Ages 3, 4 and 5 of 2023 were spawned in 2020, 2019 and 2018.
    assert "2023 1 from 2021 0.5 from 2020 0 from 2019" in she.text


def test_a_doubtful_count_is_marked_and_can_be_left_out_with_a_reason(she):
    she.drop(east_csv=named(East=EAST | {2021: [900, 400_000, 2500]}))
    quickly(she)
    assert 'class="doubtful" data-cell="2021 4"' in she.html
    she.press("Leave out age 4 in 2021…")
    she.submit("Leave it out", year="1990", age="4", reason="A slip.")
    assert "There is no count for age 4 in 1990" in she.text
    she.submit("Leave it out", year="2021", age="4", reason="A slip.")
    assert 'class="left-out" data-cell="2021 4"' in she.html
    assert she.result().final.at("4").point < 10_000


def test_a_stocks_downloads_equal_the_command_lines(she, cli, tmp_path, monkeypatch):
    she.drop(east_csv=named(East=EAST), logo_png=picture())
    quickly(she)
    she.set("Harvest rule", "leave 5000")
    she.go("compare")
    she.submit("Override", age="Total", value="8,000", model="", reason="Test fishing.")
    she.go("report")
    she.set("Forecasts announced in past years", "2021: 7000\n2022: 6,500")
    she.set("Commentary", "We plan on {forecast}.")
    she.set("Document", "memo")
    names = {"Word": "forecast-memo.docx", "PDF": "forecast-memo.pdf", "Slides": "slides.pptx"}
    names |= {"Workbook": "tables.xlsx", "Result": "result.json"}
    hers = {name: she.download(label, tmp_path).read_bytes() for label, name in names.items()}
    ZipFile(she.download("Project", tmp_path)).extractall(tmp_path / "copy")
    monkeypatch.chdir(tmp_path / "copy")
    cli("run --config project.toml --report memo --format docx,pdf,pptx,xlsx")
    folder = tmp_path / "copy/reports/east-2023"
    assert [name for name in hers if hers[name] != (folder / name).read_bytes()] == []
    result = runsize.load_result(folder / "result.json")
    assert result.final.total.point == pytest.approx(8000) and result.presentation.logo
    assert result.settings.official_forecasts == {2021: 7000, 2022: 6500}


def test_a_region_is_arranged_in_one_table_and_equals_the_command_lines(she, cli, tmp_path):
    she.drop(both_csv=named(East=EAST, West=WEST))
    quickly(she)
    she.go("region")
    she.set("Group of East", "Inner")
    she.set("Goal of Inner", "3000-9000")
    she.set("Group of Inner", "Bay")
    she.set("Group of West", "bay")
    she.set("Harvest rule of Bay", "25%")
    she.submit("Add it", name="Togiak", group="Bay", forecast="1,000", range="500-2000", source="")
    total = 1000 + sum(sum(t[year]) for t in (EAST, WEST) for year in (2020, 2021, 2022)) / 3
    assert f"{total:,.0f}" in she.text and f"{total / 4:,.0f}" in she.text
    assert she.region().group("Inner").total.advice.plan.goal_upper == 9000
    she.look(lambda: she.visit.show(**{f"{she.visit.stock_id}-why": True}))
    she.reads_the_sheets()
    she.pool.draws = False
    assert "“Usual” is the median" in she.text

    she.go("report")
    she.set("Document", "region-memo")
    word = she.download("Word", tmp_path)
    cli(f"brief {she.visit.desk.file} --report none --format docx")
    folder = she.visit.desk.folder / "reports/briefing-2023"
    assert word.read_bytes() == (folder / "region-memo.docx").read_bytes()
    assert open_either(folder / "result.json").groups == she.region().groups


def test_a_year_from_word_edits_to_publishing_a_revision_and_the_next(she, cli, tmp_path):
    she.drop(east_csv=named(East=EAST))
    quickly(she)
    she.visit.commit("Quicker", she.project.share({"report": "memo", "format": "docx"}))
    she.go("report")
    she.set("Document", "memo")
    she.set("Commentary", "The river ran low all summer.")
    edited = docx.Document(word := she.download("Word", tmp_path))
    [paragraph] = (each for each in edited.paragraphs if "ran low" in each.text)
    paragraph.text = "The river ran very low all summer."
    edited.save(word)
    she.drop(word)
    she.answer("edits")
    assert "has 1 change" in she.text
    she.press("Keep 1 edit")
    assert "very low" in docx.Document(she.download("Word", tmp_path)).element.xml

    she.go("publish")
    she.press("Publish")
    assert "East, 2023 is published" in she.text and "are the same" in she.text
    she.drop(east_csv=named(East=revised(EAST)))
    she.go("publish")
    assert f"to {2 * EAST[2022][1]:,}. It adds {EAST[2022][1] / 3:,.0f}" in she.text
    she.submit("Publish a revision", reason="The sonar was recounted.")
    assert "Revision 1" in she.text
    with ZipFile(she.download("Download what was published", tmp_path)) as published:
        final = json.loads(published.read("result.json"))
    cli(f"verify {she.visit.desk.folder / 'reports'}")

    she.press("Begin 2024")
    assert "has no counts for 2023" in she.text
    she.drop(east_csv=named(East=counts(1, 2023)))
    assert she.result().year == 2024
    assert she.result().settings.official_forecasts == {
        2023: final["final"]["forecasts"][-1]["point"]
    }
    she.go("report")
    assert "very low" not in docx.Document(she.download("Word", tmp_path)).element.xml


def test_she_is_told_what_a_word_template_loses(she, tmp_path):
    template = docx.Document()
    template.add_paragraph("Our disclaimer.")
    template.save(tmp_path / "ours.docx")
    she.drop(east_csv=named(East=EAST))
    quickly(she)
    she.drop(tmp_path / "ours.docx")
    she.answer("word-template")
    she.go("report")
    she.set("Document", "memo")
    she.download("Word", tmp_path)
    assert "ours.docx are left out" in she.text


def test_reports_come_in_each_language_with_her_own_translations(she, tmp_path, monkeypatch):
    shutil.copytree(pseudo_language().folder, tmp_path / "languages/fr-CA")
    monkeypatch.setattr(library, "LANGUAGES_FOLDER", tmp_path / "languages")
    she.drop(east_csv=named(East=EAST))
    quickly(she)
    she.go("report")
    she.set("Document", "memo")
    she.set("Commentary", "Low water.")
    she.set("Agency", "River Board")
    she.set("Write the reports in", ["en", "fr"])
    she.set("French for “Low water.”", "Eau basse.")
    with ZipFile(she.download("Word", tmp_path)) as both:
        english, french = (
            docx.Document(both.open(f"forecast-memo{end}.docx")).element.xml for end in ("", "-fr")
        )
    assert "Low water." in english and "Eau basse." in french and "Low water." not in french
    assert "Translate it under “Language”" in she.text


def test_a_region_is_published_whole(she, cli):
    she.drop(both_csv=named(East=EAST, West=WEST))
    quickly(she)
    she.visit.commit(
        "Quicker",
        she.project.share(
            {"report": "memo", "format": "pdf", "group": "Bay", "pdf-engine": "typst"}
        ),
    )
    she.go("publish")
    she.look(lambda: she.visit.show(scope="region"))
    she.look(
        lambda: she.visit.act(
            next(
                i
                for i in she.visit.on_page
                if i != "scope" and she.visit.controls[i].label == "Publish"
            ),
            None,
        )
    )
    assert "Bay, 2023 is published" in she.text and "are the same" in she.text
    assert open_either(
        she.visit.desk.folder / "reports/briefing-2023/west-2023/result.json"
    ).publication


def test_the_in_season_update_equals_the_command_lines(she, cli, tmp_path):
    she.drop(DAILY)
    she.set("Goal", "40000")
    she.drop(later_csv=DAILY.read_bytes().rstrip().rpartition(b"\n")[0])
    assert "keeps its settings" in she.text and len(she.project.entries) == 1
    hers = she.download("Result", tmp_path)
    cli(f"update --config {she.visit.desk.in_season_file} -o {tmp_path / 'update'} --format html")
    assert hers.read_bytes() == (tmp_path / "update/result.json").read_bytes()
    assert open_either(hers).settings.plan.goal == 40000


def test_a_workbook_saved_again_in_the_projects_folder_is_read_again(she):
    she.drop(east_csv=named(East=EAST))
    quickly(she)
    (she.visit.desk.folder / "data/east.csv").write_bytes(named(East=revised(EAST)))
    assert she.result().stock.total[-2] == 2 * sum(EAST[2022])


def test_on_a_server_visitors_stay_apart_and_their_projects_are_kept_for_a_time(sit_down):
    she, he = sit_down("hers", is_shared=True), sit_down("his", is_shared=True)
    she.drop(east_csv=named(East=EAST))
    shelf, file = he.visit.shelf, she.visit.desk.file
    assert shelf.projects("his") == [] and shelf.projects("hers") == [file]
    for key in ("east", str(file), f"../{file.parent.parent.name}/east"):
        with pytest.raises(runsize.InputError, match="gone"):
            shelf.open("his", key)
    assert "Folder or config" not in he.text and str(shelf.root) not in he.text + she.text
    for days, is_kept in ((DAYS_KEPT - 1, True), (2, False)):
        for path in (file, shelf.home("hers")):
            os.utime(path, (then := path.stat().st_mtime - days * 86_400, then))
        shelf.sweep()
        assert file.exists() == is_kept


@pytest.mark.parametrize(
    "line",
    [
        'data = "{there}"',
        'data = "../../../private.csv"',
        'data = "east.csv"\nwith = ["{there}"]',
        'data = "east.csv"\nlogo = "{there}"',
        'data = "east.csv"\nofficial-forecasts = "{folder}"',
        'data = "east.csv"\nparagraphs.summary = {{ file = "{there}" }}',
        'data = "east.csv"\nagency = {{ en = "Us", fr = {{ file = "{there}" }} }}',
        'data = "east.csv"\ngroup = "A"\n[[groups]]\nname = "A"\nofficial-forecasts = "{there}"',
    ],
)
def test_a_config_that_is_brought_cannot_name_the_servers_files(sit_down, tmp_path, line):
    (there := tmp_path / "private.csv").write_bytes(named(Private=WEST))
    she = sit_down(is_shared=True)
    config = line.format(there=there.as_posix(), folder=tmp_path.as_posix()).encode()
    she.drop(mine_toml=config, east_csv=named(East=EAST))
    assert "did not come with it" in she.text and "Private" not in she.text
    assert not she.visit.open_desk and not list(she.visit.shelf.home("hers").iterdir())


def test_a_project_is_brought_with_its_files_loose_or_zipped(sit_down, tmp_path):
    she = sit_down(is_shared=True)
    config = b"data = 'C:\\runs\\east.csv'\ngoal = 9\noutput = '/tmp'\nscheduler = 'tcp://x:1'\n"
    she.drop(mine_toml=config, east_csv=named(East=EAST))
    assert she.project.config() == {"stocks": [{"data": "east.csv", "goal": 9}]}
    assert "leaves out the config’s output and scheduler" in she.text
    quickly(she)
    she.go("report")
    (he := sit_down("his", is_shared=True)).drop(she.download("Project", tmp_path))
    assert he.project.config() == she.project.config()
    he.drop(
        odd_zip=zipped(
            {"p.toml": b'data = "east.csv"', "east.csv": named(East=EAST), "../../out.csv": b""}
        )
    )
    assert he.names() == ["East"] and next(tmp_path.rglob("out.csv")).is_relative_to(
        he.visit.desk.folder
    )


@pytest.mark.parametrize(
    "name", ["a_png", "a_docx", "a_json", "a_pdf", "a_zip", "a_toml", "a_pptx"]
)
def test_a_damaged_file_is_refused_and_changes_nothing(she, name):
    she.drop(east_csv=named(East=EAST))
    project = she.project
    she.drop(**{name: b"\xff\xd8 not what it says"})
    assert she.project == project and name.replace("_", ".") in she.text

"""`reportgen brief`: what goes in, what comes out, and what a second run does."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

import runsize
from correlated_stocks import contents_of, page_text, result_of, write_stocks
from locations import SAMPLES
from reportgen.config import load_config
from reportgen.record.briefing import package
from reportgen.record.briefing.sources import Sources
from reportgen.storage import digests
from reportgen.writers import pdf

PROJECT = """
title = "Coast outlook"
agency = "Fisheries"
paragraphs.summary = "Words for the meeting."

[[stocks]]
data = "b.csv"
group = "Inlet"
paragraphs.forecast = "Words for Birch."

[[stocks]]
data = "a.csv"
group = "Inlet"
goal = 9000
"""


@pytest.fixture(autouse=True)
def two_files(here):
    write_stocks("a.csv", "Alder")
    write_stocks("b.csv", "Birch", seed=1)
    Path("project.toml").write_text(PROJECT)


def work(done):
    """What was done for each stock."""
    pairs = (line.split(": ", 1) for line in done.stderr.splitlines() if ": " in line)
    return {name: what for name, what in pairs if what == "forecast" or "reused" in what}


def found(*paths):
    sources = Sources.of(load_config(None), [Path(path) for path in paths], with_project=False)
    return [e.identity.name for e in sources.entries], [r.name for r in sources.refusals]


def edit(path, old, new):
    text = Path(path).read_text()
    assert old in text
    Path(path).write_text(text.replace(old, new, 1))


def test_a_package_has_the_briefing_a_workbook_and_each_stocks_folder(brief):
    brief("a.csv b.csv", options="--model naive --report memo --jobs 1")
    each = ("forecast-memo.docx", "forecast-memo.pdf", "result.json")
    assert sorted(n for n in contents_of("reports/briefing-2020") if "ledger" not in n) == [
        *(f"alder-2020/{name}" for name in each),
        *(f"birch-2020/{name}" for name in each),
        *("briefing.docx", "briefing.json", "briefing.pdf", "tables.xlsx"),
    ]


def test_a_stocks_files_are_those_that_run_writes(brief):
    write_stocks("both.csv", "Cedar", "Fir")
    brief("both.csv -o out")
    brief("both.csv -o alone", command="run")
    assert contents_of("alone").items() < contents_of("out").items()


def test_a_project_gives_the_title_order_groups_and_paragraphs(brief):
    brief("project.toml -o out")
    text = page_text("out/briefing.html")
    assert text.startswith("Fisheries Coast outlook")
    assert "Inlet. The forecasts for Birch and Alder add up to" in text
    assert text.count("Words for the meeting.") == text.count("Words for Birch.") == 1


def test_stocks_of_one_name_do_not_overwrite_each_other(brief):
    write_stocks("other.csv", "Alder", seed=2)
    Path("one.toml").write_text('group = "All"')
    brief("a.csv other.csv a.csv --config one.toml -o out")
    results = [runsize.load_result(path) for path in sorted(Path("out").glob("*/result.json"))]
    assert [result.stock.source.file for result in results] == ["a.csv", "other.csv"]
    assert "Alder (a.csv) and Alder (other.csv) seem to be" in page_text("out/briefing.html")


def test_bad_stocks_are_listed_and_the_rest_go_on(brief, here):
    edit(write_stocks("both.csv", "Cedar", "Fir"), "Fir,Coho,2005,", "Fir,Coho,2005,lots")
    Path("short.csv").write_text("Stock,Return Year,Escapement\nShort,2019,5\n")
    Path("cut.json").write_text('{"schema_version": 1, "da')
    done = brief(f"a.csv both.csv short.csv cut.json {here / 'gone.csv'} -o out", code=2)
    text = page_text("out/briefing.html")
    assert list(work(done)) == ["Alder", "Cedar"]
    for name in ("Fir", "Short", "cut.json", "gone.csv"):
        assert name in done.stderr
        assert f"{name}:" in text.partition("says why.")[2]
    assert "line 27" in text.lower()
    assert str(here.parent) not in text


def test_a_group_that_lost_a_stock_has_no_total(brief):
    write_stocks("b.csv", "Birch", "Beech")
    Path("a.csv").unlink()
    brief("project.toml -o out", code=2)
    assert "There is no total, because it would lack a.csv." in page_text("out/briefing.html")


def test_a_group_that_lost_a_saved_result_has_no_total(brief):
    brief("a.csv b.csv -o saved", options="--model naive --jobs 1", command="forecast")
    Path("saved/result.json").write_text("{")
    Path("one.toml").write_text('group = "All"')
    done = brief("saved one.toml -o out", code=2)
    assert "All has no total: it would lack saved/result.json." in done.stderr


def test_without_groups_the_terminal_says_how_to_get_a_total(brief):
    done = brief("a.csv b.csv -o out")
    assert "Total" not in done.stdout
    assert 'group = "NAME"' in done.stderr
    assert 'group = "NAME"' not in brief("project.toml -o out").stderr


def test_with_no_good_stock_nothing_is_written(brief):
    assert "No briefing was written" in brief("gone.csv -o out", code=2).stderr
    assert not Path("out").exists()


def test_two_configs_or_no_source_are_refused(brief):
    assert "one config" in brief("project.toml other.toml", code=2).stderr
    assert "Name the data files" in brief("", code=2).stderr


@pytest.mark.skipif(not pdf.load_weasyprint(), reason="Pango is not installed")
def test_without_pango_the_word_files_are_written_and_the_pdfs_come_later(brief, monkeypatch):
    options = "--model naive --report memo --jobs 1 --pdf-engine weasyprint"
    with monkeypatch.context() as patch:
        patch.setattr(pdf, "load_weasyprint", lambda: None)
        assert brief("a.csv -o out", code=1, options=options).stderr.count("No PDF was") == 1
    assert {"briefing.docx", "alder-2020/forecast-memo.docx"} <= contents_of("out").keys()
    assert work(brief("a.csv -o out", options=options)) == {
        "Alder": "result reused, reports written"
    }
    assert Path("out/briefing.pdf").exists()


def test_data_named_like_a_translated_briefing_is_still_data(brief):
    brief("a.csv -o out")
    write_stocks("out/briefing-bc.csv", "Cedar")
    pd.read_csv(write_stocks("d.csv", "Dogwood")).to_excel("out/tables-bc.xlsx", index=False)
    assert found("out") == (["Cedar", "Dogwood"], [])
    assert found("out/briefing-bc.csv") == (["Cedar"], [])


def test_a_folder_gives_its_data_and_results_and_nothing_else(brief):
    write_stocks("in/deep/c.csv", "Cedar")
    write_stocks("in/previous/old.csv", "Old")
    write_stocks("in/d.txt", "Dogwood")
    result_of("Saved").save("in/saved/result.json")
    brief("in/d.txt -o in/dogwood --format xlsx", command="run")
    brief("a.csv -o in/earlier-briefing")
    for name, content in {
        "~$c.xlsx": "lock",
        "notes.txt": "Ring the hatchery.",
        "paper.pdf": "%PDF-1.4",
        "contacts.csv": "Name,Phone\nOffice,555\n",
        "official.csv": "Stock,Year,Forecast\nCedar,2019,500\n",
        "by-species.csv": "Stock,Species,Year,Forecast\nCedar,Coho,2019,500\n",
        "table.csv": "stock,model,age,year,point\nCedar,final,Total,2020,5\n",
        "damaged.csv": "Return Year,Escapement\n2001,many\n",
    }.items():
        Path("in", name).write_text(content)
    assert found("in") == (["Dogwood", "Cedar", "Saved"], ["damaged.csv"])


def test_the_samples_folder_and_its_project_can_be_read():
    names, refused = found(SAMPLES)
    assert len(names) > len(list(SAMPLES.glob("*.csv")))
    assert not refused
    project = Sources.of(load_config(SAMPLES / "briefing.toml"), [], with_project=True)
    assert (len(project.entries), project.refusals) == (8, [])


def test_a_package_inside_its_source_folder_is_not_read_back(brief):
    assert "project.toml is not used" in brief(". -o .").stderr
    assert work(brief(". -o .")) == dict.fromkeys(("Alder", "Birch"), "unchanged, reused")


def test_a_second_run_writes_nothing_and_keeps_an_edited_report(brief):
    brief("project.toml -o out")
    Path("out/briefing.html").write_text("Edited by hand.")
    before = contents_of("out")
    done = brief("project.toml -o out")
    assert set(work(done).values()) == {"unchanged, reused"}
    assert "Unchanged in out" in done.stdout
    assert contents_of("out") == before


@pytest.mark.parametrize(
    ("change", "alder"),
    [
        (lambda: edit("a.csv", "2019,", "2019,1"), "forecast"),
        (lambda: edit("project.toml", "9000", "8000"), "forecast"),
        (lambda: Path("out/alder-2020/result.json").write_text("{"), "forecast"),
        (lambda: edit("project.toml", "goal", "draft = true\ngoal"), "result reused"),
        (lambda: edit("a.csv", "\n", "\n\n"), "result reused"),
        (lambda: Path("out/alder-2020/forecast-memo.html").unlink(), "result reused"),
    ],
    ids=["count", "setting", "damaged result", "look", "file but no count", "lost report"],
)
def test_a_second_run_redoes_only_what_changed_and_reuse_changes_no_byte(brief, change, alder):
    brief("project.toml -o out")
    change()
    done = work(brief("project.toml -o out"))
    assert (done["Alder"].partition(",")[0], done["Birch"]) == (alder, "unchanged, reused")
    if alder != "forecast":
        brief("project.toml -o fresh")
        assert contents_of("fresh").items() <= contents_of("out").items()


def test_a_change_to_one_stock_of_a_file_forecasts_only_that_one(brief):
    write_stocks("both.csv", "Cedar", "Fir")
    brief("both.csv -o out")
    edit("both.csv", "Fir,Coho,2019,", "Fir,Coho,2019,1")
    assert work(brief("both.csv -o out")) == {
        "Cedar": "result reused, reports written",
        "Fir": "forecast",
    }


def test_a_new_official_forecast_or_release_forecasts_again(brief, monkeypatch):
    edit("project.toml", "agency", 'official-forecasts = "official.csv"\nagency')
    Path("official.csv").write_text("Stock,Year,Forecast\nAlder,2019,4321\n")
    brief("project.toml -o out")
    edit("official.csv", "4321", "4322")
    assert work(brief("project.toml -o out")) == {"Alder": "forecast", "Birch": "unchanged, reused"}
    assert "The official forecast for 2019 was 4,322." in page_text("out/briefing.html")
    monkeypatch.setattr(digests, "_software", lambda: "a later release")
    assert set(work(brief("project.toml -o out")).values()) == {"forecast"}


def test_a_stopped_run_is_taken_up_where_it_stopped(brief, monkeypatch):
    def stopping_at_birch(task, do_task=package.do_task):
        if task.label == "Birch":
            raise KeyboardInterrupt
        return do_task(task)

    with monkeypatch.context() as patch:
        patch.setattr(package, "do_task", stopping_at_birch)
        brief("a.csv b.csv -o out", code=130)
    assert work(brief("a.csv b.csv -o out")) == {"Alder": "unchanged, reused", "Birch": "forecast"}


def test_the_folder_alone_gives_the_same_briefing_again(brief, monkeypatch):
    options = "--model naive --report memo --format pdf --jobs 1"
    brief("project.toml -o out", options=options)
    before = contents_of("out")
    for path in (
        "a.csv",
        "b.csv",
        "project.toml",
        "out/briefing.pdf",
        "out/birch-2020/result.json",
    ):
        Path(path).unlink()
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "2000000000")
    monkeypatch.chdir(shutil.move("out", "archive"))
    brief(". -o .", options="--jobs 1")
    again = contents_of(".")
    assert again.keys() == before.keys()
    assert [name for name in before if "ledger" not in name and again[name] != before[name]] == []


@pytest.mark.parametrize(("old", "new"), [('"alder-2020"', '"../elsewhere"'), ("{", "[")])
def test_a_damaged_list_of_stocks_is_refused_with_its_cure(brief, old, new):
    brief("a.csv -o out")
    edit("out/briefing.json", old, new)
    assert "delete this file" in brief("out -o again", code=2).stderr
    Path("out/briefing.json").unlink()
    assert list(work(brief("out -o again"))) == ["Alder"]


def test_saved_results_keep_their_numbers_and_say_so(brief):
    result_of("Saved", goal=5000).save("saved.json")
    assert "Saved results keep their own" in brief("saved.json --goal 1 -o out").stderr
    assert runsize.load_result("out/saved-2020/result.json").goal.goal == 5000

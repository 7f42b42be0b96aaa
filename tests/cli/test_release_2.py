"""What release 2 saved, of every kind. Never regenerate it: it is the promise.

The counts are simulated. The template uses the names that release 2 added, and beside it is the
text that release 2 itself printed from it.
"""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import reportgen
import runsize
from kept_whole import holds
from locations import ROOT
from report_text import composed, prose
from reportgen.document.library import own_templates, read_overrides
from reportgen.storage.archive import saved_bytes
from runsize.result.storage import result_bytes

FROZEN = ROOT / "tests" / "data" / "release-2"
TEMPLATES = ROOT / "tests" / "data" / "templates" / "2"
KINDS = ("default", "reports/2026", "region", "update")


def saved(folder):
    return json.loads(Path(folder, "result.json").read_bytes())


@pytest.fixture
def copy(here):
    shutil.copytree(FROZEN, here, dirs_exist_ok=True)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_result_opens_whole(kind):
    result = runsize.load_result(FROZEN / kind / "result.json")
    assert holds(json.loads(result_bytes(result)), saved(FROZEN / kind))


@pytest.mark.parametrize(
    ("kind", "english", "french"),
    [
        ("default", "Birch", "Prévision"),
        ("reports/2026", "The committee meets in March.", "La barrière a été emportée"),
        ("region", "Elm Creek", "Total, North District"),
        ("update", "54,300", "54\u00a0300"),
    ],
)
def test_each_kind_of_result_renders_in_both_languages(kind, english, french, here):
    result = runsize.load_result(FROZEN / kind / "result.json")
    pages = reportgen.render(result, here, reports="memo", formats="html", languages="en,fr")
    in_english, in_french = (page.read_text("utf-8") for page in pages)
    assert english in in_english
    assert french in in_french


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_result_verifies(cli, copy, kind):
    assert "agrees" in cli("verify --jobs 1", kind).out


def test_a_published_pdf_gives_back_its_result():
    original = FROZEN / "reports" / "2026" / "published" / "original"
    content = saved_bytes(original / "forecast-memo.pdf")
    assert json.loads(content) == saved(original)


def test_what_was_published_stays_sealed(cli, copy):
    assert "published" in cli("run --config stock.toml", code=2).err
    Path("reports/2026/published/original/forecast-memo.pdf").write_bytes(b"other")
    assert "forecast-memo.pdf" in cli("verify reports --jobs 1", code=1).out


def test_a_stocks_config_means_what_it_meant(cli, copy):
    cli("forecast --config stock.toml -o again/")
    for part in ("settings", "presentation"):
        assert holds(saved("again")[part], saved("reports/2026")[part])


def test_a_regions_config_means_what_it_meant(cli, copy):
    options = "--model naive --model sibling --first-year 2002 --format html --jobs 1"
    cli("brief region.toml -o again", options)
    then, now = (json.loads(Path(f, "briefing.json").read_bytes()) for f in ("region", "again"))
    for part in ("title", "outside", "groups"):
        assert holds(now[part], then[part])
    assert holds(saved("again/cedar-2026")["settings"], saved("region/cedar-2026")["settings"])


def test_a_regions_folder_is_made_again_with_the_same_totals(cli, copy):
    cli("brief region -o again --format html --jobs 1")
    then, now = (
        pd.read_excel(f"{f}/tables.xlsx", "totals", engine="openpyxl") for f in ("region", "again")
    )
    numbers = ["point", "p10", "p50", "p90"]
    assert now[numbers].to_numpy() == pytest.approx(then[numbers].to_numpy(), rel=1e-9, nan_ok=True)


def test_an_edit_in_one_of_its_word_files_is_found(cli, copy):
    assert "The committee meets in March." in cli("edits edited.docx").out


def test_each_name_in_a_template_gives_what_it_gave():
    result = runsize.load_result(FROZEN / "reports" / "2026" / "result.json")
    text = prose(composed(result, "names", templates=read_overrides(TEMPLATES)))
    assert text == (TEMPLATES / "printed.txt").read_text("utf-8")


def test_each_path_is_still_a_template():
    assert set((TEMPLATES / "paths.txt").read_text().split()) <= own_templates().keys()

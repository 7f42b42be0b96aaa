"""Three years of a simulated stock, and a published record that nothing disturbs."""

import json
import os
import shutil
import tomllib
from pathlib import Path

import docx
import pypdf
import pytest

import runsize
from locations import ROOT
from reportgen.record import publishing
from runsize.assembly.stock_data import embedded_stock

RUNS = {year: 10_000 + 137 * (year * 7 % 23) for year in range(2000, 2025)}
CONFIG = """# Kept by the stock's biologist.
data = "river.csv"
model = "naive:years=3"
output = "reports/{year}"
report = "memo"
draft = true
"""
JUDGED = """
[[overrides]]
age = "total"
value = 11974
reason = "A flood hit this brood"

[paragraphs]
summary = "We recommend 11,974 for planning in 2022."
"""


def write_counts(through, forecasting=None, revised=None):
    runs = {year: run for year, run in RUNS.items() if year <= through} | (revised or {})
    rows = [f"River,{year},{run},{forecasting or through + 1}" for year, run in runs.items()]
    Path("river.csv").write_text(
        "\n".join(["Stock,Return Year,Escapement,Forecasting_Year", *rows])
    )


def pdf_text(path):
    text = " ".join(page.extract_text() for page in pypdf.PdfReader(path).pages)
    # pypdf takes the wide spacing of Typst's draft mark for spaces.
    return " ".join(text.split()).replace("D R A F T", "DRAFT")


@pytest.fixture
def draft(cli):
    write_counts(2021)
    Path("stock.toml").write_text(CONFIG)
    cli("run --config stock.toml")
    return Path("reports/2022")


def test_three_years_of_drafts_edits_publications_and_revisions(cli, word_text, files):
    write_counts(2021)
    Path("stock.toml").write_text(CONFIG + JUDGED)
    cli("run --config stock.toml")
    memo = docx.Document("reports/2022/forecast-memo.docx")
    method = next(p for p in memo.paragraphs if p.text == "Method")
    method.insert_paragraph_before("The committee accepted 11,974.", "Body Text")
    memo.save("reports/2022/forecast-memo.docx")
    assert "reportgen edits" in cli("publish reports/2022", code=2).err
    cli("edits reports/2022/forecast-memo.docx --keep --config stock.toml")
    cli("run --config stock.toml")
    cli("publish reports/2022")
    published = pdf_text("reports/2022/forecast-memo.pdf")
    assert "The committee accepted 11,974." in published and "DRAFT" not in published
    assert pypdf.PdfReader("reports/2022/forecast-memo.pdf").xmp_metadata.pdfaid_part == "3"

    # A year of counts is added, and Forecasting_Year is forgotten.
    sealed = files("reports")
    write_counts(2022, forecasting=2022)
    assert "next-year" in cli("run --config stock.toml", code=2).err
    cli("forecast --config stock.toml -o reports/2022/result.json", code=2)
    assert files("reports") == sealed

    # The year is mended by hand, and last year's judgements are still in the config.
    write_counts(2022)
    warnings = cli("run --config stock.toml").err
    assert "The override of the total has no year" in warnings
    assert "The paragraph “summary” has no year" in warnings
    assert "quotes 11,974, which was the forecast for 2022" in warnings

    write_counts(2021)
    assert "has no counts for 2022" in cli("next-year --config stock.toml").out
    rolled = Path("stock.toml").read_text()
    assert rolled.startswith("# Kept by the stock's biologist.")
    cli("next-year --config stock.toml")
    assert Path("stock.toml").read_text() == rolled
    write_counts(2022, forecasting=2022, revised={2020: 9000})
    assert "Warning" not in cli("run --config stock.toml").err
    memo = word_text("reports/2023/forecast-memo.docx")
    assert "The official forecast for 2022 was 11,974" in memo
    assert f"2020, from {RUNS[2020]:,} to 9,000" in memo
    assert not any(old in memo for old in ("flood", "We recommend", "committee"))
    cli("publish reports/2023")

    write_counts(2022, revised={2020: 9000, 2022: RUNS[2022] + 3000})
    cli("run --config stock.toml -o correction")
    assert (
        f"to {RUNS[2022] + 3000:,}.  [+1,000]"
        in cli("diff reports/2023/forecast-memo.pdf correction").out
    )
    original = files("reports/2023/published/original")
    cli("publish reports/2023 --revise correction", code=2)
    cli("publish reports/2023 --revise correction --reason", Path("A tributary was missed"))
    assert files("reports/2023/published/original") == original
    revised = pdf_text("reports/2023/forecast-memo.pdf")
    assert "Revision 1" in revised and "A tributary was missed" in revised
    assert f"The count for 2022 was revised from {RUNS[2022]:,}" in revised

    cli("next-year --config stock.toml")
    write_counts(2023)
    cli("run --config stock.toml")
    official = runsize.load_result("reports/2024/result.json").settings.official_forecasts
    assert official == pytest.approx(
        {2022: 11_974, 2023: (9000 + RUNS[2021] + RUNS[2022] + 3000) / 3}
    )
    assert "3 published editions. Nothing was altered." in cli("verify reports").out


def test_a_draft_is_never_official_and_a_published_forecast_beats_a_typed_one(cli, draft):
    write_counts(2022)
    Path("stock.toml").write_text(CONFIG + 'official-forecasts = ["reports", { 2021 = 5 }]')
    cli("forecast --config stock.toml -o new.json")
    assert runsize.load_result("new.json").settings.official_forecasts == {2021: 5}
    cli("publish", draft)
    Path("stock.toml").write_text(CONFIG + 'official-forecasts = ["reports", { 2022 = 5 }]')
    cli("forecast --config stock.toml -o new.json")
    expected = (RUNS[2019] + RUNS[2020] + RUNS[2021]) / 3
    assert runsize.load_result("new.json").settings.official_forecasts == {
        2022: pytest.approx(expected)
    }


@pytest.mark.parametrize(
    "name", ["forecast-memo.docx", "published/original/forecast-memo.pdf", "result.json"]
)
def test_verify_names_the_file_that_was_altered(cli, draft, name):
    cli("publish", draft)
    (draft / name).write_bytes((draft / name).read_bytes() + b" ")
    assert f"{draft / name} was altered" in cli("verify reports", code=1).out


def test_rendering_again_leaves_the_published_files_and_restores_a_lost_one(cli, draft, files):
    cli("publish", draft)
    before = files(draft)
    (draft / "forecast-memo.pdf").unlink()
    assert "is missing" in cli("verify", draft, code=1).out
    cli("render", draft, "--report memo --draft")
    assert files(draft).items() >= before.items()
    assert "DRAFT" in pdf_text(draft / "copies" / "forecast-memo.pdf")
    cli("verify", draft)
    cli("render", draft, "-o", draft / "published" / "original", code=2)


def test_a_result_that_does_not_verify_is_not_published(cli, draft):
    saved = json.loads((draft / "result.json").read_text())
    saved["stock"]["ages"][0]["counts"][-2] += 500
    (draft / "result.json").write_text(json.dumps(saved))
    assert "does not verify" in cli("publish", draft, code=2).err
    assert not (draft / "published").exists()


def test_a_region_is_published_and_revised_with_its_stocks(cli, two_stocks, word_text):
    project = (
        'data = "rivers.csv"\nmodel = "naive:years=3"\ngroup = "Bay"\n'
        + 'report = "memo"\ndraft = true\n'
    )
    words = '[paragraphs.summary]\ntext = "Of {forecast}, {forecast Upper River} go up."\n'
    Path("bay.toml").write_text(project + words)
    cli("brief bay.toml -o bay")
    cli("publish bay")
    assert "Of 13,000, 1,180 go up." in word_text("bay/region-memo.docx")
    assert "go up" not in word_text("bay/upper-river-2020/forecast-memo.docx")
    assert "DRAFT" not in pdf_text("bay/briefing.pdf")
    cli("brief bay.toml -o bay", code=2)
    two_stocks.write_text(two_stocks.read_text().replace("2019,11900", "2019,14900"))
    cli("brief bay.toml -o second")
    assert "Bay: 12,980 for 2020, now 13,980" in cli("diff bay second").out
    cli("publish bay --revise second --reason Recount")
    assert "Lower River. The count for 2019 was revised" in word_text("bay/region-memo.docx")
    assert Path("bay/lower-river-2020/published/revision-1").is_dir()
    assert not Path("bay/upper-river-2020/published/revision-1").exists()
    cli("verify bay")


def test_being_killed_at_any_step_leaves_the_record_whole(cli, draft, files, monkeypatch):
    """The folder is copied before each rename, as a kill at that moment would leave it."""
    moments = []

    def copying_first(rename):
        def renamed(source, target):
            if Path(target).resolve().is_relative_to(draft.resolve()):
                moments.append(shutil.copytree(draft, f"killed/{len(moments)}"))
            rename(source, target)

        return renamed

    with monkeypatch.context() as patch:
        for name in ("rename", "replace"):
            patch.setattr(os, name, copying_first(getattr(os, name)))
        publishing.publish(draft)
    assert len(moments) > 8
    finished = {name: content for name, content in files(draft).items() if "previous" not in name}
    monkeypatch.setattr(os, "getpid", lambda: 1)
    for folder in moments[::2]:
        cli("verify", folder)
        cli("publish", folder)
        assert {n: c for n, c in files(folder).items() if "previous" not in n} == finished


@pytest.mark.parametrize(
    "typed",
    ["official-forecasts = { 2020 = 5 }  # From the files.", "[official-forecasts]\n2020 = 5"],
)
def test_rolling_forward_links_the_forecast_beside_those_that_were_typed(cli, draft, typed):
    cli("run --config stock.toml --no-draft --format html")
    Path("stock.toml").write_text(CONFIG + typed)
    cli("next-year --config stock.toml")
    rolled = Path("stock.toml").read_text()
    assert tomllib.loads(rolled)["official-forecasts"] == [{"2020": 5}, "reports/2022"]
    assert typed.partition("#")[2] in rolled


def test_last_years_forecast_by_other_means_is_not_added_to_this_years_total(cli, two_stocks):
    outside = '[[stocks]]\nstock = "Creek"\nforecast = 900\nsource = "A guess"\n'
    shared = 'data = "rivers.csv"\nmodel = "naive"\ngroup = "Bay"\n[[stocks]]\n'
    Path("bay.toml").write_text(shared + outside)
    assert "Creek: its forecast is for 2020" in cli("next-year --config bay.toml --year 2021").out
    told = cli("brief bay.toml --report none --format html -o bay")
    assert runsize.load_result("bay/result.json").group("Bay").total is None, told


def test_a_result_of_release_1_is_published_and_set_against_todays_method(cli, data):
    Path("old").mkdir()
    shutil.copy(ROOT / "tests/data/results/1-totals-only.json", "old/result.json")
    assert "Publish each forecast's own folder" in cli("publish .", code=2).err
    cli("publish old --report memo --format pdf --pdf-engine typst")
    cli("verify old")
    old = runsize.load_result("old/result.json")
    runsize.forecast(embedded_stock(old.stock), **old.settings.model_dump()).save("new.json")
    listed = cli("diff old new.json").out
    assert "another release" in listed and "Verify both" not in listed

"""What each document holds, and that it reads cleanly whatever the result."""

import re

import numpy as np
import pytest

import runsize
from made_up import stock_of
from report_text import (
    REPORTS,
    composed,
    exhibits,
    headings,
    prose,
    simulated_counts,
    slips,
)
from reportgen.document import blocks
from reportgen.document.library import own_templates
from reportgen.facts.names import PLACES, SECTIONS

THREE_AGES = {"3": 300, "4": 2000, "5": 900}
SEVERAL = ["naive:years=2", "sibling", "log-power"]
ODD_CASES = {
    "millions": (simulated_counts({"4": 2.5, "5": 1.2}, 12), SEVERAL, {"interval": "prediction"}),
    "one age": (simulated_counts({"3": 400}, 8), "naive", {"interval": "stlboot", "goal": 300}),
    "one hindcast": ({"Total": [90, 120, 70, 100]}, None, {"interval": "retrospective"}),
    "constant": ({"Total": [50] * 9}, None, {"select": "best-total", "goal": 50}),
    "died out": ({"Total": [40, 30] + [0] * 9}, "naive", {"official_forecasts": {2010: 5}}),
    "no last total": (
        {"3": [5, 9, 7, 8, 6, 9], "4": [20, 30, 25, 28, 22, np.nan]},
        SEVERAL,
        {"select": "best-cumulative", "ranking": "scaled", "level": 66.6},
    ),
    "named model": (simulated_counts(THREE_AGES, 14), SEVERAL, {"select": "sibling"}),
}


@pytest.mark.parametrize(
    "name", ["ensemble_result", "appendix_a_result", "best_by_age_result", "totals_result"]
)
def test_the_usual_results_read_cleanly(request, name):
    result = request.getfixturevalue(name)
    assert [slip for report in REPORTS for slip in slips(composed(result, report))] == []


@pytest.mark.parametrize("case", ODD_CASES)
def test_odd_results_read_cleanly(case):
    counts, models, options = ODD_CASES[case]
    result = runsize.forecast(stock_of(counts), models, draws=100, **options)
    assert [slip for report in REPORTS for slip in slips(composed(result, report))] == []


@pytest.mark.parametrize("text", ["It is {{ none }}.", "In 1 years.", "A gap , here.", "No stop"])
def test_the_proofreader_finds_slips(appendix_a_result, text):
    assert slips(composed(appendix_a_result, templates={"full-report.md.j2": text}))


def test_the_full_report_has_its_sections_in_order(ensemble_result):
    assert headings(composed(ensemble_result)) == [
        *(
            "About this forecast",
            "Summary of results",
            "What drives the forecast",
            "Introduction",
            "Data",
            "Model comparison",
        ),
        *("Model results", "Model diagnostics", "Forecasts", "The forecast against the goal"),
        *("Retrospective evaluation", "Official forecasts", "Forecast diagnostics", "Notes"),
        *("References", "How to make this report again"),
    ]


def test_one_model_has_no_comparison_and_a_panel_figure_for_each_age(appendix_a_result):
    document = composed(appendix_a_result)
    assert "Model comparison" not in headings(document)
    assert {f"hindcast-panels {age}" for age in "3456"} <= set(exhibits(document))


def test_an_ensemble_is_covered_by_its_leaders_unless_all_are_asked_for(ensemble_result):
    titles = {model.title for model in ensemble_result.models}
    leader = ensemble_result.model(ensemble_result.final.total.members[0].model).title
    covered = titles & set(headings(composed(ensemble_result), 2))
    assert leader in covered and len(covered) <= 4
    assert titles <= set(headings(composed(ensemble_result, all_models=True), 2))


@pytest.mark.parametrize("report", REPORTS)
@pytest.mark.parametrize("name", ["ensemble_result", "appendix_a_result", "best_by_age_result"])
def test_the_text_refers_to_every_table_and_figure_even_without_tutorials(request, name, report):
    document = composed(request.getfixturevalue(name), report, sections={"tutorials": False})
    paragraphs = (block for block in document.walk() if isinstance(block, blocks.Paragraph))
    referred = {span.target for paragraph in paragraphs for span in paragraph.text}
    assert set(exhibits(document)) - referred == set()


def test_the_memo_has_one_table_and_one_figure(ensemble_result):
    assert list(exhibits(composed(ensemble_result, "forecast-memo"))) == ["percentiles", "history"]


@pytest.mark.parametrize("report", ["executive-summary", "forecast-memo"])
def test_a_short_document_ends_with_its_source(appendix_a_result, report):
    facts = dict(composed(appendix_a_result, report).blocks[-1].items)
    assert facts["SHA-256"] == appendix_a_result.stock.source.sha256


def test_the_full_report_ends_with_how_to_make_it_again(appendix_a_result):
    *earlier, command = composed(appendix_a_result, "full-report").blocks
    facts = dict(next(b for b in earlier[-2:] if isinstance(b, blocks.Facts)).items)
    assert command.text.strip() == "reportgen render result.json --report full"
    assert facts["SHA-256"] == appendix_a_result.stock.source.sha256
    assert "model = arima:boxcox" in facts["Settings"] and "min-years = 18" in facts["Settings"]
    assert "NumPy" in facts["Software"]


@pytest.fixture(scope="module")
def small_result():
    stock = stock_of(simulated_counts(THREE_AGES, 14))
    return runsize.forecast(stock, SEVERAL, goal=3000, official_forecasts={2013: 2500})


@pytest.fixture(scope="module")
def everything_on(small_result):
    return composed(small_result, sections=dict.fromkeys(SECTIONS, True))


@pytest.mark.parametrize("name", SECTIONS)
def test_each_section_can_be_switched_off(small_result, everything_on, name):
    sections = dict.fromkeys(SECTIONS, True) | {name: False}
    assert len(composed(small_result, sections=sections).blocks) < len(everything_on.blocks)


@pytest.mark.parametrize("report", REPORTS)
def test_with_every_section_off_the_answer_remains(small_result, report):
    document = composed(small_result, report, sections=dict.fromkeys(SECTIONS, False))
    assert "is forecast at" in prose(document)
    assert not any(isinstance(b, blocks.Box) and b.kind == "tutorial" for b in document.walk())


@pytest.mark.parametrize("name", ["small_result", "appendix_a_result"])
def test_each_of_the_analysts_paragraphs_is_printed_once(request, name):
    result = request.getfixturevalue(name)
    paragraphs = {place: f"Own words <{place}>." for place in PLACES}
    found = {
        report: sorted(re.findall("<(.+)>", prose(composed(result, report, paragraphs=paragraphs))))
        for report in REPORTS
    }
    assert found["full-report"] == sorted(set(PLACES) - {"memo", "update"})
    assert found["executive-summary"] == sorted(
        set(PLACES) - {"memo", "update", "data", "introduction"}
    )
    assert found["forecast-memo"] == ["closing", "forecast", "management", "memo", "summary"]


def test_the_templates_use_just_the_sections_and_places_that_are_offered():
    source = "".join(own_templates().values())
    assert set(re.findall(r'section\("(.+?)"', source)) == set(SECTIONS)
    assert set(re.findall(r'paragraphs\("(.+?)"', source)) == set(PLACES)

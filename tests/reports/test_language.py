"""No English reaches a reader but through the language layer.

The two sampled families are held to the same in `bayes_reports.report_faults`.
"""

import datetime
from dataclasses import replace

import pytest

import runsize
from briefing_in_memory import briefing_document
from locations import ROOT
from made_up import simulated_stock
from other_language import (
    Lettering,
    english_in_documents,
    english_in_reports,
    users_texts,
    workbook_texts,
)
from pseudo_language import english_in, pseudo_language
from report_text import composed, prose
from reportgen.language.catalogue import template_text
from reportgen.rendering.stock import write_reports
from runsize.models.registry import FAMILIES
from runsize.result.tidy import TIDY_TABLES

VARIANTS = ["arima:boxcox", "glm:family=poisson,covariates", "sibling:pool=2,window=12"]


@pytest.fixture(scope="module")
def families():
    quick = [name for name, family in FAMILIES.items() if not family.costly]
    return runsize.forecast(simulated_stock(1), [*quick, *VARIANTS], goal=9000, draws=200)


@pytest.mark.parametrize(
    "fixture",
    ["families", "ensemble_result", "appendix_a_result", "best_by_age_result", "totals_result"],
)
def test_reports_have_no_english(request, fixture):
    assert english_in_reports(request.getfixturevalue(fixture)) == []


@pytest.mark.parametrize("name", ["true-zeros", "eight-years", "total-row-disagrees"])
def test_notes_have_no_english(awkward_result, name):
    assert awkward_result(name).notes
    assert english_in_reports(awkward_result(name)) == []


def test_a_briefing_has_no_english(families, ensemble_result):
    other = runsize.forecast(replace(simulated_stock(2), name="Other"), "dynamic")
    results, gallery = [families, other, ensemble_result], Lettering()
    document = briefing_document(
        results, groups=["Coast", "Coast", None], gallery=gallery, language=pseudo_language()
    )
    own = ["Coast", *(text for result in results for text in users_texts(result))]
    assert english_in_documents([document], gallery, own) == []


def test_the_workbook_has_english_only_in_the_fixed_names_of_its_tidy_tables(families, tmp_path):
    [path] = write_reports(families, tmp_path, pseudo_language(), ["full-report"], ["xlsx"])
    fixed = [word for name, (columns, _) in TIDY_TABLES.items() for word in (name, *columns)]
    own = [*users_texts(families), *fixed, "stock", "final", "Total", "goal"]
    assert english_in(workbook_texts(path.read_bytes()), own) == []


def test_the_search_would_find_english():
    assert english_in(["Фор аге 4", "For Atnarko", "Atnarko"], ["Atnarko"]) == ["For Atnarko"]


def test_numbers_lists_and_dates_follow_the_locale():
    language = pseudo_language()  # Russian's, from the CLDR.
    assert language.decimal(-12558.5, 1) == "−12\xa0558,5"
    assert language.percent(0.43) == "43\xa0%"
    assert language.listing("123") == "1, 2 и 3"
    assert language.date(datetime.date(2026, 2, 1)) == "1 февраля 2026"


def test_the_translator_s_list_of_messages_is_up_to_date():
    saved = (ROOT / "templates" / "languages" / "messages.pot").read_bytes()
    assert saved == template_text(), "run: make messages"


@pytest.mark.parametrize(("spec", "told"), [("arima:boxcox=false", False), ("arima:boxcox", True)])
def test_box_cox_is_described_only_where_it_was_applied(atnarko, spec, told):
    assert ("Box-Cox" in prose(composed(runsize.forecast(atnarko, spec)))) == told

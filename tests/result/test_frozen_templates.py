"""Templates that use every name that release 1 promised. They must work for good.

Beside them is the text that release 1 itself printed from `names.md.j2`, for each frozen result.
"""

import pytest

import runsize
from briefing_in_memory import briefing_document
from locations import ROOT
from report_text import REPORTS, composed, exhibits, prose
from reportgen.document.library import own_templates, read_overrides

FROZEN = ROOT / "tests" / "data" / "templates" / "1"
RESULTS = sorted((ROOT / "tests" / "data" / "results").glob("1-*.json"))


@pytest.fixture(params=RESULTS, ids=lambda path: path.stem)
def frozen(request):
    return request.param.stem, runsize.load_result(request.param)


def test_each_name_gives_what_it_gave_in_release_1(frozen):
    name, result = frozen
    text = prose(composed(result, "names", templates=read_overrides(FROZEN)))
    assert text == (FROZEN / "printed" / f"{name}.txt").read_text("utf-8")


def test_each_table_and_figure_is_still_there(frozen):
    name, result = frozen
    labels = exhibits(composed(result, "exhibits", templates=read_overrides(FROZEN)))
    assert list(labels) == (FROZEN / "printed" / f"{name}-exhibits.txt").read_text().split("\n")


def test_each_path_is_still_a_template():
    assert set((FROZEN / "printed" / "paths.txt").read_text().split()) <= own_templates().keys()


def test_overrides_of_parts_are_used_in_every_report(ensemble_result):
    texts = [prose(composed(ensemble_result, r, templates=read_overrides(FROZEN))) for r in REPORTS]
    assert all("Agency answer: " in text for text in texts)
    assert "Agency method: naive." in texts[0]
    assert "Agency results: naive" in texts[0]


def test_a_briefing_s_overrides_are_used(ensemble_result):
    look = ensemble_result.presentation.model_copy(update={"templates": read_overrides(FROZEN)})
    text = prose(briefing_document([ensemble_result.model_copy(update={"presentation": look})]))
    assert "Agency opening for 2018: 1, 0 and 0." in text
    assert "Agency page: " in text
    assert "Agency closing for 1 stocks." in text

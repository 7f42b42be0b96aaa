"""The update's document, at each stage of a simulated season."""

import datetime

import pytest

from locations import SAMPLES
from other_language import Lettering, english_in_documents
from pseudo_language import pseudo_language
from report_text import composed, prose
from reportgen.rendering.outlines import report_outline
from runsize.assembly.in_season.updating import update
from runsize.in_season.reading.read import read_daily
from runsize.plan import Plan
from runsize.schema.in_season import UpdateSettings

STEM = "in-season-update"
PLAN = Plan(goal=30000, goal_upper=60000, harvest_rate=0.2, interception=0.05)


@pytest.fixture(scope="module")
def on():
    [daily] = read_daily(SAMPLES / "in-season" / "simulated-daily-counts.csv")

    def updated(date, plan=PLAN):
        return update(daily, UpdateSettings(as_of=datetime.date.fromisoformat(date), plan=plan))

    return updated


@pytest.mark.parametrize(
    ("date", "told", "untold"),
    [
        ("2025-03-01", "no count yet", "A week ago"),
        ("2025-06-03", "too soon to say", "is over"),
        ("2025-07-10", "looks late", "is over"),
        ("2025-07-25", "last count was made 15 days before", "is over"),
        ("2024-08-31", "season is over", "1 in 10"),
        ("2008-07-10", "too few past seasons to test", "Plain expansion"),
    ],
)
def test_the_words_suit_the_stage_of_the_season(on, date, told, untold):
    text = prose(composed(on(date), STEM))
    assert told in text
    assert untold not in text


def test_no_harvest_is_advised_without_a_rule(on):
    assert "harvest of" in prose(composed(on("2025-07-10"), STEM))
    assert "harvest" not in prose(composed(on("2025-07-10", Plan()), STEM))


@pytest.mark.parametrize("date", ["2025-07-25", "2024-08-31"])
def test_it_has_no_english_in_another_language(on, date):
    result, gallery = on(date), Lettering()
    document = report_outline(result, STEM, pseudo_language()).document(gallery)
    own = ["Simulated Weir", "Sockeye", "Flow", result.daily.source.file, "reportgen"]
    assert english_in_documents([document], gallery, own) == []

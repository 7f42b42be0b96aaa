"""Prose claims no more than the range supports, and speaks to its reader."""

import re

import pytest

import runsize
from locations import ROOT
from made_up import stock_of
from report_text import composed, prose
from reportgen.document.blocks import TableBlock
from reportgen.facts.audience import HOUSEKEEPING
from reportgen.language.language import ENGLISH
from reportgen.language.rounding import Rounding, figures_for
from runsize.facts.fact import all_kinds
from runsize.facts.kinds.public_notes import PUBLIC

FOR_THE_ANALYST = re.compile(r"--[a-z]|Pred_|Cov_|pip install|(?i:numpy)")


def rounding(figures=3, goals=(), like=100):
    in_full = lambda count: ENGLISH.fish(count, like)  # noqa: E731
    return Rounding(ENGLISH, in_full, figures, goals=goals, chosen=frozenset(goals))


@pytest.mark.parametrize(
    ("count", "text"),
    [
        (6_557_964, "6.56 million"),
        (6_500_100, "6.50 million"),
        (41_234_567, "41.2 million"),
        (123_456_789, "123 million"),
        (999_600, "1.00 million"),
        (830_879, "831,000"),
        (12_558, "12,600"),
        (-1_234, "−1,230"),
        (195.4, "195"),
        (42.4, "42"),
        (0, "0"),
        (None, "–"),
        (float("inf"), "–"),
    ],
)
def test_prose_has_three_figures(count, text):
    assert rounding().prose(count) == text


def test_counts_in_millions_of_fish_keep_their_decimals():
    assert [rounding(like=0.5).prose(n) for n in (6.557964, 0.08312)] == ["6.56", "0.083"]


def test_a_goal_is_never_rounded_and_nothing_is_rounded_onto_it():
    write = rounding(goals=(12_000, 1_234_567, 1_500_000)).prose
    assert [write(n) for n in (12_000, 11_996, 12_041)] == ["12,000", "11,996", "12,040"]
    assert [write(n) for n in (1_234_567, 1_500_000)] == ["1,234,567", "1.5 million"]
    assert write(1_498_900) == "1.499 million"


def test_a_narrow_range_gets_more_figures():
    assert [figures_for(6_557_964, width) for width in (8e6, 1e5, 5e4, 300)] == [3, 3, 4, 6]
    assert rounding(4).in_millions(6_531_000, 6_584_400) == "6.531 to 6.584 million"
    assert rounding().in_millions(850_000, 1_204_000) == "0.85 to 1.20 million"


@pytest.fixture(scope="module")
def millions():
    counts = [5_104_233, 7_911_870, 4_388_102, 9_270_555, 6_001_018, 3_950_431, 6_557_964]
    return runsize.forecast(stock_of({"Total": counts}), "naive:years=1", interval="retrospective")


def cells(document):
    tables = (block.table for block in document.walk() if isinstance(block, TableBlock))
    return {cell.text for table in tables for row in table.rows for cell in row.cells}


def test_tables_are_rounded_only_when_digits_are_asked_for(millions):
    usual, two = (composed(millions, "forecast-memo", **look) for look in ({}, {"digits": 2}))
    assert "forecast at 6.56 million" in prose(usual)
    assert "6,557,964" in cells(usual)
    assert "forecast at 6.6 million" in prose(two)
    assert "6,600,000" in cells(two)


def test_a_result_of_release_1_keeps_every_digit():
    result = runsize.load_result(ROOT / "tests" / "data" / "results" / "1-with-ages.json")
    text = prose(composed(result, "forecast-memo"))
    assert f"forecast at {result.final.total.point:,.0f}." in text


def test_only_the_full_report_speaks_of_columns_flags_and_versions(tmp_path):
    rows = "".join(f"{2000 + n},{900 + 37 * (n % 5)},{n + 3}\n" for n in range(12))
    (tmp_path / "a.csv").write_text(f"Year,Run,Boats\n{rows}")
    result = runsize.forecast(runsize.read_stock(tmp_path / "a.csv", measure="Run"))
    full, *public = (
        " ".join(composed(result, stem).texts())
        for stem in ("full-report", "executive-summary", "forecast-memo")
    )
    assert "Boats" in full
    assert {"Pred_", "--r"} <= set(FOR_THE_ANALYST.findall(full))
    for text in public:
        assert "Boats" not in text
        assert FOR_THE_ANALYST.findall(text) == []


def test_every_note_that_names_a_flag_or_a_prefix_has_public_words():
    kinds = [k for k in all_kinds().values() if FOR_THE_ANALYST.search(k.english)]
    left = {k.name for k in kinds if k.name not in PUBLIC}
    assert {name for name in left if name.partition(".")[0] not in HOUSEKEEPING} == set()

"""What a briefing says, read from its composed blocks."""

import io
from dataclasses import replace
from functools import cache

import pytest
from openpyxl import load_workbook

from briefing_in_memory import briefing_document, briefing_files
from correlated_stocks import correlated_runs, result_of
from figure_marks import dots, layout_faults
from report_text import exhibits, headings, prose, slips, texts
from reportgen.document import blocks
from reportgen.facts.briefing.summary import Summary
from reportgen.figures import styles
from reportgen.figures.gallery import Gallery
from reportgen.figures.registry import lay_out
from reportgen.layout.columns import fit
from reportgen.layout.pages import Pages
from reportgen.rendering.briefing.stock_page import Sizes
from runsize.schema.presentation import Presentation

RISING = [100.0 * year for year in range(1, 21)]
"""Its last three years average 1,900, the three before the last 1,800, and its last ten 1,550."""


@cache
def river(seed):
    return result_of(f"River {seed}", seed=seed)


def composed(*results, **options):
    document = briefing_document(results, gallery=Gallery(()), **options)
    assert slips(document) == []
    return document


def overview(document):
    return {row[0]: row[1:] for row in texts(exhibits(document)["overview"].table)}


def looking(result, **look):
    return result.model_copy(update={"presentation": Presentation(**look)})


def renamed(result, name):
    return result.model_copy(update={"stock": result.stock.model_copy(update={"name": name})})


def test_the_opening_table_gives_last_year_the_forecast_and_the_goal():
    announced = result_of("Announced", RISING, goal=2500, official_forecasts={2019: 1234})
    document = composed(announced, result_of("Untold", [2 * run for run in RISING]), groups="GG")
    rows = overview(document)
    assert rows["Announced"][:3] == ["1,234", "2,000", "1,900"]
    assert (rows["Announced"][5], rows["Announced"][7]) == ("2,500", "Red")
    assert rows["Untold"][:3] == ["†3,600", "4,000", "3,800"]
    assert rows["Total"][:3] == ["†4,834", "6,000", "5,700"]
    assert "† A hindcast" in exhibits(document)["overview"].table.footnote
    assert "The forecast is below the goal for Announced." in prose(document)


def test_with_no_official_forecast_last_years_column_is_called_a_hindcast():
    table = exhibits(composed(river(0)))["overview"].table
    assert [cell.text for cell in table.header[1].cells][:3] == ["Stock", "Hindcast", "Run"]


def test_the_figure_sets_each_forecast_against_its_own_mean():
    results = result_of("Rising", RISING), result_of("Falling", RISING[::-1])
    empty = result_of("Empty", [5.0, 3.0, 4.0] * 3 + [0.0] * 11)
    stocks = [Summary.of(r, r.stock.name, None) for r in (*results, empty)]
    sheet = lay_out("stocks_against_means", stocks)
    assert dots(sheet.panels[0], marker=styles.FORECAST.marker)[0] == pytest.approx(
        [1900 / 1550, 200 / 550]
    )
    assert "There is no such mean for Empty." in prose(composed(*results, empty))


def test_without_groups_like_stocks_are_listed_together_and_nothing_is_added():
    spelt_otherwise = result_of("Spelt", seed=1, stock={"species": "chinook salmon"})
    coho = result_of("Creek", seed=2, stock={"species": "Coho"})
    document = composed(river(0), coho, spelt_otherwise)
    assert list(overview(document)) == [
        *("Chinook: run, 2020", "River 0", "Spelt"),
        *("Coho: run, 2020", "Creek"),
    ]
    assert "Totals" not in headings(document)


def test_a_whole_river_is_not_added_to_its_own_tributaries():
    forks = correlated_runs(3, 2, 20, 0.5)
    results = [result_of(f"Fork {number}", runs) for number, runs in enumerate(forks)]
    whole = result_of("Main stem", (1.03 * forks.sum(axis=0)).round())
    document = composed(*results, whole, groups="GGG")
    assert "the recent runs of Main stem are about the sum of the others’" in prose(document)
    assert "Total" not in overview(document)
    assert "Total" in overview(composed(*results, river(0), groups="GGG"))


def test_with_groups_only_those_are_added():
    document = composed(*map(river, range(4)), groups=["North", None, "north ", None])
    assert [row[:2] for row in texts(exhibits(document)["totals"].table)] == [
        ["North: run, 2020", "2"]
    ]


@pytest.mark.parametrize(
    ("other", "reason"),
    [
        ({"first_year": 1999}, "These are of the 2020 run and the 2019 run."),
        ({"stock": {"measure": "Escapement"}}, "the 2020 run and the 2020 escapement."),
        ({"name": "river-0"}, "seem to be different forecasts of one stock"),
        ({"runs": correlated_runs(1, 1, 20, 0)[0] / 1e4}, "seem to be in thousands or millions"),
    ],
)
def test_a_group_that_cannot_be_added_says_why(other, reason):
    document = composed(river(0), result_of(**{"name": "B", "seed": 1} | other), groups="GG")
    assert reason in prose(document)
    assert "Total" not in overview(document)


def test_a_forecast_that_is_there_twice_is_added_once():
    twice = composed(river(0), river(1), river(0), groups="GGG")
    once = composed(river(0), river(1), groups="GG")
    assert overview(twice)["Total"] == overview(once)["Total"]
    assert "leaves out River 0 (2), so that no forecast is counted twice" in prose(twice)


def test_one_stock_under_two_names_is_pointed_out():
    assert "are identical" in prose(composed(river(0), renamed(river(0), "Alias"), groups="GG"))


def test_a_bootstrap_gives_no_chance_and_its_total_no_range():
    resampled = result_of("Resampled", seed=1, interval="meboot", goal=9000)
    document = composed(river(0), resampled, groups="GG")
    rows = overview(document)
    assert rows["Resampled (bootstrap range)"][6] == "–"
    assert rows["Total"][3:5] == ["–", "–"]
    assert "The total has no range" in prose(document)


def test_ranges_at_different_levels_are_each_named():
    rows = overview(composed(river(0), result_of("Wide", seed=1, level=95), groups="GG"))
    assert list(rows)[1:] == ["River 0 (80% range)", "Wide (95% range)", "Total (80% range)"]


def test_each_stock_has_one_page_and_numbers_run_on(ensemble_result, awkward_result):
    results = ensemble_result, renamed(awkward_result("eight-years"), "Short"), river(0)
    document = briefing_document(results)
    pages = Pages(document, 468, 660).of_headings()
    assert headings(document)[-4:-1] == ["Atnarko", "Short", "River 0"]
    first, *later = list(pages.values())[-4:]
    assert later == [first + 1, first + 2, first + 3]
    for kind in ("Table", "Figure"):
        numbers = [caption.number for caption in document.captions() if caption.kind == kind]
        assert numbers == list(range(1, len(numbers) + 1))
    names = {caption.label: caption.name for caption in document.captions()}
    spans = [s for b in document.walk() if isinstance(b, blocks.Paragraph) for s in b.text]
    assert all(span.text == names[span.target] for span in spans if span.target)


def test_thirty_large_stocks_with_long_names_fit_the_page():
    large = result_of("", 4000 * correlated_runs(0, 1, 20, 0)[0], goal=2e7)
    middling = result_of("", 200 * correlated_runs(1, 1, 20, 0)[0], goal=2e6)
    name = "Upper Columbia River summer-fall natural spawners above Priest Rapids Dam, unit {}"
    results = [renamed((large, middling)[n % 2], name.format(n)) for n in range(30)]
    [part] = fit(exhibits(composed(*results))["overview"].table)
    assert part.size >= 8.5
    assert part.widths[0] >= max(part.widths[1:]) * 2
    summary = Summary.of(large, "", None)
    stocks = [replace(summary, label=result.stock.name) for result in results]
    assert layout_faults(lay_out("stocks_against_means", stocks)) == []


@pytest.mark.parametrize("count", [2, 5])
def test_the_last_of_the_opening_pages_is_not_left_with_a_few_lines(count):
    results = [renamed(river(n % 2), f"Creek {n}") for n in range(count)]
    document = briefing_document(results, groups="G" * count, gallery=Sizes())
    first = next(h for h in document.headings(1) if blocks.plain(h.text) == "Creek 0")
    at = document.blocks.index(first) - 1
    most_of_a_page = (blocks.Paragraph((blocks.Span("A line"),)),) * 24
    longer = replace(
        document, blocks=(*document.blocks[:at], *most_of_a_page, *document.blocks[at:])
    )
    assert Pages(longer, 468, 660).count > Pages(document, 468, 660).count


def test_the_briefing_has_the_look_that_its_stocks_share():
    document = composed(
        looking(river(0), agency="Fisheries", authors=["A"], paragraphs={"summary": "Own words."}),
        looking(river(1), agency="Fisheries", authors=["B"], draft=True),
    )
    assert (document.agency, document.author, document.draft) == ("Fisheries", "Fisheries", True)
    assert prose(document).count("Own words.") == 1


def test_the_workbook_has_unrounded_numbers_and_names_as_text():
    results = renamed(river(0), "=1+1"), river(1)
    files = briefing_files(results, groups="GG", formats=())
    book = load_workbook(io.BytesIO(files["tables.xlsx"]))
    header, first, _ = book["stocks"].values
    row = dict(zip(header, first, strict=True))
    assert (row["stock"], book["stocks"]["A2"].data_type) == ("=1+1", "s")
    assert row["p90"] == pytest.approx(river(0).final.total.interval.p90, rel=1e-12)
    assert book["totals"]["E2"].value == pytest.approx(sum(r.final.total.point for r in results))

"""The manual's pages on reports and templates are true of the product."""

import dataclasses
import inspect
import re

import pytest

from locations import ROOT
from report_text import composed, prose
from reportgen.document import blocks
from reportgen.document.directives import Directives
from reportgen.document.library import own_templates
from reportgen.facts import ages, choice, history, record, remarks
from reportgen.facts.findings import Finding
from reportgen.facts.live import About
from reportgen.facts.names import PLACES, SECTIONS
from reportgen.facts.vocabulary import vocabulary
from reportgen.figures.registry import FIGURES
from reportgen.language.language import ENGLISH
from reportgen.tables import TABLES

TEMPLATES = (ROOT / "docs" / "templates.md").read_text(encoding="utf-8")
REPORTS = (ROOT / "docs" / "reports.md").read_text(encoding="utf-8")


def under(heading, page=TEMPLATES):
    return re.search(rf"# {heading}.*?\n(.*?)(\n#|\Z)", page, re.S)[1]


def rows(text):
    return [line.strip("| ").split(" | ") for line in text.splitlines() if line[:2] == "| "][1:]


def named(text):
    return set(re.findall(r"`([\w-]+)[`(]", text))


def listed(heading):
    return {name for first, *_ in rows(under(heading)) for name in named(first)}


def test_the_example_replaces_the_opening(appendix_a_result):
    example = {"sections/answer.md.j2": re.search("```jinja\n(.*?)```", TEMPLATES, re.S)[1]}
    text = prose(composed(appendix_a_result, "forecast-memo", templates=example))
    assert re.match(r"We expect 10,900 Atnarko Chinook salmon in 2018\. The 80% range is", text)


def test_it_lists_just_the_names_filters_tables_and_figures_that_there_are(appendix_a_result):
    names, filters = vocabulary(appendix_a_result)
    assert listed("Names") == set(names)
    assert listed("Filters") == set(filters)
    assert listed("Tables") == set(TABLES)
    # Only the app has the replicates to give that figure.
    assert listed("Figures") == set(FIGURES) - {"replicates"}


def test_it_lists_each_figure_s_options():
    for line in under("Figures").splitlines():
        _, figures, options, *_ = [*line.split("|"), "", ""]
        for name in named(figures):
            assert named(options) == {*list(inspect.signature(FIGURES[name]).parameters)[2:]}, name


def test_it_lists_the_directives_sections_and_places(appendix_a_result):
    text = under("The language")
    directives = Directives(
        appendix_a_result.presentation, appendix_a_result.date, ENGLISH, About()
    ).names()
    assert set(directives) <= set(re.findall(r"(\w+)\(", text))
    assert {*SECTIONS, *PLACES} <= named(text)


def test_every_phrase_that_it_lists_exists():
    assert listed("Phrases") < set(re.findall(r"macro (\w+)", own_templates()["phrases.md.j2"]))


def test_it_lists_all_that_a_template_can_ask_of_a_name():
    modules = (ages, choice, history, record, remarks)
    kinds = [
        k
        for m in modules
        for k in vars(m).values()
        if dataclasses.is_dataclass(k) and k.__module__ == m.__name__
    ]
    offered = {field.name for kind in (*kinds, Finding) for field in dataclasses.fields(kind)}
    offered |= {
        name
        for kind in (*kinds, Finding)
        for name, member in vars(kind).items()
        if name[0] != "_" and not isinstance(member, classmethod)
    }
    assert offered - named(under("Names")) == set()


def sections_of_exhibits(result, report, monkeypatch):
    """Each table's and figure's name in templates, with the section that shows it."""
    made = {}
    for name, make in TABLES.items():

        def noting(*given, name=name, make=make):
            made[table := make(*given)] = name
            return table

        monkeypatch.setitem(TABLES, name, noting)
    monkeypatch.setattr(
        "reportgen.figures.gallery.Gallery.picture",
        lambda _, request: blocks.Picture(b"", b"", 0, 0, request.name),
    )
    section = "First page"
    for block in composed(result, report).walk():
        if isinstance(block, blocks.Heading) and block.level == 1:
            section = blocks.plain(block.text)
        elif isinstance(block, blocks.TableBlock):
            yield made[block.table], section
        elif isinstance(block, blocks.FigureBlock):
            yield block.picture.alt, section


@pytest.mark.parametrize(
    ("appendix", "fixture", "report", "tables", "figures"),
    [
        ("Appendix A", "appendix_a_result", "full-report", 12, 36),
        ("Appendix B", "totals_result", "executive-summary", 5, 2),
    ],
)
def test_each_of_forecastr_s_exhibits_has_its_counterpart_where_the_map_says(
    request, monkeypatch, appendix, fixture, report, tables, figures
):
    shown = set(sections_of_exhibits(request.getfixturevalue(fixture), report, monkeypatch))
    mapped = {"Table": [], "Figure": []}
    for theirs, _, sections, ours in rows(under(appendix, REPORTS))[1:]:
        for first, last in re.findall(r"(\d+)(?:–(\d+))?", theirs):
            mapped[theirs.split()[0].rstrip("s")] += range(int(first), int(last or first) + 1)
        for name in named(ours.partition(". ")[0]):
            assert {(name, section) for section in sections.split("; ")} <= shown
    assert sorted(mapped["Table"]) == [*range(1, tables + 1)]
    assert sorted(mapped["Figure"]) == [*range(1, figures + 1)]

"""The Full Report lists the works that it cites, and no others."""

import re
from itertools import dropwhile, takewhile

from report_text import composed, headings
from reportgen.document import blocks
from reportgen.document.library import own_templates

SILENT = {"methods": False, "tutorials": False}


def first_authors(document):
    def is_references(block):
        return isinstance(block, blocks.Heading) and blocks.plain(block.text) == "References"

    _, *after = dropwhile(lambda block: not is_references(block), document.blocks)
    works = takewhile(lambda block: isinstance(block, blocks.Paragraph), after)
    return [re.match(r"[\w-]+", blocks.plain(work.text))[0] for work in works]


def test_one_model_s_report_lists_only_its_own_sources(appendix_a_result):
    expected = ["Hyndman", "Kourentzes", "Vélez-Espino", "Vinod"]
    assert first_authors(composed(appendix_a_result)) == expected


def test_a_section_that_is_off_takes_its_works_with_it(ensemble_result, appendix_a_result):
    assert first_authors(composed(ensemble_result, sections=SILENT)) == ["Hand"]
    assert "References" not in headings(composed(appendix_a_result, sections=SILENT))


def test_a_work_is_listed_without_the_report_through_which_it_is_known(appendix_a_result):
    document = composed(appendix_a_result, sections={"methods": False})
    assert first_authors(document) == ["Kourentzes"]


def test_every_citation_has_an_entry_and_every_entry_is_cited():
    source = "".join(own_templates().values())
    entries = set(re.findall(r'work\("(.+?)"', source))
    assert set(re.findall(r'say\.cite\("(.+?)"', source)) == entries

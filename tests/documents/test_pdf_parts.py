"""A long document is laid out in parts, and comes out as it would have whole."""

import re
from io import BytesIO

import pypdf
import pytest

from reportgen.writers import pdf_parts, to_bytes

CHAPTERS = """\
{{ front(title="Many rivers", header="Running head") }}
{{ contents() }}

The last is in {{ ref("t6") }}.
{% for number in range(1, 7) %}
{{ page_break() }}
# River {{ number }}

## Counts {{ number }}

{% call table("t" ~ number, grid(50 if number == 3 else 2, 2)) %}After {{ ref("t1") }}.{% endcall %}
{% if number == 5 %}
{% call figure("run", "history", result, height=2.4) %}The run.{% endcall %}
{% endif %}
{% endfor %}
"""


@pytest.fixture(scope="module")
def document(composed, totals_result):
    return composed(CHAPTERS, {"draft": True, "agency": "River Board"}, result=totals_result)


def printed(document, breaks_in_a_part):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pdf_parts, "BREAKS_IN_A_PART", breaks_in_a_part)
        count = len(pdf_parts.parts_of(document))
        return count, to_bytes(document, "pdf", result=b"{}", pdfa=True)


@pytest.fixture(scope="module")
def both(document):
    (one, whole), (four, in_parts) = printed(document, 10), printed(document, 2)
    assert (one, four) == (1, 4)
    return pypdf.PdfReader(BytesIO(whole)), pypdf.PdfReader(BytesIO(in_parts))


def words(pdf):
    return [re.sub(r"[.\s]+", " ", page.extract_text()) for page in pdf.pages]


def pictures(pdf):
    found = (re.findall(rb"/\S+ Do", page.get_contents().get_data()) for page in pdf.pages)
    return list(found), [image.data for image in pdf.pages[0].images]


def bookmarks(pdf, marks=None):
    return [
        bookmarks(pdf, mark)
        if isinstance(mark, list)
        else (mark.title, pdf.get_destination_page_number(mark), mark.top)
        for mark in marks or pdf.outline
    ]


def links(pdf):
    places = pdf.named_destinations
    return [
        (number, pdf.get_destination_page_number(places[link["/Dest"]]), link["/Rect"][1])
        for number, page in enumerate(pdf.pages)
        for link in (each.get_object() for each in page.get("/Annots", ()))
    ]


def archive(pdf):
    root = pdf.root_object
    intent = root["/OutputIntents"][0]["/S"]
    return dict(pdf.metadata), dict(pdf.attachments), root["/Metadata"].get_data(), intent


@pytest.mark.parametrize("aspect", [words, pictures, bookmarks, links, archive])
def test_the_parts_give_what_the_whole_does(both, aspect):
    whole, in_parts = map(aspect, both)
    assert whole
    assert in_parts == whole


def test_the_parts_give_the_same_bytes_twice(document, both):
    assert printed(document, 2)[1] == both[1].stream.getvalue()

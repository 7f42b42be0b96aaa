"""Small documents from small templates, and the text that each format shows."""

import datetime
import shutil
import subprocess
from functools import partial
from html.parser import HTMLParser
from io import BytesIO

import docx
import pypdf
import pytest
from PIL import Image

from reportgen.document.blocks import Cell, Row, Table
from reportgen.figures.gallery import Gallery
from reportgen.rendering.outlines import outline
from reportgen.writers import PDF_ENGINES, to_bytes
from reportgen.writers.pdf import load_weasyprint
from runsize.schema.presentation import Attachment, Presentation

EVERY_BLOCK = """\
{{ front(title=name, subtitle="2030 forecast", header="Running " ~ name) }}
{{ key_figures([("1,234", "forecast"), ("900 to 1,700", "80% range")]) }}
{{ contents() }}
# Results

See {{ ref("long") }} and {{ ref("run") }}, **bold**, *slanted*, R<sup>2</sup>, `code` and
[a link](https://example.org/salmon).

{% call table("short", grid(3, 4)) %}A short table.{% endcall %}
{% call figure("run", "history", result, height=2.4) %}The run.{% endcall %}
## Detail

- one
- two
  1. first
  2. second

{% call box("tutorial", "How to read it") %}Slowly.

- And twice.
{% endcall %}
{{ page_break() }}
# Appendix

{% call table("long", grid(45, 13)) %}A long and wide table.{% endcall %}
# Sources

{{ facts([("Stock", name)]) }}
```
reportgen render result.json
```
"""


def _grid(rows, columns):
    """Cell (r, c) holds the number 1,000,000 + 1,000 r + c, so that each can be told apart."""
    header = Row((Cell("Year"), *(Cell(f"Age {c}") for c in range(1, columns))))
    body = []
    for r in range(rows):
        numbers = (1_000_000 + 1000 * r + c for c in range(1, columns))
        cells = (Cell(str(1950 + r), 1950 + r), *(Cell(f"{n:,}", n) for n in numbers))
        body.append(Row(cells, "best" if r == 1 else None))
    return Table((header,), tuple(body), ("left",) + ("right",) * (columns - 1), "A footnote.")


@pytest.fixture(scope="session", params=PDF_ENGINES)
def engine(request):
    if request.param == "weasyprint" and not load_weasyprint():
        pytest.skip("Pango is not installed")
    return request.param


@pytest.fixture(scope="session")
def printed(engine):
    """A document's PDF, by each engine in turn."""
    return partial(to_bytes, format="pdf", pdf_engine=engine)


@pytest.fixture(scope="session")
def grid():
    return _grid


@pytest.fixture(scope="session")
def composed():
    """Composes a template's text. Other templates and choices go in `look`."""

    def compose_text(text, look=None, **context):
        look = dict(look or {})
        look["templates"] = {"test.md.j2": text, **look.get("templates", {})}
        names, date = {"grid": _grid, **context}, datetime.date(2030, 2, 3)
        return outline("test.md.j2", names, {}, date, Presentation(**look)).document(Gallery())

    return compose_text


@pytest.fixture(scope="session")
def logo():
    content = BytesIO()
    Image.new("RGBA", (300, 100), (200, 30, 30, 255)).save(content, "PNG")
    return Attachment(name="logo.png", content=content.getvalue())


@pytest.fixture(scope="session")
def every_block(composed, totals_result, logo):
    """A document with one of everything, under the given presentation."""

    def make(**look):
        look = {"agency": "River Board", "authors": ("The analyst",), "logo": logo} | look
        return composed(EVERY_BLOCK, look, name="Clear Creek", result=totals_result)

    return make


@pytest.fixture(scope="session")
def shown():
    """The text of a document's body in one format, such as `docx` or `pdf by typst`."""

    def text_of(document, format):
        format, _, engine = format.partition(" by ")
        content = to_bytes(document, format, pdf_engine=engine or None)
        if format == "pdf":
            pages = pypdf.PdfReader(BytesIO(content)).pages
            return "\n".join(page.extract_text(extraction_mode="layout") for page in pages)
        if format == "docx":
            body = docx.Document(BytesIO(content)).element.body
            return "\n".join(paragraph.text for paragraph in body.xpath(".//w:p"))
        pieces = []
        parser = HTMLParser()
        parser.handle_data = pieces.append
        parser.feed(content.decode().partition("<main>")[2].replace("<br>", "\n"))
        return "".join(pieces)

    return text_of


@pytest.fixture(scope="session")
def in_libreoffice(tmp_path_factory):
    """The text of each page, when LibreOffice lays a Word file out."""
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    folder = tmp_path_factory.mktemp("libreoffice")

    def pages(content):
        (folder / "file.docx").write_bytes(content)
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", "pdf", "file.docx"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=300)
        return [page.extract_text() for page in pypdf.PdfReader(folder / "file.pdf").pages]

    return pages

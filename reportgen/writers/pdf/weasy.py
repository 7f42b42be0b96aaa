"""Prints a Document's HTML with WeasyPrint."""

import contextlib
import datetime
import gc
import hashlib
import io
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

from reportgen.document import fonts
from reportgen.document.blocks import Document
from reportgen.storage.files import RESULT_NAME
from reportgen.writers.characters import one_line, printable
from reportgen.writers.html import html_page, words_markup
from reportgen.writers.pdf.embedded_fonts import settle_fonts
from reportgen.writers.pdf.pictures import Pictures
from reportgen.writers.pdf.structure import ATTACHMENT_NOTE
from reportgen.writers.pdf.tags import Tags

_STYLES = ("", "font-weight: bold", "font-style: italic", "font-weight: bold; font-style: italic")

# WeasyPrint declares one standard at a time, and PDF/A wants any other one described.
_ALSO_ACCESSIBLE = b"""\
<rdf:Description rdf:about="" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/"
  xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/"
  xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#"
  xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#" pdfuaid:part="1">
<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
<pdfaSchema:schema>PDF/UA identification</pdfaSchema:schema>
<pdfaSchema:namespaceURI>http://www.aiim.org/pdfua/ns/id/</pdfaSchema:namespaceURI>
<pdfaSchema:prefix>pdfuaid</pdfaSchema:prefix>
<pdfaSchema:property><rdf:Seq><rdf:li rdf:parseType="Resource">
<pdfaProperty:name>part</pdfaProperty:name>
<pdfaProperty:valueType>Integer</pdfaProperty:valueType>
<pdfaProperty:category>internal</pdfaProperty:category>
<pdfaProperty:description>The part of ISO 14289</pdfaProperty:description>
</rdf:li></rdf:Seq></pdfaSchema:property>
</rdf:li></rdf:Bag></pdfaExtension:schemas></rdf:Description></rdf:RDF>"""


def weasyprint_pdf(
    weasyprint: ModuleType, document: Document, result: bytes | None, pdfa: bool
) -> bytes:
    pictures, lettering = Pictures(), _Lettering()
    html = html_page(document, pictures.address, lettering.markup)
    html = html.replace("</head>", f"<style>{lettering.margins(document)}</style></head>", 1)
    fetcher = _fetcher(weasyprint, pictures, lettering)
    configuration = weasyprint.text.fonts.FontConfiguration()
    faces = weasyprint.CSS(string=lettering.faces(), url_fetcher=fetcher, font_config=configuration)

    def finish(_: object, pdf: Any) -> None:
        pictures.embed(pdf)
        settle_fonts(pdf)
        Tags(pdf).mend()
        if pdfa:
            metadata = pdf.objects[int(pdf.catalog["Metadata"].split()[0])]
            metadata.stream = [metadata.stream[0].replace(b"</rdf:RDF>", _ALSO_ACCESSIBLE)]

    with _collection_paused():
        pdf: bytes = weasyprint.HTML(string=html, url_fetcher=fetcher).write_pdf(
            font_config=configuration,
            stylesheets=[faces],
            finisher=finish,
            attachments=[_attachment(weasyprint, result, document.date)] if result else [],
            pdf_variant="pdf/a-3a" if pdfa else "pdf/ua-1",
            pdf_identifier=hashlib.sha256(html.encode() + (result or b""))
            .hexdigest()[:32]
            .encode(),
        )
    return pdf


class _Lettering:
    """Names the font of each word that needs its own, so that the computer's have no say."""

    def __init__(self) -> None:
        self._families = dict.fromkeys((fonts.TEXT, fonts.CODE))

    def markup(self, text: str, usual: fonts.Family = fonts.TEXT) -> str:
        return "".join(
            words_markup(piece)
            if family == usual
            else f'<span style="font-family:{self._named(family)}">{words_markup(piece)}</span>'
            for piece, family in fonts.runs(printable(text), usual)
        )

    def margins(self, document: Document) -> str:
        """CSS for the running header and footer, which reach the margins without their markup."""
        rules = ""
        for corner, text in (("top-left", document.header), ("bottom-left", document.agency)):
            used = dict.fromkeys(family for _, family in fonts.runs(one_line(text)))
            if used.keys() - {fonts.TEXT}:
                order = sorted(
                    used, key=lambda family: (family != fonts.NAMES, family != fonts.TEXT)
                )
                rules += f"@page {{ @{corner} {{ font-family: {self._named(*order)} }} }}"
        return rules

    def faces(self) -> str:
        return "".join(
            f"@font-face {{ font-family: '{family.name}'; src: url(font:{n}-{k}); {_STYLES[k]} }}"
            for n, family in enumerate(self._families)
            for k in range(len(family.files))
        )

    def file(self, address: str) -> Path:
        family, style = map(int, address.split("-"))
        return list(self._families)[family].files[style]

    def _named(self, *families: fonts.Family) -> str:
        self._families |= dict.fromkeys(families)
        return ",".join(f"'{family.name}'" for family in families)


@contextlib.contextmanager
def _collection_paused() -> Iterator[None]:
    """Layout keeps all that it makes, so searching it for garbage only costs time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _attachment(weasyprint: ModuleType, result: bytes, date: datetime.date) -> Any:
    moment = datetime.datetime.combine(date, datetime.time())
    return weasyprint.Attachment(
        file_obj=io.BytesIO(result),
        name=RESULT_NAME,
        description=ATTACHMENT_NOTE,
        created=moment,
        modified=moment,
        relationship="Source",
    )


def _fetcher(weasyprint: ModuleType, pictures: Pictures, lettering: _Lettering) -> Any:
    """Serves our fonts and pictures, and nothing from the disk or the network."""

    def fetch(address: str, headers: object = None) -> Any:
        scheme, _, name = address.partition(":")
        if scheme == "font":
            content = lettering.file(name).read_bytes()
        elif scheme == "picture":
            content = pictures.stand_in(int(name))
        else:
            raise ValueError("reports fetch nothing")
        return weasyprint.urls.URLFetcherResponse(address, content)

    fetcher = weasyprint.URLFetcher(allowed_protocols=())
    fetcher.fetch = fetch
    return fetcher

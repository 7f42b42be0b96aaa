"""Everything that a reader meets in documents of the pseudo-language."""

import html
import re
from io import BytesIO
from zipfile import ZipFile

import openpyxl

from figure_marks import texts as figure_texts
from pseudo_language import english_in, pseudo_language
from report_text import REPORTS
from reportgen.document.blocks import Picture
from reportgen.facts.options import options
from reportgen.figures.registry import lay_out
from reportgen.rendering.outlines import report_outlines
from reportgen.writers import to_bytes
from reportgen.writers.xlsx import xlsx_bytes

DOT = bytes.fromhex(
    "89504e470d0a1a0a0000000d49484452000000010000000108000000003a7e9b55"
    "0000000a49444154789c636000000002000148afa4710000000049454e44ae426082"
)


class Lettering:
    """A gallery that keeps the words of each figure, and paints nothing."""

    def __init__(self):
        self.texts = []

    def picture(self, request):
        sheet = lay_out(request.name, request.subject, request.language, **request.options)
        self.texts += [*figure_texts(sheet), sheet.alt]
        return Picture(DOT, b"", 6.5, 2, sheet.alt)


def word_texts(content):
    with ZipFile(BytesIO(content)) as file:
        parts = (n for n in file.namelist() if re.fullmatch(r"word/(doc|head|foot)\w+\.xml", n))
        xml = "".join(file.read(name).decode() for name in parts)
    paragraphs = (re.findall(r"<w:t[ >][^<]*", each) for each in xml.split("</w:p>"))
    return [html.unescape("".join(t.partition(">")[2] for t in each)) for each in paragraphs]


def workbook_texts(content):
    sheets = openpyxl.load_workbook(BytesIO(content))
    cells = (
        cell
        for sheet in sheets
        for row in sheet.values
        for cell in row
        if cell not in sheets.sheetnames
    )
    return [
        *(name.split()[0] for name in sheets.sheetnames),
        *(cell for cell in cells if isinstance(cell, str)),
    ]


def users_texts(result):
    """The names that the user chose, and those of options and software, which are fixed."""
    stock, settings = result.stock, result.settings
    return [
        *(stock.name, stock.species, stock.measure, stock.source.file),
        *(other.name for other in stock.companions),
        *stock.ages[0].covariates,
        *stock.ages[0].predictors,
        *(model.spec for model in result.models),
        *(override.reason for override in settings.overrides),
        *options(result, pseudo_language()),
        *result.versions,
    ]


def english_in_documents(documents, gallery, own):
    texts = [text for each in documents for text in word_texts(to_bytes(each, "docx"))]
    texts += workbook_texts(xlsx_bytes(documents, {}))
    # A figure cuts a long name short.
    texts += [re.sub(r"[A-Za-z ]+…", "", text) for text in gallery.texts]
    return english_in((text for text in texts if not re.search(r" --|[0-9a-f]{64}", text)), own)


def english_in_reports(result):
    look = result.presentation.model_copy(update={"all_models": True, "draft": True})
    shown, gallery = result.model_copy(update={"presentation": look}), Lettering()
    outlines = report_outlines(shown, REPORTS, pseudo_language()).values()
    documents = [outline.document(gallery) for outline in outlines]
    return english_in_documents(documents, gallery, users_texts(result))

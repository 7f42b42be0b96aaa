"""A Document as a PDF, printed from its HTML by WeasyPrint."""

import contextlib
import datetime
import gc
import hashlib
import io
import struct
from collections.abc import Iterator
from functools import cache
from types import ModuleType
from typing import Any

from PIL import Image

from reportgen.document.blocks import Document, Picture
from reportgen.layout.look import BOTTOM_MARGIN, PAPERS, TEXT_WIDTH, TOP_MARGIN
from reportgen.layout.pages import Pages
from reportgen.layout.typeface import FONTS
from reportgen.storage.files import RESULT_NAME, OutputError
from reportgen.writers.html import html_page
from reportgen.writers.pdf_parts import InParts, Part, parts_of

_FACES = {
    "Regular": "",
    "Bold": "font-weight: bold",
    "Italic": "font-style: italic",
    "BoldItalic": "font-weight: bold; font-style: italic",
}
# Word neither joins nor kerns letters, and lines should break alike in both.
_FONT_RULES = "".join(
    f'@font-face {{ font-family: "Report Sans"; src: url(font:{face}); '
    f'font-feature-settings: "liga" 0, "clig" 0, "dlig" 0, "kern" 0; {rule} }}'
    for face, rule in _FACES.items()
)


class PdfUnavailable(OutputError):
    """This computer lacks the libraries that WeasyPrint needs."""


@cache
def load_weasyprint() -> ModuleType:
    try:
        # WeasyPrint prints advice of its own to stdout, where only data may go.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except (OSError, ImportError) as error:
        raise PdfUnavailable(
            "No PDF was written, because the Pango library was not found. Word, HTML and Excel "
            "files do not need it. To get it:\n"
            "  Windows: install MSYS2 from www.msys2.org, and in its UCRT64 window run\n"
            "           pacman -S mingw-w64-ucrt-x86_64-pango\n"
            "           then set WEASYPRINT_DLL_DIRECTORIES to C:\\msys64\\ucrt64\\bin\n"
            "  macOS:   brew install pango\n"
            "  Linux:   sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0\n"
            "           (on Fedora: sudo dnf install pango)"
        ) from error
    return weasyprint


def pdf_bytes(document: Document, result: bytes | None = None, pdfa: bool = False) -> bytes:
    """`result` is the JSON to attach. `pdfa` asks for the archival standard PDF/A-3."""
    weasyprint = load_weasyprint()
    pictures = _Pictures()
    height = PAPERS[document.paper][1] - TOP_MARGIN - BOTTOM_MARGIN
    document = Pages(document, TEXT_WIDTH, height).document
    html = html_page(document, pictures.address)
    fetcher = _fetcher(weasyprint, pictures)
    fonts = weasyprint.text.fonts.FontConfiguration()
    faces = weasyprint.CSS(string=_FONT_RULES, url_fetcher=fetcher, font_config=fonts)
    attachments = [_attachment(weasyprint, result, document.date)] if result else []
    identifier = hashlib.sha256(html.encode() + (result or b"")).hexdigest()[:32]
    variant = "pdf/a-3b" if pdfa else None

    def parsed(whole: Document, part: Part) -> Any:
        return weasyprint.HTML(string=html_page(whole, pictures.address, part), url_fetcher=fetcher)

    def laid_out(page: Any) -> Any:
        return page.render(fonts, stylesheets=[faces], pdf_variant=variant)

    with _collection_paused():
        if len(parts := parts_of(document)) > 1:
            rendering = InParts(document, parts, parsed, laid_out).rendering()
        else:
            rendering = laid_out(weasyprint.HTML(string=html, url_fetcher=fetcher))
        return rendering.write_pdf(
            finisher=pictures.embed,
            attachments=attachments,
            pdf_variant=variant,
            pdf_identifier=identifier.encode(),
        )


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
        description="The saved forecast. “reportgen render” rebuilds the reports from this PDF.",
        created=moment,
        modified=moment,
        relationship="Source",
    )


def _fetcher(weasyprint: ModuleType, pictures: "_Pictures") -> Any:
    """Serves our fonts and pictures, and nothing from the disk or the network."""

    def fetch(address: str, headers: object = None) -> Any:
        scheme, _, name = address.partition(":")
        if scheme == "font" and name in _FACES:
            content = (FONTS / f"Carlito-{name}.ttf").read_bytes()
        elif scheme == "picture":
            content = pictures.stand_in(int(name))
        else:
            raise ValueError("reports fetch nothing")
        return weasyprint.urls.URLFetcherResponse(address, content)

    fetcher = weasyprint.URLFetcher(allowed_protocols=())
    fetcher.fetch = fetch
    return fetcher


class _Pictures:
    """Keeps the pictures out of WeasyPrint, which would decode and compress each again.

    It lays out a stand-in whose height in pixels is the picture's number. A PDF can hold a PNG's
    compressed rows just as they are, so they are then put in the stand-in's place.
    """

    def __init__(self) -> None:
        self._pngs: list[bytes] = []

    def address(self, picture: Picture) -> str:
        if picture.png not in self._pngs:
            self._pngs.append(picture.png)
        return f"picture:{self._pngs.index(picture.png) + 1}"

    def stand_in(self, number: int) -> bytes:
        if not 1 <= number <= len(self._pngs):
            raise ValueError("no such picture")
        return _png(Image.new("L", (1, number)))

    def embed(self, _: object, pdf: Any) -> None:
        for stream in pdf.objects:
            entries = getattr(stream, "extra", {})
            if entries.get("Subtype") == "/Image" and entries["Width"] == 1:
                _fill(stream, self._pngs[entries["Height"] - 1])


def _fill(stream: Any, png: bytes) -> None:
    chunks = _chunks(png)
    width, height, depth, kind, _, _, interlaced = struct.unpack(">IIBBBBB", chunks[b"IHDR"])
    if kind not in (2, 3) or depth != 8 or interlaced or b"tRNS" in chunks:
        image = Image.open(io.BytesIO(png)).convert("RGBA")
        on_paper = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image)
        _fill(stream, _png(on_paper.convert("RGB")))
        return
    space = "/DeviceRGB"
    if kind == 3:
        palette = chunks[b"PLTE"]
        space = f"[/Indexed /DeviceRGB {len(palette) // 3 - 1} <{palette.hex()}>]"
    stream.stream = [chunks[b"IDAT"]]
    # PDF/A forbids interpolation, and at the figures' resolution it gains nothing.
    stream.extra.update(Width=width, Height=height, ColorSpace=space, Interpolate="false")
    colors = 1 if kind == 3 else 3
    stream.extra["DecodeParms"].update(Columns=width, Colors=colors)


def _chunks(png: bytes) -> dict[bytes, bytes]:
    chunks: dict[bytes, bytes] = {}
    position = 8
    while position < len(png):
        length, name = struct.unpack_from(">I4s", png, position)
        chunks[name] = chunks.get(name, b"") + png[position + 8 : position + 8 + length]
        position += length + 12
    return chunks


def _png(image: Image.Image) -> bytes:
    content = io.BytesIO()
    image.save(content, "PNG")
    return content.getvalue()

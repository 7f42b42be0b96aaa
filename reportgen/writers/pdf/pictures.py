"""Puts PNG pictures into WeasyPrint's PDF as they are."""

import io
import struct
from typing import Any

from PIL import Image

from reportgen.document.blocks import Picture


class Pictures:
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

    def embed(self, pdf: Any) -> None:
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

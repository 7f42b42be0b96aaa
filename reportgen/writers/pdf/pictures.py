"""Keeps the pictures out of the engines, which would decode each and hold it in memory.

An engine lays out a stand-in, whose height in pixels is the picture's number. A PDF can hold a
PNG's compressed rows just as they are, so they are then put in the stand-in's place.
"""

import io
import re
import struct
from typing import Any, NamedTuple

from PIL import Image

from reportgen.document.blocks import Picture


class Pictures:
    def __init__(self) -> None:
        self._numbers: dict[bytes, int] = {}

    def number(self, picture: Picture) -> int:
        return self._numbers.setdefault(picture.png, len(self._numbers) + 1)

    def address(self, picture: Picture) -> str:
        return f"picture:{self.number(picture)}"

    def stand_in(self, number: int) -> bytes:
        if not 1 <= number <= len(self._numbers):
            raise ValueError("no such picture")
        return _png(Image.new("RGB", (1, number)))

    def embed(self, pdf: Any) -> None:
        """In WeasyPrint's PDF, before it is written."""
        pngs = list(self._numbers)
        for stream in pdf.objects:
            entries = getattr(stream, "extra", {})
            if entries.get("Subtype") == "/Image" and entries["Width"] == 1:
                image = _Image.of(pngs[entries["Height"] - 1], "/DeviceRGB")
                stream.stream = [image.rows]
                entries.update(image.entries)

    def appended_to(self, pdf: bytes) -> bytes:
        """A finished PDF, with the pictures as an update to it: ISO 32000-1, section 7.5.6."""
        if not self._numbers:
            return pdf
        from pypdf import PdfReader

        reader, pngs = PdfReader(io.BytesIO(pdf)), list(self._numbers)
        pages: Any = reader.pages
        used = (p["/Resources"]["/XObject"] for p in pages if "/XObject" in p["/Resources"])
        stand_ins = {link.idnum: link.get_object() for each in used for link in each.values()}
        file, index = io.BytesIO(), ""
        file.write(pdf + b"\n")
        for number, stand_in in sorted(stand_ins.items()):
            image = _Image.of(
                pngs[stand_in["/Height"] - 1], _source(stand_in.raw_get("/ColorSpace"))
            )
            entries = "".join(f"/{name} {value}" for name, value in image.entries.items())
            index += f"{number} 1\n{file.tell():010} 00000 n \n"
            file.write(
                f"{number} 0 obj\n<</Type/XObject/Subtype/Image/Filter/FlateDecode{entries}"
                f"/Length {len(image.rows)}>>\nstream\n".encode()
            )
            file.write(image.rows + b"\nendstream\nendobj\n")
        earlier = int(re.findall(rb"startxref\s+(\d+)", pdf[-100:])[-1])
        kept = (name for name in ("/Size", "/Root", "/Info", "/ID") if name in reader.trailer)
        trailer = "".join(f"{name} {_source(reader.trailer.raw_get(name))}" for name in kept)
        file.write(
            f"xref\n0 1\n0000000000 65535 f \n{index}trailer\n<<{trailer}/Prev {earlier}>>\n"
            f"startxref\n{file.tell()}\n%%EOF\n".encode()
        )
        return file.getvalue()


def _source(value: Any) -> str:
    """One of pypdf's values, as a PDF spells it."""
    written = io.BytesIO()
    value.write_to_stream(written)
    return written.getvalue().decode("ascii")


class _Image(NamedTuple):
    rows: bytes
    entries: dict[str, object]

    @classmethod
    def of(cls, png: bytes, space: str) -> "_Image":
        """`space` is the PDF's colour space for red, green and blue."""
        chunks = _chunks(png)
        width, height, depth, kind, _, _, interlaced = struct.unpack(">IIBBBBB", chunks[b"IHDR"])
        if kind not in (2, 3) or depth != 8 or interlaced or b"tRNS" in chunks:
            image = Image.open(io.BytesIO(png)).convert("RGBA")
            on_paper = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image)
            return cls.of(_png(on_paper.convert("RGB")), space)
        if kind == 3:
            palette = chunks[b"PLTE"]
            space = f"[/Indexed {space} {len(palette) // 3 - 1} <{palette.hex()}>]"
        entries = {
            "Width": width,
            "Height": height,
            "BitsPerComponent": 8,
            "ColorSpace": space,
            # PDF/A forbids interpolation, and at the figures' resolution it gains nothing.
            "Interpolate": "false",
            "DecodeParms": f"<</Predictor 15/Columns {width}/Colors {1 if kind == 3 else 3}>>",
        }
        return cls(chunks[b"IDAT"], entries)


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

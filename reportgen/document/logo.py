"""An agency's logo, as a picture that every format can show."""

from io import BytesIO

from PIL import Image, ImageOps

from reportgen.document.blocks import Picture
from reportgen.language.language import Language
from runsize.errors import InputError
from runsize.schema.presentation import Attachment

_INCHES = (2.0, 0.7)
_DOTS_PER_INCH = 600
_MAX_PIXELS = 50_000_000


def logo_picture(logo: Attachment, agency: str, language: Language) -> Picture:
    try:
        image = Image.open(BytesIO(logo.content), formats=["PNG", "JPEG", "GIF", "BMP", "TIFF"])
        if image.width * image.height > _MAX_PIXELS:
            raise ValueError("too many pixels")
        upright = ImageOps.exif_transpose(image).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise InputError(
            "The logo cannot be read. Save it as a PNG or JPEG picture of under "
            f"{_MAX_PIXELS // 10**6} megapixels.",
            file=logo.name,
        ) from None
    upright.thumbnail((_INCHES[0] * _DOTS_PER_INCH, _INCHES[1] * _DOTS_PER_INCH))
    on_paper = Image.new("RGB", upright.size, "white")
    on_paper.paste(upright, mask=upright)
    png = BytesIO()
    on_paper.save(png, "PNG")
    scale = min(_INCHES[0] / on_paper.width, _INCHES[1] / on_paper.height)
    alt = language.say("Logo of {agency}", agency=agency) if agency else language.say("Logo")
    return Picture(png.getvalue(), b"", on_paper.width * scale, on_paper.height * scale, alt)

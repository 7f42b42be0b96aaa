"""Makes the fonts in this folder from their originals: python derive.py FOLDER

FOLDER holds Carlito 1.103 (Debian's fonts-crosextra-carlito) and the WOFF2 files of BC Sans 2.0
(npm's @bcgov/bc-sans). Their licence, OFL.txt, asks that a changed font take a new name.
"""

import sys
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

STYLES = {
    "Regular": "Regular",
    "Bold": "Bold",
    "Italic": "Italic",
    "BoldItalic": "Bold Italic",
}
TWINS = {"\N{NO-BREAK SPACE}": " ", "\N{NON-BREAKING HYPHEN}": "-"}
NAMES_SCALE = 0.9
"""It gives BC Sans the height of Carlito's capitals and small letters."""


def report_sans(font: TTFont) -> TTFont:
    """Carlito with the no-break characters. Like Word, it neither joins nor kerns letters."""
    _slim(font, features=[])
    for table in font["cmap"].tables:
        for lacking, twin in TWINS.items():
            table.cmap[ord(lacking)] = table.cmap[ord(twin)]
    return font


def report_names(font: TTFont) -> TTFont:
    """BC Sans, at the size and the line height of Carlito."""
    _slim(font, features=["ccmp", "mark", "mkmk"])
    em = font["head"].unitsPerEm = round(font["head"].unitsPerEm / NAMES_SCALE)
    lines, typo = font["hhea"], font["OS/2"]
    lines.ascent = typo.sTypoAscender = round(0.75 * em)
    lines.descent = typo.sTypoDescender = -round(0.25 * em)
    return font


def _slim(font: TTFont, features: list[str]) -> None:
    options = subset.Options(
        layout_features=features, hinting=False, notdef_outline=True, name_IDs=[0, 5, 13, 14]
    )
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=font.getBestCmap())
    subsetter.subset(font)


def save(font: TTFont, family: str, style: str) -> None:
    stem = f"{family.replace(' ', '')}-{style}"
    names = {1: family, 2: STYLES[style], 3: stem, 4: f"{family} {STYLES[style]}", 6: stem}
    for number, name in names.items():
        font["name"].setName(name, number, 3, 1, 0x409)
    font.flavor = None
    font.save(Path(__file__).with_name(f"{stem}.ttf"))


if __name__ == "__main__":
    originals = Path(sys.argv[1])
    for style in STYLES:
        carlito = TTFont(originals / f"Carlito-{style}.ttf", recalcTimestamp=False)
        save(report_sans(carlito), "Report Sans", style)
        bc_sans = TTFont(originals / f"BCSans-{style}.woff2", recalcTimestamp=False)
        save(report_names(bc_sans), "Report Names", style)

"""Names in any alphabet can be read in a figure."""

import numpy as np
import pytest
from matplotlib.path import Path

from installed_fonts import font_of_one_letter
from reportgen.figures.drawing.lettering import text_width, typeset


def test_a_letter_that_no_font_has_is_a_box_and_others_come_from_the_spare_font(installed):
    glyphs, _ = typeset("海ᐃé\x00", False)
    assert [glyph.name for glyph, _ in glyphs] == ["r25a1", "r1403", "re9"]


@pytest.mark.parametrize("bold", [False, True])
def test_an_installed_font_gives_a_letter_that_ours_lack(installed, bold):
    (installed / "Damaged.ttf").write_bytes(b"not a font")
    font_of_one_letter(installed / "Last Resort.ttf", "海", 999)
    font_of_one_letter(installed / "Sea.ttf", "海", 700)
    assert text_width("海", 10, bold) == pytest.approx(7)


def test_installed_fonts_are_not_searched_for_a_letter_that_ours_have(installed, monkeypatch):
    monkeypatch.delattr("matplotlib.font_manager.findSystemFonts")
    assert len(typeset("Tŝilhqot’in ᐃ", False)[0]) == 12


@pytest.mark.parametrize(("letter", "accent", "side"), [("g", "\u0331", -1), ("K", "\u0313", 1)])
def test_an_accent_is_centred_on_its_letter_and_clear_of_it(letter, accent, side):
    (((bare, _),), length), (((both, _),), same) = (
        typeset(text, False) for text in (letter, letter + accent)
    )
    inked = both.codes != Path.CLOSEPOLY
    own = np.arange(len(inked)) < len(bare.codes)
    base, mark = both.vertices[inked & own], both.vertices[inked & ~own]
    assert same == length
    assert (side * mark[:, 1]).min() > (side * base[:, 1]).max()
    assert mark[:, 0].min() + mark[:, 0].max() == pytest.approx(base[:, 0].min() + base[:, 0].max())

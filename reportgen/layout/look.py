"""The paper and the colours that the writers set directly. Styles give all the rest."""

from reportgen.document import palette
from reportgen.document.library import FOLDER

WORD_STYLES = FOLDER / "styles" / "word-styles.xml"
OFFICE_THEME = FOLDER / "styles" / "office-theme.xml"

PAPERS = {"letter": (612.0, 792.0), "a4": (595.3, 841.9)}
"""Width and height, in points."""
TEXT_WIDTH = 468.0
"""The same on either paper, so that figures and tables are too."""
TOP_MARGIN = 68.0
BOTTOM_MARGIN = 64.0

NAVY, TEAL, SLATE, GREY = (c[1:] for c in (palette.NAVY, palette.TEAL, palette.SLATE, palette.GREY))
TINT = "EAF2F5"
AMBER = "B26A00"

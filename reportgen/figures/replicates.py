"""Bootstrap replicates of the counts."""

from collections.abc import Mapping

from reportgen.document.palette import TEAL, tint
from reportgen.figures import styles
from reportgen.figures.ages import counts, grid, panel_title
from reportgen.figures.drawing.axis import from_zero, whole_numbers
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.marks import Style
from reportgen.figures.drawing.sheet import Sheet
from reportgen.language.language import Language
from runsize.record import Values
from runsize.result.result import Result

REPLICATE = Style(tint(TEAL, 0.4), 0.4)


def replicates(
    language: Language, result: Result, series: Mapping[str, list[Values]] | None = None
) -> Sheet | None:
    """A result keeps no replicates, so `series` gives them: by age, over the stock's years."""
    if not series:
        return None
    stock, years = result.stock, whole_numbers(result.stock.years[:-1])
    frames = [
        Frame(
            years,
            from_zero(counts(stock, age), *rows, title=stock.measure),
            panel_title(language, stock, age),
        )
        for age, rows in series.items()
    ]
    sheet = grid(
        language,
        frames,
        alt=language.say(
            "Lines of the counts by year, each among fainter lines of its bootstrap replicates."
        ),
        key=[(language.say("Counts"), styles.RUN_LINE), (language.say("Replicates"), REPLICATE)],
    )
    for panel, (age, rows) in zip(sheet.panels, series.items(), strict=True):
        for row in rows:
            panel.line(stock.years, row, REPLICATE)
        panel.line(stock.years, counts(stock, age), styles.RUN_LINE)
    return sheet

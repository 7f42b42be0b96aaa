"""Many stocks in one table. These take a briefing, where the other tables take a result."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from reportgen.document.blocks import Cell, Row, Table
from reportgen.language.language import Language
from reportgen.language.number_formats import MILLION
from reportgen.tables import grid
from reportgen.tables.grid import BLANK, Format, number, row
from reportgen.tables.region import (
    HINDCAST_MARK,
    hindcast_footnote,
    line_name,
    outside_footnote,
    past_footnote,
    scale,
    section_title,
)

if TYPE_CHECKING:
    from reportgen.facts.briefing.lines import Line
    from reportgen.facts.briefing.overview import Briefing
    from reportgen.facts.briefing.sections import Section
    from reportgen.facts.briefing.summary import Summary


def overview(language: Language, briefing: "Briefing") -> Table:
    """Each stock's last year, forecast, range, goal and past error, and each group's total."""
    layout = _Overview.of(briefing)
    rows = [line for section in briefing.sections for line in layout.rows(section)]
    year, *other_years = briefing.years
    level = language.range_name(briefing.level) if briefing.level else language.say("Range")
    spans = [
        ("", [""]),
        (
            language.say("Year before") if other_years else str(year - 1),
            [
                language.say("Hindcast") if layout.only_hindcasts else language.say("Forecast"),
                language.say("Run"),
            ],
        ),
        ("" if other_years else str(year), [language.say("Forecast")]),
        (level, [language.say("From"), language.say("To")]),
        *(
            [
                (
                    language.say("Goal"),
                    [language.say("Goal"), language.say("Chance below"), language.say("Zone")],
                )
            ]
            if layout.has_goals
            else []
        ),
        ("", [language.say("Past MAPE")]),
    ]
    headings = [language.say("Stock"), *(name for _, names in spans[1:] for name in names)]
    above = [Cell(title, span=len(names)) for title, names in spans]
    return grid.table(headings, rows, layout.footnotes(rows), above=above)


def totals(language: Language, briefing: "Briefing") -> Table:
    """Each total's median and range, and the correlation that they rest on."""
    rows = [
        row(
            section_title(language, section) if line is section.lines[-1] else line.name,
            grid.whole(language, len(line.parts)),
            number(line.point, line.fish),
            *(number(getattr(line.interval, p), line.fish) for p in ("p10", "p50", "p90")),
            number(total.correlation, language.decimal),
            grid.whole(language, round(total.shared_years or 0)),
        )
        for section in briefing.sections
        for line in section.lines
        if line.group and (total := line.group.total) and line.interval and len(line.parts) > 1
    ]
    above = [
        Cell(span=3),
        Cell(language.say("Percentile of the total"), span=3),
        Cell(language.say("Past errors"), span=2),
    ]
    headings = [
        language.say("Group"),
        language.say("Stocks"),
        language.say("Sum of forecasts"),
        *map(language.percentile, (10, 50, 90)),
    ]
    footnote = language.say(
        "The correlation and the years shared are means over the pairs of stocks."
    )
    return grid.table(
        [*headings, language.say("Correlation"), language.say("Years shared")],
        rows,
        [footnote],
        above=above,
    )


def sources(language: Language, briefing: "Briefing") -> Table:
    """Each stock's data file and its hash, and the settings that not every stock has."""
    shared = briefing.shared_options
    rows = []
    for one in briefing.stocks:
        source, own = one.source, language.semicolons(o for o in one.options if o not in shared)
        file = (
            language.say("{file}, sheet {sheet}", file=source.file, sheet=source.sheet)
            if source.sheet
            else source.file
        )
        rows.append(row(one.label, "\n".join(filter(None, (file, source.sha256, own)))))
    return grid.table(
        [language.say("Stock"), language.say("Data file, SHA-256 and own settings")],
        rows,
        words=(0, 1),
    )


@dataclass(frozen=True)
class _Overview:
    language: Language
    briefing: "Briefing"
    has_goals: bool
    only_hindcasts: bool
    level: float | None

    @classmethod
    def of(cls, briefing: "Briefing") -> "_Overview":
        told = (line.past.last_year for line in briefing.lines if line.past)
        official = any(last and last.official for last in told)
        return cls(
            briefing.language,
            briefing,
            bool(briefing.with_goals),
            not official,
            briefing.level,
        )

    def rows(self, section: "Section") -> Iterator[Row]:
        yield grid.group(section_title(self.language, section))
        summaries = {one.label: one for one in section.stocks}
        for line in section.lines:
            yield self._row(line, None if line.group else summaries.get(line.name), section)

    def footnotes(self, rows: list[Row]) -> Iterator[str]:
        texts = [cell.text for line in rows for cell in line.cells if cell.value is not None]
        is_marked = any(text.startswith(HINDCAST_MARK) for text in texts)
        yield hindcast_footnote(self.language, not self.only_hindcasts, not is_marked)
        yield scale(self.language, self.briefing)[1] if self._rounds else ""
        counts = (cell.value or 0 for line in rows for cell in line.cells[:-1])
        if self.has_goals and not self._rounds and max(counts) >= MILLION:
            yield self.language.say("M is millions.")
        if self.has_goals:
            yield self.language.say(
                "Red: the forecast is below the goal. Yellow: it meets it. Green: well above it."
            )
        if any(one.bootstrap for one in self.briefing.stocks):
            yield self.language.say(
                "A bootstrap range shows how steady the forecast is, not where the run will fall."
            )
        yield self.language.say("MAPE is the average miss in past years, as a share of the run.")
        yield outside_footnote(self.language, self.briefing.lines)
        yield past_footnote(self.language, self.briefing.lines)

    def _row(self, line: "Line", one: "Summary | None", section: "Section") -> Row:
        """`one` is the line's stock, if that has data."""
        write, bounds = self._format(line.fish), one.interval if one else line.interval
        details = [
            "" if section.is_alike else f"{line.measure}, {line.year}",
            "" if self.level or not bounds else self.language.range_name(line.level),
            self.language.say("bootstrap range") if one and one.bootstrap else "",
        ]
        aside = self.language.semicolons(filter(None, details))
        is_whole = line.group and line.group is section.group
        name = self.language.say("Total") if is_whole else line_name(self.language, line)
        return row(
            f"{name} ({aside})" if aside else name,
            *self._last_year(line, write),
            Cell(write(line.point), line.point, strong=True),
            *(number(getattr(bounds, end, None), write) for end in ("lower", "upper")),
            *self._goal(line, one, write),
            number(line.past.mape if line.past else None, self.language.percent),
            emphasis="total" if line.group or line.only_of else None,
        )

    def _last_year(self, line: "Line", write: Format) -> list[Cell]:
        run = number(line.past.last_run if line.past else None, write)
        if not line.past or not (last := line.past.last_year):
            return [BLANK, run]
        is_marked = not self.only_hindcasts and not last.official
        return [Cell(HINDCAST_MARK * is_marked + write(last.forecast), last.forecast), run]

    def _goal(self, line: "Line", one: "Summary | None", write: Format) -> list[Cell]:
        """Only a stock with data has zones."""
        if not line.advice or not (goal := line.advice.plan.goal):
            return [Cell() if line.group else BLANK] * 3 if self.has_goals else []
        chances, zone = line.advice.run_chances, one.goal.zone if one and one.goal else None
        return [
            number(goal, write),
            number(chances.below if chances else None, self.language.chance),
            Cell(self.language.upper_first(self.language.term(zone)), strong=zone == "red")
            if zone
            else BLANK,
        ]

    @property
    def _rounds(self) -> bool:
        return any(line.rounding.figures for line in self.briefing.lines)

    def _format(self, own: Format) -> Format:
        """One unit for the whole table. Results of release 1 keep their M for millions."""
        if self._rounds:
            return scale(self.language, self.briefing)[0] or own

        def shortened(count: float | None) -> str:
            if count is None or count < MILLION:
                return own(count)
            return self.language.say(
                "{millions}\N{NO-BREAK SPACE}M",
                millions=self.language.fish(count / MILLION, like=count / MILLION),
            )

        return shortened if self.has_goals else own

"""Many stocks in one table. These take a briefing, where the other tables take a result."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from reportgen.document.blocks import Cell, Row, Table
from reportgen.language.language import Language
from reportgen.language.number_formats import MILLION
from reportgen.tables import grid
from reportgen.tables.grid import BLANK, Format, number, row

if TYPE_CHECKING:
    from reportgen.facts.briefing.overview import Briefing
    from reportgen.facts.briefing.sections import Section
    from reportgen.facts.briefing.summary import Summary

HINDCAST_MARK = "†"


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
            _title(language, section),
            grid.whole(language, len(section.added)),
            number(total.point, section.fish),
            *(number(getattr(total.interval, p), section.fish) for p in ("p10", "p50", "p90")),
            number(total.correlation, language.decimal),
            grid.whole(language, round(total.shared_years)),
        )
        for section in briefing.sections
        if (total := section.total) and section.has_range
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


def _title(language: Language, section: "Section") -> str:
    stock = section.stocks[0].stock
    if not section.is_alike:
        return section.title
    quantity = f"{stock.measure}, {stock.year}"
    return (
        language.labelled(section.title, quantity)
        if section.title
        else language.upper_first(quantity)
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
        stocks = briefing.stocks
        official = any(one.last_year and one.last_year.official for one in stocks)
        return cls(
            briefing.language,
            briefing,
            any(one.goal for one in stocks),
            not official,
            briefing.level,
        )

    def rows(self, section: "Section") -> Iterator[Row]:
        yield grid.group(_title(self.language, section))
        yield from (self._stock_row(one, section) for one in section.stocks)
        if total := section.total:
            write, bounds = self._format(section.fish), total.interval
            ends = (bounds.lower, bounds.upper) if section.has_range else (None, None)
            yield row(
                self.language.say("Total")
                if self.level or not section.has_range
                else self.language.say("Total ({level:level} range)", level=total.level),
                *self._last_year(section.added, write),
                *(number(count, write) for count in (total.point, *ends)),
                *[Cell()] * (4 if self.has_goals else 1),
                emphasis="total",
            )

    def footnotes(self, rows: list[Row]) -> Iterator[str]:
        texts = [cell.text for line in rows for cell in line.cells if cell.value is not None]

        if self.only_hindcasts:
            yield self.language.say(
                "A hindcast is what the method would have said at the time, and not an "
                "announced forecast."
            )
        elif any(text.startswith(HINDCAST_MARK) for text in texts):
            yield self.language.say(
                "† A hindcast: what the method would have said at the time, and not an "
                "announced forecast."
            )
        if self.has_goals and any(
            (cell.value or 0) >= MILLION for line in rows for cell in line.cells[:-1]
        ):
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

    def _stock_row(self, one: "Summary", section: "Section") -> Row:
        write = self._format(one.fish)
        details = [
            "" if section.is_alike else f"{one.stock.measure}, {one.stock.year}",
            "" if self.level else self.language.range_name(one.level),
            self.language.say("bootstrap range") if one.bootstrap else "",
        ]
        aside = self.language.semicolons(filter(None, details))
        return row(
            f"{one.label} ({aside})" if aside else one.label,
            *self._last_year((one,), write),
            Cell(write(one.point), one.point, strong=True),
            *(number(end, write) for end in (one.interval.lower, one.interval.upper)),
            *self._goal(one, write),
            number(one.mape, self.language.percent),
        )

    def _last_year(self, stocks: tuple["Summary", ...], write: Format) -> list[Cell]:
        """A sum is given only where every stock has its part."""
        past = [one.last_year for one in stocks if one.last_year]
        runs = [one.last_run for one in stocks if one.last_run is not None]
        run = number(sum(runs) if len(runs) == len(stocks) else None, write)
        if len(past) < len(stocks):
            return [BLANK, run]
        forecast = sum(each.forecast for each in past)
        is_marked = not self.only_hindcasts and not all(each.official for each in past)
        return [Cell(HINDCAST_MARK * is_marked + write(forecast), forecast), run]

    def _goal(self, one: "Summary", write: Format) -> list[Cell]:
        if not one.goal:
            return [BLANK] * 3 if self.has_goals else []
        zone = Cell(
            self.language.upper_first(self.language.term(one.goal.zone)),
            strong=one.goal.zone == "red",
        )
        return [number(one.goal.goal, write), number(one.p_below, self.language.chance), zone]

    def _format(self, own: Format) -> Format:
        """With the goal's columns too, counts of seven digits would leave no room for names."""

        def shortened(count: float | None) -> str:
            if count is None or count < MILLION:
                return own(count)
            return self.language.say(
                "{millions}\N{NO-BREAK SPACE}M",
                millions=self.language.fish(count / MILLION, like=count / MILLION),
            )

        return shortened if self.has_goals else own

"""An in-season update's numbers as unrounded tables, with one observation in each row."""

from runsize.result.tidy import TidyTable
from runsize.result.update import Update


def update_tables(update: Update) -> dict[str, TidyTable]:
    """`estimates` has a row for each day so far, and `hindcasts` one for each past season."""
    track, name = update.track, update.name
    days = zip(track.dates, track.count, track.point, track.lower, track.upper, strict=True)
    tables = {
        "estimates": TidyTable(
            ("stock", "date", "count", "point", "lower", "upper"),
            [(name, date.isoformat(), *numbers) for date, *numbers in days],
        )
    }
    if update.record:
        tables["hindcasts"] = TidyTable(
            ("stock", "year", "actual", "point", "lower", "upper", "preseason", "expansion"),
            [
                (name, s.year, s.actual, *dict(s.estimate).values(), s.preseason, s.expansion)
                for s in update.record.seasons
            ],
        )
    return tables

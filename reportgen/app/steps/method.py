"""The controls that Explore and Compare share."""

from functools import partial

from htmltools import TagChild, tags

from reportgen.app import options
from reportgen.app.controls import field, fold, option, removable
from reportgen.app.model_fields import titles
from reportgen.app.visit import Visit
from runsize.evaluation.history import FEWEST_YEARS
from runsize.stock.stock import Stock


def first_year(visit: Visit, id: str, stock: Stock) -> TagChild:
    keys, low, label = visit.desk.keys(id), stock.first_year, "First year of data"
    high = max(low, (keys.year or stock.year) - FEWEST_YEARS)

    def change(sent: str) -> None:
        visit.change(id, label, {"first-year": int(sent) if int(sent) > low else None})

    value = max(keys.first_year or low, low)
    return field(visit, f"{id}-first-year", label, value, change, "slider", min=low, max=high)


def shortlist(visit: Visit, id: str) -> TagChild:
    def remove(gone: str) -> None:
        kept = [spec for spec in visit.desk.keys(id).models if spec != gone]
        visit.change(id, "Shortlist", {"model": kept or None})

    named = titles(visit.desk.keys(id).models)
    items = ((title, partial(remove, spec)) for spec, title in named.items())
    return [tags.h2("Shortlist"), removable(visit, id, items)] if named else None


def folds(visit: Visit, id: str) -> TagChild:
    groups = {"Hindcast years": options.HINDCASTS, "Range": options.RANGE}
    return [fold(title, *(option(visit, id, o) for o in each)) for title, each in groups.items()]

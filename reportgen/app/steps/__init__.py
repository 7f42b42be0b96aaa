"""The four steps. Each has `SIDE` and `MAIN`, its parts of the page, and `connect` to fill them."""

from htmltools import TagChild, tags

from reportgen.app.panes import on_press, show_aside
from reportgen.app.steps import compare, data, explore, report
from reportgen.app.steps.delivery import Delivery
from reportgen.app.uploads import Uploads
from reportgen.app.visit import Visit

STEPS = {"data": data, "explore": explore, "compare": compare, "report": report}


def connect(visit: Visit, uploads: Uploads) -> None:
    delivery = Delivery(visit)
    data.connect(visit, uploads, delivery)
    explore.connect(visit)
    compare.connect(visit)
    report.connect(visit, delivery)

    def subject() -> TagChild:
        choices = visit.choices()
        return [tags.b(choices.stock.name), f" · {choices.forecast_year} forecast"]

    def activity() -> TagChild:
        if not (now := visit.activity()):
            return None
        done, total = (now.done, now.total) if now.done else (None, None)
        return [tags.span(now.label), tags.progress(value=done, max=total, aria_label="Progress")]

    show_aside(visit, "subject", subject)
    show_aside(visit, "activity", activity)
    on_press(visit, "cancel", lambda _: visit.cancel())
    on_press(visit, "retry", lambda _: visit.retry())

"""Making a file when its button is pressed, and handing it to the browser."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from htmltools import TagChild
from shiny import reactive
from starlette.requests import Request
from starlette.responses import Response

from reportgen.app.form import button
from reportgen.app.jobs import Pending, Stopped
from reportgen.app.options import scope_of
from reportgen.app.panes import failure, on_press, show_aside
from reportgen.app.tasks.downloads import Download
from reportgen.app.visit import NO_ANSWER, NoFile, Visit
from runsize.errors import InputError

Work = tuple[Any, ...]
"""A task that makes a Download, and then the task's arguments."""


@dataclass(frozen=True)
class _Order:
    kind: str
    work: Work | None
    """As the page stood when the button was pressed, or None if the forecast was not ready."""


class Delivery:
    """Shiny's download button would make the file on the event loop, with no way to cancel."""

    def __init__(self, visit: Visit) -> None:
        self.offers: dict[str, Callable[[], Work]] = {}
        """By the value of a button whose action is `download`."""
        self._visit = visit
        self._job = visit.job("Making the file", long=True)
        self._orders = reactive.Value[tuple[_Order, ...]](())
        self._failure = reactive.Value[TagChild](None)
        on_press(visit, "download", self._take_order)
        on_press(visit, "step", lambda _: self._failure.set(None))
        reactive.effect(self._deliver_next)
        show_aside(visit, "delivery", self._failure.get)

    def _take_order(self, kind: str) -> None:
        if kind not in self.offers:
            return
        self._visit.retry()
        self._failure.set(None)
        order = _Order(kind, None)
        with suppress(*NO_ANSWER):
            order = _Order(kind, self.offers[kind]())
        if order not in self._orders.get():
            self._orders.set((*self._orders.get(), order))

    async def _deliver_next(self) -> None:
        if not self._orders.get():
            return
        order, *rest = self._orders.get()
        try:
            await self._hand_over(self._job.ask(*(order.work or self.offers[order.kind]())))
        except Pending:
            return
        except InputError as error:
            again = button("Try again", "download", order.kind)
            self._failure.set(failure(error, "The file could not be made", again))
        except (NoFile, Stopped):
            rest = []
        self._job.abandon()
        self._orders.set(tuple(rest))

    async def _hand_over(self, file: Download) -> None:
        def respond(_: Request) -> Response:
            headers = {
                "Content-Disposition": f"attachment; filename*=utf-8''{quote(file.name)}",
                "Cache-Control": "no-store",
            }
            return Response(file.content, headers=headers, media_type="application/octet-stream")

        session = self._visit.session
        # A route for each file, so that a quick second download cannot replace the first.
        address = session.dynamic_route(scope_of(file.name), respond)
        await session.send_custom_message("download", {"address": address})

"""Making a file when its button is pressed, and handing it to the browser."""

from collections.abc import Callable
from typing import Any
from urllib.parse import quote

from htmltools import TagChild
from shiny import reactive
from starlette.requests import Request
from starlette.responses import Response

from reportgen.app.jobs import Pending, Stopped
from reportgen.app.panes import failure, on_press, show_aside
from reportgen.app.tasks.downloads import Download
from reportgen.app.visit import NoFile, Visit
from runsize.errors import InputError

Order = Callable[[], tuple[Any, ...]]
"""Gives a task that makes a Download, and then the task's arguments."""


class Delivery:
    """Shiny's download button would make the file on the event loop, with no way to cancel."""

    def __init__(self, visit: Visit) -> None:
        self.orders: dict[str, Order] = {}
        """By the value of a button whose action is `download`."""
        self._visit = visit
        self._job = visit.job("Making the file", long=True)
        self._wanted = reactive.Value[Order | None](None)
        self._failure = reactive.Value[TagChild](None)
        on_press(visit, "download", self._take_order)
        on_press(visit, "step", lambda _: self._failure.set(None))
        reactive.effect(self._deliver)
        show_aside(visit, "delivery", self._failure.get)

    def _take_order(self, kind: str) -> None:
        self._visit.retry()
        self._failure.set(None)
        self._wanted.set(self.orders.get(kind))

    async def _deliver(self) -> None:
        if order := self._wanted.get():
            try:
                await self._hand_over(self._job.ask(*order()))
            except Pending:
                return
            except InputError as error:
                self._failure.set(failure(error))
            except (NoFile, Stopped):
                pass
            self._job.abandon()
            self._wanted.set(None)

    async def _hand_over(self, file: Download) -> None:
        def respond(_: Request) -> Response:
            headers = {
                "Content-Disposition": f"attachment; filename*=utf-8''{quote(file.name)}",
                "Cache-Control": "no-store",
            }
            return Response(file.content, headers=headers, media_type="application/octet-stream")

        session = self._visit.session
        # A route for each kind of file, so that a quick second download cannot replace the first.
        address = session.dynamic_route(file.name.rpartition(".")[2], respond)
        await session.send_custom_message("download", {"address": address})

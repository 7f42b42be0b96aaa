"""Between a browser and its Visit: her actions come in, and the parts that changed go out."""

import asyncio
import secrets
import traceback
from contextlib import suppress
from typing import Any
from urllib.parse import quote

from shiny import Inputs, Session, reactive
from starlette.requests import Request
from starlette.responses import Response

from reportgen.app import page
from reportgen.app.pool import FAULT, Pool
from reportgen.app.project.paths import stamps
from reportgen.app.project.shelf import Shelf
from reportgen.app.screen import notice
from reportgen.app.tasks.downloads import Download
from reportgen.app.uploads import Uploads
from reportgen.app.visit import Visit
from runsize.errors import InputError

TELL_EVERY, WATCH_EVERY = 0.2, 1.5
"""Seconds between reports of progress, and between looks at the project's files."""
SHORTEST_SECRET = 32


def connect(inputs: Inputs, session: Session, shelf: Shelf, pool: Pool, uploads: Uploads) -> None:
    visits: list[_Connection] = []

    @reactive.effect
    @reactive.event(inputs.hello)
    def _greet() -> None:
        hello = inputs.hello()
        if not visits and len(visitor := str(hello["visitor"])) >= SHORTEST_SECRET:
            visits.append(_Connection(Visit(shelf, visitor, pool), session, uploads, hello))

    @reactive.effect
    @reactive.event(inputs.act)
    def _act() -> None:
        for connection in visits:
            connection.act(inputs.act())


class _Connection:
    def __init__(
        self, visit: Visit, session: Session, uploads: Uploads, hello: dict[str, Any]
    ) -> None:
        self._visit, self._session, self._uploads = visit, session, uploads
        self._token = uploads.open(self._take_files)
        self._sent: dict[str, str | None] = {}
        self._heard = 0
        self._stamps: object = None
        self._come_back(hello)
        self._drawing = asyncio.create_task(self._keep_drawn())
        session.on_ended(self._leave)

    def act(self, sent: dict[str, Any]) -> None:
        self._heard, id = sent["number"], str(sent["id"])
        # Files come only by upload.
        if not id.startswith("file"):
            self._visit.act(id, sent.get("value"))

    def _take_files(self, control: str, files: dict[str, bytes]) -> None:
        self._visit.act(control if control.startswith("file") else "file", files)

    def _come_back(self, hello: dict[str, Any]) -> None:
        visit, shelf = self._visit, self._visit.shelf
        shelf.sweep()
        key = hello.get("project") if hello.get("is_reload") or not shelf.first else None
        try:
            if key or shelf.first:
                visit.open(shelf.open(visit.visitor, str(key)) if key else shelf.desk(shelf.first))  # type: ignore[arg-type]
                visit.desk.catch_up()
            if key and hello.get("is_reload"):
                visit.show(step=str(hello.get("step")), stock=str(hello.get("stock")))
        except InputError as error:
            visit.news = (f"The last project could not be opened. {error.problems[0]}",)
        visit.changed.set()

    async def _keep_drawn(self) -> None:
        visit = self._visit
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(TELL_EVERY if visit.work.activity else WATCH_EVERY):
                    await visit.changed.wait()
            if visit.changed.is_set() or (not visit.work.activity and self._files_changed()):
                visit.changed.clear()
                await self._send(self._parts())
            elif visit.work.activity:
                await self._send({"busy": page.html_of(page.busy(visit))})

    def _parts(self) -> dict[str, str | None]:
        try:
            return page.parts(self._visit)
        except Exception:  # Undo and the other steps must stay within reach.
            traceback.print_exc()
            return {"top": "", "sheet": str(notice(FAULT))}

    def _files_changed(self) -> bool:
        """She may save a workbook from Excel, or the config from an editor, at any time."""
        if not (desk := self._visit.open_desk) or self._visit.shelf.is_shared:
            return False
        before, self._stamps = self._stamps, stamps(desk.file, *sorted(desk.data_files()))
        if before == self._stamps:
            return False
        try:
            desk.catch_up()
        except InputError as error:
            self._visit.news = (
                f"{desk.file.name} was changed, and cannot be read. {error.problems[0]}",
            )
        return True

    async def _send(self, parts: dict[str, str | None]) -> None:
        visit, desk = self._visit, self._visit.open_desk
        changed = {
            k: html for k, html in parts.items() if html is None or self._sent.get(k) != html
        }
        self._sent |= changed
        files, visit.downloads = visit.downloads, []
        place = {"step": visit.view["step"], "stock": visit.stock_id}
        message: dict[str, object] = {
            "parts": changed,
            "heard": self._heard if "bar" in parts else None,
            "place": place | {"project": desk and visit.shelf.key(desk.file)},
            "uploads": f"upload/{self._token}",
            "downloads": [self._address(file) for file in files],
        }
        await self._session.send_custom_message("draw", message)

    def _address(self, file: Download) -> str:
        def respond(_: Request) -> Response:
            headers = {
                "Content-Disposition": f"attachment; filename*=utf-8''{quote(file.name)}",
                "Cache-Control": "no-store",
            }
            return Response(file.content, headers=headers, media_type="application/octet-stream")

        return self._session.dynamic_route(secrets.token_hex(8), respond)

    def _leave(self) -> None:
        self._drawing.cancel()
        self._uploads.close(self._token)
        self._visit.close()

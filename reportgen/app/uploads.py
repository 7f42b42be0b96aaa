"""Receiving a visitor's file.

Shiny's file input is not used: it has no limit of size, and its value is a path on the server that
the browser can set. Here a file is only ever its name and its bytes.
"""

import secrets
from collections.abc import Callable

from shiny import Session, reactive
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response

from reportgen.app.tasks.reading import Upload, safe_name


class Uploads:
    def __init__(self) -> None:
        self._takers: dict[str, Callable[[Upload], object]] = {}

    def address_for(self, session: Session, take: Callable[[Upload], object]) -> str:
        """Where this visitor's page posts its files. Only that page is told."""
        token = secrets.token_urlsafe(32)
        self._takers[token] = take
        session.on_ended(lambda: self._forget(token))
        return f"upload/{token}"

    def _forget(self, token: str) -> None:
        del self._takers[token]

    async def receive(self, request: Request) -> Response:
        take = self._takers.get(request.path_params["token"])
        if take is None:
            return PlainTextResponse("The page has lost touch with the app. Reload it.", 404)
        empty, content = Upload(safe_name(request.query_params.get("name", ""))), bytearray()
        try:
            async for chunk in request.stream():
                content += chunk
                if len(content) > empty.limit:
                    return PlainTextResponse(empty.too_large, 413)
        except ClientDisconnect:
            return Response(status_code=400)
        async with reactive.lock():
            take(Upload(empty.name, bytes(content)))
            await reactive.flush()
        return Response(status_code=204)

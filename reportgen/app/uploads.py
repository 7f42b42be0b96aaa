"""Receiving a visitor's files.

Shiny's file input is not used: it has no limit of size, and its value is a path on the server that
the browser can set. Here a file is only ever its name and its bytes.
"""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field

from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response

from reportgen.app.project.parcels import MOST_UNPACKED
from reportgen.app.project.paths import safe_name
from reportgen.storage.archive import RESULT_SUFFIXES
from runsize.limits import MAX_FILE_BYTES, MAX_RESULT_BYTES, MEGABYTE

Taker = Callable[[str, dict[str, bytes]], object]
"""It is given the control that the files came by, and the files by name."""


@dataclass
class _Tray:
    take: Taker
    files: dict[str, bytes] = field(default_factory=dict)
    """Those dropped together come one by one, and are handed over together."""


class Uploads:
    def __init__(self) -> None:
        self._trays: dict[str, _Tray] = {}

    def open(self, take: Taker) -> str:
        """The token with which one page posts its files. Only that page is told."""
        self._trays[token := secrets.token_urlsafe(32)] = _Tray(take)
        return token

    def close(self, token: str) -> None:
        del self._trays[token]

    async def receive(self, request: Request) -> Response:
        tray, query = self._trays.get(request.path_params["token"]), request.query_params
        if tray is None:
            return PlainTextResponse("The page has lost touch with the app. Reload it.", 404)
        earlier, tray.files = {} if "first" in query else tray.files, {}
        name, content = safe_name(query.get("name", "")), bytearray()
        is_large = name.lower().endswith((*RESULT_SUFFIXES, ".zip"))
        limit = MAX_RESULT_BYTES if is_large else MAX_FILE_BYTES
        room = MOST_UNPACKED - sum(map(len, earlier.values()))
        try:
            async for chunk in request.stream():
                content += chunk
                if len(content) > min(limit, room):
                    why = (
                        f"it is over {limit // MEGABYTE} MB"
                        if limit < room
                        else "there is too much"
                    )
                    return PlainTextResponse(f"{name} was not opened, because {why}.", 413)
        except ClientDisconnect:
            return Response(status_code=400)
        # Files of one name, from different folders, must not replace each other.
        files = earlier | {f"{len(earlier)}/{name}" if name in earlier else name: bytes(content)}
        if "more" in query:
            tray.files = files
        else:
            tray.take(query.get("control", ""), files)
        return Response(status_code=204)

"""Keeps other web sites out of the app, and the app's page away from them."""

from collections.abc import Collection
from ipaddress import ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

ORIGINS_VARIABLE = "REPORTGEN_APP_ORIGINS"
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; base-uri 'none'; "
    "style-src 'self' 'unsafe-inline'; form-action 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class Gate:
    """`origins` are the addresses at which a proxy offers the app, such as https://example.org."""

    def __init__(self, app: ASGIApp, loopback: bool, origins: Collection[str]) -> None:
        self._app = app
        self._loopback = loopback
        self._origins = {origin.lower().rstrip("/") for origin in origins}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if scope["type"] == "lifespan" or not (refusal := self._refusal(scope)):
            await self._app(scope, receive, send_with_policy)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await PlainTextResponse(refusal, 403)(scope, receive, send_with_policy)

    def _refusal(self, scope: Scope) -> str | None:
        headers = Headers(scope=scope)
        host, origin = headers.get("host", "").lower(), headers.get("origin", "").lower()
        if self._loopback and not self._is_our_name(host):
            # Another site can point a name of its own at 127.0.0.1, and so pass for this one.
            return f"The app does not answer to this address. Add it to {ORIGINS_VARIABLE}."
        if scope.get("method") in ("GET", "HEAD"):
            return None
        if origin not in {f"http://{host}", f"https://{host}", *self._origins}:
            return "Only the app's own page may use it."
        if scope["path"].startswith("/session/"):
            return "Shiny's own uploads have no limit of size, and are not used."
        return None

    def _is_our_name(self, host: str) -> bool:
        if host in {origin.partition("://")[2] for origin in self._origins}:
            return True
        try:
            return is_loopback(urlsplit(f"//{host}").hostname or "")
        except ValueError:
            return False

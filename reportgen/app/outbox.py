"""Keeps one visitor's slow connection from holding up the others.

Shiny sends to every page while it holds a lock that all visits share. If it had to wait for a
laptop that went to sleep halfway through a preview, nobody would get a figure or a download.
"""

import asyncio
from contextlib import suppress

from starlette.types import ASGIApp, Message, Receive, Scope, Send


def with_outboxes(app: ASGIApp) -> ASGIApp:
    """What the app sends on a WebSocket waits in a queue of that socket's own."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            return await app(scope, receive, send)
        outbox = asyncio.Queue[Message | None]()
        sending = asyncio.create_task(_empty(outbox, send))
        try:
            await app(scope, receive, outbox.put)
            await outbox.put(None)
            await sending
        finally:
            sending.cancel()

    return serve


async def _empty(outbox: asyncio.Queue[Message | None], send: Send) -> None:
    # These mean that the page has gone, which the app learns when it next listens.
    with suppress(OSError, RuntimeError):
        while message := await outbox.get():
            await send(message)

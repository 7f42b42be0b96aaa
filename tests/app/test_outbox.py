"""A page that has stopped listening does not make the app wait."""

import asyncio

import pytest

pytest.importorskip("starlette", reason="the app needs Shiny")
from reportgen.app.outbox import with_outboxes


def test_the_app_goes_on_while_a_socket_is_stalled_and_nothing_is_lost(run_async):
    messages, arrived = [{"type": "websocket.send", "text": text} for text in "abc"], []

    async def main():
        all_sent = asyncio.Event()

        async def app(scope, receive, send):
            for message in messages:
                await send(message)
            all_sent.set()

        async def stalled(message):
            await all_sent.wait()
            arrived.append(message)

        await with_outboxes(app)({"type": "websocket"}, None, stalled)

    run_async(main())
    assert arrived == messages

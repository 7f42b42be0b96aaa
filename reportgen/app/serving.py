"""Putting the app together, and listening for visitors."""

import os
import socket
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import uvicorn
from shiny import App, Inputs, Outputs, Session
from starlette.applications import Starlette
from starlette.routing import Mount, Route

from reportgen.app import page, steps
from reportgen.app.gate import ORIGINS_VARIABLE, Gate, is_loopback
from reportgen.app.outbox import with_outboxes
from reportgen.app.pool import Pool
from reportgen.app.tasks.rehearsal import rehearse
from reportgen.app.uploads import Uploads
from reportgen.app.visit import Visit
from runsize.errors import InputError
from runsize.kernels.compiling import is_compiled, warm_up
from runsize.limits import MEGABYTE

_EVERY_ADDRESS = ("0.0.0.0", "::", "")


def run(host: str, port: int, open_browser: bool) -> None:
    with _listener(host, port) as listener, suppress(KeyboardInterrupt):
        if not is_compiled():
            _say("First run: compiling the time-series models, which takes about 20 seconds.")
            warm_up()
        # The workers inherit this. Each has small matrices, and more threads only contend.
        os.environ.setdefault("OMP_NUM_THREADS", "1")
        origins = os.environ.get(ORIGINS_VARIABLE, "").replace(",", " ").split()
        loopback = is_loopback(listener.getsockname()[0])
        config = uvicorn.Config(
            Gate(with_outboxes(_application()), loopback, origins),
            log_level="warning",
            ws_max_size=2 * MEGABYTE,
            ws_ping_timeout=600,
            timeout_graceful_shutdown=2,
        )
        address = _address(host, listener.getsockname()[1])
        _say(f"The app is at {address}\nKeep this window open while you use it. Ctrl-C stops it.")
        if not loopback:
            _say("It has no login: anyone who can reach this computer can use it.")
        if open_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        uvicorn.Server(config).run([listener])


def _application() -> Starlette:
    pool, uploads = Pool(rehearse), Uploads()

    def welcome(inputs: Inputs, _: Outputs, session: Session) -> None:
        steps.connect(Visit(inputs, session, pool), uploads)

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[None]:
        pool.start()
        try:
            yield
        finally:
            pool.close()

    shiny = App(page.layout(), welcome, static_assets=Path(__file__).resolve().parent / "www")
    shiny.sanitize_errors = True
    routes = [Route("/upload/{token}", uploads.receive, methods=["POST"]), Mount("/", shiny)]
    return Starlette(routes=routes, lifespan=lifespan)


def _listener(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except OSError as error:
        cause = (error.strerror or "").partition(" (while")[0]
        raise InputError(
            f"The app cannot listen on port {port} of {host} ({cause}). If it is already running, "
            f"open {_address(host, port)}. Otherwise check --host, or choose another --port."
        ) from None


def _address(host: str, port: int) -> str:
    name = "localhost" if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host
    return f"http://{name}:{port}/"


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)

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

from reportgen.app import page
from reportgen.app.connection import connect
from reportgen.app.gate import ORIGINS_VARIABLE, Gate, is_loopback
from reportgen.app.outbox import with_outboxes
from reportgen.app.pool import Pool
from reportgen.app.project.shelf import Shelf, config_at, usual_folder
from reportgen.app.tasks.rehearsal import rehearse
from reportgen.app.uploads import Uploads
from reportgen.parallel.workers import cores
from runsize.errors import InputError
from runsize.kernels.compiling import is_compiled, warm_up
from runsize.limits import MEGABYTE

_EVERY_ADDRESS = ("0.0.0.0", "::", "")


def run(host: str, port: int, open_browser: bool, project: str | os.PathLike[str] | None) -> None:
    first = config_at(Path(project)) if project else None
    with _listener(host, port) as listener, suppress(KeyboardInterrupt):
        if not is_compiled():
            _say("First run: compiling the time-series models, which takes about 20 seconds.")
            warm_up()
        # The workers inherit this. Each has small matrices, and more threads only contend.
        os.environ.setdefault("OMP_NUM_THREADS", "1")
        origins = os.environ.get(ORIGINS_VARIABLE, "").replace(",", " ").split()
        loopback = is_loopback(listener.getsockname()[0])
        shelf = Shelf(usual_folder(), is_shared=bool(origins) or not loopback, first=first)
        if first and shelf.is_shared:
            raise InputError("On a shared server each visitor has their own projects. Name none.")
        if first:
            shelf.desk(first)
        config = uvicorn.Config(
            Gate(with_outboxes(_application(shelf)), loopback, origins),
            log_level="warning",
            ws_max_size=2 * MEGABYTE,
            ws_ping_timeout=600,
            timeout_graceful_shutdown=2,
        )
        address = _address(host, listener.getsockname()[1])
        _say(f"The app is at {address}\nKeep this window open while you use it. Ctrl-C stops it.")
        _say(f"Projects are kept in {shelf.root}")
        if not loopback:
            _say("It has no login: anyone who can reach this computer can use it.")
        if open_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        uvicorn.Server(config).run([listener])


def _application(shelf: Shelf) -> Starlette:
    # A worker for each core and one for redrawing, but one person seldom needs more than three.
    pool = Pool(rehearse, cores() + 1 if shelf.is_shared else min(cores() + 1, 3))
    uploads = Uploads()

    def welcome(inputs: Inputs, _: Outputs, session: Session) -> None:
        connect(inputs, session, shelf, pool, uploads)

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

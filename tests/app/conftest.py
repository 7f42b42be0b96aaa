"""One server and one browser, shared by the tests that need them."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest

from visitor import CHROMIUM, PATIENCE, Visitor, running_app


@pytest.fixture
def run_async():
    """In a thread of its own, since Playwright may be running an event loop in this one."""
    with ThreadPoolExecutor() as thread:
        yield lambda main: thread.submit(asyncio.run, asyncio.wait_for(main, PATIENCE)).result()


@pytest.fixture(scope="module")
def app_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("app")


@pytest.fixture(scope="module")
def address(app_folder):
    pytest.importorskip("shiny", reason="the app needs Shiny")
    with running_app(app_folder, REPORTGEN_APP_ORIGINS="https://forecasts.example.org") as address:
        yield address
    assert "Traceback" not in (app_folder / "app.log").read_text()
    assert not list((app_folder / "tmp").iterdir())


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    playwright.expect.set_options(timeout=PATIENCE * 1000)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def arrive(browser, address):
    """Each call brings a new visitor."""
    visitors = []

    def arrive():
        visitors.append(Visitor(browser, address))
        return visitors[-1]

    yield arrive
    for visitor in visitors:
        visitor.context.close()

"""One server and one browser, shared by the tests that need them."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest
from typer.testing import CliRunner

from reportgen.cli.program import program
from visitor import CHROMIUM, PATIENCE, Visitor, running_app


@pytest.fixture
def run_async():
    """In a thread of its own, since Playwright may be running an event loop in this one."""
    with ThreadPoolExecutor() as thread:
        yield lambda main: thread.submit(asyncio.run, asyncio.wait_for(main, PATIENCE)).result()


@pytest.fixture
def sit_down(tmp_path):
    """Each call seats a person at a newly started app, with the same folder of projects."""
    pytest.importorskip("shiny", reason="the app needs Shiny")
    from at_the_app import Biologist
    from reportgen.app.project.shelf import Shelf

    people = []

    def sit_down(secret="hers", is_shared=False):
        people.append(Biologist(Shelf(tmp_path / "projects", is_shared), secret))
        return people[-1]

    yield sit_down
    for person in people:
        person.leave()


@pytest.fixture
def she(sit_down, capfd):
    yield sit_down()
    assert "Traceback" not in capfd.readouterr().err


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


@pytest.fixture
def cli():
    """Runs a command in this process, and fails unless it succeeds."""

    def run(line):
        done = CliRunner().invoke(program, line.split(), catch_exceptions=False)
        assert done.exit_code == 0, done.stderr

    return run

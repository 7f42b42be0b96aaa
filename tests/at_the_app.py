"""A person at the app, with no browser: she finds each control by its label, and reads the page."""

import asyncio
import html
import pickle
import re
from pathlib import Path

from reportgen.app import page
from reportgen.app.project.shelf import Shelf
from reportgen.app.visit import Visit
from reportgen.app.work import Work


class InThisProcess:
    """Stands in for the pool. A call that `holds` picks out never ends."""

    def __init__(self):
        self.calls, self.holds = [], lambda call: False
        self.draws = False
        """Figures take most of the time, so sheets are blank unless a test reads them."""

    async def run(self, call, tell, long):
        self.calls.append(call)
        if self.holds(call):
            await asyncio.Event().wait()
        if call[0].__name__.endswith("_sheet") and not self.draws:
            return ""
        task, arguments = pickle.loads(pickle.dumps(call))
        return task(*arguments, progress=tell)


class Biologist:
    def __init__(self, shelf: Shelf, secret: str = "hers"):
        self._loop, self.pool = asyncio.new_event_loop(), InThisProcess()
        self.visit, self._parts = Visit(shelf, secret, self.pool), {}
        self.look()

    @property
    def project(self):
        return self.visit.project

    @property
    def text(self) -> str:
        shown = re.sub(r"</?(b|strong|em|span|small)\b[^>]*>", "", self.html)
        return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", shown)).split())

    @property
    def html(self) -> str:
        return " ".join(part or "" for part in self._parts.values())

    def look(self, first=lambda: None):
        """Draws the page until it is still."""

        async def until_still():
            first()
            for _ in range(200):
                self.visit.changed.clear()
                self._parts = page.parts(self.visit)
                for _ in range(20):
                    await asyncio.sleep(0)
                if not self.visit.changed.is_set():
                    return
            raise AssertionError("The page never settles.")

        self._loop.run_until_complete(until_still())

    def reads_the_sheets(self):
        self.pool.draws = True
        self.visit.work = Work(self.pool, self.visit.changed.set)
        self.look()

    def leave(self):
        self.look(self.visit.close)
        self._loop.close()

    def set(self, label: str, value=None):
        """Types in a box, chooses from a list, presses a button or submits a form."""
        controls = self.visit.controls
        ids = [id for id in self.visit.on_page if controls[id].label == label]
        assert len(ids) == 1, f"{len(ids)} controls are labelled {label!r}: {self.text[-900:]}"
        self.look(lambda: self.visit.act(ids[0], value))

    press = set

    def submit(self, label: str, **values):
        self.set(label, values)

    def go(self, step: str, stock: str | None = None):
        self.set("Step", step)
        if stock:
            self.set("Stock", self.id_of(stock))

    def drop(self, *files: Path, control: str = "file", **named: bytes):
        contents = {file.name: file.read_bytes() for file in files}
        contents |= {name.replace("_", "."): content for name, content in named.items()}
        self.look(lambda: self.visit.act(control, contents))

    def answer(self, meaning: str, stock: str | None = None):
        self.submit("Continue", meaning=meaning, stock=self.id_of(stock) if stock else None)

    def download(self, label: str, folder: Path) -> Path:
        self.press(label)
        assert self.visit.downloads, self.visit.refusals
        file = self.visit.downloads.pop()
        (folder / file.name).write_bytes(file.content)
        return folder / file.name

    def id_of(self, stock: str) -> str:
        ids = (entry.id for entry in self.project.of_kind("stock"))
        return self._answer(lambda: next(i for i in ids if self.visit.forecasts.name(i) == stock))

    def names(self) -> list[str]:
        stocks = self.project.of_kind("stock")
        return self._answer(lambda: [self.visit.forecasts.name(entry.id) for entry in stocks])

    def result(self, stock: str | None = None):
        id = self.id_of(stock) if stock else self.visit.stock_id
        result = self._answer(lambda: self.visit.forecasts.result(id))
        return self.visit.forecasts.look(id).present(result)

    def region(self):
        return self._answer(self.visit.forecasts.region)

    def _answer(self, value):
        tasks = []
        self.look(lambda: tasks.append(asyncio.create_task(self.visit.when_ready(value))))
        return tasks[0].result()


def prepared(she, **files):
    """A stock with one quick model, a goal and commentary."""
    she.drop(**files)
    she.set("Goal", "7000")
    she.visit.change(she.visit.stock_id, "Shortlist", {"model": ["naive"]})
    she.go("report")
    she.set("Commentary", "The river ran low.")
    she.go("data")


def override(she, age, reason, value="", model=""):
    she.go("compare")
    she.submit("Override", age=age, value=value, model=model, reason=reason)

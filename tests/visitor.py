"""The app on a port of its own, and a person who uses it through Chromium."""

import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

CHROMIUM = shutil.which("chromium")
PATIENCE = 120
"""Seconds. The first start may have to compile."""


@contextmanager
def running_app(folder: Path, *arguments: str, **environment: str):
    """Yields its address. Its temporary files go in `folder`/tmp, and its messages in app.log."""
    (folder / "tmp").mkdir(exist_ok=True)
    log = folder / "app.log"
    command = [sys.executable, "-m", "reportgen", "app", "--port", "0", "--no-browser", *arguments]
    places = {"TMPDIR": str(folder / "tmp"), "REPORTGEN_APP_PROJECTS": str(folder / "projects")}
    variables = os.environ | places | environment
    with log.open("wb") as messages:
        server = subprocess.Popen(command, stderr=messages, env=variables, cwd=folder)
    try:
        deadline = time.monotonic() + PATIENCE
        while not (address := re.search(r"http://\S+/", log.read_text())):
            assert server.poll() is None and time.monotonic() < deadline
            time.sleep(0.1)
        yield address[0]
    except Exception as error:
        error.add_note(f"The app said:\n{log.read_text()}")
        raise
    finally:
        server.terminate()
        server.wait(PATIENCE)


class Visitor:
    """Finds everything by the words on the screen."""

    def __init__(self, browser, address: str, first_words: str = "From a spreadsheet"):
        self.context = browser.new_context(viewport={"width": 1366, "height": 768})
        self.context.set_default_timeout(PATIENCE * 1000)
        self.page = self.context.new_page()
        self.requests, self.complaints, self._files = [], [], []
        self.page.on("download", lambda file: self._files.append(file))
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.on("pageerror", lambda error: self.complaints.append(str(error)))
        self.page.on("console", lambda said: said.type == "error" and self.complaints.append(said))
        self.page.on("dialog", lambda question: question.accept())
        self.page.goto(address)
        self.main = self.page.get_by_role("main")
        self.sees(first_words)

    def sees(self, text):
        self.main.get_by_text(text).filter(visible=True).first.wait_for()

    def upload(self, *paths: Path, by: str = "Choose files"):
        self.page.get_by_label(by).set_input_files(paths)

    def open(self, path: Path):
        self.upload(path)
        self.sees(f"{path.name} was read")

    def go(self, tab: str):
        self._shown(self.page.locator("nav, .tabs").get_by_text(tab, exact=True)).click()

    def control(self, label: str):
        return self._shown(self.page.get_by_label(label, exact=True))

    def type(self, label: str, text: object):
        self.control(label).fill(str(text))
        self.control(label).blur()

    def choose(self, label: str, choice: str):
        self.control(label).select_option(label=choice)

    def unfold(self, title: str):
        self._shown(self.page.locator("summary").get_by_text(title, exact=True)).click()

    def press(self, label: str):
        self.page.get_by_role("button", name=label, exact=True).click()

    def download(self, label: str, folder: Path) -> Path:
        return self.download_all([label], folder)[0]

    def download_all(self, labels, folder: Path) -> list[Path]:
        """Presses each button without waiting for the file before."""
        files, earlier = self._files, len(self._files)
        with self.page.expect_download(lambda _: len(files) == earlier + len(labels)):
            for label in labels:
                self.press(label)
        for file in files[earlier:]:
            file.save_as(folder / file.suggested_filename)
        return [folder / file.suggested_filename for file in files[earlier:]]

    @staticmethod
    def _shown(found):
        return found.filter(visible=True)

"""How quickly the app redraws, and whether five visitors at once all get their reports.

Run with `python benchmarks/app.py`. It needs Playwright and Chromium. Times are by the clock, in a
browser on the same machine, so they mean little unless the machine is otherwise idle.
"""

import os
import statistics
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import docx
from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from locations import ATNARKO
from visitor import CHROMIUM, Visitor, running_app

MODELS = [
    *("naive", "arima", "ets", "sibling", "log-power"),
    *("kalman", "glm", "cohort-ratio", "percent-by-age", "dynamic"),
]
VISITORS = 5

# From the change of a control to the frame after the new figure is decoded.
REDRAW = """async (control, value) => {
  const figure = () => document.querySelector("#sheet img");
  const frame = () => new Promise(requestAnimationFrame);
  const old = figure().src, start = performance.now();
  control.value = value;
  control.dispatchEvent(new Event("change", { bubbles: true }));
  while ((figure()?.src ?? old) === old) await frame();
  await figure().decode();
  await frame();
  return (performance.now() - start) / 1000;
}"""


def redraws(visitor: Visitor, label: str, values) -> list[float]:
    """The app remembers outcomes, so no value here comes round again with the same settings."""
    return [visitor.control(label).evaluate(REDRAW, str(value)) for value in values]


def tell(what: str, seconds: list[float]) -> None:
    middle, worst = statistics.median(seconds), max(seconds)
    print(f"{what:46} median {middle:4.2f} s, slowest {worst:4.2f} s, of {len(seconds)}")


def at_the_report(visitor: Visitor, goal: int) -> Visitor:
    visitor.open(ATNARKO)
    visitor.type("Goal", goal)
    visitor.go("Report")
    visitor.control("Full Report").check()
    visitor.sees("Retrospective evaluation")
    return visitor


def fetch_reports(visitors: dict[int, Visitor], meanwhile=lambda: None) -> float:
    """All press Word together. Each document must hold its own visitor's goal."""
    start = time.perf_counter()
    try:
        with ExitStack() as stack:
            files = [stack.enter_context(each.page.expect_download()) for each in visitors.values()]
            for visitor in visitors.values():
                visitor.press("Word")
            meanwhile()
    except Exception as error:
        for visitor in visitors.values():
            said = visitor.page.locator("#busy, .refusal, #lost:visible").all_inner_texts()
            error.add_note(f"A page said: {said}")
        raise
    taken = time.perf_counter() - start
    for goal, file in zip(visitors, files, strict=True):
        with file.value.path().open("rb") as word:
            text = " ".join(paragraph.text for paragraph in docx.Document(word).paragraphs)
        assert [other for other in visitors if f"The goal is {other:,}" in text] == [goal]
    return taken


def load() -> str:
    return f"{os.getloadavg()[0]:.1f}" if hasattr(os, "getloadavg") else "unknown"


def main() -> None:
    print(f"{os.cpu_count()} cores, load {load()} at the start")
    with (
        tempfile.TemporaryDirectory() as folder,
        running_app(Path(folder), REPORTGEN_APP_ORIGINS="https://shared.example.org") as address,
        sync_playwright() as driver,
    ):
        browser = driver.chromium.launch(executable_path=CHROMIUM)
        explorer = Visitor(browser, address)
        explorer.open(ATNARKO)
        explorer.go("Explore")
        explorer.sees("Fitted form")
        redraws(explorer, "Model", MODELS)
        redraws(explorer, "First year of data", [2001])
        tell("A change of model", redraws(explorer, "Model", MODELS))
        tell("A change of first year", redraws(explorer, "First year of data", range(1991, 2001)))
        tell("A change of last year", redraws(explorer, "Last year of data", range(2016, 2006, -1)))

        redraws(explorer, "Last year of data", [2017])
        explorer.go("Compare")
        explorer.sees("rank order")
        years = range(1991, 2001)
        tell("A change to the standard ensemble", redraws(explorer, "First year of data", years))
        explorer.go("Explore")
        explorer.sees("Fitted form")

        goals = [11_111 + 1000 * number for number in range(VISITORS)]
        crowd = {goal: at_the_report(Visitor(browser, address), goal) for goal in goals}
        alone = fetch_reports({10_000: at_the_report(Visitor(browser, address), 10_000)})
        together = fetch_reports(crowd)
        print(f"The Full Report in Word, for one visitor       {alone:.1f} s")
        print(f"For {VISITORS} at once, each with their own goal        {together:.1f} s", end=" ")
        print(f"({together / alone:.1f}× one)")

        for visitor in crowd.values():
            visitor.type("Commentary", "A change, so that the report is written again.")
            visitor.sees("A change, so that")
        what = f"A change of model, while {VISITORS} reports are written"
        fetch_reports(crowd, lambda: tell(what, redraws(explorer, "Model", MODELS[:5])))
    print(f"load {load()} at the end")


if __name__ == "__main__":
    main()

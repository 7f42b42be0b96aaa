"""The app as a biologist uses it, and what its server turns away."""

import json
import subprocess
import sys
import tomllib
from http.client import HTTPConnection
from urllib.parse import urlsplit
from zipfile import ZipFile

import docx
import openpyxl
import pypdf
import pytest

import runsize
from locations import ATNARKO, AWKWARD, SAMPLES
from runsize.limits import MAX_FILE_BYTES
from runsize.schema.presentation import Attachment, Presentation

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect

STOCK_D = SAMPLES / "stock-d-total.csv"
MARKUP = "=1+1 <b>Rivière</b> & *Nisg̱a’a* {{ 7*7 }} ../x | ![a](b.png)"


def words_of(path):
    return "\n".join(paragraph.text for paragraph in docx.Document(path).paragraphs)


def command_line(*arguments, folder):
    subprocess.run([sys.executable, "-m", "reportgen", *arguments], cwd=folder, check=True)


def test_from_a_file_to_reports_that_the_command_line_repeats(arrive, address, tmp_path):
    visitor = arrive()
    visitor.open(ATNARKO)
    visitor.sees("44,594")
    visitor.type("Goal", 12000)

    visitor.go("Explore")
    visitor.choose("Model", "ARIMA")
    visitor.control("Box-Cox").check()
    visitor.sees("4,843")  # Age 4 in the ForecastR report's Appendix A.
    visitor.press("Add to the shortlist")
    visitor.choose("Model", "Sibling regression")
    visitor.sees("Sibling regression: the total")
    visitor.press("Add to the shortlist")
    visitor.control("Last year of data").fill("2012")
    visitor.sees("the 2013 forecast")
    visitor.go("Diagnostics")
    visitor.sees("Cook’s distance")
    visitor.go("Bootstrap")
    visitor.sees("40 replicates")

    visitor.press("Next: compare the models")
    visitor.sees("The standard ensemble gives")
    visitor.control("First year of data").fill("1992")
    visitor.control("MRE").uncheck()
    visitor.choose("Kind of ranking", "Scaled: by the size of the gap")
    visitor.go("Measures and ranks")
    visitor.sees("Ranks are scaled")
    visitor.unfold("Override an age")
    visitor.choose("Age to override", "Age 6")
    visitor.choose("Model for that age", "Sibling regression")
    visitor.press("Override")
    expect(visitor.page.get_by_text("Give a reason")).to_be_visible()
    visitor.type("Reason", "Few are left at sea.")
    visitor.press("Override")
    visitor.go("Weights")
    visitor.sees("Few are left at sea.")

    visitor.go("Report")
    visitor.control("Forecast memo").check()
    visitor.control("Commentary").fill("The river ran low.")
    buttons = ("Word", "PDF", "Workbook", "Result", "Config")
    word, pdf, workbook, saved, config = visitor.download_all(buttons, tmp_path)
    visitor.sees("The river ran low.")
    assert "The river ran low." in words_of(word)
    assert "The river ran low." in pypdf.PdfReader(pdf).pages[0].extract_text()
    assert "forecasts" in map(str.lower, openpyxl.open(workbook).sheetnames)

    keys = tomllib.loads(config.read_text("utf-8"))
    assert keys["model"] == ["arima:boxcox", "sibling"]
    assert (keys["goal"], keys["first-year"], keys["ranking"]) == (12000, 1992, "scaled")
    assert "year" not in keys and "mre" not in keys["rank-by"]
    (tmp_path / ATNARKO.name).write_bytes(ATNARKO.read_bytes())
    command_line("forecast", "--config", config.name, "-o", "again.json", folder=tmp_path)
    assert json.loads((tmp_path / "again.json").read_bytes()) == json.loads(saved.read_bytes())

    assert all(url.startswith((address, "data:")) for url in visitor.requests)
    assert not visitor.complaints


def test_a_bad_file_then_a_good_one_keeps_the_settings(arrive, tmp_path):
    visitor = arrive()
    visitor.open(ATNARKO)
    visitor.type("Goal", 12000)
    visitor.upload(AWKWARD / "note-in-a-count.csv")
    visitor.sees("has 1 problem")
    row = visitor.main.get_by_role("row").last
    lines = (AWKWARD / "note-in-a-count.csv").read_text().splitlines()
    [changed] = set(lines) - set(ATNARKO.read_text().splitlines())
    expect(row.get_by_role("cell").first).to_have_text(str(lines.index(changed) + 1))
    expect(row).to_contain_text("Average_Escapement")
    visitor.go("Report")
    visitor.press("See why in Data")
    visitor.sees("has 1 problem")

    (tmp_path / "holiday.json").write_bytes(b"\xff\xd8 not a result")
    visitor.upload(tmp_path / "holiday.json")
    visitor.sees("This is not a saved result")
    (tmp_path / "huge.csv").write_bytes(bytes(MAX_FILE_BYTES + 1))
    visitor.upload(tmp_path / "huge.csv")
    expect(visitor.page.get_by_text("huge.csv was not opened")).to_contain_text("20 MB")

    visitor.open(ATNARKO)
    expect(visitor.control("Goal")).to_have_value("12000")


def test_a_problem_comes_with_the_control_that_settles_it(arrive):
    visitor = arrive()
    visitor.upload(AWKWARD / "conflicting-duplicate.csv")
    visitor.sees("with “Add up duplicate rows”")
    visitor.main.get_by_role("row").get_by_label("Add up duplicate rows").click()
    visitor.sees("was read")
    expect(visitor.control("Add up duplicate rows")).to_be_checked()

    visitor.upload(AWKWARD / "named-measure-is-empty.csv")
    visitor.sees("has 1 problem")
    visitor.type("What to forecast", "Escapement")
    visitor.sees("44,594")


def test_a_wrong_setting_is_a_message_in_place(arrive):
    visitor = arrive()
    visitor.open(ATNARKO)
    visitor.type("Year to forecast", 20)
    visitor.sees("“Year to forecast” is wrong")
    visitor.type("Year to forecast", "")
    visitor.go("Explore")
    visitor.choose("Model", "Return rate")
    visitor.sees("Try another model")
    visitor.choose("Model", "Naive (such as the 3-year mean)")
    visitor.sees("3-year mean: the total")  # Until then, "Years" is the other model's box.
    visitor.type("Years", 0)
    visitor.sees("cannot be")
    visitor.type("Years", 1)
    expect(visitor.main.locator(".keys .value").first).to_have_text("10,395")  # The run of 2017.
    visitor.control("First year of data").fill("2010")
    visitor.control("Last year of data").fill("2011")
    visitor.sees("Slide the first and last years apart")


def test_markup_in_a_stock_name_stays_text(arrive, tmp_path):
    visitor = arrive()
    visitor.open(AWKWARD / "markup-in-stock-name.csv")
    visitor.sees(MARKUP)
    expect(visitor.page.locator("#subject b")).to_have_text(MARKUP)
    visitor.go("Report")
    visitor.sees(f"The 2018 escapement of {MARKUP}")
    assert not visitor.page.locator("img[src='b.png']").count()
    assert MARKUP in words_of(word := visitor.download("Word", tmp_path))
    assert word.name.startswith("1-1-b-riviere")


def test_two_visitors_at_once_each_get_only_their_own(arrive, tmp_path):
    first, second = arrive(), arrive()
    first.open(ATNARKO)
    second.open(STOCK_D)
    first.type("Goal", 12000)
    for visitor in (first, second):
        visitor.go("Report")
    with first.page.expect_download() as one, second.page.expect_download() as other:
        first.press("Result")
        second.press("Result")
    results = [runsize.load_result(arrived.value.path()) for arrived in (one, other)]
    assert [(r.stock.name, r.settings.goal) for r in results] == [
        ("Atnarko", 12000),
        ("Stock D", None),
    ]
    second.sees("Stock D")
    assert "Atnarko" not in second.main.inner_text()

    first.page.close()
    while (answer := second.context.request.get(one.value.url)).ok:
        second.page.wait_for_timeout(50)
    assert answer.status == 404


def test_long_work_holds_nobody_up_and_can_be_cancelled(arrive):
    patient, other = arrive(), arrive()
    patient.open(ATNARKO)
    patient.go("Explore")
    patient.choose("Model", "ARIMA")
    patient.unfold("Range")
    patient.choose("Range from", "Maximum-entropy bootstrap")
    patient.type("Random draws", 100_000)
    patient.control("Choose the model’s form afresh for each bootstrap replicate").check()
    patient.sees("drawing the ranges")

    other.open(STOCK_D)
    other.go("Explore")
    other.sees("Fitted form")

    patient.press("Cancel")
    patient.sees("Cancelled")
    expect(patient.control("Random draws")).to_have_value("100000")
    patient.choose("Range from", "Past errors, calibrated (advised)")
    patient.sees("Fitted form")


def test_a_saved_result_keeps_its_numbers_and_loses_its_templates(
    arrive, ensemble_result, tmp_path
):
    look = Presentation(
        agency="River Council",
        paragraphs={"summary": "As agreed in March.", "models": "A place with a setting’s name."},
        templates={"executive-summary.md.j2": "Overridden {{ 6 * 7 }}"},
        word_template=Attachment(name="letterhead.docx", content=b"not Word"),
    )
    old = ensemble_result.model_copy(update={"presentation": look})
    old.save(path := tmp_path / "old.json")
    visitor = arrive()
    visitor.upload(path)
    visitor.sees("report templates and Word template")
    expect(visitor.control("Goal")).to_have_value("12000")
    for step in ("Explore", "Compare", "Report"):
        visitor.go(step)
    visitor.sees("As agreed in March.")
    expect(visitor.main).not_to_contain_text("Overridden")
    kept = Presentation(agency=look.agency, paragraphs=look.paragraphs)
    again = runsize.load_result(visitor.download("Result", tmp_path))
    assert again.model_dump() == old.model_copy(update={"presentation": kept}).model_dump()


WATCH_PROGRESS = """() => {
  const bar = document.getElementById("activity");
  window.told = "";
  new MutationObserver(() => (told += bar.textContent)).observe(bar, { childList: true });
}"""


def test_each_stock_keeps_its_own_goal_and_several_make_a_briefing(arrive, tmp_path):
    lines = [
        (SAMPLES / f"warm-springs-{kind}.csv").read_text().splitlines()
        for kind in ("wild", "hatchery")
    ]
    rows = [
        ",".join([*body[1].split(",")[:4], *line.split(",")[4:]])
        for body in lines
        for line in body[1:]
    ]
    (both := tmp_path / "both.csv").write_text("\n".join([lines[0][0], *rows]))
    visitor = arrive()
    visitor.open(both)
    visitor.type("Goal", 1300)
    visitor.choose("Stock", "Warm Springs hatchery")
    expect(visitor.control("Goal")).to_have_value("")
    visitor.type("Goal", 700)
    visitor.go("Report")
    visitor.control("Forecast memo").check()
    with ZipFile(visitor.download("Everything", tmp_path)) as everything:
        keys = tomllib.loads(everything.read("config.toml").decode())
        assert everything.read(keys["data"]) == both.read_bytes()
        assert "warm-springs-hatchery-2011/forecast-memo.docx" in everything.namelist()
    assert (keys["stock"], keys["goal"]) == ("Warm Springs hatchery", 700)
    visitor.go("Data")
    visitor.choose("Stock", "Warm Springs wild")
    expect(visitor.control("Goal")).to_have_value("1300")

    visitor.go("Report")
    visitor.control("Briefing on several stocks").check()
    visitor.press("Word")
    visitor.sees("Add a stock to the briefing first.")
    expect(visitor.main.locator("progress")).to_have_count(0)
    visitor.page.evaluate(WATCH_PROGRESS)
    visitor.press("Add this stock to the briefing")
    visitor.press("Add the file’s other stocks")
    visitor.sees("Warm Springs hatchery")
    assert "Forecasting Warm Springs wild" in visitor.page.evaluate("told")
    visitor.go("Data")
    visitor.open(STOCK_D)
    visitor.go("Report")
    visitor.press("Add this stock to the briefing")
    tables = docx.Document(visitor.download("Word", tmp_path)).tables
    rows = [[cell.text for cell in row.cells] for table in tables for row in table.rows]
    for stock, goal in (("Warm Springs wild", "1,300"), ("Warm Springs hatchery", "700")):
        assert any(stock in row[0] and goal in row for row in rows)
    assert any("Stock D" in row[0] for row in rows)

    expect(visitor.page.get_by_role("button", name="✓ In the briefing")).to_be_visible()
    visitor.go("Data")
    visitor.unfold("How the file was read, and how to change that")
    expect(visitor.control("Sheet")).to_have_count(0)
    visitor.control("Add up duplicate rows").check()
    visitor.go("Report")
    expect(visitor.page.get_by_role("button", name="Update this stock")).to_be_visible()


def test_nothing_is_cut_off_in_a_small_window(arrive):
    visitor = arrive()
    visitor.open(ATNARKO)
    visitor.go("Explore")
    visitor.sees("Fitted form")
    for width in (1093, 960, 683, 400):  # 1093 is a laptop that Windows enlarges by a quarter.
        visitor.page.set_viewport_size({"width": width, "height": 600})
        expect(visitor.main).to_have_js_property(
            "scrollWidth", visitor.main.evaluate("e => e.clientWidth")
        )


def test_every_control_has_a_label_and_the_keyboard_is_enough(arrive):
    visitor = arrive()
    keyboard = visitor.page.keyboard
    while visitor.page.evaluate("document.activeElement.value") != ATNARKO.name:
        keyboard.press("Tab")
    keyboard.press("Enter")
    visitor.sees("was read")
    visitor.page.get_by_role("radio", name="Data").focus()
    keyboard.press("ArrowRight")
    visitor.control("Last year of data").press("ArrowLeft")
    visitor.sees("the 2017 forecast")
    visitor.page.get_by_role("button", name="Add to the shortlist").press("Space")
    expect(visitor.page.get_by_role("button", name="On the shortlist")).to_be_focused()

    controls = visitor.page.locator("input, select, textarea")
    assert controls.count() > 60
    unlabelled = "all => all.filter(one => !one.labels[0]?.textContent.trim()).map(one => one.id)"
    assert controls.evaluate_all(unlabelled) == []


def test_an_upload_is_only_a_name_and_leaves_nothing_on_disk(arrive, app_folder):
    visitor = arrive()
    file = {"name": "../../C:\\runs\\mine.csv", "mimeType": "", "buffer": STOCK_D.read_bytes()}
    visitor.page.get_by_label("Choose a file").set_input_files(file)
    expect(visitor.main.get_by_role("heading", level=1)).to_have_text("mine.csv was read.")
    assert [path.name for path in app_folder.rglob("*") if path.is_file()] == ["app.log"]


SOCKET = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}
PROXIED = {"Host": "forecasts.example.org", "Origin": "https://forecasts.example.org"}


@pytest.mark.parametrize(
    ("method", "path", "headers", "status"),
    [
        ("GET", "/", {}, 200),
        ("GET", "/", {"Host": "localhost:8000"}, 200),
        ("GET", "/", {"Host": "other.example.org"}, 403),
        ("GET", "/", PROXIED, 200),
        ("GET", "/websocket/", SOCKET, 101),
        ("GET", "/websocket/", SOCKET | PROXIED, 101),
        ("GET", "/websocket/", SOCKET | {"Origin": "https://other.example.org"}, 403),
        ("GET", "/websocket/", SOCKET | {"Origin": "http://127.0.0.1:1"}, 403),
        ("POST", "/upload/unknown", {}, 404),
        ("POST", "/upload/unknown", {"Origin": "https://other.example.org"}, 403),
        ("POST", "/session/any/upload/any", {}, 403),
    ],
)
def test_the_server_answers_only_its_own_page(address, method, path, headers, status):
    connection = HTTPConnection(urlsplit(address).netloc)
    connection.request(method, path, headers={"Origin": address.rstrip("/")} | headers)
    assert connection.getresponse().status == status
    connection.close()


def test_it_listens_on_this_computer_only_and_says_when_the_port_is_taken(address):
    assert urlsplit(address).hostname == "127.0.0.1"
    command = ["reportgen", "app", "--no-browser", "--port", str(urlsplit(address).port)]
    second = subprocess.run([sys.executable, "-m", *command], capture_output=True, text=True)
    assert second.returncode == 2
    assert "already running" in " ".join(second.stderr.split())

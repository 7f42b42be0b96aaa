"""The app as a biologist uses it in Chromium, and what its server turns away."""

import json
import subprocess
import sys
import tomllib
from http.client import HTTPConnection
from urllib.parse import urlsplit
from zipfile import ZipFile

import docx
import pytest
from PIL import Image

import runsize
from invented_counts import counts, named
from locations import ATNARKO, AWKWARD, SAMPLES
from runsize.limits import MAX_FILE_BYTES
from visitor import Visitor, running_app

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect

STOCK_D = SAMPLES / "stock-d-total.csv"
MARKUP = "=1+1 <b>Rivière</b> & *Nisg̱a’a* {{ 7*7 }} ../x | ![a](b.png)"


def words_of(path):
    return "\n".join(paragraph.text for paragraph in docx.Document(path).paragraphs)


def command_line(*arguments, folder):
    subprocess.run([sys.executable, "-m", "reportgen", *arguments], cwd=folder, check=True)


def written(path, content):
    path.write_bytes(content)
    return path


def test_from_a_file_to_reports_that_the_command_line_repeats(arrive, address, tmp_path):
    visitor = arrive()
    visitor.open(ATNARKO)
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

    visitor.press("Next: compare the models")
    visitor.sees("The standard ensemble gives")
    visitor.control("First year of data").fill("1992")
    visitor.unfold("Ranking")
    visitor.control("MRE").uncheck()
    visitor.unfold("Override an age")
    visitor.choose("Age to override", "Age 6")
    visitor.type("Your own number", "150")
    visitor.press("Override")
    expect(visitor.page.get_by_text("Give a reason")).to_be_visible()
    visitor.type("Reason", "Few are left at sea.")
    visitor.press("Override")
    expect(visitor.page.get_by_text("Age 6: 150. Few are left")).to_be_visible()
    expect(visitor.control("Reason")).to_have_value("")

    visitor.go("Report")
    visitor.control("Forecast memo").check()
    visitor.control("Commentary").fill("The river ran low.")
    files = visitor.download_all(("Word", "Result", "Project"), tmp_path)
    word, saved, project = sorted(files, key=lambda file: file.suffix)
    visitor.sees("The river ran low.")
    assert "The river ran low." in words_of(word)

    ZipFile(project).extractall(tmp_path)
    keys = tomllib.loads((tmp_path / "project.toml").read_text("utf-8"))
    assert keys["model"] == ["arima:boxcox", "sibling"]
    assert (keys["goal"], keys["first-year"]) == (12000, 1992)
    assert "year" not in keys and "mre" not in keys["rank-by"]
    command_line("forecast", "--config", "project.toml", "-o", "again.json", folder=tmp_path)
    assert json.loads((tmp_path / "again.json").read_bytes()) == json.loads(saved.read_bytes())

    assert all(url.startswith((address, "data:")) for url in visitor.requests)
    assert not visitor.complaints


def test_a_project_is_kept_in_its_folder_through_a_reload_and_a_restart(browser, tmp_path):
    (folder := tmp_path / "river").mkdir()
    config = written(
        folder / "river.toml", f"data = '{STOCK_D}'  # Ours.\nmodel = 'naive'\n".encode()
    )
    with running_app(tmp_path, str(folder)) as address:
        visitor = Visitor(browser, address, "was read")
        visitor.type("Goal", 9000)
        visitor.type("Year to forecast", 2015)
        visitor.page.keyboard.press("Control+z")
        visitor.sees("Undone: Year to forecast of Stock D")
        expect(visitor.control("Year to forecast")).to_have_value("")
        visitor.upload(AWKWARD / "note-in-a-count.csv")
        visitor.press("Continue")
        visitor.sees("has 1 problem")
        visitor.page.reload()
        visitor.sees("has 1 problem")
        visitor.choose("Stock", "Stock D · 2018")
        expect(visitor.control("Goal")).to_have_value("9000")
        written(config, config.read_bytes().replace(b"9000", b"9500"))
        expect(visitor.control("Goal")).to_have_value("9500")
    expect(visitor.page.get_by_text("lost touch")).to_be_visible()
    with running_app(tmp_path, "--port", str(urlsplit(address).port)):
        expect(visitor.page.get_by_text("lost touch")).to_be_hidden()
        expect(visitor.control("Goal")).to_have_value("9500")
        visitor.context.close()


def test_a_slider_is_saved_however_soon_another_control_follows(arrive, tmp_path):
    visitor = arrive()
    visitor.open(STOCK_D)
    visitor.go("Compare")
    visitor.unfold("Ranking")
    at_once = """(slider, box) => {
      slider.value = 2001;
      for (const e of ["input", "change"]) slider.dispatchEvent(new Event(e, {bubbles: true}));
      box.click();
    }"""
    visitor.control("First year of data").evaluate(at_once, visitor.control("MRE").element_handle())
    visitor.go("Report")
    visitor.type("Commentary", "The river ran low.")
    ZipFile(visitor.download("Project", tmp_path)).extractall(tmp_path)
    keys = tomllib.loads((tmp_path / "project.toml").read_text("utf-8"))
    assert keys["first-year"] == 2001
    assert "mre" not in keys["rank-by"]


def test_several_files_a_refused_one_and_a_doubtful_count(arrive, tmp_path):
    rows = (
        f"{fish[0]},{year},{fish[1]}" for year, fish in (counts(1) | {2019: [900, 400_000]}).items()
    )
    odd = written(tmp_path / "odd.csv", "\n".join(["Small,Saison,Big", *rows]).encode())
    values = (f"{year},{(year % 7 - 3) / 2}" for year in range(1990, 2023))
    pdo = written(tmp_path / "pdo.csv", "\n".join(["Year,PDO", *values]).encode())
    visitor = arrive()
    visitor.upload(odd, pdo)
    visitor.main.get_by_label("Spawners, smolts or covariates").check()
    visitor.press("Continue")
    visitor.sees("Saison")
    for column, role in (("B", "Return year"), ("A", "Fish of age 3"), ("C", "Fish of age 4")):
        visitor.choose(f"Column {column} is", role)
    visitor.choose("Follows", "Brood year")
    visitor.sees("0.5 from 2020")
    visitor.main.locator(".bars .doubtful").click()
    expect(visitor.control("Reason, for the report")).to_be_focused()
    visitor.page.keyboard.type("Two zeros too many.\n")
    visitor.sees("Left out: age 4 in 2019. Two zeros too many.")

    visitor.upload(written(tmp_path / "huge.csv", bytes(MAX_FILE_BYTES + 1)))
    expect(visitor.page.get_by_text("huge.csv was not opened")).to_contain_text("20 MB")


def test_a_region_is_typed_in_one_table_finished_and_published(arrive, tmp_path):
    written(tmp_path / "both.csv", named(East=counts(1), West=counts(2)))
    config = b'data = "both.csv"\nmodel = "naive"\nreport = "memo"\npdf-engine = "typst"\n'
    visitor = arrive()
    visitor.upload(written(tmp_path / "bay.toml", config), tmp_path / "both.csv")
    visitor.sees("was read")
    visitor.go("Region")
    visitor.type("Group of East", "Bay > Inner")
    visitor.control("Group of West").fill("Bay")
    visitor.page.keyboard.press("Tab")
    visitor.page.keyboard.type("4000-")  # The rows move while she types.
    expect(visitor.main.get_by_text("the sum of the forecasts of 2 stocks")).to_be_visible()
    visitor.page.keyboard.type("9000\n")
    visitor.type("Harvest rule of Bay", "25%")
    total = sum(sum(counts(seed)[year]) for seed in (1, 2) for year in (2020, 2021, 2022)) / 3
    expect(visitor.main.locator("tr.group").first).to_contain_text(f"{total / 4:,.0f}")
    expect(visitor.control("Goal of West")).to_have_value("4000-9000")

    visitor.press("Write the briefing")
    visitor.unfold("Logo, templates and paper")
    Image.new("RGB", (60, 20), "navy").save(tmp_path / "crest.png")
    visitor.upload(tmp_path / "crest.png", by="Add a logo")
    expect(visitor.main.get_by_alt_text("Logo")).to_be_visible()
    assert visitor.download("Slides", tmp_path).name == "bay-slides.pptx"
    visitor.go("Publish")
    visitor.press("Publish")
    visitor.sees("East, 2023 is published")
    visitor.press("Begin 2024")
    visitor.sees("has no counts for 2023")

    visitor.go("In season")
    visitor.press("Try a simulated run")
    assert "in-season-update" in visitor.download("Word", tmp_path).name
    assert not visitor.complaints


def test_markup_in_a_stock_name_stays_text(arrive, tmp_path):
    visitor = arrive()
    visitor.open(AWKWARD / "markup-in-stock-name.csv")
    visitor.sees(MARKUP)
    visitor.press("Write the report")
    visitor.sees(f"The 2018 escapement of {MARKUP}")
    assert not visitor.page.locator("img[src='b.png']").count()
    assert MARKUP in words_of(word := visitor.download("Word", tmp_path))
    assert word.name.startswith("1-1-b-riviere")


def test_two_visitors_stay_apart_and_long_work_holds_nobody_up(arrive, tmp_path):
    patient, other = arrive(), arrive()
    patient.open(ATNARKO)
    patient.type("Goal", 12000)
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

    other.go("Report")
    with other.page.expect_download() as arrived:
        other.press("Result")
    result = runsize.load_result(arrived.value.path())
    assert (result.stock.name, result.settings.goal) == ("Stock D", None)
    other.press("Projects")
    other.sees("open now")
    assert "atnarko-chinook" not in other.main.inner_text()
    other.page.close()
    while (answer := patient.context.request.get(arrived.value.url)).ok:
        patient.page.wait_for_timeout(50)
    assert answer.status == 404


def test_the_keyboard_is_enough_and_every_screen_is_labelled_and_fits_a_small_window(arrive):
    visitor = arrive()
    page, keyboard = visitor.page, visitor.page.keyboard

    def tab_to(words):
        for _ in range(60):
            keyboard.press("Tab")
            if page.evaluate("document.activeElement.textContent") == words:
                return keyboard.press("Enter")
        raise AssertionError(f"Tab never reaches {words}.")

    tab_to("Try the Atnarko Chinook sample")
    visitor.sees("was read")
    tab_to("Write the report")
    visitor.sees("Download")
    with page.expect_download():
        tab_to("Word")

    unlabelled = "all => all.filter(one => !one.labels[0]?.textContent.trim()).map(one => one.id)"
    page.get_by_role("radio", name="Report", exact=True).focus()
    for words in (
        "not yet published",
        "Daily counts",
        "was read",
        "Fitted",
        "rank order",
        "The region",
    ):
        keyboard.press("ArrowRight")
        visitor.sees(words)
        assert page.locator("input, select, textarea").evaluate_all(unlabelled) == []
        for width in (1093, 683, 400):  # 1093 is a laptop that Windows enlarges by a quarter.
            page.set_viewport_size({"width": width, "height": 600})
            expect(visitor.main).to_have_js_property(
                "scrollWidth", visitor.main.evaluate("e => e.clientWidth")
            )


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

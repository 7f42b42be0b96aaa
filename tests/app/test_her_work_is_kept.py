"""Ordinary actions lose nothing, and change no forecast without a word."""

import re
from zipfile import ZipFile

import docx
import pytest

import runsize
from at_the_app import override, prepared
from invented_counts import counts, named, revised, unnamed
from locations import AWKWARD

EAST, WEST = counts(1), counts(2)


def shortlist(she, *families):
    she.go("explore")
    for family in families:
        she.set("Model", family)
        she.press("Add to the shortlist")


def has_her_work(result):
    return (result.settings.goal, result.presentation.paragraphs) == (
        7000,
        {"summary": "The river ran low."},
    )


def saved(she, folder, kind="Result"):
    she.go("report")
    return she.download(kind, folder)


def words_of(path):
    document = docx.Document(path)
    cells = (cell for table in document.tables for row in table.rows for cell in row.cells)
    return "\n".join(each.text for each in (*document.paragraphs, *cells))


def test_each_stock_of_a_file_keeps_its_own_year(she):
    she.drop(both_csv=named(East=counts(1, 2024), West=counts(2, 2024)))
    she.set("Year to forecast", "2024")
    she.go("data", "West")
    she.set("Year to forecast", "2025")
    assert [she.result(name).year for name in ("East", "West")] == [2024, 2025]


def test_typing_the_species_or_the_name_changes_only_the_label(she):
    prepared(she, returns_csv=unnamed(EAST))
    before = she.result()
    she.set("Species", "Coho")
    she.set("Stock name", "East Fork")
    after = she.result()
    assert (after.stock.name, after.stock.species) == ("East Fork", "Coho")
    assert has_her_work(after) and after.final == before.final


def test_a_correction_under_a_new_name_keeps_her_work_and_says_so(she):
    prepared(she, returns_csv=unnamed(EAST))
    she.drop(corrected_csv=unnamed(revised(EAST)))
    assert "3 counts revised" in she.text and "keeps its goal, commentary and shortlist" in she.text
    assert she.names() == ["returns"] and has_her_work(she.result())
    assert she.result().stock.total[-2] == 2 * sum(EAST[2022])
    she.press("Undo")
    assert she.result().stock.total[-2] == sum(EAST[2022])


def test_the_data_file_after_its_saved_result_keeps_her_work(she, sit_down, tmp_path):
    prepared(she, returns_csv=unnamed(EAST))
    she.set("Species", "Coho")
    later = sit_down()
    later.drop(saved(she, tmp_path))
    later.drop(returns_csv=unnamed(EAST))
    assert later.names() == ["returns"] and has_her_work(later.result())
    assert later.result().stock.species == "Coho"
    assert later.result().final == she.result().final and "returns.csv was read" in later.text


def test_another_river_in_a_file_of_the_same_name_is_a_new_stock(she):
    prepared(she, returns_csv=unnamed(EAST))
    she.set("Stock name", "East Fork")
    she.drop(returns_csv=unnamed(WEST))
    assert she.names() == ["East Fork", "returns"] and she.result("returns").settings.goal is None
    assert has_her_work(first := she.result("East Fork"))
    assert first.stock.total[0] == sum(EAST[2000])
    she.drop(returns_csv=unnamed(counts(3)))
    assert she.names() == ["East Fork", "returns", "returns 2"]


def test_a_result_that_is_dropped_in_again_is_the_saved_forecast(she, sit_down, tmp_path):
    prepared(she, returns_csv=unnamed(EAST))
    path, later = saved(she, tmp_path), sit_down()
    later.drop(path)
    later.set("Goal", "1")
    shortlist(later, "sibling")
    assert later.result().settings.models == ("naive", "sibling")
    later.drop(path)
    later.answer("restore", "returns")
    assert later.result() == runsize.load_result(path)


def test_looking_at_an_old_pdf_leaves_her_work_as_it_was(she, sit_down, tmp_path):
    before = sit_down()
    before.drop(returns_csv=unnamed(EAST))
    shortlist(before, "ets")
    before.set("Width of the range, %", "50")
    before.go("report")
    before.set("Authors", "Someone Else")
    before.set("Document", "memo")
    pdf = before.download("PDF", tmp_path)

    prepared(she, returns_csv=unnamed(EAST))
    as_left, project = she.result(), she.project
    she.drop(pdf)
    she.reads_the_sheets()
    assert "50% range" in she.text and "What has changed in returns since then" in she.text
    she.pool.draws = False
    she.press("Close it, and change nothing")
    assert she.project == project
    she.drop(pdf)
    she.answer("new")
    she.drop(returns_csv=unnamed(EAST))
    assert "is as you left it" in she.text and she.result() == as_left


def test_a_saved_result_joins_a_draft_briefing_and_the_mark_and_authors_stay(
    she, sit_down, tmp_path
):
    prepared(other := sit_down(), west_csv=named(West=WEST))
    prepared(she, east_csv=named(East=EAST))
    she.go("report")
    she.set("Authors", "A. Author; B. Author")
    she.set("Mark as a draft", True)
    she.drop(saved(other, tmp_path))
    she.answer("new")
    region = she.region()
    assert [stock.name for stock in region.stocks] == ["East", "West"]
    assert region.presentation.draft and region.presentation.authors == ("A. Author", "B. Author")
    she.go("report")
    she.set("Document", "briefing")
    assert "DRAFT" in she.text and "B. Author" in words_of(she.download("Word", tmp_path))


def test_her_final_model_stays_when_she_looks_at_the_standard_set(she):
    she.drop(returns_csv=unnamed(EAST))
    shortlist(she, "naive", "ets")
    she.go("compare")
    she.set("Final forecast from", "ets")
    project = she.project
    she.set("Look at", "standard")
    assert "You are only looking" in she.text
    she.set("Look at", "own")
    assert she.project == project and she.result().settings.select == "ets"


@pytest.mark.parametrize("meaning", ["next-year", "correction"])
def test_an_override_of_an_earlier_year_is_set_aside_and_she_is_told(she, meaning):
    prepared(she, river_csv=named(East=counts(1, 2017)))
    override(she, "5", "The flood of 2017.", value="123")
    assert she.result().final.at("5").point == 123
    she.drop(river_csv=named(East=EAST))
    assert "It forecasts 2023, and not 2018" in she.text
    she.answer(meaning, "East")
    assert "Set aside, as made for 2018: its overrides and commentary" in she.text
    result = she.result()
    assert result.year == 2023 and result.settings.goal == 7000
    assert result.final.at("5").point > 1000 and not result.final.at("5").override_reason
    she.go("compare")
    assert "Set aside (2018). Age 5: 123" in she.text
    she.go("report")
    she.reads_the_sheets()
    assert "written for 2018" in she.text and she.text.count("The river ran low.") == 1


def test_a_second_override_asks_for_its_own_reason_and_both_are_listed(she):
    prepared(she, river_csv=named(East=EAST))
    boxes = lambda: set(re.findall(r'id="([^"]*override[^"]*reason)"', she.html))  # noqa: E731
    she.go("compare")
    first_box = boxes()
    override(she, "5", "Few are left at sea.", value="900")
    assert boxes() and boxes() != first_box
    override(she, "4", "", model="sibling")
    assert "Give a reason" in she.text
    override(she, "4", "Jacks were many.", model="sibling")
    assert "Age 5: 900. Few are left at sea." in she.text and "Give a reason" not in she.text
    assert "Age 4: Sibling regression. Jacks were many." in she.text


def grouped(she):
    she.drop(both_csv=named(East=EAST, West=WEST))
    she.visit.change(she.visit.stock_id, "Shortlist", {"model": ["naive"]})
    she.go("compare")
    she.press("Use this method for every stock")
    she.go("region")
    for name in ("East", "West"):
        she.set(f"Group of {name}", "Bay")


def test_a_correction_reaches_every_stock_of_the_file_and_the_total(she):
    grouped(she)
    east, west = revised(EAST), revised(WEST)
    she.drop(both_csv=named(East=east, West=west))
    # The model is the mean of three years.
    total = sum(sum(table[year]) for table in (east, west) for year in (2020, 2021, 2022)) / 3
    assert she.region().group("Bay").total.whole.point == pytest.approx(total)
    she.drop(both_csv=named(East=revised(east, 2021)))
    assert "still on the old counts: West" in she.text


def test_settling_one_stocks_species_leaves_the_others(she):
    chum = named(East=counts(3)).decode().replace("Chinook", "Chum").partition("\n")[2]
    she.drop(both_csv=named(East=EAST, West=WEST) + chum.encode())
    assert "has 1 problem" in she.text
    she.set("Species", "Chum")
    assert [she.result(name).stock.species for name in ("East", "West")] == ["Chum", "Chinook"]
    assert she.result("East").stock.total[0] == sum(counts(3)[2000])


def test_her_work_comes_back_after_a_bad_file_and_a_restart(she, sit_down):
    prepared(she, east_csv=named(East=EAST))
    she.drop(AWKWARD / "note-in-a-count.csv")
    she.answer("new")
    assert "has 1 problem" in she.text
    later = sit_down()
    later.press("east")
    assert later.project.config() == she.project.config() and has_her_work(later.result("East"))


def test_the_command_in_a_downloaded_briefing_makes_the_same_briefing(
    she, cli, tmp_path, monkeypatch
):
    grouped(she)
    she.set("Goal of Bay", "9000")
    she.go("report")
    she.set("Document", "briefing")
    she.set("Title of the briefing", "Outlook for the Bay")
    she.visit.commit("Quicker", she.project.share({"report": "none", "format": "docx"}))
    ZipFile(she.download("Everything", tmp_path)).extractall(folder := tmp_path / "briefing")
    words = words_of(folder / "briefing.docx")
    assert "Outlook for the Bay" in words and "9,000" in words
    (folder / "briefing.docx").unlink()
    monkeypatch.chdir(folder)
    cli(re.search(r"reportgen (brief \. -o \.)", " ".join(words.split()))[1])
    assert words_of(folder / "briefing.docx") == words


def test_a_goal_may_be_a_range_and_one_that_is_not_understood_is_never_dropped_silently(she):
    prepared(she, east_csv=named(East=EAST))
    she.set("Goal", "12000-15000")
    assert (she.result().settings.goal, she.result().settings.goal_upper) == (12000, 15000)
    she.set("Goal", "about 9000")
    assert "is not a number" in she.text and 'value="about 9000"' in she.html
    she.go("report")
    assert "“Goal” was not changed" in she.text


def test_commentary_prints_as_it_was_typed(she):
    texts = [
        "2*3 and 4*5",
        "> 500 fish",
        "+ 40 jacks",
        "# of fish: 3",
        r"C:\runs\*.csv",
        "_a_ &amp; `b`",
    ]
    prepared(she, east_csv=named(East=EAST))
    she.go("report")
    she.set("Document", "memo")
    she.set("Commentary", "\n\n".join([*texts, "A **strong** run of {forecast}."]))
    she.reads_the_sheets()
    assert (
        "are formatted" in she.text and [text for text in texts if she.text.count(text) != 2] == []
    )
    assert re.search(r"<strong>strong</strong> run of \d", she.html)


@pytest.mark.parametrize("document", ["summary", "memo", "full", "briefing", "region-memo"])
def test_every_box_of_commentary_is_printed_even_with_no_sections(she, document):
    grouped(she)
    she.go("report")
    she.set("Include", [])
    she.set("Document", document)
    boxes = [id for id in she.visit.on_page if "-comment-" in id]
    for id in boxes:
        she.set(she.visit.controls[id].label, f"Words for {id}.")
    she.reads_the_sheets()
    assert len(boxes) > 3 and [id for id in boxes if she.text.count(f"Words for {id}.") != 2] == []


def test_a_result_with_a_later_first_year_reopens_with_the_earlier_counts(she, sit_down, tmp_path):
    prepared(she, east_csv=named(East=EAST))
    whole = she.result()
    she.go("compare")
    she.set("First year of data", "2010")
    later = sit_down()
    later.drop(saved(she, tmp_path))
    assert f"2000 {' '.join(f'{fish:,}' for fish in EAST[2000])}" in later.text
    later.go("compare")
    later.set("First year of data", "2000")
    assert later.result().final == whole.final


def test_rare_ages_can_be_checked_against_the_sheet(she):
    she.drop(
        east_csv=named(East={year: [year % 7 + 0.5, *fish[1:]] for year, fish in EAST.items()})
    )
    assert she.result().stock.ages[0].rare and f"2005 3.5 {EAST[2005][1]:,}" in she.text

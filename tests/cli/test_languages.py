"""`--language`, with the made-up language standing in for a translation."""

import shutil
from pathlib import Path

import docx
import pypdf
import pytest

from locations import SAMPLES
from pseudo_language import pseudo_language
from reportgen.document import library
from reportgen.storage.archive import open_result

TEXTS = """\
stock = { en = "Clear Creek", fr = "Ruisseau Clair" }
agency = { en = "River Board", fr = "Conseil" }
species = { en = "Chinook salmon", fr = "saumon quinnat" }
measure = { en = "terminal run", fr = "remonte terminale" }
overrides = [{ age = "Total", model = "naive", reason = { en = "Scarce.", fr = "Rare." } }]
[paragraphs]
summary = { en = "Low water.", fr = { file = "eau.md" } }
"""
RUN = "run counts.csv -o out --model naive --report memo --jobs 1 --config c.toml"


@pytest.fixture(scope="module")
def languages_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("languages")
    shutil.copytree(pseudo_language().folder, folder / "fr-CA")
    return folder


@pytest.fixture(autouse=True)
def stand_in(languages_folder, monkeypatch, here):
    monkeypatch.setattr(library, "LANGUAGES_FOLDER", languages_folder)
    shutil.copy(SAMPLES / "stock-d-total.csv", "counts.csv")
    Path("eau.md").write_text("Eau basse.")
    Path("c.toml").write_text(TEXTS)


def text_of(path):
    return " ".join(p.text for p in docx.Document(path).element.body.xpath(".//w:p"))


def written():
    return {path.name for path in Path("out").iterdir() if path.is_file()}


def test_both_languages_come_from_one_result_each_with_its_own_texts(cli):
    told = cli(RUN, "--language fr,en --format docx,pdf,xlsx,pptx --pdf-engine typst").err
    stems = {"forecast-memo": ("docx", "pdf"), "tables": ("xlsx",), "slides": ("pptx",)}
    names = {f"{s}{fr}.{kind}" for s in stems for kind in stems[s] for fr in ("", "-fr")}
    assert written() == names | {"result.json"}
    english, french = map(text_of, ("out/forecast-memo.docx", "out/forecast-memo-fr.docx"))
    for one, other in [
        ("Clear Creek", "Ruisseau Clair"),
        ("River Board", "Conseil"),
        ("terminal run", "remonte terminale"),
        ("Scarce.", "Rare."),
        ("Low water.", "Eau basse."),
    ]:
        assert (one in english, one in french) == (True, False)
        assert (other in english, other in french) == (False, True)
    assert "No version" not in told
    assert pypdf.PdfReader("out/forecast-memo-fr.pdf").root_object["/Lang"] == "fr-CA"
    assert open_result("out/forecast-memo-fr.pdf") == open_result("out/result.json")


def test_a_saved_result_gives_the_other_language_later(cli):
    cli(RUN, "--format docx")
    cli("render out/result.json --report memo --format docx --language fr")
    assert written() == {"result.json", "forecast-memo.docx"}
    assert "Eau basse." in text_of("out/forecast-memo.docx")


def test_a_text_that_lacks_a_version_is_shown_as_it_is_with_a_warning(cli):
    Path("c.toml").write_text('[paragraphs]\nsummary = "Low water."\nmemo = { fr = "Merci." }')
    told = cli(RUN, "--format docx --language en,fr").err
    assert "No version in 'en' was given of 'Merci.'" in told
    assert "'Low water.'" in told.partition("No version in 'fr'")[2]
    assert "Low water." in text_of("out/forecast-memo-fr.docx")


def test_an_agency_s_english_wording_stays_out_of_the_french(cli):
    for name in ("sections/answer", "sections/record", "fr/sections/record"):
        (path := Path("own", f"{name}.md.j2")).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"From {name}.")
    told = cli(RUN, "--format docx --language en,fr --templates own").err
    french = text_of("out/forecast-memo-fr.docx")
    assert ("From fr/sections/record." in french, "From sections/" in french) == (True, False)
    assert "in place of your sections/answer.md.j2." in told


def test_a_briefing_is_written_in_both(cli):
    shutil.copy(SAMPLES / "simulated-sockeye-lakes.csv", "lakes.csv")
    Path("c.toml").write_text(
        'data = "lakes.csv"\ntitle = { en = "Outlook", fr = "Perspectives" }\n'
        'group = { en = "The lakes", fr = "Les lacs" }\n'
        '[[stocks]]\nstock = { en = "Simulated East Lake", fr = "Lac Est" }\n'
        '[[stocks]]\nstock = "Simulated West Lake"\n'
    )
    cli("brief c.toml -o out --model naive --report memo --format docx --language en,fr --jobs 1")
    assert {"briefing-fr.docx", "region-memo-fr.docx", "tables-fr.xlsx"} < written()
    english, french = map(text_of, ("out/briefing.docx", "out/briefing-fr.docx"))
    assert all(text in french for text in ("Perspectives", "Les lacs", "Lac Est"))
    assert not any(text in french for text in ("Outlook", "The lakes"))
    assert french.count("Lac Est") >= english.count("Simulated East Lake") - 1
    assert len(list(Path("out").glob("*/forecast-memo-fr.docx"))) == 2


@pytest.mark.parametrize(
    ("config", "words"),
    [
        ('language = "de"', "There is no language 'de'"),
        ('agency = { en = "A", de = "B" }', "'agency' is given in 'de'"),
        ("agency = { en = 3 }", "should be text"),
        ('agency = { en = "A", fr = "B" }\ncontact = { en = "A", fr = "C" }', "another version"),
    ],
)
def test_a_slip_is_explained(cli, config, words):
    Path("c.toml").write_text(config)
    assert words in cli(RUN, code=2).err
    assert not Path("out").exists()

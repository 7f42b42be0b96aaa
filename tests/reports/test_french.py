"""The French is complete, is French, and gives the numbers that the English gives."""

import datetime
import pickle
import re
from dataclasses import replace
from itertools import chain
from string import Formatter

import pytest
from babel.messages import Catalog
from babel.messages.pofile import read_po
from jinja2 import Environment, nodes

import runsize
from briefing_in_memory import briefing_document
from figure_marks import layout_faults
from in_french import (
    ENGLISH_WORDS,
    FRENCH,
    french_faults,
    numbers,
    other_numbers,
    own_names,
    passages,
    wording_faults,
)
from locations import SAMPLES
from made_up import simulated_stock
from other_language import Lettering
from report_text import composed, exhibits, prose, texts
from reportgen.document.library import own_templates, templates_in
from reportgen.figures.registry import lay_out
from reportgen.language import freshness
from reportgen.rendering.languages import in_language
from reportgen.rendering.outlines import report_outline
from runsize.assembly.in_season.updating import update
from runsize.in_season.reading.read import read_daily
from runsize.models.registry import FAMILIES
from runsize.plan import Plan
from runsize.schema.in_season import UpdateSettings

LABEL = '"past outlooks "'
JINJA = Environment(extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"])
TEMPLATES = [name for name in own_templates() if name.endswith(".j2")]


def test_changed_new_and_dropped_templates_are_found(tmp_path):
    folder = tmp_path / "languages" / "fr-CA"
    folder.mkdir(parents=True)
    for name in ("same", "changed", "dropped"):
        (tmp_path / f"{name}.j2").write_text("One.\n")
        (folder / f"{name}.j2").write_text("Un.\n")
    freshness.record(folder, tmp_path)
    (tmp_path / "same.j2").write_bytes(b"One.\r\n")
    (tmp_path / "changed.j2").write_text("Two.\n")
    (tmp_path / "dropped.j2").rename(tmp_path / "new.j2")
    assert list(freshness.stale_templates(folder, tmp_path)) == [
        "changed.j2 has changed since it was translated",
        "new.j2 has no translation",
        "dropped.j2 has no English original",
    ]


def test_missing_empty_and_dropped_messages_are_found(tmp_path):
    (tmp_path / "messages.po").write_text(
        'msgid "Kept"\nmsgstr "Gardé"\n\nmsgid "Old"\nmsgstr "Vieux"\n\n'
        'msgid "year"\nmsgid_plural "years"\nmsgstr[0] "an"\nmsgstr[1] ""\n',
        "utf-8",
    )
    english = Catalog()
    for message in ("Kept", "New", ("year", "years")):
        english.add(message)
    found = [re.search(r"'(\w+)'", each)[1] for each in freshness.stale_messages(tmp_path, english)]
    assert found == ["New", "year", "Old"]


def test_each_message_has_the_placeholders_of_its_english_and_no_english():
    with (FRENCH.folder / "messages.po").open("rb") as file:
        catalogue = [message for message in read_po(file) if message.id]
    for message in catalogue:
        forms = (message.id, message.string)
        for english, french in zip(*forms, strict=True) if message.pluralizable else [forms]:
            fields = [(n, spec) for _, n, spec, _ in Formatter().parse(french) if n]
            assert {n for n, _ in fields} == set(re.findall(r"\{(\w+)", english)), french
            assert all(hasattr(FRENCH, (spec or "word").partition("(")[0]) for _, spec in fields)
            words = re.sub(r'\{.*?\}|«.*?»|--\S+|year = |"\S+"', "", french)
            assert not ENGLISH_WORDS.search(words), french


def uses(source):
    """The templates, figures, sections and fields that a template draws on, in any branch."""
    tree = JINJA.parse(source)
    found = {node.attr for node in tree.find_all(nodes.Getattr)} - {"refs"}
    for node in tree.find_all((nodes.Include, nodes.Import)):
        found |= {constant.value for constant in node.find_all(nodes.Const)}
    for call in tree.find_all(nodes.Call):
        if getattr(call.node, "name", "") in ("table", "figure", "section", "paragraphs"):
            found |= {arg.value for arg in call.args if isinstance(arg, nodes.Const)}
    return found


def test_no_branch_of_a_template_has_english():
    found = []
    for name in set(TEMPLATES) - {"sections/references.md.j2"}:
        source = re.sub(
            r"cite\(.*?\)|replace\(.*?\)|`.*`|reportgen \w+ .*-language",
            "",
            templates_in(FRENCH)[name],
        )
        for _, kind, text in JINJA.lex(source):
            is_phrase = kind == "string" and re.search(r'\w \w|" \w', text) and text != LABEL
            if (kind == "data" or is_phrase) and ENGLISH_WORDS.search(text):
                found.append((name, text))
    assert found == []


@pytest.fixture(scope="module")
def families():
    quick = [name for name, family in FAMILIES.items() if not family.costly]
    specs = [*quick, "arima:boxcox", "glm:family=poisson,covariates", "sibling:pool=2,window=12"]
    result = runsize.forecast(
        simulated_stock(1), specs, goal=[9000, 14000], harvest_rate=0.2, risk=0.2, draws=200
    )
    look = result.presentation.model_copy(update={"all_models": True})
    return result.model_copy(update={"presentation": look})


@pytest.mark.parametrize(
    "fixture",
    ["families", "ensemble_result", "appendix_a_result", "best_by_age_result", "totals_result"],
)
def test_a_stock_s_documents(request, fixture):
    result = request.getfixturevalue(fixture)
    assert french_faults(result, own=own_names(result)) == []


@pytest.mark.parametrize("name", ["true-zeros", "eight-years", "total-row-disagrees"])
def test_notes(awkward_result, name):
    result = awkward_result(name)
    assert french_faults(result, ["full-report"], own_names(result)) == []


def test_the_analyst_s_judgements():
    result = runsize.forecast(
        simulated_stock(1),
        "naive",
        leave_out=[
            {"year": 2010, "reason": "Crue"},
            {"year": 2012, "age": "1.2", "reason": "Bris"},
        ],
        overrides=[{"age": "1.2", "value": 9000, "reason": "Pêche d’essai"}],
    )
    assert french_faults(result, ["forecast-memo", "slides/stock"], own_names(result)) == []


def test_a_region_s_documents():
    stocks = [
        replace(simulated_stock(seed), name=name) for seed, name in enumerate(["Aulne", "Pin"])
    ]
    results = [runsize.forecast(stock, "naive", goal=9000, harvest_rate=0.3) for stock in stocks]
    region = runsize.Region("Baie")
    for result in results:
        region.add(result, "Nord")
    region.add_forecast("Orme", 900, "Nord", source="Bureau")
    assert french_faults(region.forecast(), ["region-memo", "slides/briefing"], ["Spawners"]) == []
    gallery = Lettering()
    english = briefing_document(results, groups=["Nord"] * 2, gallery=Lettering())
    shown = [in_language(result, FRENCH) for result in results]
    french = briefing_document(shown, groups=["Nord"] * 2, gallery=gallery, language=FRENCH)
    assert wording_faults(french, gallery.texts, ["Spawners"]) == []
    # A stock's page drops detail to fit, so the two languages' pages may differ.
    for label in ("overview", "by-age", "totals"):
        cells = (chain(*texts(exhibits(each)[label].table)) for each in (english, french))
        assert other_numbers(*cells) == []


@pytest.mark.parametrize("date", ["2025-03-01", "2025-07-01", "2025-07-25", "2024-08-31"])
def test_an_update_s_documents(date):
    [daily] = read_daily(SAMPLES / "in-season" / "simulated-daily-counts.csv")
    plan = Plan(goal=30000, goal_upper=60000, harvest_rate=0.2, interception=0.05)
    result = update(daily, UpdateSettings(as_of=datetime.date.fromisoformat(date), plan=plan))
    assert french_faults(result, ["in-season-update", "slides/update"]) == []


def test_the_proofreading_finds_english_and_a_wrong_number(totals_result):
    english = composed(totals_result, "forecast-memo")
    faults = wording_faults(english) + other_numbers(passages(english), passages(english))
    kinds = {fault.partition(":")[0] for fault in faults}
    assert {"English", "other numbers", "no space before a sign"} <= kinds
    assert numbers("12\xa0558 et 4,5\xa0%", FRENCH) == {"12558", "4.5"}


def test_the_longer_labels_fit_their_figures(ensemble_result):
    shown = in_language(ensemble_result, FRENCH)
    for name in ("history", "goal_regions", "profile", "bias", "calibration", "drivers"):
        assert layout_faults(lay_out(name, shown, FRENCH)) == [], name


def test_numbers_and_dates():
    assert FRENCH.decimal(12558, 0) == "12\xa0558"
    assert FRENCH.percent(0.435, 1) == "43,5\xa0%"
    assert FRENCH.date(datetime.date(2026, 2, 1)) == "1er\xa0février 2026"
    assert FRENCH.day(datetime.date(2026, 7, 21)) == "21\xa0juillet"
    assert [FRENCH.years(n) for n in (0, 1, 2)] == ["0 an", "1 an", "2 ans"]
    assert [FRENCH.in_millions(n) for n in (1.5e6, 2.5e6)] == [
        "1,50\xa0million",
        "2,50\xa0millions",
    ]


@pytest.mark.parametrize(
    ("measure", "of_it", "in_total"),
    [
        ("remonte terminale", "de la remonte terminale", "la remonte terminale totale"),
        ("échappée", "de l’échappée", "l’échappée totale"),
        ("remonte totale", "de la remonte totale", "la remonte totale"),
        ("abondance en mer", "de l’abondance en mer", "l’abondance totale en mer"),
        ("retour", "du retour", "le retour total"),
        ("adultes", "du nombre d’adultes", "le nombre total d’adultes"),
        ("CWT", "de l’effectif «\xa0CWT\xa0»", "l’effectif total «\xa0CWT\xa0»"),
    ],
)
def test_any_measure_takes_the_right_article(measure, of_it, in_total):
    assert (FRENCH.de(FRENCH.le(measure)), FRENCH.le(measure, total=True)) == (of_it, in_total)


def test_elision_and_contraction():
    names = ["Atnarko", "Écum", "Harrison", "Le Moyne"]
    assert list(map(FRENCH.de, names)) == ["d’Atnarko", "d’Écum", "de Harrison", "de Le Moyne"]
    assert FRENCH.de_ages(["3", "4", "Total"]) == "des âges 3 et 4 et du total"
    assert FRENCH.a(FRENCH.ages_named(["3", "4"])) == "aux âges 3 et 4"
    assert FRENCH.ages_label("4") == "âge 4"


def test_a_well_known_species_and_measure_need_no_version(ensemble_result, caplog):
    shown = in_language(ensemble_result, FRENCH)
    text = prose(report_outline(shown, "forecast-memo", FRENCH).document(Lettering()))
    assert "Atnarko (saumon quinnat), la prévision de l’échappée de 2018" in text
    assert "Le tableau 1 donne" in text
    assert "scarce" in caplog.text
    assert "Chinook" not in caplog.text


def test_another_process_gets_the_same_grammar():
    assert pickle.loads(pickle.dumps(FRENCH)) is FRENCH

"""The reports' languages, and her own texts in each."""

from collections.abc import Iterator
from functools import partial
from textwrap import shorten

from babel import Locale
from htmltools import TagChild, tags

from reportgen.app import options
from reportgen.app.controls import field, fold, id_of, shared_option
from reportgen.app.project import typed
from reportgen.app.visit import Visit
from reportgen.document.languages import all_languages
from runsize.schema.data import DEFAULT_MEASURE, DEFAULT_SPECIES


def _names() -> dict[str, str]:
    return {one.name: str(Locale.parse(one.name).english_name) for one in all_languages()}


def controls(visit: Visit, id: str | None) -> TagChild:
    if len(_names()) < 2:
        return None
    keys = visit.project.shared_keys
    boxes = [
        _box(visit, code, text, is_markdown)
        for code in keys.languages
        if code != "en" and code in _names()
        for text, is_markdown in dict(_texts(visit, id)).items()
        if text.strip()
    ]
    hint = "The preview stays in English. A text with no translation is printed as it is."
    chooser = shared_option(visit, options.several("language", "Write the reports in", _names()))
    return fold("Language", chooser, tags.p(hint, class_="hint field") if boxes else None, *boxes)


def _texts(visit: Visit, id: str | None) -> Iterator[tuple[str, bool]]:
    keys = visit.desk.keys(id) if id else visit.project.shared_keys
    yield from ((p.text, True) for p in keys.paragraphs.values() if isinstance(p.text, str))
    plain = [keys.agency, *(one.reason for one in keys.overrides)]
    plain += [one.reason for one in keys.leave_out]
    if id and visit.project[id].kind == "stock":
        stock = visit.latest((id, "stock"), lambda: visit.forecasts.stock(id))
        plain += [stock.name, stock.species, stock.measure] if stock else []
    elif not id:
        plain += [keys.title or "", *(path[-1] for path in visit.project.groups())]
    yield from ((text, False) for text in plain if text not in (DEFAULT_SPECIES, DEFAULT_MEASURE))


def _box(visit: Visit, code: str, text: str, is_markdown: bool) -> TagChild:
    def change(label: str, sent: str) -> None:
        given = visit.project.shared_keys.translations
        own = {k: v for k, v in given.get(code, {}).items() if k != text}
        own |= {text: typed.markdown(sent) if is_markdown else sent.strip()} if sent.strip() else {}
        every = {k: v for k, v in (given | {code: own}).items() if v}
        visit.commit(label, visit.project.share({"translations": every or None}))

    version = visit.desk.config.shared.presentation.translations.get(code, {}).get(text, "")
    label = f"{_names()[code]} for “{shorten(typed.shown_markdown(text), 50, placeholder='…')}”"
    value, widget = (typed.shown_markdown(version), "area") if is_markdown else (version, "text")
    return field(visit, id_of(code, text), label, value, partial(change, label), widget, lang=code)  # type: ignore[arg-type]

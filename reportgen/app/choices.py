"""What a visitor has chosen for one stock: its fields, and the settings that they add up to."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from shiny import reactive

from reportgen.app import options
from reportgen.app.fields import Field, Radios, Slider
from reportgen.app.form import Form
from reportgen.app.tasks.reading import Saved
from reportgen.facts.names import SECTIONS
from reportgen.tables.comparison import RULE_NAMES
from runsize.errors import InputError
from runsize.evaluation.history import FEWEST_YEARS
from runsize.models.registry import DEFAULT_SPECS
from runsize.models.spec import parse_spec
from runsize.result.result import Result
from runsize.schema.presentation import Presentation
from runsize.settings import Override, Settings
from runsize.stock.stock import Stock


@dataclass(frozen=True)
class Choices:
    """The goal, years, ages, overrides and commentary belong to the stock. The method and the title
    block carry over from one stock to the next.
    """

    form: Form
    lists: reactive.Value[dict[str, tuple[Any, ...]]]
    """What is chosen by pressing buttons, by scope."""
    stock: Stock
    year: int | None
    saved: Saved | None
    """The result that the stock came from, if it did."""
    last_saved: Saved | None
    """The method and the title block start as this has them."""

    def shared(self, fields: tuple[Field, ...]) -> tuple[Field, ...]:
        return options.scoped(fields, self.last_saved and self.last_saved.mark, self._shared_start)

    def own(self, fields: tuple[Field, ...]) -> tuple[Field, ...]:
        return options.scoped(fields, self._identity, dict(_settings(self.saved)))

    def commentary_fields(self) -> tuple[Field, ...]:
        """In a scope of their own, since a place in a report may have the name of a setting."""
        start = _presentation(self.saved).paragraphs
        return options.scoped(options.COMMENTARY, (self._identity, "commentary"), start)

    def stock_fields(self) -> tuple[Field, ...]:
        ages = {age.label: f"Age {age.label}" for age in self.stock.ages}
        excluded = [replace(options.EXCLUDED, choices=ages)] if len(ages) > 1 else []
        return self.own((options.GOAL, *excluded))

    def forecast_ages(self) -> list[str]:
        left_out = self.form.values(self.stock_fields()).get(options.EXCLUDED.name, ())
        return [age.label for age in self.stock.ages if age.label not in left_out]

    @property
    def forecast_year(self) -> int:
        return self.year or self.stock.year

    def first_year_field(self) -> Field:
        low = self.stock.first_year
        high = max(low, self.forecast_year - FEWEST_YEARS)
        scope = options.scope_of((self._identity, low))
        return Slider("first_year", options.FIRST_YEAR, low, low=low, high=high, scope=scope)

    def shortlist(self) -> tuple[str, ...]:
        return self.lists.get().get(self._shortlist_key, self._shared_start["models"])

    def set_shortlist(self, specs: tuple[str, ...]) -> None:
        self.lists.set(self.lists.get() | {self._shortlist_key: specs})

    def overrides(self) -> tuple[Override, ...]:
        start = _settings(self.saved).overrides
        return self.lists.get().get(options.scope_of(self._identity), start)

    def set_overrides(self, overrides: tuple[Override, ...]) -> None:
        self.lists.set(self.lists.get() | {options.scope_of(self._identity): overrides})

    def models_field(self) -> Field:
        sets = {"shortlist": "My shortlist", "standard": "The standard set"}
        return self.shared((Radios("entrants", "Models", "shortlist", choices=sets),))[0]

    def models(self) -> tuple[str, ...]:
        """Empty for the standard set."""
        return self.shortlist() if self.form.value(self.models_field()) == "shortlist" else ()

    def model_titles(self) -> dict[str, str]:
        return titles(self.models() or tuple(DEFAULT_SPECS))

    def select_field(self) -> Field:
        start = self._shared_start["select"]
        named = self.model_titles() | ({} if start in RULE_NAMES else titles((start,)))
        return self.shared((replace(options.SELECT, choices=RULE_NAMES | named),))[0]

    def settings(self) -> Settings:
        method = self.shared((*options.RANGE, *options.HINDCASTS, *options.RANKING))
        chosen = self.form.values((*method, self.select_field(), *self.stock_fields()))
        if not chosen["rank_by"]:
            raise InputError("Tick at least one measure to rank on, in Compare.")
        chosen |= {"models": self.models(), "overrides": self.overrides(), "year": self.year}
        if (first := self.form.value(self.first_year_field())) > self.stock.first_year:
            chosen["first_year"] = first
        return Settings.checked(**dict(_settings(self.saved)) | chosen)

    def as_saved(self) -> Result | None:
        """A saved result stands as it was saved, until a setting is changed."""
        unchanged = self.saved and self.saved.result.settings == self.settings()
        return self.saved.result if self.saved and unchanged else None

    def presentation(self) -> Presentation:
        start = _presentation(self.last_saved)
        chosen = self.form.values(self.shared((*options.TITLE_BLOCK, *options.CONTENT)))
        authors = (name.strip() for name in (chosen["authors"] or "").split(";"))
        switches = {name: name in chosen["sections"] for name in SECTIONS}
        texts = self.form.values(self.commentary_fields())
        chosen |= {
            "authors": tuple(filter(None, authors)),
            # A section that is ticked is left to the document, unless the saved result insisted.
            "sections": {s: on for s, on in switches.items() if not on or start.sections.get(s)},
            "paragraphs": {place: text for place, text in texts.items() if text},
            "logo": start.logo,
        }
        return Presentation(**{name: value for name, value in chosen.items() if value is not None})

    @property
    def _identity(self) -> object:
        stock = self.stock
        return self.saved.mark if self.saved else (stock.name, stock.species, stock.measure)

    @property
    def _shortlist_key(self) -> str:
        return self.models_field().id

    @cached_property
    def _shared_start(self) -> Mapping[str, Any]:
        look = _presentation(self.last_saved)
        return dict(_settings(self.last_saved)) | {
            **dict(look),
            "authors": "; ".join(look.authors) or None,
            "agency": look.agency or None,
            "contact": look.contact or None,
            "sections": tuple(name for name in SECTIONS if look.sections.get(name, True)),
        }


def titles(specs: tuple[str, ...]) -> dict[str, str]:
    """By SPEC. Where two models share a title, each has its SPEC beside it."""
    named = [str(parse_spec(spec).title) for spec in specs]
    pairs = zip(specs, named, strict=True)
    return {
        spec: title if named.count(title) == 1 else f"{title} [{spec}]" for spec, title in pairs
    }


def _settings(saved: Saved | None) -> Settings:
    return saved.result.settings if saved else Settings()


def _presentation(saved: Saved | None) -> Presentation:
    return saved.result.presentation if saved else Presentation()

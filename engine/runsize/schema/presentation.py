"""What a person adds to the reports. It is saved in the result, so that it is never lost."""

from typing import Literal, Self

from pydantic import Field, model_validator

from runsize.record import Record


class Attachment(Record):
    """A file's content. The name is only shown, and is never opened."""

    name: str
    content: bytes


class ParagraphRule(Record):
    year: int | Literal["every"] | None = None
    """The only forecast year in which it is printed. `every` says that it never goes stale."""
    live: bool = False
    """Whether names in braces, such as {forecast}, stand for the report's numbers."""

    def holds_in(self, year: int) -> bool:
        return self.year in (None, "every", year)


class Edit(Record):
    """A paragraph that was added, reworded or deleted in Word."""

    stock: str | None = None
    """The stock or region whose documents it is for."""
    report: str | None = None
    """The document in which it was made. Others that have the same paragraph take it too."""
    language: str = "en"
    year: int | None = None
    was: str | None = None
    """The paragraph that it replaces."""
    after: str | None = None
    """In place of `was`: the paragraph or heading that it follows."""
    text: str
    heading: int | None = Field(default=None, ge=1, le=4)
    """The level of an added heading."""

    @model_validator(mode="after")
    def _has_one_place(self) -> Self:
        if (self.was is None) == (self.after is None):
            raise ValueError("an edit gives either 'was' or 'after'")
        return self


class Presentation(Record):
    authors: tuple[str, ...] = ()
    agency: str = ""
    contact: str = ""
    draft: bool = False
    paper: Literal["letter", "a4"] = "letter"
    logo: Attachment | None = None
    word_template: Attachment | None = None
    """An agency's Word file, which gives the styles, header and footer."""
    powerpoint_template: Attachment | None = None
    """An agency's PowerPoint file, which gives the look of the slides."""
    digits: int | None = Field(default=None, ge=1, le=15)
    """The significant figures of every count, in tables too."""
    templates: dict[str, str] = Field(default_factory=dict)
    """The text of each overridden template, by its path in the templates folder."""
    paragraphs: dict[str, str] = Field(default_factory=dict)
    """The analyst's own text, by the name of its place in the reports."""
    translations: dict[str, dict[str, str]] = Field(default_factory=dict)
    """By language, the versions of paragraphs, reasons and names. An empty one was not given."""
    paragraph_rules: dict[str, ParagraphRule] = Field(default_factory=dict)
    """By place. A paragraph without one is printed every year, as it stands."""
    edits: tuple[Edit, ...] = ()
    sections: dict[str, bool] = Field(default_factory=dict)
    """Sections switched on or off, by name."""
    all_models: bool = False
    """Whether the detailed sections cover every model, or those that make the final forecast."""

"""What a person adds to the reports. It is saved in the result, so that it is never lost."""

from typing import Literal

from pydantic import Field

from runsize.record import Record


class Attachment(Record):
    """A file's content. The name is only shown, and is never opened."""

    name: str
    content: bytes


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
    sections: dict[str, bool] = Field(default_factory=dict)
    """Sections switched on or off, by name."""
    all_models: bool = False
    """Whether the detailed sections cover every model, or those that make the final forecast."""

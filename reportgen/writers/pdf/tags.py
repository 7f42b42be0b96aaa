"""Mends the tags that WeasyPrint writes, where they fall short of PDF/UA."""

import re
from collections.abc import Iterator
from typing import Any

from reportgen.writers.pdf.structure import OutlineLevels

Element = dict[str, Any]

_TABLE_PARTS = ("/Table", "/THead", "/TBody", "/TR", "/TD")


class Tags:
    def __init__(self, pdf: Any) -> None:
        self._objects = pdf.objects
        self._root = self._at(pdf.catalog["StructTreeRoot"])

    def mend(self) -> None:
        levels = OutlineLevels()
        for element in list(self._below(self._root)):
            if heading := re.fullmatch(r"/H(\d)", element["S"]):
                element["S"] = f"/H{levels.of(int(heading[1]))}"
            elif element["S"] == "/Table":
                self._table(element)
            elif any(child.get("Type") == "/OBJR" for child in self._linked(element)):
                # Bold or italic words within a link get an annotation of their own.
                element["S"] = "/Link"
            elif element["S"] == "/LI":
                for part in self._children(element):
                    part["S"] = "/LBody" if part["S"] == "/Div" else "/Lbl"
                    self._one_label(part)

    def _one_label(self, part: Element) -> None:
        """A marker comes in boxes within boxes, each tagged as a label or as an item's body."""
        for inner in self._below(part) if part["S"] == "/Lbl" else ():
            inner["S"] = "/Span"

    def _table(self, table: Element) -> None:
        """One without a heading only sets things side by side, as the key figures do."""
        parts = [table, *self._below(table)]
        if not any(part["S"] == "/TH" for part in parts):
            for part in parts:
                if part["S"] in _TABLE_PARTS:
                    part["S"] = "/Div"
                    part.pop("A", None)
            return
        for section in self._children(table):
            scope = "/Column" if section["S"] == "/THead" else "/Row"
            for cell in self._below(section):
                if cell["S"] in ("/TH", "/TD"):
                    # Its lists of headings overlook those that span columns. Scopes do not.
                    cell["A"].pop("Headers", None)
                    cell.pop("ID", None)
                if cell["S"] == "/TH":
                    cell["A"]["Scope"] = scope

    def _below(self, element: Element) -> Iterator[Element]:
        for child in self._children(element):
            yield child
            yield from self._below(child)

    def _children(self, element: Element) -> list[Element]:
        return [child for child in self._linked(element) if "S" in child]

    def _linked(self, element: Element) -> Iterator[Element]:
        return (self._at(child) for child in element["K"] if isinstance(child, bytes))

    def _at(self, reference: bytes) -> Element:
        found: Element = self._objects[int(reference.split()[0])]
        return found

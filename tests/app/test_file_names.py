"""The name of an upload can be written on any system, and only in the folder meant for it."""

import pytest

from reportgen.app.project.paths import safe_name


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("Rivière 2026.csv", "Rivière 2026.csv"),
        ("C:\\runs\\mine.csv", "mine.csv"),
        ("runs: final?.csv", "runs_ final_.csv"),
        ("Con.csv", "_Con.csv"),
        ("Conuma.csv", "Conuma.csv"),
        ("..", "data"),
    ],
)
def test_a_name_is_changed_only_where_it_must_be(typed, name):
    assert safe_name(typed) == name

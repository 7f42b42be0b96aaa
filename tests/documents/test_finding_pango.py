"""On macOS, WeasyPrint finds Pango through ctypes, whose search can be listed on any system."""

import sys
from ctypes.macholib.dyld import dyld_default_search
from types import ModuleType

import pytest

from reportgen.writers.pdf import load_weasyprint


@pytest.mark.parametrize(("setting", "first"), [("", "/usr/local/lib"), ("/mine", "/mine")])
def test_homebrew_is_searched_after_the_usual_places(monkeypatch, setting, first):
    monkeypatch.setenv("DYLD_FALLBACK_LIBRARY_PATH", setting)
    monkeypatch.setitem(sys.modules, "weasyprint", ModuleType("weasyprint"))
    monkeypatch.setattr(sys, "platform", "darwin")
    load_weasyprint.__wrapped__()
    places = list(dyld_default_search("libpango.dylib"))
    assert places[1] == f"{first}/libpango.dylib"
    assert places[-1] == "/opt/homebrew/lib/libpango.dylib"

"""Names are set as their owners write them, and the computer has no say in a PDF's bytes."""

import os
import pickle
import shutil
import subprocess
import sys
from io import BytesIO

import numpy as np
import pypdf
import pytest
from PIL import Image

from installed_fonts import font_of_one_letter
from reportgen.document import fonts

NAMES = [
    "Nisg̱a'a",
    "ᑕᗸᒡ",
    "xʷməθkʷəy̓əm",
    "Sḵwx̱wú7mesh",
    "W̱SÁNEĆ",
    "Kwakwa̱ka̱ʼwakw",
    "ƛ̓aʔuukʷiʔatḥ",
    "Haíɫzaqv",
    "Tŝilhqot’in",
    "X̱aayda",
    "Lingít Aaní",
]
EVERYWHERE = "{{ front(v) }}{{ contents() }}\n# {{ v }}\n*{{ v }}* `{{ v }}`{{ page_break() }}Next"


def our_warnings(caplog):
    """WeasyPrint logs advice of its own where HarfBuzz-Subset is missing, which no user sees."""
    return [record.getMessage() for record in caplog.records if record.name == "reportgen"]


def fonts_in(content):
    pages = pypdf.PdfReader(BytesIO(content)).pages
    used = (font.get_object() for page in pages for font in page["/Resources"]["/Font"].values())
    return {font["/BaseFont"].partition("+")[2].replace("-", "") for font in used}


@pytest.mark.parametrize("name", NAMES)
def test_each_name_is_whole_in_one_bundled_font(name, installed):
    ((text, family),) = fonts.runs(name)
    assert (text, family in (fonts.TEXT, fonts.NAMES)) == (name, True)


def test_names_and_no_break_spaces_need_only_the_bundled_fonts(composed, printed, caplog):
    text = " ".join(NAMES) + " 12\u00a0558 43\u202f%"
    used = fonts_in(printed(composed(EVERYWHERE, v=text)))
    assert all(name.startswith(("Report", "DejaVuSansMono")) for name in used)
    assert not our_warnings(caplog)


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="Poppler is not installed")
def test_the_underline_stands_clear_of_the_g(composed, printed):
    corner = ["pdftoppm", "-r", "600", "-H", "1000", "-W", "1000", "-gray", "-png"]
    png = subprocess.run(corner, input=printed(composed("g̱")), capture_output=True, check=True)
    inked = (np.asarray(Image.open(BytesIO(png.stdout)).convert("L")) < 128).any(axis=1)
    assert np.count_nonzero(np.diff(inked.astype(int)) == 1) == 2


def test_a_character_that_no_font_has_is_a_square_and_is_warned_of(
    composed, printed, installed, caplog
):
    content = printed(composed(EVERYWHERE, v="Sea 海"))
    text = "".join(page.extract_text() for page in pypdf.PdfReader(BytesIO(content)).pages)
    assert text.count("□") == 6
    (warning,) = our_warnings(caplog)
    assert "海 (U+6D77)" in warning


def test_a_font_on_the_computer_gives_a_character_that_ours_lack(
    composed, printed, installed, caplog
):
    font_of_one_letter(installed / "Sea.ttf", "海", 700)
    (page,) = pypdf.PdfReader(BytesIO(printed(composed("Sea 海")))).pages
    assert "海" in page.extract_text()
    assert not our_warnings(caplog)


BARE_COMPUTER = """
import pickle, sys, cffi
opened = cffi.FFI.dlopen
def without_subsetting(self, name, *flags):
    if "subset" in str(name):
        raise OSError("not installed")
    return opened(self, name, *flags)
cffi.FFI.dlopen = without_subsetting
from reportgen.writers import to_bytes
document = pickle.load(sys.stdin.buffer)
sys.stdout.buffer.write(to_bytes(document, "pdf", pdf_engine=sys.argv[1], result=b"{}", pdfa=True))
"""


def test_the_bytes_are_the_same_without_system_fonts_or_harfbuzz_subset(
    every_block, engine, printed, tmp_path
):
    document = every_block(agency="Nisg̱a'a ᑕᗸᒡ Rivière")
    (tmp_path / "fonts.conf").write_text(
        f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>"
    )
    bare = subprocess.run(
        [sys.executable, "-c", BARE_COMPUTER, engine],
        input=pickle.dumps(document),
        env=os.environ | {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf"), "TZ": "Asia/Tokyo"},
        capture_output=True,
    )
    assert bare.stderr.decode() == ""
    assert bare.stdout == printed(document, result=b"{}", pdfa=True)

"""A template can touch no file, and cannot run away."""

import jinja2
import numpy as np
import pytest

from reportgen.document import compiled, sandbox
from reportgen.document.blocks import plain
from runsize.errors import InputError


@pytest.mark.parametrize(
    "template",
    [
        "{{ result.save(name) }}",
        "{{ result['save'](name) }}",
        "{{ (result|attr('save'))(name) }}",
        "{{ result.parse_file(name) }}",
        "{{ result.table('forecasts').to_csv(name) }}",
        "{{ array.tofile(name) }}",
        "{{ path.read_text() }}",
        "{{ ref.__self__ }}",
        "{% include name %}",
        "{% include '../pyproject.toml' %}",
    ],
)
def test_a_template_can_neither_read_nor_write_a_file(composed, totals_result, tmp_path, template):
    path = tmp_path / "private.txt"
    path.write_text("private")
    with pytest.raises(InputError, match=r"unsafe|no template"):
        composed(template, result=totals_result, name=str(path), path=path, array=np.ones(3))
    assert path.read_text() == "private"


@pytest.mark.parametrize(
    ("template", "words"),
    [
        (
            "{% set r = range(99999) %}{% for a in r %}{% for b in r %}{% endfor %}{% endfor %}",
            "stopped",
        ),
        ("{% include 'test.md.j2' %}", "without end"),
        ("{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}", "without end"),
        ("{{ 'x' * 10**8 }}", "far larger"),
        ("{{ 9 ** (9 ** 8) }}", "far larger"),
        (
            "{% set n = namespace(s='x') %}{% for _ in range(27) %}"
            "{% set n.s = n.s ~ n.s %}{% endfor %}",
            "far larger",
        ),
        ("{% set a = [1] %}{% for _ in range(24) %}{% do a.extend(a) %}{% endfor %}", "far larger"),
        ("{% set s = 'x' * 10**6 %}{% for _ in range(99) %}{{ s }}{% endfor %}", "far more"),
        ("{{ 'x'|center(10**8) }}", "at most 1000"),
        ("{{ '%99999999d' % 1 }}", "under 1000"),
        ("{{ '{:99999999}'.format(1) }}", "under 1000"),
        ("{{ 'x'.ljust(10**8) }}", "unsafe"),
    ],
)
def test_a_runaway_template_is_stopped(composed, monkeypatch, template, words):
    if words == "stopped":
        monkeypatch.setattr(sandbox, "MAX_SECONDS", 0.05)
    with pytest.raises(InputError, match=rf"^test\.md\.j2: line 1: .*{words}"):
        composed(template)


def test_the_limits_leave_ordinary_templates_alone(composed):
    template = (
        "{{ '{:,.1f}'.format(123456.78) }} {{ '%.2f'|format(5000) }} {{ 12345.678|round(1) }} "
        "{% for pair in 'abcd'|batch(2) %}"
        "{{ loop.index }}/{{ loop.length }}{{ pair|join }} {% endfor %}"
        "{% filter upper %}end{% endfilter %}"
    )
    assert plain(composed(template).blocks[0].text) == "123,456.8 5000.00 12345.7 1/2ab 2/2cd END"


def test_kept_code_is_used_again_unless_it_is_stale_or_damaged(tmp_path, monkeypatch):
    monkeypatch.setattr(compiled, "_store", lambda: jinja2.FileSystemBytecodeCache(str(tmp_path)))
    made = []

    def value_of(source):
        def afresh():
            made.append(source)
            return compile(source, "", "eval")

        return eval(compiled.kept_compiled(jinja2.Environment(), "a", source, afresh))

    assert [value_of("1"), value_of("1"), value_of("2")] == [1, 1, 2]
    for entry in tmp_path.iterdir():
        entry.write_bytes(entry.read_bytes()[:20])
    assert value_of("1") == 1
    assert made == ["1", "2", "1"]

"""Keeps our own templates compiled between runs, since compiling takes longer than running them."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType

import jinja2

from reportgen.storage.digests import digest


def kept_compiled(
    environment: jinja2.Environment, name: str, source: str, compiled: Callable[[], CodeType]
) -> CodeType:
    """Jinja holds the code in a temporary folder that only this user can open.

    If that folder cannot be used, or an entry is damaged, the template is simply compiled again.
    """
    recipe = digest(_compiler(), source, *sorted(environment.filters))
    bucket = None
    with suppress(Exception):  # A damaged entry can fail in any way.
        bucket = _store().get_bucket(environment, f"{name} {recipe}", None, recipe)
    if bucket and bucket.code:
        return bucket.code
    code = compiled()
    if bucket:
        bucket.code = code
        with suppress(OSError):
            _store().set_bucket(bucket)
    return code


@cache
def _store() -> jinja2.BytecodeCache:
    return jinja2.FileSystemBytecodeCache(pattern="reportgen-%s.cache")


@cache
def _compiler() -> str:
    """A change to Jinja, or to how we rewrite a template, makes the kept code stale."""
    ours = (Path(__file__).with_name(name).read_bytes() for name in ("sandbox.py", "literal.py"))
    return digest(jinja2.__version__, *ours)

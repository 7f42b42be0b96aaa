"""Runs templates that may come from anyone, since overrides travel inside saved results."""

import dataclasses
import inspect
import re
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from difflib import get_close_matches
from functools import partial
from traceback import extract_tb
from types import ModuleType
from typing import Any

import jinja2
from jinja2 import nodes
from jinja2.runtime import Context
from jinja2.sandbox import SandboxedEnvironment, SecurityError
from jinja2.utils import LRUCache
from jinja2.visitor import NodeTransformer
from pydantic import BaseModel

from reportgen.document.compiled import kept_compiled
from reportgen.document.library import own_templates
from reportgen.document.literal import as_markdown, as_written, trim
from runsize.errors import InputError, Problem

MAX_SECONDS = 20.0
MAX_LENGTH = 5_000_000
MAX_OUTPUT = 20_000_000

# Anything else might reach the disk, as an array's `tofile` or a path's `read_text` does.
_OPEN_PACKAGES = {"builtins", "collections", "datetime", "types", "jinja2", "runsize", "reportgen"}
_CLOSED_METHODS = {"save", "table"}
_PADDING_METHODS = {"center", "expandtabs", "ljust", "rjust", "to_bytes", "zfill"}
_PADDING_FILTERS = ("batch", "center", "format", "indent", "round", "slice", "tojson")
_HUGE_FIELD = re.compile(r"%[-+ #0]*\d*\.?(\d{4}|\*)|\{[^{}]*:[^{}]*(\d{4}|\{)")

# Reports share most of their sections, and compiling takes longer than running them.
_compiled = LRUCache(500)


@dataclasses.dataclass(frozen=True)
class Place:
    """A line of a template."""

    template: str
    line: int | None

    def error(self, text: str) -> InputError:
        return InputError(Problem(text, line=self.line), file=self.template)


def current_place() -> Place:
    """The template line that is being run."""
    frame = inspect.currentframe()
    while frame:
        if template := frame.f_globals.get("__jinja_template__"):
            return Place(template.name, template.get_corresponding_lineno(frame.f_lineno))
        frame = frame.f_back
    raise RuntimeError("no template is being run")


def suggestion(name: str, known: Iterable[str]) -> str:
    close = get_close_matches(name, list(known), n=1)
    return f" Did you mean “{close[0]}”?" if close else ""


class Sandbox(SandboxedEnvironment):
    """Templates can read values and call what they are given, for a limited time and size."""

    intercepted_binops = frozenset({"+", "*", "**", "%"})

    def __init__(self, sources: Mapping[str, str], filters: Mapping[str, Any]) -> None:
        super().__init__(
            loader=jinja2.DictLoader(sources),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            optimized=False,
            finalize=self._count_output,
            extensions=["jinja2.ext.loopcontrols", "jinja2.ext.do"],
        )
        self._sources = sources
        self._output = 0
        self._deadline = time.thread_time() + MAX_SECONDS
        # The same result must give the same report.
        del self.globals["lipsum"], self.filters["random"]
        self.filters |= {name: _modest(self.filters[name]) for name in _PADDING_FILTERS}
        self.filters |= {"trim": trim, "_timed": self._timed, "_bounded": _bounded, **filters}

    def run(self, name: str, names: Mapping[str, Any]) -> str:
        """Renders a template. `names` are global, so that imported macros see them too."""
        self.globals.update(names)
        try:
            return self.get_template(name).render()
        except jinja2.TemplateSyntaxError as error:
            place = Place(error.name or name, error.lineno)
            raise place.error(f"The template cannot be read: {error.message}") from None
        except Exception as error:
            if isinstance(error, InputError) and error.file:
                raise
            frames = [f for f in extract_tb(error.__traceback__) if f.filename in self._sources]
            place = Place(frames[-1].filename, frames[-1].lineno) if frames else Place(name, None)
            raise place.error(self._explain(error)) from error

    def _explain(self, error: Exception) -> str:
        message = as_written(str(error)).rstrip(".")
        if isinstance(error, jinja2.TemplateNotFound):
            missing = str(error.name)
            return f"There is no template “{missing}”.{suggestion(missing, self._sources)}"
        if isinstance(error, RecursionError):
            return "The template includes or calls itself without end."
        if isinstance(error, jinja2.UndefinedError):
            unknown = re.fullmatch(r"'(\w+)' is undefined", message)
            return f"{message}.{suggestion(unknown[1], self.globals) if unknown else ''}"
        if isinstance(error, jinja2.TemplateError | InputError):
            return f"{message}."
        return f"This line failed with {type(error).__name__}: {message}."

    def compile(self, source: Any, name: Any = None, *_: Any, **__: Any) -> Any:
        key = source, name, frozenset(self.filters)
        if (code := _compiled.get(key)) is None:
            afresh = partial(self._compile_afresh, source, name)
            is_ours = own_templates().get(name) == source
            code = _compiled[key] = (
                kept_compiled(self, name, source, afresh) if is_ours else afresh()
            )
        return code

    def _compile_afresh(self, source: str, name: str) -> Any:
        tree = _Rewriter().visit(self.parse(source, name, name))
        return super().compile(tree.set_environment(self), name, name)

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        package = type(obj).__module__.partition(".")[0]
        if isinstance(obj, type | ModuleType):
            return False
        if isinstance(obj, BaseModel):
            if hasattr(BaseModel, attr) or (attr in _CLOSED_METHODS and callable(value)):
                return False
        elif isinstance(obj, str | bytes | int):
            if attr in _PADDING_METHODS:
                return False
        elif package not in _OPEN_PACKAGES and not dataclasses.is_dataclass(obj):
            return False
        return super().is_safe_attribute(obj, attr, value)

    def wrap_str_format(self, value: Any) -> Callable[..., str] | None:
        formatter = super().wrap_str_format(value)
        if formatter:
            _check_format(value.__self__)
        return formatter

    def call(self, context: Context, obj: Any, /, *args: Any, **kwargs: Any) -> Any:
        self._check_time()
        returned = super().call(context, obj, *args, **kwargs)
        _bounded(getattr(obj, "__self__", None) if inspect.isbuiltin(obj) else None)
        return _bounded(returned)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        if operator == "%" and isinstance(left, str):
            _check_format(left)
        elif operator == "**" and isinstance(left, int) and isinstance(right, int):
            _check_length(left.bit_length() * right)
        elif operator == "*":
            for repeated, times in ((left, right), (right, left)):
                if isinstance(repeated, Sized) and isinstance(times, int):
                    _check_length(len(repeated) * times)
        return _bounded(super().call_binop(context, operator, left, right))

    def _timed(self, items: Iterable[Any]) -> Iterator[Any]:
        for item in items:
            self._check_time()
            yield item

    def _check_time(self) -> None:
        if time.thread_time() > self._deadline:
            raise SecurityError(
                f"The template was stopped after {MAX_SECONDS:g} seconds. Shorten this loop"
            )

    @jinja2.pass_context
    def _count_output(self, _: Context, value: Any) -> str:
        text = str(value)
        self._output += len(text)
        if self._output > MAX_OUTPUT:
            raise SecurityError("The template writes far more than any report holds")
        return text


class _Rewriter(NodeTransformer):
    """Marks the template's own text, and puts its loops and growing values under the limits."""

    def visit_TemplateData(self, node: nodes.TemplateData) -> nodes.Node:
        return nodes.Const(as_markdown(node.data), lineno=node.lineno)

    def visit_For(self, node: nodes.For) -> nodes.Node:
        self.generic_visit(node)
        node.iter = _filtered(node.iter, "_timed")
        return node

    def visit_Concat(self, node: nodes.Concat) -> nodes.Node:
        return _filtered(self.generic_visit(node), "_bounded")

    def visit_Filter(self, node: nodes.Filter) -> nodes.Node:
        return _filtered(self.generic_visit(node), "_bounded")


def _filtered(node: Any, name: str) -> nodes.Filter:
    return nodes.Filter(node, name, [], [], None, None, lineno=node.lineno)


def _check_length(length: int) -> None:
    if length > MAX_LENGTH:
        raise SecurityError("This makes a value far larger than any report needs")


def _check_format(pattern: str) -> None:
    if _HUGE_FIELD.search(pattern):
        raise SecurityError("A format's width and decimals must be written out, and under 1000")


def _bounded(value: Any) -> Any:
    if isinstance(value, str | bytes | list | tuple):
        _check_length(len(value))
    elif isinstance(value, int):
        _check_length(value.bit_length() * 100)
    return value


def _modest(original: Callable[..., Any]) -> Callable[..., Any]:
    """Refuses the huge widths and counts that would make a filter fill the memory."""
    skipped = 2 if hasattr(original, "jinja_pass_arg") else 1

    def checked(*args: Any, **kwargs: Any) -> Any:
        if original is jinja2.filters.do_format:
            _check_format(str(args[0]))
        elif any(isinstance(a, int) and abs(a) > 1000 for a in [*args[skipped:], *kwargs.values()]):
            raise SecurityError("A filter's width or count is at most 1000")
        return original(*args, **kwargs)

    checked.__dict__.update(original.__dict__)
    return checked

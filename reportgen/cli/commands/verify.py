"""`reportgen verify`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from reportgen.cli.failures import FAILED
from reportgen.cli.flags import GENERAL, JOBS, Flags, Panel, takes
from reportgen.cli.terminal import progress_bar, show

if TYPE_CHECKING:
    from runsize.result.storage import AnyResult


@takes(Panel(GENERAL.title, JOBS))
def verify(
    flags: Flags,
    source: Annotated[
        Path, typer.Argument(metavar="RESULT", help="A result.json, its folder, or a report's PDF.")
    ],
) -> None:
    """Recompute a result from the data inside it, and compare.

    The exit code is 0 if it agrees, and 1 if it does not.
    """
    from reportgen.cli.compiling import announcing_compile
    from reportgen.parallel.workers import cores_each
    from reportgen.record import verification
    from reportgen.storage.archive import saved_bytes
    from reportgen.storage.files import RESULT_NAME
    from runsize.facts.wording import plural
    from runsize.result.region import RegionResult
    from runsize.result.storage import parse_either
    from runsize.result.update import Update

    jobs = cores_each(flags.config().project.jobs, workers=1)
    path = source / RESULT_NAME if source.is_dir() else source
    saved = parse_either(saved_bytes(path), str(path), even_if_edited=True)
    stocks = (
        [s.result for s in saved.stocks if s.result] if isinstance(saved, RegionResult) else [saved]
    )
    default_models = any(isinstance(one, Update) or not one.settings.models for one in stocks)
    with announcing_compile(default_models=default_models), progress_bar() as progress:
        outcome = verification.verify(saved, progress, jobs)
    for one in outcome.differences:
        others = f" (and {plural(one.others, 'more value')})" if one.others else ""
        show(f"{one.place}: saved {_text(one.saved)}, recomputed {_text(one.recomputed)}{others}")
    subject = f"{saved.name}, {saved.year}"
    if not outcome.differences:
        show(f"{subject}: the saved result agrees with a fresh computation.", bold=True)
        return
    show(f"{subject}: {plural(len(outcome.differences), 'difference')}.", bold=True)
    _show_context(saved, outcome.recomputed)
    raise typer.Exit(FAILED)


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.10g}"
    return "nothing" if value is None else repr(value)


def _show_context(saved: "AnyResult", again: "AnyResult") -> None:
    from runsize.facts.wording import amount
    from runsize.result.result import Result

    if isinstance(saved, Result) and isinstance(again, Result):
        before, after = (amount(one.final.total.point) for one in (saved, again))
        show(f"The total forecast was saved as {before}, and comes out as {after}.")
    changes = [
        f"{name} {version} then, {again.versions[name]} now"
        for name, version in saved.versions.items()
        if again.versions.get(name, version) != version
    ]
    if changes:
        show(f"The software has changed, which may be the cause: {'; '.join(changes)}.")

"""The work of `verify`."""

from pathlib import Path

import typer

from reportgen.cli.compiling import announcing_compile
from reportgen.cli.failures import FAILED, tell_failure
from reportgen.cli.terminal import progress_bar, show, tell
from reportgen.parallel.workers import cores_each
from reportgen.record import verification
from reportgen.record.audit import alterations, published_folders
from reportgen.storage.archive import saved_bytes, saved_results
from reportgen.storage.files import RESULT_NAME
from reportgen.storage.latest import UNFINISHED
from reportgen.storage.published import COPIES, editions, hash_of
from runsize.errors import InputError
from runsize.facts.wording import amount, plural
from runsize.result.region import RegionResult
from runsize.result.result import Result
from runsize.result.storage import AnyResult, parse_either
from runsize.result.update import Update


def verify_source(source: Path, asked_jobs: int | None) -> None:
    jobs = cores_each(asked_jobs, workers=1)
    folders = published_folders(source) if source.is_dir() else []
    paths = saved_results(source, of_any_kind=True) if source.is_dir() else [source]
    if not folders and len(paths) < 2:
        path = next(iter(paths), source / RESULT_NAME)
        is_sound = _agrees(saved_bytes(path), path, jobs, has_folder=source.is_dir())
    else:
        is_sound = _archive_agrees(folders, paths, jobs)
    if not is_sound:
        raise typer.Exit(FAILED)


def _archive_agrees(folders: list[Path], paths: list[Path], jobs: int) -> bool:
    faulty, checked = [], set()
    for folder in folders:
        if (folder / UNFINISHED).exists():
            tell(
                f"Publishing was interrupted. To finish it, run: reportgen publish {folder}", "Note"
            )
        for altered in alterations(folder):
            show(f"{altered.path} {altered.what}.", bold=True)
            faulty.append(altered.path)
    sealed = [edition / RESULT_NAME for folder in folders for edition in editions(folder)]
    for path in (*sealed, *paths):
        try:
            if (mark := hash_of(content := saved_bytes(path))) not in checked:
                checked.add(mark)
                show(f"{path}")
                faulty += (
                    [] if _agrees(content, path, jobs, has_folder=path not in sealed) else [path]
                )
        except InputError as error:
            tell_failure(error)
            faulty.append(path)
    counted = f"{plural(len(checked), 'result')} and {plural(len(sealed), 'published edition')}"
    outcome = ", ".join(map(str, dict.fromkeys(faulty)))
    show(
        f"Checked {counted}. {f'These fail: {outcome}' if faulty else 'Nothing was altered.'}",
        bold=True,
    )
    return not faulty


def _agrees(content: bytes, path: Path, jobs: int, has_folder: bool) -> bool:
    saved = parse_either(content, str(path), even_if_edited=True)
    is_marked = has_folder and not isinstance(saved, Update) and saved.publication
    if is_marked and not editions(path.parent) and path.parent.name != COPIES:
        tell(f"{path} was published, but its published record is not beside it.", "Note")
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
        return True
    show(f"{subject}: {plural(len(outcome.differences), 'difference')}.", bold=True)
    _show_context(saved, outcome.recomputed)
    return False


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.10g}"
    return "nothing" if value is None else repr(value)


def _show_context(saved: AnyResult, again: AnyResult) -> None:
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

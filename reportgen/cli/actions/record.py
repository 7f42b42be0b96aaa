"""The work of `edits`, `publish`, `diff` and `next-year`."""

from pathlib import Path
from textwrap import shorten

from reportgen.cli.terminal import progress_bar, show, tell
from reportgen.config.recipe import Output
from reportgen.config.rewriting import keep_edits
from reportgen.record.next_year import next_year
from reportgen.record.publishing import publish
from reportgen.record.word_edits import word_edits
from reportgen.storage.archive import open_either
from reportgen.storage.files import RESULT_NAME
from reportgen.storage.published import edition_path
from runsize.assembly.changes import changes, totals
from runsize.errors import InputError
from runsize.facts.wording import amount, plural
from runsize.result.region import RegionResult
from runsize.result.result import Result
from runsize.result.update import Update


def list_edits(file: Path, config: Path | None, keep: bool) -> None:
    if keep and not config:
        raise InputError("--keep needs --config FILE, the config to keep the edits in.")
    found = word_edits(file)
    for finding in found.findings:
        action = "Changed" if finding.old and finding.new else "Added" if finding.new else "Deleted"
        show(action if finding.edit else f"{action}, and cannot be kept", bold=True)
        for label, text in (("Was: ", finding.old), ("Now: ", finding.new), ("", finding.caution)):
            if text:
                show(f"  {label}{text}")
    for comment in found.comments:
        show(f"Comment by {comment.author or 'a reader'}", bold=True)
        show(f"  On: {shorten(comment.on, 90)}\n  {comment.text}")
    show(f"{plural(len(found.findings), 'change')} and {plural(len(found.comments), 'comment')}.")
    if refused := len(found.findings) - len(found.edits):
        tell(f"{plural(refused, 'change')} cannot be kept. See above.", "Warning", "yellow")
    if found.edits and not (keep and config):
        show("To keep the wording for the next run, add: --keep --config FILE")
    elif found.edits and config and (backup := keep_edits(config, found.edits)):
        show(
            f"Kept {plural(len(found.edits), 'edit')} in {config}, which is backed up as {backup}."
        )
    elif found.edits:
        show(f"{config} holds these edits already.")


def publish_folder(folder: Path, correction: Path | None, reason: str, output: Output) -> None:
    with progress_bar() as progress:
        done = publish(folder, correction, reason, output, progress=progress)
    seal, result = done.seal, done.result
    subject = f"{result.name}, {result.year}" + f", revision {seal.revision}" * bool(seal.revision)
    show(
        f"{subject}: {'published' if done.is_new else 'was published already,'} on {seal.date}.",
        bold=True,
    )
    for name, total in totals(result).items():
        show(f"  The forecast for {name} is {amount(total)}.")
    show(f"  In {done.folder}: {', '.join(name for name in seal.files if '/' not in name)}")
    show(f"  The sealed copy is in {edition_path(done.folder, seal.revision)}")


def list_changes(old_path: Path, new_path: Path) -> None:
    old, new = _forecast(old_path), _forecast(new_path)
    if old.name.casefold() != new.name.casefold():
        tell(f"These are of {old.name} and of {new.name}.", "Warning", "yellow")
    found = changes(old, new)
    for change in found:
        moved = "" if change.moved is None else f"  [{_signed(change.moved)}]"
        show(f"- {f'{change.subject}: ' if change.subject else ''}{change.text}{moved}")
    if any(change.moved is not None for change in found):
        show("In brackets: how far each moved the forecast, with any unmarked lines above it.")
    elif not found:
        show("The data, the settings and the judgements are the same.")
    before, after = totals(old, depth=99), totals(new, depth=99)
    if isinstance(old, Result):
        before = {new.name: before[old.name]}
    for name in (name for name in after if name in before):
        show(
            f"{name}: {amount(before[name])} for {old.year}, now {amount(after[name])} for "
            f"{new.year} ({_signed(after[name] - before[name])}).",
            bold=True,
        )


def _forecast(path: Path) -> Result | RegionResult:
    result = open_either(path / RESULT_NAME if path.is_dir() else path)
    if isinstance(result, Update):
        raise InputError(
            "This is an in-season update. Give two preseason forecasts.", file=str(path)
        )
    return result


def _signed(fish: float) -> str:
    return f"{'+' if fish > 0 else '-'}{amount(abs(fish))}" if abs(fish) > 1e-6 else "no change"


def roll_forward(config: Path, year: int | None) -> None:
    rolled = next_year(config, year)
    show(f"{config} is {'now' if rolled.backup else 'already'} set for {rolled.year}.", bold=True)
    for line in rolled.done:
        show(f"  {line}")
    if rolled.backup:
        show(f"  It is backed up as {rolled.backup}.")
    show("Before you forecast:" if rolled.to_do else "No data are missing.", bold=True)
    for line in rolled.to_do:
        show(f"  {line}")

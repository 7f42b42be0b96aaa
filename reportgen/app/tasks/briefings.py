"""A briefing's preview and files."""

from dataclasses import dataclass

from reportgen.app.tasks.downloads import Download, result_file, zipped
from reportgen.app.tasks.sheets import fragment
from reportgen.figures.gallery import Gallery
from reportgen.record.briefing.in_memory import briefing_document, briefing_files
from reportgen.storage.files import BRIEFING_STEM, WORKBOOK_NAME
from runsize.progress import Progress
from runsize.result.result import Result


@dataclass(frozen=True)
class Agenda:
    results: tuple[Result, ...]
    groups: tuple[str | None, ...]
    title: str | None

    def files(self, formats: tuple[str, ...], progress: Progress) -> dict[str, bytes]:
        return briefing_files(
            self.results, title=self.title, groups=self.groups, formats=formats, progress=progress
        )


def briefing_sheet(agenda: Agenda, progress: Progress) -> str:
    gallery = Gallery(("svg",))
    return fragment(
        briefing_document(agenda.results, title=agenda.title, groups=agenda.groups, gallery=gallery)
    )


def briefing_file(agenda: Agenda, format: str, progress: Progress) -> Download:
    files = agenda.files((format,), progress)
    name = f"{BRIEFING_STEM}.{format}"
    return Download(name, files[WORKBOOK_NAME if format == "xlsx" else name])


def briefing_zip(agenda: Agenda, progress: Progress) -> Download:
    """With each stock's result, numbered because two may share a name and a year."""
    files = agenda.files(("docx", "pdf"), progress)
    for number, result in enumerate(agenda.results, 1):
        saved = result_file(result, progress)
        files[f"results/{number:02d}-{saved.name}"] = saved.content
    return zipped("briefing", files)

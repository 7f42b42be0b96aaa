"""What Word, PowerPoint and Excel files have in common. Each is a zip archive."""

import datetime
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from reportgen.document.blocks import Document
from reportgen.writers.characters import one_line
from runsize.errors import InputError
from runsize.limits import MAX_UNPACKED_BYTES, MEGABYTE
from runsize.schema.presentation import Attachment

_LONGEST_PROPERTY = 255
_ORDINARY_TYPES = {
    b"wordprocessingml.template.main+xml": b"wordprocessingml.document.main+xml",
    b"presentationml.template.main+xml": b"presentationml.presentation.main+xml",
}


def as_ordinary_file(template: Attachment) -> BytesIO:
    """A .dotx differs from a .docx, and a .potx from a .pptx, only in the type that it declares."""
    copy = BytesIO()
    with ZipFile(BytesIO(template.content)) as source, ZipFile(copy, "w") as target:
        if sum(entry.file_size for entry in source.infolist()) > MAX_UNPACKED_BYTES:
            text = f"It unpacks to over {MAX_UNPACKED_BYTES // MEGABYTE} MB."
            raise InputError(f"{text} Delete its pages' content.", file=template.name)
        for name in dict.fromkeys(source.namelist()):
            content = source.read(name)
            for kind, ordinary in _ORDINARY_TYPES.items() if name == "[Content_Types].xml" else ():
                content = content.replace(kind, ordinary)
            target.writestr(name, content)
    return copy


def set_properties(properties: Any, document: Document) -> None:
    properties.title = one_line(document.title)[:_LONGEST_PROPERTY]
    properties.subject = one_line(document.subject)[:_LONGEST_PROPERTY]
    properties.author = one_line(document.author)[:_LONGEST_PROPERTY]
    properties.last_modified_by = "reportgen"
    properties.language = document.language.code
    properties.created = properties.modified = datetime.datetime.combine(
        document.date, datetime.time()
    )
    if document.draft:
        properties.content_status = document.language.say("Draft")


def timeless(archive: bytes) -> bytes:
    """Its entries would otherwise bear the time of writing."""
    repacked = BytesIO()
    with ZipFile(BytesIO(archive)) as source, ZipFile(repacked, "w") as target:
        for name in source.namelist():
            entry = ZipInfo(name)
            entry.create_system = 0
            entry.compress_type = ZIP_STORED if name.endswith(".png") else ZIP_DEFLATED
            target.writestr(entry, source.read(name))
    return repacked.getvalue()

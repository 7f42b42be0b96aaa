"""Office files are zip archives, whose entries would otherwise bear the time of writing."""

from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo


def timeless(archive: bytes) -> bytes:
    repacked = BytesIO()
    with ZipFile(BytesIO(archive)) as source, ZipFile(repacked, "w") as target:
        for name in source.namelist():
            entry = ZipInfo(name)
            entry.create_system = 0
            entry.compress_type = ZIP_STORED if name.endswith(".png") else ZIP_DEFLATED
            target.writestr(entry, source.read(name))
    return repacked.getvalue()

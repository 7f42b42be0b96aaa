"""A whole project as it travels: a config with its files, loose or in one zip file."""

from collections.abc import Mapping
from io import BytesIO
from pathlib import Path, PurePosixPath
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile
from zlib import error as ZlibError

from reportgen.app.project.config_text import config_text, rewritten
from reportgen.app.project.desk import CONFIG_NAME, IN_SEASON_SUFFIX, Desk
from reportgen.app.project.model import Project
from reportgen.app.project.paths import (
    archive_of,
    is_within,
    named_paths,
    paths_in,
    safe_name,
    typed_path,
)
from reportgen.config.keys import checked_keys
from reportgen.config.toml_file import read_toml
from reportgen.storage.files import PREVIOUS
from reportgen.storage.folders import DEFAULT_PARENT
from reportgen.storage.small_files import read_text
from runsize.errors import InputError
from runsize.facts.wording import listing, short_listing
from runsize.limits import MEGABYTE
from runsize.whole_file import write_whole

MOST_UNPACKED = 200 * MEGABYTE
MOST_FILES = 5000
_LEFT_OUT = ("templates", "scheduler", "jobs")


def zipped(files: Mapping[str, bytes]) -> bytes:
    with ZipFile(content := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def packed(project: Project, file: Path) -> dict[str, bytes]:
    """The config, its files and its reports. Files from other folders go in `elsewhere/`."""
    files, moved = {}, {}
    outputs = {keys.output for keys in (project.shared_keys, *(e.keys for e in project.entries))}
    archives = {archive_of(path or DEFAULT_PARENT) for path in outputs} - {Path()}
    paths = (named_paths(project) - outputs) | set(filter(is_within, archives))
    for number, path in enumerate(sorted(paths), start=1):
        moved[path] = path if is_within(path) else Path("elsewhere", str(number), path.name)
        source = file.parent / path
        for each in sorted(source.rglob("*")) if source.is_dir() else [source]:
            inner = each.relative_to(source)
            if each.is_file() and PREVIOUS not in inner.parts:
                files[(moved[path] / inner).as_posix()] = each.read_bytes()
    project = _with_paths(project, moved)
    earlier = read_text(file, "config") if file.exists() else ""
    files[file.name] = config_text(project, earlier).encode()
    if runs := project.in_season_config():
        files[file.with_suffix(IN_SEASON_SUFFIX).name] = rewritten("", runs).encode()
    return files


def unpacked(name: str, content: bytes) -> dict[str, bytes]:
    try:
        with ZipFile(BytesIO(content)) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            if len(members) > MOST_FILES or sum(m.file_size for m in members) > MOST_UNPACKED:
                raise InputError("It unpacks to more than a project may hold.", file=name)
            return {member.filename: archive.read(member) for member in members}
    except (BadZipFile, ZlibError, RuntimeError, EOFError):
        raise InputError("This zip file is damaged, or has a password.", file=name) from None


def bring(files: Mapping[str, bytes], folder: Path) -> tuple[Path, list[str]]:
    """Makes a project in an empty folder. Returns its config, and what to tell her.

    The config can name only the files that came with it, wherever it says that they are.
    """
    parts = {tuple(map(safe_name, PurePosixPath(n.replace("\\", "/")).parts)): n for n in files}
    configs = [p for p in parts if p[-1].endswith(".toml") and not p[-1].endswith(IN_SEASON_SUFFIX)]
    configs = [path for path in configs if len(path) == min(map(len, configs))]
    if len(configs) != 1:
        raise InputError("A project has one config. Drop in just one, with the files it names.")
    *root, name = configs[0]
    brought = {Path(*p[len(root) :]): n for p, n in parts.items() if list(p[: len(root)]) == root}
    try:
        for path, source in brought.items():
            write_whole(folder / path, files[source])
    except OSError as error:
        raise InputError(f"The project's files cannot be kept ({error.strerror}).") from None
    file, season = folder / name, (folder / name).with_suffix(IN_SEASON_SUFFIX)
    try:
        project = Project.of(read_toml(file), read_toml(season) if season.exists() else None)
    except InputError as error:
        raise InputError(*error.problems, file=name) from None
    project, told = _own_files_only(project, set(brought))
    text, config = config_text(project, read_text(file, "config")), folder / CONFIG_NAME
    for old in folder.glob("*.toml"):
        old.unlink()
    write_whole(config, text.encode())
    if runs := project.in_season_config():
        write_whole(config.with_suffix(IN_SEASON_SUFFIX), rewritten("", runs).encode())
    Desk(config, confined=True)
    return config, told


def _own_files_only(project: Project, brought: set[Path]) -> tuple[Project, list[str]]:
    dropped = set()

    def without_others(table: dict[str, Any]) -> dict[str, Any]:
        output = paths_in(checked_keys({"output": table.get("output")}, Path()))
        gone = {
            *_LEFT_OUT,
            *(["output"] * any(not is_within(path) or not path.parts for path in output)),
        }
        dropped.update(gone & table.keys())
        return {key: value for key, value in table.items() if key not in gone}

    project = Project(without_others({**project.shared}), project.entries, project.issued)
    for entry in project.entries:
        project = project.rewrite(entry.id, without_others({**entry.table}))
    held = brought | {folder for path in brought for folder in path.parents}
    by_name = {path.name: path for path in sorted(brought)}
    # Folders of reports are made later.
    absent = {p for p in named_paths(project) - held if p.suffix or not is_within(p)}
    if missing := sorted({path.name for path in absent if path.name not in by_name}):
        raise InputError(
            f"The config names {short_listing(missing)}, which did not come with it. Drop in the "
            "config and its files together, or as one zip file."
        )
    if len({path.name for path in absent}) < len(absent):
        raise InputError("The config names two files of one name. Bring them in a zip file.")
    told = [f"The app leaves out the config’s {listing(sorted(dropped))}."] if dropped else []
    return _with_paths(project, {path: by_name[path.name] for path in absent}), told


def _with_paths(project: Project, moved: Mapping[Path, Path]) -> Project:
    def placed(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {key: placed(item) for key, item in value.items()}
        if isinstance(value, list):
            return [placed(item) for item in value]
        path = typed_path(value) if isinstance(value, str) else None
        return moved[path].as_posix() if path and moved.get(path, path) != path else value

    project = Project(placed(project.shared), project.entries, project.issued)
    for entry in project.entries:
        project = project.rewrite(entry.id, placed(entry.table))
    return project

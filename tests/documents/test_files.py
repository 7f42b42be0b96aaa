"""Folder names are safe, and no earlier output is ever lost."""

import errno
from pathlib import Path

import pytest

from reportgen.storage.files import OutputError, slug, write_files

OLD = {"a.docx": b"edited", "b.pdf": b"old"}
NEW = {"a.docx": b"new", "figures/c.png": b"new", "b.pdf": b"new"}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Rivière Nass / upper", "riviere-nass-upper"),
        ("Nisg̱a’a", "nisgaa"),
        ("../../x", "x"),
        ('C:\\a<b>|"?*. ', "c-a-b"),
        ("CON", "con-stock"),
        ("lpt¹", "lpt1-stock"),
        ("previous", "previous-stock"),
        ("..", "stock"),
        ("Озёрная 鮭", "озёрная-鮭"),
        ("x" * 300, "x" * 60),
    ],
)
def test_any_name_becomes_one_safe_folder_name(name, expected):
    assert slug(name) == expected


def test_an_identical_file_is_left_alone(tmp_path):
    before = [path.stat() for path in write_files(tmp_path, OLD)]
    after = [path.stat() for path in write_files(tmp_path, OLD)]
    assert [(s.st_ino, s.st_mtime_ns) for s in after] == [(s.st_ino, s.st_mtime_ns) for s in before]
    assert contents(tmp_path) == OLD


def test_each_replaced_file_is_kept_even_within_one_second(tmp_path):
    for content in (b"1", b"2", b"3"):
        write_files(tmp_path, {"a.docx": content, "same.pdf": b"same"})
    kept = [contents(folder) for folder in sorted((tmp_path / "previous").iterdir())]
    assert kept == [{"a.docx": b"1"}, {"a.docx": b"2"}]
    assert (tmp_path / "a.docx").read_bytes() == b"3"


def test_a_full_disk_changes_nothing(tmp_path, monkeypatch):
    write_files(tmp_path, OLD)
    room = iter([True, True, False])

    def fsync(_):
        if not next(room):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.fsync", fsync)
    with pytest.raises(OutputError, match=r"b\.pdf: The disk is full"):
        write_files(tmp_path, NEW)
    assert contents(tmp_path) == OLD


def test_a_file_open_in_another_program_changes_nothing(tmp_path, monkeypatch):
    write_files(tmp_path, OLD)
    move = Path.replace

    def as_on_windows(source, target):
        if tmp_path / "b.pdf" in (source, target):
            raise PermissionError(errno.EACCES, "The file is in use")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(OutputError, match=r"b\.pdf: .* close it"):
        write_files(tmp_path, NEW)
    assert contents(tmp_path) == OLD
    assert not (tmp_path / "previous").exists()


@pytest.mark.parametrize("moves", range(8))
def test_ctrl_c_after_any_move_changes_nothing(tmp_path, monkeypatch, moves):
    write_files(tmp_path, OLD)
    move, done = Path.replace, iter(range(100))

    def interrupted(source, target):
        move(source, target)
        if next(done) == moves:
            raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_files(tmp_path, NEW)
    assert contents(tmp_path) == OLD


def test_a_file_in_the_folders_place_is_explained(tmp_path):
    (tmp_path / "out").write_text("mine")
    with pytest.raises(OutputError, match="A file stands where a folder is needed"):
        write_files(tmp_path / "out", NEW)

"""Telling a project from other files by its first bytes, without letting SQLite touch it."""

from pathlib import Path

from storage.files import exists, explained, file_error

SUFFIX = ".shiftwright"
APPLICATION_ID = int.from_bytes(b"Shwr")
_SQLITE = b"SQLite format 3\0"
_HEADER_BYTES = 100
_VERSION, _APPLICATION = slice(60, 64), slice(68, 72)


def is_project(path: Path) -> bool:
    """Whether it is meant as one; it may still be foreign or damaged."""
    if not exists(path) or not path.is_file():
        return False
    return path.suffix.lower() in (SUFFIX, ".sqlite", ".db") or _header(path).startswith(_SQLITE)


def format_version(path: Path) -> int:
    header = _header(path)
    if not header.startswith(_SQLITE) or len(header) < _HEADER_BYTES:
        raise file_error(path, "This is not a Shiftwright project, or it is damaged.")
    if int.from_bytes(header[_APPLICATION]) != APPLICATION_ID:
        raise file_error(path, "This is another program's database, not a Shiftwright project.")
    return int.from_bytes(header[_VERSION])


def _header(path: Path) -> bytes:
    with explained(path, "read"), path.open("rb") as file:
        return file.read(_HEADER_BYTES)

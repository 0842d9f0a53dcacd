"""Telling a project from other files by its header, which leaves the file as it is."""

from pathlib import Path

from storage.files import exists, explained, file_error
from storage.sqlite_files import Header, read_header

SUFFIX = ".shiftwright"
APPLICATION_ID = int.from_bytes(b"Shwr")


def is_project(path: Path) -> bool:
    """Whether it is meant as one; it may still be foreign or damaged."""
    if not exists(path) or not path.is_file():
        return False
    return path.suffix.lower() in (SUFFIX, ".sqlite", ".db") or _header(path) is not None


def format_version(path: Path) -> int:
    if (header := _header(path)) is None:
        raise file_error(path, "This is not a Shiftwright project, or it is damaged.")
    if header.application_id != APPLICATION_ID:
        raise file_error(path, "This is another program's database, not a Shiftwright project.")
    return header.user_version


def _header(path: Path) -> Header | None:
    with explained(path, "read"):
        return read_header(path)

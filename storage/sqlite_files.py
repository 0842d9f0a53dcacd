"""A SQLite database as files on disk: its address, its header, its lock and its journals.

Only SQLite may open the file. On POSIX, closing any other handle to it drops every lock that the
process holds on it, also that of a transaction on another thread. Failures are OSError.
"""

import errno
import os
import sqlite3
from contextlib import closing
from itertools import count
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

JOURNALS = "-journal", "-wal", "-shm"  # SQLite adds these to the database's name.
_HEADER_BYTES = 100
_DAMAGE = sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT


class Header(NamedTuple):
    application_id: int
    user_version: int


def address(path: Path, options: str) -> str:
    """Separators are escaped too, or SQLite would refuse the server in a Windows share's path."""
    return f"file:{quote(os.fsencode(path.absolute()), safe='')}?{options}"


def primary_code(error: sqlite3.Error) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def read_header(path: Path) -> Header | None:
    """None if it is no database. Nothing is locked, played back or written."""
    size = path.stat().st_size
    if path.is_dir():
        raise _os_error(errno.EISDIR)
    if size < _HEADER_BYTES:
        return None
    try:
        with closing(sqlite3.connect(address(path, "mode=ro&immutable=1"), uri=True)) as db:
            # In the middle of a commit, the header may count pages that are not written yet.
            db.execute("PRAGMA writable_schema = ON")
            return Header(*(db.execute(f"PRAGMA {name}").fetchone()[0] for name in Header._fields))
    except sqlite3.Error as error:
        if primary_code(error) in _DAMAGE:
            return None
        is_denied = primary_code(error) == sqlite3.SQLITE_CANTOPEN
        raise _os_error(errno.EACCES if is_denied else errno.EIO) from error


def settle(path: Path) -> None:
    """Play back its journal, so that it needs none. PermissionError if read-only or in use."""
    if not os.access(path, os.W_OK):
        raise _os_error(errno.EACCES)
    try:
        with closing(sqlite3.connect(address(path, "mode=rw"), timeout=0, uri=True)) as db:
            # With a write-ahead log, only this mode notices another program that has it open.
            db.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; ROLLBACK")
    except sqlite3.Error as error:
        if primary_code(error) not in _DAMAGE:
            raise _os_error(errno.EACCES) from error


def set_journals_aside(path: Path) -> None:
    """SQLite would play them into the next file of that name.

    They are renamed and not deleted, since their own database may only have been moved.
    """
    for journal in (Path(f"{path}{ending}") for ending in JOURNALS):
        if os.path.lexists(journal):
            names = (f"{journal}.old{number if number > 1 else ''}" for number in count(1))
            try:
                journal.rename(next(name for name in names if not os.path.lexists(name)))
            except OSError as error:
                raise OSError(error.errno, f"the old file {journal.name} is in the way") from error


def _os_error(code: int) -> OSError:
    return OSError(code, os.strerror(code))

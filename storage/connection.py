"""One transaction on a project file, with SQLite's errors as sentences.

Nothing stays open between transactions, so any thread or process may use a project.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlite_utils import Database

from solvers.core.errors import InputError
from storage.files import file_error
from storage.sqlite_files import address, primary_code

_WAIT_FOR_LOCK_SECONDS = 5
_CAUSES = {
    sqlite3.SQLITE_BUSY: "Another program is using the project. Try again when it has finished.",
    sqlite3.SQLITE_CANTOPEN: "Cannot open the project. Was it moved, or is its folder read-only?",
    sqlite3.SQLITE_FULL: "The disk is full, so the change was not made.",
    sqlite3.SQLITE_IOERR: "The disk is full or reported an error, so no change was made.",
    sqlite3.SQLITE_NOMEM: "The computer ran out of memory, so no change was made.",
    sqlite3.SQLITE_PERM: "The drive would not lock the project. Copy it to this computer.",
    sqlite3.SQLITE_READONLY: "The project or its folder is read-only, so the change was not made.",
}


def damaged(path: Path, detail: object) -> InputError:
    return file_error(path, f"The project is damaged ({detail}). It was left as it is.")


@contextmanager
def transaction(path: Path, write: bool = False, name: Path | None = None) -> Iterator[Database]:
    """Errors call the file `name`, where that differs from `path`."""
    uri = address(path, "mode=rw")
    try:
        with closing(sqlite3.connect(uri, timeout=_WAIT_FOR_LOCK_SECONDS, uri=True)) as connection:
            db = Database(connection, execute_plugins=False)
            db.execute("PRAGMA foreign_keys = ON")
            # Taking the lock first means a writer waits its turn instead of failing midway.
            connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield db
            connection.commit()
    except sqlite3.Error as error:
        cause = _CAUSES.get(primary_code(error))
        raise file_error(name or path, cause) if cause else damaged(name or path, error) from error

"""Reading and writing files so that a failure is a sentence and leaves nothing half done."""

import errno
import os
import re
import secrets
import sys
import time
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from itertools import count
from pathlib import Path

from solvers.core.errors import Fault, InputError
from solvers.core.folders import try_writing_in
from storage import sqlite_files

if sys.platform != "win32":
    import fcntl

_SCRATCH = ".shiftwright-part"
_SURELY_ABANDONED_SECONDS = 3600
_LONGEST_NAME = 120  # Bytes.


def file_error(path: Path | str, cause: str) -> InputError:
    return InputError(Fault(cause, str(path)))


@contextmanager
def explained(path: Path, verb: str) -> Iterator[None]:
    """Turn the system's errors into `Cannot <verb> it: <why>`."""
    try:
        yield
    except OSError as error:
        raise file_error(path, f"Cannot {verb} it: {error.strerror or error}.") from error


def exists(path: Path) -> bool:
    with explained(path, "read"):
        return path.exists()


@contextmanager
def replacing_database(path: Path) -> Iterator[Path]:
    """A scratch path that takes the place of `path`, free of old journals, if all ends well."""
    if path.name.lower().endswith(sqlite_files.JOURNALS):
        raise file_error(path, "A name that ends so is taken for a journal. Choose another name.")
    _sweep(path.parent)
    with _replacing(path) as scratch:
        yield scratch
        require_replaceable(path)  # Another program may have begun on it meanwhile.
        sqlite_files.set_journals_aside(path)


def write_files(contents: Iterable[tuple[Path, bytes]]) -> None:
    """No file is replaced until all are written."""
    sweep_once = cache(_sweep)
    with ExitStack() as finished:
        for path, content in contents:
            sweep_once(path.parent)
            finished.enter_context(_replacing(path)).write_bytes(content)


def require_replaceable(path: Path) -> None:
    """Renaming over a file would pass by its being read-only, or in use."""
    if not exists(path):
        return
    with explained(path, "write"):
        if not path.is_file():
            raise file_error(path, "This is a folder or a device, not a file. Choose another name.")
        try:
            if sqlite_files.read_header(path):
                sqlite_files.settle(path)
            else:
                _try_locking(path)
        except (BlockingIOError, PermissionError) as error:
            cause = "It is read-only, or open in another program. Close it, or choose another name."
            raise file_error(path, cause) from error
        except OSError as error:
            if error.errno not in (errno.ENOLCK, errno.ENOTSUP):  # Some drives have no locks.
                raise


def safe_name(text: str, taken: set[str]) -> str:
    """A file name for any text that every system takes, and that differs from those `taken`."""
    name = (
        re.sub(r'[\x00-\x1f\x7f<>:"/\\|?*]', "_", text)
        .encode()[:_LONGEST_NAME]
        .decode(errors="ignore")
    )
    name = name.strip(". ") or "_"
    name = f"_{name}" if re.match(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)|-", name) else name
    candidates = (f"{name} ({number})" if number > 1 else name for number in count(1))
    chosen = next(
        own for own in candidates if unicodedata.normalize("NFD", own.casefold()) not in taken
    )
    taken.add(unicodedata.normalize("NFD", chosen.casefold()))
    return chosen


def require_writable_folder(folder: Path) -> None:
    """Fail now, without making it, if this folder could not be made or written in later."""
    with explained(folder, "write in"):
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not nearest.is_dir():
            raise NotADirectoryError(errno.ENOTDIR, f"{nearest.name} is a file, not a folder")
        try_writing_in(nearest)


@contextmanager
def _replacing(path: Path) -> Iterator[Path]:
    require_replaceable(path)
    scratch = path.with_name(f".{secrets.token_hex(6)}{_SCRATCH}")
    try:
        with explained(path, "write"):
            path.parent.mkdir(parents=True, exist_ok=True)
            yield scratch
            with scratch.open("rb+") as written:
                os.fsync(written.fileno())
            scratch.replace(path)
    finally:
        with suppress(OSError):
            scratch.unlink()


def _try_locking(path: Path) -> None:
    """On Windows, opening it is the trial."""
    with path.open("rb+") as file:
        if sys.platform != "win32":
            for lock in (fcntl.flock, fcntl.lockf):
                lock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _sweep(folder: Path) -> None:
    """Remove what a write left behind when its process was killed."""
    with suppress(OSError):
        for path in folder.glob(f".*{_SCRATCH}*"):
            if time.time() - path.stat().st_mtime > _SURELY_ABANDONED_SECONDS:
                path.unlink()

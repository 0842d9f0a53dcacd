"""Reading and writing files so that a failure is a sentence and leaves nothing half done."""

import errno
import os
import re
import secrets
import sys
import tempfile
import time
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

from solvers.core.errors import Fault, InputError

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
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path that takes the place of `path` if the block ends well."""
    scratch = path.with_name(f".{secrets.token_hex(6)}{_SCRATCH}")
    require_replaceable(path)
    try:
        with explained(path, "write"):
            path.parent.mkdir(parents=True, exist_ok=True)
            _sweep(path.parent)
            yield scratch
            with scratch.open("rb+") as written:
                os.fsync(written.fileno())
            scratch.replace(path)
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_files(contents: Iterable[tuple[Path, bytes]]) -> None:
    """No file is replaced until all are written."""
    with ExitStack() as finished:
        for path, content in contents:
            finished.enter_context(replacing(path)).write_bytes(content)


def require_replaceable(path: Path) -> None:
    """Renaming over a file would pass by its being read-only, or in use."""
    if not exists(path):
        return
    with explained(path, "write"):
        if not path.is_file():
            raise file_error(path, "This is a folder or a device, not a file. Choose another name.")
        try:
            with path.open("rb+") as file:
                if sys.platform != "win32":
                    for lock in (fcntl.flock, fcntl.lockf):
                        lock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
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
        tempfile.TemporaryFile(dir=nearest).close()


def _sweep(folder: Path) -> None:
    """Remove what a write left behind when its process was killed."""
    with suppress(OSError):
        for path in folder.glob(f".*{_SCRATCH}*"):
            if time.time() - path.stat().st_mtime > _SURELY_ABANDONED_SECONDS:
                path.unlink()

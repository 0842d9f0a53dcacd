"""Reading and writing files so that a failure is a sentence and leaves nothing half done."""

import errno
import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from solvers.core.errors import Fault, InputError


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
    scratch = path.with_name(f".{secrets.token_hex(6)}.part")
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


def require_writable_folder(folder: Path) -> None:
    """Fail now, without making it, if this folder could not be made or written in later."""
    with explained(folder, "write in"):
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not nearest.is_dir():
            raise NotADirectoryError(errno.ENOTDIR, f"{nearest.name} is a file, not a folder")
        tempfile.TemporaryFile(dir=nearest).close()

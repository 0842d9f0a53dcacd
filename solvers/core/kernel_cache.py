"""Keeping compiled kernels between launches.

Each is one file that ends in its checksum, since damaged machine code may load and then crash or
give wrong results. What cannot be read is compiled again, and a failed write is passed over.
"""

import hashlib
import os
import secrets
import shutil
import sys
import zlib
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

from solvers.core.folders import try_writing_in

CORE_FOR_KERNELS = "chance", "clock", "compiled", "kits", "linking"
ENTRY_SUFFIX = ".nbc"
_CHECKSUM_BYTES = 4


def cache_folder(module: str) -> Path | None:
    """None where nothing can be written; kernels then compile at each launch."""
    return _folder(module.split(".")[1])


def read_entry(path: Path) -> bytes | None:
    """None if it is missing, unreadable or damaged."""
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    content = stored[:-_CHECKSUM_BYTES]
    return content if content and stored.endswith(_checksum(content)) else None


def write_entry(path: Path, content: bytes) -> None:
    """Other processes see all of it or none."""
    scratch = path.with_name(f"{secrets.token_hex(6)}.part")
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        scratch.write_bytes(content + _checksum(content))
        scratch.replace(path)
    _remove(scratch)


@cache
def _folder(kind: str) -> Path | None:
    base = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("shiftwright") / "kernels"
    folder = Path(base) / f"{kind}-{_fingerprint(kind)}"
    try:
        if folder.is_file():
            folder.unlink()
        folder.mkdir(parents=True, exist_ok=True)
        try_writing_in(folder)
        _drop_damaged(folder)
    except OSError:
        return None
    return folder


def _drop_damaged(folder: Path) -> None:
    """The marks that say a method is cached go too, so that it is compiled aside as at first."""
    if damaged := [path for path in folder.glob(f"*{ENTRY_SUFFIX}") if not read_entry(path)]:
        marks = (path for path in folder.glob("solvers.*") if path.suffix != ENTRY_SUFFIX)
        for path in (*marks, *damaged):
            _remove(path)


def _remove(path: Path) -> None:
    with suppress(OSError):
        if path.is_dir():
            shutil.rmtree(path)
        path.unlink()


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(_CHECKSUM_BYTES)


def _fingerprint(kind: str) -> str:
    """Of all that a kind's kernels can draw on. Numba would miss a change in another file."""
    digest = hashlib.sha256(f"{sys.version} {version('numba')}".encode())
    core = Path(__file__).parent
    shared = (core / f"{name}.py" for name in CORE_FOR_KERNELS)
    for path in (*shared, *sorted(core.with_name(kind).rglob("*.py"))):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]

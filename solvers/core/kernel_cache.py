"""Where compiled kernels are kept between launches."""

import hashlib
import os
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path


def cache_folder(module: str) -> Path | None:
    """None where nothing can be written; kernels then compile at each launch."""
    return _folder(module.split(".")[1])


@cache
def _folder(kind: str) -> Path | None:
    base = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("shiftwright") / "kernels"
    folder = Path(base) / f"{kind}-{_fingerprint(kind)}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def _fingerprint(kind: str) -> str:
    """Numba misses a change to a kernel in another file, so the folder is named for them all."""
    digest = hashlib.sha256(f"{sys.version} {version('numba')}".encode())
    core = Path(__file__).parent
    for path in sorted((*core.glob("*.py"), *core.with_name(kind).rglob("*.py"))):
        source = path.read_bytes()
        if b"kernel" in source:
            digest.update(f"{path} {path.stat().st_mtime_ns}".encode() + source)
    return digest.hexdigest()[:16]

"""Where compiled kernels are kept between launches."""

import hashlib
import os
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path


@cache
def cache_folder() -> Path | None:
    """None where nothing can be written; kernels then compile at each launch."""
    base = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("shiftwright") / "kernels"
    folder = Path(base) / _fingerprint()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def _fingerprint() -> str:
    """Numba misses a change to a kernel in another file, so the folder is named for them all."""
    digest = hashlib.sha256(f"{sys.version} {version('numba')}".encode())
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        source = path.read_bytes()
        if b"kernel" in source:
            digest.update(f"{path} {path.stat().st_mtime_ns}".encode() + source)
    return digest.hexdigest()[:16]

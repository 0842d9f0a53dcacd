"""Where compiled kernels are kept between launches."""

import hashlib
import os
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

CORE_FOR_KERNELS = "chance", "clock", "compiled", "kits", "linking"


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
    """Of all that a kind's kernels can draw on. Numba would miss a change in another file."""
    digest = hashlib.sha256(f"{sys.version} {version('numba')}".encode())
    core = Path(__file__).parent
    shared = (core / f"{name}.py" for name in CORE_FOR_KERNELS)
    for path in (*shared, *sorted(core.with_name(kind).rglob("*.py"))):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]

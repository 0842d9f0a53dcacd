"""Compiling kernels with Numba, and keeping them between launches."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {
    "nogil": True,
    "fastmath": {"nnan", "nsz", "reassoc", "contract"},
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "_nrt": False,  # Counting references to arrays in named tuples would cost more than the work.
}


def _fingerprint() -> str:
    """Numba misses a change to a kernel in another file, so the cache is named for all of them."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        source = path.read_bytes()
        if b"@kernel" in source or b"NamedTuple" in source:
            digest.update(source)
    return digest.hexdigest()[:16]


@cache
def _cache_folder() -> Path | None:
    """None where nothing can be written; kernels then compile at each launch."""
    base = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("shiftwright") / "kernels"
    folder = Path(base) / _fingerprint()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def kernel(function: Function) -> Function:
    """Compile a function on its first call, to run without the GIL. It cannot make arrays."""
    folder = _cache_folder()
    # Numba reads this setting while it decorates; other users of Numba keep their own.
    elsewhere, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
    try:
        return cast(Function, numba.njit(cache=folder is not None, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = elsewhere


def kernel_part(function: Function) -> Function:
    """A kernel that only kernels call. With no way in from Python it compiles far sooner."""
    return cast(Function, register_jitable(**_OPTIONS)(function))

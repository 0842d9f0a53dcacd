"""Compiling kernels with Numba."""

import hashlib
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, serialize

from solvers.core.kernel_cache import ENTRY_SUFFIX, cache_folder, read_entry, write_entry
from solvers.core.kits import declare_kits
from solvers.core.linking import KernelCompiler, PartCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {
    "nogil": True,
    "fastmath": {"nnan", "nsz", "reassoc", "contract"},
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "_nrt": False,  # Counting references to arrays in named tuples would cost more than the work.
}


class _Locator(caching._CacheLocator):  # type: ignore[misc]
    """Numba's own go by the source file's path, which a bundle may not have, or may change."""

    def __init__(self, function: Callable[..., Any], path: str) -> None:
        self._module, self._py_file = function.__module__, path

    @classmethod
    def from_function(cls, function: Callable[..., Any], path: str) -> "_Locator":
        return cls(function, path)

    def get_cache_path(self) -> str:
        return str(cache_folder(self._module))

    def ensure_cache_path(self) -> None:
        """Writing an entry does that. Numba's own trial can hang on Windows."""

    def get_source_stamp(self) -> None:
        """The folder's name stands for the source."""

    def get_disambiguator(self) -> str:
        return self._module


class _Entries(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_Locator,)


class _Files:
    """A file for each signature of a kernel. Numba's own have no checksum, and share an index."""

    def __init__(self, folder: str, stem: str) -> None:
        self._folder, self._stem = Path(folder), stem

    def load(self, key: object) -> object:
        content = read_entry(self._path(key))
        stored_key, compiled = pickle.loads(content) if content else (None, None)
        return compiled if stored_key == key else None

    def save(self, key: object, compiled: object) -> None:
        write_entry(self._path(key), serialize.dumps((key, compiled)))

    def _path(self, key: object) -> Path:
        digest = hashlib.sha256(repr(key).encode()).hexdigest()[:12]
        return self._folder / f"{self._stem}.{digest}{ENTRY_SUFFIX}"


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    _impl_class = _Entries

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _Files(self.cache_path, self._impl.filename_base)


def kernel(function: Function) -> Function:
    """Compile a function on its first call, to run without the GIL. It cannot make arrays."""
    declare_kits(function)
    compiled = numba.njit(pipeline_class=KernelCompiler, **_OPTIONS)(function)
    if cache_folder(function.__module__):
        compiled._cache = _Cache(function)
    return cast(Function, compiled)


def kernel_part(function: Function) -> Function:
    """A kernel that only kernels call. With no way in from Python it compiles far sooner."""
    return _part(function, forceinline=False)


def inlined(function: Function) -> Function:
    """A kernel part for hot loops, where passing tuples of arrays would cost more than the work."""
    return _part(function, forceinline=True)


def _part(function: Function, forceinline: bool) -> Function:
    """Python still gets the plain function, and kernels get one compiled copy for each signature.

    Numba's own ways compile a further copy for each constant argument, or for each kind of caller.
    """
    compiled = numba.njit(
        no_cpython_wrapper=True, forceinline=forceinline, pipeline_class=PartCompiler, **_OPTIONS
    )(function)
    typed = compiled.get_call_template
    compiled.get_call_template = lambda types, named: typed(
        tuple(map(numba.types.unliteral, types)), named
    )
    vars(function).update(compiled=compiled, _numba_type_=numba.types.Dispatcher(compiled))
    return function

"""Compiling kernels with Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import caching

from solvers.core.kernel_cache import cache_folder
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

    def get_source_stamp(self) -> None:
        """The folder's name stands for the source."""

    def get_disambiguator(self) -> str:
        return self._module


class _Entries(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_Locator,)


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    _impl_class = _Entries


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

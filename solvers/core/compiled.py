"""Compiling kernels with Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from solvers.core.kernel_cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {
    "nogil": True,
    "fastmath": {"nnan", "nsz", "reassoc", "contract"},
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "_nrt": False,  # Counting references to arrays in named tuples would cost more than the work.
}


def kernel(function: Function) -> Function:
    """Compile a function on its first call, to run without the GIL. It cannot make arrays."""
    folder = cache_folder(function.__module__)
    # Numba reads this setting while it decorates; other users of Numba keep their own.
    elsewhere, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
    try:
        return cast(Function, numba.njit(cache=folder is not None, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = elsewhere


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
    compiled = numba.njit(no_cpython_wrapper=True, forceinline=forceinline, **_OPTIONS)(function)
    typed = compiled.get_call_template
    compiled.get_call_template = lambda types, named: typed(
        tuple(map(numba.types.unliteral, types)), named
    )
    vars(function).update(compiled=compiled, _numba_type_=numba.types.Dispatcher(compiled))
    return function

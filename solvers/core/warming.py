"""Compiling a method's kernels into the cache, in processes of their own.

A method's module may list `WARM_UPS`: shares of its `warm_up` that can be done side by side.
"""

import gc
import os
import subprocess
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib import import_module
from types import ModuleType

from solvers.core.budget import usable_cores
from solvers.core.kernel_cache import cache_folder
from solvers.core.processes import start_module

MOST_PROCESSES = 2
_POLL_SECONDS = 0.05


def is_cached(module: str) -> bool:
    folder = cache_folder(module)
    return folder is not None and (folder / module).exists()


def compile_aside(module: str, stop: threading.Event | None = None) -> None:
    """Return when the cache is filled, or cannot be, or on `stop`. The GIL stays free meanwhile."""
    compile_all([[module]], stop)


def compile_all(groups: Iterable[Iterable[str]], stop: threading.Event | None = None) -> None:
    """The same for many modules, with a process for each group, or two for a single group.

    Only whole kernels are cached, so modules that use the same parts belong in one group.
    """
    lacking = (
        [name for name in own if cache_folder(name) and not is_cached(name)] for own in groups
    )
    jobs = [",".join(names) for names in lacking if names]
    count = min(MOST_PROCESSES, usable_cores()) if len(jobs) == 1 else 1
    stop = stop or threading.Event()
    processes = [
        start_module(__name__, subprocess.DEVNULL, job, str(number), str(count))
        for job in jobs
        for number in range(count)
    ]
    try:
        while any(process.poll() is None for process in processes) and not stop.wait(_POLL_SECONDS):
            pass
    finally:
        for process in processes:
            process.kill()
            process.wait()


@cache
def warmed_up(name: str) -> ModuleType:
    """What the cache lacks is compiled here, so this also shows why a process failed."""
    module = import_module(name)
    module.warm_up()
    # Numba's millions of objects stay for good. Each full collection would take 0.1 s over them.
    gc.freeze()
    if folder := cache_folder(name):
        with suppress(OSError):
            (folder / name).touch()
    return module


def _compile(names: str, number: str, count: str) -> None:
    gc.disable()  # Compiling makes millions of objects and frees few.
    modules = map(import_module, names.split(","))
    shares = [share for own in modules for share in getattr(own, "WARM_UPS", [own.warm_up])]
    for share in shares[int(number) :: int(count)]:
        share()


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        _compile(*sys.argv[1:])
    os._exit(0)  # Freeing those objects would keep the user waiting for another second.

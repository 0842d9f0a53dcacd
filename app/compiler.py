"""Getting methods ready without holding up the window.

Compiling holds the GIL for seconds, so another process does it and this one loads the result.
"""

import subprocess
import threading
from collections.abc import Callable, Collection
from concurrent.futures import Future, wait
from typing import TypeVar

from solvers.core.kernel_cache import cache_folder
from solvers.core.kind import AnyKind
from solvers.core.method import Method
from solvers.core.processes import start_module

ResultT = TypeVar("ResultT")
_POLL_SECONDS = 0.05


class Compiler:
    def __init__(self) -> None:
        self._ready: dict[Method, Future[None]] = {}
        self._processes: list[subprocess.Popen[bytes]] = []
        self._threads: list[threading.Thread] = []
        self._closed = False

    def prepare(self, kind: AnyKind, method: Method) -> Future[None]:
        """Start on a method, unless that has been done; the future ends when it can solve."""
        if method not in self._ready:
            self._ready[method] = Future()
            process = (
                None
                if method.is_cached or not cache_folder(method.module)
                else self._spawn(kind, method)
            )
            thread = threading.Thread(target=self._load, args=(method, process), name="compiler")
            self._threads.append(thread)
            thread.start()
        return self._ready[method]

    def close(self) -> None:
        self._closed = True
        for process in self._processes:
            process.kill()
        for thread in self._threads:
            thread.join()

    def _spawn(self, kind: AnyKind, method: Method) -> subprocess.Popen[bytes]:
        arguments = "compile", kind.name, "--module", method.module
        self._processes.append(start_module("app", subprocess.DEVNULL, *arguments))
        return self._processes[-1]

    def _load(self, method: Method, process: subprocess.Popen[bytes] | None) -> None:
        try:
            if process:
                process.wait()  # If it failed, compiling here succeeds or shows why.
            if not self._closed:
                method.compiled()
            self._ready[method].set_result(None)
        except Exception as error:
            self._ready[method].set_exception(error)


def when_ready(
    ready: Collection[Future[None]], stop: threading.Event, work: Callable[[], ResultT]
) -> ResultT | None:
    """For a job's thread. None if it is stopped while the compiler is still busy."""
    while wait(ready, _POLL_SECONDS).not_done:
        if stop.is_set():
            return None
    return work()

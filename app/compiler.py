"""Getting methods ready without holding up the window."""

import threading
from collections.abc import Callable, Collection
from concurrent.futures import Future, wait
from typing import TypeVar

from solvers.core.method import Method
from solvers.core.warming import compile_aside, warmed_up

ResultT = TypeVar("ResultT")
_POLL_SECONDS = 0.05


class Compiler:
    def __init__(self) -> None:
        self._ready: dict[Method, Future[None]] = {}
        self._threads: list[threading.Thread] = []
        self._closed = threading.Event()

    def prepare(self, method: Method) -> Future[None]:
        """Start on a method, unless that has been done; the future ends when it can solve."""
        if method not in self._ready:
            self._ready[method] = Future()
            thread = threading.Thread(target=self._load, args=(method,), name="compiler")
            self._threads.append(thread)
            thread.start()
        return self._ready[method]

    def close(self) -> None:
        self._closed.set()
        for thread in self._threads:
            thread.join()

    def _load(self, method: Method) -> None:
        try:
            compile_aside(method.module, self._closed)
            if not self._closed.is_set():
                warmed_up(method.module)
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

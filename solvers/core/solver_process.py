"""The far end of `programme.answers`: requests come in, and each one's findings go out."""

import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

_telling = threading.Lock()


def serve(solve: Callable[..., None]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on.
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests.put,), daemon=True).start()
    with _then_exit():
        while True:
            solve(*requests.get())
            tell()


def tell(**finding: object) -> None:
    """An empty one says that the request is finished."""
    with _telling:
        pickle.dump(finding, sys.stdout.buffer)
        sys.stdout.buffer.flush()


def _listen(put: Callable[[Any], None]) -> None:
    """The input ends when the parent does, and then so does any solve."""
    with _then_exit(), suppress(EOFError):
        while True:
            put(pickle.load(sys.stdin.buffer))


@contextmanager
def _then_exit() -> Iterator[None]:
    """At once: the usual way out would wait for the other thread."""
    try:
        yield
    except Exception:
        traceback.print_exc()
        os._exit(1)
    os._exit(0)

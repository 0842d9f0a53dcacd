"""The far end of `programme.findings`: a request comes in, and findings go out."""

import os
import pickle
import signal
import sys
import threading
import traceback
from collections.abc import Callable

_telling = threading.Lock()


def serve(solve: Callable[..., None]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on.
    request = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    try:
        solve(*request)
    except Exception:
        traceback.print_exc()
        os._exit(1)
    os._exit(0)  # The usual way out would wait for the thread above.


def tell(**finding: object) -> None:
    with _telling:
        pickle.dump(finding, sys.stdout.buffer)
        sys.stdout.buffer.flush()


def _exit_with_parent() -> None:
    sys.stdin.buffer.read()
    os._exit(0)

"""Starting another of Shiftwright's modules as a process, and keeping it for more work."""

import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

Process = subprocess.Popen[bytes]


def start_module(name: str, streams: int, *arguments: str) -> Process:
    """`streams` is what becomes of its standard input and output."""
    # -P keeps a folder in the working directory from standing in for one of our packages.
    command = [sys.executable, "-P", "-m", name, *arguments]
    environment = os.environ | {
        "PYTHONPATH": str(Path(__file__).parents[2]),
        "OPENBLAS_NUM_THREADS": "1",  # NumPy would start a thread for each core, and use none.
    }
    return subprocess.Popen(command, env=environment, stdin=streams, stdout=streams)


def end(process: Process) -> None:
    with suppress(OSError), process:  # Closing its input fails if some is still unsent.
        process.kill()


class Spares:
    """At most one idle process of each module. Starting one takes longer than a small solve."""

    def __init__(self) -> None:
        self._idle, self._keepers, self._lock = dict[str, Process](), 0, threading.Lock()

    @contextmanager
    def kept(self) -> Iterator[None]:
        """None is kept outside these blocks, which may overlap."""
        with self._lock:
            self._keepers += 1
        try:
            yield
        finally:
            with self._lock:
                self._keepers -= 1
                while self._idle and not self._keepers:
                    end(self._idle.popitem()[1])

    def take(self, module: str) -> Process:
        with self._lock:
            process = self._idle.pop(module, None)
        if process and process.poll() is None:
            return process
        if process:
            end(process)
        return start_module(module, subprocess.PIPE)

    def give_back(self, module: str, process: Process) -> None:
        with self._lock:
            if not self._keepers or self._idle.setdefault(module, process) is not process:
                end(process)


SPARES = Spares()

"""A solve in a terminal: progress on standard error, and Ctrl-C that keeps the best so far."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import click

from solvers.core.budget import Progress
from solvers.core.words import figure

_SECONDS_BETWEEN_LINES = 0.5


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    stop = threading.Event()
    signals = (signal.SIGINT, signal.SIGTERM)
    before = [signal.signal(number, lambda *_: stop.set()) for number in signals]
    try:
        yield stop
    finally:
        for number, handler in zip(signals, before, strict=True):
            signal.signal(number, handler)


class ProgressLines:
    def __init__(self) -> None:
        self._next_line_at = 0.0

    def __call__(self, progress: Progress) -> None:
        if progress.seconds < self._next_line_at:
            return
        self._next_line_at = progress.seconds + _SECONDS_BETWEEN_LINES
        best = f"best {figure(progress.objective)}" if progress.feasible else "no valid roster yet"
        bound = "" if progress.bound is None else f", bound {figure(progress.bound)}"
        click.echo(f"{progress.seconds:6.1f} s  {best}{bound}", err=True)

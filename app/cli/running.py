"""A solve in a terminal: progress on standard error, and Ctrl-C that keeps the best so far."""

import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator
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


@contextmanager
def progress_lines() -> Iterator[Callable[[Progress], None]]:
    """Print the latest progress now and then, if it is news."""
    latest: deque[Progress] = deque(maxlen=1)
    ended = threading.Event()

    def print_news() -> None:
        while not ended.wait(_SECONDS_BETWEEN_LINES):
            if latest:
                progress = latest.pop()
                best = (
                    f"best {figure(progress.objective)}"
                    if progress.feasible
                    else "no valid roster yet"
                )
                bound = "" if progress.bound is None else f", bound {figure(progress.bound)}"
                click.echo(f"{progress.seconds:6.1f} s  {best}{bound}", err=True)

    printer = threading.Thread(target=print_news)
    printer.start()
    try:
        yield latest.append
    finally:
        ended.set()
        printer.join()

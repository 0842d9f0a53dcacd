"""A solve in a terminal: progress on standard error, and Ctrl-C that keeps the best so far."""

import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import click

from app.exports.forms import Options, export_plan
from app.view import View
from solvers.core.budget import Budget, Progress
from solvers.core.dataset import Assessment, Dataset
from solvers.core.runs import Solve
from solvers.core.sheet import Tables
from solvers.core.solving import Result
from solvers.core.watching import Looker, Watch
from solvers.core.words import figure, quoted
from storage.checkpoints import SECONDS_APART, Checkpoint
from storage.exporters.targets import CSV, FOLDER, checked_form, export_roster

_SECONDS_BETWEEN_LINES = 0.5


def watched_solve(
    solve: Solve,
    data: Dataset,
    method: str,
    budget: Budget,
    start: Tables | None,
    stop: threading.Event,
    checkpoint: Checkpoint | None,
    out: Path | None,
) -> Result:
    """The best so far goes into the project now and then or, without one, to a folder or CSV."""
    watch, lookers = Watch(data, start), [checkpoint.looker] if checkpoint else []
    if out and not checkpoint and checked_form(out) in (FOLDER, CSV):
        lookers.append(Looker(SECONDS_APART, lambda best, _: export_roster(best.exported, out)))
    with progress_lines() as show, ThreadPoolExecutor(1, thread_name_prefix="solve") as pool:

        def on_progress(progress: Progress) -> None:
            show(progress)
            watch.note(progress)

        running = pool.submit(solve, data, method, budget, start, stop, on_progress)
        try:
            watch.follow(running, lookers, stop.is_set)
        finally:
            stop.set()
    if (error := running.exception()) and checkpoint and checkpoint.plan:
        error.add_note(f"Its best so far is the plan {quoted(checkpoint.plan.name)}.")
    return running.result()


def write_result(
    plan: Assessment, bound: float | None, out: Path, source: Path, identity: str
) -> None:
    if checked_form(out) in (FOLDER, CSV):
        export_roster(plan.exported, out)
    else:
        export_plan(View.unstored(plan, bound), out, Options(source.stem, identity=identity))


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

"""Work on other threads: solver runs with their progress, and slow reading."""

import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from app.view import View
from solvers.core import solving
from solvers.core.budget import Budget, Progress
from solvers.core.dataset import Assessment, Dataset
from solvers.core.runs import Solve
from solvers.core.sheet import Tables
from solvers.core.watching import Looker, Watch
from storage.checkpoints import Checkpoint

_POLL_SECONDS = 0.02
_NICENESS = 5  # The window goes first when the solver has every core.
_SECONDS_BETWEEN_VIEWS = 0.25


class Job(QObject):
    """Calls a function on its own thread. `ended` arrives on the window's thread."""

    ended = Signal()
    _returned = Signal()

    def __init__(self, work: Callable[[], Any]) -> None:
        super().__init__()
        self.outcome: Future[Any] = Future()
        self._work = work
        self._thread = threading.Thread(target=self._run, name="job")
        self._returned.connect(self.wait, Qt.ConnectionType.QueuedConnection)
        self._delivered = False

    def start(self) -> None:
        self._thread.start()

    def wait(self) -> None:
        """Block until the work is done, and send `ended` if that has not happened."""
        self._thread.join()
        if not self._delivered:
            self._delivered = True
            self.ended.emit()

    def _run(self) -> None:
        try:
            self.outcome.set_result(self._work())
        except Exception as error:
            self.outcome.set_exception(error)
        self._returned.emit()


class SolveJob(Job):
    """Its outcome is a Result, or None if it was stopped before the solver was ready."""

    improved = Signal()

    def __init__(
        self,
        data: Dataset,
        method: str,
        budget: Budget,
        start: Tables,
        ready: Future[None],
        scenario: int | None,
        checkpoint: Checkpoint | None = None,
        solve: Solve = solving.solve,
    ) -> None:
        super().__init__(self._solve)
        self.data, self.method, self.budget, self.scenario = data, method, budget, scenario
        self.best: View | None = None
        self.trace: list[tuple[float, float | None, float | None]] = []
        """Seconds, the best valid objective and the bound, at each change."""
        self.first_roster, self._ready, self._solver = start, ready, solve
        self._stop = threading.Event()
        self.checkpoint, self._watch = checkpoint, Watch(data, start)
        self._began: float | None = None
        self.returned_at: float | None = None

    @property
    def seconds(self) -> float | None:
        """How long it has been solving; None while it waits for the compiler."""
        return self._began and (self.returned_at or time.perf_counter()) - self._began

    @property
    def stopping(self) -> bool:
        return self._stop.is_set()

    def stop(self) -> None:
        self._stop.set()

    def finish(self) -> None:
        """Stop, and wait until it has ended."""
        self.stop()
        self.wait()

    def _solve(self) -> solving.Result | None:
        while not wait([self._ready], _POLL_SECONDS).done:
            if self._stop.is_set():
                return None
        self._ready.result()
        if sys.platform == "linux":
            os.nice(_NICENESS)  # Here it lowers only this thread, and those that it starts.
        self._began = time.perf_counter()
        with ThreadPoolExecutor(1, thread_name_prefix="solve") as pool:
            arguments = (
                self.data,
                self.method,
                self.budget,
                self.first_roster,
                self._stop,
                self._note,
            )
            running = pool.submit(self._solver, *arguments)
            running.add_done_callback(self._note_return)
            try:
                self._watch.follow(running, self._lookers(), self._stop.is_set)
            finally:
                self.stop()
        return running.result()

    def _note_return(self, _: object) -> None:
        self.returned_at = time.perf_counter()

    def _note(self, progress: Progress) -> None:
        self._watch.note(progress)
        objective = progress.objective if progress.feasible else None
        self.trace.append((progress.seconds, objective, progress.bound))

    def _lookers(self) -> list[Looker]:
        viewer = Looker(_SECONDS_BETWEEN_VIEWS, self._look)
        return [self.checkpoint.looker, viewer] if self.checkpoint else [viewer]

    def _look(self, best: Assessment, bound: float | None) -> None:
        view = View.unstored(best, bound, self.scenario, self.best)
        _ = [*view.presenter.rows]  # Worked out here, and not on the window's thread.
        self.best = view
        self.improved.emit()

"""Independent runs, side by side: on this machine's threads, or wherever `Workers` sends them."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from time import perf_counter
from typing import Protocol, TypeVar

from solvers.core import solving
from solvers.core.budget import Budget, Progress
from solvers.core.dataset import Dataset
from solvers.core.sheet import Tables
from solvers.core.solving import Result

OrderT = TypeVar("OrderT")
DoneT = TypeVar("DoneT")


class Solve(Protocol):
    def __call__(
        self,
        data: Dataset,
        method: str,
        budget: Budget,
        start: Tables | None = None,
        stop: threading.Event | None = None,
        on_progress: Callable[[Progress], None] | None = None,
    ) -> Result: ...


@dataclass(frozen=True)
class Workers:
    """There is room for `count` calls of `solve` at a time."""

    count: int
    solve: Solve = solving.solve

    def each(
        self, work: Callable[[OrderT], DoneT], orders: Sequence[OrderT], stop: threading.Event
    ) -> list[DoneT | None]:
        """None for those not begun by `stop`. A failure stops the rest, and is raised."""
        failures = []

        def attempt(order: OrderT) -> DoneT | None:
            try:
                return None if stop.is_set() else work(order)
            except BaseException as error:
                failures.append(error)
                stop.set()
                return None

        with ThreadPoolExecutor(self.count, thread_name_prefix="run") as pool:
            done = list(pool.map(attempt, orders))
        if failures:
            raise failures[0]
        return done


@dataclass(frozen=True)
class BestOf:
    """A `Solve` that makes several runs, each with the next seed, and keeps the best."""

    runs: int
    workers: Workers

    def __call__(
        self,
        data: Dataset,
        method: str,
        budget: Budget,
        start: Tables | None = None,
        stop: threading.Event | None = None,
        on_progress: Callable[[Progress], None] | None = None,
    ) -> Result:
        stop, began = stop or threading.Event(), perf_counter()
        sign = 1 if data.assess(data.blank_roster()).score.maximised else -1
        leader, lock, results = list[Progress](), threading.Lock(), list[Result]()

        def note(progress: Progress) -> None:
            with lock:
                if on_progress and all(rank(progress) >= rank(own) for own in leader):
                    leader[:] = [progress]
                    on_progress(progress)

        def rank(progress: Progress) -> tuple[bool, float]:
            return progress.feasible, progress.feasible * sign * progress.objective

        def run(number: int) -> None:
            seeded = replace(budget, seed=budget.seed + number)
            results.append(self.workers.solve(data, method, seeded, start, stop, note))
            if results[-1].score.meets(results[-1].bound):
                stop.set()

        failure = None
        try:
            self.workers.each(run, range(self.runs), stop)
        except Exception as error:
            if not results:
                raise
            failure = error
        if not results:  # It was stopped at once. A run still gives its first roster.
            run(0)
        return _best(results, sign, perf_counter() - began, failure)


def _best(
    results: Sequence[Result], sign: int, seconds: float, failure: Exception | None
) -> Result:
    def rank(result: Result) -> tuple[int, float, int]:
        return -len(result.score.violations), sign * result.score.objective, -result.budget.seed

    best = max(results, key=rank)
    bounds = [result.bound for result in results if result.bound is not None]
    bound = min(bounds, key=lambda bound: sign * bound, default=None)
    remarks = (f"Not all runs were finished. {failure}",) if failure else ()
    return replace(best, bound=bound, seconds=seconds, reasons=best.reasons + remarks)

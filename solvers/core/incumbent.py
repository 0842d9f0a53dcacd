"""The best that any of a method's threads has found, and the best bound."""

import math
import threading
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, Generic, TypeVar

from solvers.core.budget import Run
from solvers.core.cooling import coolings
from solvers.core.method import Outcome
from solvers.core.score import Score
from solvers.core.tolerances import rounding

FoundT = TypeVar("FoundT")
_NOISE, _MOST_NOISE = 1e-11, 1e-7  # Of a typical step, and in all.


class Incumbent(Generic[FoundT]):
    """Fewer `faults` beat a better value. A valid start stands until it is beaten.

    Every objective is a multiple of `grain`, unless that is 0. `scale` is a typical step in it.
    """

    def __init__(
        self,
        run: Run,
        start: Score,
        roster_of: Callable[[FoundT | None], Any],
        grain: float,
        scale: float,
    ) -> None:
        self.found: FoundT | None = None  # While this is None, the start is the best.
        self.faults, self.value = 0 if start.feasible else math.inf, start.objective
        self.bound: float | None = None
        self.grain = grain
        self._run, self._roster_of, self._sign = run, roster_of, 1 if start.maximised else -1
        self._noise, self._lock = min(_NOISE * scale, _MOST_NOISE), threading.Lock()

    @property
    def feasible(self) -> bool:
        return not self.faults

    @property
    def proven(self) -> bool:
        slack = max(self._noise, rounding(self.value) / 2)
        return (
            self.feasible
            and self.bound is not None
            and self._sign * (self.bound - self.value) <= slack
        )

    def on_grain(self, value: float) -> float:
        """Without the noise of a search's own arithmetic."""
        return self.grain * round(value / self.grain) if self.grain else value

    def offer(self, faults: float, value: float, found: Callable[[], FoundT]) -> None:
        with self._lock:
            if (-faults, self._sign * value) > (
                -self.faults,
                self._sign * self.value + self._noise,
            ):
                self.faults, self.value, self.found = float(faults), float(value), found()
                self._report()

    def tighten(self, bound: float) -> None:
        if self.grain:
            grains = self._sign * bound / self.grain
            slack = max(1e-9, min(1e-9 * abs(grains), 1e-3), 1e-14 * abs(grains))
            bound = self._sign * self.grain * math.floor(grains + slack)
        with self._lock:
            if self.bound is None or self._sign * bound < self._sign * self.bound:
                self.bound = float(bound) + 0.0
                self._report()

    def pursue(
        self, run: Run, search: Callable[[Run], None], prove: Callable[[], None] | None
    ) -> None:
        """The course of an `auto`. An exact method gets the time that the search has no use for."""
        for stage in run.rehearsed():
            if not self.proven:
                search(stage)
        is_repeatable = run.budget.iterations is not None
        if prove and not (run.over or self.proven or is_repeatable):
            prove()

    def coolings(self, run: Run, slices: float, patience: int) -> Iterator[Iterator[float]]:
        """They also end once the best is proven."""
        return coolings(run, slices, lambda: self.found, patience, until=lambda: self.proven)

    def outcome(self) -> Outcome[Any]:
        return Outcome(self._roster_of(self.found), self._shown_bound())

    def _shown_bound(self) -> float | None:
        return self.value if self.proven else self.bound

    def _report(self) -> None:
        if self.faults < math.inf:
            roster = partial(self._roster_of, self.found)
            self._run.report(self.value, self.feasible, self._shown_bound(), roster)

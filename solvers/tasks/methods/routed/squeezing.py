"""Toward fewer shifts: close one, and squeeze its work into the others."""

import threading
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.core.budget import Run
from solvers.core.chance import new_dice
from solvers.tasks.search.best import Best
from solvers.tasks.search.planner import Planner
from solvers.tasks.search.prices import Prices
from solvers.tasks.search.problem import NONE, Timetable

MOVES_A_SLICE = 120
SLICES_A_TURN = 100  # While places stay open, covering and closing take turns.
MOST_FOR_THE_BOUND = 0.4  # The share of the run after which it gets no more work.


class Cover(NamedTuple):
    open: int
    shifts: int
    timetable: Timetable


class Squeeze:
    """Threads search apart, and each goes on from the `fewest` that any has found."""

    def __init__(self, best: Best, first: Timetable) -> None:
        self._best, self._lock = best, threading.Lock()
        self._rents = np.zeros(len(best.problem.facts.windows))
        planner = Planner(best.problem, new_dice(0))
        planner.take(first, fills=True)
        planner.offer_to(best)
        self.fewest = Cover(planner.open, planner.shifts, planner.timetable())

    @property
    def is_done(self) -> bool:
        return self._best.is_done or self.fewest[:2] <= (0, self._best.least_shifts)

    def bound(self, run: Run) -> Iterator[None]:
        """The windows that the relaxation uses least get the highest rents."""
        best = self._best
        if not Prices.suit(best.problem):
            return
        prices = Prices(best.problem, new_dice(run.budget.seed))
        for _ in prices.ascend():
            if prices.bound > best.least_shifts:
                best.need(prices.bound)
            if run.spent > MOST_FOR_THE_BOUND:
                break
            self._rents = 1 - prices.mix.usage if prices.value else self._rents
            yield
        best.need(prices.bound)
        best.is_hopeless |= prices.is_hopeless and best.problem.is_whole

    def search(self, planner: Planner) -> Iterator[None]:
        covers = False
        while True:
            cover, slices = self.fewest, 0
            covers = bool(cover.open) and not (covers and cover.shifts)
            planner.allow(None if covers else cover.shifts - 1)
            planner.take(cover.timetable if covers else self._less_one(planner, cover.timetable))
            while self.fewest is cover and (slices < SLICES_A_TURN or not cover.open):
                planner.set_rents(self._rents)
                if planner.squeeze(cover.open - covers, MOVES_A_SLICE):
                    self._offer(planner)
                    covers = False
                slices += 1
                yield

    def _less_one(self, planner: Planner, timetable: Timetable) -> Timetable:
        facts, taken = planner.problem.facts, timetable.window != NONE
        lengths = facts.tasks["length"][facts.places["task"]][taken]
        minutes = np.bincount(timetable.window[taken], lengths, len(facts.windows))
        weight = np.where(
            (minutes > 0) & (facts.windows["pinned"] == 0), minutes * (1.5 - self._rents), np.inf
        )
        return timetable._replace(
            window=np.where(timetable.window == weight.argmin(), NONE, timetable.window)
        )

    def _offer(self, planner: Planner) -> None:
        planner.offer_to(self._best)
        with self._lock:
            if (planner.open, planner.shifts) < self.fewest[:2]:
                self.fewest = Cover(planner.open, planner.shifts, planner.timetable())

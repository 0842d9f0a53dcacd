"""One set of bookings being annealed, by one thread or by several in different weeks.

Threads that share bookings change only their own weeks. They may misjudge `team`, and `continuity`
at a border, since another thread moves meanwhile. That only adds noise: after each slice the
bookings are valued afresh, and the borders move.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from solvers.core.arrays import apart
from solvers.core.chance import new_dice
from solvers.engagements.methods.auto.advice import Advice
from solvers.engagements.methods.auto.layout import Layout
from solvers.engagements.methods.auto.moves import Guide, anneal
from solvers.engagements.search.bookings import Work
from solvers.engagements.search.problem import Problem
from solvers.engagements.search.state import new_trial, recount


class Annealer:
    def __init__(
        self, problem: Problem, advice: Advice, work: Work, threads: int, *seed: int
    ) -> None:
        self.grid = work.bookings.grid
        self._work, self._weeks = work, problem.weeks
        self._chance = np.random.default_rng(seed)
        self._threads = [
            (
                work._replace(
                    bookings=work.bookings._replace(stay=work.bookings.stay.copy()),
                    trial=new_trial(problem),
                ),
                Guide(
                    advice.suggested,
                    problem.useful,
                    np.arange(0),
                    np.zeros(0, bool),
                    _new_layout(),
                    new_dice(*seed, thread),
                ),
            )
            for thread in range(threads)
        ]

    def slices(self, heat: float, rounds: int) -> list[Callable[[], None]]:
        """One piece of work a thread. Call `value` after they have all been done."""
        weeks = np.roll(np.arange(self._weeks), self._chance.integers(self._weeks))
        pieces = []
        for (work, guide), own in zip(
            self._threads, np.array_split(weeks, len(self._threads)), strict=True
        ):
            owns = np.zeros(self._weeks, bool)
            owns[own] = True
            work.bookings.stay[:] = self._work.bookings.stay
            pieces.append(partial(anneal, work, guide._replace(weeks=own, owns=owns), heat, rounds))
        return list(pieces)

    def value(self) -> float:
        return recount(self._work)


def _new_layout() -> Layout:
    return Layout(*(apart(np.zeros(shape, np.int64)) for shape in (16, 16, (8, 4), (128, 3))))

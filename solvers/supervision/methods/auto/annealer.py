"""One roster being annealed, by one thread or by several."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from solvers.core.arrays import apart
from solvers.core.chance import new_dice
from solvers.core.parallel import Work
from solvers.supervision.methods.auto.crossing import absorb
from solvers.supervision.methods.auto.moves import MOST_QUEUED, Advice, Turf, anneal
from solvers.supervision.methods.auto.sharing import Sharing
from solvers.supervision.search.best import Best
from solvers.supervision.search.problem import Problem
from solvers.supervision.search.record import new_record, offer_record
from solvers.supervision.search.state import ELSEWHERE, State

# Neighbouring `shifts` would share a line of the processor's cache.
_OWN_TO_A_THREAD = ("taken", "shifts", "before", "totals", "journal", "touched", "gaps", "near")


class Annealer:
    def __init__(
        self, problem: Problem, advice: Advice, start: State, threads: int, seed: Sequence[int]
    ) -> None:
        self._model, self._advice = problem.model, advice
        self.state = state = State._make(apart(own) for own in start._asdict().values())
        self._sharing = Sharing(problem.model, advice.seeds, threads, seed) if threads > 1 else None
        self._turfs = [self._new_turf(seed, number) for number in range(threads)]
        self._views = [
            state._replace(**{name: apart(getattr(state, name)) for name in _OWN_TO_A_THREAD})
            for _ in range(threads if self._sharing else 0)
        ]

    def slices(self, heat: float, pricing: float, moves: int) -> list[Work]:
        """Works that may run side by side. Call `gather` when all are done."""
        if self._sharing:
            self._sharing.deal(self.state.taken)
            for number, (view, turf) in enumerate(zip(self._views, self._turfs, strict=True)):
                view.taken[:] = np.where(
                    self._sharing.of_task == number, self.state.taken, ELSEWHERE
                )
                view.totals[:], view.shifts[:] = self.state.totals, self.state.shifts
                turf.is_mine[:] = self._sharing.of_window == number
        return [
            partial(
                anneal, self._model, view, self._advice, turf, float(heat), float(pricing), moves
            )
            for view, turf in zip(self._views or [self.state], self._turfs, strict=True)
        ]

    def gather(self, best: Best) -> None:
        state = self.state
        if self._sharing:
            for number, view in enumerate(self._views):
                np.copyto(state.taken, view.taken, where=self._sharing.of_task == number)
                np.copyto(state.shifts, view.shifts, where=self._sharing.of_window == number)
            for name in state.totals.dtype.names:
                state.totals[name] += sum(
                    view.totals[name] - state.totals[name] for view in self._views
                )
        else:
            offer_record(self._turfs[0].record, best)
        self.offer_to(best)

    def offer_to(self, best: Best) -> None:
        best.offer_state(self.state)

    def absorb(self, other: "Annealer") -> None:
        absorb(self._model, self.state, other.state)

    def _new_turf(self, seed: Sequence[int], number: int) -> Turf:
        return Turf(
            is_mine=np.ones(len(self._model.windows), np.int64),
            dice=new_dice(*seed, number),
            queue=np.zeros(MOST_QUEUED + 1, np.int64),
            keys=np.zeros(MOST_QUEUED + 1),
            # A thread that shares a roster never sees all of it.
            record=new_record(self.state, math.inf if self._sharing else -math.inf),
        )

"""`auto` for fixed-time tasks: threads take turns at the strategies until all is proven."""

import threading
from collections import deque
from collections.abc import Callable, Sequence

import numpy as np

from solvers.core.budget import Run
from solvers.core.chance import Dice, new_dice
from solvers.core.method import Outcome
from solvers.core.parallel import on_each_thread
from solvers.core.words import counted
from solvers.tasks.bound import Relaxation, shifts_bound
from solvers.tasks.methods.auto import strategies
from solvers.tasks.methods.auto.beliefs import Beliefs
from solvers.tasks.methods.auto.covers import assignments_of, salvage, shifts_by_window
from solvers.tasks.methods.auto.record import Record
from solvers.tasks.methods.auto.search import Cover, Search
from solvers.tasks.model import Instance, Roster
from solvers.tasks.parameters import FIRST_STEP, LAST_STEP
from solvers.tasks.parts import split
from solvers.tasks.search.settling import completed
from solvers.tasks.smallest import smallest_instance

Lines = tuple[Callable[[Record, Dice], strategies.Strategy], ...]

SEARCHES = (strategies.cover_more, strategies.aim_at_bound, strategies.descend, strategies.believe)
BOUNDS = (strategies.bound_open_places, strategies.bound_shifts)


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    solve = _searched(instance, start, run)
    found = solve.outcome()
    return completed(instance, start, found, run) if solve.may_miss_a_roster else found


def search(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    """For the fewest shifts, whatever the objective, and with no last resort."""
    return _searched(instance, start, run).outcome()


def cover(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    """As many places filled as can be, however many shifts that takes."""
    solve = _Solve(instance, start, run, (strategies.cover_more,), (strategies.bound_open_places,))
    on_each_thread(run, solve.work)
    return solve.outcome()


def warm_up() -> None:
    part = split(smallest_instance(), ()).parts[0]
    own = Search(part, new_dice(0))
    own.resume_from(own.greedy(), closing=1)
    own.seek(open_places=0)
    Beliefs(part, 1, new_dice(0)).advance(sweeps=1, feedback=0.0)
    Relaxation(part, 1.0, new_dice(0)).advance(sweeps=1)
    shifts_bound(part.options, np.ones(1), open_places=0)


def _searched(instance: Instance, start: Roster, run: Run) -> "_Solve":
    solve = _Solve(instance, start, run, SEARCHES, BOUNDS)
    solve.report()
    on_each_thread(run, solve.work)
    return solve


class _Solve:
    def __init__(
        self, instance: Instance, start: Roster, run: Run, searches: Lines, bounds: Lines
    ) -> None:
        self._instance, self._run, self._searches, self._bounds = instance, run, searches, bounds
        self._pins = tuple(item for item in start if item.pinned)
        self._remainder = split(instance, self._pins)
        self._reporting = threading.Lock()
        shifts = shifts_by_window(instance, start)
        self._records = []
        for part in self._remainder.parts:
            candidates = salvage(part, shifts), Search(part, new_dice(0)).greedy()
            first = min(candidates, key=lambda cover: cover[:2])
            self._records.append(
                Record(part, first, (FIRST_STEP.of(run), LAST_STEP.of(run)), self.report)
            )

    @property
    def may_miss_a_roster(self) -> bool:
        """Whether places are open, with no proof that some must be."""
        covers = [record.best for record in self._records]
        return self._open_places(covers) > 0 == self._least_open_places()

    def work(self, thread: int) -> None:
        """Every thread searches every part; each part's bounds belong to one thread."""
        run, turns = self._run, deque[tuple[Record, strategies.Strategy]]()
        for number, record in enumerate(self._records):
            lines = self._searches + self._bounds * (number % run.budget.workers == thread)
            for place, line in enumerate(lines):
                dice = new_dice(run.budget.seed, thread, number, place)
                turns.append((record, line(record, dice)))
        while turns and run.next_slice():
            record, strategy = turns.popleft()
            if not record.proven and next(strategy, StopIteration) is not StopIteration:
                turns.append((record, strategy))

    def report(self) -> None:
        with self._reporting:
            covers = [record.best for record in self._records]
            shifts = self._remainder.pinned_shifts + sum(cover.shifts for cover in covers)
            complete = not self._open_places(covers)
            self._run.report(shifts, complete, self._bound(), lambda: self._roster(covers))

    def outcome(self) -> Outcome[Roster]:
        covers = [record.best for record in self._records]
        return Outcome(self._roster(covers), self._bound(), self._remarks(covers))

    def _bound(self) -> int:
        return self._remainder.pinned_shifts + sum(record.least_shifts for record in self._records)

    def _open_places(self, covers: Sequence[Cover]) -> int:
        return self._remainder.hopeless_places + sum(cover.open_places for cover in covers)

    def _least_open_places(self) -> int:
        return self._remainder.hopeless_places + sum(r.least_open_places for r in self._records)

    def _remarks(self, covers: Sequence[Cover]) -> tuple[str, ...]:
        open_places = self._open_places(covers)
        if not open_places:
            return ()
        least = self._least_open_places()
        roster = "roster that keeps the pins" if self._pins else "roster"
        left = f"This leaves {counted(open_places, 'place')} on tasks open"
        if least == open_places:
            return (f"{left}, and no {roster} leaves fewer.",)
        if least:
            return (f"{left}; every {roster} leaves at least {least:,}.",)
        return (f"{left}. A complete roster may still exist: try solving for longer.",)

    def _roster(self, covers: Sequence[Cover]) -> Roster:
        instance, roster = self._instance, list(self._pins)
        for part, cover in zip(self._remainder.parts, covers, strict=True):
            roster += assignments_of(instance, part, cover)
        return tuple(roster)

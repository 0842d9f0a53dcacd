"""A roster as the search holds it, and the ways from and to a whole roster."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from solvers.core.arrays import Ints, Records
from solvers.core.dataset import Dataset
from solvers.supervision.fit import Span, break_parts, gaps_around
from solvers.supervision.generate import generate
from solvers.supervision.kind import SUPERVISION
from solvers.supervision.model import (
    Assignment,
    Instance,
    Roster,
    Stint,
    by_operator,
)
from solvers.supervision.search.frames import Frame
from solvers.supervision.search.problem import Problem
from solvers.supervision.search.state import State, fill, new_state


class Solution(NamedTuple):
    taken: Ints  # Each task's pair, or less than 0.
    spans: Ints  # Each window's shift.

    @classmethod
    def of(cls, taken: Ints, shifts: Records) -> Self:
        return cls(taken.copy(), np.column_stack((shifts["start"], shifts["end"])))


def by_efficiency(problem: Problem) -> Ints:
    """All pairs: those that must be covered first, then by gain over the bandwidth they take."""
    pairs, tasks = problem.model.pairs, problem.model.tasks
    return np.lexsort((-pairs["gain"] / np.exp(pairs["log_area"]), -tasks["duty"][pairs["task"]]))


def started(problem: Problem, order: Ints) -> State:
    """The pins, as much of the start as is legal, and then each pair of `order` that still fits."""
    model, state, kept = problem.model, new_state(problem), _pairs_of_start(problem)
    duty = model.tasks["duty"][model.pairs["task"]]
    first = np.concatenate((kept, order[duty[order] > 0]))
    fill(model, state, first[np.argsort(-duty[first], kind="stable")], False)
    fill(model, state, order, True)
    return state


def roster_of(problem: Problem, solution: Solution) -> Roster:
    """Pinned rows are kept even where the search found no legal place for them."""
    start, pairs = problem.start, problem.model.pairs
    chosen = pairs[np.sort(solution.taken[solution.taken >= 0])]
    assignments = [item for item in start.assignments if item.pinned]
    shifts = {shift for shift in start.shifts if shift.pinned}
    breaks = {pause for pause in start.breaks if pause.pinned}
    pinned = {item.task for item in assignments}
    firsts = chosen["window"].searchsorted(np.arange(len(problem.frames) + 1))
    for window, frame in enumerate(problem.frames):
        work = chosen[firsts[window] : firsts[window + 1]]
        assignments += [
            Assignment(t, frame.operator) for t in work["task"].tolist() if t not in pinned
        ]
        breaks.update(frame.breaks)
        if frame.shift or len(work):
            opens, closes = solution.spans[window].tolist()
            shift = frame.shift or Stint(opens, closes, frame.operator)
            parts = _further_breaks(frame, shift, work[["start", "end"]].tolist())
            shifts.add(shift)
            breaks.update(Stint(*part, frame.operator) for part in parts)
    return Roster(assignments, sorted(shifts), sorted(breaks))


def _further_breaks(frame: Frame, shift: Stint, work: Sequence[Span]) -> list[Span]:
    """What a shift needs beyond the parts that are held. A part needs no preparation before it."""
    limits, held = frame.limits, frame.breaks
    taken = [*work, *((pause.start + limits.preparation, pause.end) for pause in held)]
    owed = limits._replace(pause=limits.pause - sum(pause.end - pause.start for pause in held))
    return break_parts(owed, gaps_around(limits, taken), shift.start, shift.end)


def _pairs_of_start(problem: Problem) -> Ints:
    numbers, tasks = [], problem.instance.tasks
    parts = by_operator(problem.instance, problem.start)
    for window, frame in enumerate(problem.frames):
        part, (opens, closes) = parts[frame.operator], frame.available
        inside = [shift for shift in part.shifts if opens <= shift.start and shift.end <= closes]
        for item in part.assignments:
            task = tasks[item.task]
            elsewhere = any(s.holds(task) and s not in inside[:1] for s in part.shifts)
            if opens <= task.start and task.end <= closes and not (inside and elsewhere):
                numbers.append(problem.pair_of(item.task, window))
    return np.array([number for number in numbers if number is not None], np.int64)


def smallest_instance() -> Instance:
    """For compiling with: too full for its first roster to be proven best."""
    tables = generate(seed=0, tasks=30, operators=1, days=1)
    instance: Instance = Dataset.checked(SUPERVISION, tables).instance
    return instance

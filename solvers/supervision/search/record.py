"""The best roster that one thread's kernel has passed through."""

import math
from typing import NamedTuple

from solvers.core.arrays import Ints, Records, records
from solvers.core.compiled import kernel_part
from solvers.supervision.search.best import Best
from solvers.supervision.search.problem import Model
from solvers.supervision.search.solution import Solution
from solvers.supervision.search.state import State


class Record(NamedTuple):
    figures: Records  # One row. Its worth is its value with that of its duties.
    taken: Ints
    shifts: Records


def new_record(state: State, worth_to_beat: float = -math.inf) -> Record:
    figures = records(1, "duties", "value worth")
    figures["duties"], figures["value"], figures["worth"] = -1, -math.inf, worth_to_beat
    return Record(figures, state.taken.copy(), state.shifts.copy())


def offer_record(record: Record, best: Best) -> None:
    (figures,) = record.figures
    best.offer_doing(
        figures["duties"], figures["value"], lambda: Solution.of(record.taken, record.shifts)
    )


@kernel_part
def note(model: Model, state: State, value: float, record: Record) -> bool:
    """Keep this roster if it is the best so far."""
    figures, duties = record.figures[0], state.totals[0].duties
    if value + model.weights.duty * duties <= figures.worth:
        return False
    figures.worth, figures.value, figures.duties = (
        value + model.weights.duty * duties,
        value,
        duties,
    )
    for task in range(len(state.taken)):
        record.taken[task] = state.taken[task]
    for window in range(len(state.shifts)):
        record.shifts[window] = state.shifts[window]
    return True

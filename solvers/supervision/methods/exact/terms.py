"""The terms that depend on whole shifts, as columns and rows.

A mean is made linear by a flag for each value of its divisor, each with a copy of its total.
"""

from collections.abc import Sequence

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.programme import Programme
from solvers.supervision.methods.exact.rules import Shift, flags
from solvers.supervision.search.problem import Model


def add_consecutive(programme: Programme, model: Model, taken: Ints, weight: float) -> None:
    pairs = model.pairs[["window", "task"]].tolist()
    column, follows = dict(zip(pairs, taken, strict=True)), model.tasks["follows"]
    links = [(column[w, t], column[w, follows[t]]) for w, t in pairs if (w, follows[t]) in column]
    both = programme.columns(np.full(len(links), weight), whole=True)
    for side in np.array(links, np.int64).reshape(-1, 2).T:
        programme.require(0, (1, both), (-1, side))


def add_groups(
    programme: Programme, model: Model, taken: Ints, shifts: Sequence[Shift], weight: float
) -> None:
    kinds, kind_of = np.unique(model.pairs[["window", "group"]], return_inverse=True)
    seen, counts = flags(programme, len(kinds)), np.arange(1, len(shifts) + 1)
    programme.require(0, (1, taken), (-1, seen[kind_of]))
    is_count = flags(programme, len(counts))
    totals = programme.columns(-weight / counts, upper=len(kinds), whole=True)
    programme.require(0, (1, totals), (-len(kinds), is_count))
    one, at_most_the_shifts, at_least_the_groups = programme.rows([1, 0, 0])
    programme.add(one, is_count)
    programme.add(at_most_the_shifts, is_count, counts)
    programme.add(at_most_the_shifts, [shift.begun.columns[-1] for shift in shifts], -1)
    programme.add(at_least_the_groups, seen)
    programme.add(at_least_the_groups, totals, -1)


def add_workload(
    programme: Programme, model: Model, shifts: Sequence[Shift], weight: float
) -> None:
    windows = model.windows
    lengths = np.arange(
        1, np.minimum(windows["longest"], windows["closes"] - windows["opens"]).sum() + 1
    )
    is_length = flags(programme, len(lengths))
    totals = programme.columns(weight / lengths, upper=lengths, whole=True)
    programme.require(0, (1, totals), (-lengths, is_length))
    one, at_least_the_shifts, at_most_the_busy = programme.rows([1, 0, 0])
    programme.add(one, is_length)
    programme.add(at_least_the_shifts, is_length, -lengths)
    programme.add(at_most_the_busy, totals)
    for shift in shifts:
        programme.add(at_least_the_shifts, shift.begun.columns)
        programme.add(at_least_the_shifts, shift.over.columns, -1)
        programme.add(at_most_the_busy, shift.busy, -shift.busy_slots)

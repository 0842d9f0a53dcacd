"""The hard rules as rows. A shift is two staircases over its window's slots: begun, and over."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solvers.core.arrays import Ints, Record
from solvers.core.programme import Programme
from solvers.supervision.model import FULL
from solvers.supervision.search.problem import Model


class Steps(NamedTuple):
    """A column for each slot from `opens`, after one that is always 0."""

    opens: int
    columns: Ints

    def at(self, slots: ArrayLike) -> Ints:
        found: Ints = self.columns[
            (np.asarray(slots) - self.opens + 1).clip(0, len(self.columns) - 1)
        ]
        return found


class Shift(NamedTuple):
    slots: Ints  # With the window's end.
    begun: Steps
    over: Steps
    busy: Ints  # A column for each run of slots in which the same tasks could run.
    busy_slots: Ints


def flags(programme: Programme, count: int) -> Ints:
    return programme.columns(np.zeros(count), whole=True)


def add_shifts(programme: Programme, model: Model, taken: Ints) -> list[Shift]:
    """`taken` has each pair's column."""
    (zero,) = programme.columns([0.0], upper=0, whole=True)
    shifts = [
        _add_shift(programme, model, window, taken, zero)
        for window in model.windows.view(np.recarray)
    ]
    for number, window in enumerate(model.windows.view(np.recarray)):
        own = shifts[number]
        neighbours = model.neighbours[window.first_neighbour : window.stop_neighbour]
        for other in (shifts[later] for later in neighbours[neighbours > number]):
            working = (1, own.begun.at(own.slots)), (-1, own.over.at(own.slots))
            near = (
                (1, other.begun.at(own.slots + window.rest)),
                (-1, other.over.at(own.slots - window.rest)),
            )
            programme.require(1, *working, *near)
        if window.overlaps:
            held = flags(programme, len(neighbours) + 1)
            programme.add(programme.rows([1]), held)
            for flag, shift in zip(held, (shifts[n] for n in (number, *neighbours)), strict=True):
                inside = (
                    (1, shift.over.at(window.available_to)),
                    (-1, shift.begun.at(window.available_from - 1)),
                )
                programme.require(0, *inside, (-1, flag))
    return shifts


def _add_shift(programme: Programme, model: Model, window: Record, taken: Ints, zero: int) -> Shift:
    slots = np.arange(window.opens, window.closes + 1)
    begun, over, paused = (
        Steps(window.opens, np.append(zero, flags(programme, len(slots)))) for _ in range(3)
    )
    for steps in (begun, over):
        programme.require(0, (1, steps.at(slots - 1)), (-1, steps.at(slots)))
    programme.require(0, (1, over.at(slots)), (-1, begun.at(slots - max(1, window.shortest))))
    programme.require(0, (1, begun.at(slots)), (-1, over.at(slots + window.longest)))
    if window.pinned:
        programme.require(-1, (-1, begun.at(window.opens)))
    else:
        programme.add(
            programme.require(0, (1, begun.at(window.closes))),
            taken[window.first : window.stop],
            -1,
        )

    is_long = flags(programme, 1)
    programme.require(
        0, (1, begun.at(slots)), (-1, over.at(slots + window.unbroken)), (-1, is_long)
    )
    programme.add(programme.require(0, (window.pause, is_long)), paused.at(slots), -1)
    programme.require(0, (1, paused.at(slots)), (1, over.at(slots)), (-1, begun.at(slots)))
    allowed = (
        (1, begun.at(slots - window.latest)),
        (-1, begun.at(slots - min(window.earliest, window.latest))),
    )
    programme.require(0, (1, paused.at(slots)), *allowed)
    for later in range(1, min(window.part, len(slots))):
        programme.require(
            0, (1, paused.at(slots)), (-1, paused.at(slots - 1)), (-1, paused.at(slots + later))
        )
    repeated = slots[(window.repeat_from <= slots) & (slots < window.repeat_to)]
    for steps in (begun, over, paused):
        for sign in (1, -1):
            programme.require(0, (sign, steps.at(repeated)), (-sign, steps.at(repeated - 1)))

    pairs, own = model.pairs[window.first : window.stop], taken[window.first : window.stop]
    cuts = np.unique(np.concatenate((pairs["start"], pairs["end"])))
    busy = flags(programme, max(0, len(cuts) - 1))
    for flag, (start, end) in zip(busy, pairwise(cuts), strict=True):
        running = (pairs["start"] <= start) & (start < pairs["end"])
        programme.require(0, (1, flag), (1, over.at(end - 1)), (-1, begun.at(start)))
        programme.require(
            1,
            (1, flag),
            (1, paused.at(np.arange(max(window.opens, start - window.preparation), end))),
        )
        programme.add(programme.require(0, (-FULL, flag)), own[running], pairs["width"][running])
        programme.add(programme.require(0, (1, flag)), own[running], -1)
        groups, group_of = np.unique(pairs["group"][running], return_inverse=True)
        watched = flags(programme, len(groups))
        programme.require(0, (1, own[running]), (-1, watched[group_of]))
        programme.require(0, (1, watched), (-1, flag))
        programme.add(programme.require(0, (-model.most_groups, flag)), watched)
    return Shift(slots, begun, over, busy, np.diff(cuts))

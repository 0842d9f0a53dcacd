"""What a roster adds up to, in each primitive that is a sum."""

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.shifts.primitives.model import Choices, Counter, Primitives, Row


def counter_levels(primitives: Primitives, counter: Counter, shapes: Ints, until: int) -> Ints:
    """(people, windows), over the days before `until`. `shapes` is by person and day."""
    own = shapes[[*counter.people]]
    plain = counter.weights[own] * (counter.counted & (np.arange(own.shape[1]) < until))
    amounts = plain
    if counter.depends is not None and counter.after is not None:
        past = primitives.past[[*counter.people], -1:]
        before = np.hstack((past if past.size else own[:, :1], own[:, :-1]))
        amounts = plain * (~counter.depends | counter.after[before])
    so_far = np.pad(amounts.cumsum(axis=1), ((0, 0), (1, 0)))
    first, stop = counter.windows.clip(0).T
    on_first_days = (plain - amounts)[:, first] * (counter.windows[:, 0] >= 0)
    levels: Ints = so_far[:, stop] - so_far[:, first] + on_first_days
    return levels


def row_levels(row: Row, choices: Choices, until: int) -> Ints:
    """(windows,), over the days before `until`."""
    matches = row.shapes[choices.shapes] & (row.skill is None or choices.skills == row.skill)
    so_far = np.append(0, (row.factors @ matches).cumsum())
    first, stop = row.windows.clip(max=until).T
    levels: Ints = so_far[stop] - so_far[first]
    return levels


def on_duty(primitives: Primitives, choices: Choices) -> Ints:
    """(skills, slots): the people who meet demand."""
    slots = primitives.instance.demand.shape[1]
    steps = np.zeros((max(1, len(primitives.skills)), slots + 1), np.int64)
    edges = primitives.shapes.duty[choices.shapes] + primitives.day_slots[:, None]
    np.add.at(steps, (choices.skills[..., None], edges.clip(0, slots)), [1, -1, 1, -1])
    return steps.cumsum(axis=1)[: len(primitives.skills), :-1]


def outside(levels: Ints, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """How far each level is below its limits, and how far above."""
    return (low - levels).clip(0), (levels - high).clip(0)

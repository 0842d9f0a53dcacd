"""The primitives as the flat arrays that the engine's kernels read.

A **choice** is the place of an option in its person's and day's menu, times `Sizes.roles`, plus
the place of a role among the person's. A broken must costs a penalty for each unit.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.core.arrays import Floats, Indexes, Ints, Records

ANY_ROLE = NO_CHOICE = -1
SKIPPED, COUNTED, DEPENDS = range(3)  # What a counter does with a day.
UNLIMITED = 1e12  # In place of infinity, which kernels could not subtract from itself.

PERSON = (
    "roles team first_counter stop_counter yesterday "
    "start states symbols depth day_types successors arcs contexts context_shapes context_count"
)
"""From `start` on, these are of their automaton. The four before the last are offsets."""
OPTION = "shape symbol role", "cost"
COUNTER = (
    "first stop opens weights days after is_must is_tracked idle level",
    "low high under over unit",
)
"""`opens` is its window's first day even before the period. `unit` is one shift's amount."""
ROW = "is_must is_long day", "low high under over scale stiffness penalty"
"""`scale` is a typical dual. A long row spans days, so one column may add much to it."""


class Sizes(NamedTuple):
    days: int
    roles: int  # The most that anyone has.
    rules: int  # Shift types, and the day off.
    skills: int  # That rows tell apart, and one more for rows of any skill.
    slots: int  # Of one skill's demand.
    layer: int  # The rows of one `Demand`. Those come first.
    layers: int
    change_cost: float
    penalty: float  # For a unit of a person's own must.


class Model(NamedTuple):
    sizes: Sizes
    people: Records  # (people,) of PERSON
    menus: Ints  # (people * days + 1,): where each menu begins in `options`.
    options: Records  # Of OPTION
    roles: Records  # (people, roles): skill, and cost.
    homes: Ints  # (people, days): the choice that is no change, or NO_CHOICE.
    shapes: Records  # (shapes,): rule from 1, and the slots of `Shapes.duty`.
    day_slots: Ints  # (days,)
    successors: Indexes  # Each automaton's, end to end, as are the next four.
    arc_costs: Floats  # With penalties.
    arc_breaches: Ints
    contexts: Indexes
    context_shapes: Ints
    day_types: Ints  # (automata, days)
    weights: Floats  # (vectors, shapes): the counters' `weights` and `after`.
    counted: NDArray[np.int8]  # (vectors, days): SKIPPED, COUNTED or DEPENDS.
    entry_starts: Ints  # By team, day, rule and skill: where its entries begin.
    entries: Indexes  # A row times 2, plus 1 if the choice counts against it.

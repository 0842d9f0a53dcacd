"""The primitives, and an instance compiled to them. Days count from the period's first."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints
from solvers.core.clock import DAY
from solvers.shifts.data.statements import Source
from solvers.shifts.model import Instance, Roster, Shift
from solvers.shifts.primitives.shapes import DAY_OFF, Shapes

MUST = math.inf  # As a cost.


class ChoiceCost(NamedTuple):
    """Each of the people pays `cost` times the amount of their shape, on each of the days."""

    people: Sequence[int]
    days: Ints
    amounts: Flags | Floats  # (shapes,) or (len(days), shapes)
    cost: float
    source: Source | None


class Pattern(NamedTuple):
    """Each of the people pays `cost` whenever their shapes on days in a row match the steps.

    The earlier steps may fall on days of history. An unknown day matches nothing.
    """

    people: Sequence[int]
    steps: Sequence[Flags]  # Each (shapes,)
    ends: Flags  # (days,): it counts only if its last step falls on such a day.
    cost: float
    source: Source | None


class Counter(NamedTuple):
    """For each person and window, the weights of their shapes on the counted days are added up.

    Each unit below `low` costs `under`, and each above `high` costs `over`. A window may start
    before the period; what history adds is already taken off its limits. On a day of `depends`
    that is not its window's first, a shape counts only if that of the day before is of `after`.
    """

    people: Sequence[int]
    weights: Ints  # (shapes,), none below 0.
    counted: Flags  # (days,)
    windows: Ints  # (windows, 2): the first day, and the one after the last.
    low: Floats  # (people, windows); -inf for no limit.
    high: Floats  # (people, windows); inf for no limit.
    under: float
    over: float
    source: Source | None
    depends: Flags | None = None  # (days,)
    after: Flags | None = None  # (shapes,)


class Row(NamedTuple):
    """For each window, the people who have one of the shapes are counted, each by their factor.

    With a `skill`, a shift counts only if it serves that. Shapes of one shift type count alike.
    """

    factors: Ints  # (all people,)
    shapes: Flags  # (shapes,)
    skill: int | None
    windows: Ints  # (windows, 2), inside the period.
    low: Floats  # (windows,), as are the next three.
    high: Floats
    under: Floats
    over: Floats
    source: Source | None


class Demand(NamedTuple):
    """Each person too few on duty in a skill and slot costs `cost`."""

    people: Ints  # (skills, slots)
    cost: float


Primitive = ChoiceCost | Pattern | Counter | Row


class Pin(NamedTuple):
    """What one person must do on one day. A frozen day has no source, and may be a day off."""

    shape: int
    skill: int
    source: Source | None
    shift: Shift | None


class Choices(NamedTuple):
    """A roster, as the number of a shape and of a skill for each person and day."""

    shapes: Ints
    skills: Ints  # Of no meaning on a day off.


@dataclass(frozen=True, eq=False)
class Primitives:
    """A roster's objective is `constant`, the costs of its roles, and what its primitives cost."""

    instance: Instance
    shapes: Shapes
    skills: Sequence[str]  # The instance's, and then any others that the start serves.
    roles: Sequence[Mapping[int, float]]  # By person: the cost of a shift, by skill worth serving.
    past: Ints  # (people, known days before the period): shapes.
    day_slots: Ints  # (days,): the slot of `Demand` at which each day starts.
    pins: Mapping[tuple[int, int], Pin]  # By person and day.
    unplaced: Roster  # Shifts that must stay but have no place, as a second one on a day has.
    choice_costs: Sequence[ChoiceCost]
    patterns: Sequence[Pattern]
    counters: Sequence[Counter]
    rows: Sequence[Row]
    demands: Sequence[Demand]
    constant: float

    @cached_property
    def _own(self) -> tuple[dict[int, list[ChoiceCost]], dict[int, list[tuple[int, Pin]]]]:
        costs, pins = defaultdict(list), defaultdict(list)
        for own in self.choice_costs:
            for person in own.people:
                costs[person].append(own)
        for (person, day), pin in self.pins.items():
            pins[person].append((day, pin))
        return costs, pins

    @cached_property
    def has_faulty_pins(self) -> bool:
        """Whether a pin breaks a must by itself. `costs_of` lets it, unnoticed."""
        pins = {cell: pin for cell, pin in self.pins.items() if pin.source}
        by_hand = [rule.by_hand for rule in self.instance.rules]
        bars = (own for own in self.choice_costs if own.cost == MUST and pins)
        return (
            bool(self.unplaced)
            or any(
                not (self.shapes.offered[day, pin.shape] or by_hand[self.shapes.rule[pin.shape]])
                for (_, day), pin in pins.items()
            )
            or any(
                own.amounts[(place, pin.shape)[2 - own.amounts.ndim :]]
                for own in bars
                for person in own.people
                for place, day in enumerate(own.days.tolist())
                if (pin := pins.get((person, day)))
            )
        )

    def costs_of(self, person: int, home: Ints | None = None) -> Floats:
        """(days, shapes): what each costs, or inf if it is barred. A pin bars all but itself.

        A shift that is given by hand may stay on a day for which `home` has its shape.
        """
        costs, barred = np.zeros(self.shapes.offered.shape), ~self.shapes.offered
        if home is not None:
            by_hand = np.array([*(rule.by_hand for rule in self.instance.rules), False])
            barred[np.arange(len(home)), home] &= ~by_hand[self.shapes.rule[home]]
        for own in self._own[0].get(person, ()):
            if own.cost == MUST:
                barred[own.days] |= own.amounts > 0
            else:
                costs[own.days] += own.cost * own.amounts
        for day, pin in self._own[1].get(person, ()):
            barred[day], barred[day, pin.shape] = True, False
        costs[barred] = np.inf
        return costs

    def shifts_of(self, choices: Choices) -> Roster:
        people, days = np.nonzero(choices.shapes != DAY_OFF)
        shapes, midnight = choices.shapes[people, days], self.instance.first_minute + DAY * days
        columns = (
            midnight + self.shapes.wall_start[shapes],
            midnight + self.shapes.wall_end[shapes],
            people,
            self.shapes.rule[shapes],
            choices.skills[people, days],
            days,
        )
        return [
            *self.unplaced,
            *(
                pin.shift
                if (pin := self.pins.get((person, day))) and pin.shift
                else Shift(start, end, person, rule, self.skills[skill])
                for start, end, person, rule, skill, day in zip(
                    *(column.tolist() for column in columns), strict=True
                )
            ),
        ]

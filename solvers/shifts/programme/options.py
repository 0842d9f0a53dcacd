"""What each person may do on each day: a shape of shift with a skill to serve, or the day off."""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints
from solvers.shifts.primitives.model import Choices, Primitives
from solvers.shifts.primitives.shapes import DAY_OFF


class Options(NamedTuple):
    """In the order of their cells."""

    cell: Ints
    shape: Ints
    skill: Ints
    cost: Floats

    def where(self, kept: Flags | Ints) -> "Options":
        return Options._make(column[kept] for column in self)

    def taken_in(self, choices: Choices) -> Flags:
        same_skill = (self.shape == DAY_OFF) | (choices.skills.ravel()[self.cell] == self.skill)
        taken: Flags = (choices.shapes.ravel()[self.cell] == self.shape) & same_skill
        return taken

    def put_into(self, choices: Choices) -> Choices:
        """A copy of the roster, with these options taken."""
        shapes, skills = choices.shapes.copy(), choices.skills.copy()
        shapes.flat[self.cell], skills.flat[self.cell] = self.shape, self.skill
        return Choices(shapes, skills)


def options_of(primitives: Primitives, homes: Choices | None, change_cost: float) -> Options:
    """Each option that is not its cell's home costs `change_cost` more."""
    days, parts = primitives.instance.days, []
    pinned = np.full((len(primitives.roles), days), -1)
    for cell, pin in primitives.pins.items():
        pinned[cell] = pin.skill
    for person, roles in enumerate(primitives.roles):
        costs = primitives.costs_of(person, None if homes is None else homes.shapes[person])
        skills = np.array([*roles])
        serves = (pinned[person, :, None] < 0) | (pinned[person, :, None] == skills)
        allowed = np.isfinite(costs)[:, :, None] & serves[:, None]
        allowed[:, DAY_OFF] = np.isfinite(costs[:, DAY_OFF, None]) & (skills == skills[0])
        day, shape, role = np.nonzero(allowed)
        cost = costs[day, shape] + np.array([*roles.values()])[role] * (shape != DAY_OFF)
        parts.append((person * days + day, shape, skills[role], cost))
    nothing = *np.zeros((3, 0), np.int64), np.zeros(0)
    options = Options(*map(np.concatenate, zip(nothing, *parts, strict=True)))
    if homes is None:
        return options
    return options._replace(cost=options.cost + change_cost * ~options.taken_in(homes))

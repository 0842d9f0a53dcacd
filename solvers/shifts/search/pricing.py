"""Prices that lean toward what is short or over at the moment."""

from typing import NamedTuple

from solvers.core.arrays import Floats, Record
from solvers.core.compiled import inlined, kernel_part
from solvers.shifts.search.moves import Desk
from solvers.shifts.search.problem import Model


class Prices(NamedTuple):
    slots: Floats  # By skill and slot.
    rules: Floats  # Of one more shift.
    weekdays: Floats  # By employee.


@inlined
def worth(model: Model, price: float, pull: float, short: float) -> float:
    return min(max(price + pull * short, -model.weights.surplus), model.weights.uncovered)


@inlined
def limit_price(price: float, pull: float, count: float, limits: Record, margin: float) -> float:
    """Of one more of something whose count has limits: above 0 at the most, below at the least."""
    above, below = count - limits.most + margin, count - limits.least - margin
    return float(max(0.0, price + pull * above) + min(0.0, price + pull * below))


@kernel_part
def sum_gains(
    model: Model,
    employee: int,
    week: int,
    prices: Floats,
    pull: float,
    short: Floats,
    own: float,
    desk: Desk,
) -> None:
    """Fill in the desk's gains. `own` is the cover that the shift in question counts as giving."""
    person, origin = model.employees[employee], model.day_start[7 * week]
    stop = min(origin + desk.gains.shape[1] - 1, short.shape[1])
    for role in range(person.first_role, person.stop_role):
        skill, gains = model.roles[role].skill, desk.gains[role - person.first_role, 1:]
        price, lack = prices[skill, origin:stop], short[skill, origin:stop]
        for slot in range(len(price)):
            gains[slot] = worth(model, price[slot], pull, lack[slot] - own)
        total = 0.0
        for slot in range(len(price)):
            total += gains[slot]
            gains[slot] = total

"""The cheapest week once the rules on days of work are counted too.

The weekly programme does not see those rules. Where its week has a cost by them, each other set of
days is valued roughly, by each day's cheapest shift, and the programme is run on the best.
"""

import math

from solvers.core.compiled import inlined, kernel_part
from solvers.shifts.search.day_rules import WHOLE_WEEK, cost_of_days, days_in
from solvers.shifts.search.moves import Desk
from solvers.shifts.search.problem import ANY, OFF, Model
from solvers.shifts.search.state import State
from solvers.shifts.search.week import cheapest_week

_MOST_TRIES = 4
_KEPT = 2  # The place in `saved` for the best week so far.


@kernel_part
def cheapest_ruled_week(
    model: Model,
    state: State,
    employee: int,
    week: int,
    opens: int,
    closes: int,
    noise: float,
    most_options: int,
    desk: Desk,
) -> float:
    """As `cheapest_week`. The result leaves out what the rules on days cost."""
    weeks, kept, least, own = state.masks[employee], desk.saved[_KEPT], math.inf, math.inf
    for turn in range(_MOST_TRIES):
        cost = cheapest_week(model, employee, week, opens, closes, noise, most_options, desk)
        if not model.day_rules.people[employee].has_rules or (cost == math.inf and not turn):
            return cost
        mask = 0
        for weekday in range(7):
            mask |= (desk.days[weekday].option != OFF) << weekday
        weeks[week] = mask
        ruled = cost_of_days(model.day_rules, employee, weeks, week, week + 1)
        if cost + ruled < least:
            least, own = cost + ruled, cost
            for weekday in range(7):
                kept[weekday, 0], kept[weekday, 1] = (
                    desk.days[weekday].option,
                    desk.days[weekday].role,
                )
        if not ruled if not turn else cost < math.inf:
            break
        if not turn:
            _value_masks(model, state, employee, week, desk)
        mask = _take_best_mask(desk)
        if mask < 0:
            break
        for weekday in range(7):
            desk.days[weekday].may = desk.days[weekday].must = mask >> weekday & 1
    weeks[week] = 0
    for weekday in range(7):
        desk.days[weekday].option, desk.days[weekday].role = kept[weekday, 0], kept[weekday, 1]
    return own


@inlined
def _value_masks(model: Model, state: State, employee: int, week: int, desk: Desk) -> None:
    """Relative to the week just found, which has its mask in the state. Only gains are of use."""
    weeks, values, needed, allowed = state.masks[employee], desk.mask_values, 0, 0
    found, due = weeks[week], model.due[employee, week]
    values[0] = 0.0
    for weekday in range(7):
        day, least = desk.days[weekday], math.inf
        for move in desk.moves[day.first : day.stop_work]:
            least = min(least, move.cost)
        needed, allowed = needed | day.must << weekday, allowed | (least < math.inf) << weekday
        for mask in range(1 << weekday):
            values[mask | 1 << weekday] = values[mask] + least
    for mask in range(WHOLE_WEEK + 1):
        extra = days_in(mask) - days_in(found)
        fits = mask & needed == needed and mask | allowed == allowed
        if fits and (not extra or (due == ANY and extra <= 1)):
            weeks[week], off = mask, mask ^ WHOLE_WEEK
            values[mask] += cost_of_days(model.day_rules, employee, weeks, week, week + 1)
            values[mask] += model.weights.split_rest * (not off & off >> 1)
        else:
            values[mask] = math.inf
    own = values[found]
    for mask in range(WHOLE_WEEK + 1):
        values[mask] = values[mask] if values[mask] < own else math.inf


@inlined
def _take_best_mask(desk: Desk) -> int:
    """-1 if none is left."""
    values, best = desk.mask_values, 0
    for mask in range(WHOLE_WEEK + 1):
        best = mask if values[mask] < values[best] else best
    least, values[best] = values[best], math.inf
    return best if least < math.inf else -1

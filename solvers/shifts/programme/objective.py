"""The parts of the objective that are no sums with limits."""

import math

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.clock import HOUR
from solvers.core.tolerances import common_grain
from solvers.shifts.loads import MEASURES, fair_contracts, is_night
from solvers.shifts.primitives.frame import SATURDAY, SUNDAY
from solvers.shifts.primitives.model import Counter, Demand, Primitives
from solvers.shifts.primitives.shapes import DAY_OFF
from solvers.shifts.programme.formulation import Formulation, Linear
from solvers.shifts.programme.sums import Grounding

_MOST_PARTS = 2**22  # Into which fair shares divide the work.


def add_demand(model: Formulation, primitives: Primitives, demand: Demand) -> None:
    """Those on duty are a running total of starts less ends.

    That is as tight as listing each shift in all its slots, and far smaller.
    """
    options, programme, wanted = model.options, model.programme, demand.people.ravel()
    slots, people = demand.people.shape[1], len(primitives.roles)
    duty = primitives.shapes.duty[options.shape]
    edges = (duty + primitives.day_slots[options.cell % primitives.instance.days, None]).clip(
        0, slots
    )
    edges += slots * options.skill[:, None]
    times = np.flatnonzero(wanted)
    place = times.searchsorted(edges)
    is_whole = place[:, 1] == place[:, 2]  # No wanted slot is in its break.
    place[is_whole, 1] = place[is_whole, 2] = place[is_whole, 3]
    option, piece = np.nonzero(place[:, ::2] < place[:, 1::2])
    steps = np.append(place[option, 2 * piece], place[option, 2 * piece + 1])
    kept = steps < len(times)
    columns, signs = np.tile(model.taken[option], 2)[kept], np.repeat([1, -1], len(option))[kept]

    changes = Linear(steps[kept], columns, signs, 0 * times)
    hinted = model.hinted(changes).cumsum()
    # Shifts may overlap in a frozen past.
    on_duty = model.columns(0, people * (1 + bool(primitives.pins)), hinted)
    rows = programme.rows(0 * times, 0)
    programme.add(rows[changes.row], columns, signs)
    programme.add(rows, on_duty, -1)
    programme.add(rows[1:], on_duty[:-1])
    short = model.columns(demand.cost, wanted[times], wanted[times] - hinted)
    programme.require(-wanted[times], (-1, on_duty), (-1, short))


def add_fairness(model: Formulation, primitives: Primitives) -> tuple[int, bool]:
    """With shares of w in W, W times a distance is |W * own - w * all|, which is whole.

    Gives a number that clears the denominators of its costs, and whether the shares are exact.
    Where they are not, the model's constant is lowered by the most that their error can cost.
    """
    instance, denominator, is_exact = primitives.instance, 1, True
    measures = zip(_measures(primitives), MEASURES.values(), fair_contracts(instance), strict=True)
    for (counter, per_one), hours, contracts in measures:
        grounding = Grounding(primitives)
        grounding.counter(counter)
        linear = model.expressed(grounding.sums())
        unit = math.gcd(*np.unique(linear.factor).tolist(), *linear.constant.tolist()) or 1
        linear = linear._replace(factor=linear.factor // unit, constant=linear.constant // unit)
        most = model.highest(linear).clip(max=instance.days * counter.weights.max() // unit)
        own = model.defined(linear, most)
        everyone = Linear(0 * own, own, np.ones_like(own), np.zeros(1, np.int64))
        total = model.defined(everyone, most.sum())

        parts, error = _shares(contracts)
        whole, cost = int(parts.sum()) or 1, instance.weights["fairness"] * hours * unit
        hinted = whole * model.hints[own] - parts * model.hints[total]
        farthest = np.maximum(whole * most, parts * most.sum())
        distance = model.columns(cost / (per_one * whole), farthest, abs(hinted))
        for sign in (1, -1):
            model.programme.require(0, (sign * whole, own), (-sign * parts, total), (-1, distance))
        model.constant -= cost / per_one * error * most.sum()
        denominator, is_exact = math.lcm(denominator, per_one * whole), is_exact and not error
    return denominator, is_exact


def _measures(primitives: Primitives) -> list[tuple[Counter, int]]:
    """Hours, nights and weekends, each with how much of its counter makes one."""
    instance, shapes = primitives.instance, primitives.shapes
    people, works = range(len(instance.employees)), np.arange(len(shapes)) != DAY_OFF
    weekdays, free = (
        (np.arange(instance.days) + instance.weekday(0)) % 7,
        np.zeros((len(people), 1)),
    )
    period = np.array([[0, instance.days]])
    paid = Counter(people, shapes.paid, weekdays >= 0, period, free, free, 0, 0, None)
    nights = works & [*map(is_night, shapes.wall_start.tolist(), shapes.wall_end.tolist())]
    weekends = paid._replace(
        weights=1 * works, counted=weekdays >= SATURDAY, depends=weekdays == SUNDAY, after=~works
    )
    return [(paid, HOUR), (paid._replace(weights=1 * nights), 1), (weekends, 1)]


def _shares(contracts: Floats) -> tuple[Ints, float]:
    """Whole numbers in the same proportion, and the sum of the errors in the shares they give."""
    if not contracts.any():
        return np.zeros(len(contracts), np.int64), 0.0
    shares, grain = contracts / contracts.sum(), common_grain(contracts.tolist())
    is_simple = contracts.sum() <= grain * _MOST_PARTS
    parts = np.round(contracts / grain if is_simple else shares * _MOST_PARTS).astype(np.int64)
    return parts, 0.0 if is_simple else float(abs(parts / parts.sum() - shares).sum())

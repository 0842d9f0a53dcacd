"""A row's price is what one more person in it would save."""

from collections.abc import Iterator
from statistics import median_low

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.bottlenecks import Opening, Openings
from solvers.core.budget import Run
from solvers.core.clock import HOUR
from solvers.core.parallel import threads_for
from solvers.shifts.bound.relaxation import find_prices
from solvers.shifts.engine.search.solve import MOST_ROUNDS, Search
from solvers.shifts.model import Instance
from solvers.shifts.primitives.by_days import suits_weeks
from solvers.shifts.primitives.model import Primitives
from solvers.shifts.search.best import Best
from solvers.shifts.search.problem import build_problem
from solvers.shifts.search.start import started

_PRICING_SHARE = 0.8
_NOISE = 0.003  # Of a row's scale.
_SWEEPS = 30


def openings(instance: Instance, run: Run) -> Openings:
    prices, on_shifts = (
        _general(instance, run) if not suits_weeks(instance) else (_weekly(instance, run), [])
    )
    times = [instance.grid.wall(instance.first_slot + slot) for slot in range(prices.shape[1] + 1)]
    found = [
        Opening(times[slot], times[slot + 1], instance.skills[skill], float(prices[skill, slot]))
        for skill, slot in zip(*instance.demand.nonzero(), strict=True)
        if times[slot] < times[slot + 1]
    ]
    lengths = [rule.lengths.most for rule in instance.rules if not rule.by_hand] or [8 * HOUR]
    return Openings(found + on_shifts, max(lengths) if on_shifts else median_low(lengths))


def _weekly(instance: Instance, run: Run) -> Floats:
    """By skill and slot."""
    problem = build_problem(instance, [])
    started(problem, run)  # It eases the contracts that cannot be met.
    with threads_for(run) as together:
        return find_prices(problem, _PRICING_SHARE, run, Best(problem, run), together).slots


def _general(instance: Instance, run: Run) -> tuple[Floats, list[Opening]]:
    search = Search(instance, [], run)
    search.improver.relax(MOST_ROUNDS, _PRICING_SHARE)
    master = search.improver.master
    if not master.columns.prices.any():  # On a long period, the time may end before one round.
        master.settle(master.everyone, _SWEEPS)
    prices, sizes = master.columns.prices, search.problem.model.sizes
    prices = prices * (prices > _NOISE * master.columns.rows["scale"])
    slots = prices[: sizes.layer] if sizes.layers else np.zeros(instance.demand.size)
    on_shifts = _on_shifts(search.problem.primitives, prices[sizes.layer * sizes.layers :])
    return slots.reshape(instance.demand.shape), [*on_shifts]


def _on_shifts(primitives: Primitives, prices: Floats) -> Iterator[Opening]:
    """For a shift type and day, and a skill where the rows name one. It takes the best person."""
    instance, first, gains = primitives.instance, 0, dict[tuple[int, int, int | None], Floats]()
    for row in primitives.rows:
        own, first = prices[first : first + len(row.windows)], first + len(row.windows)
        for (day, stop), price in zip(row.windows[own > 0].tolist(), own[own > 0], strict=True):
            for rule in {*primitives.shapes.rule[row.shapes].tolist()} if stop == day + 1 else ():
                gains[day, rule, row.skill] = (
                    gains.get((day, rule, row.skill), 0) + price * row.factors
                )
    for (day, number, skill), by_person in gains.items():
        if number >= 0:
            rule, gain = instance.rules[number], float(by_person.max())
            start = instance.midnight(day) + rule.starts.least
            name = rule.name if skill is None else f"{primitives.skills[skill]} on {rule.name}"
            yield Opening(start, start + rule.lengths.most, name, gain)

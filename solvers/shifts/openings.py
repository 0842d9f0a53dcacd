"""A slot's price is what one more person in it would save."""

from statistics import median_low

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.bottlenecks import Opening, Openings
from solvers.core.budget import Run
from solvers.core.clock import HOUR
from solvers.core.parallel import threads_for
from solvers.shifts.bound.relaxation import find_prices
from solvers.shifts.methods.ward.auto import MOST_ROUNDS, Search
from solvers.shifts.model import Instance
from solvers.shifts.search.best import Best
from solvers.shifts.search.problem import Problem, build_problem
from solvers.shifts.search.start import started
from solvers.shifts.ward.diving import SWEEPS
from solvers.shifts.ward.facts import NO_ROW

_PRICING_SHARE = 0.8
_NOISE = 0.003  # Of what a shortfall costs.


def openings(instance: Instance, run: Run) -> Openings:
    problem = build_problem(instance, [])
    prices, by_rule = (_ward_prices if instance.has_ward_rules else _prices)(problem, run)
    times = [instance.grid.wall(instance.first_slot + slot) for slot in range(prices.shape[1] + 1)]
    found = [
        Opening(times[slot], times[slot + 1], instance.skills[skill], float(prices[skill, slot]))
        for skill, slot in zip(*instance.demand.nonzero(), strict=True)
        if times[slot] < times[slot + 1]
    ]
    for day, number in np.argwhere(by_rule * instance.cover.people > 0).tolist():
        rule = instance.rules[number]
        start = instance.midnight(day) + rule.starts.least
        found.append(Opening(start, start + rule.lengths.most, rule.name, by_rule[day, number]))
    lengths = [rule.lengths.most for rule in instance.rules] or [8 * HOUR]
    return Openings(found, max(lengths) if by_rule.any() else median_low(lengths))


def _prices(problem: Problem, run: Run) -> tuple[Floats, Floats]:
    """By skill and slot, and by day and rule."""
    started(problem, run)  # It eases the contracts that cannot be met.
    with threads_for(run) as together:
        prices = find_prices(problem, _PRICING_SHARE, run, Best(problem, run), together).slots
    return prices, 0.0 * problem.instance.cover.under


def _ward_prices(problem: Problem, run: Run) -> tuple[Floats, Floats]:
    search, instance = Search(problem, run), problem.instance
    search.diver.relax(MOST_ROUNDS, _PRICING_SHARE)
    if not search.pool.mixes.price.any():  # On a long period, the time may end before one round.
        search.pool.settle(search.pool.everyone, SWEEPS)
    price, layout = search.pool.mixes.price, search.pool.facts.layout
    price = price * (price > _NOISE * search.pool.mixes.rows["under"])

    def part(first: int, like: Ints) -> Floats:
        own = np.zeros(like.size) if first == NO_ROW else price[first : first + like.size]
        return own.reshape(like.shape)

    return part(layout.slots, instance.demand), part(layout.cover, instance.cover.people)

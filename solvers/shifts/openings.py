"""A slot's price is what one more person in it would save."""

from statistics import median_low

from solvers.core.bottlenecks import Opening, Openings
from solvers.core.budget import Run
from solvers.core.clock import HOUR
from solvers.core.parallel import threads_for
from solvers.shifts.bound.relaxation import find_prices
from solvers.shifts.model import Instance
from solvers.shifts.search.best import Best
from solvers.shifts.search.problem import build_problem
from solvers.shifts.search.start import started

_PRICING_SHARE = 0.8


def openings(instance: Instance, run: Run) -> Openings:
    problem = build_problem(instance, [])
    started(problem, run)  # It eases the contracts that cannot be met.
    with threads_for(run) as together:
        prices = find_prices(problem, _PRICING_SHARE, run, Best(problem, run), together).slots
    times = [instance.grid.wall(instance.first_slot + slot) for slot in range(prices.shape[1] + 1)]
    found = [
        Opening(times[slot], times[slot + 1], instance.skills[skill], float(prices[skill, slot]))
        for skill, slot in zip(*instance.demand.nonzero(), strict=True)
        if times[slot] < times[slot + 1]
    ]
    return Openings(found, median_low([rule.lengths.most for rule in instance.rules] or [8 * HOUR]))

"""From the master's fractional solution to a roster: fix the days that are nearest to decided,
generate columns again, and so on.
"""

import math

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.budget import Run
from solvers.shifts.engine.master.generation import ADDING
from solvers.shifts.engine.master.restricted import Master
from solvers.shifts.engine.pricing.offers import FREE
from solvers.shifts.engine.pricing.subproblem import Effort

BEAM = 12
SWEEPS = 30  # Of settling, after each round of pricing.
DECIDED = 0.97
SLOWEST, FASTEST = 0.05, 0.5  # The share of the undecided days that a step fixes.
STEPS_AT_FULL_SPEED = 5  # A dive takes about this many, over its speed.
ROUNDS_A_STEP = 2
_LEAST_GAIN = 1e-3  # Of a typical cost.


def price_and_settle(
    master: Master, people: Ints, rng: np.random.Generator, run: Run, beam: int = BEAM
) -> float:
    """One round of column generation. Gives what the new columns gained, in typical costs."""
    gain = master.generate(rng.permutation(people), ADDING, Effort(beam), run)
    if gain is not None:
        master.settle(people, SWEEPS)
    gain = (gain or 0.0) / master.problem.scales.typical
    return gain if gain > _LEAST_GAIN else 0.0


def dive(
    master: Master,
    people: Ints,
    until: float,
    ceiling: float,
    noise: float,
    rng: np.random.Generator,
    run: Run,
) -> bool:
    """Until all is decided, hurrying to end when this share of the budget is spent.

    False if it gave up, because the master's solution came to cost more than the ceiling.
    """
    fixed, round_cost = master.columns.fixed, 0.0
    while len(people := people[(fixed[people] == FREE).any(axis=1)]) and not run.over:
        (leaders, agreed), is_free = master.agreement(people), fixed[people] == FREE
        if not (is_undecided := is_free & (agreed < DECIDED)).any():
            break
        rounds_left = (until - run.spent) / max(1e-9, round_cost)
        speed = min(FASTEST, max(SLOWEST, STEPS_AT_FULL_SPEED / max(1.0, rounds_left)))
        agreed += noise * rng.random(agreed.shape)
        undecided = agreed[is_undecided]
        place = math.ceil((1 - speed) * (len(undecided) - 1))
        is_next = is_undecided & (agreed >= np.partition(undecided, place)[place])
        is_next |= is_free & ~is_undecided & (rng.random(agreed.shape) < speed)
        fixed[people] = np.where(is_next, leaders, fixed[people])
        master.restrict(people)
        for _ in range(ROUNDS_A_STEP if speed == SLOWEST and rounds_left > 400 else 1):
            began = run.spent
            price_and_settle(master, people, rng, run)
            round_cost += (0.3 if round_cost else 1.0) * (run.spent - began - round_cost)
        if master.estimate() > ceiling:
            return False
    return True

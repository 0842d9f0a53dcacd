"""A task's price is the share of a shift that it forces or, if work must stay open, of a place."""

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.bottlenecks import Opening, Openings
from solvers.core.budget import Run
from solvers.core.chance import new_dice
from solvers.core.clock import HOUR
from solvers.tasks.bound import Relaxation
from solvers.tasks.model import Instance
from solvers.tasks.parts import Part, open_choices, split
from solvers.tasks.score import skills_text

_MOST_SLICES = 20
_LONGEST = 8 * HOUR
_SURELY_SHORT = 0.5  # As a place's price.


def openings(instance: Instance, run: Run) -> Openings:
    parts = split(instance, ()).parts
    is_hopeless = open_choices(instance, ()).demand < instance.people
    prices, unit = (
        np.maximum(_prices(instance, parts, 0.0, run.part(0.5)), is_hopeless),
        "Places filled",
    )
    if prices.max(initial=0) < _SURELY_SHORT:
        prices, unit = _prices(instance, parts, 1.0, run), "Shifts freed"
    needs = [frozenset(skills) for skills in instance.task_skills]
    priced = np.flatnonzero(prices > 0).tolist()
    found = [
        Opening(
            int(instance.start[task]),
            int(instance.end[task]),
            skills_text(held),
            float(prices[task]),
        )
        for held in {needs[task] for task in priced}
        for task in priced
        if needs[task] <= held
    ]
    return Openings(found, _LONGEST, unit)


def _prices(instance: Instance, parts: list[Part], shift_cost: float, run: Run) -> Floats:
    relaxations, prices = (
        [Relaxation(part, shift_cost, new_dice(0)) for part in parts],
        np.zeros(len(instance.tasks)),
    )
    for _ in range(_MOST_SLICES):
        for part, relaxation in zip(parts, relaxations, strict=True):
            relaxation.advance(part.sweeps_per_slice)
            prices[part.tasks] = next(relaxation.prices_to_try())
        if run.over:
            break
    return prices

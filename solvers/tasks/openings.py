"""A task's price is the share of a shift that it forces or, if work must stay open, of a place."""

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.bottlenecks import Opening, Openings
from solvers.core.budget import Run
from solvers.core.chance import new_dice
from solvers.core.clock import HOUR
from solvers.tasks.bound import Relaxation
from solvers.tasks.model import Instance
from solvers.tasks.parts import split
from solvers.tasks.score import skills_text
from solvers.tasks.search.prices import Prices
from solvers.tasks.search.problem import Problem

_MOST_SLICES = 20
_LONGEST = 8 * HOUR
_SURELY_SHORT = 0.5  # As a place's price.


def openings(instance: Instance, run: Run) -> Openings:
    is_hopeless = np.array(
        [instance.windows_able(task).sum() < people for task, people in enumerate(instance.people)],
        bool,
    )
    priced_by = _plain_prices if instance.is_plain else _routed_prices
    prices, unit = np.maximum(priced_by(instance, 0.0, run.part(0.5)), is_hopeless), "Places filled"
    if prices.max(initial=0) < _SURELY_SHORT:
        prices, unit = priced_by(instance, 1.0, run), "Shifts freed"
    needs = [frozenset(skills) for skills in instance.task_skills]
    priced = np.flatnonzero(prices > 0).tolist()
    found = [
        Opening(
            *_middle_of(instance, task),
            skills_text(held),
            float(prices[task]),
        )
        for held in {needs[task] for task in priced}
        for task in priced
        if needs[task] <= held
    ]
    return Openings(found, _LONGEST, unit)


def _middle_of(instance: Instance, task: int) -> tuple[int, int]:
    starts = instance.starts(task)
    return instance.assignment(task, 0, starts[len(starts) // 2])[:2]


def _routed_prices(instance: Instance, shift_cost: float, run: Run) -> Floats:
    if not Prices.suit(problem := Problem(instance, ())):
        return np.zeros(len(instance.tasks))
    prices = Prices(problem, new_dice(0), shift_cost)
    for _ in prices.ascend():
        if run.over:
            break
    return prices.price


def _plain_prices(instance: Instance, shift_cost: float, run: Run) -> Floats:
    parts, prices = split(instance, ()).parts, np.zeros(len(instance.tasks))
    relaxations = [Relaxation(part, shift_cost, new_dice(0)) for part in parts]
    for _ in range(_MOST_SLICES):
        for part, relaxation in zip(parts, relaxations, strict=True):
            relaxation.advance(part.sweeps_per_slice)
            prices[part.tasks] = next(relaxation.prices_to_try())
        if run.over:
            break
    return prices

"""A newcomer gains a task's priority, less the price that the other operators would pay for it."""

from statistics import median_low

import numpy as np

from solvers.core.bottlenecks import Opening, Openings
from solvers.core.budget import Run
from solvers.core.clock import HOUR
from solvers.core.parallel import threads_for
from solvers.supervision.bound.pricing import find_prices
from solvers.supervision.model import Instance, Roster
from solvers.supervision.search.best import Best
from solvers.supervision.search.problem import build_problem

_PRICING_SHARE = 0.8


def openings(instance: Instance, run: Run) -> Openings:
    problem, prices = build_problem(instance, Roster()), np.zeros(len(instance.tasks))
    if len(problem.model.pairs):
        with threads_for(run) as together:
            prices = find_prices(problem, _PRICING_SHARE, run, Best(problem, run), together).by_task
    wall, operators = instance.grid.wall, instance.operators
    found = [
        Opening(
            wall(task.start),
            wall(task.end),
            instance.groups[task.group],
            instance.weights["priority"] * task.priority - price,
        )
        for task, price in zip(instance.tasks, prices.tolist(), strict=True)
        if wall(task.start) < wall(task.end)
    ]
    at_once = {
        name: median_low([o.skills[group].parallel for o in operators if group in o.skills] or [1])
        for group, name in enumerate(instance.groups)
    }
    longest = median_low(
        [o.minutes["max_shift"] - o.minutes["break"] for o in operators] or [8 * HOUR]
    )
    return Openings(found, max(HOUR, longest), at_once=at_once)

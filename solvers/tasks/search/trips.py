"""Travel times need not be the shortest way: a task in between may save time."""

import numpy as np

from solvers.core.arrays import Ints
from solvers.tasks.search.problem import Problem

_MOST_SITES_CLOSED = 300


def quick_travel(problem: Problem) -> Ints:
    """The least time between sites, by way of any tasks."""
    tasks = problem.facts.tasks
    travel: Ints = problem.facts.travel.copy()
    if len(travel) > _MOST_SITES_CLOSED:
        return travel.clip(max=int(tasks["length"].min()))
    for site in np.unique(tasks["site"]):
        stay = tasks["length"][tasks["site"] == site].min()
        np.minimum(travel, travel[:, [site]] + stay + travel[[site]], out=travel)
    return travel

"""From a bound on the pairs' gains to one on the objective, and the simplest such bound."""

import numpy as np

from solvers.core.arrays import Floats
from solvers.supervision.search.problem import Problem


def hopeful_gains(problem: Problem) -> Floats:
    """Each pair's gain, with that of `consecutive` wherever the task it follows could join it."""
    pairs, tasks = problem.model.pairs, problem.model.tasks
    window, followed = pairs["window"] * len(tasks), tasks["follows"][pairs["task"]]
    could_join = (followed >= 0) & np.isin(window + followed, window + pairs["task"])
    gains: Floats = pairs["gain"] + problem.model.weights.consecutive * could_join
    return gains


def on_whole_objective(problem: Problem, bound_on_gains: float) -> float:
    """With any shift there is at least one group in each, and `workload` is at most 1."""
    weights = problem.model.weights
    with_shifts = bound_on_gains - weights.groups + weights.workload
    return with_shifts if problem.duties else max(0.0, with_shifts)


def plain_bound(problem: Problem) -> float:
    """Every task at its best, as if none were in another's way."""
    best = np.zeros(len(problem.model.tasks))
    np.maximum.at(best, problem.model.pairs["task"], hopeful_gains(problem))
    return on_whole_objective(problem, float(best.sum()))

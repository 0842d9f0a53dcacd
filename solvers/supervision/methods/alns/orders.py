"""The five orders in which a repair tries all pairs."""

import numpy as np

from solvers.core.arrays import Ints
from solvers.supervision.search.problem import Problem

REPAIRS = (
    "A: closest skill",
    "B: highest skill",
    "C: least bandwidth",
    "D: objective",
    "E: efficiency",
)


def repair_orders(problem: Problem) -> Ints:
    """A row for each repair. Duties come first in all."""
    pairs, instance = problem.model.pairs, problem.instance
    duty = problem.model.tasks["duty"][pairs["task"]]
    priority = instance.task_columns["priority"][pairs["task"]]
    fitting, width = problem.level_gaps, pairs["width"]
    penalty, efficiency = fitting.clip(0), pairs["gain"] / (width * (pairs["end"] - pairs["start"]))
    skills = np.array([len(operator.skills) for operator in instance.operators], np.int64)
    flexibility = skills[problem.model.windows["operator"][pairs["window"]]]
    keys = (  # The least of each comes first.
        (penalty, -priority, -fitting),
        (penalty, -priority, fitting),
        (penalty, -priority, width, -fitting),
        (-pairs["gain"], -width, -fitting),
        (-efficiency, -priority, width, flexibility),
    )
    return np.array([np.lexsort((*reversed(key), -duty)) for key in keys], np.int64)

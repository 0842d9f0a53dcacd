"""Quick prices: what a task is worth beyond the rent of the bandwidth that it takes.

Tasks spread over their windows by a softmax, and each slot's rent follows its demand. It is an
estimate to start from, and proves nothing.
"""

import numpy as np

from solvers.core.arrays import Floats
from solvers.supervision.model import FULL
from solvers.supervision.search.problem import Problem

SOFTNESS = 0.04  # Of a typical gain, as are the next two over a typical task's length.
FIRST_RENT = 2.2
STEP = 0.5
FILL = 0.85  # The share of bandwidth that a good packing uses.


class Market:
    def __init__(self, problem: Problem, gains: Floats, typical: float) -> None:
        pairs, windows, tasks = problem.model.pairs, problem.model.windows, problem.model.tasks
        self._task, self._gains, self._width = pairs["task"].copy(), gains, pairs["width"] / FULL
        base = windows["base"][pairs["window"]]
        self._start, self._end = base + pairs["start"], base + pairs["end"]
        self._softness, self._unit = SOFTNESS * typical, typical / (self._end - self._start).mean()
        self._is_optional = tasks["duty"] == 0
        self._rent = np.full(problem.line_length, FIRST_RENT * self._unit)
        slots = windows["closes"] - windows["opens"]
        length = np.minimum(slots, windows["longest"])
        pause = (length > windows["unbroken"]) * (windows["pause"] + windows["preparation"])
        self._supply = np.repeat(FILL * np.maximum(1, length - pause) / slots, slots + 1)
        self.prices, self.shares = np.zeros(len(tasks)), np.zeros(len(pairs))

    def trade(self, pace: float) -> None:
        paid, size = self._rent.cumsum() - self._rent, len(self._rent)
        surplus = self._gains - self._width * (paid[self._end] - paid[self._start])
        weights = np.exp(((surplus - self.prices[self._task]) / self._softness).clip(-200, 200))
        left_out = self._is_optional * np.exp((-self.prices / self._softness).clip(-200, 200))
        totals = np.bincount(self._task, weights, len(self.prices)) + left_out
        totals[totals == 0] = 1
        self.prices += self._softness * np.log(totals)
        self.shares = weights / totals[self._task]
        used = self.shares * self._width
        demand = (
            np.bincount(self._start, used, size) - np.bincount(self._end, used, size)
        ).cumsum()
        self._rent += pace * STEP * self._unit * np.minimum(1.0, demand - self._supply)
        np.maximum(self._rent, 0.0, out=self._rent)

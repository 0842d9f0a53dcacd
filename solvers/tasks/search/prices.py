"""The bound of `solvers.tasks.bound` for any instance, with `tours` for the best shifts."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from solvers.core.arrays import laid_end_to_end, records
from solvers.core.chance import Dice
from solvers.core.score import TOLERANCE
from solvers.tasks.mixing import new_mix
from solvers.tasks.search.problem import NONE, Bits, Problem
from solvers.tasks.search.tours import Tours, mix_windows, profit

MOST_OPTIONS = 2_000_000
_OPTIONS_A_SLICE = 60_000
_AVERAGING = 0.1
_SWEEPS_A_LOOK = 40
_FIRST_STIFFNESS, _LAST_STIFFNESS = 0.1, 0.03
_LOOKS_TO_GIVE_UP = 4


class Prices:
    """`bound` counts the shifts beyond those with pins or, with no `shift_cost`, open places."""

    def __init__(self, problem: Problem, dice: Dice, shift_cost: float = 1.0) -> None:
        tasks, self._ceiling = problem.facts.tasks, 1e3 if shift_cost else 1.0
        self._tours = tours = _tours(problem, shift_cost)
        able = np.unpackbits(tours.able.view(np.uint8), 1, len(tours.windows), "little")
        window, task = able.T.nonzero()
        first = window.searchsorted(np.arange(len(tours.windows) + 1))
        self.mix = new_mix(
            first,
            task.astype(np.uint32),
            problem.demand,
            len(tours.options),
            _FIRST_STIFFNESS,
            dice,
        )
        self.price, self.value = np.zeros(len(tasks)), 0.0
        self._scanned = max(1, int((tours.windows["stop"] - tours.windows["first"]).mean()))

    @staticmethod
    def suit(problem: Problem) -> bool:
        tasks = problem.facts.tasks
        options = (1 + (tasks["last"] - tasks["first"]) // problem.facts.slot).sum()
        return bool(len(problem.facts.places) and options <= MOST_OPTIONS)

    @property
    def bound(self) -> int:
        return math.ceil(self.value - TOLERANCE)

    @property
    def is_hopeless(self) -> bool:
        """Whether a complete roster would need more windows than there are."""
        return self._ceiling > 1 and self.bound > self._tours.windows["cost"].sum()

    def ascend(self) -> Iterator[None]:
        """Yields after each slice of work, and ends when the bound has stopped rising."""
        fruitless = 0
        while fruitless < _LOOKS_TO_GIVE_UP and not self.is_hopeless:
            for _ in range(_SWEEPS_A_LOOK):
                for first, stop in self._slices(_OPTIONS_A_SLICE):
                    mix_windows(self._tours, self.mix, first, stop, self._ceiling)
                    yield
                self.price += _AVERAGING * (self.mix.price - self.price)
            value = float(self.price @ self.mix.demand)
            for first, stop in self._slices(_OPTIONS_A_SLICE // 10):
                value -= profit(self._tours, self.price, first, stop)
                yield
            fruitless = fruitless + 1 if value < self.value + 0.02 else 0
            self.value = max(self.value, value)
            self.mix = self.mix._replace(stiffness=max(_LAST_STIFFNESS, 0.7 * self.mix.stiffness))

    def _slices(self, options: int) -> Iterator[tuple[int, int]]:
        count = len(self.mix.usage)
        return pairwise((*range(0, count, 1 + options // self._scanned), count))


def _tours(problem: Problem, shift_cost: float) -> Tours:
    facts, tasks = problem.facts, problem.facts.tasks
    counts = (1 + (tasks["last"] - tasks["first"]) // facts.slot) * (problem.demand > 0)
    task, step = laid_end_to_end(np.zeros_like(counts), counts)
    options = records(len(task), "task start end site")
    options["task"], options["site"] = task, tasks["site"][task]
    options["start"] = tasks["first"][task] + facts.slot * step
    options["end"] = options["start"] + tasks["length"][task]
    options = options[np.argsort(options["end"], kind="stable")]

    windows = records(
        len(facts.windows), "opens closes limit first stop favourite", "cost favourites_value"
    )
    windows["opens"] = np.maximum(facts.windows["opens"], options["start"].min())
    windows["closes"] = np.minimum(facts.windows["closes"], options["end"].max())
    windows["limit"] = np.minimum(facts.windows["limit"], windows["closes"] - windows["opens"])
    windows["favourite"] = windows["opens"]
    windows["cost"] = shift_cost * (1 - facts.windows["pinned"])
    ends = options["end"].copy()
    windows["first"], windows["stop"] = (
        ends.searchsorted(windows[edge], "right") for edge in ("opens", "closes")
    )
    labels = records(len(options) + 1, "task site end began before top second", "value")
    labels["task"], travel = NONE, problem.instance.quick_travel
    return Tours(
        options,
        windows,
        _able_given_pins(problem),
        travel,
        int(travel.max()),
        facts.slot,
        np.zeros(len(options), np.int64),
        labels,
        np.zeros(len(tasks)),
        np.zeros((len(options) + 64, 2), np.int64),
    )


def _able_given_pins(problem: Problem) -> Bits:
    """A task whose people are all pinned is for their windows alone, where its price holds it."""
    able, places = problem.facts.able.copy(), problem.facts.places
    is_decided = ~np.isin(places["task"], places["task"][places["pinned"] == 0])
    task, window = places["task"][is_decided], problem.pins.window[is_decided]
    able[task] = 0
    np.bitwise_or.at(able, (task, window // 64), np.uint64(1) << (window % 64).astype(np.uint64))
    return able

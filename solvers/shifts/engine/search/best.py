"""The best roster that any thread has found, and the best bound."""

from collections.abc import Callable

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.budget import Run
from solvers.core.incumbent import Incumbent
from solvers.core.tolerances import common_grain
from solvers.shifts.engine.master.restricted import Standing
from solvers.shifts.engine.model import UNLIMITED
from solvers.shifts.engine.problem import Problem
from solvers.shifts.model import Roster
from solvers.shifts.score import score

_SCORING_SECONDS_A_DAY = 1.5e-5  # Of one person.
_PARTS = 8400


class Best(Incumbent[Ints]):
    """What it has found are the engine's choices."""

    def __init__(self, problem: Problem, start: Roster, run: Run) -> None:
        primitives = problem.primitives
        super().__init__(
            run,
            score(primitives.instance, start),
            lambda found: start if found is None else primitives.shifts_of(problem.decoded(found)),
            _grain(problem),
            problem.scales.typical,
        )
        self.on_valid: Callable[[], None] = lambda: None
        run.reserve(_SCORING_SECONDS_A_DAY * problem.model.homes.size)

    @property
    def standing(self) -> Standing:
        return Standing(self.faults, self.value)

    def offer_choices(self, standing: Standing, choices: Ints) -> None:
        self.offer(standing.breach, self.on_grain(standing.cost), lambda: choices)
        if not standing.breach:
            self.on_valid()


def _grain(problem: Problem) -> float:
    """A number that divides the cost of every roster, or 0."""
    model, primitives = problem.model, problem.primitives
    if primitives.instance.weights["fairness"]:
        return 0.0
    counters, rows = (own[own["is_must"] == 0] for own in (problem.counters, problem.rows))
    steps = np.gcd.reduce(model.weights.astype(np.int64), axis=1).clip(1)[counters["weights"]]
    limits = (counters[edge] * (abs(counters[edge]) < UNLIMITED / 2) for edge in ("low", "high"))
    costs = [
        [model.sizes.change_cost, primitives.constant],
        model.options["cost"],
        model.roles["cost"].ravel(),
        [own.cost for own in primitives.patterns if own.cost < np.inf],
        rows["under"],
        rows["over"],
        counters["over"] * steps,
        *(_snapped(counters["over"] * (limit % steps)) for limit in limits),
    ]
    return common_grain(np.unique(np.concatenate(costs)).tolist())


def _snapped(costs: Floats) -> Floats:
    """A contract's part of a week is a seventh or the like, which arithmetic has blurred."""
    nearest = (costs * _PARTS).round() / _PARTS
    return np.where(abs(nearest - costs) < 1e-10, nearest, costs)

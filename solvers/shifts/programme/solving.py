"""Minimising the whole objective with CP-SAT, under every must."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.core.budget import Run
from solvers.core.programme import CP_SAT, findings, require_size
from solvers.shifts.primitives.model import Choices, Primitives
from solvers.shifts.primitives.shapes import DAY_OFF
from solvers.shifts.programme.formulation import Formulation
from solvers.shifts.programme.objective import add_demand, add_fairness
from solvers.shifts.programme.options import options_of
from solvers.shifts.programme.sums import Grounding

MOST_CHOICES = 400_000
_NOISE = 1e-14  # Of the constant, which may all but cancel the programme's own value.


class Found(NamedTuple):
    """A roster that keeps every must, a bound, or both. With `optimal`, it is proven best."""

    choices: Choices | None
    bound: float | None
    optimal: bool


def size(primitives: Primitives) -> int:
    """The number of shifts that could be given out, each with a skill to serve."""
    return sum(
        int(np.isfinite(primitives.costs_of(person)[:, DAY_OFF + 1 :]).sum()) * len(roles)
        for person, roles in enumerate(primitives.roles)
    )


def require_small(primitives: Primitives) -> None:
    advice = "longer slots or fewer weeks"
    require_size("exact", size(primitives), MOST_CHOICES, "possible shifts", advice)


def solutions(
    primitives: Primitives,
    run: Run,
    hint: Choices | None,
    *,
    homes: Choices | None = None,
    change_cost: float = 0.0,
    fairness: bool = True,
) -> Iterator[Found]:
    """Until the run is over or CP-SAT is done. Where no roster is valid, none comes.

    Each person-day that differs from `homes` costs `change_cost`, which is finite and counts in
    the bounds. As in `Primitives.costs_of`, a pin overrides whatever bars its own shape.
    """
    instance = primitives.instance
    blank = Choices(*np.zeros((2, len(instance.employees), instance.days), np.int64))
    options = options_of(primitives, homes, change_cost)
    if run.over or len(np.unique(options.cell)) < blank.shapes.size:
        return
    model, grounding = Formulation(options, hint or blank), Grounding(primitives)
    patterns = (own._replace(source=None) for own in primitives.patterns)  # More of them merge.
    grounding.add(patterns, primitives.counters, primitives.rows)
    if run.over:
        return
    sums = grounding.sums()
    levels = model.expressed(sums)
    if run.over:
        return
    model.limit(levels, sums.limits)
    for demand in primitives.demands:
        add_demand(model, primitives, demand)
    is_exact = True
    if fairness and instance.weights["fairness"] and instance.employees:
        model.programme.denominator, is_exact = add_fairness(model, primitives)
    if run.over:
        return

    constant = primitives.constant + model.constant
    model.programme.set_values(-model.costs)
    hinted = np.arange(model.programme.column_count if hint else 0)
    for finding in findings(model.programme, CP_SAT, run, (hinted, model.hints[hinted])):
        choices = None
        if finding.solution is not None:
            choices = options.where(finding.solution[model.taken] > 0).put_into(blank)
        # A bound that noise lifts above the optimum would be rounded up by a whole grain.
        noise = 0.0 if finding.optimal else _NOISE * abs(constant)
        bound = None if finding.bound is None else constant - finding.bound - noise
        yield Found(choices, bound, finding.optimal and is_exact)

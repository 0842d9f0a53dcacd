"""Fairness as counters: each person pays for what they have above their fair share.

The term adds up everyone's distance from their share. Shares add up to the total, so that is twice
the sum of the excesses. Counting only those means that fairness never rewards a further shift.
Shares depend on the roster, so they are fixed for a while and then corrected.
"""

from dataclasses import replace

import numpy as np

from solvers.core.arrays import Floats, Ints, Records
from solvers.core.clock import HOUR
from solvers.shifts.edits import Edit, Editor
from solvers.shifts.engine.model import UNLIMITED
from solvers.shifts.engine.problem import Problem
from solvers.shifts.loads import MEASURES, fair_contracts, is_night
from solvers.shifts.primitives.frame import Frame
from solvers.shifts.primitives.levels import counter_levels
from solvers.shifts.primitives.model import Choices, Primitives
from solvers.shifts.primitives.shapes import DAY_OFF


def with_fairness(primitives: Primitives) -> Primitives:
    """Its last counters are then those of MEASURES."""
    instance, shapes = primitives.instance, primitives.shapes
    if not (weight := instance.weights["fairness"]):
        return primitives
    frame, everyone = Frame(instance, shapes, primitives.past), range(len(instance.employees))
    nights = np.array([*map(is_night, shapes.wall_start, shapes.wall_end)]) & frame.works
    measured = (shapes.paid, HOUR, False), (nights, 1, False), (frame.works, 1, True)
    counters = [
        frame.counter(
            everyone,
            weights,
            frame.period,
            (-np.inf, 0),
            None,
            cost=2 * weight * hours,
            unit=unit,
            as_weekends=as_weekends,
        )
        for (weights, unit, as_weekends), hours in zip(measured, MEASURES.values(), strict=True)
    ]
    return replace(primitives, counters=[*primitives.counters, *counters])


class Fairness:
    """For a problem whose primitives are `with_fairness`, and one thread's copy of its counters."""

    def __init__(self, problem: Problem, counters: Records) -> None:
        self._problem, self._counters, people = problem, counters, problem.model.people
        self._measures = problem.primitives.counters[-len(MEASURES) :]
        measure = problem.counter_origins - (len(problem.primitives.counters) - len(MEASURES))
        self._places = np.flatnonzero(measure >= 0)
        owners = people["stop_counter"].searchsorted(self._places, side="right")
        self._cells = measure[self._places], owners
        self._costs = np.array([counter.over for counter in self._measures])
        contracts = fair_contracts(problem.primitives.instance)
        self._portions = contracts / contracts.sum(axis=1, keepdims=True).clip(1e-300)
        self._shares = np.full(contracts.shape, UNLIMITED)
        counters["high"][self._places] = UNLIMITED

    def correction(self, choices: Ints) -> float:
        """The true term, weighted, less what the counters charge for it."""
        amounts = self._amounts(choices)
        fair = self._portions * amounts.sum(axis=1, keepdims=True)
        by_measure = abs(amounts - fair) / 2 - (amounts - self._shares).clip(0)
        return float(self._costs @ by_measure.sum(axis=1))

    def share_out(self, choices: Ints) -> bool:
        """Whether the shares changed. The columns' costs are then out of date."""
        shares = self._portions * self._amounts(choices).sum(axis=1, keepdims=True)
        is_new, self._shares = bool((shares != self._shares).any()), shares
        self._counters["high"][self._places] = shares[self._cells]
        return is_new

    def _amounts(self, choices: Ints) -> Floats:
        primitives, shapes = self._problem.primitives, self._problem.decoded(choices).shapes
        levels = (
            counter_levels(primitives, own, shapes, shapes.shape[1]) for own in self._measures
        )
        return np.array([own[:, 0] for own in levels], float)


def without_idle_shifts(primitives: Primitives, choices: Choices) -> Choices:
    """Drop, one by one, the shifts that no must needs and that gain nothing but fairness."""
    instance, roster = primitives.instance, [*primitives.shifts_of(choices)]
    if not instance.weights["fairness"]:
        return choices
    editor, shapes = Editor(instance, roster), choices.shapes.copy()
    for shift in [*roster]:
        cell = shift.employee, instance.day_of(shift.start)
        if cell in primitives.pins or shift in primitives.unplaced:
            continue
        change = editor.change(Edit([shift]))
        others = change.objective - instance.weights["fairness"] * change.terms["fairness"]
        if not change.broken and others < 1e-9:
            roster.remove(shift)
            editor, shapes[cell] = Editor(instance, roster), DAY_OFF
    return Choices(shapes, choices.skills)

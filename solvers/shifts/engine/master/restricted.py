"""One thread's restricted master, as Python steers it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, records
from solvers.core.budget import Run
from solvers.core.chance import Dice
from solvers.shifts.engine.master import columns, generation
from solvers.shifts.engine.master.columns import COLUMN, Columns
from solvers.shifts.engine.pricing.offers import FREE
from solvers.shifts.engine.pricing.subproblem import Effort
from solvers.shifts.engine.pricing.workspace import new_workspace
from solvers.shifts.engine.problem import Problem

MOST_COLUMNS, MOST_ENTRIES = 32, 12_000_000
WORK_A_SLICE = 4_000_000  # In arcs: a few milliseconds.
ARCS_A_LABEL = 40
ENTRIES_A_SLICE = 4_000_000
STIFFNESS = 0.1  # The augmented term, as a share of a row's scale for each unit that it is off.
PRICE_STEP = 0.1
TOLERANCE = 1e-4  # Of a typical cost.


class Standing(NamedTuple):
    """Less is better."""

    breach: float  # In units of musts.
    cost: float


class Master:
    def __init__(self, problem: Problem, dice: Dice) -> None:
        self.problem, self._model = problem, problem.model
        model, rows, (count, days) = problem.model, problem.rows.copy(), problem.model.homes.shape
        longest = int((model.shapes["stop"] - model.shapes["first"]).max())
        size = days * (
            2 * int(np.diff(model.entry_starts).max(initial=0)) + longest * model.sizes.layers
        )
        shape = count, int(np.clip(MOST_ENTRIES // max(1, count * size), 4, MOST_COLUMNS))
        self.columns = Columns(
            records(shape[0] * shape[1], *COLUMN).reshape(shape),
            np.zeros((*shape, days), np.int64),
            np.zeros((*shape, size), np.uint32),
            np.zeros((*shape, days + 1), np.uint32),
            np.full((count, days), FREE),
            np.zeros((count, 2), np.int64),
            rows,
            np.zeros(len(rows)),
            np.zeros(len(rows)),
            np.zeros(2 * len(rows)),
            np.zeros(2 * len(rows)),
            np.zeros(2 * len(rows)),
            np.flatnonzero(rows["is_long"]),
        )
        self.space, self.everyone = new_workspace(problem, dice), np.arange(count)
        self.space.call["tolerance"] = TOLERANCE * problem.scales.typical
        self.work = 0.0  # In arcs, so far.
        self._agreed = np.zeros((count, days), np.int64), np.zeros((count, days))
        self.arcs = model.people["states"] * model.people["symbols"]
        self._offers = np.diff(model.menus[::days]) / days
        rows["penalty"] = 1.0
        self.stiffen(1.0)

    def assign(self, choices: Ints, people: Ints) -> None:
        columns.assign(self._model, self.space, self.columns, choices, people)

    def restrict(self, people: Ints) -> None:
        columns.restrict(self.columns, people)

    def generate(self, people: Ints, way: int, effort: Effort, run: Run) -> float | None:
        """None if the run ended first. A batch of a few milliseconds is an iteration."""
        total = 0.0
        for batch in self._batches(people, effort):
            if not run.next_slice():
                return None
            total += generation.generate(self._model, self.space, self.columns, batch, way, effort)
        return total

    def settle(self, people: Ints, sweeps: int, step: float = PRICE_STEP) -> None:
        if sweeps * len(people) * math.prod(self.columns.entries.shape[1:]) > ENTRIES_A_SLICE:
            held = self.columns.held[people]
            entries = int(((held["stop"] - held["first"]) * held["is_held"]).sum())
            sweeps = min(sweeps, 1 + ENTRIES_A_SLICE // max(1, entries))
        columns.settle(self.columns, self.space, people.copy(), sweeps, step)

    def stiffen(self, share: float, for_musts: float = 1.0) -> None:
        rows = self.columns.rows
        rows["stiffness"] = (
            share * STIFFNESS * rows["scale"] * np.where(rows["is_must"], for_musts, 1.0)
        )
        rows["stiffness"][self.columns.long_rows] /= 5 * max(
            1, len(self.everyone)
        )  # All add to these.

    def agreement(self, people: Ints) -> tuple[Ints, Floats]:
        """(people, days): each one's heaviest column, and the weight of those with its choice."""
        columns.agreement(self.columns, people, *self._agreed)
        return self._agreed[0][people], self._agreed[1][people]

    def leaders(self) -> Ints:
        leaders: Ints = self.columns.choices[
            self.everyone, self.columns.held["weight"].argmax(axis=1)
        ]
        return leaders

    def misses(self) -> Floats:
        """(rows,): how far each is below its limits, or as a negative number above them."""
        rows, levels = self.columns.rows, self.columns.levels
        misses: Floats = (rows["low"] - levels).clip(0) - (levels - rows["high"]).clip(0)
        return misses

    def standing(self) -> Standing:
        """Each person must have all their weight on one column."""
        own, rows = self.columns, self.columns.rows
        own.levels[:] = own.levels.round()
        misses, held = self.misses(), own.held[own.held["weight"] > 0.5]
        costs = (
            np.where(misses > 0, rows["under"], rows["over"]) * abs(misses) * (rows["is_must"] == 0)
        )
        cost = (held["cost"] - self._model.sizes.penalty * held["breach"]).sum() + costs.sum()
        breach = held["breach"].sum() + 0.8 * abs(misses) @ rows["is_must"]
        return Standing(round(float(breach), 6), float(cost) + self.problem.primitives.constant)

    def estimate(self) -> float:
        """About the least that the columns now held can cost."""
        held, rows, duals = self.columns.held, self.columns.rows, self.columns.duals[::2]
        slack = (
            np.where(duals > 0, rows["low"], np.where(duals < 0, rows["high"], 0))
            - self.columns.levels
        )
        return (
            float((held["weight"] * held["cost"]).sum() + duals @ slack)
            + self.problem.primitives.constant
        )

    def is_steady(self, within: float) -> bool:
        """Whether no price moves by more than for a row that is off by so much."""
        moves = abs(self.columns.duals[::2] - self.columns.prices)
        return bool((moves <= within * self.columns.rows["stiffness"]).all())

    def _batches(self, people: Ints, effort: Effort) -> Iterator[Ints]:
        days = self.columns.spans[people, 1] - self.columns.spans[people, 0]
        labels = ARCS_A_LABEL * effort.beam * self._offers[people] ** 0.5
        work = (
            days * ((1 + effort.steps) * self.arcs[people] + labels) * (1 + effort.retries)
        ).cumsum()
        self.work += float(work[-1:].sum())
        if len(people) and work[-1] < 2 * WORK_A_SLICE:
            yield people
        elif len(people):
            yield from np.split(people, np.flatnonzero(np.diff(work // WORK_A_SLICE)) + 1)

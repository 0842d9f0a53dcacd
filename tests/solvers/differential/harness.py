"""Holding every method to brute force, on one tiny instance drawn from a seed.

Each kind's module has `draw(chance)`, which gives tables as text, and `rosters(data)`, which gives
rosters among which is a best one under any pins. The plain scorer judges them. Where a pin holds
other rows too, its `held(start)` gives the start with those pinned.
"""

import math
from importlib import import_module
from random import Random

from app import api
from solvers.core.cautions import Effect
from solvers.core.changes import count_changes
from solvers.core.pins import pinning
from solvers.core.schema import PINNED
from solvers.core.sheet import patched
from tests.solvers.differential.drawing import some, weight
from tests.support import dataset

AMPLE_SECONDS = 20  # `exact` ends long before.
ITERATIONS = 30


class Trial:
    """An instance, a start with pins, and every valid roster that keeps those."""

    def __init__(self, kind, seed):
        own, self.seed = import_module(f"tests.solvers.differential.{kind}"), seed
        self.chance = chance = Random(f"{kind} {seed}")
        self.tables = own.draw(chance)
        self.data = data = dataset(self.tables)
        scored = [(r, data.kind.score(data.instance, r)) for r in own.rosters(data)]
        valid = [(self._tables(roster), score.worth) for roster, score in scored if score.feasible]
        self.noise = 1e-7 + 1e-13 * max((abs(score.objective) for _, score in scored), default=0)
        self.start = None
        if scored and chance.random() < 0.7:
            is_valid = valid and chance.random() < 0.6
            start = chance.choice(valid)[0] if is_valid else self._tables(chance.choice(scored)[0])
            share = chance.choice((0, 0.3, 0.7))
            rows = {name: some(chance, sheet.numbers, share) for name, sheet in start.items()}
            self.start = patched(start, pinning(start, rows, True))
        self.pins = _rows(self.start or {}, only_pinned=True)
        held = self.pins
        if self.start and hasattr(own, "held"):
            held = _rows(own.held(self.start), only_pinned=True)
        self.valid = [(tables, worth) for tables, worth in valid if held <= _rows(tables)]

    def _tables(self, roster):
        return self.data.kind.tabulate(self.data.instance, roster)

    def runs(self):
        """Arguments of `api.solve`."""
        chance, names = self.chance, [method.name for method in self.data.kind.methods]
        yield {"method": "auto", "iterations": ITERATIONS}
        yield {"method": "exact", "seconds": AMPLE_SECONDS}
        published = [name for name in names if name not in ("auto", "exact")]
        yield {"method": chance.choice(published), "iterations": 3}
        if self.start:
            cost = chance.choice((math.inf, weight(chance)))
            yield {"method": "auto", "iterations": ITERATIONS, "change_cost": cost}

    def faults(self, tally):
        """`tally` counts what was put to the test."""
        for options in self.runs():
            name = "replan" if "change_cost" in options else options["method"]
            try:
                result = api.solve(
                    self.data, start=self.start, threads=1, seed=self.seed, **options
                )
            except api.InputError as refusal:
                tally[f"{name} declined"] += 1
                if name in ("auto", "replan") or f"`{name}`" not in str(refusal):
                    yield f"{options}: refused: {refusal}"
                continue
            tally[name] += 1
            tally[f"{name} proven"] += result.score.meets(result.bound)
            is_thorough = name in ("auto", "exact", "replan")
            for fault in self._faults_of(result, options.get("change_cost"), is_thorough):
                yield f"{options}: {fault}"
            if is_thorough and self.valid and result.score.feasible:
                tally[f"{name} best"] += self._is_best(result, options.get("change_cost"))

    def _faults_of(self, result, change_cost, is_thorough):
        score, best = result.score, max((worth for _, worth in self.valid), default=None)
        is_fair = self.data.settings["w_fairness"] > 0  # No shift is added for fairness alone.
        if not self.pins <= _rows(result.roster):
            yield "a pin was lost"
        if not score.feasible:
            if is_thorough and self.valid:
                yield f"a valid roster was missed: {score.violations[0].message}"
        elif best is None or score.worth > best + self.noise:
            yield f"brute force found {best}, and nothing as good as {score.worth}"
        elif score.meets(result.bound) and score.worth < best - self.noise:
            yield f"{score.worth} is called optimal, but there is {best}"
        elif result.bound is not None and _worth(score, result.bound) < best - self.noise:
            yield f"the bound is {result.bound}, but there is {best}"
        elif result.method == "exact" and score.worth < best - self.noise and not is_fair:
            yield f"it ended at {score.worth}, but there is {best}"
        if self.start and (before := api.score(self.data, self.start)).feasible:
            net = score.worth - (
                change_cost * result.changes if change_cost and result.changes else 0
            )
            if not score.feasible or net < before.worth - self.noise:
                yield f"a valid start of {before.worth} became {score.worth}, net {net}"

    def _is_best(self, result, change_cost):
        def net(tables, worth):
            if not change_cost:
                return 0, worth
            changes = count_changes(self.data.kind.placements, self.start, tables)
            return (-changes, 0) if change_cost == math.inf else (0, worth - change_cost * changes)

        first, second = net(result.roster, result.score.worth)
        return (first, second + self.noise) >= max(net(*found) for found in self.valid)


def _worth(score, objective):
    return objective if score.maximised else -objective


def _rows(roster, only_pinned=False):
    return {
        (name, *cells)
        for name, sheet in roster.items()
        if PINNED in sheet.table.columns
        for _, pinned, *cells in sheet.records(
            PINNED.name, *(column.name for column in sheet.table.columns if column is not PINNED)
        )
        if pinned or not only_pinned
    }


def faults_of(kind, seed, tally):
    """Data that is refused in a sentence has none."""
    try:
        trial = Trial(kind, seed)
    except api.InputError:
        trial = None
    if trial is None or any(caution.effect is Effect.NO_SOLVING for caution in trial.data.cautions):
        tally["refused"] += 1
        return []
    tally["with a valid roster" if trial.valid else "with none"] += 1
    tally["with pins"] += bool(trial.pins)
    return [f"{kind} {seed} {fault}" for fault in trial.faults(tally)]

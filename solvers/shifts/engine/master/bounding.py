"""The Lagrangian bound: the rows' limits at their prices, plus each person's least reduced cost.

It holds for any prices within the rows' costs, and for any lower bounds on the reduced costs. Those
are first had from the multipliers alone, and then from ever wider beams while time allows.
"""

from collections.abc import Iterator

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.budget import Run
from solvers.shifts.engine.master.generation import BOUNDING
from solvers.shifts.engine.master.restricted import Master
from solvers.shifts.engine.pricing.subproblem import Effort

MOST_STEPS, ARCS_FOR_STEPS = 60, 300_000_000
FIRST_BEAM, WIDENING = 64, 4
_ROUNDING = 1e-11  # Of the sizes of the terms.
_TOLERANCE = 1e-9  # Of a typical cost.


def lagrangian_bounds(master: Master, run: Run, until: float) -> Iterator[float]:
    """Ever better ones, until this share of the budget is spent. Only closed days may be fixed."""
    columns, call, problem = master.columns, master.space.call, master.problem
    prices, rows, tolerance = columns.prices, columns.rows, float(call["tolerance"][0])
    limits = prices * np.where(prices > 0, rows["low"], np.where(prices < 0, rows["high"], 0))
    fixed = limits.sum() - _closed_days(master, prices) + problem.primitives.constant
    columns.duals[::2], columns.duals[1::2] = prices, -prices
    call["tolerance"] = _TOLERANCE * problem.scales.typical
    people, lowers = master.everyone, np.full(len(master.everyone), -np.inf)
    steps = min(MOST_STEPS, ARCS_FOR_STEPS // max(1, master.arcs.sum() * problem.model.sizes.days))
    try:
        for turn, effort in enumerate(_efforts(int(steps), int(call["widest"][0]))):
            for person in people.tolist():
                if turn and run.spent > until:
                    break
                if master.generate(np.array([person]), BOUNDING, effort, run) is None:
                    break
                lowers[person] = max(lowers[person], master.space.bounds[person, 0])
            if np.isfinite(lowers).all():
                rounding = _ROUNDING * (abs(limits).sum() + abs(lowers).sum())
                yield float(fixed + lowers.sum() - rounding)
            gaps = master.space.bounds[:, 1] - lowers
            people = np.argsort(-gaps)[: np.count_nonzero(gaps > 3 * call["tolerance"][0])]
            if run.over or run.spent > until or not len(people):
                return
    finally:
        call["tolerance"] = tolerance
        master.settle(master.everyone[:0], 1, 0.0)


def _efforts(steps: int, widest: int) -> Iterator[Effort]:
    """Full steps close the gap quickly where the multipliers alone can. Elsewhere the beam must."""
    yield Effort(1, steps // 2, trust=0.0)
    beam = FIRST_BEAM
    while beam <= widest:
        yield Effort(1, steps, trust=0.0, least_pace=1.0)
        yield Effort(beam, steps // 2, trust=0.0)
        beam *= WIDENING


def _closed_days(master: Master, prices: Floats) -> float:
    """What people add to the rows before and after their open days. Pricing leaves that out."""
    columns, total = master.columns, 0.0
    for person, lead in enumerate(columns.held["weight"].argmax(axis=1).tolist()):
        first, stop = columns.held[["first", "stop"]][person, lead]
        entries = columns.entries[person, lead, : columns.day_entries[person, lead, -1]]
        outside = np.append(entries[:first], entries[stop:]).astype(np.int64)
        total += float(prices[outside // 2] @ (1 - 2 * (outside % 2)))
    return total

"""Local search by best responses: each person in turn takes their best column, given the others.

A must that stays broken weighs ever more (the breakout method of Morris 1993).
"""

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.budget import Run
from solvers.shifts.engine.generation import RESPONDING
from solvers.shifts.engine.master import Master
from solvers.shifts.engine.pricing import Effort
from solvers.shifts.engine.T import T

BEAM = T("rbeam", 12)
FIRST_PENALTY, PENALTY_GROWTH = 3.0, 2.5  # The first is a multiple of a must's scale.
REPAIR_NOISE = 0.1  # Of a typical cost. It lets a breach move on to where it can be mended.
LEAST_NOISE = 3e-4  # Of equal columns, one with fewer shifts is then taken.
PEOPLE_A_CHECK = 8


def repair(master: Master, people: Ints, sweeps: int, rng: np.random.Generator, run: Run) -> None:
    """Until no row of a must is broken, or for so many sweeps."""
    columns, rows = master.columns, master.columns.rows
    is_must, long, prices = rows["is_must"] > 0, columns.long_rows, columns.prices.copy()
    first = FIRST_PENALTY * rows["scale"] / np.maximum(rows["under"], rows["over"]).clip(1e-300)
    rows["penalty"] = np.where(is_must, first.clip(max=1), 1.0)
    effort = Effort(BEAM // 2, 0, REPAIR_NOISE * master.problem.scales.typical)
    for sweep in range(sweeps):
        batches = np.array_split(rng.permutation(people), 1 + len(people) // PEOPLE_A_CHECK)
        for batch in batches:
            misses = master.misses().round() * is_must
            if not misses.any() or master.generate(batch, RESPONDING, effort, run) is None:
                break
            if misses[long].any():
                columns.prices[long] += (
                    np.sign(misses[long]) * rows["scale"][long] * 0.05 * 1.5**sweep / len(batches)
                )
                master.settle(people[:0], 1, 0.0)
        else:
            is_broken = (master.misses().round() != 0) & is_must
            rows["penalty"][is_broken] = (PENALTY_GROWTH * rows["penalty"][is_broken]).clip(max=1)
            continue
        break
    rows["penalty"], columns.prices[:] = 1.0, prices


def descend(master: Master, people: Ints, run: Run, most_sweeps: int = 20) -> None:
    """Until nobody gains."""
    typical = master.problem.scales.typical
    for _ in range(most_sweeps):
        gain = master.generate(people, RESPONDING, Effort(BEAM, 0, LEAST_NOISE * typical), run)
        if gain is None or gain < LEAST_NOISE * typical:
            return

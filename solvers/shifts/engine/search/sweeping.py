"""From the master's prices to a roster, by sweeps in which each person holds one column.

Each in turn takes the column that is cheapest at the augmented Lagrangian's duals, and the prices
move after each sweep. The augmented term grows until the duals are the true marginal costs. It is
the alternating direction method of multipliers, used as a heuristic.
Where the master's solution spreads over many like columns, it does far better than a dive.
"""

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.budget import Run
from solvers.shifts.engine.master.generation import LEANING
from solvers.shifts.engine.master.restricted import Master
from solvers.shifts.engine.pricing.subproblem import Effort

BEAM = 8
FIRST_STIFFNESSES, LAST_STIFFNESS = (0.07, 0.15, 0.3), 10.0
MUSTS_STIFFER = 3.0
LINGERING = 1.5  # Most is decided while the master is slack.
STEP, LAST_STEP = 0.25, 0.1
WATCHED_FROM = 0.5


def sweep(
    master: Master,
    people: Ints,
    sweeps: int,
    until: float,
    rng: np.random.Generator,
    run: Run,
) -> None:
    """For so many sweeps, or until this share of the budget is spent.

    Each of the people must have one column. They are left with the best roster passed through.
    """
    began, done, turns = run.spent, 0.0, 0
    first = rng.choice(FIRST_STIFFNESSES) if sweeps > 100 else FIRST_STIFFNESSES[-1]
    effort, best = Effort(BEAM), None
    while done < 1:
        master.stiffen(first * (LAST_STIFFNESS / first) ** done**LINGERING, MUSTS_STIFFER)
        if master.generate(rng.permutation(people), LEANING, effort, run) is None:
            break
        master.settle(people[:0], 1, STEP * (LAST_STEP / STEP) ** done)
        turns += 1
        done = max(turns / sweeps, (run.spent - began) / max(1e-9, until - began))
        if done > WATCHED_FROM and (best is None or master.standing() < best[0]):
            best = master.standing(), master.leaders()
    if best and best[0] < master.standing():
        master.assign(best[1], people)

"""Local search by best responses: each person in turn takes their best column, given the others.

A must that stays broken weighs ever more (the breakout method of Morris 1993).
"""

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.budget import Run
from solvers.shifts.engine.master.generation import PROBING, RESPONDING
from solvers.shifts.engine.master.restricted import Master
from solvers.shifts.engine.pricing.subproblem import Effort

BEAM = 12
FIRST_PENALTY, PENALTY_GROWTH = 3.0, 2.5  # The first is a multiple of a must's scale.
REPAIR_NOISE = 0.1  # Of a typical cost. It lets a breach move on to where it can be mended.
LEAST_NOISE = 3e-4  # Of equal columns, one with fewer shifts is then taken.
PEOPLE_A_CHECK = 8
PATIENCE, MENDED = 4, 0.95  # A sweep is fruitless if it leaves this share of the breaches.
FIRST_BEAM, RETRIES = 4, 6
SWEEPS_A_TRY = 7  # For so many sweeps of repair, someone who breaks a must of their own has a try.
FIRST_PUSH, PUSH_GROWTH = (
    0.05,
    1.5,
)  # Of the price of a row that spans days, as a share of its scale.


def start(master: Master, people: Ints, rng: np.random.Generator, run: Run) -> None:
    """One hasty response from each."""
    _relent(master)
    master.generate(
        rng.permutation(people),
        RESPONDING,
        _hasty(master, FIRST_BEAM)._replace(retries=RETRIES),
        run,
    )
    master.columns.rows["penalty"] = 1.0


def repair(master: Master, people: Ints, sweeps: int, rng: np.random.Generator, run: Run) -> None:
    """Until no must is broken, or for so many sweeps, or until they no longer mend any."""
    columns, rows, effort = master.columns, master.columns.rows, _hasty(master, BEAM // 2)
    is_must, long, prices = rows["is_must"] > 0, columns.long_rows, columns.prices.copy()
    _relent(master)
    least, fruitless = np.inf, 0
    for sweep in range(sweeps):
        batches = np.array_split(rng.permutation(people), 1 + len(people) // PEOPLE_A_CHECK)
        for batch in batches:
            if not (misses := master.misses().round() * is_must).any():
                break
            master.generate(batch, RESPONDING, effort, run)
            if misses[long].any():
                push = FIRST_PUSH * PUSH_GROWTH**sweep / len(batches)
                columns.prices[long] += push * np.sign(misses[long]) * rows["scale"][long]
                master.settle(people[:0], 1, 0.0)
        missed = abs(master.misses().round()) * is_must
        is_broken, total = missed > 0, missed.sum()
        least, fruitless = min(least, total), 0 if total < MENDED * least else fruitless + 1
        if not total or run.over or (fruitless >= PATIENCE and not missed[long].any()):
            break
        rows["penalty"][is_broken] = (PENALTY_GROWTH * rows["penalty"][is_broken]).clip(max=1)
    rows["penalty"], columns.prices[:] = 1.0, prices
    _mend_own_musts(master, people, sweeps // SWEEPS_A_TRY, run)


def _mend_own_musts(master: Master, people: Ints, tries: int, run: Run) -> None:
    """One at a time, since a response may take long here."""
    effort = _hasty(master, BEAM)._replace(retries=RETRIES)
    for _ in range(tries):
        held = master.columns.held[people]
        for person in people[(held["breach"] * held["weight"]).sum(axis=1) > 0]:
            master.generate(np.array([person]), RESPONDING, effort, run)


def descend(master: Master, people: Ints, run: Run, most_sweeps: int = 20) -> None:
    """Until nobody gains."""
    typical = master.problem.scales.typical
    for _ in range(most_sweeps):
        gain = master.generate(people, RESPONDING, Effort(BEAM, 0, LEAST_NOISE * typical), run)
        if gain is None or gain < LEAST_NOISE * typical:
            return


def best_first(master: Master, people: Ints, run: Run) -> None:
    """Only whoever gains most responds, and so on. In a replan, that takes the fewest changes."""
    effort, least = Effort(BEAM), LEAST_NOISE * master.problem.scales.typical
    while len(people) and master.generate(people, PROBING, effort, run) is not None:
        savings = master.space.savings[people]
        if savings.max() > least:
            master.generate(people[[savings.argmax()]], RESPONDING, effort, run)
        people = np.delete(people, savings.argmax())[np.delete(savings, savings.argmax()) > least]


def _relent(master: Master) -> None:
    """Weigh the rows of musts like wishes, to begin with."""
    rows = master.columns.rows
    first, full = FIRST_PENALTY * rows["scale"], np.maximum(rows["under"], rows["over"])
    eased = (rows["is_must"] != 0) & (first < full)
    rows["penalty"] = np.divide(first, full, out=np.ones(len(rows)), where=eased)


def _hasty(master: Master, beam: int) -> Effort:
    return Effort(beam, 0, REPAIR_NOISE * master.problem.scales.typical)

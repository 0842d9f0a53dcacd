"""Each member of the population is constructed and improved on its own, and then they evolve."""

import math
from functools import partial

from solvers.core.budget import Run
from solvers.core.chance import new_dice
from solvers.core.method import Outcome
from solvers.core.parallel import threads_for
from solvers.tasks.methods.three_phase import construction, peast, ruin
from solvers.tasks.model import Instance, Roster
from solvers.tasks.parameters import POPULATION, RUIN_SHARE
from solvers.tasks.search.best import Best
from solvers.tasks.search.problem import Problem

SHARE_FOR_CONSTRUCTION = 0.3  # At most, of what the first two phases have.


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    best = Best(Problem(instance, start), run)
    count = int(POPULATION.of(run))
    workers = run.budget.workers
    firsts = [best.problem.pins] * count

    def prepare(number: int, own: Run) -> None:
        dice = new_dice(run.budget.seed, number)
        first = construction.constructed(best.problem, own.part(SHARE_FOR_CONSTRUCTION), dice)
        firsts[number] = ruin.improved(best, first, own, dice)

    early, turns = run.part(RUIN_SHARE.of(run)), math.ceil(count / workers)
    with threads_for(run) as together:
        for turn in range(turns):
            shared, numbers = early.part(1 / (turns - turn)), range(count)[turn::turns]
            together([partial(prepare, number, shared) for number in numbers])
    peast.evolve(best, firsts, run)
    return best.outcome()


def warm_up() -> None:
    for phase in (construction, ruin, peast):
        phase.warm_up()

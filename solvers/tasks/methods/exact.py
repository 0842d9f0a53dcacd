"""The integer programme for the whole instance, from the constructive heuristic's roster."""

from solvers.core.budget import Run
from solvers.core.method import Outcome
from solvers.core.programme import require_size
from solvers.tasks.methods import constructive
from solvers.tasks.model import Instance, Roster
from solvers.tasks.search import programme, settling
from solvers.tasks.search.best import Best
from solvers.tasks.search.problem import Problem

LARGEST = 600_000
SHARE_FOR_A_START = 0.1


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    problem = Problem(instance, start)
    require_size("exact", programme.size(problem), LARGEST, "choices and pairs of choices")
    best = Best(problem, run)
    constructive.construct(best, run.part(SHARE_FOR_A_START))
    settling.settle(best, run)
    settling.conclude(best, run)
    return best.outcome()


def warm_up() -> None:
    constructive.warm_up()

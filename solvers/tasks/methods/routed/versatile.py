"""Versatility for plain instances, whose fewest shifts the price-guided search finds sooner."""

from solvers.core.budget import Run
from solvers.core.method import Outcome
from solvers.tasks.methods.auto import method as priced
from solvers.tasks.methods.routed.method import SHARE_FOR_SHIFTS, diversify
from solvers.tasks.model import Instance, Roster
from solvers.tasks.search import planner
from solvers.tasks.search.best import Best
from solvers.tasks.search.problem import Problem
from solvers.tasks.search.settling import conclude


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    best = Best(Problem(instance, start), run)
    fewest = priced.search(instance, start, run.part(SHARE_FOR_SHIFTS))
    if not fewest.remarks:
        best.need(int(fewest.bound or 0) - best.problem.pinned_shifts)
    diversify(best, best.problem.timetable(fewest.roster), run)
    conclude(best, run)
    return best.outcome()


def warm_up() -> None:
    priced.warm_up()
    planner.warm_up()

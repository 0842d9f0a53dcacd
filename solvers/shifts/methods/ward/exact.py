"""CP-SAT, from the first valid roster and with the relaxation's bound."""

from solvers.core.budget import Run
from solvers.core.method import Outcome
from solvers.shifts.methods import exact
from solvers.shifts.methods.ward import auto
from solvers.shifts.model import Instance, Roster
from solvers.shifts.search.problem import build_problem

warm_up, WARM_UPS = auto.warm_up, auto.WARM_UPS


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    problem = build_problem(instance, start)
    exact.require_small(problem)
    search = auto.Search(problem, run)
    if run.budget.iterations is None:
        search.prove(exact.PRICING_SHARE)
    if not (search.best.proven or run.over):
        exact.improve(problem, run, search.best)
    return search.best.outcome()

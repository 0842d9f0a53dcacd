"""CP-SAT, from the engine's first roster and with its bound."""

from solvers.core.budget import Run
from solvers.core.method import Outcome
from solvers.shifts.engine.search.solve import Search
from solvers.shifts.methods.general import auto
from solvers.shifts.model import Instance, Roster
from solvers.shifts.programme.solving import require_small

SHARE_FOR_THE_BOUND = 0.1

warm_up, WARM_UPS = auto.warm_up, auto.WARM_UPS


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    search = Search(instance, start, run, require_small)
    if run.budget.iterations is None:
        search.find_bound(SHARE_FOR_THE_BOUND)
    search.explain_breaches()
    if not (search.best.proven or search.is_infeasible or run.over):
        search.prove(run)
    return search.outcome()

"""The same search, with each day's change in the cost of a line."""

from solvers.core.budget import Run
from solvers.core.method import Outcome
from solvers.shifts.methods.ward import auto
from solvers.shifts.model import Instance, Roster
from solvers.shifts.search.problem import build_problem
from solvers.shifts.ward.facts import shift_worth

PATIENCE = 20
DECISIVE = 20  # Times what a shift is worth: a change that costs so much never pays.

warm_up, WARM_UPS = auto.warm_up, auto.WARM_UPS


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    decisive = DECISIVE * shift_worth(instance)
    cost = min(run.budget.change_cost or 0.0, decisive)
    search = auto.Search(build_problem(instance, start, cost), run)
    search.diver.polish()
    if cost == decisive and not search.diver.standing[0]:
        search.confine_to_changed()  # Only the counts of rules could make anyone else change.
    search.improve(PATIENCE)
    return search.best.outcome()

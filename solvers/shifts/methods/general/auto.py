"""`auto` by column generation, with or without a cost of change."""

from solvers.core.budget import Budget, Run
from solvers.core.chance import new_dice
from solvers.core.method import Outcome
from solvers.shifts.engine.master.generation import RESPONDING
from solvers.shifts.engine.master.restricted import Master
from solvers.shifts.engine.pricing.subproblem import Effort
from solvers.shifts.engine.problem import build_problem
from solvers.shifts.engine.scales import scales_of
from solvers.shifts.engine.search.course import Course
from solvers.shifts.engine.search.solve import Search
from solvers.shifts.model import Instance, Roster
from solvers.shifts.primitives.compiler import compile_rules
from solvers.shifts.smallest import smallest_instance


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    search = Search(instance, start, run)
    Course(search).follow()
    return search.outcome()


def warm_up() -> None:
    for share in WARM_UPS:
        share()


def _smallest_master() -> Master:
    primitives = compile_rules(smallest_instance())
    problem = build_problem(primitives, scales_of(primitives))
    return Master(problem, new_dice(0))


def _warm_up_pricing() -> None:
    master = _smallest_master()  # It has no column yet, so nobody is priced.
    master.generate(master.everyone, RESPONDING, Effort(1), Run(Budget()))


def _warm_up_the_rest() -> None:
    master = _smallest_master()
    master.assign(master.leaders(), master.everyone)
    master.restrict(master.everyone)
    master.settle(master.everyone, 0)
    master.agreement(master.everyone)


WARM_UPS = _warm_up_pricing, _warm_up_the_rest

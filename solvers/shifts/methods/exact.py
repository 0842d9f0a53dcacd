"""CP-SAT for whole weeks of shifts on slots, from the weekly search's start and with its bound."""

from itertools import product

import numpy as np

from solvers.core.budget import Budget, Run
from solvers.core.method import Outcome
from solvers.core.parallel import threads_for
from solvers.shifts.bound.relaxation import find_prices
from solvers.shifts.methods.starting import first_roster
from solvers.shifts.model import Instance, Roster, Shift
from solvers.shifts.primitives.compiler import choices_of, compile_rules
from solvers.shifts.programme.solving import require_small, solutions
from solvers.shifts.score import score
from solvers.shifts.search.best import Best
from solvers.shifts.search.problem import OFF, Problem, build_problem
from solvers.shifts.search.start import started
from solvers.shifts.search.state import count_changes
from solvers.shifts.smallest import smallest_instance

PRICING_SHARE = 0.1


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    require_small(compile_rules(instance, start))
    problem, _, best = first_roster(instance, start, run)
    best.tighten(0.0)
    if run.budget.iterations is None:
        with threads_for(run) as together:  # CP-SAT can take minutes to its first useful bound.
            find_prices(problem, PRICING_SHARE, run, best, together)
    if not (best.proven or best.conflict or run.over):
        improve(problem, run, best)
    return best.outcome()


def warm_up() -> None:
    problem, run = build_problem(smallest_instance(), []), Run(Budget(iterations=1, threads=1))
    started(problem, run)
    with threads_for(run) as together:
        find_prices(problem, PRICING_SHARE, run, Best(problem, run), together)


def size(problem: Problem) -> int:
    """The number of shifts that could be given out, each with a skill to serve."""
    model = problem.model
    options = (model.menus["stop"] - model.menus["first"])[model.menu_of].sum(axis=1)
    return int(options @ (model.employees["stop_role"] - model.employees["first_role"]))


def improve(problem: Problem, run: Run, best: Best) -> None:
    primitives, change = (
        compile_rules(problem.instance, problem.start),
        problem.model.weights.change,
    )
    hint, homes = (choices_of(primitives, own) for own in (best.roster, problem.start))
    unavoidable = change * problem.forced_changes
    for found in solutions(primitives, run, hint, homes=homes, change_cost=change):
        if found.choices:
            _offer(problem, best, primitives.shifts_of(found.choices))
        if found.bound is not None:
            best.tighten(found.bound - unavoidable)


def _offer(problem: Problem, best: Best, roster: Roster) -> None:
    option, role = np.full(problem.model.menu_of.shape, OFF), np.zeros_like(problem.model.menu_of)
    for employee, day, *own in filter(None, (_row_of(problem, shift) for shift in roster)):
        option[employee, day], role[employee, day] = own
    judged = score(problem.instance, problem.shifts_of(option, role))
    changes = problem.model.weights.change * count_changes(problem.model, option, role)
    if judged.feasible:
        best.offer(0, judged.objective + changes, lambda: (option, role))


def _row_of(problem: Problem, shift: Shift) -> tuple[int, int, int, int] | None:
    """A time that clocks skip may be in the menus under the name of the later one that it is."""
    grid = problem.instance.grid
    names = product(*((time, grid.wall(grid.down(time))) for time in (shift.start, shift.end)))
    rows = (problem.row_of(shift._replace(start=start, end=end)) for start, end in names)
    return next(filter(None, rows), None)

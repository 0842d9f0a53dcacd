"""The weekly search's first roster and, if it breaks a must, a valid one or else the conflict."""

from solvers.core.budget import Run
from solvers.shifts.conflicts.finding import find_conflict
from solvers.shifts.model import Instance, Roster
from solvers.shifts.primitives.compiler import choices_of, compile_rules
from solvers.shifts.search.best import Best
from solvers.shifts.search.problem import Problem, build_problem
from solvers.shifts.search.start import started
from solvers.shifts.search.state import State

SHARE_FOR_CONFLICTS = 0.5


def first_roster(
    instance: Instance, start: Roster, run: Run, change_cost: float = 0.0
) -> tuple[Problem, State, Best]:
    problem = build_problem(instance, start, change_cost)
    best, state = Best(problem, run), started(problem, run)
    best.offer_state(state)
    if best.feasible or run.over:
        return problem, state, best
    primitives = compile_rules(instance, start)
    part = run.part(SHARE_FOR_CONFLICTS) if run.budget.iterations is None else run
    verdict = find_conflict(primitives, choices_of(primitives, best.roster), part)
    if verdict.choices is None:
        best.conflict, best.reasons = verdict.conflict, verdict.reasons
        return problem, state, best
    problem = build_problem(instance, start, change_cost)  # The contracts were eased too soon.
    best, state = Best(problem, run), started(problem, run, primitives.shifts_of(verdict.choices))
    best.offer_state(state)
    return problem, state, best

"""`exact`: build the programme, and pass on what CP-SAT finds."""

from collections.abc import Iterator, Sequence

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints
from solvers.core.budget import Budget, Run
from solvers.core.method import Outcome
from solvers.core.parallel import threads_for
from solvers.core.programme import CP_SAT, Finding, Programme, findings, require_size
from solvers.supervision.bound.plain import plain_bound
from solvers.supervision.bound.pricing import find_prices
from solvers.supervision.methods.exact import terms
from solvers.supervision.methods.exact.rules import Shift, add_shifts
from solvers.supervision.model import Instance, Roster
from solvers.supervision.score import score
from solvers.supervision.search.best import Best
from solvers.supervision.search.problem import PINNED, Problem, build_problem
from solvers.supervision.search.solution import (
    Solution,
    by_efficiency,
    roster_of,
    smallest_instance,
    started,
)

PRICING_SHARE = 0.1
MOST_PAIRS = 15_000
MOST_SLOTS = 20_000
MOST_PAIRS_TO_PROVE = 200  # The searches hand no more than this over.
SHARE_FOR_DUTIES = 0.3


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    problem = build_problem(instance, start)
    pairs, advice = len(problem.model.pairs), "plan a shorter period"
    require_size("exact", pairs, MOST_PAIRS, "possible assignments", advice)
    require_size("exact", problem.line_length, MOST_SLOTS, "available slots", advice)
    best = Best(problem, run)
    best.offer_state(started(problem, by_efficiency(problem)))
    best.tighten(plain_bound(problem))
    if pairs and not best.proven and run.budget.iterations is None:
        with threads_for(run) as together:  # CP-SAT's own bound is weak on all but tiny instances.
            find_prices(problem, PRICING_SHARE, run, best, together)
    if pairs and not (best.proven or run.over):
        improve(problem, run, best)
    if run.budget.iterations:
        do_duties(problem, run, best)
    return best.with_ties_broken()


def warm_up() -> None:
    problem = build_problem(smallest_instance(), Roster())
    run = Run(Budget(iterations=1, threads=1))
    best = Best(problem, run)
    best.offer_state(started(problem, by_efficiency(problem)))
    best.with_ties_broken()
    with threads_for(run) as together:
        find_prices(problem, PRICING_SHARE, run, best, together)


def do_duties(problem: Problem, run: Run, best: Best) -> None:
    """Where a tiny instance has some undone: a search moves no shift to make room for another."""
    tasks, pairs = problem.model.tasks, len(problem.model.pairs)
    is_hopeless = ((tasks["duty"] > 0) & (tasks["first"] == tasks["stop"])).any()
    is_tiny = 0 < pairs <= MOST_PAIRS_TO_PROVE and problem.line_length <= MOST_SLOTS
    if is_tiny and not (best.feasible or is_hopeless):
        share = SHARE_FOR_DUTIES if run.budget.iterations is None else 1.0
        if not (own := run.overtime().part(share)).over:
            improve(problem, own, best)


def improve(problem: Problem, run: Run, best: Best) -> None:
    """Until a roster does every duty, duties are a first goal and not a rule.

    Their weight drowns small gains in rounding, so only the second programme gives bounds.
    """
    if not best.feasible:
        for _ in _findings(problem, run, best):
            if best.feasible:
                break
    if best.feasible and not (best.proven or run.over):
        for finding in _findings(problem, run, best):
            if finding.optimal:
                best.tighten(best.value)
            elif finding.bound is not None:
                best.tighten(finding.bound)


def _findings(problem: Problem, run: Run, best: Best) -> Iterator[Finding]:
    """Each one's roster has been offered."""
    model, programme, weights = problem.model, Programme(), problem.model.weights
    duty_value = 0.0 if best.feasible else np.ceil(weights.duty)
    taken = programme.columns(model.pairs["gain"], whole=True)
    _add_duties(programme, problem, taken, duty_value)
    shifts = add_shifts(programme, model, taken)
    if weights.consecutive:
        terms.add_consecutive(programme, model, taken, weights.consecutive)
    if weights.groups:
        terms.add_groups(programme, model, taken, shifts, weights.groups)
    if weights.workload:
        terms.add_workload(programme, model, shifts, weights.workload)

    for finding in findings(programme, CP_SAT, run, _hint(best.found, taken, shifts)):
        if finding.solution is not None:
            _offer(problem, best, finding.solution > 0.5, taken, shifts)
        yield finding


def _add_duties(programme: Programme, problem: Problem, taken: Ints, value: float) -> None:
    pairs, tasks, windows = problem.model.pairs, problem.model.tasks, problem.model.windows
    programme.add(programme.rows(np.ones(len(tasks)))[pairs["task"]], taken)
    for duties, owners in (
        (tasks["duty"], pairs["task"]),
        (PINNED * windows["pinned"], pairs["window"]),
    ):
        done = programme.columns(
            value * duties, upper=duties > 0, lower=(duties > 0) & (not value), whole=True
        )
        programme.add(programme.require(0, (1, done))[owners], taken, -1)


def _hint(solution: Solution | None, taken: Ints, shifts: Sequence[Shift]) -> tuple[Ints, Floats]:
    if not solution:
        return taken[:0], np.zeros(0)
    columns, values = [taken], [np.isin(np.arange(len(taken)), solution.taken)]
    for shift, (start, end) in zip(shifts, solution.spans, strict=True):
        columns += [shift.begun.at(shift.slots), shift.over.at(shift.slots)]
        values += [(shift.slots >= edge) & (start < end) for edge in (start, end)]
    return np.concatenate(columns), np.concatenate(values).astype(float)


def _offer(
    problem: Problem, best: Best, is_set: Flags, taken: Ints, shifts: Sequence[Shift]
) -> None:
    model, numbers = problem.model, np.flatnonzero(is_set[taken])
    chosen, by_task = model.pairs[numbers], np.full(len(model.tasks), -1)
    by_task[chosen["task"]] = numbers
    spans = [
        [s.slots[is_set[steps.at(s.slots)].argmax()] for steps in (s.begun, s.over)] for s in shifts
    ]
    solution = Solution(by_task, np.array(spans))
    duties = model.tasks["duty"][chosen["task"]].sum()
    duties += PINNED * model.windows["pinned"][np.unique(chosen["window"])].sum()
    value = score(problem.instance, roster_of(problem, solution)).objective
    planned = [item.task for item in problem.start.assignments]
    unchanged = problem.is_home[numbers].sum() - np.isin(chosen["task"], planned, invert=True).sum()
    best.offer_doing(duties, value + problem.change_cost * unchanged, lambda: solution)

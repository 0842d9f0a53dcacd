"""Handing an instance to the integer programme: for a proof, or as a search's last resort."""

from solvers.core.budget import Run
from solvers.core.method import Outcome
from solvers.tasks.model import Instance, Roster
from solvers.tasks.search.best import Best
from solvers.tasks.search.problem import Problem
from solvers.tasks.search.programme import Model, size

SMALL = 20_000  # A programme of this size is worth a try.
TINY = 3000  # One of this size is worth a try even after all iterations are spent.


def settle(best: Best, run: Run) -> None:
    """Solve the whole problem, from the best so far. A narrowed one can be searched no further."""
    base = best.widen()
    problem, count = best.problem, len(best.problem.facts.windows)
    if best.is_done or run.interrupted:
        return
    model = Model(problem, base, problem.facts.windows["sealed"] == 0, best.change_cost)
    for finding in model.findings(run):
        if finding.solution is not None:
            best.take(model.timetable(finding))
        if finding.optimal:
            best.is_settled = True
            best.limit(best.value if best.feasible else best.bound or 0)
        elif finding.bound is not None and not best.change_cost:
            best.limit(count**2 + finding.bound if problem.facts.is_versatile else -finding.bound)
        if best.is_done:
            return


def conclude(best: Best, run: Run) -> None:
    """Settle a small problem that a search left incomplete, or of which it saw only a part."""
    is_incomplete = not (best.feasible or best.is_hopeless or best.is_settled)
    last = run.overtime()
    most = SMALL if run.budget.iterations is None else TINY
    if (is_incomplete or best.problem.is_narrowed) and not last.over and size(best.problem) <= most:
        settle(best, last)


def completed(
    instance: Instance, start: Roster, found: Outcome[Roster], run: Run, change_cost: float = 0.0
) -> Outcome[Roster]:
    """The same for what a search of a plain instance found, which leaves some place open."""
    if run.interrupted or len(instance.tasks) * len(instance.windows) > SMALL:
        return found
    best = Best(Problem(instance, start), run.overtime(0), change_cost)
    best.take(best.problem.timetable(found.roster))
    conclude(best, run)
    return best.outcome() if best.feasible or best.is_settled else found

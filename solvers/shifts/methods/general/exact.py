"""CP-SAT, from the engine's first roster and with its bound."""

from solvers.core.budget import Run
from solvers.core.incumbent import Incumbent
from solvers.core.method import Outcome
from solvers.shifts.engine.automata import TooManyStatesError
from solvers.shifts.engine.fairness import without_idle_shifts
from solvers.shifts.engine.search.solve import Search
from solvers.shifts.methods.general import auto
from solvers.shifts.model import Instance, Roster
from solvers.shifts.primitives.compiler import choices_of, compile_rules
from solvers.shifts.programme.solving import require_small, solutions
from solvers.shifts.score import score

SHARE_FOR_THE_BOUND, SHARE_FOR_A_VALID_ROSTER = 0.1, 0.3

warm_up, WARM_UPS = auto.warm_up, auto.WARM_UPS


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    try:
        search = Search(instance, start, run, require_small)
    except TooManyStatesError:
        if run.budget.change_cost or run.budget.refill:
            raise
        return _unaided(instance, start, run)
    if run.budget.iterations is None:
        if not search.best.feasible and search.improver.is_open.any():
            search.rehearse(search.improver, SHARE_FOR_A_VALID_ROSTER)
        search.find_bound(SHARE_FOR_THE_BOUND)
    search.explain_breaches()
    if not (search.best.proven or search.is_infeasible or run.over):
        search.prove(run)
    return search.outcome()


def _unaided(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    """Without the engine."""
    primitives = compile_rules(instance, start, run.budget.freeze_before)
    best = Incumbent[Roster](
        run, score(instance, start), lambda own: start if own is None else own, 0.0, 1.0
    )
    for choices, bound, _ in solutions(primitives, run, None, homes=choices_of(primitives, start)):
        if choices:
            roster = primitives.shifts_of(without_idle_shifts(primitives, choices))
            judged = score(instance, roster)
            best.offer(len(judged.violations), judged.objective, lambda own=roster: own)  # type: ignore[misc]
        if bound is not None:
            best.tighten(bound)
    return best.outcome()

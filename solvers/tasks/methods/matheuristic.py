"""Smet and Vanden Berghe's local search: solve the work of some random employees exactly."""

import numpy as np

from solvers.core.budget import Run
from solvers.core.errors import Fault, InputError
from solvers.core.method import Outcome
from solvers.core.programme import require_size
from solvers.tasks.methods import constructive
from solvers.tasks.model import Instance, Roster
from solvers.tasks.parameters import EMPLOYEES
from solvers.tasks.search import programme, settling
from solvers.tasks.search.best import Best
from solvers.tasks.search.problem import NONE, Problem, Timetable

LARGEST = 5_000_000
SHARE_FOR_A_START = 0.2
SHARE_FOR_A_MOVE = 0.25  # Of what is left, so that one hard part cannot take it all.
SECONDS_FOR_A_MOVE = 2.0  # At least.


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    if instance.is_versatile:
        cause = "`matheuristic` cannot seek `versatility`. Use `auto` or `three-phase`."
        raise InputError(Fault(cause))
    problem = Problem(instance, start)
    require_size("matheuristic", programme.size(problem), LARGEST, "choices and pairs of choices")
    best, chance = Best(problem, run), np.random.default_rng(run.budget.seed)
    constructive.construct(best, run.part(SHARE_FOR_A_START))
    current, count = best.found or problem.timetable(start), int(EMPLOYEES.of(run))
    if count >= len(instance.employees):
        settling.settle(best, run)
        return best.outcome()
    while not (best.is_done or run.over):
        chosen = chance.choice(len(instance.employees), count, replace=False)
        windows = np.isin(instance.window_columns[0], chosen) & (
            problem.facts.windows["sealed"] == 0
        )
        model = programme.Model(problem, current, windows)
        seconds = max(SECONDS_FOR_A_MOVE, SHARE_FOR_A_MOVE * (run.budget.time_limit - run.seconds))
        for finding in model.findings(
            run.part(1 if run.budget.iterations is None else SHARE_FOR_A_MOVE, seconds)
        ):
            if finding.solution is not None and _rank(found := model.timetable(finding)) <= _rank(
                current
            ):
                best.take(current := found)
    return best.outcome()


def warm_up() -> None:
    constructive.warm_up()


def _rank(timetable: Timetable) -> tuple[int, int]:
    return int((timetable.window == NONE).sum()), len({*timetable.window.tolist()} - {NONE})

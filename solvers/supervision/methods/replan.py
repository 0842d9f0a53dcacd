"""Replanning: anneal around the tasks that are not where they were, then keep the old shifts."""

import numpy as np

from solvers.core.budget import Run
from solvers.core.cooling import coolings
from solvers.core.method import Outcome
from solvers.supervision.methods.auto import method as auto
from solvers.supervision.methods.auto.advice import advice_of
from solvers.supervision.methods.auto.annealer import Annealer
from solvers.supervision.methods.exact import method as exact
from solvers.supervision.model import Instance, Roster, by_operator
from solvers.supervision.refit import refitted
from solvers.supervision.rules import Rules
from solvers.supervision.score import score
from solvers.supervision.search.best import Best
from solvers.supervision.search.problem import Problem, build_problem
from solvers.supervision.search.solution import by_efficiency, started
from solvers.supervision.search.state import State

DECISIVE = 50  # Times the most that a task is worth: a change that costs so much never pays.
SECONDS_TO_PROVE = 2.0
SEEDS = 2048
MOVES_A_SLICE = 400
SLICES_A_COOLING = 20
COOLINGS_TO_SETTLE = 4
COOLINGS_TO_GIVE_UP = 12
HEAT_FOR_CHANGES, HEAT_FOR_SCORE = 0.35, 0.1  # Of a change's cost, and of the most a task is worth.

warm_up, WARM_UPS = auto.warm_up, auto.WARM_UPS


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    worth = _most_worth(instance)
    cost = min(run.budget.change_cost or 0.0, DECISIVE * worth)
    problem = build_problem(instance, start, cost)
    best, state = Best(problem, run), started(problem, by_efficiency(problem))
    best.offer_state(state)
    exact.do_duties(problem, run, best)
    _mend(problem, state, worth, run, best)
    if cost < DECISIVE * worth:
        auto.improve(problem, state, run, best)
    elif (
        best.found
        and run.budget.iterations is None
        and 0 < len(problem.model.pairs) <= exact.MOST_PAIRS_TO_PROVE
    ):
        exact.improve(problem, run.part(most_seconds=SECONDS_TO_PROVE), best)
    found = best.outcome().roster
    gentler = _with_old_shifts(instance, start, found)
    # The changes may pay only because the shifts got shorter.
    is_a_loss = instance.weights["workload"] and _is_worse(instance, start, gentler, cost)
    return Outcome(found if is_a_loss else gentler)


def _is_worse(instance: Instance, start: Roster, roster: Roster, change_cost: float) -> bool:
    old, new = ({item[:2] for item in own.assignments} for own in (start, roster))
    before, cost = score(instance, start), change_cost * len({task for task, _ in old ^ new})
    return before.feasible and score(instance, roster).objective - cost < before.objective


def _most_worth(instance: Instance) -> float:
    weights, columns = instance.weights, instance.task_columns
    own = weights["priority"] * abs(columns["priority"]) - weights["penalty"] * columns["level"]
    on_shifts = 2 * weights["consecutive"] - weights["groups"] + weights["workload"]
    return float(own.max(initial=0) + on_shifts) or 1.0


def _mend(problem: Problem, state: State, worth: float, run: Run, best: Best) -> None:
    """Coolings take turns at being hot enough to try further changes."""
    pairs, tasks = problem.model.pairs, problem.model.tasks
    chance = np.random.default_rng(run.budget.seed)
    advice = advice_of(problem, np.zeros(len(tasks)), np.zeros(SEEDS, np.uint32))
    was_planned = np.isin(np.arange(len(tasks)), [item.task for item in problem.start.assignments])
    matters = was_planned | (tasks["duty"] > 0)
    empty_pins = problem.model.windows["pinned"] * (state.shifts["size"] == 0)
    patience = COOLINGS_TO_SETTLE if best.feasible else COOLINGS_TO_GIVE_UP
    heats = HEAT_FOR_SCORE * worth, HEAT_FOR_CHANGES * problem.change_cost
    for turn, cooling in enumerate(coolings(run, SLICES_A_COOLING, lambda: best.found, patience)):
        annealer = Annealer(problem, advice, state, 1, (run.budget.seed, turn))
        for cooled in cooling:
            taken = annealer.state.taken
            is_away = matters & ~np.append(problem.is_home, False)[taken]
            seeds = np.flatnonzero(is_away[pairs["task"]] | (empty_pins[pairs["window"]] > 0))
            if not len(seeds):
                return
            advice.seeds[:] = chance.choice(seeds, SEEDS)
            annealer.slices(heats[turn % 2] * (1 - cooled) ** 3, 0.0, MOVES_A_SLICE)[0]()
            annealer.gather(best)


def _with_old_shifts(instance: Instance, start: Roster, found: Roster) -> Roster:
    """The search makes every shift as short as can be. Where the old ones will do, they stay."""
    parts = []
    for operator, (old, new) in enumerate(
        zip(by_operator(instance, start), by_operator(instance, found), strict=True)
    ):
        before = {item.task: item for item in old.assignments}
        assignments = [before.get(item.task, item) for item in new.assignments]
        part = (
            old
            if {*assignments} == {*old.assignments}
            else refitted(instance, operator, old, assignments)
        )
        keeps_pins = all(pause in part.breaks for pause in old.breaks if pause.pinned)
        will_do = keeps_pins and not any(Rules(instance, operator).broken_by(part))
        parts.append(part if will_do else new)
    return Roster(
        [item for part in parts for item in part.assignments],
        [shift for part in parts for shift in part.shifts],
        [pause for part in parts for pause in part.breaks],
    )

"""Squeeze the work into few shifts and then, for versatility, anneal them."""

from collections import deque

import numpy as np

from solvers.core.budget import Run
from solvers.core.chance import new_dice
from solvers.core.cooling import coolings
from solvers.core.method import Outcome
from solvers.core.parallel import on_each_thread
from solvers.tasks.methods.routed.squeezing import MOVES_A_SLICE, Squeeze
from solvers.tasks.model import Instance, Roster
from solvers.tasks.search import planner, programme
from solvers.tasks.search.best import Best
from solvers.tasks.search.planner import Planner
from solvers.tasks.search.prices import Prices
from solvers.tasks.search.problem import Problem, Timetable
from solvers.tasks.search.settling import SMALL, conclude, settle
from solvers.tasks.smallest import smallest_instance

SHARE_FOR_SHIFTS = 0.3  # When the objective is versatility.
SLICES_BEFORE_EXACT = 300
SHARE_FOR_EXACT = 0.5
HOTTEST, COLDEST = 0.4, 0.04  # Of the planner's scale.
COOLINGS_TO_SETTLE = 3
MOST_RELUCTANCE = 0.3


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    best = Best(Problem(instance, start), run)
    squeeze = Squeeze(best, best.problem.timetable(start))
    _reduce(best, squeeze, run.part(SHARE_FOR_SHIFTS) if instance.is_versatile else run)
    if instance.is_versatile:
        diversify(best, squeeze.fewest.timetable, run)
    conclude(best, run)
    return best.outcome()


def warm_up() -> None:
    planner.warm_up()
    deque(Prices(Problem(smallest_instance(), ()), new_dice(0)).ascend(), 0)


def diversify(best: Best, first: Timetable, run: Run) -> None:
    is_small = programme.size(best.problem) <= SMALL

    def work(thread: int) -> None:
        own = Planner(best.problem, new_dice(run.budget.seed, thread, 1))
        chance = np.random.default_rng((run.budget.seed, thread))
        own.take(first, fills=True)
        own.offer_to(best)
        slices, patience = len(first.window) / 2, COOLINGS_TO_SETTLE if is_small else 2**30
        for cooling in coolings(
            run, slices, lambda: best.found, patience, 2.0, lambda: best.is_done
        ):
            for cooled in cooling:
                own.set_reluctance(MOST_RELUCTANCE * chance.random())
                own.anneal(own.scale * HOTTEST * (COLDEST / HOTTEST) ** cooled, MOVES_A_SLICE)
                own.offer_to(best)
            own.take(best.found or first)

    on_each_thread(run, work)
    if not (best.is_done or run.over):
        settle(best, run)


def _reduce(best: Best, squeeze: Squeeze, run: Run) -> None:
    """On a small instance, the first thread hands a search that has stalled to the exact solver."""
    is_small = programme.size(best.problem) <= SMALL

    def work(thread: int) -> None:
        search = squeeze.search(Planner(best.problem, new_dice(run.budget.seed, thread)))
        bound, seen, stalled = squeeze.bound(run) if not thread else iter(()), squeeze.fewest, 0
        while not squeeze.is_done and run.next_slice():
            next(search)
            for _ in range(2):
                next(bound, None)
            seen, stalled = squeeze.fewest, (stalled + 1) * (seen is squeeze.fewest)
            if is_small and stalled == SLICES_BEFORE_EXACT:
                if best.problem.facts.is_versatile or best.problem.is_narrowed:
                    return
                if not thread:
                    settle(best, run.part(SHARE_FOR_EXACT))

    on_each_thread(run, work)

"""`auto` for supervision: find prices and a bound, then anneal a few rosters side by side."""

import math
import random
from collections.abc import Sequence
from functools import partial

import numpy as np

from solvers.core.budget import Budget, Run
from solvers.core.method import Outcome
from solvers.core.parallel import Together, threads_for
from solvers.supervision.bound.plain import plain_bound
from solvers.supervision.bound.pricing import find_prices, typical_gain
from solvers.supervision.methods.auto.advice import advice_of, advise
from solvers.supervision.methods.auto.annealer import Annealer
from solvers.supervision.methods.exact import method as exact
from solvers.supervision.model import Instance, Roster
from solvers.supervision.parameters import BOUND_SHARE, COLDEST, HOTTEST
from solvers.supervision.search.best import Best
from solvers.supervision.search.problem import Problem, build_problem
from solvers.supervision.search.solution import by_efficiency, smallest_instance, started
from solvers.supervision.search.state import State, new_state

FIRST_PRICING, LAST_PRICING = 0.85, 0.55
FADING_SHARE = 0.15  # In this last part of a cooling, prices and heat go to nothing.

MOVES_A_SLICE = 3000  # For each thread.
USUAL_MOVES_A_SECOND = 150_000
MOVES_A_ROSTER = 500  # Times the square of the windows. A larger budget buys more rosters.
MOST_ROSTERS = 16
FEWEST_PAIRS_A_ROSTER = 3  # With fewer, the rosters would all be alike.
SELECTIONS = 40
FEWEST_WINDOWS_A_THREAD = 50  # With fewer, a roster for each thread does better.
COOLING_EFFORT = 30  # The most moves of a cooling, over the square of the number of pairs.
COOLINGS_TO_SETTLE = 3


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    problem = build_problem(instance, start)
    best = Best(problem, run)
    state = started(problem, by_efficiency(problem))
    best.offer_state(state)
    exact.do_duties(problem, run, best)
    improve(problem, state, run, best)
    return best.with_ties_broken()


def warm_up() -> None:
    solve(smallest_instance(), Roster(), Run(Budget(iterations=6, threads=1)))


def _warm_up_moves() -> None:
    problem = build_problem(smallest_instance(), Roster())
    seeds = np.zeros(1, np.uint32)
    advice = advice_of(problem, np.zeros(len(problem.model.tasks)), seeds)
    Annealer(problem, advice, new_state(problem), 1, [0]).slices(1.0, 1.0, 0)[0]()


WARM_UPS = _warm_up_moves, exact.warm_up


def improve(problem: Problem, state: State, run: Run, best: Best) -> None:
    best.tighten(plain_bound(problem))
    if pairs := len(problem.model.pairs):
        is_tiny = pairs <= exact.MOST_PAIRS_TO_PROVE
        prove = partial(exact.improve, problem, run, best) if is_tiny else None
        best.pursue(run, partial(_search, problem, state, best), prove)


def _search(problem: Problem, state: State, best: Best, run: Run) -> None:
    if run.over:
        return
    with threads_for(run) as together:
        advice = advise(
            problem, find_prices(problem, BOUND_SHARE.of(run), run, best, together), run.budget.seed
        )
        rosters, threads = _population(problem, run)
        annealers = [
            Annealer(problem, advice, state, threads, (run.budget.seed, number))
            for number in range(rosters if not run.over else 0)
        ]
        if annealers:
            _anneal(problem, annealers, run, best, together)


def _population(problem: Problem, run: Run) -> tuple[int, int]:
    """How many rosters the rest of the budget can cool well, and how many threads share each."""
    budget, windows = run.budget, len(problem.model.windows)
    slices = math.inf if budget.iterations is None else budget.iterations
    moves = (1 - run.spent) * min(budget.time_limit * USUAL_MOVES_A_SECOND, slices * MOVES_A_SLICE)
    rosters_a_thread = moves / (MOVES_A_ROSTER * windows**2)
    if rosters_a_thread >= 1:
        rosters = min(MOST_ROSTERS, len(problem.model.pairs) // FEWEST_PAIRS_A_ROSTER)
        most = max(1, rosters // budget.workers)
        return budget.workers * min(most, int(rosters_a_thread)), 1
    threads = max(1, min(budget.workers, windows // FEWEST_WINDOWS_A_THREAD))
    return budget.workers // threads, threads


def _anneal(
    problem: Problem, annealers: Sequence[Annealer], run: Run, best: Best, together: Together
) -> None:
    """Now and then, some rosters take over the better parts of others."""
    effort = max(MOVES_A_SLICE, COOLING_EFFORT * len(problem.model.pairs) ** 2 // len(annealers))
    moves = min(MOVES_A_SLICE // max(1, len(annealers) // run.budget.workers), effort // 50)
    hottest, coldest, typical = HOTTEST.of(run), COLDEST.of(run), typical_gain(problem)
    chance = random.Random(run.budget.seed)
    for cooling in best.coolings(run, effort / moves, COOLINGS_TO_SETTLE):
        selections = 0
        for cooled in cooling:
            if selections < int(cooled * SELECTIONS):
                selections = int(cooled * SELECTIONS)
                for _ in annealers[1:]:
                    taker, giver = chance.sample(annealers, 2)
                    taker.absorb(giver)
            fading = min(1.0, (1 - cooled) / FADING_SHARE)
            heat = typical * hottest * (coldest / hottest) ** cooled * fading
            pricing = np.interp(cooled, (0, 1), (FIRST_PRICING, LAST_PRICING)) * fading
            together([work for own in annealers for work in own.slices(heat, pricing, moves)])
            for annealer in annealers:
                annealer.gather(best)
        for annealer in annealers[1:]:
            annealers[0].absorb(annealer)
            annealers[0].offer_to(best)

"""`auto` for engagements: find prices and a bound, then anneal from their fractional roster."""

from functools import partial

import numpy as np

from solvers.core.budget import Budget, Run
from solvers.core.method import Outcome
from solvers.core.parallel import threads_for
from solvers.engagements.bound import Relaxation
from solvers.engagements.methods import exact
from solvers.engagements.methods.auto.advice import Advice, advise
from solvers.engagements.methods.auto.annealer import Annealer
from solvers.engagements.methods.auto.moves import MOVES_IN_A_WEEK
from solvers.engagements.model import Instance, Roster
from solvers.engagements.parameters import COLDEST, WARMTH
from solvers.engagements.search.best import Best
from solvers.engagements.search.pricing import find_prices
from solvers.engagements.search.problem import Problem, build_problem
from solvers.engagements.search.state import new_work, smallest_instance, smallest_problem, value_of

# Heats are in typical days' gains.
HEAT_FOR_HOURS = 0.03
HEAT_FOR_A_STAY = 0.15  # Of what it costs to start one.
QUENCHING_SHARE = 0.01

FEWEST_WEEKS_A_THREAD = 5
MOST_ROUNDS_A_SLICE = 24
FEWEST_SLICES_A_COOLING = 100
COOLING_EFFORT = 2000  # Moves, times the square of employees times weeks.
COOLINGS_TO_SETTLE = 5
MOST_BOOKINGS_TO_PROVE = 1500


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    problem = build_problem(instance, start)
    best = Best(problem, run, start)
    is_small = exact.size(problem) <= MOST_BOOKINGS_TO_PROVE
    prove = partial(exact.improve, problem, run, best) if is_small else None
    best.pursue(run, partial(_search, problem, best), prove)
    best.prune()
    return best.outcome()


def warm_up() -> None:
    for share in WARM_UPS:
        share()


def _warm_up_moves() -> None:
    problem = smallest_problem()
    advice = Advice(problem.grid(()), np.zeros((1, 1, 1), np.int16))
    annealer = Annealer(problem, advice, new_work(problem, advice.start), 1, 0)
    annealer.slices(heat=1.0, rounds=0)[0]()


def _warm_up_prices() -> None:
    relaxation = Relaxation(build_problem(smallest_instance(), ()))
    relaxation.sweep()
    relaxation.bound()
    relaxation.ceilings()
    exact.warm_up()  # By now, what this shares with the moves is in the cache.


WARM_UPS = _warm_up_moves, _warm_up_prices


def _annealers(
    problem: Problem, relaxation: Relaxation, advice: Advice, budget: Budget
) -> list[Annealer]:
    """As many threads share one set of bookings as have weeks enough; the rest anneal others."""
    sharing = max(1, min(budget.workers, problem.weeks // FEWEST_WEEKS_A_THREAD))
    ceilings = relaxation.ceilings()
    return [
        Annealer(
            problem, advice, new_work(problem, advice.start, ceilings), sharing, budget.seed, number
        )
        for number in range(budget.workers // sharing)
    ]


def _search(problem: Problem, best: Best, run: Run) -> None:
    """Cool until the budget ends, or until cooling again and again finds nothing better."""
    relaxation = find_prices(problem, run, best)
    if best.proven or not (relaxation.sweeps and problem.weeks):
        return
    advice = advise(problem, relaxation)
    best.offer_grid(advice.start, value_of(problem, advice.start))
    if run.over:
        return
    annealers = _annealers(problem, relaxation, advice, run.budget)
    values, size = problem.values, problem.weeks * len(problem.calendar.free)
    hottest = HEAT_FOR_HOURS + HEAT_FOR_A_STAY * (values.team_cost + values.reach * values.gap_cost)
    hottest, coldest = hottest * WARMTH.of(run), COLDEST.of(run)
    rounds_a_cooling = COOLING_EFFORT * size**2 / MOVES_IN_A_WEEK
    rounds = min(MOST_ROUNDS_A_SLICE, 1 + int(rounds_a_cooling / FEWEST_SLICES_A_COOLING))
    slices_a_cooling = max(FEWEST_SLICES_A_COOLING, rounds_a_cooling / rounds)
    with threads_for(run) as together:
        for cooling in best.coolings(run, slices_a_cooling, COOLINGS_TO_SETTLE):
            for cooled in cooling:
                heat = hottest * (coldest / hottest) ** cooled * (cooled < 1 - QUENCHING_SHARE)
                together([piece for own in annealers for piece in own.slices(heat, rounds)])
                for annealer in annealers:
                    best.offer_grid(annealer.grid, annealer.value())

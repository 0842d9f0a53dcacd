"""`auto` for shifts: a legal roster at once, then prices and a bound, then sweeps."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from solvers.core.budget import Budget, Run
from solvers.core.method import Outcome
from solvers.core.parallel import Together, in_turn, threads_for
from solvers.shifts import parameters
from solvers.shifts.bound.relaxation import Relaxation, find_prices
from solvers.shifts.methods import exact
from solvers.shifts.methods.auto.planner import Planner
from solvers.shifts.methods.starting import first_roster
from solvers.shifts.model import Instance, Roster
from solvers.shifts.search.best import Best
from solvers.shifts.search.dealing import Dealer
from solvers.shifts.search.problem import Problem, build_problem
from solvers.shifts.search.replan import Pace
from solvers.shifts.search.start import started, strict_pace
from solvers.shifts.search.state import State
from solvers.shifts.smallest import smallest_instance

# Each pair is for the start and the end of a cycle.
STEPS = 0.33, 0.09  # Of the pull.
RULE_PULLS = 0.001, 0.01  # Of what an hour costs.
NOISES = 1.0, 0.4  # Of the parameter.
LINGERING = 1.5  # Most is decided while the pull is weak.
RULE_STEP = 0.1
WEEKDAY_PULL = 4.0  # In hours of the pull.
LIMITS_PRICED_UNTIL = 0.55  # Until then, weekday limits may be broken at a price.
SHARE_IN_PAIRS = 0.5
SETTLING_SHARE = 0.2  # In this last part, the steps go to nothing.
STRICT_SHARE = 0.01

FEWEST_WEEKS_A_THREAD = 150  # Of employees.
USUAL_WEEKS_A_SECOND, SWEEPS_TO_CONVERGE = 110_000, 300
WEEKS_A_SLICE = 400
MOST_SWEEPS_A_CYCLE = 30_000
CYCLES_TO_SETTLE = 12
MOST_CHOICES_TO_PROVE = 3000
MOST_CHOICES_FOR_OVERTIME = 200


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    problem, state, best = first_roster(instance, start, run)
    improve(problem, state, run, best)
    return best.outcome()


def warm_up() -> None:
    solve(smallest_instance(), [], Run(Budget(iterations=6, threads=1)))


def _warm_up_weeks() -> None:
    started(build_problem(smallest_instance(), []), Run(Budget()))


def _warm_up_prices() -> None:
    run = Run(Budget(threads=1))
    with threads_for(run) as together:
        Relaxation(build_problem(smallest_instance(), []), run, together).sweep()


WARM_UPS = _warm_up_weeks, _warm_up_prices


def improve(problem: Problem, state: State, run: Run, best: Best) -> None:
    best.tighten(0.0)
    is_small = exact.size(problem) <= MOST_CHOICES_TO_PROVE and not best.conflict
    prove = partial(exact.improve, problem, run, best) if is_small else None
    best.pursue(run, partial(_search, problem, state, best), prove)
    # Two weeks that must change together are beyond the search, so a counted run needs this too.
    is_tiny = is_small and exact.size(problem) <= MOST_CHOICES_FOR_OVERTIME
    if is_tiny and run.budget.iterations and best.feasible and not best.proven:
        exact.improve(problem, run.overtime(), best)


def _search(problem: Problem, state: State, best: Best, run: Run) -> None:
    if run.over:
        return
    with threads_for(run) as together:
        prices = find_prices(problem, parameters.BOUND_SHARE.of(run), run, best, together)
        workers, seed = run.budget.workers, run.budget.seed
        sharing = workers if _is_hurried(problem, run) else 1
        dealer = Dealer(problem, sharing, FEWEST_WEEKS_A_THREAD, np.random.default_rng(seed))
        planners = [
            Planner(problem, state, prices, dealer, (seed, n))
            for n in range(workers // dealer.threads)
        ]
        cycle = partial(_cycle, problem, dealer.batches, run, best)
        if dealer.threads > 1:
            cycle(planners, together)
        else:  # Slices are brief here, so threads that waited for each other would lose much.
            together([partial(cycle, [planner], in_turn) for planner in planners])


def _is_hurried(problem: Problem, run: Run) -> bool:
    """If not, the best of a roster for each thread beats one roster that all of them share."""
    weeks = run.budget.time_limit * USUAL_WEEKS_A_SECOND * problem.instance.slot_hours
    sweeps = min(weeks / max(1, problem.model.due.size), run.budget.iterations or math.inf)
    return bool((1 - run.spent) * sweeps < SWEEPS_TO_CONVERGE)


def _cycle(
    problem: Problem,
    batches: int,
    run: Run,
    best: Best,
    planners: Sequence[Planner],
    together: Together,
) -> None:
    sweeps = 1 + WEEKS_A_SLICE // (10 + problem.model.due.size) if batches == 1 else 1
    # Small rosters gain more from many cycles than from long ones.
    most_sweeps = min(MOST_SWEEPS_A_CYCLE, (20 + problem.model.due.size) ** 2)
    for cycle in best.coolings(run, most_sweeps * batches / sweeps, CYCLES_TO_SETTLE):
        for done in cycle:
            pace = _pace(problem, run, done) if done < 1 - STRICT_SHARE else strict_pace(problem)
            together([work for planner in planners for work in planner.works(pace, sweeps)])
            for planner in planners:
                planner.gather(best)


def _pace(problem: Problem, run: Run, done: float) -> Pace:
    def now(first: float, last: float, done: float = done) -> float:
        return first * math.pow(last / first, done)

    hour, pulls = problem.hour_cost, (parameters.FIRST_PULL.of(run), parameters.LAST_PULL.of(run))
    pull = now(*pulls, done**LINGERING) * hour * problem.instance.slot_hours
    rule_pull, noise = now(*RULE_PULLS) * hour, now(*NOISES) * parameters.NOISE.of(run) * hour
    settling = min(1.0, (1 - done) / SETTLING_SHARE)
    pace = Pace(pull, now(*STEPS) * settling * pull, rule_pull, RULE_STEP * rule_pull, noise)
    if done < LIMITS_PRICED_UNTIL:
        return pace._replace(weekday_pull=WEEKDAY_PULL * pull / problem.instance.slot_hours)
    return pace._replace(share_in_pairs=SHARE_IN_PAIRS)

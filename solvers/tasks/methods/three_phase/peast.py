"""Phase 3: ejection chains on a population, with annealing, shuffling, weights and elitism."""

from collections.abc import Sequence
from functools import partial
from itertools import count

import numpy as np

from solvers.core.arrays import Floats, records
from solvers.core.budget import Budget, Run
from solvers.core.chance import Dice, new_dice
from solvers.core.method import Outcome
from solvers.core.parallel import threads_for
from solvers.tasks.methods.three_phase import chains
from solvers.tasks.model import Instance, Roster
from solvers.tasks.parameters import CHAIN_LENGTH, FIRST_HEAT, POPULATION
from solvers.tasks.search.best import Best
from solvers.tasks.search.board import new_board
from solvers.tasks.search.problem import NONE, Problem, Timetable
from solvers.tasks.smallest import smallest_instance

CHAINS_AN_ITERATION = 100
COOLING = 0.05  # What is left of the heat at the end.
WEIGHT_INTERVAL, SHUFFLE_INTERVAL, ELITE_INTERVAL = 5, 200, 100
WEIGHT_STEP, LIGHTEST, HEAVIEST = 1.15, 0.05, 4.0


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    """Alone, its chains build each member from the start."""
    best = Best(Problem(instance, start), run)
    evolve(best, [best.problem.timetable(start)] * int(POPULATION.of(run)), run)
    return best.outcome()


def warm_up() -> None:
    problem = Problem(smallest_instance(), ())
    member = _member(problem, problem.pins, np.ones(4), Run(Budget()), new_dice(0))
    chains.run_chains(member, 1, 0.0)
    chains.shuffle_up(member)


def evolve(best: Best, firsts: Sequence[Timetable], run: Run) -> None:
    problem, weights, began = best.problem, np.ones(4), run.spent
    members = [
        _member(problem, first, weights, run, new_dice(run.budget.seed, 3, number))
        for number, first in enumerate(firsts)
    ]
    scale = max(1, len(problem.facts.windows)) ** -0.5 if problem.facts.is_versatile else 1
    known = None
    with threads_for(run) as together:
        for iteration in count(1):
            leader = min(members, key=_record)
            if _record(leader) != known and _record(leader)[0] <= len(problem.facts.places):
                known = _record(leader)
                best.take(Timetable(*map(np.copy, leader.board.best)))
            if best.is_done or not run.next_slice():
                return
            heat = (
                scale * FIRST_HEAT.of(run) * COOLING ** ((run.spent - began) / max(1e-9, 1 - began))
            )
            together(
                [partial(chains.run_chains, own, CHAINS_AN_ITERATION, heat) for own in members]
            )
            if iteration % WEIGHT_INTERVAL == 0:
                _adapt(weights, members)
            if iteration % ELITE_INTERVAL == 0:
                places = min(members, key=chains.cost_of).board.places
                elite = Timetable(places["window"].copy(), places["start"].copy())
                chains.become(max(members, key=chains.cost_of), elite)
            if iteration % SHUFFLE_INTERVAL == 0:
                for member in members:
                    chains.shuffle_up(member)


def _member(
    problem: Problem, first: Timetable, weights: Floats, run: Run, dice: Dice
) -> chains.Member:
    facts = problem.facts
    empty = Timetable(np.full(len(facts.places), NONE), first.start)
    member = chains.Member(
        new_board(problem, empty, dice),
        np.zeros(4, np.int64),
        weights,
        np.zeros((len(facts.windows), facts.able.shape[1]), np.uint64),
        np.zeros(len(facts.windows) + 1),
        records(int(CHAIN_LENGTH.of(run)), "place window start"),
        float(problem.spans.max(initial=1)),
    )
    chains.become(member, first)
    return member


def _record(member: chains.Member) -> tuple[float, float]:
    totals = member.board.totals[0]
    return totals["fewest_open"], totals["least_cost"]


def _adapt(weights: Floats, members: Sequence[chains.Member]) -> None:
    """A rule weighs more while every member breaks it, and otherwise less."""
    broken = np.array([(own.board.totals[0]["open"], *own.broken[1:]) for own in members])
    weights *= np.where(broken.all(axis=0), WEIGHT_STEP, 1 / WEIGHT_STEP)
    weights.clip(LIGHTEST, HEAVIEST, out=weights)

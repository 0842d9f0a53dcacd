"""`alns`: an independent search on each thread, each adapting its operators' weights."""

from copy import deepcopy
from dataclasses import replace
from functools import partial

import numpy as np

from solvers.core.arrays import Ints, Records, records
from solvers.core.budget import Budget, Run
from solvers.core.chance import new_dice
from solvers.core.method import Outcome
from solvers.core.parallel import threads_for
from solvers.core.tracing import Tracer
from solvers.supervision.methods.alns.orders import REPAIRS, repair_orders
from solvers.supervision.methods.alns.steps import REMOVALS, SLICE_LENGTHS, Search, iterate
from solvers.supervision.model import Instance, Roster
from solvers.supervision.parameters import REACTION, WORSE_ACCEPTED, WORSE_REWARD
from solvers.supervision.search.best import Best
from solvers.supervision.search.problem import Problem, build_problem
from solvers.supervision.search.record import new_record, offer_record
from solvers.supervision.search.solution import smallest_instance, started
from solvers.supervision.search.state import State

SEGMENT = 100
LEAST_WEIGHT = 0.01  # So that an operator that has long been of no use can still come back.
TIME_SLICE_MINUTES = (180, 300)
PAIRS_A_SLICE = 1_000_000


def solve(
    instance: Instance, start: Roster, run: Run, with_successors: bool = False
) -> Outcome[Roster]:
    problem = build_problem(instance, start)
    model, best, orders = problem.model, Best(problem, run), repair_orders(problem)
    first = started(problem, orders[-1])
    best.offer_state(first)
    if not len(model.pairs):
        return best.outcome()
    states = [deepcopy(first) for _ in range(run.budget.workers)]
    searches = [
        _new_search(problem, first, orders, with_successors, (run.budget.seed, number))
        for number in range(len(states))
    ]
    tracer, done = Tracer({"Weights of removals": REMOVALS, "Weights of repairs": REPAIRS}), 0
    tracer.note(0, _weights(searches[0]))
    on_worse = WORSE_ACCEPTED.of(run) / 100, WORSE_REWARD.of(run)
    with threads_for(run) as together:
        while count := run.next_slice(
            min(1 + PAIRS_A_SLICE // len(model.pairs), SEGMENT - done % SEGMENT)
        ):
            together(
                [
                    partial(iterate, model, *own, count, *on_worse)
                    for own in zip(states, searches, strict=True)
                ]
            )
            done += count
            for search in searches:
                offer_record(search.record, best)
                if done % SEGMENT == 0:
                    _adapt(search.removals, REACTION.of(run))
                    _adapt(search.repairs, REACTION.of(run))
            tracer.note(done, _weights(searches[0]))
    return replace(best.with_ties_broken(), traces=tracer.traces())


def warm_up() -> None:
    solve(smallest_instance(), Roster(), Run(Budget(iterations=1, threads=1)))


def _new_search(
    problem: Problem, start: State, orders: Ints, with_successors: bool, seed: tuple[int, int]
) -> Search:
    pairs, follows = problem.model.pairs, problem.model.tasks["follows"]
    later = np.flatnonzero((follows >= 0) & with_successors)
    one, other = np.concatenate((later, follows[later])), np.concatenate((follows[later], later))
    removals, repairs = (
        records(len(names), "uses", "reward weight") for names in (REMOVALS, REPAIRS)
    )
    removals["weight"] = repairs["weight"] = 1
    least, most = (
        max(1, minutes // problem.instance.grid.minutes) for minutes in TIME_SLICE_MINUTES
    )
    return Search(
        orders=orders,
        removals=removals,
        repairs=repairs,
        linked_from=np.sort(one).searchsorted(np.arange(len(follows) + 1)),
        linked=other[np.argsort(one, kind="stable")],
        period=(int(pairs["start"].min()), int(pairs["end"].max())),
        widths=(least, most),
        shuffled=np.zeros(max(SLICE_LENGTHS) + 1, np.int64),
        worths=np.zeros(len(problem.model.windows)),
        dice=new_dice(*seed),
        record=new_record(start),
    )


def _adapt(options: Records, reaction: float) -> None:
    earned = options["reward"] / np.maximum(1, options["uses"])
    options["weight"] = np.maximum(
        LEAST_WEIGHT, (1 - reaction) * options["weight"] + reaction * earned
    )
    options["reward"] = options["uses"] = 0


def _weights(search: Search) -> list[float]:
    return [*search.removals["weight"], *search.repairs["weight"]]

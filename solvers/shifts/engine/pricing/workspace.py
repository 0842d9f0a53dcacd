"""One thread's room for pricing."""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, Records, apart, records
from solvers.core.chance import Dice
from solvers.shifts.engine.problem import Problem

WIDEST_BEAM = 16_384
SPARE = 8  # Room for this many candidates for each label that is kept.
_MOST_LABELS = 3_000_000
_FIRST_PACE = 0.4


class Workspace(NamedTuple):
    """An **offer** is an option in its cheapest role. A **resource** is a counter on one day."""

    call: Records  # (1,): the person, their days that are searched, and what is found.
    days: Records  # (days + 1,): where each day's offers and resources begin.
    offers: Records
    resources: Records
    counters: Records  # Of COUNTER
    multipliers: Records  # (2, counters): for the master's duals, and for best responses.
    curvatures: Floats  # (2, people)
    outside: Floats  # (counters,): the amounts on the days that are not searched.
    slopes: Floats  # (counters,): a subgradient for the multipliers.
    gains: Floats  # (roles, slots + 1): the duals of demand, added up.
    steered: Floats  # (offers, contexts): their costs, with the multipliers.
    by_symbol: Floats  # (symbols, contexts): the least of those on one day.
    completions: Floats  # (days + 1, states): the least cost from there on.
    rollouts: Floats  # (days, states, resources): the amounts on that completion.
    stamps: Ints  # (days, states): the pass for which the rollout is known.
    stack: Ints  # (days, 2)
    labels: Records  # (2, candidates)
    amounts: Floats  # (2, candidates, resources)
    trail: Records  # Each kept label's parent and offer.
    table: Ints  # A hash table of the day's labels.
    heap: Floats
    paths: Ints  # (2, days): the choices being tried, and the best.
    shapes: Ints  # (days,): those of the choices last costed.
    bounds: Floats  # (people, 2): below and above the least reduced cost, when last priced.
    savings: Floats  # (people,): what each one's last best response gained.
    dice: Dice


def new_workspace(problem: Problem, dice: Dice) -> Workspace:
    model, counters, days = problem.model, problem.counters, problem.model.sizes.days
    people = model.people

    def most(field: str) -> int:
        return int(people[field].max(initial=1))

    owners = np.repeat(np.arange(len(people)), people["stop_counter"] - people["first_counter"])
    steps = np.zeros((len(people), days + 1), np.int64)
    np.add.at(steps, (owners, counters["first"]), 1)
    np.add.at(steps, (owners, counters["stop"]), -1)
    at_once, options = steps.cumsum(axis=1), np.diff(model.menus[::days]).max(initial=0)
    width, beam = int(at_once.max(initial=0)), min(WIDEST_BEAM, _MOST_LABELS // (2 * days))
    call = records(
        1,
        "person first stop state set stamp newly_tracked widest",
        "base value lower estimate breach tolerance",
    )
    call["widest"] = beam
    multipliers = records(2 * len(counters), "", "value best pace slope").reshape(2, -1)
    multipliers["pace"] = _FIRST_PACE
    return Workspace(
        apart(call),
        records(days + 1, "first_offer first_resource depends", "future"),
        records(options, "choice shape symbol", "cost priced"),
        records(
            int(at_once.sum(axis=1).max(initial=0)),
            "counter weights after mode earlier later",
            "low high under over multiplier limit floor ceiling safe_low safe_high safe bend",
        ),
        counters.copy(),
        multipliers,
        np.full((2, len(people)), problem.scales.must),
        np.zeros(len(counters)),
        np.zeros(len(counters)),
        np.zeros((model.sizes.roles, model.sizes.slots + 1)),
        np.zeros((options, most("context_count"))),
        np.zeros((most("symbols"), most("context_count"))),
        np.zeros((days + 1, most("states"))),
        np.zeros((days, most("states"), width)),
        np.zeros((days, most("states")), np.int64),
        np.zeros((days, 2), np.int64),
        records(2 * SPARE * beam, "state parent offer slot", "cost estimate rank").reshape(2, -1),
        np.zeros((2, SPARE * beam, width)),
        records(2 * beam * days + 1, "parent offer"),
        np.full(4 * SPARE * beam, -1),
        np.zeros(beam + 1),
        np.zeros((2, days), np.int64),
        np.zeros(days, np.int64),
        np.zeros((len(people), 2)),
        np.zeros(len(people)),
        dice,
    )

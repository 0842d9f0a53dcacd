"""The cost of patterns and counters that ask only on which days someone works.

A week is a mask of seven bits, Monday lowest. A broken must costs `penalty` for each unit.
"""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, Records, records
from solvers.core.compiled import inlined, kernel_part
from solvers.shifts.engine.automata import Automaton, Matcher
from solvers.shifts.engine.scales import scales_of
from solvers.shifts.model import Instance
from solvers.shifts.primitives.by_days import ByDays, rules_by_days
from solvers.shifts.primitives.model import MUST, Pattern

WHOLE_WEEK = 127
_PERSON = "has_rules states depth successors arcs day_types first_counter stop_counter"
_COUNTER = "first stop masks flip", "low high under over least"
"""`first` and `stop` are weeks. `flip` turns a mask of work into one of the days that match."""


class DayRules(NamedTuple):
    people: Records  # (people,). Their automata start in state 0.
    successors: Ints  # Each automaton's (off or work, states), end to end.
    arc_costs: Floats  # Each one's (types of day, off or work, states).
    day_types: Ints  # (automata, days)
    counters: Records
    masks: Ints  # (weeks of all counters, 2): the days that count, and those that depend.
    penalty: float


def build_day_rules(instance: Instance, change_cost: float) -> DayRules:
    people, found = (
        records(len(instance.employees), _PERSON),
        instance.beyond_weeks and rules_by_days(instance),
    )
    penalty = 4 * scales_of(found.primitives, change_cost).penalty if found else np.inf
    automata = _automata(found, people) if found else []
    counters, masks = _counters(found, people, penalty) if found else (records(0, *_COUNTER), [])
    costs = (own.costs + penalty * own.breaches for own in automata)
    return DayRules(
        people,
        np.concatenate([np.zeros(0, np.int64), *(own.successors.ravel() for own in automata)]),
        np.concatenate([np.zeros(0), *(own.ravel() for own in costs)]),
        np.array([own.day_types for own in automata], np.int64).reshape(-1, instance.days),
        counters,
        np.array(masks, np.int64).reshape(-1, 2),
        float(penalty),
    )


def _automata(found: ByDays, people: Records) -> list[Automaton]:
    numbers: list[list[int]] = [[] for _ in people]
    for number, pattern in enumerate(found.patterns):
        for person in pattern.people:
            numbers[person].append(number)
    automata, known, successors, arcs = list[Automaton](), dict[object, tuple[int, ...]](), 0, 0
    for person, own in enumerate(map(tuple, numbers)):
        if own not in known:
            patterns: list[Pattern] = [found.patterns[number] for number in own]
            short = [one._replace(steps=[step[:2] for step in one.steps]) for one in patterns]
            matcher = Matcher(short, [], 2, found.primitives.instance.days)
            new = matcher.automaton(np.ones(2, bool), [0])
            new = new._replace(  # Where no pattern tells work from a day off, they are one symbol.
                successors=new.successors[new.symbols],
                costs=new.costs[:, new.symbols],
                breaches=new.breaches[:, new.symbols],
            )
            known[own] = (
                bool(own),
                new.successors.shape[1],
                new.depth,
                successors,
                arcs,
                len(automata),
                0,
                0,
            )
            successors, arcs = successors + new.successors.size, arcs + new.costs.size
            automata.append(new)
        people[person] = known[own]
    return automata


def _counters(found: ByDays, people: Records, penalty: float) -> tuple[Records, list[Ints]]:
    rows, masks, days = [], list[Ints](), np.arange(found.primitives.instance.days)
    for own in found.counters:
        is_must, (off, work) = own.under == MUST, own.weights[:2]
        costs = (penalty, penalty, penalty) if is_must else (own.under, own.over, 0.0)
        for window, (first, stop) in enumerate(own.windows.tolist()):
            counted = own.counted & (first <= days) & (days < stop) & bool(off or work)
            depends = counted & (days != first) & (False if own.depends is None else own.depends)
            weeks = range(max(0, first) // 7, (stop + 6) // 7)
            flip = WHOLE_WEEK * off if off != work else -1
            for place, person in enumerate(own.people):
                limits = np.clip((own.low[place, window], own.high[place, window]), -1, len(days))
                rows.append((person, weeks.start, weeks.stop, len(masks), flip, *limits, *costs))
            masks += [
                *(np.array([counted, depends]).reshape(2, -1, 7) @ 2 ** np.arange(7)).T[
                    weeks.start : weeks.stop
                ]
            ]
    rows.sort(key=lambda row: row[0])
    edges = np.searchsorted([row[0] for row in rows], np.arange(len(people) + 1))
    people["first_counter"], people["stop_counter"] = edges[:-1], edges[1:]
    people["has_rules"] |= edges[:-1] < edges[1:]
    return np.array([row[1:] for row in rows], records(0, *_COUNTER).dtype), masks


@inlined
def days_in(mask: int) -> int:
    mask -= mask >> 1 & 0x55
    mask = (mask & 0x33) + (mask >> 2 & 0x33)
    return (mask + (mask >> 4)) & 0xF


@kernel_part
def cost_of_days(rules: DayRules, person: int, weeks: Ints, first: int, stop: int) -> float:
    """Of all that the weeks from `first` to `stop` have a part in. `weeks` are masks."""
    own, state, cost = rules.people[person], 0, 0.0
    types = rules.day_types[own.day_types]
    for day in range(max(0, 7 * first - own.depth), min(7 * len(weeks), 7 * stop + own.depth)):
        at = (weeks[np.uint64(day) // np.uint64(7)] >> day % 7 & 1) * own.states + state
        if day >= 7 * first:
            cost += rules.arc_costs[
                np.uint64(own.arcs + 2 * types[np.uint64(day)] * own.states + at)
            ]
        state = rules.successors[np.uint64(own.successors + at)]
    for counter in rules.counters[own.first_counter : own.stop_counter]:
        if counter.first < stop and first < counter.stop:
            level = 0
            for week in range(counter.first, counter.stop):
                matches = WHOLE_WEEK if counter.flip < 0 else weeks[week] ^ counter.flip
                masks = rules.masks[counter.masks + week - counter.first]
                level += days_in(matches & masks[0] & ~(masks[1] & matches << 1))
            missed = counter.under * max(0.0, counter.low - level)
            missed += counter.over * max(0.0, level - counter.high)
            cost += max(missed, counter.least) if missed else 0.0
    return cost

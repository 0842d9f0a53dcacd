"""One employee's cheapest valid line: a beam through the table, which also keeps the counters.

The table knows nothing of limits on rules and weekdays, nor of a week's minutes if it follows the
period's. Tolls on those steer it.
"""

import numpy as np

from solvers.core.arrays import Floats, Ints, Record
from solvers.core.compiled import inlined, kernel_part
from solvers.shifts.search.problem import OFF
from solvers.shifts.ward.facts import Facts
from solvers.shifts.ward.table import (
    SATURDAY,
    SUNDAY,
    TOO_DEAR,
    Desk,
    fill_table,
    list_offers,
    set_bands,
    split_cost,
    step_of,
    strip_at,
)

BEAM = 16
_SALT = 0x9E3779B97F4A7C1


@kernel_part
def find_line(
    facts: Facts, desk: Desk, employee: int, worth: Floats, fixed: Ints, guide: Ints
) -> bool:
    """Says whether one was found, and leaves it on the desk."""
    person = facts.contracts.banded[employee]
    if _least_cost(facts, desk, employee, person, worth, fixed, guide) == np.inf:
        return False
    _follow(facts, desk, employee, person, 1, False)
    is_settled = _adjust_tolls(facts, desk, employee)
    return bool(
        (is_settled and not person.is_subtle) or _follow(facts, desk, employee, person, BEAM, True)
    )


@kernel_part
def proven_cost(
    facts: Facts, desk: Desk, employee: int, worth: Floats, free: Ints, tries: int
) -> float:
    """No valid line costs less. Any tolls give such a figure, and better ones a higher one."""
    person, most = facts.contracts.whole[employee], -np.inf
    for _ in range(tries):
        most = max(most, _least_cost(facts, desk, employee, person, worth, free, free[:0]))
        if (
            most == np.inf
            or not _follow(facts, desk, employee, person, 1, False)
            or _adjust_tolls(facts, desk, employee)
        ):
            break
    return most


@kernel_part
def _least_cost(
    facts: Facts, desk: Desk, employee: int, person: Record, worth: Floats, fixed: Ints, guide: Ints
) -> float:
    """No valid line within the bands costs less at these prices."""
    list_offers(facts, desk, employee, person, worth, fixed)
    set_bands(facts, desk, employee, person, guide)
    fill_table(facts, desk, employee, person)
    steered, contracts = desk.table[strip_at(desk, person, 0, 0, person.offs - 1)], facts.contracts
    cost = steered / desk.notes[0].scale
    for counter in range(desk.tolls.shape[1]):
        toll = desk.tolls[employee, counter].toll
        cost -= toll * (contracts.most if toll > 0 else contracts.least)[employee, counter]
    return float(cost) if steered < TOO_DEAR else np.inf


@inlined
def _adjust_tolls(facts: Facts, desk: Desk, employee: int) -> bool:
    """Says whether the line is the best valid one. A step grows, and halves if it overshoots."""
    tolls, rules, is_settled = desk.tolls[employee], len(facts.model.rules), True
    for toll in tolls:
        toll.used = 0
    for day, choice in enumerate(desk.line):
        if choice != OFF:
            option = facts.model.options[choice // facts.roles]
            tolls[option.rule].used += 1
            tolls[rules + day % 7].used += 1
            tolls[rules + 7 + day // 7].used += option.length
    typical = desk.notes[0].reach / len(desk.line)
    for counter, toll in enumerate(tolls):
        least = facts.contracts.least[employee, counter]
        most = facts.contracts.most[employee, counter]
        low, high = most if toll.toll > 0 else least, least if toll.toll < 0 else most
        way = (toll.used > high) - (toll.used < low)
        if way:
            step = toll.step * (1.4 if way == toll.way else 0.5) if toll.way else 0.03 * typical
            toll.step, toll.way, is_settled = min(max(step, 0.001 * typical), typical), way, False
            moved = toll.toll + way * toll.step
            toll.toll = 0.0 if moved * toll.toll < 0 else moved
    return is_settled


@kernel_part
def _follow(
    facts: Facts, desk: Desk, employee: int, person: Record, beam: int, is_strict: bool
) -> bool:
    labels, days, rules = desk.labels, len(desk.line), len(facts.model.rules)
    first, count = labels[0, 0], 1
    first.flag, first.run, first.exit, first.cell, first.steered = 0, -person.offs, 0, 0, 0
    first.cost, first.ready, first.slots, first.tally = 0.0, -(2**40), 0, 0
    desk.counts[0, 0] = 0
    for day in range(days):
        made = 0
        for before in range(count):
            for number in range(desk.days[day].first, desk.days[day].stop):
                new = labels[day + 1, made]
                if _extend(facts, desk, employee, person, day, labels[day, before], number, new):
                    new.before = before
                    if made == beam and new.outlook >= labels[day + 1, made - 1].outlook:
                        continue
                    if not is_strict or _keeps_counters(facts, desk, employee, person, day, new):
                        made = _admit(desk, day + 1, made, beam)
        if not made:
            return False
        count = made
        for place in range(count if is_strict else 0):
            label, counts = labels[day + 1, place], desk.counts[(day + 1) % 2, place]
            for counter in range(len(counts)):
                counts[counter] = desk.counts[day % 2, label.before, counter]
            if desk.offers[label.offer].choice != OFF:
                counts[desk.offers[label.offer].rule] += 1
                counts[rules + day % 7] += 1
    place = 0
    for other in range(count):
        place = other if labels[days, other].cost < labels[days, place].cost else place
    for day in range(days, 0, -1):
        desk.line[day - 1], place = (
            desk.offers[labels[day, place].offer].choice,
            labels[day, place].before,
        )
    return True


@inlined
def _extend(
    facts: Facts,
    desk: Desk,
    employee: int,
    person: Record,
    day: int,
    label: Record,
    number: int,
    new: Record,
) -> bool:
    """`run` counts days of work, or days off below 0."""
    offer, notes, is_weekend = desk.offers[number], desk.notes[0], False
    new.flag, new.exit, new.offer = label.flag * (day % 7 > 0), 0, number
    if offer.choice == OFF:
        if 0 < label.run < person.min_run and label.run != day:
            return False
        new.flag |= person.flags > 1 and label.run < 0 and day % 7 > 0
        new.run = max(min(label.run, 0) - 1, -person.offs)
        phase, new.cell = -new.run - 1, label.cell + desk.days[day].drift
    else:
        if label.run > 0 and not facts.contracts.allows[employee, label.exit, offer.entry]:
            return False
        if -person.offs < label.run < 0 or (
            person.is_run_limited and max(label.run, 0) == person.runs
        ):
            return False
        is_weekend = day % 7 == SATURDAY or (day % 7 == SUNDAY and label.run < 0)
        new.run, new.exit = min(max(label.run, 0) + 1, person.runs), offer.exit
        phase = person.offs + (new.run - 1) * person.exits + offer.exit
        new.cell = label.cell + step_of(desk, person, day, offer, is_weekend)
    if not 0 <= new.cell < notes.width:
        return False
    onward = desk.table[strip_at(desk, person, day + 1, new.flag, phase) + new.cell]
    split = split_cost(desk, day, new.flag)
    new.steered = label.steered + offer.steered + notes.steered_weekend * is_weekend + split
    new.cost = label.cost + offer.cost + notes.weekend * is_weekend + split / notes.scale
    new.outlook, new.ready, new.tally = new.steered + onward, label.ready, label.tally
    new.slots = label.slots * (day % 7 > 0)
    if person.is_weekly and day % 7 == SUNDAY:
        new.cell -= new.cell % notes.row
    return bool(onward < TOO_DEAR)


@inlined
def _keeps_counters(
    facts: Facts, desk: Desk, employee: int, person: Record, day: int, new: Record
) -> bool:
    """It also gives the label its key, which is the same where the rest of the line could be."""
    offer = desk.offers[new.offer]
    counts = desk.counts[day % 2, new.before]
    rules = len(facts.model.rules)
    least, most = facts.contracts.least[employee], facts.contracts.most[employee]
    weekday = rules + day % 7
    if offer.choice == OFF:
        if counts[weekday] + (len(desk.line) - 1 - day) // 7 < least[weekday]:
            return False
    else:
        new.slots += offer.length
        if offer.start < new.ready or new.slots > most[rules + 7 + day // 7]:
            return False
        new.ready = offer.start + offer.length + facts.model.employees[employee].rest
        for counter in (offer.rule, weekday):
            if counts[counter] >= most[counter]:
                return False
            is_binding = least[counter] or most[counter] < len(desk.line) // (
                7 if counter == weekday else 1
            )
            new.tally += (_SALT >> counter % 32) * (counter + 1) if is_binding else 0
    slots = (
        new.slots if facts.model.employees[employee].week_slots < 7 * desk.notes[0].longest else 0
    )
    new.key = ((new.cell * 64 + new.run) * 2 + new.flag) * 4096 + new.exit
    new.key = (
        new.key * _SALT + new.tally + 1_000_003 * (slots + 1009 * new.ready * person.is_subtle)
    )
    return True


@inlined
def _admit(desk: Desk, day: int, made: int, beam: int) -> int:
    """Sort the newest label in, in place of a worse one with its key. Gives how many there are."""
    labels, spare, gone = desk.labels[day], desk.labels[0, 1], made
    for place in range(made if beam > 1 else 0):
        if labels[place].key == labels[made].key:
            if labels[place].outlook <= labels[made].outlook:
                return made
            gone = place
    desk.labels[0, 1] = labels[made]
    place = gone
    while place and labels[place - 1].outlook > spare.outlook:
        labels[place] = labels[place - 1]
        place -= 1
    labels[place] = desk.labels[0, 1]
    return min(beam, made + (gone == made))

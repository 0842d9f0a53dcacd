"""The least cost from each day and state to the end, for one employee at given prices.

A state is a run of days off, or a run of work with its last exit. Behind each is a strip of cells,
by shifts this week, weekends and minutes so far. A choice moves all cells of a strip alike, so the
inner loop is a plain minimum over whole numbers, which processors do many at a time. Cells that
pad a strip are NEVER, and catch what overflows.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.core.arrays import Floats, Ints, Record, Records
from solvers.core.chance import Dice
from solvers.core.compiled import inlined, kernel_part
from solvers.shifts.search.problem import ANY, GONE, OFF
from solvers.shifts.ward.contracts import BARRED
from solvers.shifts.ward.facts import FREE, NO_ROW, Facts

Costs = NDArray[np.int32]
NEVER, TOO_DEAR, ROOM = 2**30, 2**29, 2**28
SATURDAY, SUNDAY = 5, 6


class Desk(NamedTuple):
    """One thread's room for pricing."""

    table: Costs
    entries: Costs  # By run and entry: the strips of taking such a shift.
    floor: Costs  # By cell: NEVER where the totals are not allowed on the day.
    days: Records  # Each has its range of `offers`, and where its bands begin.
    offers: Records  # `cost` is at the prices, and `steered` with the tolls, as a whole number.
    gains: Floats  # By role: the worth of the slots, added up.
    tolls: Records  # By employee and counter: what keeps it within its limits.
    labels: Records
    counts: Ints
    line: Ints  # The one found.
    notes: Records  # One row.
    dice: Dice


@kernel_part
def list_offers(
    facts: Facts, desk: Desk, employee: int, person: Record, worth: Floats, fixed: Ints
) -> None:
    """Each day's choices that are allowed, every option in its cheapest role."""
    model, layout, notes, rules = facts.model, facts.layout, desk.notes[0], len(facts.model.rules)
    roles, slots, tolls = model.employees[employee], model.demand.shape[1], desk.tolls[employee]
    for role in range(roles.stop_role - roles.first_role if layout.slots != NO_ROW else 0):
        first = layout.slots + model.roles[roles.first_role + role].skill * slots
        gains = desk.gains[role]
        for slot in range(slots):
            gains[slot + 1] = gains[slot] + worth[first + slot]
    by_hour = by_night = notes.weekend = 0.0
    if layout.fairness != NO_ROW:
        first = layout.fairness + 3 * employee
        by_hour, by_night, notes.weekend = -worth[first], -worth[first + 1], -worth[first + 2]
    count, reach = 0, 1e-9
    for day in range(len(fixed)):
        menu, home = model.menus[model.menu_of[employee, day]], model.homes[employee, day]
        change, largest = model.weights.change * (home.option != GONE), 0.0
        desk.days[day].first = count
        if menu.role == ANY and fixed[day] < 0:
            offer, count = desk.offers[count], count + 1
            offer.choice, offer.toll = OFF, 0.0
            offer.cost = facts.wishes[employee, day, rules] + change * (home.option != OFF)
            largest = abs(offer.cost)
        first, stop = menu.first, menu.stop
        if fixed[day] != FREE:
            first = fixed[day] // facts.roles
            stop = first + (fixed[day] != OFF)
        for number in range(first, stop):
            option, shape = model.options[number], facts.contracts.shape_of[number]
            if facts.contracts.entry[employee, shape] == BARRED:
                continue
            offer, count, start = desk.offers[count], count + 1, model.day_start[day] + option.start
            offer.entry, offer.exit = (
                facts.contracts.entry[employee, shape],
                facts.contracts.exit[employee, shape],
            )
            offer.rule, offer.start, offer.length, offer.cost = (
                option.rule,
                start,
                option.length,
                np.inf,
            )
            for place in range(roles.stop_role - roles.first_role):
                role, choice = roles.first_role + place, number * facts.roles + place
                cost = model.roles[role].cost + change * (
                    home.option != number or home.role != role
                )
                cost -= desk.gains[place, start + option.length] - desk.gains[place, start]
                is_allowed = (menu.role == ANY or menu.role == role) and (
                    fixed[day] == FREE or fixed[day] == choice
                )
                if is_allowed and cost < offer.cost:
                    offer.choice, offer.cost = choice, cost
            offer.cost += (
                facts.wishes[employee, day, option.rule]
                - worth[layout.cover + day * rules + option.rule]
            )
            offer.cost += (
                by_hour * option.length * facts.slot_hours + by_night * facts.is_night[number]
            )
            offer.cost -= worth[layout.rules + option.rule] if layout.rules != NO_ROW else 0.0
            offer.toll = tolls[option.rule].toll + tolls[rules + day % 7].toll
            offer.toll += tolls[rules + 7 + day // 7].toll * option.length
            offer.units = option.length // person.unit if person.unit else 0
            largest = max(largest, abs(offer.cost + offer.toll))
        desk.days[day].stop = count
        reach += largest + abs(notes.weekend) + model.weights.split_rest
    notes.reach, notes.scale = reach, ROOM / reach
    for offer in desk.offers[:count]:  # Rounding down keeps the bound valid.
        offer.steered = np.floor((offer.cost + offer.toll) * notes.scale)
    notes.steered_weekend = np.floor(notes.weekend * notes.scale)
    notes.steered_split = np.floor(model.weights.split_rest * notes.scale)


@kernel_part
def set_bands(facts: Facts, desk: Desk, employee: int, person: Record, guide: Ints) -> None:
    """Around the totals of a guiding line or, if it is empty, around an even pace."""
    days, pace, notes = desk.days, facts.contracts.pace[employee], desk.notes[0]
    notes.row = person.minutes + person.pad
    notes.sheet = notes.row * (person.weekends + (person.counts > 1))
    notes.width = notes.sheet * person.counts
    notes.phases = person.offs + person.runs * person.exits
    units = weekends = 0
    for day in range(len(days) - 1):
        if not len(guide):
            even = pace[day + 1] * (person.least + person.most) // max(2, 2 * pace[-1])
            units = min(even, units + person.pad)
            weekends = (day + 1) // 7 * person.most_weekends // (len(days) // 7)
        elif guide[day] != OFF:
            length = facts.model.options[guide[day] // facts.roles].length
            units += length // person.unit if person.unit else 0
            weekends += day % 7 == SATURDAY or (day % 7 == SUNDAY and guide[day - 1] == OFF)
        own, before = days[day + 1], days[day]
        own.units = max(0, min(units - person.minutes // 2, person.most + 1 - person.minutes))
        own.weekends = max(
            0, min(weekends - person.weekends // 2, person.most_weekends + 1 - person.weekends)
        )
        before.drift = before.units - own.units + notes.row * (before.weekends - own.weekends)
        if day % 7 == SUNDAY and person.counts > 1:
            before.drift -= notes.sheet * facts.model.due[employee, day // 7]


@inlined
def step_of(desk: Desk, person: Record, day: int, offer: Record, is_weekend: bool) -> int:
    """How far along its strip a shift moves a cell."""
    notes = desk.notes[0]
    weekend = notes.row * (is_weekend and person.most_weekends != ANY)
    return int(desk.days[day].drift + offer.units + weekend + notes.sheet * (person.counts > 1))


@inlined
def strip_at(desk: Desk, person: Record, day: int, flag: int, phase: int) -> int:
    """`flag` says that the week has had two days off in a row. A new week has not."""
    notes = desk.notes[0]
    return int(((day * person.flags + flag * (day % 7 > 0)) * notes.phases + phase) * notes.width)


@inlined
def split_cost(desk: Desk, day: int, flag: int) -> int:
    return int(desk.notes[0].steered_split * (day % 7 == SUNDAY and not flag))


@kernel_part
def fill_table(facts: Facts, desk: Desk, employee: int, person: Record) -> None:
    table, width, days = desk.table, desk.notes[0].width, len(desk.days) - 1
    _set_floor(desk, person, days)
    for phase in range(desk.notes[0].phases):
        at = strip_at(desk, person, days, 0, phase)
        for cell in range(width):
            table[at + cell] = max(0, desk.floor[cell])
    for day in range(days - 1, -1, -1):
        _set_floor(desk, person, day)
        offers = desk.offers[desk.days[day].first : desk.days[day].stop]
        may_rest = len(offers) > 0 and offers[0].choice == OFF
        for flag in range(person.flags if day % 7 > 1 else 1):
            desk.entries[: person.runs * person.entries * width] = NEVER
            for run in range(person.runs):
                is_weekend = day % 7 == SATURDAY or (day % 7 == SUNDAY and not run)
                extra = split_cost(desk, day, flag) + desk.notes[0].steered_weekend * is_weekend
                for offer in offers[int(may_rest) :]:
                    onward = strip_at(
                        desk, person, day + 1, flag, person.offs + run * person.exits + offer.exit
                    )
                    _lower(
                        desk.entries[(run * person.entries + offer.entry) * width :],
                        table[onward : onward + width],
                        desk.floor,
                        step_of(desk, person, day, offer, is_weekend),
                        offer.steered + extra,
                    )
            for phase in range(desk.notes[0].phases):
                _fill_strip(facts, desk, employee, person, day, flag, phase, may_rest)
        if person.is_weekly and day % 7 == 0:  # However the last week ended, this one starts at 0.
            first = strip_at(desk, person, day, 0, 0)
            for at in range(first, first + desk.notes[0].phases * width, desk.notes[0].row):
                table[at + 1 : at + person.minutes] = table[at]


@inlined
def _fill_strip(
    facts: Facts,
    desk: Desk,
    employee: int,
    person: Record,
    day: int,
    flag: int,
    phase: int,
    may_rest: bool,
) -> None:
    table, width, contracts = desk.table, desk.notes[0].width, facts.contracts
    at, is_off = strip_at(desk, person, day, flag, phase), phase < person.offs
    strip, exit, parent = table[at : at + width], 0, BARRED
    if is_off:
        run, may_work = 0, phase == person.offs - 1
        next_phase = min(phase + 1, person.offs - 1)
        next_flag = int(person.flags > 1 and day % 7 > 0)
    else:
        run, exit = 1 + (phase - person.offs) // person.exits, (phase - person.offs) % person.exits
        parent = contracts.parent[employee, exit]
        may_work = run < person.runs or not person.is_run_limited
        may_rest = may_rest and parent == BARRED and (run >= person.min_run or run == day)
        run, next_phase, next_flag = min(run, person.runs - 1), 0, flag
    strip[:] = NEVER
    if parent != BARRED:
        _lower(strip, table[at + (parent - exit) * width :][:width], desk.floor, 0, 0)
    if may_rest:
        onward, today = strip_at(desk, person, day + 1, next_flag, next_phase), desk.days[day]
        cost = desk.offers[today.first].steered + split_cost(desk, day, next_flag)
        _lower(strip, table[onward : onward + width], desk.floor, today.drift, cost)
    for entry in range(person.entries if may_work and person.runs else 0):
        is_new = contracts.allows[employee, exit, entry] and (
            parent == BARRED or not contracts.allows[employee, parent, entry]
        )
        if is_off or is_new:
            _lower(
                strip,
                desk.entries[(run * person.entries + entry) * width :][:width],
                desk.floor,
                0,
                0,
            )


@inlined
def _lower(strip: Costs, onward: Costs, floor: Costs, step: int, cost: int) -> None:
    first, count = max(0, -step), len(onward) - abs(step)
    own, later, least, more = strip[first:], onward[max(0, step) :], floor[first:], np.int32(cost)
    for cell in range(count):
        own[cell] = min(own[cell], max(np.int32(later[cell] + more), least[cell]))


@inlined
def _set_floor(desk: Desk, person: Record, day: int) -> None:
    notes, floor = desk.notes[0], desk.floor
    lowest = person.least - desk.days[day].units if day == len(desk.days) - 1 else 0
    floor[: notes.width] = NEVER
    for count in range(person.counts if day % 7 else 1):
        for weekend in range(person.weekends):
            at = count * notes.sheet + weekend * notes.row
            floor[at + max(0, lowest) : at + person.minutes] = -NEVER

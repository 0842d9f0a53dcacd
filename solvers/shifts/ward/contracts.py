"""Each employee's rules as the dimensions of a table, and as counters for what that leaves out."""

import math
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints, Records, records
from solvers.core.clock import DAY, HOUR, clocks_change
from solvers.shifts.model import Employee, Instance
from solvers.shifts.search.problem import ANY, Problem

BARRED = -1
BAND_SHIFTS, WIDEST_BAND, BAND_WEEKENDS = 8, 96, 5
WIDEST_WEEK = 200
MOST_CELLS = 50_000_000
_FIELDS = (
    "flags offs runs is_run_limited min_run entries exits is_subtle "  # A day's states.
    "is_weekly unit least most pad minutes weekends most_weekends counts"  # The totals.
)


class Contracts(NamedTuple):
    """A shape is a rule with its times. Shapes that may follow the same ones share an **entry**,
    and those that the same may follow share an **exit**.
    """

    banded: Records  # By employee: totals are followed only near those of a line that is known.
    whole: Records  # The same, in full or else not at all, so that no valid line is missed.
    shape_of: Ints  # By option.
    entry: Ints  # By employee and shape, or BARRED.
    exit: Ints
    allows: Flags  # By employee, exit and entry.
    parent: Ints  # By employee and exit: an earlier one that allows only some of the same.
    least: Ints  # By employee and counter: shifts by rule, by weekday, and slots by week.
    most: Ints
    pace: Ints  # By employee and day: the days so far on which they could work.


def build_contracts(problem: Problem) -> Contracts:
    instance, model = problem.instance, problem.model
    fields = model.options[["rule", "wall_start", "wall_end", "length"]].tolist()
    shapes, shape_of = np.unique(
        np.array(fields, np.int64).reshape(-1, 4), axis=0, return_inverse=True
    )
    count, rules = len(instance.employees), len(instance.rules)
    banded, (entry, exit) = records(count, _FIELDS), np.full((2, count, len(shapes)), BARRED)
    follows = np.ones((rules, rules), bool)
    for number, rule in enumerate(instance.rules):
        follows[number, [*rule.not_followed_by]] = False
    zone = instance.grid.zone.key if instance.grid.zone else None
    slack = HOUR * clocks_change(instance.midnight(0), instance.midnight(instance.days + 2), zone)
    tables = []
    for number, employee in enumerate(instance.employees):
        menus = model.menus[np.unique(model.menu_of[number])]
        own = np.unique(np.concatenate([shape_of[first:stop] for first, stop, _ in menus]))
        own = own[[employee.rule_limits.get(rule, 1) > 0 for rule in shapes[own, 0]]]
        rule, start, end, length = shapes[own].T
        may = follows[np.ix_(rule, rule)] & (end[:, None] + employee.rest - slack <= DAY + start)
        entry[number, own], exit[number, own], allows = _classes(may)
        tables.append(allows)
        banded["exits"][number], banded["entries"][number] = allows.shape
        is_long = end.max(initial=0) + employee.rest > 2 * DAY + start.min(initial=DAY)
        banded["is_subtle"][number] = bool(slack) or is_long
        _set_dimensions(banded[number], instance, employee, length)
    allows = np.zeros(
        (count, banded["exits"].max(initial=0), banded["entries"].max(initial=0)), bool
    )
    parent = np.full(allows.shape[:2], BARRED)
    for number, table in enumerate(tables):
        allows[number, : len(table), : table.shape[1]] = table
        for later in range(len(table)):
            within = np.flatnonzero((table[:later] <= table[later]).all(axis=1))
            parent[number, later] = within[-1] if len(within) else BARRED
    is_open = (model.menus["stop"] > model.menus["first"])[model.menu_of]
    pace = np.pad(is_open.cumsum(axis=1), ((0, 0), (1, 0)))
    whole = _unbanded(banded, instance.days)
    return Contracts(
        banded, whole, shape_of, entry, exit, allows, parent, *_counters(problem), pace
    )


def cells_of(people: Records, days: int) -> Ints:
    """The size of each one's table."""
    states = people["flags"] * (people["offs"] + people["runs"] * people["exits"])
    cells: Ints = (days + 1) * states * width_of(people)
    return cells


def width_of(people: Records) -> Ints:
    width: Ints = (
        people["counts"]
        * (people["weekends"] + (people["counts"] > 1))
        * (people["minutes"] + people["pad"])
    )
    return width


def ease(contracts: Contracts, problem: Problem, employee: int, runs_too: bool) -> None:
    """Drop what asks for more work, so that a line can be found."""
    for people in (contracts.banded, contracts.whole):
        people[["least", "counts"]][employee] = 0, 1
        if runs_too:
            people[["min_run", "offs"]][employee] = 0, 1
    contracts.least[employee], problem.model.due[employee] = 0, ANY


def _classes(may: Flags) -> tuple[Ints, Ints, Flags]:
    """Exits come in order of how much they allow."""
    if not len(may):
        return np.zeros(0, np.int64), np.zeros(0, np.int64), may
    by_entry, entry = np.unique(may, axis=1, return_inverse=True)
    keyed = np.column_stack((by_entry.sum(axis=1), by_entry))
    table, exit = np.unique(keyed, axis=0, return_inverse=True)
    return entry, exit, table[:, 1:] > 0


def _set_dimensions(person: Records, instance: Instance, employee: Employee, lengths: Ints) -> None:
    limits, days = employee.working_time, instance.days
    person["flags"], person["offs"] = (
        1 + bool(instance.weights["split_rest"]),
        min(days, max(1, limits.days_off)),
    )
    person["is_run_limited"], person["min_run"] = limits.run.most < days, limits.run.least
    person["runs"] = (
        limits.run.most if limits.run.most < days else max(2, min(days, limits.run.least))
    )
    person["counts"] = 1 + max(1, *employee.due) if employee.due else 1
    person["minutes"] = person["weekends"] = 1
    person["most_weekends"] = ANY
    if limits.weekends < instance.weeks:
        person["most_weekends"] = limits.weekends
        person["weekends"] = min(BAND_WEEKENDS, limits.weekends + 1)
    unit = int(np.gcd.reduce(lengths)) or 1
    longest, minutes = int(lengths.max(initial=0)) // unit, unit * instance.grid.minutes
    if limits.minutes.least or limits.minutes.most < days * longest * minutes:
        person["unit"], person["pad"] = unit, longest
        person["least"] = math.ceil(limits.minutes.least / minutes)
        person["most"] = min(limits.minutes.most // minutes, days * longest)
        band = min(BAND_SHIFTS * int(lengths.min(initial=unit * longest)) // unit, WIDEST_BAND)
        person["minutes"] = min(person["most"] + 1, max(band, 3 * longest) + 1)
    elif (most := employee.week_minutes // minutes) < min(
        WIDEST_WEEK, max(employee.due or [7]) * longest
    ):
        # With no total to follow, that axis is free for each week's minutes.
        person["is_weekly"], person["unit"], person["pad"] = 1, unit, longest
        person["most"], person["minutes"] = most, most + 1


def _unbanded(banded: Records, days: int) -> Records:
    whole = banded.copy()
    whole["minutes"], whole["weekends"] = whole["most"] + 1, whole["most_weekends"].clip(0) + 1
    for dropped in (
        {"most_weekends": ANY, "weekends": 1},
        {"unit": 0, "pad": 0, "minutes": 1, "least": 0, "most": 0},
    ):
        is_large = cells_of(whole, days) > MOST_CELLS
        for field, value in dropped.items():
            whole[field][is_large] = value
    return whole


def _counters(problem: Problem) -> tuple[Ints, Ints]:
    instance, model = problem.instance, problem.model
    count, rules = len(instance.employees), len(instance.rules)
    by_rule = np.full((count, rules), instance.days)
    for row, employee in zip(by_rule, instance.employees, strict=True):
        row[[*employee.rule_limits]] = [*employee.rule_limits.values()]
    by_week = np.repeat(model.employees["week_slots"][:, None], instance.weeks, axis=1)
    least = np.hstack((0 * by_rule, model.weekdays["least"], 0 * by_week))
    return least, np.hstack((by_rule.clip(max=instance.days), model.weekdays["most"], by_week))

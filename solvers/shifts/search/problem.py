"""An instance and its pins as the arrays that kernels read. Times are slots of `demand`."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, Records, records
from solvers.core.clock import DAY, HOUR
from solvers.core.tolerances import common_grain
from solvers.shifts.menus import OPTION_FIELDS, menus_of
from solvers.shifts.model import Instance, Roster, Shift, by_employee
from solvers.shifts.scoring.rules import broken_by, faults_of
from solvers.shifts.search.day_rules import DayRules, build_day_rules
from solvers.shifts.tables import LONGEST_SHIFT

OFF = ANY = -1
GONE = -2  # What the start has on such a day cannot stay.


class Weights(NamedTuple):
    uncovered: float  # For a slot, as is the next.
    surplus: float
    split_rest: float
    change: float


class Model(NamedTuple):
    options: Records
    menus: Records  # Runs of options. That of a pin has one, and names its role.
    menu_of: Ints  # By employee and day.
    day_start: Ints
    employees: Records
    roles: Records  # Each employee's skills worth serving, with what a shift in each costs.
    due: Ints  # By employee and week, or ANY.
    weekdays: Records  # By employee and weekday: the least and most shifts.
    rules: Records
    demand: Floats
    homes: Records  # In a replan, the start's option and role, by employee and day.
    weights: Weights
    day_rules: DayRules


@dataclass(frozen=True, eq=False)
class Problem:
    """The contracts in `model` are eased where they cannot be met."""

    instance: Instance
    start: Roster
    model: Model
    pins: dict[tuple[int, int], Shift]  # By employee and day.
    strays: Roster  # Pinned shifts for which a search has no place. They break a rule.
    unmet: set[int]  # The employees who are known to break one, whatever is planned.
    _options: dict[int, dict[tuple[int, ...], int]] = field(default_factory=dict)  # By menu.

    @property
    def hour_cost(self) -> float:
        """What a typical hour of a shift can change in the objective."""
        weights = self.instance.weights
        on_cover = weights["uncovered"] + weights["surplus"]
        return max(on_cover, (weights["second_skill"] + weights["split_rest"]) / 50) or 1.0

    @property
    def forced_changes(self) -> int:
        """In a replan, the days whose shift cannot stay. This search does not count those."""
        return int((self.model.homes["option"] == GONE).sum())

    @property
    def grain(self) -> float:
        rules = self.model.day_rules
        wishes = rules.counters[rules.counters["least"] == 0]
        costs = (
            self.model.weights,
            self.model.roles["cost"],
            rules.arc_costs[rules.arc_costs < rules.penalty],
            *(wishes["over"] * own for own in (1, wishes["low"] % 1, wishes["high"] % 1)),
        )
        return common_grain(np.concatenate(costs).tolist())

    def row_of(self, shift: Shift) -> tuple[int, int, int, int] | None:
        """Its employee, day, option and role, if the search could choose it."""
        model, day, start = self.model, self.instance.day_of(shift.start), shift.start % DAY
        if not 0 <= day < self.instance.days:
            return None
        if (menu := int(model.menu_of[shift.employee, day])) not in self._options:
            first, stop, _ = model.menus[menu]
            options = model.options[first:stop][["rule", "wall_start", "wall_end"]].tolist()
            self._options[menu] = {option: place for place, option in enumerate(options, first)}
        option = self._options[menu].get((shift.rule, start, start + shift.end - shift.start))
        first, stop, *_ = model.employees[shift.employee]
        skills = model.roles["skill"][first:stop].tolist()
        skill = self.instance.skill_numbers.get(shift.skill)
        if option is None or skill not in skills:
            return None
        return shift.employee, day, option, first + skills.index(skill)

    def shifts_of(self, option: Ints, role: Ints) -> Roster:
        """From each employee's and day's option and role."""
        instance, (employees, days) = self.instance, np.nonzero(option != OFF)
        chosen = self.model.options[option[employees, days]]
        midnight = instance.first_minute + days * DAY
        skills = self.model.roles["skill"][role[employees, days]]
        columns = (
            midnight + chosen["wall_start"],
            midnight + chosen["wall_end"],
            employees,
            chosen["rule"],
            skills,
            days,
        )
        return [
            *self.strays,
            *(
                self.pins.get((employee, day))
                or Shift(start, end, employee, rule, instance.skills[skill])
                for start, end, employee, rule, skill, day in zip(
                    *(c.tolist() for c in columns), strict=True
                )
            ),
        ]


def build_problem(instance: Instance, start: Roster, change_cost: float = 0.0) -> Problem:
    pins, strays = _pins(instance, start)
    shared, slot, count = menus_of(instance), instance.grid.minutes, len(instance.employees)
    employees = records(count, "first_role stop_role week_slots rest is_limited")
    roles = _roles(instance, start if change_cost else pins.values(), employees)
    employees["week_slots"] = [
        min(employee.week_minutes, 14 * DAY) // slot for employee in instance.employees
    ]
    employees["rest"] = [-(-employee.rest // slot) for employee in instance.employees]
    weekdays = records(7 * count, "least most").reshape(count, 7)
    limits = np.array([employee.weekdays for employee in instance.employees], np.int64).reshape(
        count, 7, 2
    )
    weekdays["least"], weekdays["most"] = limits[..., 0], limits[..., 1].clip(max=instance.weeks)
    employees["is_limited"] = (
        (weekdays["least"] > 0) | (weekdays["most"] % instance.weeks > 0)
    ).any(axis=1)
    day_rules = build_day_rules(instance, change_cost)
    employees["is_limited"] |= day_rules.people["has_rules"]
    rules = records(len(instance.rules), "least most")
    rules["least"] = [rule.counts.least for rule in instance.rules]
    rules["most"] = [min(rule.counts.most, count * instance.days) for rule in instance.rules]

    runs = [*shared.menus, *(_only(instance, pin) for pin in pins.values())]
    menu_of = shared.numbers.copy()
    menus = records(len(runs), "first stop role")
    menus["stop"] = np.cumsum([len(run) for run in runs])
    menus["first"][1:], menus["role"] = menus["stop"][:-1], ANY
    for number, ((employee, day), pin) in enumerate(pins.items(), len(shared.menus)):
        own = roles["skill"][
            employees["first_role"][employee] : employees["stop_role"][employee]
        ].tolist()
        menus["role"][number] = employees["first_role"][employee] + own.index(
            instance.skill_numbers[pin.skill]
        )
        menu_of[employee, day] = number

    weights, hours = instance.weights, instance.slot_hours
    model = Model(
        options=np.concatenate(runs).astype(runs[0].dtype),
        menus=menus,
        menu_of=menu_of,
        day_start=np.array(
            [instance.slot_of(instance.midnight(day)) for day in range(instance.days + 1)]
        ),
        employees=employees,
        roles=roles,
        due=np.array(
            [e.due or [ANY] * instance.weeks for e in instance.employees], np.int64
        ).reshape(count, instance.weeks),
        weekdays=weekdays,
        rules=rules,
        demand=instance.demand.astype(float),
        homes=records(menu_of.size, "option role").reshape(menu_of.shape),
        weights=Weights(
            weights["uncovered"] * hours,
            weights["surplus"] * hours,
            weights["split_rest"],
            change_cost,
        ),
        day_rules=day_rules,
    )
    unmet = {
        pin.employee
        for pin in (*strays, *(p for p in pins.values() if any(faults_of(instance, p))))
    }
    problem = Problem(instance, start, model, pins, strays, unmet)
    model.homes["option"] = OFF if change_cost else GONE
    for work in by_employee(instance, start if change_cost else ()):
        for day, same in groupby(work, lambda shift: instance.day_of(shift.start)):
            if 0 <= day < instance.days:
                model.homes[work[0].employee, day] = _home(problem, list(same), work)
    return problem


def _home(problem: Problem, same_day: Roster, work: Roster) -> tuple[int, int]:
    """Of several shifts on one day, only the one that clashes least with the others may stay."""

    def clashes(shift: Shift) -> int:
        kept = [other for other in work if other is shift or other not in same_day]
        return len([*broken_by(problem.instance, shift.employee, kept)])

    ranked = sorted(same_day, key=clashes) if len(same_day) > 1 else same_day
    return next((row[2:] for row in map(problem.row_of, ranked) if row), (GONE, 0))


def _pins(instance: Instance, start: Roster) -> tuple[dict[tuple[int, int], Shift], Roster]:
    pins, strays, slot = dict[tuple[int, int], Shift](), [], instance.grid.minutes
    for shift in (shift for shift in start if shift.pinned):
        day, length = instance.day_of(shift.start), instance.elapsed(shift.start, shift.end)
        fits = (
            0 <= day < instance.days
            and shift.start % slot == shift.end % slot == 0 < length <= LONGEST_SHIFT
        )
        if fits and shift.skill in instance.skill_numbers and (shift.employee, day) not in pins:
            pins[shift.employee, day] = shift
        else:
            strays.append(shift)
    return pins, strays


def _only(instance: Instance, pin: Shift) -> Records:
    option = records(1, OPTION_FIELDS)
    slot = instance.grid.minutes
    midnight = pin.start - pin.start % DAY
    start = instance.elapsed(midnight, pin.start) // slot
    length = instance.elapsed(pin.start, pin.end) // slot
    option[0] = pin.rule, start, length, pin.start - midnight, pin.end - midnight
    return option


def _roles(instance: Instance, kept: Iterable[Shift], employees: Records) -> Records:
    """A skill that someone lacks is left out if its cover could never make up for that."""
    weights, rows = instance.weights, list[tuple[int, bool, bool, float]]()
    longest = instance.longest_shift / HOUR
    untrained = weights["second_skill"] + weights["unskilled"]
    anyone = (
        instance.skills if untrained < (weights["uncovered"] + weights["surplus"]) * longest else ()
    )
    served = defaultdict(list)
    for shift in kept:
        if shift.skill in instance.skill_numbers:
            served[shift.employee].append(shift.skill)
    for number, employee in enumerate(instance.employees):
        employees["first_role"][number] = len(rows)
        for place, skill in enumerate(dict.fromkeys((*employee.skills, *anyone, *served[number]))):
            cost = (
                untrained if skill not in employee.skills else weights["second_skill"] * (place > 0)
            )
            rows.append(
                (instance.skill_numbers[skill], place > 0, skill not in employee.skills, cost)
            )
        employees["stop_role"][number] = len(rows)
    return np.array(rows, records(0, "skill is_second is_unskilled", "cost").dtype)

"""The plain scorer."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.fairness import spread
from solvers.core.score import Score, Violation
from solvers.shifts.loads import loads
from solvers.shifts.model import Instance, Request, Roster, Shift, by_employee
from solvers.shifts.rules import broken_by, miscounted
from solvers.shifts.terms import TERMS


def score(instance: Instance, roster: Roster) -> Score:
    counts, terms = Counter(shift.rule for shift in roster), defaultdict[str, float](int)
    violations = [
        *miscounted(instance, {rule: counts[rule] for rule in range(len(instance.rules))})
    ]
    for employee, work in enumerate(by_employee(instance, roster)):
        violations += broken_by(instance, employee, work)
        for name, value in own_terms(instance, employee, work).items():
            terms[name] += value
    terms["cover"] = float(instance.cover.cost(staffing_of(instance, roster)).sum())
    terms["fairness"] = spread(loads(instance, roster))
    slots = sum(slot_count(instance, shift) for shift in roster)
    met = int(np.minimum(cover_of(instance, roster), instance.demand).sum())
    return scored(instance, int(instance.demand.sum()) - met, slots - met, terms, violations)


def scored(
    instance: Instance,
    uncovered: int,
    surplus: int,
    own: Mapping[str, float],
    violations: Iterable[Violation],
) -> Score:
    """`uncovered` and `surplus` are in slots."""
    terms = {"uncovered": uncovered * instance.slot_hours, "surplus": surplus * instance.slot_hours}
    terms |= {term.name: own.get(term.name, 0) for term in TERMS if term.name not in terms}
    objective = math.fsum(instance.weights[name] * value for name, value in terms.items())
    return Score(objective, terms, tuple(violations), idle=instance.idle_terms)


def own_terms(instance: Instance, employee: int, work: Sequence[Shift]) -> dict[str, float]:
    skills = instance.employees[employee].skills
    return {
        "second_skill": sum(shift.skill != skills[0] for shift in work),
        "unskilled": sum(shift.skill not in skills for shift in work),
        "split_rest": len(split_weeks(instance, work)),
        "requests": sum(
            own.weight for own, is_granted in wishes(instance, employee, work) if not is_granted
        ),
    }


def wishes(instance: Instance, employee: int, work: Sequence[Shift]) -> list[tuple[Request, bool]]:
    """Each request, and whether it is granted."""
    requests, rules = instance.employees[employee].requests, defaultdict(list)
    for shift in work if requests else ():
        rules[instance.day_of(shift.start)].append(shift.rule)
    return [(own, own.is_granted(rules[own.day])) for own in requests]


def staffing_of(instance: Instance, roster: Iterable[Shift]) -> Ints:
    """The shifts, by day and rule."""
    counts = np.zeros_like(instance.cover.people)
    for shift in roster:
        if 0 <= (day := instance.day_of(shift.start)) < instance.days:
            counts[day, shift.rule] += 1
    return counts


def split_weeks(instance: Instance, work: Sequence[Shift]) -> list[int]:
    """The Mondays of the weeks without two days off in a row."""
    days = {instance.day_of(shift.start) for shift in work}
    return [
        monday
        for monday in range(0, instance.days, 7)
        if all(day in days or day + 1 in days for day in range(monday, monday + 6))
    ]


def slot_count(instance: Instance, shift: Shift) -> int:
    return max(0, -(-instance.elapsed(shift.start, shift.end) // instance.grid.minutes))


def covered_slots(instance: Instance, shift: Shift) -> tuple[int, int, int]:
    """Its row of `demand`, and the slots of it. A shift that starts off the slots covers none."""
    if shift.start % instance.grid.minutes or shift.skill not in instance.skill_numbers:
        return 0, 0, 0
    first, width = instance.slot_of(shift.start), instance.demand.shape[1]
    end = first + slot_count(instance, shift)
    return instance.skill_numbers[shift.skill], min(max(first, 0), width), min(max(end, 0), width)


def cover_of(instance: Instance, roster: Roster) -> Ints:
    skills, width = instance.demand.shape
    steps = np.zeros((max(1, skills), width + 1), np.int64)
    skill, first, end = (
        np.array([covered_slots(instance, s) for s in roster], np.int64).reshape(-1, 3).T
    )
    np.add.at(steps, (skill, first), 1)
    np.add.at(steps, (skill, end), -1)
    return steps.cumsum(axis=1)[:skills, :-1]


def wish_costs(instance: Instance) -> Floats:
    """Weighted, by employee, day and rule. A day off comes after the rules."""
    rules = len(instance.rules)
    costs = np.zeros((len(instance.employees), instance.days, rules + 1))
    for own, employee in zip(costs, instance.employees, strict=True):
        for day, rule, wanted, weight in employee.requests:
            own[day] += weight * wanted
            own[day, slice(rules) if rule is None else rule] += -weight if wanted else weight
    return costs * instance.weights["requests"]

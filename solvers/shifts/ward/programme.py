"""The working-time rules and the cover, as rows of the whole-number programme."""

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.programme import Programme
from solvers.shifts.model import Instance


def sums_by_rule(programme: Programme, instance: Instance, chosen: Ints, cells: Ints) -> Ints:
    """Columns by employee, day and rule. `cells` has each choice's place among them."""
    shape = len(instance.employees), instance.days, len(instance.rules)
    sums = programme.columns(np.zeros(np.prod(shape)), whole=True)
    rows = programme.rows(0 * sums, 0)
    programme.add(rows, sums, -1)
    programme.add(rows[cells], chosen)
    return sums.reshape(shape)


def add_cover(
    programme: Programme, instance: Instance, by_rule: Ints, few: Ints, many: Ints
) -> None:
    people = instance.cover.people.ravel()
    rows = programme.rows(people, people)
    programme.add(np.tile(rows, len(by_rule)), by_rule.ravel())
    programme.add(rows, few)
    programme.add(rows, many, -1)


def add_limits(
    programme: Programme, instance: Instance, by_rule: Ints, shifts: tuple[Ints, Ints, Ints]
) -> None:
    """`shifts` has each choice's employee, column and minutes."""
    employee, chosen, minutes = shifts
    least, most = np.array([e.working_time.minutes for e in instance.employees]).reshape(-1, 2).T
    programme.add(programme.rows(most, least)[employee], chosen, minutes)
    for own, person in zip(by_rule, instance.employees, strict=True):
        for number, limit in person.rule_limits.items():
            programme.add(programme.rows([limit]), own[:, number])
    for number, rule in enumerate(instance.rules):
        if later := [(1, by_rule[:, 1:, other].ravel()) for other in rule.not_followed_by]:
            programme.require(1, (1, by_rule[:, :-1, number].ravel()), *later)


def add_runs(programme: Programme, instance: Instance, works: Ints) -> None:
    """`works` is by employee and day."""
    days = instance.days
    for own, employee in zip(works, instance.employees, strict=True):
        limits = employee.working_time
        if (most := limits.run.most) < days:
            programme.require(
                most, *((1, own[step : days - most + step]) for step in range(most + 1))
            )
        # A run that begins after the first day goes on for its least length, or to the end.
        for sign, least in ((1, limits.run.least), (-1, limits.days_off)):
            for step in range(1, min(least, days - 1)):
                terms = (-sign, own[: -step - 1]), (sign, own[1:-step]), (-sign, own[step + 1 :])
                programme.require(int(sign < 0), *terms)
        if limits.weekends < instance.weeks:
            worked = programme.columns(np.zeros(instance.weeks), whole=True)
            programme.require(0, (1, own[5::7]), (-1, worked))
            programme.require(0, (1, own[6::7]), (-1, worked))
            programme.add(programme.rows([limits.weekends]), worked)

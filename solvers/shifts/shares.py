"""Who and what is behind each term."""

from collections.abc import Iterator

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.clock import HOUR
from solvers.core.fairness import fairness_shares
from solvers.core.score import Share
from solvers.core.words import counted, figure, people
from solvers.shifts.loads import loads
from solvers.shifts.model import Instance, Request, Roster
from solvers.shifts.score import (
    duty_breaches,
    line_breaches,
    lines_of,
    own_terms,
    split_weeks,
    views_of,
    wishes,
)
from solvers.shifts.scoring.cover import cover_of, slots_in, staffing_of
from solvers.shifts.scoring.stated import rulebook
from solvers.shifts.scoring.views import Line


def shares(instance: Instance, roster: Roster, term: str) -> Iterator[Share]:
    if term in ("uncovered", "surplus"):
        return _of_cover(instance, roster, term == "surplus")
    if term in ("second_skill", "unskilled", "pay"):
        return _of_shifts(instance, roster, term)
    return _OWN[term](instance, roster) if term in _OWN else _of_table(instance, roster, term)


def runs_of(counts: Ints) -> list[list[int]]:
    """The first slot and the end of each stretch in which these are above 0."""
    edges: list[list[int]] = (
        np.flatnonzero(np.diff(counts > 0, prepend=False, append=False)).reshape(-1, 2).tolist()
    )
    return edges


def _of_cover(instance: Instance, roster: Roster, is_surplus: bool) -> Iterator[Share]:
    cover = cover_of(instance, roster)
    excess = cover - instance.demand if is_surplus else instance.demand - cover
    for skill, counts in zip(instance.skills, excess, strict=True):
        for first, end in runs_of(counts):
            start, stop = (instance.grid.wall(instance.first_slot + slot) for slot in (first, end))
            most = int(counts[first:end].max())
            hours = float(counts[first:end].sum()) * instance.slot_hours
            yield Share("", skill or "Anyone", f"up to {people(most)}", start, stop, hours)
    if is_surplus and (astray := slots_in(instance, roster) - int(cover.sum())):
        times = instance.midnight(0), instance.midnight(instance.days)
        yield Share("", "Other", "shifts that cover no slot", *times, astray * instance.slot_hours)


def wish_text(instance: Instance, request: Request) -> str:
    if request.rule is None:
        return "Work" if request.wanted else "Off"
    return "Not " * (not request.wanted) + instance.rules[request.rule].name


def _of_staffing(instance: Instance, roster: Roster) -> Iterator[Share]:
    counts = staffing_of(instance, roster)
    costs = instance.cover.cost(counts)
    for day, rule in np.argwhere(costs).tolist():
        detail = f"{counts[day, rule]} of {people(int(instance.cover.people[day, rule]))}"
        times = instance.midnight(day), instance.midnight(day + 1)
        yield Share("", instance.rules[rule].name, detail, *times, float(costs[day, rule]))


def _of_requests(instance: Instance, roster: Roster) -> Iterator[Share]:
    for line in lines_of(instance, roster):
        for request in (own for own, is_granted in wishes(line) if not is_granted):
            start, end = instance.midnight(request.day), instance.midnight(request.day + 1)
            rows = tuple(shift.row for shift in line.work if start <= shift.start < end)
            name, wish = line.employee.name, wish_text(instance, request)
            yield Share(name, wish, "not granted", start, end, request.weight, rows)


def _of_split_rest(instance: Instance, roster: Roster) -> Iterator[Share]:
    for line in lines_of(instance, roster):
        for monday in split_weeks(line):
            start, end = instance.midnight(monday), instance.midnight(monday + 7)
            rows = tuple(shift.row for shift in line.work if start <= shift.start < end)
            week = f"Week {instance.week_of(monday) + 1}"
            yield Share(line.employee.name, week, counted(len(rows), "shift"), start, end, 1, rows)


def _of_shifts(instance: Instance, roster: Roster, term: str) -> Iterator[Share]:
    for shift in sorted(roster, key=lambda shift: (shift.employee, shift)):
        line = Line(instance, shift.employee, [shift])
        work, detail = shift.skill or "No skill", instance.rules[shift.rule].name
        if term == "pay":
            rate = figure(line.employee.hourly_pay)
            work, detail = detail, f"{figure(line.paid[0] / HOUR)} h at {rate}"
        amount = own_terms(line)[term]
        yield Share(line.employee.name, work, detail, *shift[:2], amount, (shift.row,))


def _of_table(instance: Instance, roster: Roster, table: str) -> Iterator[Share]:
    views, book = views_of(instance, roster), rulebook(instance)
    days = (duty_breaches(views.duty(day), checks) for day, checks in book.by_day.items())
    for breaches in (*map(line_breaches, views.lines), *days):
        for check, breach in breaches:
            if check.table.name == table and check.cost:
                yield check.share(breach)


def _of_fairness(instance: Instance, roster: Roster) -> Iterator[Share]:
    return fairness_shares(loads(instance, roster), *map(instance.midnight, (0, instance.days)))


_OWN = {
    "cover": _of_staffing,
    "requests": _of_requests,
    "split_rest": _of_split_rest,
    "fairness": _of_fairness,
}

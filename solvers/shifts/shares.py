"""Who and what is behind each term."""

from collections.abc import Iterator

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.fairness import fairness_shares
from solvers.core.score import Share
from solvers.core.words import counted, people
from solvers.shifts.loads import loads
from solvers.shifts.model import Instance, Request, Roster, by_employee
from solvers.shifts.score import cover_of, own_terms, slot_count, split_weeks, staffing_of, wishes


def shares(instance: Instance, roster: Roster, term: str) -> Iterator[Share]:
    if term in ("uncovered", "surplus"):
        yield from _of_cover(instance, roster, term == "surplus")
        return
    if term in _OF_WARDS:
        yield from _OF_WARDS[term](instance, roster)
        return
    for number, work in enumerate(by_employee(instance, roster)):
        name = instance.employees[number].name
        for monday in split_weeks(instance, work) if term == "split_rest" else ():
            start, end = instance.midnight(monday), instance.midnight(monday + 7)
            rows = tuple(shift.row for shift in work if start <= shift.start < end)
            yield Share(
                name, f"Week {monday // 7 + 1}", counted(len(rows), "shift"), start, end, 1, rows
            )
        for shift in work if term != "split_rest" else ():
            amount = own_terms(instance, number, [shift])[term]
            yield Share(
                name, shift.skill, instance.rules[shift.rule].name, *shift[:2], amount, (shift.row,)
            )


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
            yield Share("", skill, f"up to {people(most)}", start, stop, hours)
    if is_surplus and (astray := sum(slot_count(instance, s) for s in roster) - int(cover.sum())):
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
    for number, work in enumerate(by_employee(instance, roster)):
        for request in (
            own for own, is_granted in wishes(instance, number, work) if not is_granted
        ):
            start, end = instance.midnight(request.day), instance.midnight(request.day + 1)
            rows = tuple(shift.row for shift in work if start <= shift.start < end)
            name, wish = instance.employees[number].name, wish_text(instance, request)
            yield Share(name, wish, "not granted", start, end, request.weight, rows)


def _of_fairness(instance: Instance, roster: Roster) -> Iterator[Share]:
    return fairness_shares(loads(instance, roster), *map(instance.midnight, (0, instance.days)))


_OF_WARDS = {"cover": _of_staffing, "requests": _of_requests, "fairness": _of_fairness}

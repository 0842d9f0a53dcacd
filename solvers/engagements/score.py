"""The plain scorer. Its three parts each see few bookings, so an edit rescores little."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import pairwise

from solvers.core.clock import DAY, day_text
from solvers.core.fairness import spread, with_fairness
from solvers.core.score import Score, Violation
from solvers.core.tolerances import denoised
from solvers.core.words import listed, named, quoted
from solvers.engagements.hours import Crew, crews_of, split
from solvers.engagements.loads import loads
from solvers.engagements.model import Booking, Cell, Instance, Roster
from solvers.engagements.terms import TERMS

Pair = tuple[int, int]
"""An employee and an engagement."""


def score(instance: Instance, roster: Roster) -> Score:
    crews = crews_of(instance, roster)
    own = scored(instance, terms_of(instance, crews, stays_of(crews)), roster)
    return with_fairness(own, spread(loads(instance, roster)), instance.fairness)


def stays_of(crews: Mapping[Cell, Crew]) -> dict[Pair, list[int]]:
    """Each pair's days, in order."""
    stays: dict[Pair, list[int]] = defaultdict(list)
    for cell in sorted(crews):
        for employee, days in crews[cell].items():
            stays[employee, cell[0]] += days
    return dict(stays)


def terms_of(
    instance: Instance, crews: Mapping[Cell, Crew], stays: Mapping[Pair, list[int]]
) -> dict[str, float]:
    """The hours of these cells, and the costs of these pairs."""
    terms = dict.fromkeys((term.name for term in TERMS), 0.0)
    for cell, crew in crews.items():
        shared = split(instance, cell, crew)
        terms["experience"] += shared.experience
        terms["hours"] += shared.hours
        terms["mismatch"] += shared.mismatch
        terms["overtime"] += shared.overtime
    for pair, days in stays.items():
        terms["team"] += 1
        terms["continuity"] += gap_days(instance, days)
        terms["travel"] += len(days) * float(instance.km[pair])
    return terms


def scored(instance: Instance, terms: Mapping[str, float], bookings: Collection[Booking]) -> Score:
    """With the rules that these bookings break."""
    terms = {name: denoised(value) for name, value in terms.items()}
    violations = (*_days_off(instance, bookings), *_double_bookings(instance, bookings))
    return Score(instance.worth(terms), terms, violations, maximised=True)


def gap_days(instance: Instance, days: list[int]) -> int:
    """Each booking counts the empty working days just before it, up to `continuity_days`."""
    reach, places = instance.continuity_days, map(instance.places.__getitem__, days)
    return reach + sum([min(reach, b - a - 1) for a, b in pairwise(places) if b - a > 1])


def _days_off(instance: Instance, bookings: Iterable[Booking]) -> Iterator[Violation]:
    bookable = instance.bookable
    for employee, day, engagement, _, row in bookings:
        if day in bookable[employee]:
            continue
        if day in instance.places:
            why = "but is absent"
        else:
            why = "which is " + (
                "not a working day" if day in instance.period else "outside the period"
            )
        what = quoted(instance.engagements[engagement])
        person = named("Employee", instance.employees[employee])
        yield Violation(
            "absence", f"{person} is booked on {what} on {day_text(day * DAY)}, {why}.", (row,)
        )


def _double_bookings(instance: Instance, bookings: Collection[Booking]) -> Iterator[Violation]:
    if len({booking[:2] for booking in bookings}) == len(bookings):
        return
    by_day = defaultdict(list)
    for booking in sorted(bookings):
        by_day[booking.employee, booking.day].append(booking)
    for (employee, day), same in by_day.items():
        if len(same) > 1:
            what = listed(quoted(instance.engagements[booking.engagement]) for booking in same)
            person = named("Employee", instance.employees[employee])
            message = f"{person} is booked on {what} on the same day, {day_text(day * DAY)}."
            yield Violation("one_a_day", message, tuple(booking.row for booking in same))

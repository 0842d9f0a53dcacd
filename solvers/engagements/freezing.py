"""What is left to plan after a day: before it, each person is pinned or else absent."""

from bisect import bisect_left
from dataclasses import replace
from datetime import date

from solvers.core.clock import to_day
from solvers.core.freezing import OpenPart
from solvers.engagements.model import Instance, Roster


def open_part(instance: Instance, start: Roster, day: date) -> OpenPart:
    first, absent = to_day(day), instance.absent.copy()
    past = tuple(booking for booking in start if booking.day < first)
    held = {booking[:2]: booking for booking in past if booking.day in instance.places}
    absent[:, : bisect_left(instance.days, first)] = True
    for employee, own in held:
        absent[employee, instance.places[own]] = False

    def later(roster: Roster) -> Roster:
        return tuple(booking for booking in roster if booking.day >= first)

    pins = (booking._replace(pinned=True) for booking in held.values())
    return OpenPart(
        replace(instance, absent=absent),
        (*pins, *later(start)),
        lambda roster: (*past, *later(roster)),
    )

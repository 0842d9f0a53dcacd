"""Bookings as bars. A block is a run of working days on one engagement, with a bar a week."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from app.board.picture import Bar, Edge, Span
from solvers.core.clock import DAY
from solvers.engagements.model import Booking, Instance


class Booked(NamedTuple):
    """`copy` tells repeated rows apart."""

    employee: int
    day: int
    engagement: int
    copy: int = 0


class Unmet(NamedTuple):
    """What an engagement still needs in a week."""

    engagement: int
    week: int


def keyed(bookings: Iterable[Booking]) -> dict[Booked, Booking]:
    found: dict[Booked, Booking] = {}
    for booking in bookings:
        key = Booked(*booking[:3])
        while key in found:
            key = key._replace(copy=key.copy + 1)
        found[key] = booking
    return found


def bars_of(
    instance: Instance,
    bookings: dict[Booked, Booking],
    look: Callable[[Booked], tuple[bool, bool]] = lambda key: (False, False),
) -> Iterator[Bar]:
    """`look` says whether a booking has a problem, and whether it is idle."""
    places = instance.places

    def continues(before: Booked, key: Booked) -> bool:
        same = (before.employee, before.engagement, before.copy) == (
            key.employee,
            key.engagement,
            key.copy,
        )
        return same and (
            key.day == before.day + 1 or places.get(key.day) == places.get(before.day, -2) + 1
        )

    def looks_alike(before: Booked, key: Booked) -> bool:
        return key.day == before.day + 1 and looks[key] == looks[before]

    looks = {key: (booking.pinned, *look(key)) for key, booking in bookings.items()}
    ordered = sorted(bookings, key=lambda key: (key.employee, key.engagement, key.copy, key.day))
    for block in _runs(ordered, continues):
        for piece in _runs(block, looks_alike):
            first, last = piece[0], piece[-1]
            handles = (Edge.START,) * (first is block[0]) + (Edge.END,) * (last is block[-1])
            name = instance.engagements[first.engagement]
            span = first.day * DAY, (last.day + 1) * DAY
            yield Bar(*span, piece, name, first.engagement, 0, *looks[first], block, handles)


def days_off(instance: Instance, employee: int) -> list[Span]:
    """Absences, holidays and other days on which nobody works, but for plain weekends."""
    spans: list[Span] = []
    for day in instance.period:
        if day in instance.bookable[employee] or (day % 7 >= 5 and day not in instance.places):
            continue
        first = spans.pop().start if spans and spans[-1].end == day * DAY else day * DAY
        spans.append(Span(first, (day + 1) * DAY))
    return spans


def _runs(
    keys: Sequence[Booked], joined: Callable[[Booked, Booked], bool]
) -> Iterator[tuple[Booked, ...]]:
    first = 0
    for place in range(1, len(keys) + 1):
        if place == len(keys) or not joined(keys[place - 1], keys[place]):
            yield tuple(keys[first:place])
            first = place

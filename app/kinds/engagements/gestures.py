"""What drags and the form mean for bookings.

Days move by working days, so a block keeps its length across a weekend. What lands on a booked day
replaces that booking, unless it is pinned.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence

from app.board.picture import Edge, Gesture
from solvers.core.clock import DAY
from solvers.engagements.edits import Editor, Move
from solvers.engagements.model import Booking, Instance


def moved(editor: Editor, bookings: Sequence[Booking], gesture: Gesture, row: int) -> Move:
    """A selection of several people's work keeps its rows while it moves only in time."""
    instance, shift = editor.instance, _working_days_moved(editor.instance, gesture)
    if shift:
        places = [bisect_left(instance.days, booking.day) for booking in bookings]
        shift = min(max(shift, -min(places)), len(instance.days) - 1 - max(places))
    landed = [
        booking._replace(
            employee=booking.employee if row == bookings[-1].employee else row,
            day=instance.days[bisect_left(instance.days, booking.day) + shift]
            if shift
            else booking.day,
        )
        for booking in bookings
    ]
    displaced = _in_the_way(editor, landed, spared=bookings)
    returned = []
    if gesture.swap:  # What was in the way takes the days that came free, in order.
        freed = sorted({b[:2] for b in bookings} - {b[:2] for b in landed})
        origins = {new[:2]: old[:2] for old, new in zip(bookings, landed, strict=True)}
        apart = len(freed) == len(origins)
        for place, booking in enumerate(sorted(displaced)[: None if apart else len(freed)]):
            employee, day = origins[booking[:2]] if apart else freed[place]
            returned.append(booking._replace(employee=employee, day=day))
    return Move([*bookings, *displaced], [*landed, *returned])


def stretched(editor: Editor, block: Sequence[Booking], gesture: Gesture) -> Move:
    """At least one day stays."""
    first, last, day = min(block).day, max(block).day, gesture.pointed // DAY
    if gesture.edge is Edge.START:
        lost, gained = [b for b in block if b.day < min(day, last)], range(day, first)
    else:
        lost, gained = [b for b in block if b.day > max(day, first)], range(last + 1, day + 1)
    added = booked(editor, block[0].employee, gained, block[0].engagement)
    return Move([*lost, *added.removed], added.added)


def booked(editor: Editor, employee: int, days: Iterable[int], engagement: int | None) -> Move:
    """Book these days, passing over days off and pins; with no engagement, clear them."""
    wanted = set(days)
    present = [booking for day in sorted(wanted) for booking in editor.on_day(employee, day)]
    if engagement is None:
        return Move(present, [])
    wanted -= {
        booking.day for booking in present if booking.pinned or booking.engagement == engagement
    }
    added = [
        Booking(employee, day, engagement)
        for day in sorted(wanted & editor.instance.bookable[employee])
    ]
    return Move(_in_the_way(editor, added), added)


def staffed(
    editor: Editor, employee: int, engagement: int, week: int, hours: float, pointed: int
) -> Move:
    """Days enough for some hours: the week's free days, or else booked ones from `pointed` on."""
    instance = editor.instance
    days = [day for day in range(7 * week, 7 * week + 7) if day in instance.bookable[employee]]
    taken = {day: b.engagement for day in days for b in editor.on_day(employee, day)}
    days = [day for day in days if day not in taken] or [
        day for day in days if taken[day] != engagement and (day >= pointed or pointed // 7 != week)
    ]
    return booked(
        editor,
        employee,
        days[: math.ceil(hours / max(1, instance.most_hours[employee]))],
        engagement,
    )


def _working_days_moved(instance: Instance, gesture: Gesture) -> int:
    """A day off counts as the next working day in the direction of the drag."""
    grabbed, pointed = gesture.grabbed // DAY, gesture.pointed // DAY
    if pointed == grabbed or not instance.days:
        return 0
    place = (
        bisect_left(instance.days, pointed)
        if pointed > grabbed
        else bisect_right(instance.days, pointed) - 1
    )
    return place - bisect_left(instance.days, grabbed)


def _in_the_way(
    editor: Editor, landed: Sequence[Booking], spared: Iterable[Booking] = ()
) -> list[Booking]:
    days, spared = sorted({booking[:2] for booking in landed}), set(spared)
    return [b for day in days for b in editor.on_day(*day) if not b.pinned and b not in spared]

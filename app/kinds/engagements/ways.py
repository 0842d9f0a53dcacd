"""What can become of the bookings that someone gives up for other work."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from solvers.engagements.edits import Editor, Move
from solvers.engagements.model import Booking, Cell, Instance


def has_skill_for(instance: Instance, employee: int, cells: Iterable[Cell]) -> bool:
    held = instance.levels[employee]
    return any(need.skill in held for cell in cells for need in instance.needs.get(cell, ()))


def cells_of(bookings: Iterable[Booking]) -> set[Cell]:
    return {(booking.engagement, booking.day // 7) for booking in bookings}


def passings(
    editor: Editor, displaced: Sequence[Booking], giver: int | None
) -> Iterator[list[Booking]]:
    """The bookings dropped, then with the giver, then with others who are free. Each is new."""
    yield []
    instance = editor.instance
    if giver is not None:
        runs = (run for run in _runs(displaced) if has_skill_for(instance, giver, cells_of(run)))
        if back := [
            b._replace(employee=giver)
            for run in runs
            for b in run
            if b.day in instance.bookable[giver]
        ]:
            yield back
    if passed := [booking for run in _runs(displaced) for booking in _passed_on(editor, run)]:
        yield passed


def with_passing(move: Move, passing: Sequence[Booking]) -> Move:
    return Move(move.removed, [*move.added, *passing])


def _runs(bookings: Sequence[Booking]) -> list[list[Booking]]:
    ordered = sorted(bookings, key=lambda booking: (booking.engagement, booking.day))
    return [list(run) for _, run in groupby(ordered, lambda booking: booking.engagement)]


def _passed_on(editor: Editor, run: Sequence[Booking]) -> list[Booking]:
    """To whoever is free on most of its days, and then knows the engagement best."""
    instance, cells, engagement = editor.instance, cells_of(run), run[0].engagement
    offers = {
        other: [b._replace(employee=other) for b in run if other in editor.free_on(b.day)]
        for other in sorted({other for booking in run for other in editor.free_on(booking.day)})
        if has_skill_for(instance, other, cells)
    }
    best = max(
        offers,
        key=lambda e: (
            len(offers[e]),
            (e, engagement) in instance.history,
            editor.days_on(e, engagement),
        ),
        default=None,
    )
    return [] if best is None else offers[best]

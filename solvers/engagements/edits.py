"""Manual changes to bookings, their exact effect on the score, and the rows they change."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import count
from typing import NamedTuple

from solvers.core.clock import to_date
from solvers.core.score import Change, Score
from solvers.core.sheet import Patch, Row, Sheet
from solvers.engagements.hours import Crew, crews_of
from solvers.engagements.model import Booking, Cell, Instance, Roster
from solvers.engagements.score import score_part, stays_of
from solvers.engagements.tables import ASSIGNMENTS

_Groups = defaultdict[int, list[Booking]]


class Move(NamedTuple):
    """An added booking with the `row` of a removed one is that booking, moved."""

    removed: Sequence[Booking]
    added: Sequence[Booking]


class Editor:
    """Answers questions about moves on one roster."""

    def __init__(self, instance: Instance, roster: Roster) -> None:
        self.instance = instance
        self.work: defaultdict[int, list[Booking]] = defaultdict(list)
        self._on: defaultdict[int, list[Booking]] = defaultdict(list)  # By engagement.
        self._busy, self._free = defaultdict[int, set[int]](set), dict[int, set[int]]()  # By day.
        for booking in roster:
            self._busy[booking.day].add(booking.employee)
            self.work[booking.employee].append(booking)
            self._on[booking.engagement].append(booking)
        self._crews: dict[int, dict[Cell, Crew]] = {}
        self._by_week = cache(lambda engagement: _by(self._on[engagement], lambda b: b.day // 7))
        self._grouped = cache(self._by_engagement_and_day)

    def on_day(self, employee: int, day: int) -> list[Booking]:
        return self._grouped(employee)[1][day]

    def free_on(self, day: int) -> set[int]:
        if day not in self._free:
            present = {e for e, days in enumerate(self.instance.bookable) if day in days}
            self._free[day] = present - self._busy[day]
        return self._free[day]

    def days_on(self, employee: int, engagement: int) -> int:
        return len(self._grouped(employee)[0][engagement])

    def crews(self, engagement: int) -> dict[Cell, Crew]:
        if engagement not in self._crews:
            self._crews[engagement] = crews_of(self.instance, self._on[engagement])
        return self._crews[engagement]

    def change(self, move: Move) -> Change:
        touched = [*move.removed, *move.added]
        cells = {(booking.engagement, booking.day // 7) for booking in touched}
        pairs = {(booking.employee, booking.engagement) for booking in touched}
        days = {(booking.employee, booking.day) for booking in touched}
        own = {employee: self._grouped(employee) for employee, _ in pairs}
        parts = (
            [booking for cell in cells for booking in self._by_week(cell[0])[cell[1]]],
            [booking for employee, engagement in pairs for booking in own[employee][0][engagement]],
            [booking for employee, day in days for booking in own[employee][1][day]],
        )
        gone = set(move.removed)
        after = ([b for b in part if b not in gone] + list(move.added) for part in parts)
        return Change.between(self._score(*parts), self._score(*after))

    def patch(self, move: Move, sheet: Sheet) -> Patch:
        """A booking that moves keeps its row, and with it its pin and the user's own columns."""
        changes: dict[int, Row | None] = {booking.row: None for booking in move.removed}
        new_numbers = count(sheet.next_number)
        for booking in move.added:
            changes[booking.row or next(new_numbers)] = {
                **(sheet.row(booking.row) or {}),
                "employee": self.instance.employees[booking.employee],
                "date": to_date(booking.day),
                "engagement": self.instance.engagements[booking.engagement],
            }
        return {ASSIGNMENTS.name: changes}

    def _by_engagement_and_day(self, employee: int) -> tuple[_Groups, _Groups]:
        work = self.work[employee]
        return _by(work, lambda b: b.engagement), _by(work, lambda b: b.day)

    def _score(
        self, in_cells: list[Booking], in_pairs: list[Booking], on_days: list[Booking]
    ) -> Score:
        stays = stays_of(crews_of(self.instance, in_pairs))
        return score_part(self.instance, crews_of(self.instance, in_cells), stays, on_days)


def _by(bookings: Iterable[Booking], key: Callable[[Booking], int]) -> _Groups:
    groups: _Groups = defaultdict(list)
    for booking in bookings:
        groups[key(booking)].append(booking)
    return groups

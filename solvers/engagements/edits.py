"""Manual changes to bookings, their exact effect on the score, and the rows they change."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from solvers.core.clock import to_date
from solvers.core.score import Change, Score
from solvers.core.sheet import Patch, Row, Sheet
from solvers.engagements.hours import Crew, crews_of
from solvers.engagements.model import Booking, Cell, Instance, Roster
from solvers.engagements.score import score_part, stays_of
from solvers.engagements.tables import ASSIGNMENTS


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
        for booking in roster:
            self.work[booking.employee].append(booking)
            self._on[booking.engagement].append(booking)
        self._crews: dict[int, dict[Cell, Crew]] = {}

    def crews(self, engagement: int) -> dict[Cell, Crew]:
        if engagement not in self._crews:
            self._crews[engagement] = crews_of(self.instance, self._on[engagement])
        return self._crews[engagement]

    def change(self, move: Move) -> Change:
        touched = [*move.removed, *move.added]
        cells = {(booking.engagement, booking.day // 7) for booking in touched}
        pairs = {(booking.employee, booking.engagement) for booking in touched}
        days = {(booking.employee, booking.day) for booking in touched}
        in_cells = [
            b for e in {cell[0] for cell in cells} for b in self._on[e] if (e, b.day // 7) in cells
        ]
        own = [
            booking for employee in {pair[0] for pair in pairs} for booking in self.work[employee]
        ]
        parts = (
            in_cells,
            [booking for booking in own if (booking.employee, booking.engagement) in pairs],
            [booking for booking in own if (booking.employee, booking.day) in days],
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

    def _score(
        self, in_cells: list[Booking], in_pairs: list[Booking], on_days: list[Booking]
    ) -> Score:
        stays = stays_of(crews_of(self.instance, in_pairs))
        return score_part(self.instance, crews_of(self.instance, in_cells), stays, on_days)

"""Manual changes to bookings, their exact effect on the score, and the rows they change."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from solvers.core.clock import to_date
from solvers.core.fairness import changed_spread, with_fairness
from solvers.core.score import Change, Score
from solvers.core.sheet import Patch, Row, Sheet
from solvers.engagements.hours import Crew, crews_of
from solvers.engagements.loads import loads, workers
from solvers.engagements.model import Booking, Cell, Instance, Roster
from solvers.engagements.score import scored, stays_of, terms_of
from solvers.engagements.tables import ASSIGNMENTS

_MOST_REMEMBERED = 512
_Groups = defaultdict[int, list[Booking]]
_Unit = tuple[str, int, int]  # A cell or a pair. The terms add up over them.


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
        (self._load,) = loads(instance, roster)
        self._crews: dict[int, dict[Cell, Crew]] = {}
        self._by_week = cache(lambda engagement: _by(self._on[engagement], lambda b: b.day // 7))
        self._terms = lru_cache(_MOST_REMEMBERED)(self._terms_of)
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
        units = defaultdict[_Unit, tuple[list[Booking], list[Booking]]](lambda: ([], []))
        for side, bookings in enumerate(move):
            for b in bookings:
                units["cell", b.engagement, b.day // 7][side].append(b)
                units["pair", b.employee, b.engagement][side].append(b)
        days = sorted({booking[:2] for side in move for booking in side})
        on_days = [booking for day in days for booking in self.on_day(*day)]
        gone = set(move.removed)
        before = self._score((self._terms(unit, (), ()) for unit in units), on_days)
        left = [*(booking for booking in on_days if booking not in gone), *move.added]
        after = self._score(
            (self._terms(unit, *map(tuple, sides)) for unit, sides in units.items()), left
        )
        hours = (
            (employee, sign * self.instance.regular_hours[employee])
            for sign, bookings in ((-1, on_days), (1, left))
            for employee in workers(self.instance, bookings)
        )
        uneven = changed_spread(self._load, hours)
        return with_fairness(Change.between(before, after), uneven, self.instance.fairness)

    def patch(self, move: Move, sheet: Sheet) -> Patch:
        """A booking that moves keeps its row, and with it its pin and the user's own columns."""
        removed = (booking.row for booking in move.removed)
        written = ((booking.row, self._cells(booking)) for booking in move.added)
        return {ASSIGNMENTS.name: sheet.rewriting(removed, written)}

    def _cells(self, booking: Booking) -> Row:
        return {
            "employee": self.instance.employees[booking.employee],
            "date": to_date(booking.day),
            "engagement": self.instance.engagements[booking.engagement],
        }

    def _by_engagement_and_day(self, employee: int) -> tuple[_Groups, _Groups]:
        work = self.work[employee]
        return _by(work, lambda b: b.engagement), _by(work, lambda b: b.day)

    def _terms_of(
        self, unit: _Unit, gone: Sequence[Booking], added: Sequence[Booking]
    ) -> Mapping[str, float]:
        """A cell's terms or a pair's, once some of its bookings have changed."""
        what, first, second = unit
        own = self._by_week(first)[second] if what == "cell" else self._grouped(first)[0][second]
        crews = crews_of(self.instance, [*(b for b in own if b not in gone), *added])
        parts = (crews, {}) if what == "cell" else ({}, stays_of(crews))
        return terms_of(self.instance, *parts)

    def _score(self, parts: Iterable[Mapping[str, float]], on_days: list[Booking]) -> Score:
        total = dict.fromkeys(self.instance.weights, 0.0)
        for part in parts:
            for name, value in part.items():
                total[name] += value
        return scored(self.instance, total, on_days)


def _by(bookings: Iterable[Booking], key: Callable[[Booking], int]) -> _Groups:
    groups: _Groups = defaultdict(list)
    for booking in bookings:
        groups[key(booking)].append(booking)
    return groups

"""An `engagements` roster as rows of days."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cache, cached_property

from app.board.lanes import stacked
from app.board.picture import (
    Bar,
    Chart,
    Difference,
    Form,
    Gesture,
    Key,
    Placed,
    Proposal,
    Role,
    Row,
    RowContent,
    Section,
    Span,
    Swatch,
    Way,
)
from app.kinds.engagements import details
from app.kinds.engagements.blocks import Booked, Unmet, bars_of, days_off, keyed
from app.kinds.engagements.differences import differences
from app.kinds.engagements.proposals import Proposals
from app.kinds.keys import last_key
from app.kinds.steps import summed
from solvers.core.clock import DAY, WEEK
from solvers.core.dataset import Assessment
from solvers.core.pins import Rows
from solvers.core.score import Violation
from solvers.core.words import figure
from solvers.engagements.edits import Editor
from solvers.engagements.hours import Split, split
from solvers.engagements.model import Booking, Cell, Instance


class EngagementsPresenter:
    step = DAY
    typical_minutes = 2 * DAY
    draws = thin_lanes = False
    days_a_page = 14
    form_title = "Book days"

    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment
        self._instance: Instance = assessment.data.instance
        self._editor = Editor(self._instance, assessment.roster)
        self._faulty_rows = {row for found in assessment.score.violations for row in found.rows}
        self._contents: dict[int, tuple[RowContent, dict[Booked, Booking], dict[Key, Bar]]] = {}
        self.legend: Sequence[Swatch] = ()  # The bars carry their engagements' names.
        self.rows: Sequence[Row] = [self._row(row) for row in range(len(self._instance.employees))]
        strays = [booking.day for booking in assessment.roster if booking.row in self._faulty_rows]
        days = [self._instance.period[0], self._instance.period[-1], *strays]
        self.span = Span(min(days) * DAY, (max(days) + 1) * DAY)
        self._proposals = Proposals(
            self._editor, assessment.tables, self.span, self._bookings, self._shortfall
        )

    def content(self, row: int) -> RowContent:
        return self._content(row)[0]

    def unplanned(self) -> Sequence[Bar]:
        return list(self._unmet_bars.values())

    def charts(self, keys: Collection[Key], row: int | None) -> Sequence[Chart]:
        starts = [week * WEEK for _, week in self._hours]
        ends = [start + WEEK for start in starts]
        series = [
            summed(label, role, starts, ends, [hours[side] for hours in self._hours.values()])
            for side, (label, role) in enumerate((("Needed", Role.NEED), ("Given", Role.SUPPLY)))
        ]
        return [Chart("Each week", series, unit="hours")]

    def search_text(self, row: int) -> str:
        return " ".join((self.rows[row].name, *self._instance.levels[row]))

    def locate(self, key: Key) -> Placed | None:
        if isinstance(key, Booked):
            bar = self._content(key.employee)[2].get(key)
            return Placed(key.employee, bar) if bar else None
        return Placed(None, self._unmet_bars[key]) if key in self._unmet_bars else None

    def keys_of(self, violation: Violation) -> Sequence[Key]:
        return list(keyed(b for b in self._assessment.roster if b.row in violation.rows))

    def rows_of(self, keys: Collection[Key]) -> Rows:
        return {"assignments": [booking.row for booking in self._bookings(keys)]}

    def details(self, keys: Collection[Key], row: int | None) -> Sequence[Section]:
        sections, last = [], last_key(keys)
        if isinstance(last, Booked | Unmet):
            week = last.day // 7 if isinstance(last, Booked) else last.week
            sections.append(
                details.of_engagement(self._assessment, self._editor, last.engagement, week)
            )
        if isinstance(last, Booked):
            sections.append(details.of_day(self._editor, last))
        if row is not None:
            sections.append(details.of_employee(self._assessment, self._editor, row))
        return sections

    def takers(self, keys: Collection[Key]) -> Collection[int]:
        """Those who have a skill that the work needs, and are not absent."""
        days, rows = {key.day for key in keys if isinstance(key, Booked)}, range(len(self.rows))
        return {
            row for row in rows if not self.lack(keys, row) and days <= self._instance.bookable[row]
        }

    def ways(self, keys: Collection[Key], row: int) -> Iterator[Way]:
        return self._proposals.ways(keys, row)

    def is_on(self, keys: Collection[Key], row: int) -> bool:
        return self._proposals.is_on(keys, row)

    def lack(self, keys: Collection[Key], row: int) -> str:
        return self._proposals.lack(keys, row)

    def propose(self, gesture: Gesture) -> Proposal | None:
        return self._proposals.propose(gesture)

    def form(self, keys: Collection[Key], row: int | None, minute: int) -> Form | None:
        return self._proposals.form(keys, row, minute)

    def differences(self, first: Assessment) -> Sequence[Difference]:
        return differences(self._instance, first.roster, self._assessment.roster)

    def _bookings(self, keys: Collection[Key]) -> list[Booking]:
        return [self._content(key.employee)[1][key] for key in keys if isinstance(key, Booked)]

    def _shortfall(self, unmet: Unmet) -> float:
        needed, given = self._hours[unmet]
        return needed - given

    def _row(self, employee: int) -> Row:
        work, days = self._editor.work[employee], len(self._instance.bookable[employee])
        problem = bool(self._faulty_rows) and any(b.row in self._faulty_rows for b in work)
        lanes = 1 + max(bar.lane for bar in self.content(employee).bars) if problem else 1
        load = len(work) / max(1, days)
        return Row(self._instance.employees[employee], f"{load:.0%}", 0, load, problem, lanes)

    def _content(self, row: int) -> tuple[RowContent, dict[Booked, Booking], dict[Key, Bar]]:
        """A row's picture, its bookings by key, and the bar that each key is in."""
        if row not in self._contents:
            instance, bookings = self._instance, keyed(self._editor.work[row])

            @cache
            def idle(engagement: int, week: int) -> bool:
                return all(share[0] != row for share in self._splits[engagement, week].shares)

            def look(key: Booked) -> tuple[bool, bool]:
                counts = key.day in instance.bookable[row]
                return bookings[key].row in self._faulty_rows, counts and idle(
                    key.engagement, key.day // 7
                )

            bars = stacked(bars_of(instance, bookings, look))
            content = RowContent(bars, unavailable=days_off(instance, row))
            self._contents[row] = content, bookings, {key: bar for bar in bars for key in bar.keys}
        return self._contents[row]

    @cached_property
    def _splits(self) -> dict[Cell, Split]:
        engagements = range(len(self._instance.engagements))
        crews = (
            item for engagement in engagements for item in self._editor.crews(engagement).items()
        )
        return {cell: split(self._instance, cell, crew) for cell, crew in crews}

    @cached_property
    def _hours(self) -> dict[Cell, tuple[float, float]]:
        """Needed and given."""
        splits = self._splits
        return {
            cell: (sum(need.hours for need in needs), splits[cell].hours if cell in splits else 0.0)
            for cell, needs in self._instance.needs.items()
        }

    @cached_property
    def _unmet_bars(self) -> dict[Key, Bar]:
        """Each week's largest shortfalls are on top."""
        bars: dict[Key, Bar] = {}
        lanes = Counter[int]()
        hours = self._hours.items()
        for week, short, engagement in sorted(
            (w, given - needed, e) for (e, w), (needed, given) in hours
        ):
            if short < 0:
                key = Unmet(engagement, week)
                label = f"{self._instance.engagements[engagement]} · {figure(-short)} h"
                bars[key] = Bar(
                    week * WEEK, (week + 1) * WEEK, (key,), label, engagement, lanes[week]
                )
                lanes[week] += 1
        return bars

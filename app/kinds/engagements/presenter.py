"""An `engagements` roster as rows of days."""

from collections import Counter
from collections.abc import Collection, Sequence
from functools import cache, cached_property

from app.board.picture import (
    Bar,
    Chart,
    Difference,
    Field,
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
    stacked,
)
from app.kinds.engagements import details, gestures
from app.kinds.engagements.blocks import Booked, Unmet, bars_of, days_off, keyed
from app.kinds.engagements.differences import differences
from app.kinds.steps import summed
from solvers.core.clock import DAY, WEEK, days_text
from solvers.core.dataset import Assessment
from solvers.core.score import Violation
from solvers.core.words import counted, figure, listed, named
from solvers.engagements.edits import Editor, Move
from solvers.engagements.hours import Split, split
from solvers.engagements.model import Booking, Cell, Instance


class EngagementsPresenter:
    step = DAY
    typical_minutes = 2 * DAY
    draws = thin_lanes = False
    form_title = "Book days"

    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment
        self._instance: Instance = assessment.data.instance
        self._editor = Editor(self._instance, assessment.roster)
        self._faulty_rows = {row for found in assessment.score.violations for row in found.rows}
        self._contents: dict[int, tuple[RowContent, dict[Booked, Booking], dict[Key, Bar]]] = {}
        self.legend: Sequence[str] = ()  # The bars carry their engagements' names.
        self.rows: Sequence[Row] = [self._row(row) for row in range(len(self._instance.employees))]
        strays = [booking.day for booking in assessment.roster if booking.row in self._faulty_rows]
        days = [self._instance.period[0], self._instance.period[-1], *strays]
        self.span = Span(min(days) * DAY, (max(days) + 1) * DAY)

    def content(self, row: int) -> RowContent:
        return self._content(row)[0]

    def unplanned(self) -> Sequence[Bar]:
        return list(self._unmet_bars.values())

    def charts(self, keys: Collection[Key], row: int | None) -> Sequence[Chart]:
        starts = [week * WEEK for _, week in self._hours]
        ends = [start + WEEK for start in starts]
        series = [
            summed(label, role, starts, ends, [hours[side] for hours in self._hours.values()])
            for side, (label, role) in enumerate(
                (("Needed (h)", Role.NEED), ("Given (h)", Role.SUPPLY))
            )
        ]
        return [Chart("Coverage", series)]

    def search_text(self, row: int) -> str:
        return " ".join((self.rows[row].name, *self._instance.levels[row]))

    def locate(self, key: Key) -> Placed | None:
        if isinstance(key, Booked):
            bar = self._content(key.employee)[2].get(key)
            return Placed(key.employee, bar) if bar else None
        return Placed(None, self._unmet_bars[key]) if key in self._unmet_bars else None

    def keys_of(self, violation: Violation) -> Sequence[Key]:
        return list(keyed(b for b in self._assessment.roster if b.row in violation.rows))

    def details(self, keys: Collection[Key], row: int | None) -> Sequence[Section]:
        sections, last = [], list(keys)[-1] if keys else None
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
        instance, days = self._instance, {key.day for key in keys if isinstance(key, Booked)}
        cells: list[Cell] = [(k.engagement, k.day // 7) for k in keys if isinstance(k, Booked)]
        cells += [key for key in keys if isinstance(key, Unmet)]
        skills = {need.skill for cell in cells for need in instance.needs.get(cell, ())}
        able = (row for row, levels in enumerate(instance.levels) if not skills.isdisjoint(levels))
        return {row for row in able if days <= instance.bookable[row]}

    def propose(self, gesture: Gesture) -> Proposal | None:
        editor, row = self._editor, gesture.row
        bookings = [self._content(k.employee)[1][k] for k in gesture.keys if isinstance(k, Booked)]
        if not bookings:
            last = gesture.keys[-1] if gesture.keys else None
            if row is None or not isinstance(last, Unmet):
                return None
            needed, given = self._hours[last]
            return self._booking(
                gestures.staffed(editor, row, *last, needed - given, gesture.pointed // DAY)
            )
        what = self._describe(bookings)
        if row is None:
            return self._proposal(f"Unplan {what}", Move(bookings, []))
        if gesture.edge:
            move = gestures.stretched(editor, bookings, gesture)
            block = [*(b for b in bookings if b not in move.removed), *move.added]
            return self._proposal(f"Make it {self._describe(block)}", move, bookings, block)
        move = gestures.moved(editor, bookings, gesture, row)
        landed = move.added[: len(bookings)]
        verb, whom = "Swap" if len(move.added) > len(landed) else "Move", self._name(row)
        where = days_text(min(b.day for b in landed), max(b.day for b in landed))
        return self._proposal(
            f"{verb} {what} to {whom}, {where}", move, bookings, landed, can_swap=True
        )

    def form(self, keys: Collection[Key], row: int | None, minute: int) -> Form | None:
        instance, chosen = self._instance, [key for key in keys if isinstance(key, Booked)]
        if not instance.employees:
            return None
        days = [key.day for key in chosen] or [
            min(max(minute // DAY, instance.period[0]), instance.period[-1])
        ]

        def propose(values: Sequence[int]) -> Proposal | None:
            employee, choice, first, last = values
            engagement = choice if choice < len(instance.engagements) else None
            days = range(max(first, self.span.start // DAY), min(last + 1, self.span.end // DAY))
            return self._booking(gestures.booked(self._editor, employee, days, engagement))

        fields = (
            Field("&Who", row or 0, instance.employees),
            Field(
                "&On",
                chosen[-1].engagement if chosen else 0,
                [*instance.engagements, "Nothing: clear the days"],
            ),
            Field("&From", min(days)),
            Field("&To", max(days)),
        )
        return Form(fields, propose)

    def differences(self, first: Assessment) -> Sequence[Difference]:
        return differences(self._instance, first.roster, self._assessment.roster)

    def _booking(self, move: Move) -> Proposal | None:
        if move.added:
            title = f"Book {self._name(move.added[0].employee)} for {self._describe(move.added)}"
            return self._proposal(title, move, (), move.added)
        return self._proposal(f"Clear {self._describe(move.removed)}", move)

    def _proposal(
        self,
        title: str,
        move: Move,
        dragged: Collection[Booking] = (),
        result: Sequence[Booking] = (),
        can_swap: bool = False,
    ) -> Proposal | None:
        """`dragged` are the bookings taken hold of, and `result` what becomes of them."""
        if Counter(b[:3] for b in move.removed) == Counter(b[:3] for b in move.added):
            return None
        staying = {booking.row for booking in (*dragged, *move.added)}
        replaced = [
            booking for booking in move.removed if booking.row not in staying and move.added
        ]
        hint = f"Replaces {self._describe(replaced)}" + ". Hold Shift to swap" * can_swap
        bars = bars_of(self._instance, keyed({*move.added, *result}))
        return Proposal(
            title,
            self._editor.change(move),
            [Placed(key.employee, bar) for bar in bars if isinstance(key := bar.keys[0], Booked)],
            tuple(keyed(result)),
            lambda: self._editor.patch(move, self._assessment.tables["assignments"]),
            hint if replaced else "",
        )

    def _describe(self, bookings: Collection[Booking]) -> str:
        names = dict.fromkeys(self._instance.engagements[b.engagement] for b in bookings)
        return f"{counted(len(bookings), 'day')} of {listed(names, most=3)}"

    def _name(self, employee: int) -> str:
        return named("employee", self._instance.employees[employee])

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
                key, label = (
                    Unmet(engagement, week),
                    f"{self._instance.engagements[engagement]} · {figure(-short)} h",
                )
                bars[key] = Bar(
                    week * WEEK, (week + 1) * WEEK, (key,), label, engagement, lanes[week]
                )
                lanes[week] += 1
        return bars

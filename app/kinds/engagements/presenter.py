"""An `engagements` roster as rows of days."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cache, cached_property, partial

from app.board.lanes import stacked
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
    Way,
)
from app.kinds.engagements import details, gestures
from app.kinds.engagements.blocks import Booked, Unmet, bars_of, days_off, keyed
from app.kinds.engagements.differences import differences
from app.kinds.engagements.ways import cells_of, has_skill_for, passings, with_passing
from app.kinds.facts import way_text
from app.kinds.keys import last_key
from app.kinds.steps import summed
from solvers.core.clock import DAY, WEEK, days_text
from solvers.core.dataset import Assessment
from solvers.core.pins import Rows
from solvers.core.score import Violation
from solvers.core.words import counted, figure, listed, named
from solvers.engagements.edits import Editor, Move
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
        editor, bookings, last = self._editor, self._bookings(keys), list(keys)[-1]
        if self.lack(keys, row) or any(b.day not in self._instance.bookable[row] for b in bookings):
            return
        if bookings:
            move = gestures.moved(editor, bookings, Gesture(tuple(keys), row), row)
        else:
            assert isinstance(last, Unmet)
            needed, given = self._hours[last]
            move = gestures.staffed(editor, row, *last, needed - given, 0)
        if not move.added:
            return
        givers, displaced = {b.employee for b in bookings}, move.removed[len(bookings) :]
        giver = givers.pop() if len(givers) == 1 else None
        title = f"Book {self._name(row)} for {self._describe(move.added)}"
        for passing in passings(editor, displaced, giver):
            takers = {booking.row: self._name(booking.employee) for booking in passing}
            fates = sorted({takers.get(b.row) for b in displaced}, key=lambda name: name or "~")
            passed = [
                (self._describe([b for b in displaced if takers.get(b.row) == name]), name)
                for name in fates
            ]
            whole, how = (
                with_passing(move, passing),
                way_text(passed, None if giver is None else self._name(giver)),
            )
            yield Way(
                how,
                editor.change(whole),
                partial(self._proposal, title, whole, bookings, move.added),
            )

    def lack(self, keys: Collection[Key], row: int) -> str:
        cells = cells_of(self._bookings(keys)) | {key for key in keys if isinstance(key, Unmet)}
        name, bookings = named("Employee", self.rows[row].name), self._bookings(keys)
        if not has_skill_for(self._instance, row, cells):
            return f"{name} has no skill that it needs."
        there = ({own.engagement for own in self._editor.on_day(row, b.day)} for b in bookings)
        is_on_it = all(b.engagement in own for b, own in zip(bookings, there, strict=True))
        return f"{name} is on it already." if bookings and is_on_it else ""

    def propose(self, gesture: Gesture) -> Proposal | None:
        editor, row, bookings = self._editor, gesture.row, self._bookings(gesture.keys)
        if not bookings:
            last = last_key(gesture.keys)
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

    def _bookings(self, keys: Collection[Key]) -> list[Booking]:
        return [self._content(key.employee)[1][key] for key in keys if isinstance(key, Booked)]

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

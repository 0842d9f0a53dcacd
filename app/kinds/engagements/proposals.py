"""Drags and the form as proposals, with all that the board shows of them beforehand."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial

from app.board.picture import (
    Field,
    Form,
    Gesture,
    Key,
    Placed,
    Proposal,
    Span,
    Way,
)
from app.kinds.engagements import gestures
from app.kinds.engagements.blocks import Booked, Unmet, bars_of, keyed
from app.kinds.engagements.ways import cells_of, has_skill_for, passings, with_passing
from app.kinds.facts import way_text
from app.kinds.keys import last_key
from solvers.core.clock import DAY, days_text
from solvers.core.sheet import Tables
from solvers.core.words import counted, listed, named
from solvers.engagements.edits import Editor, Move
from solvers.engagements.model import Booking


class Proposals:
    """`bookings` gives those behind some keys, and `shortfall` the hours that are still needed."""

    def __init__(
        self,
        editor: Editor,
        tables: Tables,
        span: Span,
        bookings: Callable[[Collection[Key]], list[Booking]],
        shortfall: Callable[[Unmet], float],
    ) -> None:
        self._editor, self._instance, self._tables = editor, editor.instance, tables
        self._span, self._bookings, self._shortfall = span, bookings, shortfall

    def propose(self, gesture: Gesture) -> Proposal | None:
        editor, row, bookings = self._editor, gesture.row, self._bookings(gesture.keys)
        if not bookings:
            last = last_key(gesture.keys)
            if row is None or not isinstance(last, Unmet):
                return None
            return self._booking(
                gestures.staffed(editor, row, *last, self._shortfall(last), gesture.pointed // DAY)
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

    def ways(self, keys: Collection[Key], row: int) -> Iterator[Way]:
        editor, bookings, last = self._editor, self._bookings(keys), list(keys)[-1]
        is_away = any(b.day not in self._instance.bookable[row] for b in bookings)
        if is_away or self.lack(keys, row) or self.is_on(keys, row):
            return
        if bookings:
            move = gestures.moved(editor, bookings, Gesture(tuple(keys), row), row)
        else:
            assert isinstance(last, Unmet)
            move = gestures.staffed(editor, row, *last, self._shortfall(last), 0)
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
            whole = with_passing(move, passing)
            how = way_text(passed, None if giver is None else self._name(giver))
            yield Way(
                how,
                editor.change(whole),
                partial(self._proposal, title, whole, bookings, move.added),
            )

    def lack(self, keys: Collection[Key], row: int) -> str:
        cells = cells_of(self._bookings(keys)) | {key for key in keys if isinstance(key, Unmet)}
        name = named("Employee", self._instance.employees[row])
        is_able = has_skill_for(self._instance, row, cells)
        return "" if is_able else f"{name} has no skill that it needs."

    def is_on(self, keys: Collection[Key], row: int) -> bool:
        """On every day of it. Someone who has only some of the days can take the rest."""
        wanted = [(booking.engagement, booking.day) for booking in self._bookings(keys)]
        if not wanted and isinstance(last := list(keys)[-1], Unmet):
            days = (day for day in self._instance.bookable[row] if day // 7 == last.week)
            wanted = [(last.engagement, day) for day in days]
        return bool(wanted) and all(
            any(own.engagement == engagement for own in self._editor.on_day(row, day))
            for engagement, day in wanted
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
            days = range(max(first, self._span.start // DAY), min(last + 1, self._span.end // DAY))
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
            lambda: self._editor.patch(move, self._tables["assignments"]),
            hint if replaced else "",
        )

    def _describe(self, bookings: Collection[Booking]) -> str:
        names = dict.fromkeys(self._instance.engagements[b.engagement] for b in bookings)
        return f"{counted(len(bookings), 'day')} of {listed(names, most=3)}"

    def _name(self, employee: int) -> str:
        return named("employee", self._instance.employees[employee])

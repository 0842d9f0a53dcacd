"""Drags and forms as edits, with all that the board shows of them beforehand."""

from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache, partial

from app.board.picture import Chart, Edge, Form, Gesture, Key, Placed, Proposal, Way
from app.kinds.facts import way_text
from app.kinds.shifts.bars import Gap, ShiftKey, is_grid, shift_bar, shift_of, times_text
from app.kinds.shifts.charts import CoverChart
from app.kinds.shifts.forms import shift_form, skill_form
from solvers.core.clock import DAY, day_text
from solvers.core.sheet import Tables
from solvers.core.words import counted, named
from solvers.shifts import passing
from solvers.shifts.drafts import MOST_TRIED, Drafter
from solvers.shifts.edits import Edit, Editor
from solvers.shifts.model import Shift


class Gestures:
    def __init__(self, editor: Editor, tables: Tables, chart: CoverChart) -> None:
        self._editor, self._instance, self._tables = editor, editor.instance, tables
        self._drafter, self._slot = Drafter(editor), editor.instance.grid.minutes
        self._chart = chart
        # The menus ask for the form at each change, to know whether to offer it.
        self._first_guess = lru_cache(1)(self._drafter.first_guess)

    def shifts_in(self, keys: Collection[Key]) -> list[Shift]:
        return [shift_of(self._editor, key) for key in keys if isinstance(key, ShiftKey)]

    def propose(self, gesture: Gesture) -> Proposal | None:
        shifts, row = self.shifts_in(gesture.keys), gesture.row
        if row is None:
            return self._proposal(f"Remove {_some(shifts)}", Edit(shifts)) if shifts else None
        if not self._instance.rules:
            return None
        if not gesture.keys:
            start, last = sorted((gesture.grabbed, gesture.pointed))
            return (
                self._adding(Edit((), [self._drafter.drawn(row, start, last + self._slot)]))
                if gesture.edge
                else None
            )
        if isinstance(gap := gesture.keys[-1], Gap):
            return self._adding(self.filling(gap, row))
        minutes = gesture.pointed - gesture.grabbed
        if gesture.edge:
            return self._stretch(shifts[-1], gesture.edge, minutes)
        if gesture.by_days and is_grid(self._instance):  # It goes to the cell under the pointer.
            minutes = (gesture.pointed // DAY - gesture.grabbed // DAY) * DAY
        elif gesture.by_days:
            minutes = round(minutes / DAY) * DAY
        taker = None if row == shifts[-1].employee else row
        if not minutes and taker is None:
            return None
        swap = self._drafter.moved(shifts, taker, minutes, swap=True)
        plain = Edit(shifts, swap.added[: len(shifts)])
        if list(plain.added) == shifts:
            return None
        edit, can_swap = swap if gesture.swap else plain, len(swap.added) > len(shifts)
        verb = "Swap" if gesture.swap and can_swap else "Move" if taker is None else "Give"
        title = f"{verb} {_some(shifts)}: {self._describe(edit.added[len(shifts) - 1])}"
        return self._proposal(
            title, edit, len(shifts), "Hold Shift to swap" * (can_swap and not gesture.swap)
        )

    def ways(self, keys: Collection[Key], row: int) -> Iterator[Way]:
        editor, shifts, gap = self._editor, self.shifts_in(keys), list(keys)[-1]
        if shifts:
            taking = Edit(shifts, [shift._replace(employee=row) for shift in shifts])
        elif isinstance(gap, Gap) and self._instance.rules and gap.suits(self._instance, row):
            taking = self.filling(gap, row, tried=1)
        else:
            return
        if list(taking.removed) == list(taking.added):
            return
        giver = shifts[0].employee if len({s.employee for s in shifts}) == 1 else None
        new = taking.added[0]
        title = f"{'Give' if shifts else 'Add'} {_some(taking.added)}: {self._describe(new)}"
        for edit in passing.ways(editor, taking, giver):
            takers = {
                shift.row: self._name(shift.employee) for shift in edit.added[len(taking.added) :]
            }
            lost = [s for s in edit.removed if s.employee == row]
            passed = [(f"{day_text(s.start)} {times_text(s)}", takers.get(s.row)) for s in lost]
            how = way_text(passed, None if giver is None else self._name(giver))
            how = how if shifts else how.replace("Takes it", f"Works {times_text(new)}", 1)
            yield Way(
                how, editor.change(edit), partial(self._proposal, title, edit, len(taking.added))
            )

    def is_on(self, keys: Collection[Key], row: int) -> bool:
        instance, editor, gap = self._instance, self._editor, list(keys)[-1]
        if shifts := self.shifts_in(keys):
            return any(
                own[:2] == shift[:2]
                or (own.rule == shift.rule and instance.rules[own.rule].is_fixed)
                for shift in shifts
                if shift.employee != row
                for own in editor.on_day(row, instance.day_of(shift.start))
            )
        if not isinstance(gap, Gap):
            return False
        if gap.need:
            that_day = editor.on_day(row, instance.day_of(gap.start))
            return any(own.rule in gap.need.types for own in that_day)
        return any(
            own.skill == gap.skill and own.start <= gap.start and gap.end <= own.end
            for own in editor.work[row]
        )

    def form(self, keys: Collection[Key], row: int | None, minute: int) -> Form | None:
        instance, shifts = self._instance, self.shifts_in(keys)
        if row is None or not instance.rules:
            return None
        if len(shifts) > 1:
            return skill_form(instance, shifts, partial(self._in_skill, shifts))
        shift = shifts[0] if shifts else self._first_guess(row, minute - minute % self._slot)
        return shift_form(
            instance, self._drafter, shift, lambda new: self._adding(Edit(shifts, [new]))
        )

    def filling(self, gap: Gap, row: int, tried: int = MOST_TRIED) -> Edit:
        if gap.need:
            day = self._instance.day_of(gap.start)
            return self._drafter.on_types(row, gap.need.types, day, gap.skill)
        return self._drafter.covering(row, gap.skill or "", gap.start, gap.end, tried)

    def _in_skill(self, shifts: Sequence[Shift], skill: str) -> Proposal | None:
        new = [shift._replace(skill=skill) for shift in shifts]
        title = f"Put {_some(shifts)} on {skill or 'no skill'}"
        return None if new == shifts else self._proposal(title, Edit(shifts, new))

    def _stretch(self, shift: Shift, edge: Edge, minutes: int) -> Proposal | None:
        start, end = shift.start, shift.end
        if edge is Edge.START:
            start = min(start + minutes, end - self._slot)
        else:
            end = max(end + minutes, start + self._slot)
        if (start, end) == shift[:2]:
            return None
        return self._adding(Edit([shift], [self._drafter.stretched(shift, start, end)]))

    def _adding(self, edit: Edit) -> Proposal | None:
        if list(edit.removed) == list(edit.added):
            return None
        return self._proposal(
            f"{'Change' if edit.removed else 'Add'} a shift: {self._describe(edit.added[0])}", edit
        )

    def _name(self, employee: int) -> str:
        return named("employee", self._instance.employees[employee].name)

    def _describe(self, shift: Shift) -> str:
        when = f"{day_text(shift.start)} {times_text(shift)}"
        rule = self._instance.rules[shift.rule].name
        what = rule if self._instance.is_by_type else shift.skill or rule
        return f"{self._name(shift.employee)}, {when}, {what}"

    def _proposal(
        self, title: str, edit: Edit, selected: int | None = None, hint: str = ""
    ) -> Proposal:
        editor, keys = self._editor, [ShiftKey(*shift[:3]) for shift in edit.added]

        def charts() -> list[Chart]:
            first = (edit.added or edit.removed)[0]
            focus = self._chart.focus(first.skill, (first.rule,))
            return [self._chart.after(edit)._replace(focus=focus)]

        return Proposal(
            title,
            editor.change(edit),
            [
                Placed(key.employee, shift_bar(self._instance, shift, key))
                for shift, key in zip(edit.added, keys, strict=True)
            ],
            tuple(keys[:selected]),
            lambda: editor.patch(edit, self._tables),
            hint,
            charts,
        )


def _some(shifts: Sequence[Shift]) -> str:
    return "a shift" if len(shifts) == 1 else counted(len(shifts), "shift")

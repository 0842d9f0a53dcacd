"""Drags and forms as edits, with all that the board shows of them beforehand."""

from collections.abc import Collection, Iterator, Sequence
from functools import partial

import numpy as np

from app.board.picture import Chart, Edge, Field, Form, Gesture, Key, Placed, Proposal, Way
from app.kinds.facts import way_text
from app.kinds.shifts.bars import Gap, ShiftKey, is_by_rule, shift_bar, shift_of, times_text
from app.kinds.shifts.charts import cover_chart, focus_of
from solvers.core.clock import DAY, HOUR, day_text, length_text, time_text
from solvers.core.sheet import Tables
from solvers.core.words import counted, named
from solvers.shifts import passing
from solvers.shifts.drafts import MOST_TRIED, Drafter
from solvers.shifts.edits import Edit, Editor
from solvers.shifts.model import Shift
from solvers.shifts.scoring.cover import staffing_of
from solvers.shifts.tables import LONGEST_SHIFT


class Gestures:
    def __init__(self, editor: Editor, tables: Tables) -> None:
        self._editor, self._instance, self._tables = editor, editor.instance, tables
        self._drafter, self._slot = Drafter(editor), editor.instance.grid.minutes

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
            return self._adding(self._filling(gap, row))
        minutes = gesture.pointed - gesture.grabbed
        if gesture.edge:
            return self._stretch(shifts[-1], gesture.edge, minutes)
        minutes = round(minutes / DAY) * DAY if gesture.by_days else minutes
        taker = None if row == shifts[-1].employee else row
        if not minutes and taker is None:
            return None
        plain, swap = (
            self._drafter.moved(shifts, taker, minutes, swapping) for swapping in (False, True)
        )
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
        elif (
            isinstance(gap, Gap)
            and self._instance.rules
            and gap.skill in ("", *self._instance.employees[row].skills)
        ):
            taking = self._filling(gap, row, tried=1)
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

    def form(self, keys: Collection[Key], row: int | None, minute: int) -> Form | None:
        instance, shifts = self._instance, self.shifts_in(keys)
        if row is None or not instance.rules:
            return None
        if len(shifts) > 1:
            return self._skill_form(shifts)
        shift = (
            shifts[0] if shifts else self._drafter.first_guess(row, minute - minute % self._slot)
        )
        skills, midnight, slot = self._skills(shifts), shift.start - shift.start % DAY, self._slot
        longest = max(
            shift.end - shift.start, 12 * HOUR, *(rule.lengths.most for rule in instance.rules)
        )
        lengths = range(slot, min(longest, LONGEST_SHIFT) + 1, slot)

        def propose(values: Sequence[int]) -> Proposal | None:
            skill, day, start, length, rule = values
            start = day * DAY + start * slot
            new = shift._replace(start=start, end=start + lengths[length], skill=skills[skill])
            new = new._replace(rule=rule - 1) if rule else self._drafter.ruled(new)
            return None if new in shifts else self._adding(Edit(shifts, [new]))

        fields = [
            Field(
                "S&kill",
                skills.index(shift.skill),
                [*map(self._skill_text, skills, [row] * len(skills))],
            ),
            Field("&Day", midnight // DAY),
            Field("&Start", shift.start % DAY // slot, [*map(time_text, range(0, DAY, slot))]),
            Field(
                "&Length",
                min(len(lengths), max(1, (shift.end - shift.start) // slot)) - 1,
                [*map(length_text, lengths)],
            ),
            Field("&Rule", 0, ["Whichever fits", *(rule.name for rule in instance.rules)]),
        ]
        return Form(fields, propose)

    def _filling(self, gap: Gap, row: int, tried: int = MOST_TRIED) -> Edit:
        if gap.rule is None:
            return self._drafter.covering(row, gap.skill, gap.start, gap.end, tried)
        return self._drafter.on_rule(row, gap.rule, gap.start, gap.end)

    def _skill_form(self, shifts: Sequence[Shift]) -> Form:
        skills = self._skills(shifts)

        def propose(values: Sequence[int]) -> Proposal | None:
            new = [shift._replace(skill=skills[values[0]]) for shift in shifts]
            return (
                None
                if new == shifts
                else self._proposal(f"Put {_some(shifts)} on {new[0].skill}", Edit(shifts, new))
            )

        return Form([Field("S&kill", skills.index(shifts[-1].skill), skills)], propose)

    def _skills(self, shifts: Sequence[Shift]) -> list[str]:
        return list(dict.fromkeys((*self._instance.skills, *(shift.skill for shift in shifts))))

    def _skill_text(self, skill: str, employee: int) -> str:
        own = self._instance.employees[employee].skills
        how = "preferred" if skill == own[0] else "trained" if skill in own else "not trained"
        return f"{skill} ({how})"

    def _stretch(self, shift: Shift, edge: Edge, minutes: int) -> Proposal | None:
        if edge is Edge.START:
            new = shift._replace(start=min(shift.start + minutes, shift.end - self._slot))
        else:
            new = shift._replace(end=max(shift.end + minutes, shift.start + self._slot))
        return None if new == shift else self._adding(Edit([shift], [self._drafter.ruled(new)]))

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
        what = self._instance.rules[shift.rule].name if is_by_rule(self._instance) else shift.skill
        return f"{self._name(shift.employee)}, {when}, {what}"

    def _proposal(
        self, title: str, edit: Edit, selected: int | None = None, hint: str = ""
    ) -> Proposal:
        editor, keys = self._editor, [ShiftKey(*shift[:3]) for shift in edit.added]

        def charts() -> list[Chart]:
            cover = editor.cover.copy()
            for skill, changes in editor.cover_changes(edit).items():
                cover[skill, list(changes)] += np.array(list(changes.values()), np.int64)
            instance, first = self._instance, (edit.added or edit.removed)[0]
            staffing = (
                editor.staffing
                + staffing_of(instance, edit.added)
                - staffing_of(instance, edit.removed)
            )
            return [
                cover_chart(instance, cover, staffing)._replace(
                    focus=focus_of(instance, first.skill, first.rule)
                )
            ]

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

"""Manual changes to shifts, their exact effect on the score, and the rows they change."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.fairness import spread
from solvers.core.score import Change
from solvers.core.sheet import Patch, Tables
from solvers.shifts.loads import amounts_of, as_loads
from solvers.shifts.model import Instance, Roster, Shift, shift_row
from solvers.shifts.needs import needs_of
from solvers.shifts.score import judge_duty, judge_line, scored, views_of
from solvers.shifts.scoring.cover import cover_of, covered_slots, slot_count, staffing_of
from solvers.shifts.scoring.rules import faults_of, miscounted
from solvers.shifts.scoring.stated import rulebook
from solvers.shifts.scoring.views import Duty, Line, Verdict
from solvers.shifts.tables import ASSIGNMENTS

_MOST_REMEMBERED = 64


class Edit(NamedTuple):
    """A shift that changes is in both, with the same row. A new one has row 0."""

    removed: Sequence[Shift] = ()
    added: Sequence[Shift] = ()


class Editor:
    """Answers questions about edits of one roster, rescoring only what each touches."""

    def __init__(self, instance: Instance, roster: Roster) -> None:
        self.instance, self.roster = instance, roster
        views = views_of(instance, roster)
        self.lines, self.duty = views.lines, views.duty
        self.work = [line.work for line in self.lines]
        self.counts = Counter([shift.rule for shift in roster])
        self._is_by_hour = "uncovered" not in instance.idle_terms
        self._with_room: dict[int, list[int]] = {}
        self._shortfalls: dict[int, list[int]] = {}
        self._line = lru_cache(_MOST_REMEMBERED)(partial(Line, instance))

    @cached_property
    def cover(self) -> Ints:
        """It is left empty where nobody is wanted by the hour."""
        return cover_of(self.instance, self.roster if self._is_by_hour else ())

    @cached_property
    def staffing(self) -> Ints:
        return staffing_of(self.instance, self.roster)

    @cached_property
    def _amounts(self) -> Floats:
        return np.array([*map(amounts_of, self.lines)], float)

    @cached_property
    def _spread(self) -> float:
        return spread(as_loads(self.instance, self._amounts))

    def on_day(self, employee: int, day: int) -> list[Shift]:
        line = self.lines[employee]
        return [shift for shift, own in zip(line.work, line.days, strict=True) if own == day]

    def shortfalls(self, day: int) -> list[int]:
        """The people that each of the day's needs lacks."""
        if day not in self._shortfalls:
            duty = self.duty(day)
            self._shortfalls[day] = [need.short(duty) for need in needs_of(self.instance)[day]]
        return self._shortfalls[day]

    def cover_lost(self, shift: Shift) -> int:
        """The slots that would be short without it."""
        return sum(
            int((self.cover[skill, first:end] <= self.instance.demand[skill, first:end]).sum())
            for skill, first, end in covered_slots(self.instance, shift)
            if self._is_by_hour
        )

    def shifts_in_week(self, employee: int, week: int) -> int:
        """With those of history."""
        line, days = self.lines[employee], self.instance.week_days(week)
        past = (self.instance.day_of(shift.start) for shift in line.employee.history)
        return sum(day in days for day in (*past, *line.days))

    def with_room(self, week: int) -> list[int]:
        """Those whose pattern, if they have one, is not yet met in a week."""
        if week not in self._with_room:
            self._with_room[week] = [
                number
                for number, employee in enumerate(self.instance.employees)
                if 0 <= week < self.instance.weeks
                and (not employee.due or self.shifts_in_week(number, week) < employee.due[week])
            ]
        return self._with_room[week]

    def cover_changes(self, edit: Edit) -> dict[int, Counter[int]]:
        """By row of `demand`, then slot."""
        changes = defaultdict[int, Counter[int]](Counter)
        for sign, shifts in ((-1, edit.removed), (1, edit.added)) if self._is_by_hour else ():
            for skill, first, end in (c for s in shifts for c in covered_slots(self.instance, s)):
                changes[skill].update(dict.fromkeys(range(first, end), sign))
        return changes

    def duties_after(self, edit: Edit) -> Iterator[Duty]:
        """Of the days of the period that it touches."""
        return self._duties_with(self.lines_after(edit), edit)

    def change(self, edit: Edit) -> Change:
        """Only the people, days and shift types that it touches are judged, before and after."""
        instance, amounts = self.instance, self._amounts.copy()
        before, after = self._verdicts(lines := self.lines_after(edit), edit)
        for line in lines:
            amounts[line.number] = amounts_of(line)
        counts = Counter({s.rule: self.counts[s.rule] for s in (*edit.removed, *edit.added)})
        before.insert(0, self._whole(counts, self._spread, 0))
        counts.update(shift.rule for shift in edit.added)
        counts.subtract(shift.rule for shift in edit.removed)
        fairness = spread(as_loads(instance, amounts))
        after.insert(0, self._whole(counts, fairness, self._cover_change(edit)))
        met, longer = self._slots_met(edit), 0
        for sign, shifts in ((-1, edit.removed), (1, edit.added)):
            longer += sign * sum(slot_count(instance, shift) for shift in shifts)
        return Change.between(
            scored(instance, 0, 0, before), scored(instance, -met, longer - met, after)
        )

    def takers(self, shifts: Sequence[Shift]) -> list[int]:
        """Those who could take these shifts as extra ones."""
        return [
            number
            for number in range(len(self.lines))
            if self.can_take(Edit(shifts, [s._replace(employee=number) for s in shifts]))
        ]

    def can_take(self, edit: Edit) -> bool:
        """Whether one person has the skills and the free days for the added shifts.

        Nor may a rule break, but for their pattern and the own rules of those who give them up.
        """
        instance, line = self.instance, self.lines[edit.added[0].employee]
        if any(
            shift.skill not in line.employee.skills
            or instance.day_of(shift.start) in line.days
            or any(faults_of(instance, shift))
            for shift in edit.added
        ):
            return False
        givers = {instance.employees[shift.employee].name for shift in edit.removed}
        verdicts = self._verdicts(self.lines_after(edit), edit)
        change = Change.between(*(scored(instance, 0, 0, own) for own in verdicts))
        return all(found.rule == "pattern" or found.work in givers for found in change.worsened)

    def patch(self, edit: Edit, tables: Tables) -> Patch:
        """A row that changes keeps its number and the user's own columns."""
        removed = (shift.row for shift in edit.removed)
        written = ((shift.row, shift_row(self.instance, shift)) for shift in edit.added)
        return {ASSIGNMENTS.name: tables[ASSIGNMENTS.name].rewriting(removed, written)}

    def lines_after(self, edit: Edit) -> list[Line]:
        lines = []
        for number in sorted({shift.employee for shift in (*edit.removed, *edit.added)}):
            kept = [shift for shift in self.work[number] if shift not in edit.removed]
            work = sorted([*kept, *(shift for shift in edit.added if shift.employee == number)])
            lines.append(self._line(number, tuple(work)))
        return lines

    def _duties_with(self, lines: Sequence[Line], edit: Edit) -> Iterator[Duty]:
        for day in sorted({self.instance.day_of(s.start) for s in (*edit.removed, *edit.added)}):
            if 0 <= day < self.instance.days:
                yield self.duty(day).changed({line.number: line.on_day.get(day) for line in lines})

    def _verdicts(self, lines: Sequence[Line], edit: Edit) -> tuple[list[Verdict], list[Verdict]]:
        """On the people and days that it touches, before and after."""
        before = [judge_line(self.lines[line.number]) for line in lines]
        after, daily = [*map(judge_line, lines)], rulebook(self.instance).by_day
        for new in self._duties_with(lines, edit) if daily else ():
            old, own = self.duty(new.day), daily.get(new.day, ())
            was, now = ({duty.shifts.get(line.number) for line in lines} for duty in (old, new))
            moved = sorted(filter(None, was ^ now))
            checks = [*dict.fromkeys([c for shift in moved for c in own if c.heeds(shift)])]
            before.append(judge_duty(old, checks))
            after.append(judge_duty(new, checks))
        return before, after

    def _whole(self, counts: Counter[int], fairness: float, cover: float) -> Verdict:
        return Verdict([*miscounted(self.instance, counts)], {"fairness": fairness, "cover": cover})

    def _slots_met(self, edit: Edit) -> int:
        """How many more of those wanted."""
        met = 0
        for skill, changes in self.cover_changes(edit).items():
            if slots := list(changes):
                cover, demand = self.cover[skill, slots], self.instance.demand[skill, slots]
                gains = np.minimum(cover + list(changes.values()), demand) - np.minimum(
                    cover, demand
                )
                met += int(gains.sum())
        return met

    def _cover_change(self, edit: Edit) -> float:
        instance, change = self.instance, 0.0
        gains = Counter((instance.day_of(s.start), s.rule) for s in edit.added)
        gains.subtract((instance.day_of(s.start), s.rule) for s in edit.removed)
        for cell, gain in sorted(gains.items()) if "cover" not in instance.idle_terms else ():
            if 0 <= cell[0] < instance.days:
                people, under, over = (float(array[cell]) for array in instance.cover)
                was = int(self.staffing[cell]) - people
                change += max(over * (was + gain), -under * (was + gain))
                change -= max(over * was, -under * was)
        return change

"""Manual changes to shifts, their exact effect on the score, and the rows they change."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.fairness import spread
from solvers.core.score import Change, Score, Violation
from solvers.core.sheet import Patch, Tables
from solvers.shifts.loads import MEASURES, amounts_of, as_loads
from solvers.shifts.model import Instance, Roster, Shift, by_employee, shift_row
from solvers.shifts.rules import broken_by, miscounted
from solvers.shifts.score import cover_of, covered_slots, own_terms, scored, slot_count, staffing_of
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
        self.work = by_employee(instance, roster)
        self.counts = Counter(shift.rule for shift in roster)
        self._with_room: dict[int, list[int]] = {}
        self._judged = lru_cache(_MOST_REMEMBERED)(self._judge)

    @cached_property
    def cover(self) -> Ints:
        return cover_of(self.instance, self.roster)

    @cached_property
    def staffing(self) -> Ints:
        return staffing_of(self.instance, self.roster)

    @cached_property
    def _amounts(self) -> Floats:
        return np.array([amounts_of(self.instance, work) for work in self.work]).reshape(
            -1, len(MEASURES)
        )

    def on_day(self, employee: int, day: int) -> list[Shift]:
        return [shift for shift in self.work[employee] if self.instance.day_of(shift.start) == day]

    def cover_lost(self, shift: Shift) -> int:
        """The slots that would be short without it."""
        skill, first, end = covered_slots(self.instance, shift)
        return (
            int((self.cover[skill, first:end] <= self.instance.demand[skill, first:end]).sum())
            if first < end
            else 0
        )

    def with_room(self, week: int) -> list[int]:
        """Those whose pattern, if they have one, is not yet met in a week."""
        if week not in self._with_room:
            self._with_room[week] = [
                number
                for number, (employee, work) in enumerate(
                    zip(self.instance.employees, self.work, strict=True)
                )
                if 0 <= week < self.instance.weeks
                and (
                    not employee.due
                    or sum(self.instance.day_of(s.start) // 7 == week for s in work)
                    < employee.due[week]
                )
            ]
        return self._with_room[week]

    def cover_changes(self, edit: Edit) -> dict[int, Counter[int]]:
        """By row of `demand`, then slot."""
        changes = defaultdict[int, Counter[int]](Counter)
        for sign, shifts in ((-1, edit.removed), (1, edit.added)):
            for skill, first, end in (covered_slots(self.instance, shift) for shift in shifts):
                changes[skill].update(dict.fromkeys(range(first, end), sign))
        return changes

    def change(self, edit: Edit) -> Change:
        instance, met = self.instance, 0
        for skill, changes in self.cover_changes(edit).items():
            if slots := list(changes):
                cover, demand = self.cover[skill, slots], instance.demand[skill, slots]
                met += int(
                    (
                        np.minimum(cover + list(changes.values()), demand)
                        - np.minimum(cover, demand)
                    ).sum()
                )
        longer = sum(slot_count(instance, s) for s in edit.added) - sum(
            slot_count(instance, s) for s in edit.removed
        )
        return Change.between(
            self._part(edit, Edit(), 0, 0), self._part(edit, edit, -met, longer - met)
        )

    def takers(self, shifts: Sequence[Shift]) -> list[int]:
        """Those with the skills who could add these shifts, and break no rule but their pattern."""

        def can_take(number: int) -> bool:
            employee = self.instance.employees[number]
            added = [s._replace(employee=number, row=0) for s in shifts]
            if any(
                s.skill not in employee.skills or self.on_day(number, self.instance.day_of(s.start))
                for s in added
            ):
                return False
            broken = broken_by(self.instance, number, sorted([*self.work[number], *added]))
            return not any(
                0 in found.rows and found.rule != "pattern" and found.excess > 0 for found in broken
            )

        return [*filter(can_take, range(len(self.work)))]

    def patch(self, edit: Edit, tables: Tables) -> Patch:
        """A row that changes keeps its number and the user's own columns."""
        removed = (shift.row for shift in edit.removed)
        written = ((shift.row, shift_row(self.instance, shift)) for shift in edit.added)
        return {ASSIGNMENTS.name: tables[ASSIGNMENTS.name].rewriting(removed, written)}

    def _part(self, touched: Edit, made: Edit, uncovered: int, surplus: int) -> Score:
        """The score of the people and rules that one edit touches, once another is made."""
        shifts, terms = (*touched.removed, *touched.added), defaultdict[str, float](int)
        instance, amounts = self.instance, self._amounts.copy()
        counts = Counter({shift.rule: self.counts[shift.rule] for shift in shifts})
        counts.update(shift.rule for shift in made.added)
        counts.subtract(shift.rule for shift in made.removed)
        violations = [*miscounted(self.instance, counts)]
        for employee in sorted({shift.employee for shift in shifts}):
            kept = (shift for shift in self.work[employee] if shift not in made.removed)
            work = sorted([*kept, *(shift for shift in made.added if shift.employee == employee)])
            broken, own, amounts[employee] = self._judged(employee, tuple(work))
            violations += broken
            for name, value in own.items():
                terms[name] += value
        terms["fairness"] = spread(as_loads(instance, amounts))
        terms["cover"] = self._cover_cost(shifts, made) if instance.has_ward_rules else 0
        return scored(instance, uncovered, surplus, terms, violations)

    def _cover_cost(self, touched: Sequence[Shift], made: Edit) -> float:
        instance, cost = self.instance, 0.0
        added, removed = (
            Counter((instance.day_of(s.start), s.rule) for s in own)
            for own in (made.added, made.removed)
        )
        for cell in sorted({(instance.day_of(s.start), s.rule) for s in touched}):
            if 0 <= cell[0] < instance.days:
                people, under, over = (float(array[cell]) for array in instance.cover)
                excess = int(self.staffing[cell]) + added[cell] - removed[cell] - people
                cost += max(over * excess, -under * excess)
        return cost

    def _judge(
        self, employee: int, work: Sequence[Shift]
    ) -> tuple[list[Violation], dict[str, float], Sequence[float]]:
        instance = self.instance
        broken = [*broken_by(instance, employee, work)]
        return broken, own_terms(instance, employee, work), amounts_of(instance, work)

"""Manual changes to shifts, their exact effect on the score, and the rows they change."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, Record
from solvers.core.clock import DAY
from solvers.core.fairness import spread
from solvers.core.score import Change, Score, Violation
from solvers.core.sheet import Patch, Tables
from solvers.shifts.loads import MEASURES, amounts_of, as_loads
from solvers.shifts.menus import menus_of
from solvers.shifts.model import Instance, Roster, Shift, by_employee, shift_row
from solvers.shifts.rules import broken_by, faults_of, miscounted
from solvers.shifts.score import cover_of, covered_slots, own_terms, scored, slot_count, staffing_of
from solvers.shifts.tables import ASSIGNMENTS

_MOST_REMEMBERED = 64
MOST_TRIED = 4  # Of a day's shifts, to cover a gap with.


class Edit(NamedTuple):
    """A shift that changes is in both, with the same row. A new one has row 0."""

    removed: Sequence[Shift] = ()
    added: Sequence[Shift] = ()


class Editor:
    """Answers questions about edits of one roster, rescoring only what each touches."""

    def __init__(self, instance: Instance, roster: Roster) -> None:
        self.instance, self.roster = instance, roster
        self.work = by_employee(instance, roster)
        self._counts = Counter(shift.rule for shift in roster)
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

    def moved(
        self, shifts: Sequence[Shift], employee: int | None, minutes: int, swap: bool = False
    ) -> Edit:
        """Each keeps its person if `employee` is None. With `swap`, what they land on goes back."""
        added = [
            s._replace(
                start=s.start + minutes,
                end=s.end + minutes,
                employee=s.employee if employee is None else employee,
            )
            for s in shifts
        ]
        back = {
            other: other._replace(
                start=other.start - later, end=other.end - later, employee=old.employee
            )
            for old, new in zip(shifts, added, strict=True)
            for later in [(new.start // DAY - old.start // DAY) * DAY]
            for other in self.on_day(new.employee, self.instance.day_of(new.start))
            if swap and other not in shifts
        }
        return Edit([*shifts, *back], [*map(self.ruled, (*added, *back.values()))])

    def ruled(self, shift: Shift) -> Shift:
        """With a rule that its times fit, if there is one: its own, or else one with room left."""

        def misfit(rule: int) -> tuple[int, bool, bool, bool]:
            faults = sum(
                name.startswith("rule")
                for name, _ in faults_of(self.instance, shift._replace(rule=rule))
            )
            limits = self.instance.rules[rule].counts
            is_own = bool(shift.row) and rule == shift.rule
            return (
                faults,
                not is_own,
                self._counts[rule] >= limits.most,
                self._counts[rule] >= limits.least,
            )

        return shift._replace(rule=min(range(len(self.instance.rules)), key=misfit))

    def drawn(self, employee: int, start: int, end: int) -> Shift:
        """A new shift, in the skill of theirs that does the most good."""
        shift = self.ruled(Shift(start, end, employee, 0, ""))
        skills = self.instance.employees[employee].skills
        return min(
            (shift._replace(skill=skill) for skill in skills),
            key=lambda s: self.change(Edit((), [s])).objective,
        )

    def first_guess(self, employee: int, start: int) -> Shift:
        """The longest shift that they could work that day, starting as near as can be to this."""
        day = self.instance.day_of(start)
        if not (
            0 <= day < self.instance.days and len(menu := menus_of(self.instance).of(employee, day))
        ):
            return self.drawn(employee, start, start + self.instance.rules[0].lengths.most)
        option = menu[np.lexsort((-menu["length"], abs(menu["wall_start"] - start % DAY)))[0]]
        return self.drawn(employee, *self._times(day, option))

    def covering(
        self, employee: int, skill: str, start: int, end: int, tried: int = MOST_TRIED
    ) -> Edit:
        """Their best shift in this skill that meets these times, in place of any that day."""
        instance, edits = self.instance, []
        first, last = instance.slot_of(start), instance.slot_of(end)
        for day in range(
            max(0, instance.day_of(start) - 1), min(instance.days, instance.day_of(start) + 1)
        ):
            menu, old = menus_of(instance).of(employee, day), self.on_day(employee, day)
            starts = instance.slot_of(instance.midnight(day)) + menu["start"]
            ends, gains = starts + menu["length"], self._gains(skill, old)
            inside = np.minimum(ends, last) - np.maximum(starts, first)
            for place in np.lexsort((menu["length"], gains[starts] - gains[ends], -inside))[:tried]:
                if inside[place] > 0:
                    times = self._times(day, menu[place])
                    new = Shift(*times, employee, int(menu["rule"][place]), skill)
                    edits.append(_in_place_of(old, new))
        edits = edits or [Edit((), [self.ruled(Shift(start, end, employee, 0, skill))])]
        if len(edits) == 1:
            return edits[0]
        return min(
            edits, key=lambda edit: (len((change := self.change(edit)).broken), change.objective)
        )

    def on_rule(self, employee: int, rule: int, start: int, end: int) -> Edit:
        """Their longest shift of a rule on that day, in place of any. Failing one, these times."""
        instance, day = self.instance, self.instance.day_of(start)
        menu, old = menus_of(instance).of(employee, day), self.on_day(employee, day)
        for option in menu[menu["rule"] == rule][-1:]:
            start, end = self._times(day, option)
        new = Shift(start, end, employee, rule, instance.employees[employee].skills[0])
        return _in_place_of(old, new)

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

    def _times(self, day: int, option: Record) -> tuple[int, int]:
        midnight = self.instance.midnight(day)
        return midnight + int(option["wall_start"]), midnight + int(option["wall_end"])

    def _part(self, touched: Edit, made: Edit, uncovered: int, surplus: int) -> Score:
        """The score of the people and rules that one edit touches, once another is made."""
        shifts, terms = (*touched.removed, *touched.added), defaultdict[str, float](int)
        instance, amounts = self.instance, self._amounts.copy()
        counts = Counter({shift.rule: self._counts[shift.rule] for shift in shifts})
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

    def _gains(self, skill: str, without: Iterable[Shift]) -> Floats:
        """The slots that are short, added up from the first."""
        row = self.instance.skill_numbers[skill]
        short = self.instance.demand[row] - self.cover[row]
        for own, first, end in (covered_slots(self.instance, shift) for shift in without):
            short[first:end] += own == row
        return np.append(0.0, (short > 0).cumsum())


def _in_place_of(old: Sequence[Shift], new: Shift) -> Edit:
    """The new shift takes over the row and the pin of the first old one."""
    return Edit(old, [new._replace(row=old[0].row, pinned=old[0].pinned) if old else new])

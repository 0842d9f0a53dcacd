"""Working out the edit that a rough gesture asks for: its times, rule and skill."""

from collections.abc import Iterable, Sequence

import numpy as np

from solvers.core.arrays import Floats, Record
from solvers.core.clock import DAY
from solvers.shifts.edits import Edit, Editor
from solvers.shifts.menus import menus_of
from solvers.shifts.model import Shift
from solvers.shifts.scoring.cover import covered_slots
from solvers.shifts.scoring.rules import faults_of

MOST_TRIED = 4  # Of a day's shifts, to cover a gap with.


class Drafter:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._instance = editor, editor.instance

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
            for other in self._editor.on_day(new.employee, self._instance.day_of(new.start))
            if swap and other not in shifts
        }
        return Edit([*shifts, *back], [*map(self.ruled, (*added, *back.values()))])

    def ruled(self, shift: Shift) -> Shift:
        """With a rule that its times fit, if there is one: its own, or else one with room left."""

        def misfit(rule: int) -> tuple[int, bool, bool, bool]:
            faults = sum(
                name.startswith("rule")
                for name, _ in faults_of(self._instance, shift._replace(rule=rule))
            )
            limits = self._instance.rules[rule].counts
            is_own = bool(shift.row) and rule == shift.rule
            return (
                faults,
                not is_own,
                self._editor.counts[rule] >= limits.most,
                self._editor.counts[rule] >= limits.least,
            )

        return shift._replace(rule=min(range(len(self._instance.rules)), key=misfit))

    def drawn(self, employee: int, start: int, end: int) -> Shift:
        """A new shift, in the skill of theirs that does the most good."""
        shift = self.ruled(Shift(start, end, employee, 0, ""))
        skills = self._instance.employees[employee].skills
        return min(
            (shift._replace(skill=skill) for skill in skills),
            key=lambda s: self._editor.change(Edit((), [s])).objective,
        )

    def first_guess(self, employee: int, start: int) -> Shift:
        """The longest shift that they could work that day, starting as near as can be to this."""
        day = self._instance.day_of(start)
        if not (
            0 <= day < self._instance.days
            and len(menu := menus_of(self._instance).of(employee, day))
        ):
            return self.drawn(employee, start, start + self._instance.rules[0].lengths.most)
        option = menu[np.lexsort((-menu["length"], abs(menu["wall_start"] - start % DAY)))[0]]
        return self.drawn(employee, *self._times(day, option))

    def covering(
        self, employee: int, skill: str, start: int, end: int, tried: int = MOST_TRIED
    ) -> Edit:
        """Their best shift in this skill that meets these times, in place of any that day."""
        instance, edits = self._instance, []
        first, last = instance.slot_of(start), instance.slot_of(end)
        for day in range(
            max(0, instance.day_of(start) - 1), min(instance.days, instance.day_of(start) + 1)
        ):
            menu, old = menus_of(instance).of(employee, day), self._editor.on_day(employee, day)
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
            edits,
            key=lambda edit: (len((change := self._editor.change(edit)).broken), change.objective),
        )

    def on_rule(self, employee: int, rule: int, start: int, end: int) -> Edit:
        """Their longest shift of a rule on that day, in place of any. Failing one, these times."""
        instance, day = self._instance, self._instance.day_of(start)
        menu, old = menus_of(instance).of(employee, day), self._editor.on_day(employee, day)
        for option in menu[menu["rule"] == rule][-1:]:
            start, end = self._times(day, option)
        new = Shift(start, end, employee, rule, instance.employees[employee].skills[0])
        return _in_place_of(old, new)

    def _times(self, day: int, option: Record) -> tuple[int, int]:
        midnight = self._instance.midnight(day)
        return midnight + int(option["wall_start"]), midnight + int(option["wall_end"])

    def _gains(self, skill: str, without: Iterable[Shift]) -> Floats:
        """The slots that are short, added up from the first."""
        row = self._instance.skill_numbers[skill]
        short = self._instance.demand[row] - self._editor.cover[row]
        for own, first, end in (c for s in without for c in covered_slots(self._instance, s)):
            short[first:end] += own == row
        return np.append(0.0, (short > 0).cumsum())


def _in_place_of(old: Sequence[Shift], new: Shift) -> Edit:
    """The new shift takes over the row and the pin of the first old one."""
    return Edit(old, [new._replace(row=old[0].row, pinned=old[0].pinned) if old else new])

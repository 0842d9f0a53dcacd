"""Working out the edit that a rough gesture asks for: its times, shift type and skill."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from solvers.core.arrays import Floats, Record, Records
from solvers.core.clock import DAY, HOUR
from solvers.shifts.edits import Edit, Editor
from solvers.shifts.menus import menus_of
from solvers.shifts.model import Instance, Shift
from solvers.shifts.scoring.cover import covered_slots
from solvers.shifts.scoring.rules import faults_of

MOST_TRIED = 4  # Of a day's shifts, to cover a gap with.
_NEAR = 3 * HOUR  # Drawn times that miss a fixed shift's two ends by no more mean that shift.
_OFFICE_HOURS = 9 * HOUR, 17 * HOUR


def usual_times(instance: Instance, rule: int, day: int) -> tuple[int, int]:
    """A fixed shift type's own, by the wall clock; for another, its first and longest."""
    own, midnight = instance.rules[rule], instance.midnight(day)
    if own.by_hand and own.starts == (0, DAY - 1):
        return midnight + _OFFICE_HOURS[0], midnight + _OFFICE_HOURS[1]
    return midnight + own.starts.least, midnight + own.starts.least + own.lengths.most


class Drafter:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._instance = editor, editor.instance
        rules = editor.instance.rules
        # A type that is given by hand fits any times, so it is never guessed if there is another.
        self._given = [n for n, own in enumerate(rules) if not own.by_hand] or range(len(rules))
        self._fixed = [n for n, own in enumerate(rules) if own.is_fixed and not own.by_hand]

    def moved(
        self, shifts: Sequence[Shift], employee: int | None, minutes: int, swap: bool = False
    ) -> Edit:
        """Each keeps its person if `employee` is None. With `swap`, what they land on goes back."""
        added = [
            self._landed(s._replace(employee=s.employee if employee is None else employee), minutes)
            for s in shifts
        ]
        back = {
            other: self._landed(other._replace(employee=old.employee), -later)
            for old, new in zip(shifts, added, strict=True)
            for later in [(new.start // DAY - old.start // DAY) * DAY]
            for other in self._editor.on_day(new.employee, self._instance.day_of(new.start))
            if swap and other not in shifts
        }
        return Edit([*shifts, *back], [*added, *back.values()])

    def stretched(self, shift: Shift, start: int, end: int) -> Shift:
        """A fixed shift can only become another that shares the end which stays."""
        new = self.ruled(shift._replace(start=start, end=end))
        if shift.rule not in self._fixed or not self._misfits(new):
            return new
        kept = [s for s in self._fixed_near(new) if s.start == start or s.end == end]
        return self._nearest(kept, new)

    def ruled(self, shift: Shift) -> Shift:
        """With a type that its times fit, if there is one: its own, or else one with room left."""

        def misfit(rule: int) -> tuple[int, bool, bool, bool]:
            limits, count = self._instance.rules[rule].counts, self._editor.counts[rule]
            is_own = bool(shift.row) and rule == shift.rule
            faults = self._misfits(shift._replace(rule=rule))
            return faults, not is_own, count >= limits.most, count >= limits.least

        if shift.row and not self._misfits(shift):
            return shift
        return shift._replace(rule=min(self._given, key=misfit))

    def drawn(self, employee: int, start: int, end: int) -> Shift:
        """A new shift, in the skill of theirs that does the most good."""
        shift = self.ruled(Shift(start, end, employee, 0, ""))
        if self._fixed and self._misfits(shift):
            near = self._nearest(self._fixed_near(shift), shift)
            is_meant = self._fixed == self._given or _distance(near, shift) <= _NEAR
            shift = near if is_meant else shift
        skills = self._instance.employees[employee].skills
        edits = [_in_place_of((), shift._replace(skill=skill), self._instance) for skill in skills]
        return min(edits, key=lambda edit: self._editor.change(edit).objective).added[0]

    def first_guess(self, employee: int, start: int) -> Shift:
        """The longest shift that they could work that day, starting as near as can be to this."""
        day = self._instance.day_of(start)
        menu, times = self._menu(employee, day), [s[:2] for s in self._fixed_on(employee, day)]
        nearest = np.lexsort((-menu["length"], abs(menu["wall_start"] - start % DAY)))[:1]
        times += [self._times(day, option) for option in menu[nearest]]
        first, last = usual_times(self._instance, self._given[0], day)
        chosen = min(times, key=lambda own: (abs(own[0] - start), -own[1]), default=None)
        return self.drawn(employee, *chosen or (start, start + last - first))

    def covering(
        self, employee: int, skill: str, start: int, end: int, tried: int = MOST_TRIED
    ) -> Edit:
        """Their best shift in this skill that meets these times, in place of any that day."""
        instance, edits = self._instance, []
        first, last = instance.slot_of(start), instance.slot_of(end)
        for day in range(
            max(0, instance.day_of(start) - 1), min(instance.days, instance.day_of(start) + 1)
        ):
            menu, old = self._menu(employee, day), self._editor.on_day(employee, day)
            starts = instance.slot_of(instance.midnight(day)) + menu["start"]
            ends, gains = starts + menu["length"], self._gains(skill, old)
            inside = np.minimum(ends, last) - np.maximum(starts, first)
            best = np.lexsort((menu["length"], gains[starts] - gains[ends], -inside))[:tried]
            shifts = [
                Shift(*self._times(day, menu[place]), employee, int(menu["rule"][place]), skill)
                for place in best
                if inside[place] > 0
            ]
            fixed = [s for s in self._fixed_on(employee, day) if s.start < end and start < s.end]
            fixed.sort(key=lambda s: max(s.start, start) - min(s.end, end))
            shifts += [shift._replace(skill=skill) for shift in fixed[:tried]]
            edits += [_in_place_of(old, shift, instance) for shift in shifts]
        plain = Shift(start, end, employee, 0, skill)
        return self._best(edits or [_in_place_of((), self.ruled(plain), instance)])

    def on_types(self, employee: int, types: Sequence[int], day: int, skill: str | None) -> Edit:
        """Their best shift of these types on that day, in place of any. Each is at its longest."""
        instance, menu, edits = self._instance, self._menu(employee, day), []
        for rule in types:
            options = [self._times(day, option) for option in menu[menu["rule"] == rule][-1:]]
            times = options[0] if options else usual_times(instance, rule, day)
            new = Shift(*times, employee, rule, skill or instance.employees[employee].skills[0])
            edits.append(_in_place_of(self._editor.on_day(employee, day), new, instance))
        return self._best(edits)

    def _best(self, edits: Sequence[Edit]) -> Edit:
        def harm(edit: Edit) -> tuple[int, float]:
            change = self._editor.change(edit)
            return len(change.broken) - len(change.mended), change.objective

        return edits[0] if len(edits) == 1 else min(edits, key=harm)

    def _landed(self, shift: Shift, minutes: int) -> Shift:
        """A fixed shift that lands on times which no type has becomes the nearest fixed one."""
        new = self.ruled(shift._replace(start=shift.start + minutes, end=shift.end + minutes))
        if minutes % DAY and shift.rule in self._fixed and self._misfits(new):
            return self._nearest(self._fixed_near(new), new._replace(rule=shift.rule))
        return new

    def _misfits(self, shift: Shift) -> int:
        return sum(name.startswith("rule") for name, _ in faults_of(self._instance, shift))

    def _nearest(self, shifts: Iterable[Shift], to: Shift) -> Shift:
        return min(shifts, key=lambda s: (_distance(s, to), s.rule != to.rule), default=to)

    def _fixed_near(self, shift: Shift) -> Iterator[Shift]:
        """The same shift as each fixed type that runs on that day or a day beside it."""
        instance, day = self._instance, self._instance.day_of(shift.start)
        for near in range(day - 1, day + 2):
            for rule in self._fixed:
                if instance.weekday(near) in instance.rules[rule].weekdays:
                    start, end = usual_times(instance, rule, near)
                    yield shift._replace(start=start, end=end, rule=rule)

    def _fixed_on(self, employee: int, day: int) -> list[Shift]:
        """Those that break no rule by themselves."""
        shifts = (Shift(*usual_times(self._instance, n, day), employee, n, "") for n in self._fixed)
        return [shift for shift in shifts if not any(faults_of(self._instance, shift))]

    def _menu(self, employee: int, day: int) -> Records:
        """Their shifts of the types that are not fixed."""
        menus = menus_of(self._instance)
        menu = menus.of(employee, day) if 0 <= day < self._instance.days else menus.menus[0]
        return menu[~np.isin(menu["rule"], self._fixed)] if self._fixed else menu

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


def held(instance: Instance, shift: Shift) -> Shift:
    """No solver gives out a shift of a `by_hand` type, so only a pin keeps it."""
    return shift._replace(pinned=True) if instance.rules[shift.rule].by_hand else shift


def _distance(one: Shift, other: Shift) -> int:
    return abs(one.start - other.start) + abs(one.end - other.end)


def _in_place_of(old: Sequence[Shift], new: Shift, instance: Instance) -> Edit:
    """The new shift takes over the row and the pin of the first old one."""
    new = new._replace(row=old[0].row, pinned=old[0].pinned) if old else new
    return Edit(old, [held(instance, new)])

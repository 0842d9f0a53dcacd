"""The two ways in which rules read a roster: one person's days, and one day's people."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from solvers.core.clock import DAY
from solvers.core.score import Violation
from solvers.shifts.model import OFF, Instance, Shift

_NOBODY = frozenset[int]()


class Verdict(NamedTuple):
    """A part of a score."""

    violations: list[Violation]
    terms: Mapping[str, float]


class Line:
    """One person's shifts, in order of time, after their history."""

    def __init__(self, instance: Instance, number: int, work: Sequence[Shift]) -> None:
        self.instance, self.number, self.work = instance, number, work
        self.employee = instance.employees[number]
        self.days = [(shift.start - instance.first_minute) // DAY for shift in work]
        self.paid = [*map(instance.paid, work)]  # In minutes, as `work` has them.
        # These two are kept once they have been worked out.
        self.verdict: Verdict | None = None
        self.amounts: tuple[float, float, float] | None = None
        self._days_with: dict[frozenset[int], list[int]] = {}
        self._streaks: dict[frozenset[int], list[range]] = {}

    @cached_property
    def on_day(self) -> dict[int, Shift]:
        """With history. Two shifts on a day break a rule of their own, and the later one counts."""
        past = {self.instance.day_of(shift.start): shift for shift in self.employee.history}
        return past | dict(zip(self.days, self.work, strict=True))

    @cached_property
    def types(self) -> dict[int, int]:
        """Each known day's shift type, or OFF, in order."""
        types = dict.fromkeys(self.instance.known, OFF)
        for day, shift in self.on_day.items():
            if day in types:
                types[day] = shift.rule
        return types

    @cached_property
    def minutes(self) -> dict[int, int]:
        """Paid on each day that is worked."""
        instance = self.instance
        past = {instance.day_of(s.start): instance.paid(s) for s in self.employee.history}
        return past | dict(zip(self.days, self.paid, strict=True))

    def days_with(self, types: frozenset[int]) -> list[int]:
        """The known days that have one of these, in order."""
        if types not in self._days_with:
            self._days_with[types] = [day for day, own in self.types.items() if own in types]
        return self._days_with[types]

    def streaks(self, types: frozenset[int]) -> list[range]:
        """The longest stretches of known days that all have one of these."""
        if types not in self._streaks:
            found, start, stop = [], 0, 0
            for day in self.days_with(types):
                if day != stop:
                    found.append(range(start, stop))
                    start = day
                stop = day + 1
            self._streaks[types] = [*filter(None, [*found, range(start, stop)])]
        return self._streaks[types]

    def shifts_on(self, days: Iterable[int]) -> list[Shift]:
        """Those of the roster, which history's are not."""
        return [self.on_day[day] for day in days if day >= 0 and day in self.on_day]

    def has_room(self, days: Iterable[int]) -> bool:
        """Whether a shift could still be planned on one of these days."""
        return any(day >= 0 and self.types.get(day) == OFF for day in days)


class Duty:
    """Who is on what, on one day. `shifts` has the shift of each person who starts one."""

    def __init__(self, instance: Instance, day: int, shifts: Mapping[int, Shift]) -> None:
        self.instance, self.day, self.shifts = instance, day, shifts
        self._on = defaultdict[tuple[int, str | None], set[int]](set)
        for number, shift in shifts.items():
            self._on[shift.rule, shift.skill].add(number)
        for (rule, _), people in [*self._on.items()]:
            self._on[rule, None] |= people

    def changed(self, shifts: Mapping[int, Shift | None]) -> "Duty":
        """With these people's shifts in place of their own. None is a day off."""
        duty = Duty(self.instance, self.day, {})
        duty._on.update(self._on)  # The sets are shared, so they are replaced and never changed.
        duty.shifts = kept = dict(self.shifts)
        for number, new in shifts.items():
            if old := kept.pop(number, None):
                for key in ((old.rule, None), (old.rule, old.skill)):
                    duty._on[key] = duty._on[key] - {number}
            if new:
                kept[number] = new
                for key in ((new.rule, None), (new.rule, new.skill)):
                    duty._on[key] = duty._on[key] | {number}
        return duty

    def on(self, type: int, skill: str | None = None) -> set[int] | frozenset[int]:
        """The people on a shift type, or OFF. With a skill, those who serve it."""
        if type == OFF and skill is None:
            return set(range(len(self.instance.employees))).difference(self.shifts)
        return self._on.get((type, skill), _NOBODY)


class Views:
    """A whole roster, read both ways."""

    def __init__(self, instance: Instance, lines: Sequence[Line]) -> None:
        self.instance, self.lines = instance, lines
        self._duties: dict[int, Duty] = {}

    def duty(self, day: int) -> Duty:
        if day not in self._duties:
            self._duties[day] = Duty(self.instance, day, self._shifts.get(day, {}))
        return self._duties[day]

    @cached_property
    def _shifts(self) -> dict[int, dict[int, Shift]]:
        """By day, then person."""
        found = defaultdict[int, dict[int, Shift]](dict)
        for line in self.lines:
            for day, shift in line.on_day.items():
                found[day][line.number] = shift
        return found


def days_too_long(streak: range, most: int) -> int:
    """Its days beyond `most` that are in the period."""
    return max(0, streak.stop - max(0, streak.start + most))


def days_too_short(instance: Instance, streak: range, least: int) -> int:
    """Nothing is lacking unless the day before it is known and the day after is in the period."""
    is_closed = streak.start > instance.known.start and 0 <= streak.stop < instance.days
    return max(0, least - len(streak)) * is_closed

"""How many people are on each shift type each day, and why that is too few or too many."""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.clock import day_text
from solvers.core.words import figure, people
from solvers.shifts.edits import Edit, Editor
from solvers.shifts.needs import fewest_to_add, needs_of
from solvers.shifts.score import duty_breaches
from solvers.shifts.scoring.stated import Staffing, rulebook
from solvers.shifts.scoring.views import Duty

HOURS_SHORT = -1  # In place of a shift type: the row for demand by the hour.


class Count(NamedTuple):
    text: str
    reasons: tuple[str, ...] = ()  # Why it is wrong, as sentences.
    is_must: bool = False  # Whether one of them is a broken rule, and not a missed wish.


class Headcounts:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._instance = editor, editor.instance
        self._days: dict[int, dict[int, Count]] = {}
        self.rows = [number for number, own in enumerate(self._instance.rules) if not own.by_hand]
        self.rows += [HOURS_SHORT] * bool(self._instance.demand.any())

    def name(self, row: int) -> str:
        return "Hours short" if row == HOURS_SHORT else self._instance.rules[row].name

    def needed(self, row: int) -> str:
        """`3 needed`, or `2–4 needed` where days differ."""
        wanted = sorted(self._wanted.get(row, ()))
        return "–".join(map(str, dict.fromkeys(wanted[:1] + wanted[-1:]))) + " needed" * any(wanted)

    def on(self, day: int) -> dict[int, Count]:
        """By row."""
        if day not in self._days:
            self._days[day] = self._counts(self._editor.duty(day))
            if HOURS_SHORT in self.rows:
                self._days[day][HOURS_SHORT] = self._hours_short(self._slots_short[day])
        return self._days[day]

    def after(self, edit: Edit) -> dict[int, dict[int, Count]]:
        """By day, for those that an edit changes."""
        days = {
            own.day: self.on(own.day) | self._counts(own) for own in self._editor.duties_after(edit)
        }
        more = defaultdict[int, int](int)
        for skill, changes in self._editor.cover_changes(edit).items():
            for slot, change in changes.items():
                lack = int(self._instance.demand[skill, slot] - self._editor.cover[skill, slot])
                more[int(self._slot_days[slot])] += max(0, lack - change) - max(0, lack)
        for day, slots in more.items() if HOURS_SHORT in self.rows else ():
            short = self._hours_short(self._slots_short[day] + slots)
            days[day] = days.get(day, self.on(day)) | {HOURS_SHORT: short}
        return days

    def _counts(self, duty: Duty) -> dict[int, Count]:
        instance, day = self._instance, duty.day
        reasons, musts = defaultdict[int, list[str]](list), set[int]()
        checks = [c for c in rulebook(instance).by_day.get(day, ()) if isinstance(c, Staffing)]
        for check, breach in duty_breaches(duty, (own for own in checks if own.cost != 0)):
            wish = " That is a wish." * (check.cost is not None)
            for type in breach.types:
                reasons[type].append(check.violation(breach).message + wish)
            musts.update(breach.types if check.cost is None else ())
        for type in np.flatnonzero(instance.cover.people[day]).tolist():
            there, wanted = len(duty.on(type)), int(instance.cover.people[day, type])
            if there < wanted:
                when, name = day_text(instance.midnight(day)), instance.rules[type].name
                reasons[type].append(f"{when} has {people(there)} on {name}, of {wanted} wanted.")
        return {
            row: Count(str(len(duty.on(row))), tuple(reasons[row]), row in musts)
            for row in self.rows
            if row != HOURS_SHORT
        }

    def _hours_short(self, slots: int) -> Count:
        hours = figure(slots * self._instance.slot_hours, decimals=1)
        return Count(hours, (f"{hours} person-hours are not covered.",) * bool(slots))

    @cached_property
    def _wanted(self) -> dict[int, set[int]]:
        found = defaultdict[int, set[int]](set)
        for needs in needs_of(self._instance):
            for types, wanted in fewest_to_add((own, own.wanted) for own in needs).items():
                found[types[0]].update([wanted] * (len(types) == 1))
        return found

    @cached_property
    def _slot_days(self) -> Ints:
        """What lies outside the period counts on its nearest day."""
        instance = self._instance
        mornings = [instance.slot_of(instance.midnight(d)) for d in range(1, instance.days)]
        return np.searchsorted(mornings, np.arange(instance.demand.shape[1]), "right")

    @cached_property
    def _slots_short(self) -> list[int]:
        short = (self._instance.demand - self._editor.cover).clip(0).sum(axis=0)
        return [*map(int, np.bincount(self._slot_days, short, self._instance.days))]

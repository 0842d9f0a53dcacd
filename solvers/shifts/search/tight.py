"""A schedule for a contract so tight that filling its weeks one by one fails.

For given days, ending each shift as soon as can be leaves the most rest. So only the days are
searched for, by moves that keep the pattern and the weekday limits.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Collection, Sequence
from itertools import accumulate
from random import Random

import numpy as np

from solvers.shifts.search.problem import ANY, Model

STEPS_A_WEEK = 1000
HEAT = 0.2


class TightContract:
    def __init__(self, model: Model, employee: int) -> None:
        self._limits = model.weekdays[employee].tolist()
        self._rest, self._week_slots = model.employees[["rest", "week_slots"]][employee].tolist()
        self._weeks, self._is_free = model.due.shape[1], model.due[employee, 0] == ANY
        self._due = model.due[employee].tolist()
        self._starts: dict[int, list[int]] = {}
        self._soonest: dict[int, list[tuple[int, int, int]]] = {}  # From each start on.
        self._pinned: list[int] = []
        for day, (first, stop, role) in enumerate(model.menus[model.menu_of[employee]].tolist()):
            if first < stop:
                numbers = first + np.argsort(model.options["start"][first:stop])
                starts = model.day_start[day] + model.options["start"][numbers]
                lengths = model.options["length"][numbers]
                shifts = list(
                    zip(
                        (starts + lengths).tolist(), lengths.tolist(), numbers.tolist(), strict=True
                    )
                )
                self._starts[day], self._soonest[day] = (
                    starts.tolist(),
                    [*accumulate(shifts[::-1], min)][::-1],
                )
                self._pinned += [day] * (role != ANY)

    def search(self, days: set[int], chance: Random, is_over: Callable[[], bool]) -> dict[int, int]:
        """The options of as many of these days, or others in their place, as can be worked."""
        best, soonest = self._schedule(days), self._schedule(self._starts, self._due)
        if not self._is_free and len(soonest) > len(best) and self._keeps_limits(soonest):
            return soonest  # Where no weekday limit is in the way, nothing beats it.
        worked = len(best)
        for _ in range(STEPS_A_WEEK * self._weeks):
            if len(best) == len(days) or is_over():
                break
            if (moved := self._moved(days, chance)) is not None:
                schedule = self._schedule(moved)
                if len(schedule) - worked >= HEAT * math.log(1 - chance.random()):
                    days, worked, best = moved, len(schedule), max(best, schedule, key=len)
        return best

    def _moved(self, days: set[int], chance: Random) -> set[int] | None:
        """One day moves within its week, and maybe another week's moves the other way."""
        old = chance.choice(sorted(days))
        new = old - old % 7 + chance.randrange(7)
        back = 7 * chance.randrange(self._weeks) - (old - old % 7)
        if self._is_free and chance.random() < 0.5:
            new += back
        gone, come = {old}, {new}
        if back and not self._keeps_limits(days - gone | come):
            gone, come = {old, new + back}, {new, old + back}
        moved = days - gone | come
        is_possible = (
            gone <= days
            and not come & days
            and come <= self._starts.keys()
            and gone.isdisjoint(self._pinned)
        )
        return moved if is_possible and self._keeps_limits(moved) else None

    def _keeps_limits(self, days: Collection[int]) -> bool:
        counts = [0] * 7
        for day in days:
            counts[day % 7] += 1
        return all(
            least <= count <= most
            for count, (least, most) in zip(counts, self._limits, strict=True)
        )

    def _schedule(self, days: Collection[int], most: Sequence[int] = ()) -> dict[int, int]:
        """A day on which no shift is legal is left out. A pinned one never is."""
        options, ready, room = {}, 0, [self._week_slots] * self._weeks
        left = list(most) or [7] * self._weeks
        for day in self._pinned:
            left[day // 7] -= 1
            room[day // 7] -= self._soonest[day][0][1]
        for day in sorted(days):
            coming = self._pinned[bisect_left(self._pinned, day) :][:1]
            is_pinned = coming == [day]
            place = 0 if is_pinned else bisect_left(self._starts[day], ready)
            if place == len(self._starts[day]):
                continue
            end, length, option = self._soonest[day][place]
            is_rested = not coming or end + self._rest <= self._starts[coming[0]][0]
            if is_pinned or (is_rested and left[day // 7] > 0 and length <= room[day // 7]):
                options[day], ready = option, end + self._rest
                room[day // 7] -= length * (not is_pinned)
                left[day // 7] -= not is_pinned
        return options

"""Manual moves, their exact effect on the score, and the rows they change."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.clock import FOREVER, HOUR, to_moment, to_steady
from solvers.core.fairness import changed_spread, with_fairness
from solvers.core.score import Change
from solvers.core.sheet import Patch, Row, Sheet
from solvers.tasks.loads import loads
from solvers.tasks.model import Assignment, Instance, Roster, by_employee, by_task
from solvers.tasks.nudging import insertions
from solvers.tasks.score import score_part, shifts_in
from solvers.tasks.tables import ASSIGNMENTS

_MOST_PASSED_ON = 4  # For each task taken.
_MOST_STARTS_TRIED = 50


class Handover(NamedTuple):
    """One place on a task passes to `employee`, or to nobody. `old` is None if it was open.

    Without a `start` it keeps its time, or takes that of the others on the task.
    """

    task: int
    old: Assignment | None
    employee: int | None
    start: int | None = None


Move = Sequence[Handover]


class Editor:
    """Answers questions about moves on one roster, rescoring only what each touches."""

    def __init__(self, instance: Instance, roster: Roster) -> None:
        self.instance = instance
        self.work = by_employee(roster)
        self.crews = by_task(roster)
        (self._load,) = loads(instance, roster)
        self._readiest = cache(self._find_readiest)

    def change(self, move: Move) -> Change:
        removed = {step.old for step in move if step.old}
        added = [item for item in map(self.placed, move) if item]
        crews = {step.task: self.crews[step.task] for step in move}
        work = {item.employee: self.work[item.employee] for item in (*removed, *added)}

        def moved(groups: Iterable[list[Assignment]]) -> list[Assignment]:
            return [item for group in groups for item in group if item not in removed] + added

        new_crews = by_task(moved(crews.values()))
        before = score_part(self.instance, crews, work)
        after = score_part(
            self.instance,
            {task: new_crews[task] for task in crews},
            by_employee(moved(work.values())),
        )
        hours = (
            (item.employee, sign * self.instance.duration[item.task] / HOUR)
            for sign, items in ((-1, removed), (1, added))
            for item in items
        )
        uneven = changed_spread(self._load, hours)
        return with_fairness(Change.between(before, after), uneven, self.instance.fairness)

    def placed(self, step: Handover) -> Assignment | None:
        if step.employee is None:
            return None
        start = self.start_of(step) if step.start is None else step.start
        return self.instance.assignment(step.task, step.employee, start)

    def start_of(self, step: Handover) -> int:
        """The allowed one that is nearest to where the task is now."""
        now = step.old or next(iter(self.crews[step.task]), None)
        return self.nearest_start(step.task, now.start if now else -FOREVER)

    def nearest_start(self, task: int, minute: int) -> int:
        starts = self.instance.starts(task)
        after = bisect_left(starts, minute)
        return min(starts[max(0, after - 1) : after + 1], key=lambda start: abs(start - minute))

    def with_crews(self, move: Move) -> Move:
        """The move, with the others on each task following it in time."""
        moving, followers = {step.old for step in move}, dict[Assignment, Handover]()
        for new in filter(None, map(self.placed, move)):
            for mate in self.crews[new.task] if self.instance.is_flexible[new.task] else ():
                if mate not in moving and mate.start != new.start:
                    followers[mate] = Handover(mate.task, mate, mate.employee, new.start)
        return [*move, *followers.values()]

    def swapped(self, move: Move) -> Move:
        """The move, with whatever is in the way going back to where each task came from."""
        moving = {step.old for step in move}
        back: dict[Assignment, Handover] = {}
        for step in move:
            if (new := self.placed(step)) is None:
                continue
            giver = step.old.employee if step.old else None
            for item in self.work[new.employee] if giver != new.employee else ():
                if self._clash(item, new) and item not in moving:
                    back.setdefault(item, Handover(item.task, item, giver))
        return [*move, *back.values()]

    def ways(self, move: Move) -> Iterator[Move]:
        """The move if nothing is in its way; else with that nudged, swapped or passed on."""
        if len(move) == 1 and not self.instance.is_plain and (fitted := self._fitted(move[0])):
            yield fitted
            return
        move = [self._at_an_able_time(step) for step in move]
        if not all(self._is_able(step) for step in move):
            return
        in_the_way = self.swapped(move)[len(move) :]
        if not in_the_way:
            yield move
        elif len(in_the_way) <= _MOST_PASSED_ON * len(move) and not any(
            s.old and s.old.pinned for s in in_the_way
        ):
            if all(map(self._is_able, in_the_way)):
                yield [*move, *in_the_way]
            passed = [step._replace(employee=self._readiest(step)) for step in in_the_way]
            if all(step.employee is not None for step in passed):
                yield [*move, *passed]

    def takers(self, tasks: Iterable[int]) -> Flags:
        """The employees who could add each task at some time, with nothing else moving."""
        able = np.ones(len(self.instance.employees), bool)
        for task in tasks:
            free = np.zeros_like(able)
            starts = self.instance.starts(task)
            for start in starts[:: 1 + len(starts) // _MOST_STARTS_TRIED]:
                free[self.instance.window_columns[0][self._free_windows(task, start)]] = True
            able &= free
        return able

    def patch(self, move: Move, sheet: Sheet) -> Patch:
        """A row that moves keeps its number, its pin and the user's own columns."""
        changes: dict[int, Row | None] = {}
        for offset, step in enumerate(move):
            number = step.old.row if step.old else sheet.next_number + offset
            new = self.placed(step)
            changes[number] = new and {
                **(sheet.row(number) or {}),
                "task": self.instance.tasks[new.task],
                "employee": self.instance.employees[new.employee],
                "start": to_moment(new.start),
                "end": to_moment(new.end),
            }
        return {ASSIGNMENTS.name: changes}

    def _is_able(self, step: Handover) -> bool:
        new = self.placed(step)
        return bool(
            new
            and self.instance.qualified[new.employee, new.task]
            and self.instance.window_holding(new.employee, new.start, new.end) is not None
        )

    def _clash(self, one: Assignment, other: Assignment) -> bool:
        first, second = sorted((one, other))
        return second.start < first.end + self.instance.travel_between(first.task, second.task)

    def _is_movable(self, item: Assignment) -> bool:
        return not item.pinned and len(self.crews[item.task]) == 1

    def _starts_for(self, step: Handover) -> Sequence[int]:
        """Nobody else's day is changed for it, so with others on the task it keeps their time."""
        is_alone = all(mate == step.old for mate in self.crews[step.task])
        return self.instance.starts(step.task) if is_alone else [self.start_of(step)]

    def _at_an_able_time(self, step: Handover) -> Handover:
        if (
            self._is_able(step)
            or step.employee is None
            or len(starts := self._starts_for(step)) == 1
        ):
            return step
        length, windows = self.instance.duration[step.task], self.instance.windows_of(step.employee)
        edges = [bisect_left(starts, w.start) for w in windows]
        edges += [bisect_right(starts, w.end - length) - 1 for w in windows]
        tries = (step._replace(start=starts[edge]) for edge in edges if 0 <= edge < len(starts))
        return next(filter(self._is_able, tries), step)

    def _fitted(self, step: Handover) -> Move | None:
        """With the taker's flexible work nudged as little as can be, if that makes room."""
        instance, employee = self.instance, step.employee
        if employee is None or not instance.qualified[employee, step.task]:
            return None
        wish, starts, found = self.start_of(step), self._starts_for(step), []
        new = instance.assignment(step.task, employee, wish)
        for window in instance.windows_of(employee):
            shift = [
                i for i in self.work[employee] if window.start <= i.start and i.end <= window.end
            ]
            ranges = [instance.starts(i.task) if self._is_movable(i) else [i.start] for i in shift]
            for timed in insertions(instance, window, shift, ranges, new, starts):
                nudged = [
                    Handover(old.task, old, employee, timed[old].start)
                    for old in shift
                    if timed[old].start != old.start
                ]
                found.append([step._replace(start=timed[new].start), *nudged])
        return min(found, key=lambda own: (len(own), abs((own[0].start or 0) - wish)), default=None)

    def _free_windows(self, task: int, start: int) -> Flags:
        instance, new = self.instance, self.instance.assignment(task, 0, start)
        starts, ends, tasks, windows = self._held
        able = instance.windows_able(task, (to_steady(start, instance.zone),) * 2)
        site, sites = instance.site[task], instance.site[tasks]
        is_before = ends + instance.travel[sites, site] <= new.start
        is_after = new.end + instance.travel[site, sites] <= starts
        is_wrong = ~(is_before | is_after) | (tasks == task)
        if not instance.is_plain:
            is_wrong |= (
                np.maximum(ends, new.end) - np.minimum(starts, new.start) > instance.limits[windows]
            )
            earlier = [other for other, later in instance.successors.items() if task in later]
            is_wrong |= is_after & np.isin(tasks, earlier)
            is_wrong |= is_before & np.isin(tasks, [*instance.successors.get(task, ())])
        able[windows[is_wrong]] = False
        return able

    def _find_readiest(self, step: Handover) -> int | None:
        """Someone who is free for a task, and if possible on a shift already."""
        employees = self.instance.window_columns[0]
        free = self._free_windows(step.task, self.start_of(step))
        is_used = np.bincount(self._held[3], minlength=len(free)) > 0
        return int(employees[np.argmax(free * (1 + is_used))]) if free.any() else None

    @cached_property
    def _held(self) -> Ints:
        """The starts, ends, tasks and windows of the work that is in a window, as four rows."""
        rows = [
            (*item[:3], window)
            for work in self.work.values()
            for window, shift in shifts_in(self.instance, work).items()
            for item in shift
            if window is not None
        ]
        return np.array(rows, np.int64).reshape(-1, 4).T

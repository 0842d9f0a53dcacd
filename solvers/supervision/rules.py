"""The hard rules that concern one operator."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from solvers.core.clock import day_text, length_text, time_text
from solvers.core.score import Violation
from solvers.core.words import listed, named, quoted
from solvers.supervision.model import FULL, Assignment, Instance, Roster, Stint, Task
from solvers.supervision.tables import BREAKS, SHIFTS

_LACK = -1  # As a violation's excess.


class Watch(NamedTuple):
    """An assignment, with its task's times first so that watches sort by them."""

    start: int
    end: int
    task: Task
    item: Assignment


def watches(instance: Instance, assignments: Iterable[Assignment]) -> list[Watch]:
    tasks = ((instance.tasks[item.task], item) for item in assignments)
    return sorted(Watch(task.start, task.end, task, item) for task, item in tasks)


def task_name(task: Task) -> str:
    return f"task {task.name}" if task.name.isdigit() else quoted(task.name)


def _close_pairs(by_start: Sequence[Stint], gap: int) -> Iterator[tuple[Stint, Stint]]:
    """Those in which the second starts less than `gap` after the first ends."""
    for place, first in enumerate(by_start, 1):
        stop = bisect_left(by_start, first.end + gap, place, key=lambda own: own.start)
        yield from ((first, second) for second in by_start[place:stop])


class Rules:
    """Judges one operator's part of a roster."""

    def __init__(self, instance: Instance, operator: int) -> None:
        self._instance, self._operator = instance, instance.operators[operator]
        self._limits, self._name = self._operator.limits, named("Operator", self._operator.name)

    def broken_by(self, part: Roster) -> Iterator[Violation]:
        work = watches(self._instance, part.assignments)
        shifts, breaks = sorted(part.shifts), sorted(part.breaks)
        yield from self._tasks(work, shifts)
        yield from self.overloads(work)
        yield from self._between_shifts(shifts)
        yield from self._parts(breaks, shifts)
        for shift in shifts:
            inside = shift.held(work)
            yield from self._shift(shift, inside)
            yield from self.breaks_in(shift, inside, shift.held(breaks))

    def overloads(self, work: Sequence[Watch]) -> Iterator[Violation]:
        """What is watched grows only when a task starts, so those are the times to look at."""
        running: list[Watch] = []
        widths: list[tuple[int, int]] = []  # A heap of their ends, each with its bandwidth.
        used = 0
        for place, watch in enumerate(work, 1):
            while widths and widths[0][0] <= watch.start:
                used -= heappop(widths)[1]
            heappush(widths, (watch.end, width := self._operator.bandwidth(watch.task)))
            running, used = [other for other in running if other.end > watch.start], used + width
            running.append(watch)
            if place < len(work) and work[place].start == watch.start:
                continue
            groups = {other.task.group for other in running}
            if used <= FULL and len(groups) <= self._instance.most_groups:
                continue
            when, rows = self._when(watch.start), tuple(other.item.row for other in running)
            if used > FULL:
                message = (
                    f"{self._name} needs {-(-100 * used // FULL)}% of their bandwidth, {when}."
                )
                yield Violation("bandwidth", message, rows)
            if len(groups) > self._instance.most_groups:
                names = listed(sorted(quoted(self._instance.groups[group]) for group in groups))
                most = self._instance.most_groups
                message = f"{self._name} watches {names} at once, {when}; the limit is {most}."
                yield Violation("groups", message, rows)

    def breaks_in(
        self, shift: Stint, work: Sequence[Watch], parts: Sequence[Stint]
    ) -> Iterator[Violation]:
        limits, paused = self._limits, sum(part.end - part.start for part in parts)
        if shift.end - shift.start > limits.unbroken and paused < limits.pause:
            has = f"only {self._length(paused)}" if paused else "none"
            yield self._at_shift(
                "break_total",
                shift,
                f"needs a break of {self._rule('break')}, and has {has}",
                _LACK,
            )
        for part in parts:
            if part.start < shift.start + limits.earliest:
                fault = f"starts in the shift's first {self._rule('break_earliest')}"
                yield self._at_break("break_part", part, fault)
            elif part.end > shift.start + limits.latest:
                fault = f"ends more than {self._rule('break_latest')} into the shift"
                yield self._at_break("break_part", part, fault)
            for watch in work:
                if watch.start < part.end + limits.preparation and part.start < watch.end:
                    how = "during" if watch.start < part.end else "in the preparation after"
                    when = self._instance.grid.text(part.start, part.end)
                    message = f"{self._name} has {task_name(watch.task)} {how} a break, {when}."
                    yield Violation("break_free", message, (watch.item.row,))

    def _tasks(self, work: Sequence[Watch], shifts: Sequence[Stint]) -> Iterator[Violation]:
        held = {watch.item for shift in shifts for watch in shift.held(work)}
        for _, _, task, item in work:
            if task.group not in self._operator.skills:
                group = quoted(self._instance.groups[task.group])
                message = f"{self._name} has no skill in {group} for {task_name(task)}."
                yield Violation("skill", message, (item.row,))
            if item not in held:
                when = self._instance.grid.text(task.start, task.end)
                message = f"{self._name} has no shift for {task_name(task)}, {when}."
                yield Violation("in_shift", message, (item.row,), excess=_LACK)

    def _between_shifts(self, shifts: Sequence[Stint]) -> Iterator[Violation]:
        for opens, closes in self._operator.windows:
            held = Stint(opens, closes, 0).held(shifts)
            if len(held) > 1:
                when = self._instance.grid.text(opens, closes)
                message = f"{self._name} has {len(held)} shifts in one availability, {when}."
                rows = tuple(shift.row for shift in held)
                yield Violation("availability", message, rows, table=SHIFTS.name)
        for first, second in _close_pairs(shifts, self._limits.rest):
            fault = (
                f"comes after {self._length(rest)} of rest, not {self._rule('rest')}"
                if (rest := second.start - first.end) >= 0
                else f"overlaps the one from {self._when(first.start)}"
            )
            yield self._at_shift("rest", second, fault)

    def _shift(self, shift: Stint, work: Sequence[Watch]) -> Iterator[Violation]:
        if not shift.on_grid:
            yield self._at_shift("availability", shift, self._off_grid)
        if not self._operator.is_available(shift):
            yield self._at_shift("availability", shift, "is not within an availability")
        if not work:
            yield self._at_shift("in_shift", shift, "has no task", _LACK)
        if shift.end - shift.start < self._limits.shortest:
            yield self._at_shift(
                "shift_length", shift, f"is shorter than {self._rule('min_shift')}"
            )
        elif shift.end - shift.start > self._limits.longest:
            yield self._at_shift("shift_length", shift, f"is longer than {self._rule('max_shift')}")

    def _parts(self, parts: Sequence[Stint], shifts: Sequence[Stint]) -> Iterator[Violation]:
        held = {part for shift in shifts for part in shift.held(parts)}
        for part in parts:
            if not part.on_grid:
                yield self._at_break("break_part", part, self._off_grid)
            if part not in held:
                yield self._at_break("in_shift", part, "is in no shift", _LACK)
            if part.end - part.start < self._limits.part:
                fault = f"is shorter than {self._rule('min_break_part')}"
                yield self._at_break("break_part", part, fault)
        for _, second in _close_pairs(parts, 0):
            yield self._at_break("break_part", second, "overlaps another")

    @property
    def _off_grid(self) -> str:
        return f"was not written in steps of {self._length(1)}"

    def _at_shift(self, rule: str, shift: Stint, fault: str, excess: int = 1) -> Violation:
        message = f"{self._name}'s shift, {self._instance.grid.text(*shift[:2])}, {fault}."
        return Violation(rule, message, (shift.row,), table=SHIFTS.name, excess=excess)

    def _at_break(self, rule: str, part: Stint, fault: str, excess: int = 1) -> Violation:
        message = f"{self._name}'s break, {self._instance.grid.text(*part[:2])}, {fault}."
        return Violation(rule, message, (part.row,), table=BREAKS.name, excess=excess)

    def _when(self, slot: int) -> str:
        minute = self._instance.grid.wall(slot)
        return f"{day_text(minute)} {time_text(minute)}"

    def _length(self, slots: int) -> str:
        return length_text(slots * self._instance.grid.minutes)

    def _rule(self, name: str) -> str:
        return length_text(self._operator.minutes[name])

"""Manual moves, their exact effect on the score, and the rows they change."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags
from solvers.core.clock import to_moment
from solvers.core.score import Change
from solvers.core.sheet import Patch, Row, Sheet
from solvers.tasks.model import Assignment, Instance, Roster, by_employee, by_task
from solvers.tasks.score import score_part, shifts_in
from solvers.tasks.tables import ASSIGNMENTS

_MOST_PASSED_ON = 4  # For each task taken.


class Handover(NamedTuple):
    """One place on a task passes to `employee`, or to nobody. `old` is None if it was open."""

    task: int
    old: Assignment | None
    employee: int | None


Move = Sequence[Handover]


class Editor:
    """Answers questions about moves on one roster, in time that depends on the move alone."""

    def __init__(self, instance: Instance, roster: Roster) -> None:
        self.instance = instance
        self.work = by_employee(roster)
        self.crews = by_task(roster)
        self._columns = np.array(roster, np.int64).reshape(-1, len(Assignment._fields)).T
        self._readiest = cache(self._find_readiest)

    def change(self, move: Move) -> Change:
        removed = {step.old for step in move if step.old}
        added = [item for item in map(self._new, move) if item]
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
        return Change.between(before, after)

    def swapped(self, move: Move) -> Move:
        """The move, with whatever is in the way going back to where each task came from."""
        moving = {step.old for step in move}
        back: dict[Assignment, Handover] = {}
        for step in move:
            if (new := self._new(step)) is None:
                continue
            giver = step.old.employee if step.old else None
            for item in self.work[new.employee]:
                if item.start < new.end and new.start < item.end and item not in moving:
                    back.setdefault(item, Handover(item.task, item, giver))
        return [*move, *back.values()]

    def ways(self, move: Move) -> Iterator[Move]:
        """The move if nothing is in its way; else with that going back, or on to someone free."""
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
            passed = [step._replace(employee=self._readiest(step.task)) for step in in_the_way]
            if all(step.employee is not None for step in passed):
                yield [*move, *passed]

    def takers(self, tasks: Iterable[int]) -> Flags:
        """The employees who are qualified, available and free for each of these tasks."""
        instance = self.instance
        start, end, _, employee, *_ = self._columns
        able = np.ones(len(instance.employees), bool)
        for task in tasks:
            free = np.zeros_like(able)
            free[instance.window_columns[0][instance.windows_able(task)]] = True
            free[employee[(start < instance.end[task]) & (instance.start[task] < end)]] = False
            able &= free
        return able

    def patch(self, move: Move, sheet: Sheet) -> Patch:
        """A row that moves keeps its number, its pin and the user's own columns."""
        changes: dict[int, Row | None] = {}
        for offset, step in enumerate(move):
            number = step.old.row if step.old else sheet.next_number + offset
            new = self._new(step)
            changes[number] = new and {
                **(sheet.row(number) or {}),
                "task": self.instance.tasks[new.task],
                "employee": self.instance.employees[new.employee],
                "start": to_moment(new.start),
                "end": to_moment(new.end),
            }
        return {ASSIGNMENTS.name: changes}

    def _is_able(self, step: Handover) -> bool:
        new = self._new(step)
        return bool(
            new
            and self.instance.qualified[new.employee, new.task]
            and self.instance.window_holding(new.employee, new.start, new.end) is not None
        )

    def _find_readiest(self, task: int) -> int | None:
        """Someone who is free for a task, and if possible on a shift already."""
        employees = self.instance.window_columns[0]
        free = self.instance.windows_able(task) & self.takers([task])[employees]
        return int(employees[np.argmax(free * (1 + self._in_use))]) if free.any() else None

    @cached_property
    def _in_use(self) -> Flags:
        used = {window for work in self.work.values() for window in shifts_in(self.instance, work)}
        return np.isin(np.arange(len(self.instance.windows)), [*(used - {None})])  # type: ignore[arg-type]

    def _new(self, step: Handover) -> Assignment | None:
        return None if step.employee is None else self.instance.assignment(step.task, step.employee)

"""The ways in which an operator can take tasks, by passing on or dropping those in the way."""

from collections.abc import Iterator, Sequence
from functools import cache

from solvers.supervision.edits import Editor, Handover
from solvers.supervision.model import FULL, Stint, Task

_MOST_PASSED_ON = 4  # For each task taken.


class Passing:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._instance = editor, editor.instance
        self._with_room, self._shifts = cache(self._find_room), cache(self._shifts_of)

    def ways(self, move: Sequence[Handover]) -> Iterator[Sequence[Handover]]:
        if not all(self._could_hold(step) for step in move):
            return
        in_the_way = self._editor.swapped(move)[len(move) :]
        if not in_the_way:
            yield move
        elif len(in_the_way) <= _MOST_PASSED_ON * len(move):
            back = [
                step if self._could_hold(step) else step._replace(operator=None)
                for step in in_the_way
            ]
            onward = [step._replace(operator=self._with_room(step.task)) for step in in_the_way]
            for passed in dict.fromkeys(map(tuple, (back, onward))):
                if not any(
                    s.operator is None and self._instance.tasks[s.task].mandatory for s in passed
                ):
                    yield [*move, *passed]

    def _could_hold(self, step: Handover) -> bool:
        """Whether they have the skill and a window for it, whose shift would not get too long."""
        if step.operator is None:
            return False
        task, operator = self._instance.tasks[step.task], self._instance.operators[step.operator]
        if task.group not in operator.skills:
            return False
        for opens, closes in operator.windows:
            if opens <= task.start and task.end <= closes:
                shifts = (
                    own for s, own in self._shifts(step.operator) if opens <= s.start < closes
                )
                work = [task, *next(shifts, ())]
                if max(t.end for t in work) - min(t.start for t in work) <= operator.limits.longest:
                    return True
        return False

    def _find_room(self, number: int) -> int | None:
        """The best of those whose shift has room for a task as it is."""
        task, operators = self._instance.tasks[number], self._instance.operators
        skilled = (
            place for place, operator in enumerate(operators) if task.group in operator.skills
        )
        ranked = sorted(skilled, key=lambda place: operators[place].penalty(task))
        return next((place for place in ranked if self._has_room(place, task)), None)

    def _shifts_of(self, operator: int) -> list[tuple[Stint, list[Task]]]:
        part, tasks = self._editor.parts[operator], self._instance.tasks
        own = [tasks[item.task] for item in part.assignments]
        return [(shift, [*filter(shift.holds, own)]) for shift in part.shifts]

    def _has_room(self, place: int, task: Task) -> bool:
        part, operator = self._editor.parts[place], self._instance.operators[place]
        own = next((tasks for shift, tasks in self._shifts(place) if shift.holds(task)), None)
        if own is None or any(
            pause.start < task.end and task.start < pause.end + operator.limits.preparation
            for pause in part.breaks
        ):
            return False
        near = [other for other in own if other.start < task.end and task.start < other.end]
        for slot in {task.start, *(other.start for other in near if other.start > task.start)}:
            running = [task, *(other for other in near if other.start <= slot < other.end)]
            groups = {other.group for other in running}
            if (
                sum(map(operator.bandwidth, running)) > FULL
                or len(groups) > self._instance.most_groups
            ):
                return False
        return task not in near

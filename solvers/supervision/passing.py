"""The ways in which an operator can take tasks, by passing on or dropping those in the way."""

from collections.abc import Iterator, Sequence
from functools import cache

from solvers.supervision.edits import Editor, Handover
from solvers.supervision.model import FULL, Task

_MOST_PASSED_ON = 4  # For each task taken.


class Passing:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._instance = editor, editor.instance
        self._with_room = cache(self._find_room)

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
        """Whether they have the skill, and a window for it."""
        if step.operator is None:
            return False
        task, operator = self._instance.tasks[step.task], self._instance.operators[step.operator]
        return task.group in operator.skills and any(
            opens <= task.start and task.end <= closes for opens, closes in operator.windows
        )

    def _find_room(self, number: int) -> int | None:
        """The best of those whose shift has room for a task as it is."""
        task, operators = self._instance.tasks[number], self._instance.operators
        skilled = (
            place for place, operator in enumerate(operators) if task.group in operator.skills
        )
        able = [place for place in skilled if self._has_room(place, task)]
        return min(able, key=lambda place: operators[place].penalty(task), default=None)

    def _has_room(self, place: int, task: Task) -> bool:
        part, operator = self._editor.parts[place], self._instance.operators[place]
        if not any(shift.holds(task) for shift in part.shifts) or any(
            pause.start < task.end and task.start < pause.end + operator.limits.preparation
            for pause in part.breaks
        ):
            return False
        own = (self._instance.tasks[item.task] for item in part.assignments)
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

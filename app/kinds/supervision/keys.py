"""What can be selected: a task where it is, a shift, or a part of a break."""

from dataclasses import dataclass

from solvers.supervision.edits import Editor
from solvers.supervision.model import Assignment, Stint


@dataclass(frozen=True)
class TaskKey:
    task: int
    operator: int | None
    copy: int = 0  # It tells repeated rows apart.


@dataclass(frozen=True)
class StintKey:
    is_break: bool
    start: int
    end: int
    operator: int


def task_key(editor: Editor, item: Assignment) -> TaskKey:
    copies = _copies(editor, item.task, item.operator)
    return TaskKey(item.task, item.operator, copies.index(item) if item in copies else 0)


def stint_key(stint: Stint, is_break: bool) -> StintKey:
    return StintKey(is_break, stint.start, stint.end, stint.operator)


def assignment_of(editor: Editor, key: TaskKey) -> Assignment | None:
    return None if key.operator is None else _copies(editor, key.task, key.operator)[key.copy]


def stint_of(editor: Editor, key: StintKey) -> Stint:
    part = editor.parts[key.operator]
    return next(
        s for s in (part.breaks if key.is_break else part.shifts) if s[:2] == (key.start, key.end)
    )


def _copies(editor: Editor, task: int, operator: int) -> list[Assignment]:
    return [item for item in editor.holders[task] if item.operator == operator]

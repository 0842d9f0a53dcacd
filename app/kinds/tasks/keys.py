"""What can be selected: a place on a task, filled or open."""

from collections.abc import Collection
from typing import NamedTuple

from app.board.picture import (
    Key,
)
from solvers.tasks.edits import Editor, Handover
from solvers.tasks.model import Assignment


class Place(NamedTuple):
    """One person's place on a task. `copy` tells open places, or repeated rows, apart."""

    task: int
    employee: int | None
    copy: int = 0


def places_in(keys: Collection[Key]) -> list[Place]:
    return [key for key in keys if isinstance(key, Place)]


def place_of(editor: Editor, item: Assignment) -> Place:
    return Place(item.task, item.employee, _copies(editor, item.task, item.employee).index(item))


def assignment_of(editor: Editor, place: Place) -> Assignment | None:
    if place.employee is None:
        return None
    return _copies(editor, place.task, place.employee)[place.copy]


def waiting(editor: Editor, task: int) -> Assignment:
    """Where an open place is shown: with the others on its task, or at its earliest."""
    return editor.instance.assignment(task, -1, editor.start_of(Handover(task, None, None)))


def _copies(editor: Editor, task: int, employee: int) -> list[Assignment]:
    return [item for item in editor.crews[task] if item.employee == employee]

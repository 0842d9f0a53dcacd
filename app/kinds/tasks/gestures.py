"""Drags as handovers, with all that the board shows of them beforehand."""

from collections.abc import Callable, Collection, Iterator
from functools import partial

from app.board.picture import (
    Bar,
    Gesture,
    Key,
    Placed,
    Proposal,
    Way,
)
from app.kinds.facts import way_text
from app.kinds.tasks.keys import Place, assignment_of, places_in
from solvers.core.clock import time_text
from solvers.core.sheet import Tables
from solvers.core.words import counted, named
from solvers.tasks.edits import Editor, Handover, Move
from solvers.tasks.model import Assignment


class Gestures:
    def __init__(
        self, editor: Editor, tables: Tables, task_bar: Callable[[Place, Assignment | None], Bar]
    ) -> None:
        self._editor, self._instance, self._tables = editor, editor.instance, tables
        self._task_bar = task_bar

    def propose(self, gesture: Gesture) -> Proposal | None:
        minutes = 0 if gesture.by_days else gesture.pointed - gesture.grabbed
        if not (move := self._move(gesture.keys, gesture.row, minutes)):
            return None
        dragged, move = len(move), self._editor.with_crews(move)
        swap = self._editor.swapped(move)
        if gesture.swap:
            return self._proposal(swap, dragged, is_swap=len(swap) > len(move))
        return self._proposal(move, dragged, "Hold Shift to swap" * (len(swap) > len(move)))

    def ways(self, keys: Collection[Key], row: int) -> Iterator[Way]:
        move = self._move(keys, row)
        for whole in self._editor.ways(move) if move else ():
            others = whole[len(move) :]
            passed = [
                (self._task_name(s.task), self._name(s.employee))
                for s in others
                if s.employee != row
            ]
            how = way_text(passed, self._name(move[0].old.employee if move[0].old else None))
            yield Way(
                how + self._retiming(whole, row),
                self._editor.change(whole),
                partial(self._proposal, whole, len(move)),
            )

    def _move(self, keys: Collection[Key], row: int | None, minutes: int = 0) -> Move:
        """Work that cannot move so far in time stops at the edge of its range."""
        move = []
        for place in places_in(keys):
            step = Handover(place.task, assignment_of(self._editor, place), row)
            start = self._editor.nearest_start(place.task, self._editor.start_of(step) + minutes)
            is_retimed = (
                minutes
                and step.old
                and self._instance.is_flexible[place.task]
                and start != step.old.start
            )
            if place.employee != row or is_retimed:
                move.append(step._replace(start=start if minutes else None))
        return move

    def _retiming(self, move: Move, row: int) -> str:
        own = [new for new in map(self._editor.placed, move) if new and new.employee == row]
        if not (own and self._instance.is_flexible.any()):
            return ""
        nudged = sum(step.old is not None and step.old.employee == step.employee for step in move)
        when = f" ({time_text(own[0].start)})" if self._instance.is_flexible[own[0].task] else ""
        return when + f"; {counted(nudged, 'task')} nudged" * bool(nudged)

    def _proposal(
        self, move: Move, dragged: int, hint: str = "", is_swap: bool = False
    ) -> Proposal:
        first, new = move[0], self._editor.placed(move[0])
        what = self._task_name(first.task) if dragged == 1 else counted(dragged, "task")
        whom = self._name(first.employee)
        title = f"Swap {what} with {whom}" if is_swap else f"Give {what} to {whom}"
        if new and first.old and first.old.employee == new.employee:
            title = f"Move {what} to {time_text(new.start)}"
        elif new and self._instance.is_flexible[new.task]:
            title += f" at {time_text(new.start)}"
        ghosts = [
            Placed(s.employee, self._task_bar(Place(s.task, s.employee), self._editor.placed(s)))
            for s in move
        ]
        return Proposal(
            title if whom else f"Unplan {what}",
            self._editor.change(move),
            ghosts,
            tuple(ghost.bar.keys[0] for ghost in ghosts[:dragged]),
            lambda: self._editor.patch(move, self._tables["assignments"]),
            hint,
        )

    def _name(self, employee: int | None) -> str | None:
        return None if employee is None else named("employee", self._instance.employees[employee])

    def _task_name(self, task: int) -> str:
        return named("task", self._instance.tasks[task])

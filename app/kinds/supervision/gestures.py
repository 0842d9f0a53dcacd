"""Drags and forms as edits, with all that the board shows of them beforehand."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial

from app.board.picture import (
    Bar,
    Edge,
    Field,
    Form,
    Gesture,
    Key,
    Placed,
    Proposal,
    RowContent,
    Way,
)
from app.kinds.facts import way_text
from app.kinds.keys import last_key
from app.kinds.supervision import bars, keys
from app.kinds.supervision.charts import BandwidthCharts
from app.kinds.supervision.keys import StintKey, TaskKey
from solvers.core.clock import DAY, day_text, time_text
from solvers.core.sheet import Tables
from solvers.core.words import counted, named
from solvers.supervision.edits import Edit, Editor, Handover
from solvers.supervision.fit import Span
from solvers.supervision.model import Stint
from solvers.supervision.passing import Passing


class Gestures:
    def __init__(
        self,
        editor: Editor,
        tables: Tables,
        charts: BandwidthCharts,
        content: Callable[[int], RowContent],
    ) -> None:
        self._editor, self._instance, self._tables = editor, editor.instance, tables
        self._charts, self._content = charts, content
        self._passing = Passing(editor)

    def tasks_in(self, selected: Collection[Key]) -> list[TaskKey]:
        """The selected tasks or, if there are none, those of the selected shifts."""
        shifts = [
            keys.stint_of(self._editor, k)
            for k in selected
            if isinstance(k, StintKey) and not k.is_break
        ]
        inside = (
            keys.task_key(self._editor, item)
            for shift in shifts
            for item in self._editor.inside(shift)
        )
        return [key for key in selected if isinstance(key, TaskKey)] or list(dict.fromkeys(inside))

    def propose(self, gesture: Gesture) -> Proposal | None:
        last = last_key(gesture.keys)
        is_alone = len(gesture.keys) == 1 or gesture.edge
        if not (isinstance(last, StintKey) and is_alone):
            return self._give(self.tasks_in(gesture.keys), gesture.row, gesture.swap)
        stint = keys.stint_of(self._editor, last)
        if gesture.row is None and last.is_break:
            return self._proposal(
                "Remove the break", self._editor.move_break(stint, None), (), stint.operator
            )
        if gesture.row is None:
            return self._proposal(
                "Remove the shift", self._editor.remove_shift(stint), (), stint.operator
            )
        if gesture.row != stint.operator and not last.is_break:
            return self._give(self.tasks_in(gesture.keys), gesture.row, gesture.swap)
        slots = (gesture.pointed - gesture.grabbed) // self._instance.grid.minutes
        start = stint.start if gesture.edge is Edge.END else stint.start + slots
        end = stint.end if gesture.edge is Edge.START else stint.end + slots
        span = (
            (min(start, stint.end - 1), end)
            if gesture.edge is Edge.START
            else (start, max(end, start + 1))
        )
        return self._retime(stint, last.is_break, span, gesture.swap)

    def form(self, selected: Collection[Key]) -> Form | None:
        last = last_key(selected)
        if not isinstance(last, StintKey):
            return None
        stint, grid = keys.stint_of(self._editor, last), self._instance.grid
        first = stint.start - DAY // 2 // grid.minutes
        minutes = map(grid.wall, range(first, stint.end + DAY // 2 // grid.minutes + 1))
        times = [f"{time_text(minute)}, {day_text(minute)}" for minute in minutes]

        def propose(values: Sequence[int]) -> Proposal | None:
            start, end = (first + value for value in values)
            return self._retime(stint, last.is_break, (start, end), False) if start < end else None

        return Form(
            [Field("&Start", stint.start - first, times), Field("&End", stint.end - first, times)],
            propose,
        )

    def ways(self, selected: Collection[Key], row: int) -> Iterator[Way]:
        move, tasks = self._move(self.tasks_in(selected), row), self._instance.tasks
        for whole in self._passing.ways(move) if move else ():
            passed = [
                (named("task", tasks[s.task].name), self._name(s.operator))
                for s in whole[len(move) :]
            ]
            how = way_text(passed, self._name(move[0].old.operator if move[0].old else None))
            change = self._editor.change(self._editor.give(whole))
            yield Way(how, change, partial(self._handing_over, whole, len(move)))

    def _give(self, tasks: Sequence[TaskKey], row: int | None, swap: bool) -> Proposal | None:
        if not (move := self._move(tasks, row)):
            return None
        swapped = self._editor.swapped(move)
        if swap:
            return self._handing_over(swapped, len(move), is_swap=len(swapped) > len(move))
        hint = "Hold Shift to swap with what is in the way" * (len(swapped) > len(move))
        return self._handing_over(move, len(move), hint)

    def _move(self, tasks: Sequence[TaskKey], row: int | None) -> list[Handover]:
        return [
            Handover(k.task, keys.assignment_of(self._editor, k), row)
            for k in tasks
            if k.operator != row
        ]

    def _handing_over(
        self, move: Sequence[Handover], dragged: int, hint: str = "", is_swap: bool = False
    ) -> Proposal:
        first, row = self._instance.tasks[move[0].task], move[0].operator
        edit = self._editor.give(move)
        what = named("task", first.name) if dragged == 1 else counted(dragged, "task")
        title = (
            f"Swap {what} with {self._name(row)}"
            if is_swap
            else f"Give {what} to {self._name(row)}"
        )
        moved = [TaskKey(step.task, step.operator) for step in move]
        if row is None:
            title, row = f"Unplan {what}", min(edit)
        return self._proposal(title, edit, moved[:dragged], row, hint, moved)

    def _name(self, operator: int | None) -> str | None:
        return (
            None if operator is None else named("operator", self._instance.operators[operator].name)
        )

    def _retime(self, stint: Stint, is_break: bool, span: Span, dropping: bool) -> Proposal | None:
        editor, grid = self._editor, self._instance.grid
        if (span == stint[:2] and stint.on_grid) or any(
            grid.down(grid.wall(slot)) != slot for slot in span
        ):
            return None  # The second is a time that a table cannot hold.
        outside = [] if is_break else editor.left_outside(stint, span)
        edit = editor.move_break(stint, span) if is_break else editor.stretch(stint, span, dropping)
        times = " to ".join(time_text(grid.wall(slot)) for slot in span)
        title = f"{'Break' if is_break else 'Shift'} from {times}"
        hint = (
            f"Hold Shift to unplan {counted(len(outside), 'task')}"
            if outside and not dropping
            else ""
        )
        dropped = [TaskKey(item.task, None) for item in outside if dropping]
        return self._proposal(
            title, edit, [StintKey(is_break, *span, stint.operator)], stint.operator, hint, dropped
        )

    def _proposal(
        self,
        title: str,
        edit: Edit,
        selected: Sequence[Key],
        charted: int,
        hint: str = "",
        moved: Sequence[TaskKey] = (),
    ) -> Proposal:
        return Proposal(
            title,
            self._editor.change(edit),
            [*self._stint_ghosts(edit), *self._task_ghosts(moved)],
            tuple(selected),
            lambda: self._editor.patch(edit, self._tables),
            hint,
            lambda: [self._charts.of_operator(charted, edit), self._charts.of_team_after(edit)],
        )

    def _stint_ghosts(self, edit: Edit) -> Iterator[Placed]:
        for operator, part in edit.items():
            before = self._editor.parts[operator]
            changed = [shift for shift in part.shifts if shift not in before.shifts]
            for shift in changed:
                yield Placed(operator, bars.shift_bar(self._instance, shift, part))
            for pause in part.breaks:
                if pause not in before.breaks or any(shift.holds(pause) for shift in changed):
                    yield Placed(operator, bars.break_bar(self._instance, pause))

    def _task_ghosts(self, moved: Sequence[TaskKey]) -> list[Placed]:
        """Each goes in a free lane of its row, or over the last if there is none."""
        ghosts: list[Placed] = []
        leaving = {key.task for key in moved}
        for key in moved:
            bar = bars.task_bar(self._instance, key)
            if key.operator is not None:
                there: list[Bar] = [*self._content(key.operator).bars]
                last = max([2, *(other.lane for other in there)])
                there = [
                    b
                    for b in there
                    if not (isinstance(b.keys[0], TaskKey) and b.keys[0].task in leaving)
                ]
                there += [ghost.bar for ghost in ghosts if ghost.row == key.operator]
                used = {
                    other.lane for other in there if other.start < bar.end and bar.start < other.end
                }
                bar = bar._replace(
                    lane=next((lane for lane in range(1, last) if lane not in used), last)
                )
            ghosts.append(Placed(key.operator, bar))
        return ghosts

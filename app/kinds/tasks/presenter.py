"""A `tasks` roster as rows and bars, and drags as handovers."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from app.board.lanes import stacked
from app.board.picture import (
    Bar,
    Chart,
    Difference,
    Form,
    Gesture,
    Key,
    Placed,
    Proposal,
    Role,
    Row,
    RowContent,
    Section,
    Series,
    Span,
    Way,
)
from app.kinds.facts import way_text
from app.kinds.keys import placed_among
from app.kinds.steps import summed
from app.kinds.tasks import details
from solvers.core.clock import DAY, FOREVER, HOUR, span_text, time_text
from solvers.core.dataset import Assessment
from solvers.core.pins import Rows
from solvers.core.score import Violation
from solvers.core.words import counted, figure, listed, named
from solvers.tasks.edits import Editor, Handover, Move
from solvers.tasks.model import Assignment, Instance, by_task
from solvers.tasks.score import shifts_in, skills_text


class Place(NamedTuple):
    """One person's place on a task. `copy` tells open places, or repeated rows, apart."""

    task: int
    employee: int | None
    copy: int = 0


class TasksPresenter:
    draws = thin_lanes = False
    days_a_page = 0
    form_title = ""

    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment
        self._instance: Instance = assessment.data.instance
        self._editor = Editor(self._instance, assessment.roster)
        self._faulty_rows = {row for found in assessment.score.violations for row in found.rows}
        self._contents: dict[int, RowContent] = {}

        instance = self._instance
        self.step = instance.slot if instance.is_flexible.any() else 0
        skill_sets = sorted({tuple(sorted(skills)) for skills in instance.task_skills})
        self._colours = {skills: colour for colour, skills in enumerate(skill_sets)}
        self.legend: Sequence[str] = [*map(skills_text, skill_sets)]
        self.rows: Sequence[Row] = [self._row(row) for row in range(len(instance.employees))]
        times = [*instance.start.tolist(), *instance.end.tolist()]
        times += [minute for item in assessment.roster for minute in (item.start, item.end)]
        self.span = Span(min(times, default=0), max(times, default=DAY))
        lengths = instance.duration
        self.typical_minutes = int(np.median(lengths)) if len(lengths) else HOUR

    def content(self, row: int) -> RowContent:
        if row not in self._contents:
            work = self._editor.work[row]
            shifts = shifts_in(self._instance, work)
            outside = shifts.pop(None, [])
            windows = self._instance.windows_of(row)
            edges = [(0, -FOREVER), *((w.start, w.end) for w in windows), (FOREVER, 0)]
            self._contents[row] = RowContent(
                bars=stacked(map(self._planned_bar, work)),
                summaries=stacked(
                    [*map(self._shift_bar, shifts.values()), *map(self._planned_bar, outside)]
                ),
                unavailable=[Span(a[1], b[0]) for a, b in pairwise(edges) if a[1] < b[0]],
                threads=[_extent(shift) for shift in shifts.values()],
                trips=[trip for shift in shifts.values() for trip in self._trips(shift)],
            )
        return self._contents[row]

    def unplanned(self) -> Sequence[Bar]:
        return list(self._open_bars.values())

    def charts(self, keys: Collection[Key], row: int | None) -> Sequence[Chart]:
        return [Chart("Coverage", self._coverage)]

    def search_text(self, row: int) -> str:
        return " ".join((self.rows[row].name, *self._instance.employee_skills[row]))

    def locate(self, key: Key) -> Placed | None:
        if isinstance(key, Place) and key.employee is not None:
            return placed_among(self.content(key.employee).bars, key, key.employee)
        return Placed(None, self._open_bars[key]) if key in self._open_bars else None

    def keys_of(self, violation: Violation) -> Sequence[Key]:
        if violation.rows or violation.work is None:
            return [
                self._place(item) for item in self._assessment.roster if item.row in violation.rows
            ]
        task = self._instance.tasks.index(violation.work)
        return [Place(task, None, copy) for copy in range(self._missing[task])]

    def rows_of(self, keys: Collection[Key]) -> Rows:
        return {"assignments": [item.row for item in map(self._assignment, _places(keys)) if item]}

    def details(self, keys: Collection[Key], row: int | None) -> Sequence[Section]:
        places = _places(keys)
        work = [self._assignment(place) or self._waiting(place.task) for place in places]
        sections = [details.of_tasks(self._assessment, self._editor, work)] if work else []
        if held := next(filter(None, map(self._assignment, reversed(places))), None):
            sections += details.of_shift(self._editor, held)
        if row is not None:
            sections.append(details.of_employee(self._assessment, self._editor, row))
        return sections

    def takers(self, keys: Collection[Key]) -> Collection[int]:
        able = self._editor.takers(place.task for place in _places(keys))
        return set(np.flatnonzero(able).tolist())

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

    def lack(self, keys: Collection[Key], row: int) -> str:
        return ""

    def propose(self, gesture: Gesture) -> Proposal | None:
        minutes = 0 if gesture.by_days else gesture.pointed - gesture.grabbed
        if not (move := self._move(gesture.keys, gesture.row, minutes)):
            return None
        dragged, move = len(move), self._editor.with_crews(move)
        swap = self._editor.swapped(move)
        if gesture.swap:
            return self._proposal(swap, dragged, is_swap=len(swap) > len(move))
        return self._proposal(move, dragged, "Hold Shift to swap" * (len(swap) > len(move)))

    def form(self, keys: Collection[Key], row: int | None, minute: int) -> Form | None:
        return None

    def differences(self, first: Assessment) -> Sequence[Difference]:
        instance, found = self._instance, []
        crews = by_task(first.roster), self._editor.crews
        for task in np.argsort(instance.start, kind="stable").tolist():
            before, after = (self._crew_text(each[task]) for each in crews)
            if before != after:
                when = span_text(int(instance.start[task]), int(instance.end[task]))
                keys = [Place(task, item.employee) for item in crews[1][task]] or [
                    Place(task, None)
                ]
                found.append(Difference(instance.tasks[task], when, before, after, keys))
        return found

    def _crew_text(self, crew: Sequence[Assignment]) -> str:
        names = listed(self._instance.employees[e] for e in sorted(item.employee for item in crew))
        is_flexible = crew and self._instance.is_flexible[crew[0].task]
        return f"{names} at {time_text(min(crew).start)}" if is_flexible else names or "nobody"

    def _move(self, keys: Collection[Key], row: int | None, minutes: int = 0) -> Move:
        """Work that cannot move so far in time stops at the edge of its range."""
        move = []
        for place in _places(keys):
            step = Handover(place.task, self._assignment(place), row)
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
        if not (own and self.step):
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
            lambda: self._editor.patch(move, self._assessment.tables["assignments"]),
            hint,
        )

    def _waiting(self, task: int) -> Assignment:
        """Where an open place is shown: with the others on its task, or at its earliest."""
        return self._instance.assignment(
            task, -1, self._editor.start_of(Handover(task, None, None))
        )

    def _trips(self, shift: Sequence[Assignment]) -> Iterator[Span]:
        for first, second in pairwise(shift if len(self._instance.travel) > 1 else ()):
            if minutes := self._instance.travel_between(first.task, second.task):
                yield Span(second.start - minutes, second.start)

    def _name(self, employee: int | None) -> str | None:
        return None if employee is None else named("employee", self._instance.employees[employee])

    def _task_name(self, task: int) -> str:
        return named("task", self._instance.tasks[task])

    @cached_property
    def _coverage(self) -> Sequence[Series]:
        instance, work = self._instance, self._editor.work.values()
        shifts = [
            _extent(shift)
            for items in work
            for window, shift in shifts_in(instance, items).items()
            if window is not None
        ]
        starts, ends = np.array(shifts, np.int64).reshape(-1, 2).T
        times = instance.start.copy(), instance.first_end.copy()
        for task in np.flatnonzero(instance.is_flexible).tolist():
            times[0][task], times[1][task] = self._waiting(task)[:2]
        return [
            summed("Needed", Role.NEED, *times, instance.people),
            summed("Not covered", Role.SHORTFALL, *times, self._missing),
            summed("On shift", Role.SUPPLY, starts, ends, 1),
        ]

    @cached_property
    def _missing(self) -> list[int]:
        wanted, crews = self._instance.people.tolist(), self._editor.crews
        return [max(0, people - len(crews[task])) for task, people in enumerate(wanted)]

    @cached_property
    def _open_bars(self) -> dict[Key, Bar]:
        places = (
            Place(t, None, copy) for t, count in enumerate(self._missing) for copy in range(count)
        )
        return {bar.keys[0]: bar for bar in stacked(map(self._task_bar, places))}

    def _copies(self, task: int, employee: int | None) -> list[Assignment]:
        return [item for item in self._editor.crews[task] if item.employee == employee]

    def _place(self, item: Assignment) -> Place:
        return Place(item.task, item.employee, self._copies(item.task, item.employee).index(item))

    def _assignment(self, place: Place) -> Assignment | None:
        return (
            None if place.employee is None else self._copies(place.task, place.employee)[place.copy]
        )

    def _row(self, employee: int) -> Row:
        work = self._editor.work[employee]
        minutes = sum(item.end - item.start for item in work)
        problem = any(item.row in self._faulty_rows for item in work)
        # Work can overlap only where there is a problem.
        bars = [*self.content(employee).bars, *self.content(employee).summaries] if problem else []
        return Row(
            self._instance.employees[employee],
            f"{figure(round(minutes / HOUR, 1))} h" if work else "",
            work[0].start if work else self._instance.windows_of(employee)[0].start,
            minutes,
            problem,
            lanes=1 + max((bar.lane for bar in bars), default=0),
        )

    def _task_bar(self, place: Place, item: Assignment | None = None) -> Bar:
        instance, task = self._instance, place.task
        colour, item = (
            self._colours[tuple(sorted(instance.task_skills[task]))],
            item or self._waiting(task),
        )
        leeway = (
            Span(int(instance.start[task]), int(instance.end[task]))
            if instance.is_flexible[task]
            else None
        )
        return Bar(item.start, item.end, (place,), instance.tasks[task], colour, leeway=leeway)

    def _planned_bar(self, item: Assignment) -> Bar:
        bar = self._task_bar(self._place(item), item)
        return bar._replace(pinned=item.pinned, problem=item.row in self._faulty_rows)

    def _shift_bar(self, shift: Sequence[Assignment]) -> Bar:
        bars, (start, end) = [self._planned_bar(item) for item in shift], _extent(shift)
        return Bar(
            start,
            end,
            tuple(bar.keys[0] for bar in bars),
            f"{time_text(start)}–{time_text(end)} · {counted(len(bars), 'task')}",
            Counter(bar.colour for bar in bars).most_common(1)[0][0],
            pinned=any(bar.pinned for bar in bars),
            problem=any(bar.problem for bar in bars),
        )


def _places(keys: Collection[Key]) -> list[Place]:
    return [key for key in keys if isinstance(key, Place)]


def _extent(shift: Sequence[Assignment]) -> Span:
    return Span(shift[0].start, max(item.end for item in shift))

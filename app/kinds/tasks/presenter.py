"""A `tasks` roster as rows and bars."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import pairwise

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
    Swatch,
    Way,
    swatches,
)
from app.kinds.keys import placed_among
from app.kinds.steps import summed
from app.kinds.tasks import details
from app.kinds.tasks.differences import differences
from app.kinds.tasks.gestures import Gestures
from app.kinds.tasks.keys import Place, assignment_of, place_of, places_in, waiting
from solvers.core.clock import DAY, FOREVER, HOUR, time_text
from solvers.core.dataset import Assessment
from solvers.core.pins import Rows
from solvers.core.score import Violation
from solvers.core.words import counted, figure
from solvers.tasks.edits import Editor
from solvers.tasks.model import Assignment, Instance
from solvers.tasks.score import shifts_in, skills_text


class TasksPresenter:
    draws = thin_lanes = False
    days_a_page = 0
    form_title = ""

    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment
        self._instance: Instance = assessment.data.instance
        self._editor = Editor(self._instance, assessment.roster)
        self._gestures = Gestures(self._editor, assessment.tables, self._task_bar)
        self._faulty_rows = {row for found in assessment.score.violations for row in found.rows}
        self._contents: dict[int, RowContent] = {}

        instance = self._instance
        self.step = instance.slot if instance.is_flexible.any() else 0
        skill_sets = sorted({tuple(sorted(skills)) for skills in instance.task_skills})
        self._colours = {skills: colour for colour, skills in enumerate(skill_sets)}
        self.legend: Sequence[Swatch] = swatches(map(skills_text, skill_sets))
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
                place_of(self._editor, item)
                for item in self._assessment.roster
                if item.row in violation.rows
            ]
        task = self._instance.tasks.index(violation.work)
        return [Place(task, None, copy) for copy in range(self._missing[task])]

    def rows_of(self, keys: Collection[Key]) -> Rows:
        return {"assignments": [item.row for item in self._assignments(keys)]}

    def details(self, keys: Collection[Key], row: int | None) -> Sequence[Section]:
        work = [
            assignment_of(self._editor, place) or waiting(self._editor, place.task)
            for place in places_in(keys)
        ]
        sections = [details.of_tasks(self._assessment, self._editor, work)] if work else []
        if held := self._assignments(keys):
            sections += details.of_shift(self._editor, held[-1])
        if row is not None:
            sections.append(details.of_employee(self._assessment, self._editor, row))
        return sections

    def takers(self, keys: Collection[Key]) -> Collection[int]:
        able = self._editor.takers(place.task for place in places_in(keys))
        return set(np.flatnonzero(able).tolist())

    def ways(self, keys: Collection[Key], row: int) -> Iterator[Way]:
        return self._gestures.ways(keys, row)

    def is_on(self, keys: Collection[Key], row: int) -> bool:
        others = (place for place in places_in(keys) if place.employee != row)
        return any(
            own.employee == row for place in others for own in self._editor.crews[place.task]
        )

    def lack(self, keys: Collection[Key], row: int) -> str:
        return ""

    def propose(self, gesture: Gesture) -> Proposal | None:
        return self._gestures.propose(gesture)

    def form(self, keys: Collection[Key], row: int | None, minute: int) -> Form | None:
        return None

    def differences(self, first: Assessment) -> Sequence[Difference]:
        return differences(self._editor, first.roster)

    def _assignments(self, keys: Collection[Key]) -> list[Assignment]:
        return [item for place in places_in(keys) if (item := assignment_of(self._editor, place))]

    def _trips(self, shift: Sequence[Assignment]) -> Iterator[Span]:
        for first, second in pairwise(shift if len(self._instance.travel) > 1 else ()):
            if minutes := self._instance.travel_between(first.task, second.task):
                yield Span(second.start - minutes, second.start)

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
            times[0][task], times[1][task] = waiting(self._editor, task)[:2]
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
        colour = self._colours[tuple(sorted(instance.task_skills[task]))]
        item = item or waiting(self._editor, task)
        leeway = (
            Span(int(instance.start[task]), int(instance.end[task]))
            if instance.is_flexible[task]
            else None
        )
        return Bar(item.start, item.end, (place,), instance.tasks[task], colour, leeway=leeway)

    def _planned_bar(self, item: Assignment) -> Bar:
        bar = self._task_bar(place_of(self._editor, item), item)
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


def _extent(shift: Sequence[Assignment]) -> Span:
    return Span(shift[0].start, max(item.end for item in shift))

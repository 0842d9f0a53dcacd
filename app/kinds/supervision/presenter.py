"""A `supervision` roster as rows of shifts, each with its tasks stacked below it."""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from statistics import median

from app.board.lanes import stacked, stacked_by_rank
from app.board.picture import (
    Bar,
    Chart,
    Difference,
    Form,
    Gesture,
    Key,
    Placed,
    Proposal,
    Row,
    RowContent,
    Section,
    Span,
    Swatch,
    Way,
    swatches,
)
from app.kinds.keys import last_key, placed_among
from app.kinds.supervision import bars, details
from app.kinds.supervision.charts import NOBODY, BandwidthCharts
from app.kinds.supervision.differences import differences
from app.kinds.supervision.gestures import Gestures
from app.kinds.supervision.keys import (
    StintKey,
    TaskKey,
    assignment_of,
    stint_key,
    stint_of,
    task_key,
)
from solvers.core.clock import DAY, FOREVER, HOUR
from solvers.core.dataset import Assessment
from solvers.core.pins import Rows
from solvers.core.score import Violation
from solvers.core.words import figure
from solvers.supervision.edits import Editor
from solvers.supervision.model import Instance, Roster, Stint
from solvers.supervision.rules import watches
from solvers.supervision.tables import ASSIGNMENTS, BREAKS, SHIFTS

FEWEST_LANES = 3


class SupervisionPresenter:
    draws = False
    thin_lanes = True
    days_a_page = 0
    form_title = "Change times"

    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment
        self._instance: Instance = assessment.data.instance
        self._roster: Roster = assessment.roster
        self._editor = Editor(self._instance, self._roster)
        self._faulty = {
            (found.table, row) for found in assessment.score.violations for row in found.rows
        }
        self._contents: dict[int, RowContent] = {}
        self._charts = BandwidthCharts(self._editor)
        self._gestures = Gestures(self._editor, assessment.tables, self._charts, self.content)

        instance = self._instance
        self.step = instance.grid.minutes
        groups = instance.groups[: 1 + max((task.group for task in instance.tasks), default=0)]
        self.legend: Sequence[Swatch] = swatches(groups)
        self.rows: Sequence[Row] = [self._row(row) for row in range(len(instance.operators))]
        timed = *instance.tasks, *self._roster.shifts, *self._roster.breaks
        self.span, self.typical_minutes = Span(0, DAY), HOUR
        if timed:
            start, end = bars.on_board(
                instance, min(t.start for t in timed), max(t.end for t in timed)
            )
            self.span = Span(start - HOUR, end + HOUR)  # With room to stretch a shift into.
            # These bars are long for their labels, so more of them fit across than is usual.
            lengths = (t.end - t.start for t in instance.tasks or timed)
            self.typical_minutes = int(0.6 * median(lengths) * self.step)

    def content(self, row: int) -> RowContent:
        if row not in self._contents:
            self._contents[row] = self._content(row)
        return self._contents[row]

    def unplanned(self) -> Sequence[Bar]:
        return list(self._open_bars.values())

    def charts(self, keys: Collection[Key], row: int | None) -> Sequence[Chart]:
        return [NOBODY if row is None else self._charts.of_operator(row), self._charts.of_team]

    def search_text(self, row: int) -> str:
        operator = self._instance.operators[row]
        return " ".join(
            (operator.name, *(self._instance.groups[group] for group in operator.skills))
        )

    def locate(self, key: Key) -> Placed | None:
        if isinstance(key, TaskKey | StintKey) and key.operator is not None:
            return placed_among(self.content(key.operator).bars, key, key.operator)
        return Placed(None, self._open_bars[key]) if key in self._open_bars else None

    def keys_of(self, violation: Violation) -> Sequence[Key]:
        if not violation.rows:
            return [
                TaskKey(n, None)
                for n, task in enumerate(self._instance.tasks)
                if task.name == violation.work
            ]
        if violation.table == ASSIGNMENTS.name:
            return [
                task_key(self._editor, a)
                for a in self._roster.assignments
                if a.row in violation.rows
            ]
        is_break = violation.table == BREAKS.name
        stints = self._roster.breaks if is_break else self._roster.shifts
        return [stint_key(stint, is_break) for stint in stints if stint.row in violation.rows]

    def rows_of(self, keys: Collection[Key]) -> Rows:
        editor = self._editor
        items = (assignment_of(editor, key) for key in keys if isinstance(key, TaskKey))
        rows = {
            ASSIGNMENTS.name: [item.row for item in items if item],
            SHIFTS.name: [],
            BREAKS.name: [],
        }
        for key in keys:
            if isinstance(key, StintKey):
                stint = stint_of(editor, key)
                rows[BREAKS.name if key.is_break else SHIFTS.name].append(stint.row)
                if not key.is_break:  # A shift stands for all that is in it.
                    rows[ASSIGNMENTS.name] += (item.row for item in editor.inside(stint))
                    rows[BREAKS.name] += (
                        b.row for b in editor.parts[key.operator].breaks if stint.holds(b)
                    )
        return rows

    def details(self, keys: Collection[Key], row: int | None) -> Sequence[Section]:
        editor, last = self._editor, last_key(keys)
        tasks = [key.task for key in keys if isinstance(key, TaskKey)]
        sections = [details.of_tasks(self._assessment, editor, tasks)] if tasks else []
        if isinstance(last, StintKey):
            describe = details.of_break if last.is_break else details.of_shift
            sections.append(describe(editor, stint_of(editor, last)))
        if row is not None:
            sections.append(details.of_operator(self._assessment, editor, row))
        return sections

    def takers(self, keys: Collection[Key]) -> Collection[int]:
        tasks = [key.task for key in self._gestures.tasks_in(keys)]
        return set(self._editor.takers(tasks) if tasks else ())

    def ways(self, keys: Collection[Key], row: int) -> Iterator[Way]:
        return self._gestures.ways(keys, row)

    def is_on(self, keys: Collection[Key], row: int) -> bool:
        others = (key for key in self._gestures.tasks_in(keys) if key.operator != row)
        return any(own.operator == row for key in others for own in self._editor.holders[key.task])

    def lack(self, keys: Collection[Key], row: int) -> str:
        return ""

    def propose(self, gesture: Gesture) -> Proposal | None:
        return self._gestures.propose(gesture)

    def form(self, keys: Collection[Key], row: int | None, minute: int) -> Form | None:
        return self._gestures.form(keys)

    def differences(self, first: Assessment) -> Sequence[Difference]:
        return differences(Editor(self._instance, first.roster), self._editor)

    @cached_property
    def _open_bars(self) -> dict[Key, Bar]:
        """The most valuable are in the first lanes."""
        tasks, holders = self._instance.tasks, self._editor.holders
        waiting = [number for number in range(len(tasks)) if not holders[number]]
        waiting.sort(key=lambda number: (-tasks[number].mandatory, -tasks[number].priority))
        ranked = [bars.task_bar(self._instance, TaskKey(number, None)) for number in waiting]
        return {bar.keys[0]: bar for bar in stacked_by_rank(ranked)}

    def _row(self, row: int) -> Row:
        instance, part, own = self._instance, self._editor.parts[row], self._editor.tallies[row]
        operator = instance.operators[row]
        starts = [shift.start for shift in part.shifts] or [start for start, _ in operator.windows]
        tables = (ASSIGNMENTS, part.assignments), (SHIFTS, part.shifts), (BREAKS, part.breaks)
        return Row(
            operator.name,
            f"{figure(round(own.length * self.step / HOUR, 1))} h" if part.shifts else "",
            min(starts, default=FOREVER),
            own.length + len(part.assignments) / (1 + len(instance.tasks)),
            any(
                (table.name, item.row) in self._faulty for table, items in tables for item in items
            ),
            lanes=max(FEWEST_LANES, 1 + bars.most_at_once(instance, part.assignments)),
            summary_lanes=FEWEST_LANES,
            facts=[("Priority", figure(own.priority)), ("Penalty", figure(own.penalty))]
            if part.assignments
            else (),
        )

    def _content(self, row: int) -> RowContent:
        instance, part = self._instance, self._editor.parts[row]
        operator = self._instance.operators[row]

        def marked(bar: Bar, table: str, number: int) -> Bar:
            return bar._replace(problem=(table, number) in self._faulty)

        work, pauses = watches(instance, part.assignments), sorted(part.breaks)

        def within(shift: Stint) -> Roster:
            return Roster([watch.item for watch in shift.held(work)], [shift], shift.held(pauses))

        shifts = [
            marked(bars.shift_bar(instance, s, within(s)), SHIFTS.name, s.row)
            for s in sorted(part.shifts)
        ]
        breaks = [
            marked(bars.break_bar(instance, b), BREAKS.name, b.row) for b in sorted(part.breaks)
        ]
        tasks = stacked(
            marked(
                bars.task_bar(instance, task_key(self._editor, a)), ASSIGNMENTS.name, a.row
            )._replace(pinned=a.pinned)
            for a in sorted(part.assignments, key=lambda a: instance.tasks[a.task].group)
        )
        tasks = [bar._replace(lane=bar.lane + 1) for bar in tasks]
        unavailable, until = [], -FOREVER
        for window in (
            bars.on_board(instance, *edges) for edges in operator.windows if edges[0] < edges[1]
        ):
            unavailable += [Span(until, window.start)] * (until < window.start)
            until = max(until, window.end)
        after = operator.limits.preparation
        return RowContent(
            bars=sorted([*shifts, *breaks, *tasks], key=lambda bar: bar.start),
            summaries=[*shifts, *(bar._replace(lane=1) for bar in tasks if bar.problem)],
            unavailable=[*unavailable, Span(until, FOREVER)],
            frames=[Span(bar.start, bar.end) for bar in shifts],
            breaks=[Span(bar.start, bar.end) for bar in breaks],
            preparations=[
                bars.on_board(instance, b.end, b.end + after) for b in part.breaks if after
            ],
        )

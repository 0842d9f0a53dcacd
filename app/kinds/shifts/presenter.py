"""A `shifts` roster as a row of shifts for each employee."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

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
    Way,
)
from app.kinds.keys import last_key, placed_among
from app.kinds.shifts import details
from app.kinds.shifts.bars import (
    Gap,
    ShiftKey,
    gap_bars,
    is_by_rule,
    key_of,
    shift_bar,
    times_text,
    wish_marks,
)
from app.kinds.shifts.charts import cover_chart, focus_of, slot_times
from app.kinds.shifts.gestures import Gestures
from solvers.core.clock import DAY, FOREVER, HOUR, WEEK, day_text
from solvers.core.dataset import Assessment
from solvers.core.pins import Rows
from solvers.core.score import Violation
from solvers.core.words import figure, listed, named, quoted
from solvers.shifts.edits import Editor
from solvers.shifts.model import Instance, Shift, by_employee

_OF_PEOPLE = "pattern", "weekday_limit", "total_minutes"


class ShiftsPresenter:
    draws = True
    thin_lanes = False
    days_a_page = 7
    form_title = "Edit shift"
    typical_minutes = 12 * HOUR + 30  # So that a week is in view at first.

    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment
        self._instance: Instance = assessment.data.instance
        self._editor = Editor(self._instance, assessment.roster)
        self._gestures = Gestures(self._editor, assessment.tables)
        violations = assessment.score.violations
        self._faulty_people = {found.work for found in violations}
        # A wrong number of shifts is the fault of a person, not of any one shift.
        self._faulty_rows = {row for v in violations if v.rule not in _OF_PEOPLE for row in v.rows}
        self._contents: dict[int, RowContent] = {}

        instance, roster = self._instance, assessment.roster
        self.step, self.legend = instance.grid.minutes, instance.skills
        if is_by_rule(instance):
            self.legend = [rule.name for rule in instance.rules]
        self.rows: Sequence[Row] = [self._row(row) for row in range(len(instance.employees))]
        self.span = Span(
            min(
                instance.first_minute,
                int(slot_times(instance)[0]),
                *(shift.start for shift in roster),
            ),
            max([instance.midnight(instance.days) + 9 * HOUR, *(shift.end for shift in roster)]),
        )

    def content(self, row: int) -> RowContent:
        if row not in self._contents:
            instance, editor, employee = self._instance, self._editor, self._instance.employees[row]
            bars = stacked(
                shift_bar(instance, s, key_of(editor, s), s.row in self._faulty_rows)
                for s in editor.work[row]
            )
            away = [
                Span(instance.midnight(day), instance.midnight(day + 1))
                for day in sorted(employee.absent)
            ]
            self._contents[row] = RowContent(bars, unavailable=away, wishes=wish_marks(editor, row))
        return self._contents[row]

    def unplanned(self) -> Sequence[Bar]:
        return list(self._gaps.values())

    def charts(self, keys: Collection[Key], row: int | None) -> Sequence[Chart]:
        last = last_key(keys)
        chosen = [last] if isinstance(last, Gap) else self._gestures.shifts_in([last])
        return [
            self._chart._replace(focus=focus_of(self._instance, chosen[0].skill, chosen[0].rule))
            if chosen
            else self._chart
        ]

    def search_text(self, row: int) -> str:
        return " ".join((self.rows[row].name, *self._instance.employees[row].skills))

    def locate(self, key: Key) -> Placed | None:
        if isinstance(key, ShiftKey):
            return placed_among(self.content(key.employee).bars, key, key.employee)
        return Placed(None, self._gaps[key]) if key in self._gaps else None

    def keys_of(self, violation: Violation) -> Sequence[Key]:
        return [
            key_of(self._editor, shift)
            for shift in self._editor.roster
            if shift.row in violation.rows
        ]

    def rows_of(self, keys: Collection[Key]) -> Rows:
        return {"assignments": [shift.row for shift in self._gestures.shifts_in(keys)]}

    def details(self, keys: Collection[Key], row: int | None) -> Sequence[Section]:
        shifts, gaps = self._gestures.shifts_in(keys), [key for key in keys if isinstance(key, Gap)]
        sections = (
            [details.of_shifts(self._editor, shifts)]
            if shifts
            else [details.of_gap(self._editor, gap) for gap in gaps[-1:]]
        )
        return (
            sections
            if row is None
            else [*sections, details.of_employee(self._assessment, self._editor, row)]
        )

    def takers(self, keys: Collection[Key]) -> Collection[int]:
        if shifts := self._gestures.shifts_in(keys):
            return set(self._editor.takers(shifts))
        gaps = [key for key in keys if isinstance(key, Gap)]
        return {
            row
            for row, employee in enumerate(self._instance.employees)
            for gap in gaps[-1:]
            if gap.skill in ("", *employee.skills)
            and self._instance.day_of(gap.start) not in employee.absent
        }

    def ways(self, keys: Collection[Key], row: int) -> Iterator[Way]:
        return self._gestures.ways(keys, row)

    def lack(self, keys: Collection[Key], row: int) -> str:
        employee = self._instance.employees[row]
        gaps = [key for key in keys if isinstance(key, Gap)]
        wanted = [shift.skill for shift in self._gestures.shifts_in(keys)] or [
            gap.skill for gap in gaps if gap.skill
        ]
        lacked = dict.fromkeys(quoted(skill) for skill in wanted if skill not in employee.skills)
        return f"{named('Employee', employee.name)} lacks {listed(lacked)}." if lacked else ""

    def propose(self, gesture: Gesture) -> Proposal | None:
        return self._gestures.propose(gesture)

    def form(self, keys: Collection[Key], row: int | None, minute: int) -> Form | None:
        return self._gestures.form(keys, row, minute)

    def differences(self, first: Assessment) -> Sequence[Difference]:
        instance, found = self._instance, []
        for employee, *both in zip(
            instance.employees, by_employee(instance, first.roster), self._editor.work, strict=True
        ):
            days = defaultdict[int, tuple[list[Shift], list[Shift]]](lambda: ([], []))
            for side, work in enumerate(both):
                for shift in work:
                    days[shift.start // DAY][side].append(shift)
            for day, sides in sorted(days.items()):
                one, other = (
                    listed(
                        f"{times_text(s)} {s.skill}, {instance.rules[s.rule].name}" for s in side
                    )
                    or "off"
                    for side in sides
                )
                if one != other:
                    found.append(
                        Difference(
                            employee.name,
                            day_text(day * DAY),
                            one,
                            other,
                            [key_of(self._editor, s) for s in sides[1]],
                        )
                    )
        return found

    @cached_property
    def _chart(self) -> Chart:
        return cover_chart(self._instance, self._editor.cover, self._editor.staffing)

    @cached_property
    def _gaps(self) -> dict[Key, Bar]:
        return {
            bar.keys[0]: bar
            for bar in stacked_by_rank(gap_bars(self._editor, slot_times(self._instance)))
        }

    def _row(self, row: int) -> Row:
        instance, work = self._instance, self._editor.work[row]
        name = self._instance.employees[row].name
        hours = [
            details.hours_of(self._editor, shifts) for shifts in details.by_week(self._editor, row)
        ]
        problem = any(shift.row in self._faulty_rows for shift in work)
        return Row(
            name,
            f"{figure(sum(hours) / len(hours), decimals=1)} h a week" if work else "",
            min((shift.start % DAY for shift in work), default=FOREVER),
            sum(hours),
            problem or (name in self._faulty_people and bool(self._editor.roster)),
            lanes=(1 + max(bar.lane for bar in self.content(row).bars) if problem else 1)
            + bool(instance.employees[row].requests),
            weekly={
                week: figure(own, decimals=1)
                for week, own in enumerate(hours, instance.first_minute // WEEK)
            }
            if work
            else {},
        )

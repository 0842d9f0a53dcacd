"""A `shifts` roster as a row of shifts for each employee."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property, lru_cache

from app.board.lanes import stacked
from app.board.lazy_rows import LazyRows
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
)
from app.kinds.keys import last_key, placed_among
from app.kinds.shifts import details
from app.kinds.shifts.bars import (
    Gap,
    ShiftKey,
    absence_captions,
    closed_times,
    gap_bars,
    is_grid,
    key_of,
    legend_of,
    shift_bar,
    times_text,
    wish_marks,
)
from app.kinds.shifts.charts import CoverChart, slot_times
from app.kinds.shifts.gestures import Gestures
from app.rota.month import OF_PEOPLE
from solvers.core.clock import DAY, FOREVER, HOUR, WEEK, day_text
from solvers.core.dataset import Assessment
from solvers.core.pins import Rows
from solvers.core.score import Violation
from solvers.core.words import figure, listed, named, quoted
from solvers.shifts.edits import Editor
from solvers.shifts.model import Instance, Shift, by_employee


@lru_cache(maxsize=1024)
def _hours_text(hours: float) -> str:
    """Few different totals make up a roster's thousand weeks."""
    return figure(hours, decimals=1)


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
        self._chart = CoverChart(self._editor)
        self._gestures = Gestures(self._editor, assessment.tables, self._chart)
        violations = assessment.score.violations
        self._faulty_people = {found.work for found in violations}
        self._faulty_rows = {row for v in violations if v.rule not in OF_PEOPLE for row in v.rows}
        self._contents: dict[int, RowContent] = {}

        instance, roster = self._instance, assessment.roster
        firsts = (work[0].start for work in self._editor.work if work)
        self.step = instance.grid.minutes
        if is_grid(instance) and all(rule.code for rule in instance.rules if not rule.by_hand):
            self.typical_minutes = 55 * HOUR  # Codes are short, so a month can be in view.
        self.legend: Sequence[Swatch] = legend_of(instance)
        self.rows: Sequence[Row] = LazyRows(len(instance.employees), self._row)
        self.span = Span(
            min(
                instance.first_minute,
                int(slot_times(instance)[0]),
                *firsts,
            ),
            max([instance.midnight(instance.days) + 9 * HOUR, *[shift.end for shift in roster]]),
        )

    def content(self, row: int) -> RowContent:
        if row not in self._contents:
            instance, editor = self._instance, self._editor
            bars = stacked(
                shift_bar(instance, s, key_of(editor, s), s.row in self._faulty_rows)
                for s in editor.work[row]
            )
            self._contents[row] = RowContent(
                bars,
                stacked(bar.as_day() for bar in bars if bar.fills_day),
                [*closed_times(instance, row)],
                absence_captions(instance, row),
                wishes=wish_marks(editor, row),
            )
        return self._contents[row]

    def unplanned(self) -> Sequence[Bar]:
        return list(self._gaps.values())

    def charts(self, keys: Collection[Key], row: int | None) -> Sequence[Chart]:
        last, focus = last_key(keys), None
        if isinstance(last, Gap):
            skill, types = (None, last.need.types) if last.need else (last.skill, ())
            focus = self._chart.focus(skill, types)
        for shift in self._gestures.shifts_in([last]):
            focus = self._chart.focus(shift.skill, (shift.rule,))
        return [self._chart.shown if focus is None else self._chart.shown._replace(focus=focus)]

    def search_text(self, row: int) -> str:
        employee = self._instance.employees[row]
        return " ".join((employee.name, *employee.skills, *employee.groups))

    def locate(self, key: Key) -> Placed | None:
        if isinstance(key, ShiftKey):
            return placed_among(self.content(key.employee).bars, key, key.employee)
        return Placed(None, self._gaps[key]) if key in self._gaps else None

    def keys_of(self, violation: Violation) -> Sequence[Key]:
        if violation.rule == "staffing" and not violation.rows:
            return [
                gap
                for gap in self._gaps
                if isinstance(gap, Gap) and self._is_behind(gap, violation)
            ]
        rows = {*violation.rows}
        return [key_of(self._editor, shift) for shift in self._editor.roster if shift.row in rows]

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
        instance, gaps = self._instance, [key for key in keys if isinstance(key, Gap)]
        return {
            row
            for row, employee in enumerate(instance.employees)
            for gap in gaps[-1:]
            if gap.suits(instance, row)
            and instance.day_of(gap.start) not in employee.absent
            and (not gap.need or self._editor.can_take(self._gestures.filling(gap, row)))
        }

    def ways(self, keys: Collection[Key], row: int) -> Iterator[Way]:
        return self._gestures.ways(keys, row)

    def is_on(self, keys: Collection[Key], row: int) -> bool:
        return self._gestures.is_on(keys, row)

    def lack(self, keys: Collection[Key], row: int) -> str:
        employee = self._instance.employees[row]
        gaps = [key for key in keys if isinstance(key, Gap)]
        name, shifts = named("Employee", employee.name), self._gestures.shifts_in(keys)
        wanted = [
            each.skill for each in shifts or gaps if each.skill not in (None, *employee.skills)
        ]
        if lacked := dict.fromkeys(quoted(skill) for skill in wanted if skill):
            return f"{name} lacks {listed(lacked)}."
        if wanted:
            return f"{name} has a skill, and this is for people who have none."
        needs = [gap.need for gap in gaps[-1:] if gap.need and not shifts]
        return "".join(
            f"{name} does not count as 1 {need.whom}." for need in needs if row not in need.people
        )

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
                        f"{times_text(s)} {s.skill}".rstrip() + f", {instance.rules[s.rule].name}"
                        for s in side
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
    def _gaps(self) -> dict[Key, Bar]:
        return {bar.keys[0]: bar for bar in gap_bars(self._editor, slot_times(self._instance))}

    def _is_behind(self, gap: Gap, violation: Violation) -> bool:
        """Whether it is what a row of `staffing` lacks."""
        day = self._instance.day_of(gap.start)
        return bool(
            gap.need
            and any(violation.limit == (row, day, *gap.need.types) for row in gap.need.rows)
        )

    def _row(self, row: int) -> Row:
        instance, work = self._instance, self._editor.work[row]
        name = self._instance.employees[row].name
        hours = [own for _, own in details.by_week(self._editor.lines[row])]
        problem = not self._faulty_rows.isdisjoint([shift.row for shift in work])
        content = self.content(row) if problem else RowContent(())  # Only then can bars overlap.
        lanes = 1 + max((bar.lane for bar in (*content.bars, *content.summaries)), default=0)
        return Row(
            name,
            f"{figure(sum(hours) * 7 / instance.days, decimals=1)} h/week" if work else "",
            min([shift.start % DAY for shift in work], default=FOREVER),
            sum(hours),
            problem or (name in self._faulty_people and bool(self._editor.roster)),
            lanes=lanes + bool(instance.employees[row].requests),
            weekly={
                week: _hours_text(own)
                for week, own in enumerate(hours, instance.first_minute // WEEK)
            }
            if work
            else {},
        )

"""What a rota says on the wall. The printed page and the workbook's sheet both show this."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from app.look.changes import not_valid
from app.look.colours import on_paper
from app.rota.headcounts import HOURS_SHORT
from app.rota.month import AWAY, Absence, Month, short_times
from solvers.core.clock import DAY, to_day
from solvers.core.dataset import Assessment
from solvers.core.diary import times_text
from solvers.core.words import counted
from solvers.shifts.codes import has_one_shape, short_forms
from solvers.shifts.drafts import usual_times
from solvers.shifts.kind import SHIFTS
from solvers.shifts.model import Shift

LEAVE = "Leave"
MUST, WISH = "Staffing breaks a rule", "Staffing is not as wished"
BROKEN = "Breaks a rule"
# Every other reason reads as leave. If only sickness were hidden, the hiding would give it away.
_PUBLIC_REASONS = (AWAY.casefold(), "training", "course", "study", "study day", "study leave")
_MOST_FOOTNOTES = 12


class Meaning(NamedTuple):
    """A shift type in the legend."""

    code: str  # Empty where its cells show times.
    fill: str
    text: str


class Total(NamedTuple):
    title: str
    texts: Sequence[str]  # By person.
    follows_shifts: bool = True


class Wall:
    """Why someone is away is their own business, unless `reasons` are asked for."""

    def __init__(self, plan: Assessment, name: str, reasons: bool = False) -> None:
        self.month, self.name, self._reasons = Month(plan), name, reasons
        self.instance = instance = self.month.instance
        self.days = range(instance.days)
        self.warning = "" if plan.score.feasible else not_valid(plan.score)
        self.work = [defaultdict[int, list[Shift]](list) for _ in instance.employees]
        self.shifts, self._outside = list[Shift](), 0
        for shift in sorted(plan.roster):
            if (day := instance.day_of(shift.start)) in self.days:
                self.work[shift.employee][day].append(shift)
                self.shifts.append(shift)
            else:
                self._outside += 1

    def days_between(self, first: date | None, last: date | None) -> range:
        zero = to_day(self.month.first_day)
        start, stop = to_day(first or date.min) - zero, to_day(last or date.max) + 1 - zero
        return range(max(0, start), min(len(self.days), stop))

    def text(self, person: int, day: int) -> str:
        """All that there is to say of its shifts, in a form that imports again."""
        return "+".join(map(self._text_of, self.work[person].get(day, ())))

    def brief_text(self, person: int, day: int) -> str:
        """Among codes, a few odd times go in footnotes, so that the columns stay narrow."""
        shifts = self.work[person].get(day, ())
        if not self._has_footnotes:
            return self.text(person, day)
        return "+".join(self.month.codes[s.rule] + "*" * (not self._is_usual(s)) for s in shifts)

    def fill(self, type: int) -> str:
        return on_paper(self.month.colours[type])

    def skill_mark(self, shift: Shift) -> str:
        """Only where it is not the person's first."""
        is_plain = shift.skill == self.instance.employees[shift.employee].skills[0]
        return "" if is_plain else self._skill_marks.get(shift.skill, "")

    def bands(self, person: int, days: range) -> Iterator[Absence]:
        """Their days away, with what the wall calls them. A shift cuts a band in two."""
        labels = {
            day: reason if self._reasons else _in_public(reason)
            for stretch, reason in self.month.absences(person)
            for day in stretch
            if day not in self.work[person]
        }
        for label, run in groupby(days, labels.get) if labels else ():
            if label is not None:
                own = [*run]
                yield Absence(range(own[0], own[-1] + 1), label)

    def is_weekend(self, day: int) -> bool:
        return self.instance.weekday(day) >= 5

    def day_name(self, day: int) -> str:
        own = self.month.date(day)
        return f"{own.day} {own:%b}"

    @cached_property
    def counted_rows(self) -> list[int]:
        """Those of the headcounts that have anything to say."""
        counts, used = self.month.headcounts, {shift.rule for shift in self.shifts}
        return [
            row
            for row in counts.rows
            if row in (*used, HOURS_SHORT) or any(counts.on(day)[row].reasons for day in self.days)
        ]

    @cached_property
    def totals(self) -> list[Total]:
        each = [*map(self.month.totals, self.month.editor.lines)]
        others = (
            Total("Due", _aligned([own.due for own in each]), False),
            Total("Nights", [str(own.nights) for own in each]),
            Total("Weekends", [str(own.weekends) for own in each]),
        )
        hours = Total("Hours", _aligned([own.hours for own in each]))
        return [hours, *(own for own in others if {*own.texts} - {"0", ""})]

    def meaning(self, type: int) -> Meaning:
        own, code = self.instance.rules[type], self.month.codes[type]
        if own.by_hand or has_one_shape(own):
            times = times_text(*usual_times(self.instance, type, 0))
            return Meaning(code, self.fill(type), f"{own.name} {times}")
        return Meaning("", self.fill(type), own.name)

    def skills_in(self, shifts: Collection[Shift]) -> list[tuple[str, str]]:
        """The marks that these shifts have, each with its skill."""
        return sorted({(mark, s.skill) for s in shifts if (mark := self.skill_mark(s))})

    def footnotes(self, shifts: Collection[Shift]) -> Iterator[str]:
        for shift in shifts if self._has_footnotes else ():
            if not self._is_usual(shift):
                day = self.day_name(self.instance.day_of(shift.start))
                yield f"* {self.month.name(shift.employee)}, {day}: {times_text(*shift[:2])}"

    def holidays(self, days: range) -> list[tuple[int, str]]:
        return sorted((day, name) for day, name in self.month.holidays.items() if day in days)

    @property
    def remarks(self) -> list[str]:
        unseen = f"Not shown: {counted(self._outside, 'shift')} outside the period"
        return [unseen] * bool(self._outside)

    def _is_usual(self, shift: Shift) -> bool:
        """Whether the legend has its times."""
        own, day = self.instance.rules[shift.rule], self.instance.day_of(shift.start)
        is_coded = own.by_hand or has_one_shape(own)
        return is_coded and shift[:2] == usual_times(self.instance, shift.rule, day)

    def _text_of(self, shift: Shift) -> str:
        own, code = self.instance.rules[shift.rule], self.month.codes[shift.rule]
        if self._is_usual(shift):
            return code
        times = (times_text if shift.end - shift.start > DAY else short_times)(*shift[:2])
        return f"{code} {times}" if own.by_hand or has_one_shape(own) else times

    @cached_property
    def _has_footnotes(self) -> bool:
        odd = [shift for shift in self.shifts if not self._is_usual(shift)]
        return len(odd) <= _MOST_FOOTNOTES and all(self.meaning(s.rule).code for s in odd)

    @cached_property
    def _skill_marks(self) -> dict[str, str]:
        marks: dict[str, str] = {}
        people = self.instance.employees
        others = {s.skill for s in self.shifts if s.skill != people[s.employee].skills[0]}
        for skill in sorted(others - {""}):
            forms = (form.lower() for form in short_forms(skill))
            marks[skill] = next(form for form in forms if form not in marks.values())
        return marks


def wall_of(plan: Assessment, name: str, reasons: bool = False) -> Wall | None:
    """Only a rota has one."""
    return Wall(plan, name, reasons) if plan.data.kind is SHIFTS else None


def hides_reasons(plan: Assessment) -> bool:
    """Whether asking for reasons would make the wall say more."""
    people = plan.data.instance.employees if plan.data.kind is SHIFTS else ()
    reasons = {own.absences[day] for own in people for day in own.absent}
    return any(_in_public(reason) != reason for reason in reasons)


def _aligned(hours: Sequence[float | None]) -> list[str]:
    """All have a decimal if any needs one, so that they line up."""
    decimals = int(any(round(own or 0, 1) % 1 for own in hours))
    return ["" if own is None else f"{own:.{decimals}f}" for own in hours]


def _in_public(reason: str) -> str:
    return reason if not reason or reason.casefold() in _PUBLIC_REASONS else LEAVE

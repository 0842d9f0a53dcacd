"""A roster as people by days, with codes, totals and headcounts. The screen and the wall share it.

People are numbered as in the instance, and days count from the period's first.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import cache, cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple

from app.look.colours import own_colour
from app.rota.days_off import pinned_days_off
from app.rota.headcounts import Headcounts
from solvers.core.clock import DAY, HOUR, to_date
from solvers.core.dataset import Assessment
from solvers.core.score import Violation
from solvers.core.words import figure
from solvers.shifts.codes import codes_of, has_one_shape
from solvers.shifts.drafts import usual_times
from solvers.shifts.edits import Editor
from solvers.shifts.loads import amounts_of
from solvers.shifts.model import Employee, Instance, Request, Shift
from solvers.shifts.score import wishes
from solvers.shifts.scoring.phrases import dates_text
from solvers.shifts.scoring.stated import hours_due
from solvers.shifts.scoring.views import Line

Place = tuple[int, int]
"""A person and a day."""

MOST_DAYS_OF_HISTORY = 3
AWAY = "Away"  # For an absence with no reason.
# A wrong number of shifts is the fault of a person, not of any one shift.
OF_PEOPLE = "pattern", "weekday_limit", "total_minutes", "totals"


class Cell(NamedTuple):
    text: str = ""  # Empty on a day off.
    colour: int | None = None
    is_pinned: bool = False
    is_broken: bool = False
    is_granted: bool | None = None  # None if there is no wish.


class Absence(NamedTuple):
    days: range
    reason: str  # Empty outside their employment.


class Totals(NamedTuple):
    hours: float
    due: float | None  # By their contract.
    nights: int
    weekends: int

    @property
    def hours_text(self) -> str:
        worked = figure(self.hours, decimals=1)
        return worked if self.due is None else f"{worked} of {figure(self.due, decimals=1)}"


class Section(NamedTuple):
    title: str
    people: Sequence[int]


class Month:
    """The period need not be a calendar month. It never changes: an edit makes a new one."""

    def __init__(self, assessment: Assessment) -> None:
        self.assessment = assessment
        self.instance: Instance = assessment.data.instance
        self.editor = Editor(self.instance, assessment.roster)
        self.codes, self.colours, self.sections = _looks(self.instance)
        self.days = range(max(self.instance.known.start, -MOST_DAYS_OF_HISTORY), self.instance.days)
        self.first_day = to_date(self.instance.first_minute // DAY)
        self.is_blank = not assessment.roster
        self.headcounts = Headcounts(self.editor)
        self._cell = cache(self._plain_cell)  # Thousands of shifts are alike.
        self._cells: dict[int, dict[int, Cell]] = {}

    @property
    def title(self) -> str:
        return self.title_of(range(self.instance.days))

    def title_of(self, days: range) -> str:
        first, last = self.date(days[0]), self.date(days[-1])
        if is_calendar_month(first, last):
            return f"{first:%B %Y}"
        return dates_text(first, last) + f" {last.year}" * (first.year == last.year)

    @property
    def has_fixed_types(self) -> bool:
        return all(own.by_hand or has_one_shape(own) for own in self.instance.rules)

    def date(self, day: int) -> date:
        return self.first_day + timedelta(day)

    def name(self, person: int) -> str:
        return self.instance.employees[person].name

    def cells(self, person: int) -> dict[int, Cell]:
        """By day, with history. A plain day off has none."""
        if person not in self._cells:
            self._cells[person] = self.cells_of(self.editor.lines[person])
        return self._cells[person]

    def cells_of(self, line: Line) -> dict[int, Cell]:
        off, broken, history = (
            self.days_off.get(line.number, ()),
            self._broken,
            line.employee.history,
        )
        cells = {day: Cell(is_pinned=True) for day in off}
        days = (*(self.instance.day_of(shift.start) for shift in history), *line.days)
        for day, shift in zip(days, (*history, *line.work), strict=True):
            cell = self._cell(shift.start, shift.end, shift.rule, shift.pinned)
            if other := cells.get(day):  # A second shift, or one on a pinned day off.
                text = "+".join(filter(None, (other.text, cell.text)))
                cell = Cell(
                    text, cell.colour, shift.pinned or (other.is_pinned and day not in off), True
                )
            elif day >= 0 and shift.row in broken:
                cell = cell._replace(is_broken=True)
            cells[day] = cell
        for wish, is_granted in wishes(line):
            cell = cells.get(wish.day, Cell())
            cells[wish.day] = cell._replace(is_granted=is_granted and cell.is_granted is not False)
        return cells

    def text_of(self, shift: Shift) -> str:
        """Its code or, where its type leaves them open, its times."""
        type, day = self.instance.rules[shift.rule], self.instance.day_of(shift.start)
        if has_one_shape(type) and shift[:2] == usual_times(self.instance, shift.rule, day):
            return self.codes[shift.rule]
        return short_times(shift.start, shift.end)

    @cached_property
    def usual_texts(self) -> list[str]:
        """For each type that Solve gives out, about the longest text that it can have."""
        times = "22–22" if self.instance.grid.minutes == HOUR else "22:30–22:30"
        types = zip(self.instance.rules, self.codes, strict=True)
        return [code if has_one_shape(own) else times for own, code in types if not own.by_hand]

    @cached_property
    def odd_texts(self) -> dict[int, str]:
        """By day, the longest text of a shift that is given by hand."""
        types = {number for number, own in enumerate(self.instance.rules) if own.by_hand}
        odd = [shift for shift in self.editor.roster if shift.rule in types] if types else []
        texts = ((self.instance.day_of(shift.start), self.text_of(shift)) for shift in odd)
        return dict(sorted(texts, key=lambda own: len(own[1])))

    def absences(self, person: int) -> Iterator[Absence]:
        return absences_of(self.instance.employees[person])

    def wishes(self, person: int, day: int) -> list[Request]:
        return [own for own in self.instance.employees[person].requests if own.day == day]

    def totals(self, line: Line) -> Totals:
        hours, nights, weekends = amounts_of(line)
        due = None
        if line.employee.hours_per_week is not None:
            due = hours_due(self.instance, line.employee, range(self.instance.days))
        return Totals(hours, due, int(nights), int(weekends))

    def problems_in(self, person: int, day: int) -> list[Violation]:
        return [v for s in self.editor.on_day(person, day) for v in self._broken.get(s.row, ())]

    def problems_of(self, person: int) -> list[Violation]:
        """Those that lie in none of their cells."""
        return self._of_people.get(self.name(person), [])

    def places_of(self, rows: Sequence[int]) -> list[Place]:
        """From rows of the roster."""
        shifts = (self._by_row[row] for row in rows if row in self._by_row)
        return [(shift.employee, self.instance.day_of(shift.start)) for shift in shifts]

    @cached_property
    def days_off(self) -> dict[int, set[int]]:
        """Those that are pinned, by person."""
        pinned = pinned_days_off(self.assessment.data.tables["totals"])
        return {
            person: {(day - self.first_day).days for day in pinned[employee.name]}
            for person, employee in enumerate(self.instance.employees if pinned else ())
            if employee.name in pinned
        }

    @cached_property
    def holidays(self) -> dict[int, str]:
        records = self.assessment.data.tables["holidays"].records("day", "name")
        return {(day - self.first_day).days: name or "Holiday" for _, day, name in records}

    def _plain_cell(self, start: int, end: int, type: int, is_pinned: bool) -> Cell:
        return Cell(self.text_of(Shift(start, end, 0, type, "")), self.colours[type], is_pinned)

    @cached_property
    def _by_row(self) -> dict[int, Shift]:
        return {shift.row: shift for shift in self.editor.roster}

    @cached_property
    def _broken(self) -> dict[int, list[Violation]]:
        """By row of the roster."""
        found = defaultdict[int, list[Violation]](list)
        for violation in self.assessment.score.violations:
            for row in violation.rows if violation.rule not in OF_PEOPLE else ():
                found[row].append(violation)
        return dict(found)

    @cached_property
    def _of_people(self) -> dict[str | None, list[Violation]]:
        found = defaultdict[str | None, list[Violation]](list)
        for violation in () if self.is_blank else self.assessment.score.violations:
            if violation.rule in OF_PEOPLE or not violation.rows:
                found[violation.work].append(violation)
        return dict(found)


def absences_of(employee: Employee) -> Iterator[Absence]:
    """Each stretch with one reason."""

    def stretch(counted: tuple[int, int]) -> tuple[int, str]:
        place, day = counted
        is_employed = employee.employed.holds(day)
        return day - place, (employee.absences[day] or AWAY) if is_employed else ""

    for (_, reason), run in groupby(enumerate(sorted(employee.absent)), stretch):
        days = [day for _, day in run]
        yield Absence(range(days[0], days[-1] + 1), reason)


def is_calendar_month(first: date, last: date) -> bool:
    return first == last.replace(day=1) and (last + timedelta(1)).day == 1


def short_times(start: int, end: int) -> str:
    """`9–17:30`."""

    def time(minute: int) -> str:
        hour, rest = divmod(minute % DAY, HOUR)
        return f"{hour}:{rest:02}" if rest else str(hour)

    return f"{time(start)}–{time(end) if end % DAY else DAY // HOUR}"


@lru_cache(maxsize=2)
def _looks(instance: Instance) -> tuple[list[str], list[int], list[Section]]:
    colours = [own_colour(own.colour) or number for number, own in enumerate(instance.rules)]
    return codes_of(instance.rules), colours, _sections(instance)


def _sections(instance: Instance) -> list[Section]:
    """By each one's first group or, if nobody has any, first skill."""
    has_groups = any(employee.groups for employee in instance.employees)
    found = defaultdict[str, list[int]](list)
    for number, employee in enumerate(instance.employees):
        found[next(iter(employee.groups if has_groups else employee.skills), "")].append(number)
    if not 1 < len(found) <= len(instance.employees) / 2:
        return [Section("", range(len(instance.employees)))]
    titles = sorted(found, key=lambda title: not title)
    return [Section(title or "Others", found[title]) for title in titles]

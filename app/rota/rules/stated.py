"""The rows of the rule tables as sentences. Some sentences stand for two rows."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from app.rota.grid.state import Light
from app.rota.month import Month
from app.rota.rules.blanks import BLANKS
from app.rota.rules.sentence import Sentence, Standing, Values, one_after_another
from app.rota.strengths import HIGH
from solvers.core.cells import NOT
from solvers.shifts.data.lists import DAY_OFF
from solvers.shifts.data.rule_tables import RULE_TABLES
from solvers.shifts.data.statements import Source
from solvers.shifts.model import OFF
from solvers.shifts.scoring.check import Breach, Check, DailyCheck, PersonalCheck
from solvers.shifts.scoring.stated import rulebook
from storage import revision
from storage.revision import Drafts, Revision, Texts, Working

_COMMON = ("cost", "name", "active")
_COLUMNS = {table.name: [column.name for column in table.columns] for table in RULE_TABLES}
_SATURDAY = 5


@dataclass(frozen=True)
class Template:
    """`rows` have the cells that the sentence fixes. Its blanks fill others; the rest are empty."""

    table: str
    text: str
    rows: tuple[Mapping[str, str], ...] = ({},)

    @property
    def open_columns(self) -> list[str]:
        names = re.findall(r"\{(\w+)\}", self.text)
        filled = {c for name in names for c in (BLANKS[name].columns if name in BLANKS else [name])}
        return [column for column in _COLUMNS[self.table] if column in (*filled, *_COMMON)]

    def written(self, values: Values) -> list[Texts]:
        empty = dict.fromkeys(_COLUMNS[self.table], "")
        own = {column: values.get(column, "") for column in self.open_columns}
        shift = values.get("shift", "")
        return [
            empty | own | {column: text.replace("{shift}", shift) for column, text in row.items()}
            for row in self.rows
        ]

    def read(self, rows: Sequence[Texts]) -> Values | None:
        """None unless the first of these rows say this sentence."""
        values = {column: rows[0].get(column, "") for column in self.open_columns}
        if "{shift}" in self.text:
            values["shift"] = rows[0]["sequence"].partition(" > ")[0]
            if ";" in values["shift"] or values["shift"].startswith(NOT):
                return None
        if "never" in self.text and {DAY_OFF, NOT.strip()} & {*re.split("[; ]", values["shifts"])}:
            return None
        given = [
            {c: row.get(c, "") for c in _COLUMNS[self.table]} for row in rows[: len(self.rows)]
        ]
        return values if given == self.written(values) else None


def _total(text: str, **cells: str) -> Template:
    return Template("totals", text, (cells,))


STAFFING = Template(
    "staffing", "{limits} of {who}[ working as {skill}] on {each_shift}[ {together}] {on}"
)
STREAK = Template("streaks", "{who} has {limits} {shift_days} in a row")
WHOLE_WEEKENDS = Template(
    "sequences",
    "{who} works whole weekends, or has them off",
    ({"sequence": "any > off", "on": "Sat"}, {"sequence": "off > any", "on": "Sat"}),
)
REST_AFTER = Template(
    "sequences",
    "{who} has two days off after a run of {shift}",
    ({"sequence": "{shift} > any;not {shift}"}, {"sequence": "{shift} > off > any"}),
)
SEQUENCE = Template("sequences", "{who} avoids {sequence}[, starting {on}]")
NEVER = _total("{who} never works {shifts}[ {on}]", count="days", per="period", max="0")
DAYS = _total("{who} has {limits} {shift_days}[ {on}] {per}", count="days")
HOURS = _total("{who} works {limits} hours[ of {shifts}][ {on}] {per}", count="hours")
WEEKENDS = _total("{who} works {limits} weekends[ with {shifts}][ {on}] {per}", count="weekends")
BALANCE = _total("{who} is {balance} their contract {per}", count="balance")
ANY_TOTAL = _total("{who} has {limits} {count}[ of {shifts}][ {on}] {per}")
PAIRING = Template("pairings", "{who} works only with {with}[, on {shifts}][, {on}]")
UNAVAILABLE = Template("unavailable", "{who} cannot work {on}[ from {from}][ until {to}]")
# The first that fits a row is used, and each table's last fits any.
TEMPLATES = (
    *(STAFFING, STREAK, WHOLE_WEEKENDS, REST_AFTER, SEQUENCE),
    *(NEVER, DAYS, HOURS, WEEKENDS, BALANCE, ANY_TOTAL, PAIRING, UNAVAILABLE),
)


class Stated(Sentence):
    has_tick = has_strength = can_be_must = can_be_wish = can_be_removed = True

    def __init__(self, template: Template, values: Values, numbers: Sequence[int] = ()) -> None:
        places = [(template.table, number) for number in numbers]
        super().__init__(template.text, values, places, note=values.get("name", ""))
        self.template = template

    def changed(self, working: Working, values: Values) -> Revision:
        rows = self.template.written({**self.values, **values})
        return revision.typing(working, dict(zip(self.places, rows, strict=True)))

    def relaxed(self, working: Working) -> Revision:
        """A wish for several people would as soon leave a shift with none, so one is wished too."""
        first = self.changed(working, {"cost": str(HIGH)})
        least = self.values.get("min", "")
        if self.template is not STAFFING or not least.isdecimal() or int(least) < 2:
            return first
        one = Stated(
            STAFFING, {**self.values, "min": "1", "max": "", "name": "", "cost": str(HIGH)}
        )
        return one_after_another(
            first, revision.typing(first.after, as_new_rows(first.after, [one]))
        )

    def removed(self, working: Working) -> Revision:
        return revision.removing(working, self.template.table, [n for _, n in self.places])

    def standing(self, month: Month) -> Standing:
        sheet = month.assessment.data.tables[self.template.table]
        rows = (number for _, number in self.places if sheet.row(number))
        sources = {Source(sheet.table.name, sheet.numbers.index(number) + 1) for number in rows}
        checks = [own for own in rulebook(month.instance).checks if own.source in sources]
        if not checks:
            return Standing()
        found = [] if month.is_blank else [b for own in checks for b in _breaches(own, month)]
        light = Light(
            _subject_of(self.template, checks[0], month),
            {(s.employee, month.instance.day_of(s.start)) for b in found for s in b.shifts}
            | {(b.employee, day) for b in found if b.employee is not None for day in _marked(b)},
            {(type, b.days.start) for b in found if b.employee is None for type in b.types},
        )
        standing = Standing.after(len(found), self.is_must, light)
        return standing._replace(text="") if month.is_blank else standing


def stated_in(working: Working, table: str) -> Iterator[Stated]:
    numbers = working.numbers(table)
    rows, place = [working.texts(table, number) for number in numbers], 0
    while place < len(rows):
        template, values = next(
            (own, values)
            for own in TEMPLATES
            if own.table == table and (values := own.read(rows[place : place + 2])) is not None
        )
        sentence = Stated(template, values, numbers[place : place + len(template.rows)])
        faults = (own for at in sentence.places for own in working.faults.get(at, ()))
        sentence.fault = next((fault.cause for fault in faults), "")
        place += len(template.rows)
        yield sentence


def as_new_rows(working: Working, sentences: Sequence[Stated]) -> Drafts:
    numbers = {table: count(working.next_number(table)) for table in _COLUMNS}
    return {
        (own.template.table, next(numbers[own.template.table])): row
        for own in sentences
        for row in own.template.written(own.values)
    }


def _breaches(check: Check, month: Month) -> Iterator[Breach]:
    editor = month.editor
    if isinstance(check, PersonalCheck):
        for person in sorted(check.people):
            yield from check.breaches(editor.lines[person])
    elif isinstance(check, DailyCheck):
        for day in filter(check.applies, range(month.instance.days)):
            yield from check.breaches(editor.duty(day))


def _marked(breach: Breach) -> range:
    """A short stretch is marked whole, with its days off."""
    return breach.days if len(breach.days) <= 4 or not breach.shifts else range(0)


def _subject_of(template: Template, check: Check, month: Month) -> Callable[[int, int], bool]:
    cells, lines = check.cells, month.editor.lines
    people = check.people.union(cells.get("with", ()))
    is_weekly = template in (WHOLE_WEEKENDS, WEEKENDS)
    types = None if template in (UNAVAILABLE, NEVER, WHOLE_WEEKENDS) else cells.get("shifts")
    if "sequence" in cells and template is not WHOLE_WEEKENDS:
        types = cells["sequence"][0]

    def is_about(person: int, day: int) -> bool:
        is_its_day = template is WHOLE_WEEKENDS or "on" not in cells or day in cells["on"]
        shift = lines[person].on_day.get(day)
        return (
            person in people
            and cells.get("skill") in (None, shift and shift.skill)
            and is_its_day
            and (not is_weekly or month.instance.weekday(day) >= _SATURDAY)
            and (types is None or lines[person].types.get(day, OFF) in types)
        )

    return is_about

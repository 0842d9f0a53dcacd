"""Turning the answers of set-up into a project's tables. Nothing here imports Qt."""

import re
from calendar import monthrange
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from app.look.blocks import Block
from app.rota.rules import stated
from app.rota.rules.examples import usual
from app.rota.rules.settings import setting
from app.rota.rules.stated import Stated, as_new_rows
from app.rota.strengths import NORMAL
from solvers.core.cells import WEEKDAY_NAMES
from solvers.core.clock import HOUR
from solvers.core.dataset import Dataset
from solvers.core.errors import Fault, InputError
from solvers.core.words import listed, quoted
from solvers.shifts.data.lists import DAY_OFF
from solvers.shifts.data.rule_tables import RULE_TABLES
from solvers.shifts.kind import SHIFTS
from solvers.shifts.loads import is_night
from solvers.shifts.model import Instance, Rule
from storage import revision
from storage.importers.grid import plain
from storage.revision import Drafts, Working

PEOPLE_COLUMNS = ("employee", "groups", "hours_per_week")
TYPE_COLUMNS = ("rule", "code", "start", "end", "break_minutes")
FULL_TIME = "37.5"
USUAL_TYPES: Mapping[str, Block] = {
    "Early, late and night": (
        ("Early", "E", "07:00", "15:00", "30"),
        ("Late", "L", "13:30", "21:30", "30"),
        ("Night", "N", "21:00", "07:30", "30"),
    ),
    "Long days and nights": (
        ("Long day", "LD", "07:00", "19:30", "60"),
        ("Night", "N", "19:00", "07:30", "60"),
    ),
    "A shop's day": (
        ("Opening", "O", "08:00", "16:00", "30"),
        ("Middle", "M", "10:00", "18:00", "30"),
        ("Closing", "C", "12:00", "20:00", "30"),
    ),
}
_COLOURS, _NIGHT_COLOUR = (
    ("#FFE08A", "#8FD3B6", "#F2B5D4", "#99DDFF", "#EE8866", "#BBCC33"),
    "#4F5FA8",
)
_HEADERS = (
    r"(full|staff|employee)?name|staff|employee|person|who",
    r"groups?|grade|band|role|team|job(title)?|post|position",
    r".*(hours|hrs).*|contract(ed)?",
)
_HOURS = re.compile(r"\d{1,3}([.,:]\d+)?\s*(h|hrs?|hours)?")
_SHARE_AT_WORK = 0.86  # Of contract hours. The rest is leave.
_SHARE_AT_NIGHT = 0.7  # Of the people on another shift.
_MOST_PEOPLE = 100_000


class RowError(ValueError):
    """Its message is a sentence about this cell of an answer."""

    def __init__(self, message: str, row: int, column: int) -> None:
        super().__init__(message)
        self.row, self.column = row, column


def following_months(today: date, count: int) -> list[tuple[date, date]]:
    """From this one on."""
    months = (divmod(12 * today.year + today.month - 1 + later, 12) for later in range(count))
    return [(date(y, m + 1, 1), date(y, m + 1, monthrange(y, m + 1)[1])) for y, m in months]


def as_people(block: Block) -> tuple[Block, str]:
    """A pasted table as name, groups and hours, by its headers or else by what its columns hold.

    It also gives a sentence on any columns that were left out.
    """
    meanings = [
        next((n for n, words in enumerate(_HEADERS) if re.fullmatch(words, plain(own))), None)
        for own in block[0]
    ]
    has_header = 0 in meanings
    rows = [row for row in block[has_header:] if "".join(row).strip()]
    if not has_header:
        meanings = [0, *(2 if _are_hours(own) else 1 for own in [*zip(*rows, strict=True)][1:])]
    unclear = [
        place
        for place, own in enumerate(meanings)
        if own is None or (own != 1 and own in meanings[:place])
    ]
    names = [
        quoted(block[0][place]) for place in unclear if any(row[place].strip() for row in rows)
    ]
    meanings = [None if place in unclear else own for place, own in enumerate(meanings)]
    remark = f"Left out, as neither name, group nor hours: {listed(names)}." * bool(names)
    width = 1 + max((own or 0 for own in meanings), default=0)
    return [
        [
            ";".join(
                text.strip()
                for text, own in zip(row, meanings, strict=True)
                if own == wanted and text.strip()
            )
            for wanted in range(width)
        ]
        for row in rows
    ], remark


def _are_hours(cells: Sequence[str]) -> bool:
    filled = [cell.strip() for cell in cells if cell.strip()]
    return bool(filled) and all(map(_HOURS.fullmatch, filled))


@dataclass
class Answers:
    """Each step replaces what it gave before, so that going back loses nothing else."""

    working: Working
    _needs: Sequence[int] = ()  # The rows of `staffing` that the step made.
    _usual: dict[Hashable, Drafts] = field(default_factory=dict)  # Each usual rule, as it was made.

    @classmethod
    def blank(cls) -> "Answers":
        working = Working.of(Dataset.blank(SHIFTS, date.today()), {})
        for key, text in (("w_split_rest", "0"), ("w_fairness", "1")):
            working = setting(working, key, text).after
        return cls(working)

    @property
    def instance(self) -> Instance:
        instance: Instance = self.working.data.instance
        return instance

    def set_period(self, first: date, last: date) -> None:
        texts = {"first_day": str(first), "last_day": str(last), "weeks": ""}
        data = self.working.data.with_settings(texts)
        self.working = Working.of(Dataset(data.kind, data.tables), self.working.drafts)

    def set_people(self, rows: Mapping[int, Sequence[str]]) -> None:
        self._take_back()
        self._replace("employees", PEOPLE_COLUMNS, rows)

    def set_types(self, rows: Mapping[int, Sequence[str]]) -> None:
        for row, texts in rows.items():
            for column in (place for place in (0, 2, 3) if not texts[place]):
                raise RowError("A shift type needs a name, a start and an end.", row, column)
        self._take_back()
        self._replace("shift_rules", TYPE_COLUMNS, rows)
        numbers, nights = self.working.numbers("shift_rules"), 0
        colours = {}
        for place, (number, type) in enumerate(zip(numbers, self.instance.rules, strict=True)):
            is_first_night = _is_night(type) and not nights
            colour = _NIGHT_COLOUR if is_first_night else _COLOURS[(place - nights) % len(_COLOURS)]
            colours["shift_rules", number], nights = {"colour": colour}, nights + is_first_night
        self.working = revision.typing(self.working, colours).after

    def usual_needs(self) -> list[int]:
        """By shift type: as many as the contracts can staff every day."""
        shares = [_SHARE_AT_NIGHT if _is_night(own) else 1.0 for own in self.instance.rules]
        hours, needs = _SHARE_AT_WORK * self.contract_hours / 7, [1] * len(shares)
        while True:
            next_type = min(range(len(needs)), key=lambda own: (needs[own] + 0.5) / shares[own])
            needs[next_type] += 1
            if (
                sum(
                    need * _hours(own) for need, own in zip(needs, self.instance.rules, strict=True)
                )
                > hours
            ):
                needs[next_type] -= 1
                return needs

    @property
    def contract_hours(self) -> float:
        """In a week."""
        hours = (own.hours_per_week for own in self.instance.employees)
        return sum(float(FULL_TIME) if own is None else own for own in hours)

    def hours_for(self, needs: Sequence[Sequence[int]]) -> float:
        return sum(
            sum(week) * _hours(own) for week, own in zip(needs, self.instance.rules, strict=True)
        )

    def set_needs(self, needs: Sequence[Sequence[int]]) -> None:
        """By shift type and weekday. Spare hours go to a shift with room for one more."""
        alike = defaultdict[tuple[int, str], list[str]](list)
        for type, week in zip(self.instance.rules, needs, strict=True):
            for need in dict.fromkeys(week):
                alike[need, _weekdays([own == need for own in week])].append(type.name)
        rows = []
        for (need, on), types in alike.items():
            where = {"shifts": ";".join(types), "on": on}
            rows.append(
                Stated(stated.STAFFING, where | ({"min": str(need)} if need else {"max": "0"}))
            )
        for (need, on), types in alike.items():
            cells = {"shifts": ";".join(types), "on": on, "max": str(need + 1), "cost": str(NORMAL)}
            rows += [Stated(stated.STAFFING, cells)] * bool(need)
        self._take_back()
        self._needs = [number for _, number in self._add(rows)]
        for rule in usual(self.instance):
            # It is the same rule, whichever names the answers have put in its blanks.
            is_of_days_off = rule.values.get("shifts") == DAY_OFF
            if (sort := (rule.text, *rule.values, is_of_days_off)) not in self._usual:
                self._usual[sort] = self._add([rule])

    def dataset(self) -> Dataset:
        """Without the rules that are not ticked. Raises InputError if one that is has a fault."""
        working = self.working
        for table in RULE_TABLES:
            numbers = [
                n
                for n in working.numbers(table.name)
                if working.texts(table.name, n)["active"] == "no"
            ]
            working = revision.removing(working, table.name, numbers).after if numbers else working
        for faults in working.faults.values():
            raise InputError(Fault(f"Mend the rule that is marked in red. {faults[0].cause}"))
        return working.data

    def _add(self, rules: Sequence[Stated]) -> Drafts:
        new = as_new_rows(self.working, rules)
        self.working = revision.typing(self.working, new).after
        return {place: self.working.texts(*place) for place in new}

    def _take_back(self) -> None:
        """The rules that set-up made, and nobody changed, follow from the answers anew."""
        places = [("staffing", number) for number in self._needs]
        for sort, rows in [*self._usual.items()]:
            if all(self.working.texts(*place) == texts for place, texts in rows.items()):
                places += self._usual.pop(sort)
        for table in {table for table, _ in places}:
            numbers = [number for own, number in places if own == table]
            self.working = revision.removing(self.working, table, numbers).after
        self._needs = ()

    def _replace(
        self, table: str, columns: Sequence[str], rows: Mapping[int, Sequence[str]]
    ) -> None:
        """Someone who stays keeps their row, and so whatever rules name them."""
        working = self.working
        numbers = {working.texts(table, n)[columns[0]]: n for n in working.numbers(table)}
        gone = [
            n for name, n in numbers.items() if all(name != texts[0] for texts in rows.values())
        ]
        new = [texts[0] for texts in rows.values() if texts[0] not in numbers]
        if len(gone) == len(new) == 1:  # That is a renaming.
            numbers[new[0]] = gone.pop()
        first = working.next_number(table)
        places = {(table, numbers.pop(texts[0], first + row)): row for row, texts in rows.items()}
        cells = {place: dict(zip(columns, rows[row], strict=True)) for place, row in places.items()}
        working = revision.typing(working, cells).after
        for place in (place for place in places if place in working.faults):
            fault = working.faults[place][0]
            column = columns.index(fault.column) if fault.column in columns else 0
            raise RowError(fault.cause, places[place], column)
        self.working = revision.removing(working, table, gone).after


def needs_in(rows: Sequence[Sequence[str]]) -> list[list[int]]:
    """An empty cell is nobody."""
    for row, texts in enumerate(rows):
        for column, text in enumerate(texts):
            if text and not (text.isascii() and text.isdecimal() and int(text) <= _MOST_PEOPLE):
                raise RowError(f"{quoted(text)} is not a number of people.", row, column)
    return [[int(text or 0) for text in texts] for texts in rows]


def _weekdays(chosen: Sequence[bool]) -> str:
    """`Mon-Fri`, or nothing for all."""
    runs = re.finditer("1+", "".join(str(int(own)) for own in chosen))
    ends = (
        dict.fromkeys((WEEKDAY_NAMES[run.start()], WEEKDAY_NAMES[run.end() - 1])) for run in runs
    )
    return "" if all(chosen) else ";".join(map("-".join, ends))


def _is_night(type: Rule) -> bool:
    return is_night(type.starts.least, type.starts.least + type.lengths.least)


def _hours(type: Rule) -> float:
    return max(1, type.lengths.least - type.break_minutes) / HOUR

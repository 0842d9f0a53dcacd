"""Musts that are columns of people or shift types. Rows that agree make one sentence."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from app.data.entries import cause_of, draft_text
from app.rota.grid.state import Light
from app.rota.month import Month
from app.rota.rules import stated
from app.rota.rules.sentence import Sentence, Standing, Values, one_after_another
from app.rota.rules.stated import Stated, Template, as_new_rows
from solvers.core.clock import HOUR
from solvers.core.score import Violation
from solvers.core.words import listed, named
from solvers.shifts.tables import EMPLOYEES
from storage import revision
from storage.revision import Revision, Working

_NO_LIMIT = ("", "-1")
_WHOLE_ROWS = ("weekday_limits", "rule_limits", "successions")  # Each row is just the one rule.


@dataclass(frozen=True)
class Form:
    """`as_wish` is the stated rule that says the same, with the column that fills each blank."""

    table: str
    text: str
    columns: tuple[str, ...]
    violations: tuple[str, ...]
    as_wish: tuple[Template, Mapping[str, str]] | None = None
    subject: str = "employee"
    off: Mapping[str, str] = field(default_factory=dict)  # Where a blank cell means a default.
    words: str = ""  # Those in its violations that tell them from another sentence's.


FORMS = (
    Form(
        "employees",
        "{subject} rests at least {min_rest_minutes} hours between shifts",
        ("min_rest_minutes",),
        ("rest",),
        off={"min_rest_minutes": "0"},
    ),
    Form(
        "employees",
        "{subject} works at most {max_week_minutes} hours from Monday to Sunday",
        ("max_week_minutes",),
        ("week_minutes",),
        (stated.HOURS, {"per": "week", "max": "{max_week_minutes}"}),
        off={"max_week_minutes": "10080"},
    ),
    Form("employees", "{subject} works {pattern} shifts a week", ("pattern",), ("pattern",)),
    Form(
        "employees",
        "{subject} starts at {earliest_start} or later",
        ("earliest_start",),
        ("employee_time",),
        words="starts before",
    ),
    Form(
        "employees",
        "{subject} finishes by {latest_end}",
        ("latest_end",),
        ("employee_time",),
        words="ends after",
    ),
    Form(
        "employees",
        "{subject} has shifts[ of at least {min_shift_minutes} hours]"
        "[ of at most {max_shift_minutes} hours]",
        ("min_shift_minutes", "max_shift_minutes"),
        ("employee_length",),
    ),
    Form(
        "working_time",
        "{subject} works at least {min_minutes} hours in the period, less paid leave",
        ("min_minutes",),
        ("total_minutes",),
        words="the least is",
    ),
    Form(
        "working_time",
        "{subject} works at most {max_minutes} hours in the period",
        ("max_minutes",),
        ("total_minutes",),
        (stated.HOURS, {"per": "period", "max": "{max_minutes}"}),
        words="the most is",
    ),
    Form(
        "working_time",
        "{subject} has {run} working days in a row",
        ("min_run", "max_run"),
        ("long_run", "short_run"),
        (stated.STREAK, {"min": "{min_run}", "max": "{max_run}"}),
        words=" works ",
    ),
    Form(
        "working_time",
        "{subject} has at least {min_days_off} days off in a row",
        ("min_days_off",),
        ("short_run",),
        (stated.STREAK, {"shifts": "off", "min": "{min_days_off}"}),
        words=" is off for ",
    ),
    Form(
        "working_time",
        "{subject} works at most {max_weekends} weekends in the period",
        ("max_weekends",),
        ("weekends",),
        (stated.WEEKENDS, {"per": "period", "max": "{max_weekends}"}),
    ),
    Form(
        "weekday_limits",
        "{subject} works on {weekday} {limits} times in the period",
        ("weekday", "min", "max"),
        ("weekday_limit",),
        (stated.DAYS, {"per": "period", "on": "{weekday}", "min": "{min}", "max": "{max}"}),
        words=" {weekday}",
    ),
    Form(
        "rule_limits",
        "{subject} works {rule} at most {max} times in the period",
        ("rule", "max"),
        ("rule_limit",),
        (stated.DAYS, {"per": "period", "shifts": "{rule}", "max": "{max}"}),
        words="`{rule}`",
    ),
    Form(
        "successions",
        "Nobody has {rule} then {subject}",
        ("rule",),
        ("succession",),
        (stated.SEQUENCE, {"sequence": "{rule} > {subjects}"}),
        "not_followed_by",
        words="follow `{rule}`",
    ),
    Form(
        "shift_rules",
        "{subject} is worked {counts} times in the period",
        ("min_count", "max_count"),
        ("rule_count",),
        subject="rule",
    ),
)


class Limit(Sentence):
    has_strength = can_be_must = True

    def __init__(self, form: Form, values: Values, rows: Mapping[int, str], is_all: bool) -> None:
        self.form, self._subjects, self._is_all = form, [*rows.values()], is_all
        # A tick brings back the default, so a number of the user's own has none.
        usual = {name: str(EMPLOYEES.column(name).default) for name in form.off}
        self.has_tick = bool(form.off) and values in (form.off, usual)
        self.can_be_removed = not self.has_tick
        self.can_be_wish = bool(form.as_wish)
        names = (
            named("Employee", own) if form.subject == "employee" else own for own in self._subjects
        )
        subject = listed(names, "or" if form.table == "successions" else "and", most=4)
        if len(rows) > 1 and form.text.startswith("{subject}"):
            subject = "everyone" if is_all else f"Each of {subject}"
        active = "no" if form.off and values == form.off else ""
        places = [(form.table, number) for number in rows]
        super().__init__(form.text, {**values, "subject": subject, "active": active}, places)

    @property
    def key(self) -> Hashable:
        return self.places[0], self.form.columns, self.button

    def changed(self, working: Working, values: Values) -> Revision | None:
        if "cost" in values:
            return self._as_wish(working, values["cost"]) if values["cost"] else None
        if "active" in values:
            values = self.form.off if values["active"] == "no" else dict.fromkeys(self.form.off, "")
        return revision.typing(working, dict.fromkeys(self.places, values))

    def removed(self, working: Working) -> Revision:
        if self.form.table in _WHOLE_ROWS:
            return revision.removing(working, self.form.table, [n for _, n in self.places])
        empty = self.form.off or dict.fromkeys(self.form.columns, "")
        return revision.typing(working, dict.fromkeys(self.places, empty))

    def standing(self, month: Month) -> Standing:
        if month.is_blank or not self.is_on:
            return Standing()
        names, of_people = {*self._subjects}, self.form.subject == "employee"
        found = [own for own in month.assessment.score.violations if self._is_about(own, month)]

        def is_about(person: int, day: int) -> bool:
            is_theirs = not of_people or month.name(person) in names
            return is_theirs and day in month.editor.lines[person].on_day

        broken = month.places_of([row for own in found for row in own.rows]) if found else []
        return Standing.after(len(found), True, Light(is_about, {*broken}))

    def _is_about(self, violation: Violation, month: Month) -> bool:
        form = self.form
        if violation.rule not in form.violations:
            return False
        if form.words.format(**self.values) not in violation.message:
            return False
        who = violation.work or month.name(month.places_of(violation.rows)[0][0])
        return form.table == "successions" or who in self._subjects

    def _as_wish(self, working: Working, cost: str) -> Revision | None:
        if not self.form.as_wish:
            return None
        template, sources = self.form.as_wish
        own = {
            column: "" if text in _NO_LIMIT else _in_hours(column, text)
            for column, text in self.values.items()
        }
        subjects = ";".join(self._subjects)
        who = subjects * (self.form.subject == "employee" and not self._is_all)
        values = {name: text.format(subjects=subjects, **own) for name, text in sources.items()}
        wish = Stated(template, {**values, "who": who, "cost": cost})
        first = self.removed(working)
        return one_after_another(
            first, revision.typing(first.after, as_new_rows(first.after, [wish]))
        )


def limits_in(working: Working) -> Iterator[Limit]:
    everyone = len(working.data.tables["employees"])
    for form in FORMS:
        sheet, groups = (
            working.data.tables[form.table],
            defaultdict[tuple[str, ...], dict[int, str]](dict),
        )
        defaults = [str(sheet.table.column(name).default or "") for name in form.columns]
        for number, subject, *texts in zip(
            sheet.numbers, *map(sheet.texts, (form.subject, *form.columns)), strict=True
        ):
            if draft := working.drafts.get((form.table, number)):
                texts = [draft.get(name, "") for name in form.columns]
            cells = tuple(text or default for text, default in zip(texts, defaults, strict=True))
            if any(cell not in _NO_LIMIT for cell in cells):
                groups[cells][number] = subject
        for cells, rows in groups.items():
            is_all = form.subject == "employee" and len({*rows.values()}) == everyone
            limit = Limit(form, dict(zip(form.columns, cells, strict=True)), rows, is_all)
            limit.fault = _fault_in(working, limit.places, form.columns)
            yield limit


def _fault_in(working: Working, places: Sequence[tuple[str, int]], columns: Sequence[str]) -> str:
    for place in places:
        for fault in working.faults.get(place, ()):
            if (
                fault.column
                and fault.column not in columns
                and _is_typed_in(working, place, columns)
            ):
                return f"It waits for another cell of the row. {draft_text(working, place)}"
            if fault.column and fault.column in columns:
                column = working.data.tables[place[0]].table.column(fault.column)
                return cause_of(fault, column, working.texts(*place)[column.name])
    return ""


def _is_typed_in(working: Working, place: tuple[str, int], columns: Sequence[str]) -> bool:
    stored, typed = Working(working.data).texts(*place), working.texts(*place)
    return any(typed.get(name) != stored.get(name) for name in columns)


def _in_hours(column: str, text: str) -> str:
    is_a_length = column.endswith("minutes") and text.isdecimal()
    return f"{int(text) / HOUR:.6f}" if is_a_length else text

"""Faults in the times and breaks of shift types."""

from collections.abc import Iterator

from solvers.core.cells import TIME
from solvers.core.clock import DAY, length_text
from solvers.core.errors import Fault
from solvers.core.labels import either
from solvers.core.schema import SLOT_SETTING
from solvers.core.sheet import Row, Sheet
from solvers.core.words import listed, quoted
from solvers.shifts.tables import DEMAND, SHIFT_RULES

FIXED = ("start", "end")
FLEXIBLE = ("earliest_start", "latest_start", "min_minutes", "max_minutes")
_cite = SHIFT_RULES.cite
_FORMS = f"{listed(map(_cite, FIXED))}, or else {listed(map(_cite, FLEXIBLE))}"

_Wrong = Iterator[tuple[str, str]]
"""Columns, each with its cause."""


def check_shift_types(sheet: Sheet, slot: int) -> Iterator[Fault]:
    """Fixed times must be multiples of `slot` minutes."""
    for number, row in zip(sheet.numbers, sheet.rows(), strict=True):
        wrong = [*_form(row)] or [*_break(row), *_off_slots(row, slot)]
        yield from (sheet.fault(number, column, cause) for column, cause in wrong)


def _form(row: Row) -> _Wrong:
    fixed, flexible = ([c for c in form if row[c] is not None] for form in (FIXED, FLEXIBLE))
    if fixed and flexible:
        yield fixed[0], f"A shift type has {_FORMS}, but not both."
    elif fixed or flexible:
        for column in FIXED if fixed else FLEXIBLE:
            if row[column] is None:
                yield column, f"It is blank. A shift type needs {_FORMS}."
    elif not row["by_hand"]:
        yield "start", f"It is blank. Unless it is {_cite('by_hand')}, a shift type needs {_FORMS}."


def _break(row: Row) -> _Wrong:
    minutes, begins, start = row["break_minutes"] or 0, row["break_start"], row["start"]
    length = row["min_minutes"] if start is None else (row["end"] - start - 1) % DAY + 1
    if minutes and length is not None and minutes >= length:
        what = "the shortest shift" if start is None else "the shift"
        yield "break_minutes", f"The break must be shorter than {what}, {length_text(length)}."
    elif begins is None:
        return
    elif start is None:
        yield "break_start", f"Only a shift type with {listed(map(_cite, FIXED))} can have it."
    elif not minutes:
        yield "break_start", f"A break that has a start needs {_cite('break_minutes')} too."
    elif (begins - start) % DAY + minutes > length:
        times = f"{TIME.format(start)} to {TIME.format(row['end'])}"
        yield "break_start", f"The break must lie inside the shift, {times}."


def _off_slots(row: Row, slot: int) -> _Wrong:
    if row["start"] is None or row["by_hand"]:
        return
    breaks = () if row["break_start"] is None else ("break_start", "break_minutes")
    for column in (*FIXED, *breaks):
        if (minutes := row[column] or 0) % slot:
            shown = length_text(minutes) if column == "break_minutes" else TIME.format(minutes)
            demand = either("`demand`", quoted(DEMAND.title))
            cause = f"With {demand}, {quoted(row['rule'])} must keep to slots of {slot} minutes"
            yield column, f"{cause} {SLOT_SETTING}, and {shown} does not."

"""A conflict in the planner's words."""

from collections import Counter
from collections.abc import Collection, Iterable
from typing import NamedTuple

from solvers.core.clock import length_text, span_text
from solvers.core.conflict import ConflictRow
from solvers.core.words import counted, listed, named
from solvers.shifts.data.statements import Source
from solvers.shifts.model import Instance, Range, Shift
from solvers.shifts.primitives.model import Primitives
from solvers.shifts.scoring.phrases import when_text
from solvers.shifts.scoring.sentences import sentence
from solvers.shifts.tables import ASSIGNMENTS, LONGEST_SHIFT

NONE_FOUND = (
    "No plan that keeps every rule was found in the time, and no rules were shown to conflict. "
    "One may still exist: solve for longer."
)
_SINGULARS = {"shifts": "shift", "days": "day", "days off": "day off", "weekends": "weekend"}
_PERSONAL = {"employees": "people's own limits", "absences": "absences", ASSIGNMENTS.name: "pins"}
_MOST_QUOTED = 3


class Shortage(NamedTuple):
    """The rows ask for `needed` on these days, and under the others `most` is all there can be."""

    rows: tuple[Source, ...]
    people: tuple[int, ...]  # Whose totals they are. Empty for staffing.
    days: range
    unit: str
    needed: int
    most: int


class Setting(NamedTuple):
    days: range
    people: tuple[int, ...]  # Empty where it is about staffing.
    reads_history: bool
    shortage: Shortage | None


def conflict_rows(primitives: Primitives, rows: Collection[Source]) -> tuple[ConflictRow, ...]:
    return tuple(_row(primitives, source, rows) for source in sorted(rows, key=_order))


def _order(source: Source) -> tuple[bool, Source]:
    return source.table in _PERSONAL, source


def reason(primitives: Primitives, rows: Collection[Source], setting: Setting) -> str:
    instance, shortage = primitives.instance, setting.shortage

    def quoted(sources: Collection[Source]) -> str:
        """Many rows that are each about one person are only counted."""
        found = [_row(primitives, source, rows) for source in sorted(sources, key=_order)]
        counts = Counter(row.table for row in found)
        many = [table for table in _PERSONAL if counts[table] > _MOST_QUOTED]
        messages = [f"`{row.message}`" for row in found if row.table not in many]
        if len(messages) > _MOST_QUOTED + 1:
            messages[_MOST_QUOTED:] = [f"{len(messages) - _MOST_QUOTED} more rules"]
        return listed(
            [*messages, *(f"{counts[table]} {_PERSONAL[table]}" for table in many)], most=9
        )

    facts = _facts(primitives, setting)
    if not shortage:
        whose = f" for {_names(instance, setting.people)}" * bool(setting.people)
        kept = f"{quoted(rows)}{' together' * (len(rows) > 1)}"
        return f"{_when(instance, setting.days)}, no plan{whose} can keep {kept}{facts}."
    others = [source for source in rows if source not in shortage.rows]
    is_named = shortage.rows[0].table != "totals"  # Any other row is for one person, or for all.
    whose = "" if is_named else f" for {_names(instance, shortage.people)}"
    needs = f"{'need' if len(shortage.rows) > 1 else 'needs'} {_amount(shortage.needed, shortage)}"
    most = f"at most {_amount(shortage.most, shortage)}" if shortage.most > 0 else "none"
    may_be_given = primitives.shapes.offered.max(axis=0)
    if any(r.source in shortage.rows and not may_be_given[r.shapes].any() for r in primitives.rows):
        facts += ": a shift type that is given by hand counts only where it is pinned"
    given = f"with {quoted(others)} " if others else ""
    return (
        f"{_when(instance, shortage.days)}, {quoted(shortage.rows)} {needs}{whose}, "
        f"but {given}there can be {most}{facts}."
    )


def unfinished(instance: Instance, setting: Setting) -> str:
    whose = f" for {_names(instance, setting.people)}" * bool(setting.people)
    return (
        f"{_when(instance, setting.days)}, no plan{whose} can keep every rule. That is proven, "
        "but the rows that conflict were not found in the time: solve for longer."
    )


def of_unplaced(
    instance: Instance, shift: Shift, other: Shift | None
) -> tuple[tuple[ConflictRow, ...], tuple[str]]:
    """`other` is the pin that has the place of this one, if any."""
    if not 0 <= instance.day_of(shift.start) < instance.days:
        shifts, cause = [shift], "which is outside the period"
    elif not (other and _has_length(instance, shift)):
        shifts, cause = [shift], "which is too long or too short for any shift"
    else:
        shifts, cause = [shift, other], "and to another shift that starts on the same day"
    rows = tuple(_pin(instance, own) for own in sorted(shifts, key=lambda own: own.row))
    return rows, (f"{_pin(instance, shift).message}, {cause}.",)


def _has_length(instance: Instance, shift: Shift) -> bool:
    return 0 < instance.elapsed(shift.start, shift.end) <= LONGEST_SHIFT


def _row(primitives: Primitives, source: Source, rows: Collection[Source]) -> ConflictRow:
    instance, pins = primitives.instance, primitives.pins
    if source.table == ASSIGNMENTS.name:
        shift = next(pin.shift for pin in pins.values() if pin.source == source)
        assert shift
        return _pin(instance, shift)
    message = sentence(instance, source)
    if source.table == "shift_rules":
        rule, shapes = instance.rules[source.row - 1], primitives.shapes
        if rule.counts == Range() or any(
            shapes.rule[pin.shape] == source.row - 1 and not shapes.offered[day, pin.shape]
            for (_, day), pin in pins.items()
            if pin.source in rows and not rule.by_hand
        ):
            message = f"{rule.name} has only the weekdays and times of its shift type"
    return ConflictRow(*source, message, instance.tables[source.table].numbers[source.row - 1])


def _pin(instance: Instance, shift: Shift) -> ConflictRow:
    """Its place in the roster is for whoever has the roster's table to fill in."""
    name, rule = _names(instance, [shift.employee]), instance.rules[shift.rule].name
    message = f"{name} is pinned to {rule}, {span_text(shift.start, shift.end)}"
    return ConflictRow(ASSIGNMENTS.name, 0, message, shift.row)


def _facts(primitives: Primitives, setting: Setting) -> str:
    """Work that cannot change is part of the cause, where the conflict begins right after it."""
    frozen = {day for (_, day), pin in primitives.pins.items() if pin.source is None}
    if frozen and setting.days.start <= len(frozen):
        return ", given the frozen days"
    return ", given the days before" * setting.reads_history


def _names(instance: Instance, people: Iterable[int]) -> str:
    return listed((named("Employee", instance.employees[n].name) for n in people), most=3)


def _when(instance: Instance, days: range) -> str:
    return f"{'On' if len(days) == 1 else 'From'} {when_text(instance, days)}"


def _amount(amount: int, shortage: Shortage) -> str:
    if shortage.unit == "minutes":
        return length_text(amount)
    return counted(amount, _SINGULARS[shortage.unit], shortage.unit)

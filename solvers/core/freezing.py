"""A frozen past: work that starts before a day stays exactly as it is, and none is added there."""

from collections import Counter
from collections.abc import Callable, Iterable
from datetime import date
from typing import Any, NamedTuple

from solvers.core.cells import DATE
from solvers.core.errors import Fault, InputError
from solvers.core.pins import rows_before
from solvers.core.routines import appended
from solvers.core.sheet import Patch, Row, Sheet, Tables, patched
from solvers.core.words import quoted


class OpenPart(NamedTuple):
    """What is left to plan, as an instance of its own that any of the kind's methods can solve.

    It lacks what is wrong in the past alone. `whole` turns its roster into one of the whole.
    """

    instance: Any
    start: Any
    whole: Callable[[Any], Any] = lambda roster: roster


def day_to_freeze_before(given: object, origin: str) -> date:
    """From a date, or one written as `2027-03-04`. A fault names `origin` as its file."""
    try:
        return DATE.parse(str(given).removesuffix(" 00:00:00"))  # type: ignore[no-any-return]
    except ValueError:
        cause = f"It must be {DATE.expected}, not {quoted(given)}."
        raise InputError(Fault(cause, origin)) from None


def with_past_of(roster: Tables, start: Tables, strays: Patch, day: date) -> Tables:
    """With the past rows that no model holds as written: strays, and times off its grid."""
    written, made, patch = rows_before(start, day), rows_before(roster, day), {}
    for name, sheet in roster.items():
        if any(column.derived for column in sheet.table.columns):  # Its model has the true times.
            lost, extra = [n for n in written[name] if n in strays.get(name, ())], []
        else:
            lost = _unmatched(start[name], written[name], sheet, made[name])
            extra = _unmatched(sheet, made[name], start[name], written[name])
        rows = dict(zip(start[name].numbers, start[name].rows(), strict=True))
        patch[name] = {**dict.fromkeys(extra), **appended(sheet, map(rows.__getitem__, lost))}
    return patched(roster, patch)


def touches_past(roster: Tables, patch: Patch, day: date) -> bool:
    def touched(sheet: Sheet) -> Sheet:
        changes = patch.get(sheet.table.name, {})
        rows: list[Row | None] = [*changes.values(), *map(sheet.row, changes)]
        return Sheet.from_rows(sheet.table, filter(None, rows))

    return any(rows_before({name: touched(own) for name, own in roster.items()}, day).values())


def _unmatched(
    sheet: Sheet, numbers: Iterable[int], other: Sheet, others: Iterable[int]
) -> list[int]:
    """Those of the numbered rows that the other sheet's numbered rows have no equal for."""

    def cells(own: Sheet) -> dict[int, tuple[Any, ...]]:
        names = (column.name for column in own.table.columns)
        return {number: tuple(values) for number, *values in own.records(*names)}

    ours, spare, found = cells(sheet), Counter(map(cells(other).__getitem__, others)), []
    for number in numbers:
        spare[ours[number]] -= 1
        found += [number] * (spare[ours[number]] < 0)
    return found

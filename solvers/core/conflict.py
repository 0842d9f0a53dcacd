"""Rows of the data that no roster can keep together."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from solvers.core.sheet import Tables


@dataclass(frozen=True)
class ConflictRow:
    """`row` counts the table's data rows from 1. `number` is the row's own, as in `Sheet`."""

    table: str
    row: int
    message: str
    number: int = field(default=0, repr=False, compare=False)


def conflict_heading(count: int) -> str:
    if count == 1:
        return "No plan can keep this row"
    return f"No plan can keep these {count:,} rows together"


def counted_in(roster: Tables, conflict: Iterable[ConflictRow]) -> tuple[ConflictRow, ...]:
    """With each pin's row counted in the roster as the user gave it, which no method sees."""
    return tuple(
        replace(own, row=roster[own.table].numbers.index(own.number) + 1)
        if own.table in roster
        else own
        for own in conflict
    )

"""A conflict that a solve has proven, and which plans it speaks of."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

from solvers.core.conflict import ConflictRow
from solvers.core.dataset import Assessment, Dataset
from solvers.core.sheet import Row, Sheet, Tables
from solvers.core.solving import Result


@dataclass(frozen=True)
class Conflict:
    """It holds for any plan that has the same data and still has the pins that it lists."""

    rows: tuple[ConflictRow, ...]
    reasons: tuple[str, ...]
    data: Dataset
    start: Tables

    @classmethod
    def of(cls, result: Result, start: Tables) -> Self:
        reasons = tuple(own for own in result.reasons if own not in result.assessment.reasons)
        return cls(result.conflict, reasons, result.assessment.data, start)

    def in_plan(self, plan: Assessment) -> Self | None:
        """With the numbers that its rows have there."""
        data = plan.data
        if (data.digest, data.settings) != (self.data.digest, self.data.settings):
            return None
        rows = tuple(self._found_in(plan))
        return replace(self, rows=rows) if len(rows) == len(self.rows) else None

    def _found_in(self, plan: Assessment) -> Iterator[ConflictRow]:
        for own in self.rows:
            if own.table not in self.start:
                yield replace(own, number=plan.data.tables[own.table].numbers[own.row - 1])
            elif number := _number_of(
                self.start[own.table].row(own.number), plan.tables[own.table]
            ):
                yield replace(own, number=number)


def _number_of(row: Row | None, sheet: Sheet) -> int | None:
    names = [column.name for column in sheet.table.columns]
    wanted = row and [row[name] for name in names]
    rows = zip(sheet.numbers, *(sheet.columns[name] for name in names), strict=True)
    return next((number for number, *cells in rows if cells == wanted), None)

"""The contents of tables: immutable, typed and held by column."""

import hashlib
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from typing import Any, Self

from solvers.core.errors import Fault
from solvers.core.labels import either, worded
from solvers.core.schema import Table

FIRST_ROW = 2  # Row 1 is the header.
_FEW = 20  # One row in so many.

Row = Mapping[str, Any]
RowChanges = Mapping[int, Row | None]
"""New contents by row number; None removes the row."""


@dataclass(frozen=True)
class Sheet:
    """One table's rows. A blank cell is None.

    `columns` has every declared column, then the user's own. `numbers` rise, and stay with their
    rows through edits; after an import they are the rows of `source`, so a fault can point there.
    """

    table: Table
    columns: Mapping[str, tuple[Any, ...]]
    numbers: tuple[int, ...] = field(compare=False)
    source: str = field(compare=False)

    @classmethod
    def from_columns(
        cls,
        table: Table,
        columns: Mapping[str, Sequence[Any]],
        numbers: Iterable[int] | None = None,
        source: str | None = None,
    ) -> Self:
        if numbers is None:
            numbers = range(FIRST_ROW, FIRST_ROW + max(map(len, columns.values()), default=0))
        numbers = tuple(numbers)
        blank = {column.name: (None,) * len(numbers) for column in table.columns}
        given = {name: tuple(cells) for name, cells in columns.items()}
        return cls(table, blank | given, numbers, source or table.name)

    @classmethod
    def from_rows(cls, table: Table, rows: Iterable[Row]) -> Self:
        return cls.from_columns(table, {}).changed(dict(enumerate(rows, FIRST_ROW)))

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def extra_columns(self) -> list[str]:
        return list(self.columns)[len(self.table.columns) :]

    @property
    def next_number(self) -> int:
        return self.numbers[-1] + 1 if self.numbers else FIRST_ROW

    @cached_property
    def digest(self) -> str:
        """Equal for sheets that say the same in their declared columns."""
        used = (
            c.name for c in self.table.columns if any(v is not None for v in self.columns[c.name])
        )
        texts = "\1".join("\0".join((name, *self.texts(name))) for name in used)
        return hashlib.sha256(texts.encode()).hexdigest()

    def values(self, name: str) -> Sequence[Any]:
        """A column, with its default in place of blanks."""
        default, cells = self.table.column(name).default, self.columns[name]
        return cells if default is None else [default if cell is None else cell for cell in cells]

    def texts(self, name: str) -> list[str]:
        """A column in its clean written form."""
        write, cells = self.table.column(name).type.format, self.columns[name]
        written = {cell: "" if cell is None else write(cell) for cell in set(cells)}
        return [written[cell] for cell in cells]

    def records(self, *names: str) -> Iterator[tuple[Any, ...]]:
        """Each row's number, followed by its values in the named columns."""
        return zip(self.numbers, *map(self.values, names), strict=True)

    def rows(self) -> list[Row]:
        by_row = zip(*self.columns.values(), strict=True)
        return [dict(zip(self.columns, cells, strict=True)) for cells in by_row]

    def row(self, number: int) -> Row | None:
        place = bisect_left(self.numbers, number)
        if self.numbers[place : place + 1] != (number,):
            return None
        return {name: cells[place] for name, cells in self.columns.items()}

    def changed(self, changes: RowChanges) -> Self:
        if not changes:
            return self
        rows = {number: row for number, row in changes.items() if row is not None}
        if _FEW * len(changes) < len(self) and all(
            {*row} <= {*self.columns} for row in rows.values()
        ):
            return self._changed_in_place(changes)
        numbers = sorted({*self.numbers} - changes.keys() | rows.keys())
        columns = {}
        for name in dict.fromkeys([*self.columns, *(n for row in rows.values() for n in row)]):
            cells = dict(zip(self.numbers, self.columns.get(name, ()), strict=False))
            cells.update((number, row.get(name)) for number, row in rows.items())
            columns[name] = tuple(map(cells.get, numbers))
        return replace(self, columns=columns, numbers=tuple(numbers))

    def _changed_in_place(self, changes: RowChanges) -> Self:
        """For a few rows of many, without looking at the rest."""
        numbers, columns = [*self.numbers], {name: [*own] for name, own in self.columns.items()}
        for number, row in changes.items():
            place = bisect_left(numbers, number)
            old = slice(place, place + (numbers[place : place + 1] == [number]))
            numbers[old] = [] if row is None else [number]
            for name, cells in columns.items():
                cells[old] = [] if row is None else [row.get(name)]
        whole = {name: tuple(cells) for name, cells in columns.items()}
        return replace(self, columns=whole, numbers=tuple(numbers))

    def rewriting(self, removed: Iterable[int], written: Iterable[tuple[int, Row]]) -> RowChanges:
        """A written row with a number keeps its other cells, even if removed. Number 0 adds one."""
        changes: dict[int, Row | None] = dict.fromkeys(removed)
        new_numbers = count(self.next_number)
        for number, cells in written:
            changes[number or next(new_numbers)] = {**(self.row(number) or {}), **cells}
        return changes

    def fault(self, number: int | None, column: str | None, cause: str) -> Fault:
        """In a file, the window too calls the place what the file does."""
        if self.source != self.table.name:
            return Fault(cause, self.source, number, column)
        column = column and worded(either(column, self.table.column(column).title))
        return Fault(cause, worded(either(self.source, self.table.title)), number, column)


Tables = Mapping[str, Sheet]
Patch = Mapping[str, RowChanges]
"""An edit: row changes by table. It is what the undo history holds and what storage writes."""


def blank_tables(tables: Iterable[Table]) -> dict[str, Sheet]:
    return {table.name: Sheet.from_columns(table, {}) for table in tables}


def patched(tables: Tables, patch: Patch) -> Tables:
    return {name: sheet.changed(patch.get(name, {})) for name, sheet in tables.items()}


def inverse(tables: Tables, patch: Patch) -> Patch:
    """The patch that takes `patched(tables, patch)` back to `tables`."""
    return {
        name: {number: tables[name].row(number) for number in changes}
        for name, changes in patch.items()
    }


def merged(*patches: Patch) -> Patch:
    """Of changes to one row, the last counts."""
    whole: dict[str, dict[int, Row | None]] = {}
    for patch in patches:
        for name, changes in patch.items():
            if changes:
                whole.setdefault(name, {}).update(changes)
    return whole

"""Following the declarations' references, to rename a thing or to remove all that needs it."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from solvers.core.schema import Column, Table
from solvers.core.sheet import Patch, Row, Sheet, Tables, patched

Source = tuple[str, str]
"""The table and column that some names come from."""


class Renaming(NamedTuple):
    source: Source
    names: Mapping[str, str]  # New, by old.

    @property
    def back(self) -> "Renaming":
        return Renaming(self.source, {new: old for old, new in self.names.items()})


def source_of(table: Table, column: Column) -> Source:
    return column.refers[:2] if column.refers else (table.name, column.name)


def columns_of(tables: Tables, source: Source) -> Iterator[tuple[Sheet, Column]]:
    for sheet in tables.values():
        for column in sheet.table.columns:
            if source_of(sheet.table, column) == source:
                yield sheet, column


def names_in(cell: Any) -> tuple[str, ...]:
    return cell if isinstance(cell, tuple) else () if cell is None else (cell,)


def with_names(cell: Any, names: Mapping[str, str]) -> Any:
    if isinstance(cell, tuple):
        return tuple(dict.fromkeys(names.get(name, name) for name in cell))
    return names.get(cell, cell)


def renamed(tables: Tables, *renamings: Renaming) -> Patch:
    patch: dict[str, dict[int, Row | None]] = {}
    for source, names in renamings:
        for sheet, column in columns_of(patched(tables, patch), source):
            cells = {cell: with_names(cell, names) for cell in {*sheet.columns[column.name]}}
            for number, cell in zip(sheet.numbers, sheet.columns[column.name], strict=True):
                if cells[cell] != cell:
                    changes = patch.setdefault(sheet.table.name, {})
                    changes[number] = {
                        **(changes.get(number) or sheet.row(number) or {}),
                        column.name: cells[cell],
                    }
    return patch


def renamings_in(tables: Tables, patch: Patch) -> list[Renaming]:
    """A row's name is renamed if it vanishes for a new one. Reordering rows renames nothing."""
    found = []
    for name, changes in patch.items():
        sheet = tables[name]
        if len(sheet.table.key) != 1 or name == "settings":
            continue
        (key,) = sheet.table.key
        before, after = {*sheet.columns[key]}, {*sheet.changed(changes).columns[key]}
        names = {
            old[key]: new[key]
            for number, new in changes.items()
            if new
            and (old := sheet.row(number))
            and old[key] not in after
            and new[key] not in before
        }
        if names:
            found.append(Renaming((name, key), names))
    return found


def left_dangling(tables: Tables) -> Patch:
    """Removes the rows that name something which is gone, or blanks the cell where it may be."""
    patch: dict[str, dict[int, Row | None]] = {}
    for name, sheet in tables.items():
        for column in sheet.table.columns:
            if not column.refers or column.refers.loose:
                continue
            known = {None, *tables[column.refers.table].columns[column.refers.column]}
            for number, cell in sheet.records(column.name):
                if cell not in known:
                    blanked = {**(sheet.row(number) or {}), column.name: None}
                    patch.setdefault(name, {})[number] = blanked if column.optional else None
    return patch

"""Following the declarations' references, to rename a thing or to remove all that needs it.

A selection is a list of names, each perhaps after `not`, or a sequence of such lists.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from solvers.core.cells import NOT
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


def selections_of(tables: Tables, source: Source) -> Iterator[tuple[Sheet, Column]]:
    for sheet in tables.values():
        yield from ((sheet, c) for c in sheet.table.columns if source in c.type.names_from)


def selectable(tables: Tables, column: Column) -> list[str]:
    """The names that a selection may hold."""
    cells = (cell for table, name in column.type.names_from for cell in tables[table].columns[name])
    return list(dict.fromkeys(name for cell in cells for name in names_in(cell)))


def items_in(selection: Any) -> Iterator[str]:
    for item in selection or ():
        yield from item if isinstance(item, tuple) else (item,)


def names_in(cell: Any) -> tuple[str, ...]:
    return cell if isinstance(cell, tuple) else () if cell is None else (cell,)


def with_names(cell: Any, names: Mapping[str, str]) -> Any:
    if isinstance(cell, tuple):
        return tuple(dict.fromkeys(names.get(name, name) for name in cell))
    return names.get(cell, cell)


def _reselected(selection: Any, names: Mapping[str, str]) -> Any:
    if selection and isinstance(selection[0], tuple):
        return tuple(_reselected(step, names) for step in selection)
    return with_names(selection, {**names, **{NOT + old: NOT + new for old, new in names.items()}})


def renamed(tables: Tables, *renamings: Renaming) -> Patch:
    patch: dict[str, dict[int, Row | None]] = {}
    for source, names in renamings:
        now = patched(tables, patch)
        for sheet, column in (*columns_of(now, source), *selections_of(now, source)):
            rename = _reselected if column.type.names_from else with_names
            cells = {cell: rename(cell, names) for cell in {*sheet.columns[column.name]}}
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
    """Takes what is gone out of each cell. A row that cannot do without it is removed."""
    patch: dict[str, dict[int, Row | None]] = {}
    for name, sheet in tables.items():
        for column in sheet.table.columns:
            for number, cell, stays in _dangling(tables, sheet, column):
                changes = patch.setdefault(name, {})
                row = changes.get(number, sheet.row(number))
                changes[number] = {**row, column.name: cell} if row and stays else None
    return patch


def _dangling(tables: Tables, sheet: Sheet, column: Column) -> Iterator[tuple[int, Any, bool]]:
    """Each row's number, what is left of its cell, and whether the row can stay."""
    if column.type.names_from:
        names = selectable(tables, column)
        known, everything = {*names, *column.type.choices}, column.type.choices or tuple(names)
        for number, cell in sheet.records(column.name):
            if all(item.removeprefix(NOT) in known for item in items_in(cell)):
                continue
            if isinstance(cell[0], tuple):
                steps = tuple(_remaining(step, known, everything) for step in cell)
                yield number, steps, all(steps)
            else:
                left = _remaining(cell, known, everything)
                # Blank is everyone, also those who come later.
                is_all = column.optional and not column.type.choices and left is everything
                yield number, None if is_all else left, bool(left)
    elif (refers := column.refers) and not refers.loose:
        held = {None, *tables[refers.table].columns[refers.column]}
        stays = column.optional and not refers.narrows
        yield from ((n, None, stays) for n, cell in sheet.records(column.name) if cell not in held)


def _remaining(
    items: Sequence[str], known: Collection[str], everything: tuple[str, ...]
) -> tuple[str, ...]:
    """Items that select what these did, of what is left. None if all that they named is gone."""
    left = tuple(item for item in items if item.removeprefix(NOT) in known)
    if all(item.startswith(NOT) for item in items):
        return left or everything
    return () if all(item.startswith(NOT) for item in left) else left

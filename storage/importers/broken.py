"""Cells that hold a spreadsheet's error, or a formula that was never worked out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solvers.core.errors import Fault
from solvers.core.words import listed, quoted
from storage.formulas import is_error, unmarked
from storage.importers.grid import Broken, Uncalculated
from storage.importers.layout import Raw


def is_broken(cell: str) -> bool:
    return isinstance(cell, Broken) or is_error(cell)


def broken_cells(raw: Raw, unused: Sequence[str]) -> Iterator[Fault]:
    """None is a blank. In an `unused` column it harms nothing, and stays as text."""
    for name, cells in raw.columns.items():
        if is_broken(title := raw.titles[name]):
            yield Fault(_cause(title), raw.source, raw.header_row, name)
        elif name not in unused and (broken := {*filter(is_broken, {*cells})}):
            for number, cell in zip(raw.numbers, cells, strict=True):
                if cell in broken:
                    yield Fault(_cause(cell), raw.source, number, name)


def with_marks_off(raw: Raw) -> Raw:
    """A copy, in which `'#REF!` is the name `#REF!`. Errors are looked for in the original."""
    columns, extras = dict(raw.columns), raw.extras
    for name, cells in raw.columns.items():
        if name not in extras and (new := {c: unmarked(c) for c in {*cells} if c[:1] == "'"}):
            columns[name] = [new.get(cell, cell) for cell in cells]
    return replace(raw, columns=columns)


def without_rows_of_errors(raw: Raw) -> None:
    """A formula of the user's own is often filled down past the table's last row."""
    if not (extras := raw.extras):
        return
    empty, has_error = {*range(len(raw.numbers))}, set[int]()
    for name, cells in raw.columns.items():
        errors = {n for n in empty if is_broken(cells[n])} if name in extras else set()
        empty = {n for n in empty if n in errors or not cells[n].strip()}
        has_error |= errors
    if empty := empty & has_error:
        rows = listed(str(raw.numbers[n]) for n in sorted(empty))
        said = f"rows {rows} have" if len(empty) > 1 else f"row {rows} has"
        raw.remarks = [*raw.remarks, f"{said} only errors, and so no data"]
        kept = [n for n in range(len(raw.numbers)) if n not in empty]
        raw.numbers = [raw.numbers[n] for n in kept]
        raw.columns = {name: [cells[n] for n in kept] for name, cells in raw.columns.items()}


def _cause(cell: str) -> str:
    if isinstance(cell, Uncalculated):
        return (
            f"The formula {quoted(cell) + ' ' if cell[1:] else ''}has no stored result. "
            "Open the workbook in a spreadsheet, let it calculate, and save it."
        )
    return f"It shows the error {quoted(cell)}. Mend its formula, type the value, or clear it."

"""Reading one grid as one declared table: finding its header, and typing its cells."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import islice, zip_longest
from typing import Any

from solvers.core.errors import Fault, InputError, refuse
from solvers.core.schema import Column, Table
from solvers.core.sheet import Sheet
from solvers.core.words import closest, listed, quoted
from storage.importers.grid import HEADER_SEARCH_ROWS, Grid, plain
from storage.importers.tidy import tidy

_MISSPELLING = 0.85


def read_sheet(grid: Grid, table: Table, faults: list[Fault], notes: list[str]) -> Sheet:
    """Faulty cells are added to `faults`; a table that cannot be read at all raises."""
    headers_in = partial(_header_count, table)
    rows = [(n, row) for n, row in enumerate(grid.read(headers_in), 1) if "".join(row).strip()]
    if not rows and table.optional:
        return Sheet.from_columns(table, {}, source=grid.source)
    if not rows:
        raise InputError(Fault(f"It is empty; expected {_required(table)}.", grid.source))
    counts = [headers_in(row) for _, row in islice(rows, HEADER_SEARCH_ROWS)]
    place = counts.index(max(counts))  # What is above the header is a title.
    (header_row, header), body = rows[place], rows[place + 1 :]
    at_header = partial(Fault, file=grid.source, row=header_row)

    names = column_names(table, header)
    refuse(at_header(cause, column=name) for name, cause in _header_faults(table, header, names))
    for number, row in body:
        if len(row) > len(header) and "".join(row[len(header) :]).strip():
            cause = f"It has {len(row)} cells and the header {len(header)}. Is a quote missing?"
            faults.append(Fault(cause, grid.source, number))

    by_column = zip_longest(header, *(row[: len(header)] for _, row in body), fillvalue="")
    texts = {
        name: cells
        for name, (title, *cells) in zip(names, by_column, strict=True)
        if title.strip() or "".join(cells).strip()
    }
    sheet = typed_sheet(table, texts, [number for number, _ in body], grid.source, faults)
    notes.extend(_possible_slips(sheet, names))
    return sheet


def typed_sheet(
    table: Table,
    texts: Mapping[str, Sequence[str]],
    numbers: Sequence[int],
    source: str,
    faults: list[Fault],
) -> Sheet:
    """Parse each distinct text once. A faulty cell is left blank and added to `faults`."""
    columns = {}
    for name, cells in texts.items():
        column, values, causes = table.column(name), {}, {}
        for text in set(cells):
            values[text], cause = _typed(column, text.strip())
            if cause:
                causes[text] = cause
        if causes:
            faulty = (pair for pair in zip(numbers, cells, strict=True) if pair[1] in causes)
            faults.extend(Fault(causes[text], source, number, name) for number, text in faulty)
        columns[name] = tuple(map(values.get, cells))
    return Sheet.from_columns(table, columns, numbers, source)


def _typed(column: Column, text: str) -> tuple[Any, str | None]:
    if not text:
        return None, None if column.optional else f"It is blank; expected {column.type.expected}."
    try:
        value = column.type.parse(tidy(column.type, text))
    except ValueError:
        return None, f"Found {quoted(text)}; expected {column.type.expected}."
    return (value, None) if value != () else _typed(column, "")


def _required(table: Table) -> str:
    return "a header with " + listed(quoted(c.name) for c in table.columns if not c.optional)


def _header_count(table: Table, row: Sequence[str]) -> int:
    cells = set(map(plain, row))
    return sum(not cells.isdisjoint(map(plain, (c.name, *c.aliases))) for c in table.columns)


def column_names(table: Table, header: Sequence[str]) -> list[str]:
    """A column's own name beats its other spellings, which then stay as the user's own."""
    spelled = [plain(title) for title in header]
    meaning = {}
    for column in table.columns:
        spellings = (plain(name) for name in (column.name, *column.aliases))
        meaning[next((s for s in spellings if s in spelled), None)] = column.name
    return [
        meaning.get(spelling) or title.strip() or f"column {place}"
        for place, (spelling, title) in enumerate(zip(spelled, header, strict=True), 1)
    ]


def _header_faults(
    table: Table, header: Sequence[str], names: list[str]
) -> Iterator[tuple[str, str]]:
    declared = {column.name for column in table.columns}
    for column in table.columns:
        if column.name not in names and not column.optional:
            near = closest(column.name, set(names) - declared)
            found = listed(quoted(title) for title in header if title.strip())
            hint = f"Is it {quoted(near)}?" if near else f"Found {found}."
            yield column.name, f"This column is missing. {hint}"
    for name in dict.fromkeys(name for name in names if names.count(name) > 1):
        yield name, "Two columns have this header."


def _possible_slips(sheet: Sheet, names: list[str]) -> Iterator[str]:
    absent = [column.name for column in sheet.table.columns if column.name not in names]
    for extra in sheet.extra_columns:
        if meant := closest(extra, absent, _MISSPELLING):
            yield (
                f"{sheet.source}: column {quoted(extra)} is kept but not used. "
                f"Did you mean {quoted(meant)}?"
            )

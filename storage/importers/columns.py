"""Typing a table's cells."""

from collections.abc import Mapping, Sequence
from typing import Any

from solvers.core.errors import Fault
from solvers.core.schema import Column, Table
from solvers.core.sheet import Sheet
from solvers.core.words import quoted
from storage.importers.dates import AmbiguousError
from storage.importers.tidy import UNKNOWN, Conventions, tidy


def typed_sheet(
    table: Table,
    texts: Mapping[str, Sequence[str]],
    numbers: Sequence[int],
    source: str,
    faults: list[Fault],
    conventions: Conventions = UNKNOWN,
) -> Sheet:
    """Parse each distinct text once. A faulty cell is left blank and added to `faults`."""
    columns = {}
    for name, cells in texts.items():
        column, values, wrong = table.column(name), {}, {}
        for text in set(cells):
            values[text], fault = _typed(column, text.strip(), conventions)
            if fault:
                wrong[text] = fault
        if wrong:
            faulty = (
                (number, wrong[text])
                for number, text in zip(numbers, cells, strict=True)
                if text in wrong
            )
            faults.extend(
                Fault(own.cause, source, number, name, own.option) for number, own in faulty
            )
        columns[name] = tuple(map(values.get, cells))
    return Sheet.from_columns(table, columns, numbers, source)


def _typed(column: Column, text: str, conventions: Conventions) -> tuple[Any, Fault | None]:
    expected = column.type.expected
    if not text:
        return None, None if column.optional else Fault(f"It is blank; expected {expected}.")
    try:
        value = column.type.parse(tidy(column.type, str(text), conventions))
    except AmbiguousError as error:
        return None, Fault(str(error), option=error.option)
    except (ValueError, OverflowError):
        return None, Fault(f"Found {quoted(text)}; expected {expected}.")
    return (value, None) if value != () else _typed(column, "", conventions)

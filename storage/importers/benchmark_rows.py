"""From rows that were made of a benchmark's lines to a checked instance of `shifts`."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from solvers.core.dataset import Dataset
from solvers.core.errors import Fault, InputError
from solvers.core.schema import SETTINGS
from solvers.core.sheet import FIRST_ROW
from solvers.shifts.kind import SHIFTS
from storage.importers.columns import typed_sheet


class Made(NamedTuple):
    """A row's texts, and the line that it comes from."""

    table: str
    file: str
    line: int
    texts: dict[str, str]


def dataset_of(made: Iterable[Made], faults: list[Fault], notes: Sequence[str]) -> Dataset:
    """Faults point at the lines. Making the rows may add to `faults`."""
    rows, sheets, origins = defaultdict[str, list[Made]](list), {}, {}
    for row in made:
        rows[row.table].append(row)
    for table in (table for table in (SETTINGS, *SHIFTS.tables) if rows[table.name]):
        own = rows[table.name]
        names = dict.fromkeys(name for row in own for name in row.texts)
        columns = {name: [row.texts.get(name, "") for row in own] for name in names}
        # A line may give several rows, so each table numbers its own.
        source, places = f"{own[0].file} as {table.name}", range(FIRST_ROW, FIRST_ROW + len(own))
        origins[source, 0] = own[0].file, 0
        origins |= {(source, n): (row.file, row.line) for n, row in zip(places, own, strict=True)}
        sheets[table.name] = typed_sheet(table, columns, places, source, faults)

    def at_its_line(fault: Fault) -> Fault:
        file, line = origins.get((fault.file or "", fault.row or 0), (fault.file, fault.row))
        return replace(fault, file=file, row=line or None)

    try:
        return replace(Dataset.checked(SHIFTS, sheets, faults), notes=tuple(notes))
    except InputError as error:
        raise InputError(*dict.fromkeys(map(at_its_line, error.faults))) from None

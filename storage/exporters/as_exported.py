"""The hidden sheet by which an import tells what was edited in a rota's workbook, and where.

It has a row for each person, level with theirs in `Rota`. First come copies of their cells there,
which its formulas also read. Then come checksums of their days in `Grid` and `assignments`.
"""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from solvers.core.clock import to_date
from solvers.core.sheet import Row, Sheet
from storage.exporters.day_grid import DayGrid

ROTA, AS_EXPORTED = "Rota", "As exported"
NAME, ON_DUTY = "Name", "On duty"  # In `Rota`, the people are between these two.
TOTALS = "Hours", "Due", "Nights", "Weekends"
HINT = "Type a code, times or leave in a cell, or clear it. Then import this file in Shiftwright."
CHECKSUM = "checksum "  # In a header, before a date.

Place = tuple[str, date]
"""A person and a day."""


class Exported(NamedTuple):
    """What one place held."""

    rota: str = ""
    grid: str = ""
    assignments: str = ""


def squeezed(text: str) -> str:
    return " ".join(text.split())


def checksum(text: str) -> str:
    text = squeezed(text)
    return text and f"{zlib.crc32(text.encode(errors='replace')):08x}"


def checksum_of_shifts(rows: Iterable[Row]) -> str:
    return checksum(
        " ".join(sorted(f"{r['start']:%H:%M} {r['end']:%H:%M} {r['rule']}" for r in rows))
    )


def by_place(assignments: Sheet) -> dict[Place, dict[int, Row]]:
    """Each one's rows, by number."""
    found = defaultdict[Place, dict[int, Row]](dict)
    for number, row in zip(assignments.numbers, assignments.rows(), strict=True):
        found[row["employee"], row["start"].date()][number] = row
    return dict(found)


def rows_of(
    days: Sequence[date], texts: Mapping[str, Sequence[str]], grid: DayGrid, assignments: Sheet
) -> Iterator[list[str]]:
    """The header, and then a row for each person of `texts`."""
    shifts = by_place(assignments)
    in_grid = {(who, to_date(day)): checksum(grid.text(who, day)) for who, day in grid.cells}
    checked = sorted({day for _, day in (*shifts, *in_grid)})
    yield [NAME, *map(str, days), *(f"{CHECKSUM}{day}" for day in checked)]
    for person, own in texts.items():
        sums = (
            f"{in_grid.get(place, '')}/{checksum_of_shifts(shifts.get(place, {}).values())}"
            for place in ((person, day) for day in checked)
        )
        yield [person, *own, *("" if text == "/" else text for text in sums)]


def read_rows(rows: Sequence[Sequence[str]]) -> dict[Place, Exported]:
    """Raises ValueError if they are not what `rows_of` gave."""
    header, *body = (row for row in rows if any(row))
    if header[0] != NAME:
        raise ValueError(header[0])
    days = [date.fromisoformat(title.removeprefix(CHECKSUM)) for title in header[1:]]
    found = defaultdict[Place, Exported](Exported)
    for person, *cells in body:
        for title, day, text in zip(header[1:], days, cells, strict=True):
            if text and title.startswith(CHECKSUM):
                grid, assignments = text.split("/")
                found[person, day] = Exported(found[person, day].rota, grid, assignments)
            elif text:
                found[person, day] = Exported(text)
    return dict(found)

"""Finding the people and days in an exported sheet, which may have been rearranged since."""

from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from solvers.core.errors import Fault
from solvers.core.words import listed, quoted
from solvers.shifts.tables import ASSIGNMENTS
from storage.exporters.as_exported import HINT, ON_DUTY, TOTALS
from storage.importers.dates import read_day
from storage.importers.grid import HEADER_SEARCH_ROWS, Grid, column_letters
from storage.importers.layout import Raw
from storage.importers.spelling import folded


class Typed(NamedTuple):
    name: str  # As the data spells it, if it is there.
    day: date
    text: str
    row: int
    column: int  # Both count from 0.

    @property
    def address(self) -> str:
        return f"{column_letters(self.column)}{self.row + 1}"


class RotaSheet:
    """It has no `days` if it has no row of dates."""

    def __init__(self, grid: Grid, people: Collection[str]) -> None:
        self.grid, content = grid, grid.read(len)
        self._rows = rows = [[*row] for row in content.rows]
        self._people = people
        spellings = Counter(map(folded, people))
        self._spelled = {folded(name): name for name in people if spellings[folded(name)] == 1}
        found = [_days_in(row) for row in rows[:HEADER_SEARCH_ROWS]] or [{}]
        self.days = max(found, key=len)  # By column.
        self._header = found.index(self.days)
        self._side = self._column_of_names() if self.days else 0
        self._body = self._rows_of_people() if self.days else []
        for merge in content.merges:
            if merge.rows[0] in self._body and merge.columns[0] in self.days:
                text = rows[merge.rows[0]][merge.columns[0]]
                for row in {*self._body}.intersection(merge.rows):
                    for column in self.days.keys() & merge.columns:
                        rows[row][column] = text
        self.remarks = [*content.remarks, *self._unused()] if self.days else []

    @property
    def has_hint(self) -> bool:
        return any(HINT in row for row in self._rows)

    def cells(self) -> list[Typed]:
        """With the blank ones."""
        return [
            Typed(name, day, self._rows[row][column], row, column)
            for row in self._body
            for name in [self._name(row)]
            for column, day in self.days.items()
        ]

    def faults(self) -> list[Fault]:
        names = [name for name in map(self._name, self._body) if name in self._people]
        twice = (
            f"{quoted(own)} has more than one {what}. Keep one."
            for what, found in (("row", names), ("column", [*map(str, self.days.values())]))
            for own, count in Counter(found).items()
            if count > 1
        )
        return [Fault(cause, self.grid.source) for cause in twice]

    def as_raw(self) -> Raw:
        """For a preview to show."""
        columns: dict[str, Sequence[str]] = {"employee": [*map(self._name, self._body)]}
        columns |= {str(d): [self._rows[r][c] for r in self._body] for c, d in self.days.items()}
        raw = Raw(ASSIGNMENTS, self.grid.source, [row + 1 for row in self._body], columns)
        raw.titles = {name: name for name in columns}
        raw.origins = {-place: (0, str(day)) for place, day in self.days.items()}
        return raw

    def _name(self, row: int) -> str:
        return self._known(self._rows[row][self._side])

    def _known(self, text: str) -> str:
        text = text.strip()
        return text if text in self._people else self._spelled.get(folded(text), text)

    def _column_of_names(self) -> int:
        """A column may have been inserted on either side of it."""

        def known(column: int) -> int:
            return sum(self._known(row[column]) in self._people for row in self._rows)

        return max(range(min(self.days)), key=known)

    def _rows_of_people(self) -> list[int]:
        """Those above the headcounts, and any below them that has someone's name."""
        found, is_below = [], False
        for number in range(self._header + 1, len(self._rows)):
            name = self._name(number)
            is_known = name in self._people
            is_below |= not is_known and name.rstrip(":") == ON_DUTY
            if is_known or (not is_below and any(self._rows[number][c].strip() for c in self.days)):
                found.append(number)
        return found

    def _unused(self) -> list[str]:
        header = self._rows[self._header]
        others = [
            column_letters(column)
            for column, title in enumerate(header)
            if column != self._side
            and column not in self.days
            and title not in TOTALS
            and any(self._rows[row][column].strip() for row in self._body)
        ]
        return [f"what is under no date (column {listed(others)}) was left out"] * bool(others)


def _days_in(row: Sequence[str]) -> dict[int, date]:
    found = {}
    for column, text in enumerate(row[1:], 1):
        with suppress(ValueError, OverflowError):
            found[column] = read_day(text)
    return found

"""A file or worksheet as rows of text, before anything is known about its meaning."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

HeaderCount = Callable[[Sequence[str]], int]
"""How many of a row's cells are headers of the table being read."""

HEADER_SEARCH_ROWS = 50


class Numeral(str):
    """A workbook's number, whose point is a decimal point whatever the text around it uses."""

    __slots__ = ()


class WholeDays(str):
    """A workbook's 24:00 or 48:00, which is also one of its first dates, such as 1900-01-01."""

    as_date: str


class Broken(str):
    """The error that a workbook's cell holds in place of a value."""

    __slots__ = ()


class Uncalculated(Broken):
    """A formula whose result was never stored."""

    __slots__ = ()


class Merge(NamedTuple):
    """Cells that are shown as one. Rows and columns count from 0."""

    rows: range
    columns: range

    @property
    def name(self) -> str:
        return ":".join(f"{column_letters(self.columns[n])}{self.rows[n] + 1}" for n in (0, -1))


class Content(NamedTuple):
    rows: Sequence[Sequence[str]]
    separator: str = ""
    merges: Sequence[Merge] = ()
    days_later: int = 0  # Than usual, that serial dates are: 1,462 where they count from 1904.
    remarks: Sequence[str] = ()  # Clauses for the table's note.


@dataclass(frozen=True)
class Grid:
    """`read` is called only for grids that are needed. `source` is what faults call it."""

    name: str
    source: str
    read: Callable[[HeaderCount], Content]
    is_hidden: bool = False


def column_letters(place: int) -> str:
    """As a spreadsheet heads the column, which counts from 0 here."""
    return (column_letters(place // 26 - 1) if place >= 26 else "") + chr(65 + place % 26)


def column_number(letters: str) -> int:
    return sum(26**n * (ord(letter) - 64) for n, letter in enumerate(letters.upper()[::-1][:8])) - 1


@lru_cache(maxsize=4096)
def plain(name: str) -> str:
    """A header or table name without its case, spaces and punctuation."""
    return "".join(filter(str.isalnum, name.casefold()))

"""A file or worksheet as rows of text, before anything is known about its meaning."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

Rows = Sequence[Sequence[str]]
HeaderCount = Callable[[Sequence[str]], int]
"""How many of a row's cells are headers of the table being read."""

HEADER_SEARCH_ROWS = 50


@dataclass(frozen=True)
class Grid:
    """`read` is called only for grids that a table needs. `source` is what faults call it."""

    name: str
    source: str
    read: Callable[[HeaderCount], Rows]


def plain(name: str) -> str:
    """A header or table name without its case, spaces and punctuation."""
    return "".join(filter(str.isalnum, name.casefold()))

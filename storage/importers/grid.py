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


class Content(NamedTuple):
    rows: Sequence[Sequence[str]]
    separator: str = ""


@dataclass(frozen=True)
class Grid:
    """`read` is called only for grids that are needed. `source` is what faults call it."""

    name: str
    source: str
    read: Callable[[HeaderCount], Content]


@lru_cache(maxsize=4096)
def plain(name: str) -> str:
    """A header or table name without its case, spaces and punctuation."""
    return "".join(filter(str.isalnum, name.casefold()))

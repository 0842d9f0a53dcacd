"""The types that a cell can have, each with its one clean written form.

Importers turn what people really write into these forms first.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from solvers.core.words import listed, quoted

YEARS = range(1900, 2200)


@dataclass(frozen=True)
class CellType:
    """`parse` raises ValueError for text that is not `expected`; `format` is its inverse."""

    name: str
    expected: str
    parse: Callable[[str], Any] = str
    format: Callable[[Any], str] = str
    stored_as: type = str


def whole(least: int = 0, most: int = 1_000_000) -> CellType:
    def parse(text: str) -> int:
        if not re.fullmatch(r"[+-]?[0-9]{1,18}", text) or not least <= int(text) <= most:
            raise ValueError(text)
        return int(text)

    return CellType("whole", f"a whole number from {least:,} to {most:,}", parse, stored_as=int)


def choice(*choices: str) -> CellType:
    def parse(text: str) -> str:
        return choices[choices.index(text)]

    return CellType("choice", listed(map(quoted, choices), "or"), parse)


def _parse_list(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(item.strip() for item in text.split(";") if item.strip()))


def _parse_moment(text: str) -> datetime:
    if not re.fullmatch(r"\d{4}-\d\d-\d\d \d\d:\d\d", text) or int(text[:4]) not in YEARS:
        raise ValueError(text)
    return datetime.fromisoformat(text)


def _parse_zone(text: str) -> str:
    try:
        return ZoneInfo(text).key
    except (KeyError, OSError) as error:
        raise ValueError(text) from error


TEXT = CellType("text", "text")
LIST = CellType("list", "a list separated by `;`", _parse_list, ";".join)
FLAG = CellType(
    "flag",
    "`yes` or `no`",
    lambda text: bool(("no", "yes").index(text)),
    lambda flag: "yes" if flag else "no",
)
MOMENT = CellType(
    "moment",
    f"a date and time such as `2027-03-01 08:30`, in the years {YEARS[0]} to {YEARS[-1]}",
    _parse_moment,
    lambda moment: moment.isoformat(" ", "minutes"),
)
ZONE = CellType("zone", "a time zone such as `Europe/Paris`", _parse_zone)

"""The types that a cell can have, each with its one clean written form.

Importers turn what people really write into these forms first.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any
from zoneinfo import ZoneInfo

from solvers.core.words import listed, quoted

YEARS = range(1900, 2200)
NOT = "not "  # Before an item of a selection, it takes that item out.
WEEKDAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


@dataclass(frozen=True)
class CellType:
    """`parse` raises ValueError for text that is not `expected`; `format` is its inverse."""

    name: str
    expected: str
    parse: Callable[[str], Any] = str
    format: Callable[[Any], str] = str
    stored_as: type = str
    choices: tuple[str, ...] = ()  # What a cell, or each item of a list, can be.
    names_from: tuple[tuple[str, str], ...] = ()
    """For a selection: the tables and columns whose names it may hold, beside `choices`."""
    most: int | None = None  # Of a whole number.

    @property
    def has_items(self) -> bool:
        return bool(self.names_from) or self.name in ("list", "weekdays", "days")


def whole(least: int = 0, most: int = 1_000_000) -> CellType:
    def parse(text: str) -> int:
        if not re.fullmatch(r"[+-]?[0-9]{1,18}", text) or not least <= int(text) <= most:
            raise ValueError(text)
        return int(text)

    return CellType(
        "whole", f"a whole number from {least:,} to {most:,}", parse, stored_as=int, most=most
    )


def number(least: float = 0, most: float = 1e9, step: float | None = None) -> CellType:
    def write(value: float) -> str:
        return f"{value:.15g}"  # All the digits that SQLite and spreadsheets keep.

    def parse(text: str) -> float:
        if not re.fullmatch(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?", text):
            raise ValueError(text)
        value = float(write(float(text)))
        if not least <= value <= most or (step and value % step):
            raise ValueError(text)
        return value

    steps = f", in steps of {step:g}" if step else ""
    return CellType(
        "number", f"a number from {least:,.0f} to {most:,.0f}{steps}", parse, write, float
    )


def choice(*choices: str) -> CellType:
    def parse(text: str) -> str:
        return choices[choices.index(text)]

    return CellType("choice", listed(map(quoted, choices), "or"), parse, choices=choices)


def _parse_list(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(item.strip() for item in text.split(";") if item.strip()))


def _parse_moment(text: str) -> datetime:
    if not re.fullmatch(r"\d{4}-\d\d-\d\d \d\d:\d\d", text) or int(text[:4]) not in YEARS:
        raise ValueError(text)
    return datetime.fromisoformat(text)


def _parse_date(text: str) -> date:
    return _parse_moment(f"{text} 00:00").date()


def _parse_week(text: str) -> date:
    """A week is held as its Monday."""
    if found := re.fullmatch(r"(\d{4})-W(\d\d)", text):
        text = date.fromisocalendar(int(found[1]), int(found[2]), 4).isoformat()
    return date.fromisocalendar(*_parse_date(text).isocalendar()[:2], 1)


def _parse_weekdays(text: str) -> tuple[int, ...]:
    return tuple(sorted(map(WEEKDAY_NAMES.index, _parse_list(text) or [""])))


def _parse_time(text: str) -> int:
    """A time of day is held as its minute."""
    found = re.fullmatch(r"([01][0-9]|2[0-3]):([0-5][0-9])", text)
    if not found:
        raise ValueError(text)
    return 60 * int(found[1]) + int(found[2])


def _parse_pattern(text: str) -> tuple[int, ...]:
    if not re.fullmatch(r"[0-7](/[0-7])*", text):
        raise ValueError(text)
    return tuple(map(int, text.split("/")))


def _parse_colour(text: str) -> str:
    if not re.fullmatch(r"#[0-9A-F]{6}", text):
        raise ValueError(text)
    return text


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
    choices=("yes", "no"),
)
MOMENT = CellType(
    "moment",
    f"a date and time such as `2027-03-01 08:30`, in the years {YEARS[0]} to {YEARS[-1]}",
    _parse_moment,
    lambda moment: moment.isoformat(" ", "minutes"),
)
DATE = CellType("date", "a date such as `2027-03-01`", _parse_date, date.isoformat)
WEEK = CellType(
    "week",
    "a week such as `2027-W03`, or a date in it",
    _parse_week,
    lambda monday: f"{monday:%G-W%V}",
)
WEEKDAYS = CellType(
    "weekdays",
    "days such as `Mon;Tue;Wed`",
    _parse_weekdays,
    lambda days: ";".join(WEEKDAY_NAMES[day] for day in days),
    choices=WEEKDAY_NAMES,
)
WEEKDAY = CellType(
    "weekday",
    "a day such as `Mon`",
    WEEKDAY_NAMES.index,
    WEEKDAY_NAMES.__getitem__,
    choices=WEEKDAY_NAMES,
)
TIME = CellType(
    "time",
    "a time such as `08:30`",
    _parse_time,
    lambda minute: f"{minute // 60:02}:{minute % 60:02}",
)
PATTERN = CellType(
    "pattern",
    "a number of days from 0 to 7, or several such as `4/5`",
    _parse_pattern,
    lambda counts: "/".join(map(str, counts)),
)
COLOUR = CellType("colour", "a colour such as `#FFD966` or `yellow`", _parse_colour)
ZONE = CellType("zone", "a time zone such as `Europe/Paris`", _parse_zone)

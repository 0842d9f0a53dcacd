"""Weekdays, lists of days and windows of time as people write them."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from solvers.core.cells import NOT, WEEKDAY_NAMES
from solvers.shifts.data.lists import HOLIDAYS
from storage.importers.dates import WEEKDAYS, AmbiguousError, read_day

_DAY_WORDS = {
    "weekdays": "mon-fri",
    "weekend": "sat-sun",
    "weekends": "sat-sun",
    "all": "mon-sun",
    "daily": "mon-sun",
}
_THROUGH = r"\s*(?:\.\.+|[-–—]|\b(?:to|until|till|through|thru)\b)\s*"
_NOT = re.compile(r"(?:but )?(?:not|except)(?: on)? ")
_NUMBERS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_WINDOWS = {
    "day": "1 day",
    "daily": "1 day",
    "weekly": "week",
    "fortnight": "2 weeks",
    "fortnightly": "2 weeks",
    "monthly": "month",
    "1 month": "month",
    "total": "period",
}


def read_weekdays(text: str) -> list[int]:
    return [
        (first + step) % 7
        for first, last in _weekday_ranges(text)
        for step in range((last - first) % 7 + 1)
    ]


def read_days(text: str, order: str | None) -> str:
    """The clean form of a list of weekdays, dates, ranges of either, and `holidays`."""
    items: list[str] = []
    for part in filter(str.strip, re.split(r"[;|\r\n]", text.casefold())):
        part = re.sub(r"(?<!but) (?=(?:but not|not|except) )", ",", " ".join(part.split()))
        part = re.sub(
            r"\b([a-z]{3,9}\.? \d\d?(?:st|nd|rd|th)?), ?(?=\d{4}(?![-/.]\d))", r"\1 ", part
        )
        pieces = [piece.strip() for piece in re.split(r"[,&]|\band\b", part) if piece.strip()]
        is_barring = False
        for piece in _with_dates_whole(pieces, order):
            barred = _NOT.match(piece)
            if is_barring and not barred:  # `not Sat, Sun` may or may not take out Sunday.
                raise ValueError(text)
            is_barring = bool(barred)
            found = _items(piece[barred.end() :] if barred else piece, order)
            items += (NOT * is_barring + item for item in found)
    return ";".join(items)


def dates_in(text: str) -> list[str]:
    """Those of a list of days that can show the order of day and month."""
    return re.findall(r"\d{4}-\d\d-\d\d|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)", text)


def read_window(text: str) -> str:
    filler = ("a", "any", "calendar", "each", "every", "in", "per", "rolling", "the", "whole")
    words = re.findall(r"[\d.,]+|[^\W\d]+|^-", text.casefold())
    said = " ".join(
        str(_NUMBERS.index(word) + 1) if word in _NUMBERS else word
        for word in words
        if word not in filler
    )
    said = re.sub(r" (?:w|wks?|weekly)$", " weeks", re.sub(r" d$", " days", said))
    return _WINDOWS.get(said, said)


def _weekday_ranges(text: str) -> Iterator[tuple[int, int]]:
    def number(name: str) -> int:
        name = re.sub(r"(?<=day)s$", "", name.removesuffix("."))
        (found,) = (n for n, day in enumerate(WEEKDAYS) if day.startswith(name))
        return found

    for item in filter(None, re.split(r"[;,|/&\s]+", re.sub(_THROUGH, "-", text.casefold()))):
        item = _DAY_WORDS.get(item, item)
        first, last = map(number, item.split("-") if "-" in item else (item, item))
        yield first, last


def _with_dates_whole(pieces: list[str], order: str | None) -> Iterator[str]:
    """`Monday, 5 April 2027` is one day, and not every Monday too."""
    while pieces:
        piece = pieces.pop(0)
        if pieces and piece.split()[-1].isalpha() and re.search(r"[a-z]{3}", pieces[0]):
            with suppress(ValueError):
                read_day(f"{piece.split()[-1]} {re.split(_THROUGH, pieces[0])[0]}", order)
                pieces[0] = f"{piece} {pieces[0]}"
                continue
        yield piece


def _items(text: str, order: str | None) -> list[str]:
    if re.fullmatch(r"(?:(?:public|bank) )?holidays?", text):
        return [HOLIDAYS]
    if not re.search(r"\d", text):
        ranges = _weekday_ranges(re.sub(r"^(?:every|any|all) ?days?$", "all", text))
        return ["-".join(WEEKDAY_NAMES[day] for day in dict.fromkeys(ends)) for ends in ranges]
    return ["..".join(map(date.isoformat, _dates(text.removeprefix("from "), order)))]


def _dates(text: str, order: str | None) -> list[date]:
    """One, or the two ends of a range, whose first may leave out what the last says."""
    doubt = None
    for ends in (
        [text],
        *([text[: m.start()], text[m.end() :]] for m in re.finditer(_THROUGH, text)),
    ):
        try:
            last = read_day(ends[-1], order)
            return [*(_first_of_range(first, last, order) for first in ends[:-1]), last]
        except AmbiguousError as error:
            doubt = error
        except (ValueError, OverflowError):
            continue
    raise doubt or ValueError(text)


def _first_of_range(text: str, last: date, order: str | None) -> date:
    if found := re.fullmatch(r"(\d\d?)(?:st|nd|rd|th|\.)?", text):
        return last.replace(day=int(found[1]))
    if re.fullmatch(r"\d\d?(?:st|nd|rd|th|\.)? ?[a-z]+|[a-z]+ \d\d?(?:st|nd|rd|th)?", text):
        return read_day(f"{text} {last.year}", order)
    return read_day(text, order)

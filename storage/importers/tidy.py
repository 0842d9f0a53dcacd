"""From what people write in a cell to the clean form of its type.

Only forms with one possible meaning are changed. Anything else passes as it is, and is refused.
"""

import re
from collections.abc import Callable
from datetime import datetime, timedelta

from solvers.core.cells import WEEKDAY_NAMES, CellType

_YES = ("yes", "y", "true", "1", "x")
_NO = ("no", "n", "false", "0")
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_TIME = r"(?:(?:\s+|T)(?P<hour>\d\d?):(?P<minute>\d\d)(?::00(?:\.0+)?)?)?"
_MOMENTS = (
    re.compile(r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)" + _TIME),
    re.compile(r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d{4})" + _TIME),
)


def tidy(type: CellType, text: str) -> str:
    """May raise ValueError, as parsing does."""
    return _TIDIERS.get(type.name, str)(text)


def _moment(text: str) -> str:
    found = next(filter(None, (form.fullmatch(text) for form in _MOMENTS)), None)
    if not found:
        return text
    part = {name: int(digits or 0) for name, digits in found.groupdict().items()}
    day = datetime(part["year"], part["month"], part["day"])
    if (part["hour"], part["minute"]) == (24, 0) and day.year < datetime.max.year:
        return (day + timedelta(days=1)).isoformat(" ", "minutes")
    return day.replace(hour=part["hour"], minute=part["minute"]).isoformat(" ", "minutes")


def _date(text: str) -> str:
    return _moment(text).removesuffix(" 00:00")


def _time(text: str) -> str:
    """A workbook may hold a time of day as one on the day that its dates count from."""
    found = re.fullmatch(
        r"(?:1899-12-3[01] )?(\d\d?):(\d\d)(?::00)? ?(?:([ap])m)?", text, re.IGNORECASE
    )
    if not found:
        return "00:00" if text == "1 day, 0:00:00" else text
    hour, half = int(found[1]), (found[3] or "").lower()
    if half and not 1 <= hour <= 12:
        return text
    hour = hour % 12 + 12 * (half == "p") if half else hour
    return "00:00" if (hour, found[2]) == (24, "00") else f"{hour:02}:{found[2]}"


def _week(text: str) -> str:
    found = re.fullmatch(r"(\d{4})[- ]?W(\d\d?)", text, re.IGNORECASE)
    return f"{found[1]}-W{int(found[2]):02}" if found else _date(text)


def _weekdays(text: str) -> str:
    def number(name: str) -> int:
        (found,) = (n for n, day in enumerate(_WEEKDAYS) if day.startswith(name.strip().casefold()))
        return found

    days: list[int] = []
    for item in filter(str.strip, re.split(r"[;,|]", text)):
        first, last = (number(name) for name in (item.split("-") if "-" in item else (item, item)))
        days += range(first, first + (last - first) % 7 + 1)
    return ";".join(WEEKDAY_NAMES[day % 7] for day in days)


def _number(text: str) -> str:
    """A comma before exactly three digits could mark thousands, so it is left to be refused."""
    return text if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text) else text.replace(",", ".")


def _flag(text: str) -> str:
    return "yes" if text.casefold() in _YES else "no" if text.casefold() in _NO else text


_TIDIERS: dict[str, Callable[[str], str]] = {
    "choice": lambda text: text.casefold().replace(" ", "_"),
    "date": _date,
    "flag": _flag,
    "list": lambda text: re.sub(r"[,|]", ";", text),
    "moment": _moment,
    "number": _number,
    "pattern": lambda text: re.sub(r"\s+|\.0$", "", text),
    "time": _time,
    "week": _week,
    "weekday": _weekdays,
    "weekdays": _weekdays,
    "whole": lambda text: re.sub(r"(?<=\d)[.,]00?$", "", text),
}

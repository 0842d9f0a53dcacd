"""Dates, times and weeks as people write them. Anything else raises ValueError."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from solvers.core.clock import DAY, HOUR
from solvers.core.words import quoted

_MONTHS = "january february march april may june july august september october november december"
MONTHS = _MONTHS.split()
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_CLOCK = r"(\d\d?)(?:[:h](\d\d)(?::00(?:[.,]0+)?)?|\.(00|15|30|45)|h)?\s*(?:([ap])\.?m?\.?)?"
_YEAR_FIRST = r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)\.?"
_EITHER = r"(?P<one>\d\d?)(?P<mark>[-/.]) ?(?P<two>\d\d?)(?P=mark) ?(?P<year>\d{4}|\d\d)"
_WEEKDAY = r"(?:(?P<weekday>(?:mo|tu|we|th|fr|sa|su)[a-z]*)\.?,? +)?"
_NTH, _GAP, _NAME = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?", r"[-/ ,]*", r"(?P<name>[a-z]{3,9})\.?"
_DAYS = [
    re.compile(rf"{_WEEKDAY}(?:{form})(?:(?:,? +(?:at )?|t)(?P<time>.+))?")
    for form in (
        _YEAR_FIRST,
        _EITHER,
        rf"{_NTH}{_GAP}{_NAME}{_GAP}(?P<year>\d{{4}}|\d\d)",
        rf"{_NAME}{_GAP}{_NTH}[-/ ,]+(?P<year>\d{{4}}|\d\d)",
        r"(?P<year>(?:19|2[01])\d\d)(?P<month>\d\d)(?P<day>\d\d)",
    )
]
_SERIAL = re.compile(r"[2-9]\d{4}(?:[.,]\d+)?")
_SERIAL_ORIGIN = datetime(1899, 12, 30)
_SERIAL_SECONDS = 5  # A serial saved with four decimals is this far from its minute.
_CENTURY_TURN = 69
_LONG_CLOCK = re.compile(r"(\d\d):([0-5]\d)(?::00)?")
_LONGEST = 3 * DAY  # A shift of 48 hours that starts before midnight ends before 72:00.
# Excel shows, and so saves, a time of 24:00 or more as one in the first days of its calendar.
_FIRST_DAYS = re.compile(r"(?:1900-01-0([12])|0?([12])[./]0?1[./]1900|0?1/0?(2)/1900)(?: (.+))?")


class AmbiguousError(ValueError):
    """Its message is a sentence, and `option` is what settles it."""

    def __init__(self, message: str, option: str) -> None:
        super().__init__(message)
        self.option = option


def read_moment(text: str, order: str | None = None) -> datetime:
    """`order` is that of day and month, where both are numbers and the year comes last."""
    folded = " ".join(text.casefold().split())
    if _SERIAL.fullmatch(folded):
        return _SERIAL_ORIGIN + timedelta(minutes=_whole_minutes(float(folded.replace(",", "."))))
    if not (found := next(filter(None, (form.fullmatch(folded) for form in _DAYS)), None)):
        raise ValueError(text)
    parts = found.groupdict()
    day = _day(parts, order, text)
    if parts["weekday"] and not WEEKDAYS[day.weekday()].startswith(parts["weekday"][:2]):
        raise ValueError(text)
    minutes = read_time(parts["time"]) if parts["time"] else 0
    return datetime.combine(day, time()) + timedelta(minutes=minutes)


def read_long_time(text: str) -> int:
    """The minutes from a day's midnight, where 30:00 is 06:00 on the next day."""
    if found := _FIRST_DAYS.fullmatch(text.strip()):
        return DAY * int(found[1] or found[2] or found[3]) + read_time(found[4] or "0:00")
    if (found := _LONG_CLOCK.fullmatch(text.strip())) and HOUR * int(found[1]) < _LONGEST:
        return HOUR * int(found[1]) + int(found[2])
    return read_time(text)


def read_time(text: str) -> int:
    """The minute of the day, up to 24:00."""
    # A workbook may hold a time as one on the day that its dates count from.
    folded = re.sub(r"^1899-12-3[01] ", "", " ".join(text.casefold().split()))
    folded = {"noon": "12:00", "midnight": "0:00"}.get(folded, folded)
    if _FIRST_DAYS.fullmatch(folded) and read_long_time(folded) == DAY:
        return DAY
    if re.fullmatch(r"0?[.,]\d+", folded):
        return _whole_minutes(float(folded.replace(",", ".")))
    if not (
        found := re.fullmatch(_CLOCK, re.sub(r"^(\d\d?)(\d\d)(?:\.0)?(?![\d.:])", r"\1:\2", folded))
    ):
        raise ValueError(text)
    hour, minute, half = int(found[1]), int(found[2] or found[3] or 0), found[4]
    if minute >= HOUR or (half and not 1 <= hour <= 12) or hour * HOUR + minute > DAY:
        raise ValueError(text)
    return (hour % 12 + 12 * (half == "p") if half else hour) * HOUR + minute


def with_serial_moved(text: str, days: int) -> str:
    """A serial date so many days later, written out. Other text stays as it is."""
    with suppress(ValueError):
        if _SERIAL.fullmatch(text.strip()):
            moment = read_moment(text) + timedelta(days)
            return moment.isoformat(" ", "minutes").removesuffix(" 00:00")
    return text


def read_week(text: str, order: str | None = None) -> str:
    for form in (
        r"(?P<year>\d{4})[-/ ]*(?:w|wk|week) ?(?P<week>\d\d?)",
        r"(?:w|wk|cw|week) ?(?P<week>\d\d?)[-/, ]+(?P<year>\d{4})",
    ):
        if found := re.fullmatch(form, text, re.IGNORECASE):
            return f"{found['year']}-W{int(found['week']):02}"
    return read_day(text, order).isoformat()


def read_day(text: str, order: str | None = None) -> date:
    if (moment := read_moment(text, order)).time() != time():
        raise ValueError(text)
    return moment.date()


def is_date(text: str) -> bool:
    """In either order of day and month, and perhaps with a time."""
    with suppress(ValueError, OverflowError):
        return bool(read_moment(text))
    return bool(readings(text))


def readings(text: str) -> dict[str, date]:
    """The day that it is under each order that allows it; under none, if order plays no part."""
    found = {}
    if re.search(r"(?<![\d.])\d\d?([-/.]) ?\d\d?\1 ?\d\d", text) and not re.match(
        r"\D*\d{4}", text
    ):
        for order in ("dmy", "mdy"):
            with suppress(ValueError):
                found[order] = read_moment(text, order).date()
    return found


def _day(parts: dict[str, str], order: str | None, text: str) -> date:
    year = int(parts["year"])
    year += 0 if len(parts["year"]) > 2 else 2000 if year < _CENTURY_TURN else 1900
    if name := parts.get("name"):
        (month,) = (n for n, month in enumerate(MONTHS, 1) if month.startswith(name))
        return date(year, month, int(parts["day"]))
    if "one" not in parts:
        return date(year, int(parts["month"]), int(parts["day"]))
    one, two = int(parts["one"]), int(parts["two"])
    order = order or (
        "mdy" if two > 12 else "dmy" if one > 12 or one == two or parts["mark"] == "." else None
    )
    if order:
        return date(year, two, one) if order == "dmy" else date(year, one, two)
    days = " or ".join(
        f"{day.day} {day:%B}" for day in (date(year, two, one), date(year, one, two))
    )
    raise AmbiguousError(f"{quoted(text)} could be {days}.", "--dates dmy or --dates mdy")


def _whole_minutes(days: float) -> int:
    minutes = round(days * DAY)
    if abs(days * DAY - minutes) * 60 > _SERIAL_SECONDS:
        raise ValueError(days)
    return minutes

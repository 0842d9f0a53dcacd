"""Dates as they are typed on this computer: in its order of day and month, perhaps with no year."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time
from typing import Literal

from PySide6.QtCore import QLocale

from solvers.core.cells import WEEKDAY_NAMES, YEARS
from storage.importers.dates import MONTHS, read_moment, readings
from storage.importers.days import read_days

Order = Literal["dmy", "mdy"]

_MONTH = rf"(?<![a-z])(?:{'|'.join(month[:3] for month in MONTHS)})[a-z]*+\.?"
_NTH = r"\d\d?(?:st|nd|rd|th)?"
_NO_YEAR = re.compile(
    r"(?<![\d/:])(?<!\d\.)(?P<one>\d\d?)(?P<mark>[/.])(?P<two>\d\d?)(?![\d/]|\.\d)(?:\.(?!\.))?"
    rf"|(?<![\d:]){_NTH}\.?[ -]?{_MONTH}(?![-/ ,.]*\d{{4}})"
    rf"|{_MONTH} ?{_NTH}\b(?![:.]\d|,? \d{{4}})"
)
_DOTTED = re.compile(r"\d\. ?\d\d?\. ?\d")
_YEARS_TRIED = range(-4, 5)  # Enough to find a 29 February.


def date_order() -> Order:
    """Where short dates start with the year, long ones show how a day and a month are said."""
    for length in (QLocale.FormatType.ShortFormat, QLocale.FormatType.LongFormat):
        form = re.sub(r"'[^']*'|d{3,}", "", QLocale().dateFormat(length))
        if found := re.match(r"[^dMy]*([dM])", form):
            return "dmy" if found[1] == "d" else "mdy"
    return "mdy"


def read_typed_day(text: str, near: date) -> date:
    """With no year, it is the one nearest to `near`. It raises ValueError."""
    moment = read_typed_moment(text, near)
    if moment.time() != time():
        raise ValueError(text)
    return moment.date()


def read_typed_moment(text: str, near: date, order: Order | None = None) -> datetime:
    said = re.sub(r"^(\d\d?)-(\d\d?)(?= |$)", r"\1/\2", _in_english(text))
    try:
        moment = _with_year(said, order)
    except ValueError:
        dated = _NO_YEAR.sub(lambda found: _completed(found, near, order), said, count=1)
        moment = _with_year(dated, order)
    if moment.year not in YEARS:
        raise ValueError(text)
    return moment


def read_typed_days(text: str, near: date, order: Order | None = None) -> str:
    """The clean form of a list of weekdays, dates and ranges."""
    said = _in_english(text) if re.search(r"\d", text) else text
    dated = _NO_YEAR.sub(lambda found: _completed(found, near, order), said)
    own = "dmy" if _DOTTED.search(said) else order or order_in(re.split(r"[^\d/]+", said))
    with suppress(ValueError):
        return read_days(said, own)
    return read_days(dated, own)


def order_in(texts: Iterable[str]) -> Order:
    """That of dates which came together: this computer's, unless only the other reads them all."""
    found = [
        own
        for text in {*texts}
        if (own := readings(re.sub(r"^(\d\d?/\d\d?)(?= |$)", r"\1/2000", text.strip())))
    ]
    return next((o for o in _orders(None) if all(o in own for own in found)), date_order())


def day_shown(day: date, weekday: bool = True) -> str:
    """`Sat 3 Apr 2027`, which nobody can take for another day, and which reads back."""
    text = f"{day.day} {MONTHS[day.month - 1][:3].capitalize()} {day.year}"
    text += f" {day:%H:%M}" if isinstance(day, datetime) else ""
    return f"{WEEKDAY_NAMES[day.weekday()]} {text}" if weekday else text


def _orders(order: Order | None) -> tuple[Order, ...]:
    """25/12 has one meaning anywhere, unless the dates that came with it go the other way."""
    if order:
        return (order,)
    return ("dmy", "mdy") if date_order() == "dmy" else ("mdy", "dmy")


def _with_year(text: str, order: Order | None) -> datetime:
    """Dots put the day first wherever they are used."""
    for own in ("dmy",) if _DOTTED.search(text) else _orders(order):
        with suppress(ValueError, OverflowError):
            return read_moment(text, own)
    raise ValueError(text)


def _completed(found: re.Match[str], near: date, order: Order | None) -> str:
    """The day with its year, or else the text as it was."""
    start = (
        found["mark"].join((found["one"], found["two"], "")) if found["mark"] else f"{found[0]} "
    )
    days = []
    for years in _YEARS_TRIED:
        with suppress(ValueError):
            days.append(_with_year(f"{start}{near.year + years}", order).date())
    nearest = min(days, key=lambda day: (abs(day - near), day < near), default=None)
    return day_shown(nearest, weekday=False) if nearest else found[0]


def _in_english(text: str) -> str:
    """With the names of months as import reads them."""
    locale, names = QLocale(), {}
    for number, month in enumerate(MONTHS, 1):
        for length in (QLocale.FormatType.ShortFormat, QLocale.FormatType.LongFormat):
            names[locale.monthName(number, length).casefold().rstrip(".")] = month[:3]
    said = " ".join(text.replace("\n", ";").casefold().split())
    return re.sub(r"[^\W\d_]{3,}", lambda word: names.get(word[0], word[0]), said)

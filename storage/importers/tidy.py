"""From what people write in a cell to the clean form of its type.

What has no known meaning passes as it is, or raises ValueError, and is refused either way.
"""

import re
import unicodedata
from typing import NamedTuple

from solvers.core.cells import TIME, WEEKDAY_NAMES, CellType
from solvers.core.clock import DAY
from solvers.core.words import quoted
from solvers.shifts.data.lists import ARROW
from storage.importers.dates import (
    AmbiguousError,
    read_day,
    read_moment,
    read_time,
    read_week,
)
from storage.importers.days import read_days, read_weekdays, read_window

_YES = (
    "yes",
    "y",
    "true",
    "t",
    "1",
    "1.0",
    "x",
    "on",
    "✓",
    "✔",
    "ja",
    "oui",
    "si",
    "sí",
    "wahr",
    "vrai",
)
_NO = ("no", "n", "false", "f", "0", "0.0", "-", "off", "nein", "non", "nee", "falsch", "faux")
_SYNONYMS = {"shifts": "days", "hrs": "hours"}
_COLOURS = {  # As in Excel's palette.
    "black": "000000",
    "blue": "0070C0",
    "brown": "996633",
    "darkblue": "002060",
    "darkgreen": "375623",
    "darkred": "C00000",
    "gray": "A6A6A6",
    "green": "00B050",
    "grey": "A6A6A6",
    "lightblue": "00B0F0",
    "lightgreen": "92D050",
    "orange": "FFC000",
    "pink": "FF99CC",
    "purple": "7030A0",
    "red": "FF0000",
    "white": "FFFFFF",
    "yellow": "FFFF00",
}
_MARKS = {"point": ".", "comma": ","}
_GROUPED = r"[+-]?[1-9]\d{0,2}(?:%s\d{3})+"


class Conventions(NamedTuple):
    """`is_european` is for a file whose separator suggests that a comma may be the decimal mark."""

    dates: str | None = None
    decimal: str | None = None
    is_european: bool = False


UNKNOWN = Conventions()


def tidy(type: CellType, text: str, conventions: Conventions = UNKNOWN) -> str:
    if type.name in ("text", "people", "shifts"):
        return text
    if type.name == "sequence":
        return re.sub(ARROW, ">", text)
    if type.name == "list":
        return re.sub(r"[,|\r\n]", ";", text)
    text = unicodedata.normalize("NFKC", text).replace("−", "-").strip()
    match type.name:
        case "choice":
            return _choice(text, type.choices)
        case "colour":
            return _colour(text)
        case "date":
            return read_day(text, conventions.dates).isoformat()
        case "days":
            return read_days(text, conventions.dates)
        case "flag":
            return "yes" if text.casefold() in _YES else "no" if text.casefold() in _NO else text
        case "moment":
            return read_moment(text, conventions.dates).isoformat(" ", "minutes")
        case "number":
            return _number(text, conventions, is_whole=False)
        case "pattern":
            return re.sub(r"\s+|\.0$", "", text)
        case "per":
            return read_window(text)
        case "time":
            return TIME.format(read_time(text) % DAY)
        case "week":
            return read_week(text, conventions.dates)
        case "weekday" | "weekdays":
            return ";".join(WEEKDAY_NAMES[day] for day in read_weekdays(text))
        case "whole" if re.fullmatch(r"\d(\.\d+)?[eE]\+?0?\d", text):
            return f"{float(text):.15g}"
        case "whole":
            return re.sub(r"(?<=\d)\.0*$", "", _number(text, conventions, is_whole=True))
    return text


def decimal_mark_in(text: str) -> str | None:
    """The one that a number shows to be in use, if it does."""
    for name, mark, other in (("point", ".", ","), ("comma", ",", ".")):
        if re.fullmatch(_GROUPED % re.escape(mark), text):
            if text.count(mark) > 1:
                return "comma" if name == "point" else "point"
        elif re.fullmatch(rf"[+-]?[\d '’{other}]*\{mark}\d+", text):
            return name
    return None


def _number(text: str, conventions: Conventions, is_whole: bool) -> str:
    if re.fullmatch(_GROUPED % "[ '’]" + r"(?:[.,]\d+)?", text):
        return re.sub("[ '’]", "", text).replace(",", ".")
    if not re.fullmatch(r"[+-]?\d*[.,][\d.,]*", text):
        return text
    name = decimal_mark_in(text) or conventions.decimal or _likely_mark(text, conventions, is_whole)
    whole, mark, fraction = text.partition(_MARKS[name])
    other = "," if name == "point" else "."
    if other in whole and not re.fullmatch(_GROUPED % re.escape(other), whole):
        raise ValueError(text)
    return whole.replace(other, "") + "." * bool(mark) + fraction


def _likely_mark(text: str, conventions: Conventions, is_whole: bool) -> str:
    """For a number such as `1,200`, with nothing else to go by."""
    if is_whole and not text.endswith("000"):
        return "comma" if "." in text else "point"
    if conventions.is_european and re.fullmatch(_GROUPED % "[.,]", text):
        small, large = float(text.replace(",", ".")), re.sub("[.,]", "", text)
        raise AmbiguousError(
            f"{quoted(text)} could be {small:g} or {large}.", "--decimal comma or --decimal point"
        )
    return "point"


def _choice(text: str, choices: tuple[str, ...]) -> str:
    """In the singular too."""
    word = re.sub(r"[ -]", "_", text.casefold())
    meant = (word, f"{word}s", _SYNONYMS.get(word))
    return next((own for own in meant if own in choices), word)


def _colour(text: str) -> str:
    digits = _COLOURS.get(re.sub(r"[\s_-]", "", text.casefold()), text.removeprefix("#"))
    is_short = len(digits) == 3 and text.startswith("#")
    return "#" + "".join(digit * (1 + is_short) for digit in digits.upper())

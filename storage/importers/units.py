"""Hours and minutes. A cell's own unit comes first, then its header's, then its column's."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from solvers.core.cells import number
from solvers.core.clock import HOUR
from solvers.core.schema import Column
from storage.formulas import is_error
from storage.importers.grid import Broken
from storage.importers.tidy import UNKNOWN, Conventions, tidy

MINUTES, HOURS = "minutes", "hours"
_WORDS = {
    HOURS: r"h|hrs?|hours?|std|\w*stunden?|heures?|horas?|\w*uren|uur|ore|timer|timmar|godzin\w*",
    MINUTES: r"mins|\w*minut(?:e|es|en|er|os|i|y)?",
}
# Elsewhere in a header, `min` is the minimum.
_SHORT_MINUTES = re.compile(r"(?i)(?:[(\[]|\bin )min\.?(?![a-z])|\bmin\.?(?= ?/| per\b)")
# In `Minutes per 24 hours`, the hours are a period and not the unit.
_PERIOD = re.compile(rf"(?i)(?:(?<!\d)24|\bper(?: \d+)?)[ _-]?(?:{_WORDS[HOURS]})(?![a-z])")
_SAME = {"maximum": "max", "minimum": "min", "weekly": "week", "daily": "day"}
_FILLERS = {"per", "a", "in", "of"}
_AMOUNT = r"\d[\d.,]*|[.,]\d+"
_CLOCK = re.compile(r"(\d{1,5})[:h]([0-5]\d)(?::00)? ?(?:h|hrs?)?")
_SPELLED = re.compile(
    rf"(?:({_AMOUNT}) ?(?:{_WORDS[HOURS]})\.?)? ?(?:({_AMOUNT}) ?(?:m|min|{_WORDS[MINUTES]})\.?)?"
)
_NUMBER = number(-1e9)
_ROUNDING = 0.301  # Hours that are written with two decimals are this many minutes off.
_NO_LIMIT = -1
# It is often there only to be looked at, and would make every task flexible.
_ONLY_BY_NAME = ("duration_minutes",)


def unit_of(column: Column) -> str | None:
    """Weights such as `w_hours` have none."""
    words = column.name.split("_")
    is_amount = column.type.stored_as is not str and words[0] != "w"
    return next((unit for unit in _WORDS if is_amount and unit in words), None)


def unit_in(header: str) -> str | None:
    """The one that it names. Of several, the last counts, as in `Hours (minutes)`."""
    words = _words(_PERIOD.sub(" ", header))
    return next(filter(None, map(_unit_named, reversed(words))), None)


def meant_by(header: str, columns: Iterable[Column]) -> Column | None:
    """The column that this is in other words or another unit, as `Max hours per week` is."""
    if not (unit := unit_in(header)):
        return None
    found = (
        column
        for column in columns
        if (own := unit_of(column))
        and MINUTES in (unit, own)
        and column.name not in _ONLY_BY_NAME
        and _subject(column.name) == _subject(header)
    )
    return next(found, None)


def are_words(cells: Iterable[str]) -> bool:
    """A cell's error is none: it may stand for a number."""
    filled = [cell for cell in {*cells} if cell.strip()]
    return bool(filled) and not any(
        isinstance(cell, Broken) or is_error(cell) or re.search(r"\d", cell) for cell in filled
    )


def converted(text: str, given: str, wanted: str, conventions: Conventions) -> str:
    """A cell in the `wanted` unit. `given` is that of a bare number.

    What cannot be converted comes back in a form that is no number, for typing to refuse.
    """
    said = " ".join(unicodedata.normalize("NFKC", text).casefold().replace("−", "-").split())
    sign, said = -1 if said.startswith("-") else 1, re.sub(r"^[+-]", "", said)
    try:
        if found := _CLOCK.fullmatch(said):
            minutes = HOUR * float(found[1]) + float(found[2])
        elif (found := _SPELLED.fullmatch(said)) and said:
            minutes = _minutes(found.groups(), conventions)
        elif given == wanted or not said:
            return text
        else:
            minutes = _minutes((said, "") if given == HOURS else ("", said), conventions)
            if (given, sign * minutes / HOUR) == (HOURS, _NO_LIMIT):
                return str(_NO_LIMIT)
    except (ValueError, OverflowError):
        return text if given == wanted or _has_unit(text) else f"{text} {given}"
    if wanted == HOURS:
        return f"{sign * minutes / HOUR:.6f}"
    if abs(minutes - round(minutes)) > _ROUNDING:
        return text if _has_unit(text) else f"{text} {given}"
    return str(sign * round(minutes))


def under_header(text: str, header: str, column: Column) -> str:
    """A cell in its column's unit, if the header that it came with names the other."""
    given, wanted = unit_in(header), unit_of(column)
    return converted(text, given, wanted, UNKNOWN) if given and wanted and given != wanted else text


def _minutes(parts: Sequence[str | None], conventions: Conventions) -> float:
    hours, minutes = (_NUMBER.parse(tidy(_NUMBER, own or "0", conventions)) for own in parts)
    return float(HOUR * hours + minutes)


def _words(header: str) -> list[str]:
    text = _SHORT_MINUTES.sub(" minutes", re.sub(r"(?i)\(?\bhh?:mm\b\)?", " hours", header))
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold())


def _has_unit(cell: str) -> bool:
    return any(map(_unit_named, _words(cell)))


def _unit_named(word: str) -> str | None:
    return next((unit for unit, words in _WORDS.items() if re.fullmatch(words, word)), None)


def _subject(header: str) -> set[str]:
    words = {_SAME.get(word, word) for word in _words(header) if not _unit_named(word)}
    return words - _FILLERS | {*re.findall(r"\d+", header)}

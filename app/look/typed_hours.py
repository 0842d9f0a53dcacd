"""Lengths that are stored as minutes, and shown and typed as hours."""

import re

from solvers.core.clock import HOUR, length_text
from solvers.core.schema import Column
from solvers.core.words import quoted
from storage.importers.tidy import UNKNOWN, tidy
from storage.importers.units import HOURS, MINUTES, converted

EXPECTED = "hours such as `7.5` or `7:30`, or minutes as `45 min`"
_QUARTER = 15
_BARE = re.compile(r"\+?[\d.,' ]+")
_LIKE_A_CLOCK = re.compile(r"(\d+)[.,](15|30|45)")


def hours_shown(minutes: int, column: Column) -> str:
    """`37.5`, `7:20` or `0:45`. It reads back as the same minutes."""
    if minutes <= 0:  # -1 is no limit, in any unit.
        return str(minutes) if minutes >= -1 else f"{minutes} min"
    if minutes < HOUR or minutes % _QUARTER:
        return f"{minutes // HOUR}:{minutes % HOUR:02}"
    return f"{minutes / HOUR:.12g}" + " h" * (minutes > HOUR * column.most_hours)


def read_typed_hours(text: str, column: Column) -> int:
    """The minutes. It raises ValueError, with a sentence, rather than guess at a unit."""
    text = text.strip()
    if found := _LIKE_A_CLOCK.fullmatch(text):
        meant = f"{found[1]}:{found[2]}"
        raise ValueError(
            f"{quoted(text)} may or may not mean {meant}. Type `{meant}`, or `{text} h` if it "
            "is a decimal."
        )
    try:
        minutes = int(tidy(column.type, converted(text, HOURS, MINUTES, UNKNOWN)))
    except (ValueError, OverflowError):
        raise ValueError(f"Found {quoted(text)}; expected {EXPECTED}.") from None
    fault = _out_of_range(minutes, column)
    if _BARE.fullmatch(text) and minutes > HOUR * column.most_hours:
        instead = f", and if you do mean hours, `{text} h`" * (not fault)
        raise ValueError(
            f"This is in hours, and {text} hours is very long. For minutes type `{text} min`"
            f"{instead}."
        )
    if fault:
        raise ValueError(f"{quoted(text)} {fault}")
    return minutes


def _out_of_range(minutes: int, column: Column) -> str:
    try:
        column.type.parse(str(minutes))
    except ValueError:
        most = column.type.most or 0
        return (
            f"is too long; the most is {length_text(most)}." if minutes > most else "is too short."
        )
    return ""

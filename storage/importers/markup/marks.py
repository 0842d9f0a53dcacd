"""What each format's reader finds. Rows and columns count from 0."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import NamedTuple

from storage.importers.grid import Broken, Merge

Place = tuple[int, int]


@dataclass
class Marks:
    """Those of one sheet."""

    broken: dict[Place, Broken] = field(default_factory=dict)
    negatives: dict[Place, float] = field(default_factory=dict)  # Calamine wraps negative times.
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    doubtful_blanks: list[Place] = field(default_factory=list)
    """Formulas whose result is either empty or missing, where the format cannot tell which."""


class Markup(NamedTuple):
    day_zero: date  # The day whose serial number is 0, for serials of our time.
    time_zero: date  # The day on which calamine puts a time cell that is under 24:00.
    marks_of: Callable[[str], Marks]  # By the sheet's name.
    lengths: Mapping[str, timedelta] = {}  # Time cells, by the text that calamine may give.


USUAL_ZERO = date(1899, 12, 30)


def excel_markup(is_1904: bool, marks_of: Callable[[str], Marks]) -> Markup:
    """Excel counts a 29 February 1900, so the serials before it start a day later."""
    if is_1904:
        return Markup(date(1904, 1, 1), date(1904, 1, 1), marks_of)
    return Markup(USUAL_ZERO, date(1899, 12, 31), marks_of)

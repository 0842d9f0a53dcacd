"""A shift's times as people write them: `9-5`, `7a-3p`, `0700-1500`, `22-6`, `8.30 – 16.30`."""

import re

from solvers.core.clock import DAY, HOUR
from storage.importers.dates import read_time

_TIME = r"\d[\d:.h]*(?:\s*[ap]\.?m?\.?(?![a-z]))?"
SPAN = re.compile(rf"(?<![\w:.])({_TIME})\s*(?:-|–|—|to)\s*({_TIME})", re.IGNORECASE)
_NOON, _DAWN = 12 * HOUR, 5 * HOUR
_USUAL_LENGTHS = range(HOUR, 14 * HOUR + 1)


def spans_in(start: str, end: str) -> list[tuple[int, int]]:
    """What two times could mean, in minutes from midnight, with the plainest reading first.

    Raises ValueError if either is no time.
    """
    spans = (
        (first, last + DAY * (last <= first))
        for first in _readings(start)
        for last in _readings(end)
    )
    morning = read_time(start) % DAY

    def oddness(span: tuple[int, int]) -> tuple[bool, bool, bool, int]:
        first, last = span
        return last - first not in _USUAL_LENGTHS, first < _DAWN, first != morning, last

    return sorted(spans, key=oddness)


def _readings(text: str) -> list[int]:
    """`5` may be in the morning or the afternoon; `05:00` and `5am` may not."""
    minute = read_time(text) % DAY
    is_open = HOUR <= minute < _NOON + HOUR and not re.match(r"0|\d{4}|.*[ap]", text.casefold())
    return [minute, (minute + _NOON) % DAY] if is_open else [minute]

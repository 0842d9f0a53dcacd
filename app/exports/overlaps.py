"""Finding what overlaps a stretch of time, without going through the whole period for each."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import accumulate

from app.board.picture import Span


class Overlaps:
    def __init__(self, spans: Iterable[Span]) -> None:
        self._spans = sorted(spans)
        self._starts = [span.start for span in self._spans]
        self._latest_ends = [*accumulate((span.end for span in self._spans), max)]

    def between(self, start: int, end: int) -> list[Span]:
        near = self._spans[bisect_right(self._latest_ends, start) : bisect_left(self._starts, end)]
        return [span for span in near if start < span.end]

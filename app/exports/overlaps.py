"""Finding what overlaps a stretch of time, without going through the whole period for each."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import accumulate
from typing import Generic, TypeVar

from app.board.picture import Caption, Span

Timed = TypeVar("Timed", Span, Caption)


class Overlaps(Generic[Timed]):
    def __init__(self, things: Iterable[Timed]) -> None:
        self._things: list[Timed] = sorted(things)
        self._starts = [thing.start for thing in self._things]
        self._latest_ends = [*accumulate((thing.end for thing in self._things), max)]

    def between(self, start: int, end: int) -> list[Timed]:
        near = self._things[bisect_right(self._latest_ends, start) : bisect_left(self._starts, end)]
        return [thing for thing in near if start < thing.end]

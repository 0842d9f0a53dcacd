"""Putting bars that overlap in time into lanes."""

import heapq
from collections.abc import Iterable, Sequence
from functools import reduce
from operator import or_

from app.board.picture import Bar


def stacked(bars: Iterable[Bar]) -> list[Bar]:
    """The bars in order of time, each in the first lane that is free."""
    result: list[Bar] = []
    busy: list[tuple[int, int]] = []
    free: list[int] = []
    for bar in sorted(bars, key=lambda bar: bar.start):
        while busy and busy[0][0] <= bar.start:
            heapq.heappush(free, heapq.heappop(busy)[1])
        lane = heapq.heappop(free) if free else len(busy)
        heapq.heappush(busy, (bar.end, lane))
        result.append(bar._replace(lane=lane) if lane != bar.lane else bar)
    return result


def stacked_by_rank(bars: Sequence[Bar]) -> list[Bar]:
    """The same, but each gets the first lane that those before it in the list have left free."""
    edges = sorted({edge for bar in bars for edge in (bar.start, bar.end)})
    place, used = {edge: place for place, edge in enumerate(edges)}, [0] * len(edges)
    result = []
    for bar in bars:
        first, stop = place[bar.start], place[bar.end]
        taken = reduce(or_, used[first:stop], 0)  # A bit for each lane.
        bit = ~taken & (taken + 1)
        used[first:stop] = [lanes | bit for lanes in used[first:stop]]
        result.append(bar._replace(lane=bit.bit_length() - 1))
    return sorted(result, key=lambda bar: bar.start)

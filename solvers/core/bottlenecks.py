"""Where one more person would help most, by the prices that also give the bound.

Prices are those of a fractional roster, and hold for a small addition. So the gains are estimates,
and they do not add up.
"""

import threading
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from importlib import import_module
from typing import NamedTuple

from solvers.core.budget import Budget, Run
from solvers.core.clock import HOUR
from solvers.core.dataset import Dataset

SECONDS = 2.0
MOST_SHOWN = 40
_LEAST_SHARE = 0.02  # Of the largest gain. Smaller ones are the noise in the prices.


class Opening(NamedTuple):
    """What one more person would gain by working in a skill for a time."""

    start: int
    end: int
    skill: str
    gain: float
    depth: float = 0.0  # How much more of such work there is. It decides between equal gains.


class Openings(NamedTuple):
    found: Sequence[Opening]
    longest: int  # The minutes that one person's work may span.
    unit: str = "Gain"
    at_once: Mapping[str, int] = {}  # By skill, if more than one.


def bottlenecks(data: Dataset, stop: threading.Event | None = None) -> Openings:
    """The best stretches of work, best first. Those of one skill do not overlap."""
    data.method("auto").compiled()
    run = Run(Budget(SECONDS), stop)
    priced: Openings = import_module(data.kind.pricing).openings(data.instance, run)
    least = _LEAST_SHARE * max((opening.gain for opening in priced.found), default=0)
    by_skill = defaultdict(list)
    for opening in sorted(priced.found):
        if opening.gain > max(least, 1e-9):
            by_skill[opening.skill].append(opening)
    best = [
        stretch
        for skill, own in by_skill.items()
        for stretch in _apart([*_stretches(own, priced.longest, priced.at_once.get(skill, 1))])
    ]
    return priced._replace(
        found=sorted(best, key=lambda o: (-round(o.gain, 2), -o.depth))[:MOST_SHOWN]
    )


def _stretches(openings: Sequence[Opening], longest: int, at_once: int) -> Iterator[Opening]:
    """From the first start in each hour."""
    starts = [opening.start for opening in openings]
    for start in {start // HOUR: start for start in reversed(starts)}.values():
        near = openings[bisect_left(starts, start) : bisect_left(starts, start + longest)]
        left = [o for o in near if o.end <= start + longest or o.start == start]
        taken = list[Opening]()
        for _ in range(at_once):
            taken += (row := _best_in_a_row(left))
            for opening in row:
                left.remove(opening)
        first, last = min(o.start for o in taken), max(o.end for o in taken)
        yield Opening(first, last, taken[0].skill, sum(o.gain for o in taken), taken[0].depth)


def _best_in_a_row(openings: Sequence[Opening]) -> tuple[Opening, ...]:
    by_end = sorted(openings, key=lambda opening: opening.end)
    ends = [opening.end for opening in by_end]
    best: list[tuple[float, tuple[Opening, ...]]] = [(0.0, ())]
    for opening in by_end:
        gain, row = best[bisect_right(ends, opening.start)]
        best.append(
            (gain + opening.gain, (*row, opening))
            if gain + opening.gain > best[-1][0]
            else best[-1]
        )
    return best[-1][1]


def _apart(stretches: Sequence[Opening]) -> list[Opening]:
    kept: list[Opening] = []
    for new in sorted(stretches, key=lambda stretch: (-stretch.gain, stretch.end - stretch.start)):
        if all(new.end <= o.start or o.end <= new.start for o in kept):
            kept.append(new)
    return kept

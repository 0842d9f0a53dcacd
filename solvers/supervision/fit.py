"""The shortest legal shift around some work, and its breaks. All times are in slots.

Work is given by the **gaps** in which a break could lie: before it, within it, and after it. The
editor calls these functions as they are, and the kernels compile `COMPILED`, so both agree.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

FAR = 2**30
Span = tuple[int, int]
Gaps = Sequence[Sequence[int]]


class Limits(NamedTuple):
    """An operator's rules. Nothing can start or end from `repeat_from` until `repeat_to`."""

    shortest: int
    longest: int
    unbroken: int
    pause: int
    part: int
    earliest: int
    latest: int
    rest: int
    preparation: int
    repeat_from: int = 0
    repeat_to: int = 0


def gaps_around(limits: Limits, work: Iterable[Span]) -> list[Span]:
    gaps, last = [], -FAR
    for start, end in sorted(work):
        if start - limits.preparation - last >= limits.part:
            gaps.append((last, start - limits.preparation))
        last = max(last, end)
    return [*gaps, (last, FAR)]


def shortest_shift(limits: Limits, gaps: Gaps, count: int, opens: int, closes: int) -> Span:
    """Between `opens` and `closes`, around the first `count` gaps. Empty if there is none."""
    first, last = gaps[0][1] + limits.preparation, gaps[count - 1][0]
    best_start, best_length = 0, FAR
    start, earliest = min(first, closes - limits.shortest), max(opens, last - limits.longest)
    while start >= earliest and max(last - start, limits.shortest) < best_length:
        end = _end_after(limits, gaps, count, start)
        fits = end <= closes and end - start <= min(limits.longest, best_length - 1)
        if fits and start == _on_or_after(limits, start):
            best_start, best_length = start, end - start
        start -= 1
    return (best_start, best_start + best_length) if best_length < FAR else (0, 0)


def shortest_by_start(limits: Limits, gaps: Gaps, opens: int, closes: int) -> Iterator[Span]:
    """The shifts among which `shortest_shift` chooses: for each legal start, the earliest end."""
    first, last = gaps[0][1] + limits.preparation, gaps[-1][0]
    for start in range(max(opens, last - limits.longest), first + 1):
        end = _end_after(limits, gaps, len(gaps), start)
        if end <= min(closes, start + limits.longest) and start == _on_or_after(limits, start):
            yield start, end


def break_parts(limits: Limits, gaps: Gaps, start: int, end: int) -> list[Span]:
    """The break that this shift needs, in as few parts as its gaps allow, or what fits of it."""
    parts, owed = [], limits.pause if end - start > limits.unbroken else 0
    rooms = sorted(_rooms(limits, gaps, start, end), key=lambda room: room[0] - room[1])
    for opens, closes in rooms:
        if owed > 0:
            parts.append((opens, min(closes, _on_or_after(limits, opens + max(owed, limits.part)))))
            owed -= parts[-1][1] - opens
    return sorted(parts)


def _rooms(limits: Limits, gaps: Gaps, start: int, end: int) -> Iterator[Span]:
    for gap in gaps:
        opens, closes = _room(limits, gap[0], min(gap[1], end), start)
        if closes - opens >= limits.part:
            yield opens, closes


def _room(limits: Limits, opens: int, closes: int, start: int) -> Span:
    """The part of a gap that a shift with this start may use for its break."""
    closes = min(closes, start + limits.latest)
    if limits.repeat_from <= closes < limits.repeat_to:
        closes = limits.repeat_from - 1
    return _on_or_after(limits, max(opens, start + limits.earliest)), closes


def _end_after(limits: Limits, gaps: Gaps, count: int, start: int) -> int:
    end = _on_or_after(limits, max(gaps[count - 1][0], start + limits.shortest))
    if end - start > limits.unbroken:
        end = max(end, _break_done(limits, gaps, count, start))
    return end


def _break_done(limits: Limits, gaps: Gaps, count: int, start: int) -> int:
    owed = limits.pause
    for place in range(count):
        opens, closes = _room(limits, gaps[place][0], gaps[place][1], start)
        if closes - opens >= max(owed, limits.part):
            return _on_or_after(limits, opens + max(owed, limits.part))
        if closes - opens >= limits.part:
            owed -= closes - opens
    return FAR


def _on_or_after(limits: Limits, slot: int) -> int:
    return limits.repeat_to if limits.repeat_from <= slot < limits.repeat_to else slot


COMPILED = (shortest_shift, _room, _end_after, _break_done, _on_or_after)

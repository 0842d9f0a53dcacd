"""Sharing the board out over pages: first its time, and then each stretch's people."""

import math
from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from app.board.lanes import stacked
from app.board.picture import Bar, Look, Presenter, Span
from solvers.core.clock import DAY, HOUR, WEEK, to_day

_BARS_ACROSS = 17  # Typical ones. More would leave no room for their labels.
_LONGEST_PAUSE = 3 * HOUR  # With no work for longer, a new page begins.


class Line(NamedTuple):
    row: int
    bars: Sequence[Bar]

    @property
    def lanes(self) -> int:
        return 1 + max((bar.lane for bar in self.bars), default=0)


class Page(NamedTuple):
    span: Span
    lines: Sequence[Line]


def stretches(presenter: Presenter, first: date | None, last: date | None) -> list[Page]:
    """Each with all its people. By the hour, those are the ones with work in it."""
    within = Span(to_day(first or date.min) * DAY, (to_day(last or date.max) + 1) * DAY)
    work = [
        [
            bar
            for bar in _printed(presenter, row)
            if bar.start < within.end and within.start < bar.end
        ]
        for row in range(len(presenter.rows))
    ]
    busy = sorted(
        Span(max(b.start, within.start), min(b.end, within.end)) for bars in work for b in bars
    )
    pages = []
    for span in (
        _by_days(presenter, busy, first) if presenter.days_a_page else _by_hours(presenter, busy)
    ):
        lines = [
            Line(row, [b for b in bars if b.start < span.end and span.start < b.end])
            for row, bars in enumerate(work)
        ]
        if not presenter.days_a_page:
            lines = sorted(
                (line for line in lines if line.bars), key=lambda line: line.bars[0].start
            )
        if any(line.bars for line in lines):
            pages.append(Page(span, lines))
    return pages


def split(page: Page, lane_height: float, gap: float, room: float) -> Iterator[Page]:
    lines, used = list[Line](), 0.0
    for line in page.lines:
        height = line.lanes * lane_height + gap
        if lines and used + height > room:
            yield Page(page.span, lines)
            lines, used = [], 0.0
        lines.append(line)
        used += height
    yield Page(page.span, lines)


def _printed(presenter: Presenter, row: int) -> Sequence[Bar]:
    bars = presenter.content(row).bars
    if not presenter.days_a_page:
        return sorted(bars, key=lambda bar: (bar.look is Look.BREAK, bar.start))
    return stacked(
        b if b.block else b._replace(start=b.start // DAY * DAY, end=(b.start // DAY + 1) * DAY)
        for b in bars
    )


def _by_days(presenter: Presenter, busy: Sequence[Span], first: date | None) -> list[Span]:
    if not busy:
        return []
    start = to_day(first) * DAY if first else busy[0].start // WEEK * WEEK
    length = presenter.days_a_page * DAY
    return [Span(own, own + length) for own in range(start, max(end for _, end in busy), length)]


def _by_hours(presenter: Presenter, busy: Sequence[Span]) -> Iterator[Span]:
    runs: list[Span] = []
    for start, end in busy:
        if runs and start - runs[-1].end <= _LONGEST_PAUSE:
            start, end = runs[-1].start, max(end, runs.pop().end)
        runs.append(Span(start, end))
    longest = min(max(4, round(presenter.typical_minutes * _BARS_ACROSS / HOUR)), 24)
    for start, end in runs:
        first, hours = start // HOUR, math.ceil(end / HOUR) - start // HOUR
        each = math.ceil(hours / math.ceil(hours / longest))
        for hour in range(first, first + hours, each):
            yield Span(hour * HOUR, (hour + each) * HOUR)

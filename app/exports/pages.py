"""Sharing the board out over pages: first its time, and then each stretch's people."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from app.board.lanes import stacked
from app.board.picture import Bar, Look, Presenter, Span
from app.exports.overlaps import Overlaps
from solvers.core.clock import DAY, HOUR, WEEK, to_day

_BARS_ACROSS = 17  # Typical ones. More would leave no room for their labels.
_LONGEST_PAUSE = 3 * HOUR  # With no work for longer, a new page begins.


class Line(NamedTuple):
    """What one page shows of one person."""

    row: int
    bars: Sequence[Bar]
    unavailable: Sequence[Span]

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
    spans = (
        _by_days(presenter, busy, first) if presenter.days_a_page else [*_by_hours(presenter, busy)]
    )
    on_pages, shown = Overlaps(spans), {span: defaultdict[int, list[Bar]](list) for span in spans}
    for row, bars in enumerate(work):
        for bar in bars:
            for span in on_pages.between(bar.start, bar.end):
                shown[span][row].append(bar)
    contents = [presenter.content(row) for row in range(len(work))]
    away = [Overlaps(content.unavailable) for content in contents]

    def page(span: Span, bars: Mapping[int, Sequence[Bar]]) -> Page:
        by_start = sorted(bars, key=lambda row: bars[row][0].start)
        lines = [
            Line(row, bars.get(row, ()), away[row].between(*span))
            for row in (range(len(work)) if presenter.days_a_page else by_start)
        ]
        return Page(span, lines)

    return [page(span, bars) for span, bars in shown.items() if bars]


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
    return stacked(bars)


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

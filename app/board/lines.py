"""The horizontal lines of a board view: which there are, and in what order."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import accumulate
from typing import Any

import numpy as np

from app.board.axis import TimeAxis
from app.board.picture import Bar, Look, Presenter, Row, RowContent
from solvers.core.arrays import Ints

ORDERS: dict[str, Callable[[Row], Any]] = {
    "Earliest first": lambda row: (not row.load, row.first_start),
    "Busiest first": lambda row: -row.load,
    "By name": lambda row: [
        (0, len(word), word) if word.isdigit() else (1, 0, word)
        for word in row.name.casefold().split()
    ],
    "As imported": lambda row: 0,
}


@dataclass(frozen=True)
class Line:
    """A person's row or, with `row` None, one lane of the unplanned work."""

    row: int | None
    content: Callable[[], RowContent]
    lanes: int = 1
    _tables: dict[bool, Ints] = field(default_factory=dict, compare=False)

    def bars(self, axis: TimeAxis) -> Sequence[Bar]:
        """Its bars at this zoom, in view or not."""
        content = self.content()
        return content.bars if axis.shows_hours else content.summaries or content.bars

    def table(self, axis: TimeAxis) -> Ints:
        """The same bars as rows of starts, ends, colours, and whether each is drawn by itself."""
        if axis.shows_hours not in self._tables:
            rows = [
                (b.start, b.end, b.colour, b.lane > 0 or b.problem or b.look is not Look.WORK)
                for b in self.bars(axis)
            ]
            self._tables[axis.shows_hours] = np.array(rows, np.int64).reshape(-1, 4).T
        return self._tables[axis.shows_hours]


class Lines:
    """Lines one under another, each as high as its lanes need."""

    def __init__(self, lines: Sequence[Line], lane_height: int, padding: int) -> None:
        self.lines = lines
        self._tops = [0, *accumulate(line.lanes * lane_height + padding for line in lines)]

    def __len__(self) -> int:
        return len(self.lines)

    def top(self, index: int) -> int:
        return self._tops[index]

    def height(self, index: int) -> int:
        return self._tops[index + 1] - self._tops[index]

    def at(self, y: float) -> int | None:
        return bisect_right(self._tops, y) - 1 if 0 <= y < self._tops[-1] else None

    def between(self, top: float, bottom: float) -> range:
        first, last = (bisect_right(self._tops, y) for y in (top, bottom))
        return range(max(0, first - 1), min(last, len(self.lines)))

    def index_of(self, row: int | None, bar: Bar | None = None) -> int | None:
        for index, line in enumerate(self.lines):
            if line.row == row and (
                row is not None or any(bar and bar.keys[0] in b.keys for b in line.content().bars)
            ):
                return index
        return None


def ordered_rows(presenter: Presenter, order: str) -> list[int]:
    return sorted(range(len(presenter.rows)), key=lambda row: ORDERS[order](presenter.rows[row]))


def people_lines(
    presenter: Presenter, rows: Sequence[int], sought: str, shows_hours: bool
) -> list[Line]:
    def matches(row: int) -> bool:
        labels = (bar.label for bar in presenter.content(row).bars)
        return any(sought in text.casefold() for text in (presenter.search_text(row), *labels))

    def lanes(row: Row) -> int:
        return max(1 + len(row.facts), row.lanes if shows_hours else row.summary_lanes or row.lanes)

    return [
        Line(row, partial(presenter.content, row), lanes(presenter.rows[row]))
        for row in rows
        if not sought or matches(row)
    ]


def unplanned_lines(bars: Sequence[Bar]) -> list[Line]:
    lanes = defaultdict(list)
    for bar in bars:
        lanes[bar.lane].append(bar._replace(lane=0) if bar.lane else bar)
    days = {lane: [bar.as_day() if bar.fills_day else bar for bar in lanes[lane]] for lane in lanes}
    return [Line(None, partial(RowContent, lanes[lane], days[lane])) for lane in sorted(lanes)]

"""The horizontal lines of a board view: which there are, and in what order."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from app.board.axis import TimeAxis
from app.board.picture import Bar, Presenter, Row, RowContent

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

    def bars(self, axis: TimeAxis) -> Sequence[Bar]:
        """Its bars at this zoom, in view or not."""
        content = self.content()
        return content.bars if axis.shows_hours else content.summaries or content.bars

    def bars_between(self, axis: TimeAxis, start: float, end: float) -> list[Bar]:
        return [bar for bar in self.bars(axis) if bar.start <= end and start < bar.end]


class Lines:
    """Lines of one height, one under another."""

    def __init__(self, lines: Sequence[Line], height: int) -> None:
        self.lines, self.height = lines, height

    def __len__(self) -> int:
        return len(self.lines)

    def top(self, index: int) -> int:
        return index * self.height

    def at(self, y: float) -> int | None:
        index = int(y // self.height)
        return index if 0 <= index < len(self.lines) else None

    def between(self, top: float, bottom: float) -> Iterator[tuple[int, Line]]:
        for index in range(max(0, int(top // self.height)), int(bottom // self.height) + 1):
            if index < len(self.lines):
                yield index, self.lines[index]

    def index_of(self, row: int | None, bar: Bar | None = None) -> int | None:
        for index, line in enumerate(self.lines):
            if line.row == row and (row is not None or bar in line.content().bars):
                return index
        return None


def ordered_rows(presenter: Presenter, order: str) -> list[int]:
    return sorted(range(len(presenter.rows)), key=lambda row: ORDERS[order](presenter.rows[row]))


def people_lines(presenter: Presenter, rows: Sequence[int], sought: str) -> list[Line]:
    def matches(row: int) -> bool:
        labels = (bar.label for bar in presenter.content(row).bars)
        return any(sought in text.casefold() for text in (presenter.search_text(row), *labels))

    return [
        Line(row, partial(presenter.content, row)) for row in rows if not sought or matches(row)
    ]


def unplanned_lines(bars: Sequence[Bar]) -> list[Line]:
    lanes = defaultdict(list)
    for bar in bars:
        lanes[bar.lane].append(bar)
    return [Line(None, partial(RowContent, lanes[lane])) for lane in sorted(lanes)]

"""Dates and hours above the rows."""

from collections.abc import Iterator

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.board.axis import GUTTER, TimeAxis
from app.board.painting import fill_all
from app.look import theme
from app.look.text import resized
from app.look.writer import Writer, writer_for
from solvers.core.clock import DAY, WEEK, day_text, time_text, to_minute, to_moment, week_text

_PADDING = 5
_DAY_WITH_ITS_NAME = 3  # The least width, in line heights.

Cell = tuple[int, int, tuple[str, ...]]
"""A period, and its labels from longest to shortest."""


class Ruler(QWidget):
    def __init__(self, axis: TimeAxis) -> None:
        super().__init__()
        self.caption = ""
        self._axis = axis
        self.setFixedHeight(2 * (self.fontMetrics().height() + 5))
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        axis.changed.connect(self.update)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, half = theme.current(), self.height() // 2
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour(colours.surface))
            painter.fillRect(0, self.height() - 1, self.width(), 1, theme.colour(colours.line))
            writer = writer_for(painter, resized(self.font(), 0.9))
            painter.setPen(theme.colour(colours.faint))
            writer.write(painter, 12, 1.5 * half, self.caption)
            painter.setClipRect(GUTTER - 1, 0, self._axis.width + 1, self.height())
            self._paint_cells(painter, writer, self._lower_cells(), top=half)
            writer = writer_for(painter, resized(self.font(), 0.95, bold=True))
            painter.setPen(theme.colour(colours.text))
            self._paint_cells(painter, writer, self._upper_cells(), top=0)

    def _paint_cells(
        self, painter: QPainter, writer: Writer, cells: Iterator[Cell], top: int
    ) -> None:
        """In the upper row, the label of a period that began out of view stays in view."""
        height, line = self.height() // 2, theme.colour(theme.current().line)
        marks = []
        for start, end, labels in cells:
            left, right = self._axis.x(start), self._axis.x(end)
            marks.append(QRect(round(left), top + 3, 1, height))
            left = left if top else max(left, GUTTER)
            left += min(_PADDING, (right - left) / 8)
            fitting = (text for text in labels if writer.width(text) <= right - left)
            if left >= GUTTER:
                writer.write(painter, left, top + height / 2, next(fitting, ""))
        fill_all(painter, marks, line)

    def _upper_cells(self) -> Iterator[Cell]:
        axis = self._axis
        if axis.tick < DAY:
            for day in axis.multiples(DAY):
                yield day, day + DAY, (f"{day_text(day)} {to_moment(day).year}", day_text(day))
        elif axis.tick == DAY:
            for monday in axis.multiples(WEEK):
                week, year = week_text(monday), to_moment(monday).year
                first = day_text(monday).partition(" ")[2]
                yield monday, monday + WEEK, (f"{week} · {first} {year}", f"{week} · {first}", week)
        else:
            month = to_moment(int(axis.left)).replace(day=1, hour=0, minute=0)
            while (start := to_minute(month)) < axis.right:
                labels = f"{month:%B %Y}", f"{month:%b %Y}", f"{month:%b}"
                month = to_moment(start + 32 * DAY).replace(day=1)
                yield start, to_minute(month), labels

    def _lower_cells(self) -> Iterator[Cell]:
        tick = self._axis.tick
        for start in self._axis.multiples(tick):
            moment = to_moment(start)
            if tick < DAY:
                yield start, start + tick, (time_text(start),)
            elif tick == DAY:
                roomy = DAY * self._axis.scale >= _DAY_WITH_ITS_NAME * self.fontMetrics().height()
                yield (
                    start,
                    start + tick,
                    (f"{moment:%a} {moment.day}" if roomy else str(moment.day),),
                )
            else:
                yield start, start + tick, (week := week_text(start), week[1:])

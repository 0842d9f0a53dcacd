"""Need against supply, on the board's time axis."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.board import painting, strips
from app.board.axis import GUTTER, TimeAxis
from app.board.picture import Chart, Role, Series
from app.look import theme
from app.look.text import resized
from app.look.writer import writer_for
from solvers.core.arrays import Floats
from solvers.core.clock import day_text, time_text
from solvers.core.words import figure

_TOP, _BOTTOM = 8, 3


class TimelineChart(QWidget):
    """Beside each series' name stands its peak, or its value under the pointer."""

    def __init__(self, axis: TimeAxis, lines: int) -> None:
        super().__init__(mouseTracking=True)
        self.chart = Chart("", ())
        self.series: Sequence[Series] = ()
        self._axis = axis
        self._pointer_x: float | None = None
        self.setMinimumHeight(lines * self.fontMetrics().height())
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        axis.changed.connect(self.update)

    def show_chart(self, chart: Chart) -> None:
        if chart is not self.chart:
            self.chart, self.series = chart, [each for each in chart.series if len(each.times)]
            self.setAccessibleName(f"Chart: {chart.title}")
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer_x = event.position().x() if event.position().x() >= GUTTER else None
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._pointer_x = None
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour(colours.surface))
            painter.fillRect(GUTTER - 1, 0, 1, self.height(), theme.colour(colours.line))
            self._paint_key(painter)
            painter.setClipRect(GUTTER, 0, self._axis.width, self.height())
            strips.paint_calendar(painter, self._axis, self.height())
            self._paint_series(painter)
            if not self.series:
                painter.setFont(self.font())
                painter.drawText(
                    self.rect().adjusted(GUTTER, 0, 0, 0),
                    Qt.AlignmentFlag.AlignCenter,
                    self.chart.hint,
                )
            if self._pointer_x is not None:
                painter.fillRect(
                    int(self._pointer_x), 0, 1, self.height(), theme.colour(colours.text)
                )

    def _paint_series(self, painter: QPainter) -> None:
        """Thousands of steps are far quicker to fill in as an array than to draw one by one."""
        peak = max((series.values.max() for series in self.series), default=0) or 1
        level = np.arange(self.height() - _BOTTOM, 0, -1, dtype=np.int16)[:, None]
        pixels = np.zeros((len(level), self._axis.width), np.uint32)
        for series in self.series:
            share = highest_by_pixel(series, self._axis) / peak
            heights = np.ceil(share * (self.height() - _TOP - _BOTTOM)).astype(np.int16)
            if not heights.any():
                continue
            if series.role is Role.SUPPLY:
                before = np.append(heights[0], heights[:-1])
                low, high = np.minimum(before, heights), np.maximum(before, heights)
                filled = (low <= level) & (level <= high + (high > 0))
            else:
                filled = level <= heights
            np.copyto(pixels, np.uint32(strips.pixel(_colour_of(series.role))), where=filled)
        strips.paint_pixels(painter, pixels, 0, len(level))

    def _paint_key(self, painter: QPainter) -> None:
        minute = None if self._pointer_x is None else int(self._axis.minute(self._pointer_x))
        title = self.chart.title if minute is None else day_text(minute)
        if minute is not None and self._axis.shows_hours:
            title += f" {time_text(minute)}"
        painting.paint_gutter_title(painter, title)
        middle = 1.5 * painter.fontMetrics().height() + 8
        writer = writer_for(painter, resized(self.font(), 0.9))
        for series in (series for series in self.series if series.label):
            swatch = QRectF(0, 0, 10, 2 if series.role is Role.SUPPLY else 10)
            swatch.moveCenter(QPointF(17, int(middle)))
            painter.fillRect(swatch, _colour_of(series.role))
            if minute is None:
                value = f"max {figure(series.values.max(), decimals=1)}"
            else:
                step = series.times.searchsorted(minute, "right")
                value = figure(series.values[step - 1] if step else 0)
            writer.write(painter, 28, middle, series.label)
            writer.write(painter, GUTTER - 8 - writer.width(value), middle, value)
            middle += writer.height + 1


def highest_by_pixel(series: Series, axis: TimeAxis) -> Floats:
    """The highest value under each pixel, so that no peak is lost when zoomed out."""
    edges = axis.left + np.arange(axis.width + 1) / axis.scale
    steps, values = series.times.searchsorted(edges, "right"), np.append(0.0, series.values)
    return np.maximum.reduceat(values, steps)[:-1]


def _colour_of(role: Role) -> QColor:
    colours = theme.current()
    return {
        Role.NEED: theme.colour(colours.accent, 0.3),
        Role.SUPPLY: theme.colour(colours.accent),
        Role.ADDED: theme.colour(colours.good, 0.8),
        Role.REMOVED: theme.colour(colours.faint, 0.55),
        Role.SHORTFALL: theme.colour(colours.shortfall),
    }[role]

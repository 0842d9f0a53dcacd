"""Need against supply, on the board's time axis."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.board import painting
from app.board.axis import GUTTER, TimeAxis
from app.board.picture import Role, Series
from app.look import theme
from app.look.text import LEFT, RIGHT, resized
from solvers.core.arrays import Ints
from solvers.core.clock import day_text, time_text
from solvers.core.words import figure

_TOP, _BOTTOM = 8, 3


class TimelineChart(QWidget):
    """Beside each series' name stands its peak, or its value under the pointer."""

    def __init__(self, axis: TimeAxis) -> None:
        super().__init__(accessibleName="Coverage chart", mouseTracking=True)
        self.series: Sequence[Series] = ()
        self._axis = axis
        self._pointer_x: float | None = None
        self.setMinimumHeight(5 * self.fontMetrics().height())
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        axis.changed.connect(self.update)

    def show_series(self, series: Sequence[Series]) -> None:
        self.series = [each for each in series if len(each.times)]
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
            painting.paint_calendar(painter, self._axis, self.height())
            peak = max((series.values.max() for series in self.series), default=0) or 1
            for series in self.series:
                self._paint_series(painter, series, self._heights(series, peak))
            if self._pointer_x is not None:
                painter.fillRect(
                    int(self._pointer_x), 0, 1, self.height(), theme.colour(colours.text)
                )

    def _heights(self, series: Series, peak: float) -> Ints:
        """The highest value under each pixel, so that no peak is lost when zoomed out."""
        axis = self._axis
        edges = axis.left + np.arange(axis.width + 1) / axis.scale
        steps, values = series.times.searchsorted(edges, "right"), np.append(0, series.values)
        highest = np.maximum.reduceat(values, steps)[:-1]
        heights: Ints = np.ceil(highest / peak * (self.height() - _TOP - _BOTTOM)).astype(np.int64)
        return heights

    def _paint_series(self, painter: QPainter, series: Series, heights: Ints) -> None:
        starts = np.flatnonzero(np.diff(heights, prepend=-1))
        lefts, widths = (starts + GUTTER).tolist(), np.diff(starts, append=len(heights)).tolist()
        runs = list(zip(lefts, widths, heights[starts].tolist(), strict=True))
        floor = self.height() - _BOTTOM
        if series.role is Role.SUPPLY:
            before = [runs[0][2], *(height for _, _, height in runs)]
            rects = [QRect(x, floor - h - 1, width, 2) for x, width, h in runs if h]
            rects += [
                QRect(x, floor - max(h, last) - 1, 2, abs(h - last) + 2)
                for (x, _, h), last in zip(runs, before, strict=False)
                if h != last
            ]
        else:
            rects = [QRect(x, floor - height, width, height) for x, width, height in runs if height]
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(_colour_of(series.role))
        painter.drawRects(rects)

    def _paint_key(self, painter: QPainter) -> None:
        minute = None if self._pointer_x is None else int(self._axis.minute(self._pointer_x))
        title = "Coverage" if minute is None else f"{day_text(minute)} {time_text(minute)}"
        painting.paint_gutter_title(painter, title)
        top = painter.fontMetrics().height() + 8
        painter.setFont(resized(self.font(), 0.9))
        for series in self.series:
            room = QRectF(28, top, GUTTER - 36, painter.fontMetrics().height() + 1)
            swatch = QRectF(0, 0, 10, 2 if series.role is Role.SUPPLY else 10)
            swatch.moveCenter(QPointF(17, room.center().y()))
            painter.fillRect(swatch, _colour_of(series.role))
            painter.drawText(room, LEFT, series.label)
            if minute is None:
                painter.drawText(room, RIGHT, f"max {figure(series.values.max())}")
            else:
                step = series.times.searchsorted(minute, "right")
                painter.drawText(room, RIGHT, figure(series.values[step - 1] if step else 0))
            top += int(room.height())


def _colour_of(role: Role) -> QColor:
    colours = theme.current()
    return {
        Role.NEED: theme.colour(colours.accent, 0.3),
        Role.SUPPLY: theme.colour(colours.accent),
        Role.SHORTFALL: theme.colour(colours.shortfall),
    }[role]

"""Steps of need and supply, with a title, a legend and a scale in the board's gutter."""

from functools import cache
from itertools import zip_longest

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsPathItem

from app.board.axis import GUTTER
from app.board.picture import Role, Series
from app.charts.plots.dated import DatedPlot
from app.charts.plots.parts import Axis, Entry, Text, round_ticks
from app.charts.timeline import TimelineChart, highest_by_pixel
from app.look import theme

_LEFT = 12
_OVERHANG = 4  # Pixels.


class TimelinePlot(DatedPlot):
    def __init__(self, chart: TimelineChart, for_picture: bool) -> None:
        super().__init__(chart.font(), chart.axis, for_picture)
        self._chart = chart
        self.scale_axis, self.unit = Axis("left", chart.font()), Text(chart.font())
        self.unit.setRotation(-90)
        self.addItem(self.scale_axis)
        self.addItem(self.unit)
        self._layers: list[QGraphicsPathItem] = []

    def draw(self) -> None:
        chart, line = self._chart, self.line_height
        top = 2 * line + 4 if self.dates else line // 2 + 2
        bottom = self.height() - (line + 10 if self.dates else line // 2)
        peak = float(max((series.values.max() for series in chart.series), default=0)) or 1.0
        high = peak * (1 + 2 / max(1, bottom - top))  # A line at the peak is not cut off.
        self.place_box(top, bottom, 0, high)
        self._draw_gutter(top, bottom, high)
        self.say_if_empty(chart.chart.hint if chart.is_empty else "")
        self._draw_series()

    def stale_area(self) -> QRect:
        """A new theme or size repaints the gutter anyway."""
        return QRect(GUTTER, 0, self.width(), self.height())

    def reading(self, point: QPointF) -> str:
        minute = self.minute_at(point)
        return "" if minute is None or self._chart.is_empty else self._chart.reading(minute)

    def _draw_gutter(self, top: int, bottom: int, high: float) -> None:
        chart, line, colours = self._chart, self.line_height, theme.current()
        most = min(6, (bottom - top) / (line + 2))
        ticks = [] if chart.is_empty else round_ticks(0, high, most, 1 if high >= 1 else 0)
        width = 10 + max((self.fontMetrics().horizontalAdvance(t) for _, t in ticks), default=0)
        self.scale_axis.setVisible(bool(ticks))
        self.scale_axis.show_ticks(QRectF(GUTTER - width, top, width, bottom - top), 0, high, ticks)
        edge = GUTTER - width - 2
        self.heading.say(chart.title, colours.text, (self.width() if self.dates else edge) - _LEFT)
        self.heading.setPos(_LEFT, 4)
        below = 6 + int(self.heading.boundingRect().height())
        length = self.unit.say("" if chart.is_empty else chart.chart.unit, colours.faint)
        self.unit.setPos(edge - line, (below + self.height() + length) // 2 - 2)
        entries = [
            Entry(s.label, _colour(s.role, colours), s.role is Role.SUPPLY) for s in chart.named
        ]
        self.legend.show_entries(entries, edge - line - _LEFT)
        self.legend.setPos(_LEFT, max(top, below))

    def _draw_series(self) -> None:
        """As plain paths: a drag redraws every frame, and plot items take twice as long."""
        series = self._chart.series
        while len(self._layers) < len(series):
            self._layers.append(QGraphicsPathItem())
            self.box.addItem(self._layers[-1], ignoreBounds=True)
        for layer, own in zip_longest(self._layers, series):
            layer.setVisible(own is not None)
            if own:
                colour, is_line = _colour(own.role, theme.current()), own.role is Role.SUPPLY
                pen = QPen(colour, 3 if self.dates else 0) if is_line else QPen(Qt.PenStyle.NoPen)
                pen.setCosmetic(True)
                layer.setPen(pen)
                layer.setBrush(Qt.BrushStyle.NoBrush if is_line else colour)
                layer.setPath(self._outline(own))

    def _outline(self, series: Series) -> QPainterPath:
        """At most a step a pixel, however long the period. It starts and ends at 0, out of view."""
        axis, values = self.axis, highest_by_pixel(series, self.axis)
        changes = np.flatnonzero(values[1:] != values[:-1]) + 1
        edges = np.concatenate(([-_OVERHANG], changes, [axis.width + _OVERHANG]))
        heights = np.concatenate(([0, values[0]], values[changes], [0]))
        x, y = (axis.left + edges / axis.scale).repeat(2), heights.repeat(2)[1:-1]
        path: QPainterPath = pg.arrayToQPath(x, y, finiteCheck=False)
        return path


@cache
def _colour(role: Role, colours: theme.Theme) -> QColor:
    """Opaque, since each layer hides those below it."""
    code, strength = {
        Role.NEED: (colours.accent, 0.3),
        Role.SUPPLY: (colours.accent, 1),
        Role.ADDED: (colours.good, 0.8),
        Role.REMOVED: (colours.faint, 0.55),
        Role.SHORTFALL: (colours.shortfall, 1),
    }[role]
    ink, ground = (bytes.fromhex(own[1:]) for own in (code, colours.surface))
    return QColor(*(round(b + strength * (a - b)) for a, b in zip(ink, ground, strict=True)))

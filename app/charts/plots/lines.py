"""Stepped lines between two axes, with a legend that gives their last values."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF

from app.charts.lines import LinesChart
from app.charts.plots.canvas import Canvas
from app.charts.plots.parts import Axis, Entry, Text, round_ticks
from app.look import theme
from solvers.core.words import figure

_MARGIN = 8
_TICK_WIDTH = 64


class LinesPlot(Canvas):
    def __init__(self, chart: LinesChart, is_narrow: bool) -> None:
        super().__init__(font := chart.font())
        self._chart, self._is_narrow = chart, is_narrow
        self.left_axis, self.bottom_axis = Axis("left", font), Axis("bottom", font)
        self._across, self._upward = Text(font), Text(font)
        self._upward.setRotation(-90)
        self._frame = self.left_axis, self.bottom_axis, self._across, self._upward, self.box
        for item in self._frame[:-1]:
            self.addItem(item)
        self._curves: list[pg.PlotCurveItem] = []

    def draw(self) -> None:
        chart = self._chart
        for item in self._frame:
            item.setVisible(not chart.is_empty)
        self.heading.say("" if self._is_narrow else chart.title, theme.current().text, self.width())
        self.heading.setPos(_MARGIN, 4)
        area = self._draw_legend()
        if chart.is_empty:
            self.box.setGeometry(QRectF(self.rect()))
        else:
            self._draw_curves()
            self._draw_axes(area)
        self.say_if_empty(chart.hint if chart.is_empty else "")

    def reading(self, point: QPointF) -> str:
        if self._chart.is_empty or not self.box.geometry().contains(point):
            return ""
        return self._chart.reading(self.box.mapSceneToView(point).x())

    def _draw_legend(self) -> QRectF:
        """Gives the room that it leaves."""
        entries = [
            Entry(f"{line.name} {figure(line.values[-1])}", self._chart.colour(place))
            for place, line in enumerate(self._chart.lines)
            if line.values
        ]
        top = self.line_height + (10 if self._is_narrow else 16)
        self.legend.show_entries(entries, self.width() / 2, in_a_row=self._is_narrow)
        taken = 0 if self._is_narrow else self.legend.width() + _MARGIN
        right = self.width() - 2 * _MARGIN - taken
        self.legend.setPos(*((_MARGIN, 3) if self._is_narrow else (right + 2 * _MARGIN, top)))
        return QRectF(0, top, right, self.height() - top - 2 * self.line_height - 6)

    def _draw_curves(self) -> None:
        chart = self._chart
        end = max(chart.end, 1e-3, *(line.places[-1] for line in chart.lines if line.places))
        while len(self._curves) < len(chart.lines):
            self._curves.append(pg.PlotCurveItem(antialias=True))
            self.box.addItem(self._curves[-1], ignoreBounds=True)
        for place, (curve, line) in enumerate(zip(self._curves, chart.lines, strict=True)):
            curve.setVisible(bool(line.values))
            if line.values:
                corners = np.repeat([*line.places, end], 2)[1:-1], np.repeat(line.values, 2)
                curve.setData(
                    *corners,
                    pen=pg.mkPen(chart.colour(place), width=2 if len(chart.lines) < 3 else 1.3),
                )
        self.box.setLimits(xMin=0, xMax=end, minXRange=end / 1000)
        if not self.is_zoomed:
            low, high = min(heights := chart.heights()), max(heights)
            spare = 0.08 * (high - low) or 1
            self.box.setRange(xRange=(0, end), yRange=(low - spare, high + spare), padding=0)

    def _draw_axes(self, area: QRectF) -> None:
        (first, last), (low, high) = self.box.viewRange()
        line, faint, chart = self.line_height, theme.current().faint, self._chart
        ticks = round_ticks(low, high, max(2.5, area.height() / (2 * line)))
        width = 10 + max((self.fontMetrics().horizontalAdvance(t) for _, t in ticks), default=0)
        area.setLeft(4 + line * bool(chart.upward) + width)
        self.box.setGeometry(area)
        beside = QRectF(area.left() - width, area.top(), width, area.height())
        self.left_axis.show_ticks(beside, low, high, ticks)
        ticks = round_ticks(first, last, area.width() / _TICK_WIDTH, isinstance(chart.end, int))
        below = QRectF(area.left(), area.bottom(), area.width(), line + 6)
        self.bottom_axis.show_ticks(below, first, last, ticks)
        length = self._across.say(chart.across, faint)
        self._across.setPos(int(area.center().x() - length / 2), self.height() - line - 2)
        self._upward.setPos(3, int(area.center().y() + self._upward.say(chart.upward, faint) / 2))

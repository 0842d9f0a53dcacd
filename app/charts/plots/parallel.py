"""Upright axes, each in its term's own numbers from worst to best, and a line for each plan."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QTextOption
from PySide6.QtWidgets import QGraphicsTextItem

from app.charts.parallel import ParallelChart
from app.charts.plots.canvas import Canvas
from app.charts.plots.parts import Axis, Entry, round_ticks
from app.look import theme
from solvers.core.score import Term
from solvers.core.words import figure

_MARGIN = 10
_SPARE = 0.05  # Above the best and below the worst, as a share of their distance.
_LEGEND_ENTRY = 150


class _CrossedAxis(Axis):
    """Lines pass behind its numbers."""

    def drawPicture(self, painter: QPainter, line: Any, ticks: Any, texts: Any) -> None:
        for area, _, text in texts:
            ground = QRectF(area)
            ground.setLeft(area.right() - painter.fontMetrics().horizontalAdvance(text) - 2)
            painter.fillRect(ground, theme.colour(theme.current().surface, 0.85))
        super().drawPicture(painter, line, ticks, texts)


class ParallelPlot(Canvas):
    """Across is the number of an axis. Upward, 0 is the worst plan and 1 the best."""

    def __init__(self, chart: ParallelChart) -> None:
        super().__init__(chart.font())
        self._chart = chart
        self.box.setMouseEnabled(x=False, y=True)
        self.box.setLimits(yMin=-_SPARE, yMax=1 + _SPARE, minYRange=1e-4)
        self.axes: list[tuple[Axis, QGraphicsTextItem]] = []
        self._curves: list[pg.PlotDataItem] = []

    def draw(self) -> None:
        chart, line = self._chart, self.line_height
        terms = () if chart.is_empty else chart.axes
        self._draw_legend()
        top = 2 * line + _MARGIN + 4
        self.box.setGeometry(0, top, self.width(), max(1, self.legend.y() - top - _MARGIN))
        self.box.setXRange(-0.5, max(1, len(terms)) - 0.5, padding=0)
        if not self.is_zoomed:
            self.box.setYRange(-_SPARE, 1 + _SPARE, padding=0)
        self.say_if_empty(chart.hint if chart.is_empty else "")
        while len(self.axes) < len(terms):
            self.axes.append((_CrossedAxis("left", self.font()), self._new_name()))
            for item in self.axes[-1]:
                self.addItem(item)
        for place, items in enumerate(self.axes):
            for item in items:
                item.setVisible(place < len(terms))
        columns = [self._draw_axis(place, term) for place, term in enumerate(terms)]
        self._draw_strands([*zip(*columns, strict=True)])

    def reading(self, point: QPointF) -> str:
        chart = self._chart
        if chart.is_empty or point.y() >= self.legend.y():
            return ""
        return chart.reading(chart.axes[self._place_at(point)])

    def hair_at(self, point: QPointF) -> float:
        return self._x(self._place_at(point))

    def _draw_legend(self) -> None:
        """In one row. If there are too many for that, the chosen plans and then the newest."""
        strands, room = self._chart.strands, self.width() - 2 * _MARGIN
        most = max(1, room // _LEGEND_ENTRY)
        shown = sorted(strands, key=lambda strand: strand.stressed)[-most:]
        shown.sort(key=lambda strand: strand.colour)
        entries = [Entry(strand.name, theme.line_colour(strand.colour)) for strand in shown]
        self.legend.show_entries(entries, room / max(1, len(entries)) - 18, in_a_row=True)
        self.legend.setPos(_MARGIN, self.height() - self.line_height - 6)

    def _draw_axis(self, place: int, term: Term) -> list[float]:
        """Gives each strand's height on it."""
        (axis, name), values = self.axes[place], self._chart.values(term)
        area, width = self.box.geometry(), self.width() / len(self._chart.axes)
        name.setDefaultTextColor(theme.colour(theme.current().text))
        name.setPlainText(term.title)
        name.setTextWidth(width)
        name.setPos(place * width, max(0, area.top() - 6 - name.boundingRect().height()))
        worst, best = sorted((min(values), max(values)), reverse=not term.more_is_better)
        beside = QRectF(self._x(place) - int(width) + 1, area.top(), int(width), area.height())
        low, high = self.box.viewRange()[1]
        if figure(best, decimals=term.decimals) == figure(worst, decimals=term.decimals):
            only = [(1.0, figure(best, decimals=term.decimals))] * (high >= 1)
            axis.show_ticks(beside, low, high, only)
            return [1.0] * len(values)
        first, last = (worst + share * (best - worst) for share in (low, high))
        step = 1 if all(value % 1 == 0 for value in values) else 10**-term.decimals
        most = max(2.5, area.height() / (3 * self.line_height))
        ticks = round_ticks(min(first, last), max(first, last), most, step)
        axis.show_ticks(beside, first, last, ticks)
        return [(value - worst) / (best - worst) for value in values]

    def _draw_strands(self, heights: list[tuple[float, ...]]) -> None:
        while len(self._curves) < len(heights):
            self._curves.append(pg.PlotDataItem(antialias=True, symbol="o", symbolPen=None))
            self.box.addItem(self._curves[-1], ignoreBounds=True)
        for curve in self._curves[len(heights) :]:
            curve.hide()
        for curve, strand, own in zip(self._curves, self._chart.strands, heights, strict=False):
            colour, width = theme.line_colour(strand.colour), 3.5 if strand.stressed else 1.6
            pen = pg.mkPen(colour, width=width)
            curve.setData([*own], pen=pen, symbolBrush=colour, symbolSize=width + 4)
            curve.setZValue(strand.stressed)
            curve.show()

    def _new_name(self) -> QGraphicsTextItem:
        name = QGraphicsTextItem()
        name.setFont(self.font())
        name.document().setDocumentMargin(1)
        name.document().setDefaultTextOption(QTextOption(Qt.AlignmentFlag.AlignHCenter))
        return name

    def _x(self, place: int) -> int:
        return int(self.width() * (place + 0.5) / len(self._chart.axes))

    def _place_at(self, point: QPointF) -> int:
        count = len(self._chart.axes)
        return min(count - 1, max(0, int(point.x() / self.width() * count)))

"""A row of colour for each skill or shift type, with its name in the gutter and a key below."""

from itertools import pairwise

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter
from PySide6.QtWidgets import QGraphicsView

from app.board.axis import GUTTER
from app.charts.heat import HeatMap
from app.charts.plots.dated import DatedPlot
from app.charts.plots.parts import Entry, Text
from app.charts.timeline import highest_by_pixel
from app.look import theme
from solvers.core.words import figure

_MOST_SHADES = 6
_LEFT = 12
_CLICK = 5  # A press that moves by more pixels than this is a drag.


class HeatPlot(DatedPlot):
    def __init__(self, chart: HeatMap, for_picture: bool) -> None:
        super().__init__(chart.font(), chart.axis, for_picture)
        self._chart, self._pressed = chart, QPointF()
        self.image = pg.ImageItem(axisOrder="row-major")
        self.box.addItem(self.image, ignoreBounds=True)
        self.box.invertY()
        # The image would ask for a second paint of each frame.
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.NoViewportUpdate)
        self._tops = [0]  # Of each row, and the last one's bottom.
        self._texts: list[Text] = []

    def draw(self) -> None:
        if self._chart.is_empty:
            return
        axis, shortfalls, line = self.axis, self._chart.shortfalls, self.line_height
        key_top = self.height() - line - 2
        self.place_box(0, key_top - (line + 14 if self.dates else 2), 0, len(shortfalls))
        self._tops = (
            np.linspace(0, self.box.height(), len(shortfalls) + 1).round().astype(int).tolist()
        )
        peak = max(2, *(series.values.max() for series in shortfalls))
        step = int(-(-peak // _MOST_SHADES))  # People a shade.
        count = int(-(-peak // step))
        shades = [
            theme.colour(theme.current().bad, 0.25 + 0.75 * n / (count - 1)) for n in range(count)
        ]
        table = np.array([(0, 0, 0, 0), *(shade.getRgb() for shade in shades)], np.uint8)
        depths = np.ceil(np.array([highest_by_pixel(own, axis) for own in shortfalls]) / step)
        self.image.setImage(table.take(depths.astype(int), axis=0), autoLevels=False)
        self.image.setRect(QRectF(axis.left, 0, axis.minutes, len(shortfalls)))
        names = (
            figure(n + 1) if step == 1 else f"{figure(n * step + 1)}–{figure((n + 1) * step)}"
            for n in range(count)
        )
        entries = [Entry(name, shade, False) for name, shade in zip(names, shades, strict=True)]
        self.legend.show_entries(entries, GUTTER, in_a_row=True)
        self.legend.setPos(GUTTER, key_top)
        self._draw_names(key_top)

    def reading(self, point: QPointF) -> str:
        place = self._place_at(point)
        return "" if place is None else self._chart.reading(place, self.minute_at(point))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = event.position()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        is_click = (event.position() - self._pressed).manhattanLength() < _CLICK
        place = self._place_at(event.position())
        if event.button() == Qt.MouseButton.LeftButton and is_click and place is not None:
            self._chart.choose(place)

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:
        super().drawBackground(painter, rect)
        colours, width = theme.current(), GUTTER + self.axis.width
        for place, (top, bottom) in enumerate(pairwise(self._tops)):
            if place == self._chart.focus and not self.dates:
                painter.fillRect(0, top, width, bottom - top, theme.colour(colours.accent, 0.16))
            painter.fillRect(GUTTER, bottom, self.axis.width, 1, theme.colour(colours.line, 0.6))

    def _draw_names(self, key_top: int) -> None:
        parts, focus, colours = self._chart.parts, self._chart.focus, theme.current()
        rows = [("", "People short", key_top)]
        if self._tops[1] >= self.line_height - 2:
            rows += (
                (part.title, part.hint, (sum(self._tops[n : n + 2]) - self.line_height) // 2)
                for n, part in enumerate(parts)
            )
        else:
            chosen = "Point at one for its name." if focus is None else parts[focus].title
            rows += (f"Shortfall, in {len(parts)} rows.", "", 4), (chosen, "", 4 + self.line_height)
        while len(self._texts) < 2 * len(rows):
            self._texts.append(Text(self.font()))
            self.addItem(self._texts[-1])
        rows += [("", "", 0)] * (len(self._texts) // 2 - len(rows))
        for (title, hint, top), name, note in zip(
            rows, self._texts[::2], self._texts[1::2], strict=True
        ):
            right = GUTTER - 8 - int(note.say(hint, colours.faint))
            note.setPos(right, top)
            name.say(title, colours.text, right - _LEFT - 6 * bool(hint))
            name.setPos(_LEFT, top)

    def _place_at(self, point: QPointF) -> int | None:
        share = point.y() / self.box.height()
        parts = self._chart.parts
        return int(share * len(parts)) if parts and 0 <= share < 1 else None

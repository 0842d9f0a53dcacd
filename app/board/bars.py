"""Drawing bars."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen, QPixmap

from app.board import strips
from app.board.axis import GUTTER, TimeAxis
from app.board.lines import Line
from app.board.painting import BAR_INSET, Box, bar_boxes
from app.board.picture import Bar, Look
from app.look import theme
from app.look.colours import OWN, WORK
from app.look.icons import icon
from app.look.writer import writer_for

_RADIUS = 3.5
_PADDING = 4
_MARK = 12
_NARROWEST_LABEL = 16
_NARROWEST_ALONE = 30
_FEW_BARS = 12
_WIDEST_SPRITE = 300


class _Shape(NamedTuple):
    width: int
    height: int
    rgb: int
    boxes: int
    hollow: bool


class BarPainter:
    """Draws many bars in one paint event."""

    def __init__(self, painter: QPainter, font: QFont, height: int) -> None:
        self._painter, self._writer, self._height = painter, writer_for(painter, font), height
        self._colours, self._density = theme.current(), painter.device().devicePixelRatioF()
        self._fills = np.array([theme.bar_colour(place).rgb() for place in range(len(WORK))])
        self._plain_fills = {
            Look.SHIFT: theme.colour(self._colours.shift).rgb(),
            Look.BREAK: theme.colour(self._colours.pause).rgb(),
        }

    def paint_line(self, axis: TimeAxis, line: Line, top: int) -> None:
        """Of many bars, those too thin for a label are drawn together."""
        bars = line.bars(axis)
        if len(bars) > _FEW_BARS:
            start, end, colour, special = line.table(axis)
            left, right = strips.columns(axis, start), strips.columns(axis, end) - 1
            seen = (left < axis.width) & (right >= 0)
            narrowest = _NARROWEST_LABEL if bars[0].fills_day else _NARROWEST_ALONE
            thin = seen & (right - left < narrowest) & (special == 0)
            thin &= bars[0].room_after * axis.scale < _NARROWEST_ALONE
            if np.count_nonzero(thin) > _FEW_BARS // 2:
                fills = self._fills[colour[thin] % len(self._fills)]
                for own in {*colour[thin & (colour >= OWN)].tolist()}:
                    fills[colour[thin] == own] = theme.bar_colour(own).rgb()
                pixels = strips.strip(
                    axis.width, left[thin], np.maximum(right, left + 1)[thin], fills
                )
                strips.paint_pixels(self._painter, pixels, top + BAR_INSET, self._height)
                seen &= ~thin
            bars = [bars[place] for place in np.flatnonzero(seen).tolist()]
        for box in bar_boxes(axis, bars, top, self._height + 1):
            self.paint(*box)

    def paint(self, bar: Bar, left: int, top: int, width: int) -> None:
        boxes = len(bar.keys) if bar.block and width >= _NARROWEST_LABEL * len(bar.keys) else 1
        is_work = bar.look is Look.WORK
        rgb = theme.bar_colour(bar.colour).rgb() if is_work else self._plain_fills[bar.look]
        shape = _Shape(width, self._height, rgb, boxes, bar.hollow)
        if width <= _WIDEST_SPRITE:
            self._painter.drawPixmap(left, top, _sprite(shape, self._density))
        else:
            _paint_shape(self._painter, left, top, shape)
        if bar.pause:
            start, end = (width * (t - bar.start) / (bar.end - bar.start) for t in bar.pause)
            pause = QRectF(left + start, top, end - start, self._height)
            self._painter.fillRect(pause, theme.colour(self._colours.surface, 0.45))
        if bar.gauge:
            gauge = QRectF(left + 1, top + self._height - 2, (width - 2) * min(1, bar.gauge), 2)
            self._painter.fillRect(gauge, theme.colour(self._colours.accent))
        if bar.problem:
            self._outline(QRectF(left, top, width, self._height), self._colours.bad)
        word = bar.label.partition(" ")[0] if bar.room_after else ""
        if word and width - _PADDING <= self._writer.width(word) < width * bar.room_after / (
            bar.end - bar.start
        ):
            self._painter.setPen(theme.colour(self._colours.faint))
            self._writer.write(self._painter, left + width + 3, top + (self._height + 1) // 2, word)
        elif width >= _NARROWEST_LABEL:
            ink = theme.bar_ink(bar.colour) if is_work else theme.colour(self._colours.text)
            self._painter.setPen(ink)
            if bar.label_within:
                first, last = (
                    width * (t - bar.start) // (bar.end - bar.start) for t in bar.label_within
                )
                left, width = left + first, last - first
            self._contents(
                bar,
                max(left, GUTTER) + _PADDING,
                left + width,
                top + (self._height + is_work) // 2,
                ink,
            )

    def frame(self, left: float, top: int, width: float) -> None:
        """Mark what is selected."""
        self._outline(QRectF(left - 1, top - 1, width + 2, self._height + 2), self._colours.text)

    def point_at(self, x: float, top: int) -> None:
        """Mark the box that the details are about."""
        self._painter.fillRect(QRectF(x - 4, top + self._height - 3, 8, 3), theme.BAR_TEXT)

    def veil(self, left: float, top: int, width: float) -> None:
        self._painter.fillRect(
            QRectF(left, top, width, self._height), theme.colour(self._colours.surface, 0.72)
        )

    def paint_ghost(self, box: Box, allowed: bool) -> None:
        self.paint(*box)
        edge = self._colours.accent if allowed else self._colours.bad
        self._outline(
            QRectF(box[1] - 1, box[2] - 1, box[3] + 2, self._height + 2), edge, Qt.PenStyle.DashLine
        )

    def _outline(self, rect: QRectF, code: str, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> None:
        self._painter.save()
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.setPen(QPen(theme.colour(code), 2, style))
        self._painter.drawRoundedRect(rect.adjusted(0.5, 0.5, -0.5, -0.5), _RADIUS, _RADIUS)
        self._painter.restore()

    def _contents(self, bar: Bar, left: int, right: int, middle: int, ink: QColor) -> None:
        for name in ("problem",) * bar.problem + ("pin",) * bar.pinned:
            if right - left >= _MARK - _PADDING:
                mark = icon(name, ink.name())
                mark.paint(self._painter, left - 1, middle - _MARK // 2, _MARK, _MARK)
                left += _MARK + 1
        self._writer.write(
            self._painter, left, middle, self._writer.whole_words(bar.label, right - left - 1)
        )


def _paint_shape(painter: QPainter, left: int, top: int, shape: _Shape) -> None:
    rect, fill = QRectF(left, top, shape.width, shape.height), QColor(shape.rgb)
    radius = min(_RADIUS, shape.width / 4)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(fill)
    painter.drawRoundedRect(rect, radius, radius)
    if shape.hollow:
        painter.setBrush(QColor(255, 255, 255, 200))
        painter.drawRoundedRect(rect.adjusted(2, 2, -2, -2), radius / 2, radius / 2)
    for box in range(1, shape.boxes):
        x = left + round(box * (shape.width + 1) / shape.boxes) - 1
        painter.fillRect(x, top, 1, shape.height, QColor(255, 255, 255, 110))
    painter.restore()


@lru_cache(maxsize=2048)
def _sprite(shape: _Shape, density: float) -> QPixmap:
    """Copying a rounded shape is several times quicker than drawing it."""
    sprite = QPixmap(round(shape.width * density), round(shape.height * density))
    sprite.setDevicePixelRatio(density)
    sprite.fill(Qt.GlobalColor.transparent)
    with QPainter(sprite) as painter:
        _paint_shape(painter, 0, 0, shape)
    return sprite

"""Drawing bars."""

from functools import lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen, QPixmap

from app.board.axis import GUTTER
from app.board.picture import Bar
from app.look import theme
from app.look.icons import icon
from app.look.writer import writer_for

_RADIUS = 3.5
_PADDING = 4
_MARK = 12
_NARROWEST_LABEL = 12
_WIDEST_SPRITE = 300


class BarPainter:
    """Draws many bars in one paint event."""

    def __init__(self, painter: QPainter, font: QFont) -> None:
        self._painter, self._writer = painter, writer_for(painter, font)
        self._colours, self._density = theme.current(), painter.device().devicePixelRatioF()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(theme.BAR_TEXT)

    def paint(self, bar: Bar, rect: QRectF, selected: bool = False, faded: bool = False) -> None:
        painter, left, top = self._painter, int(rect.x()), int(rect.y())
        width, height = int(rect.width()), int(rect.height())
        if faded:
            painter.setOpacity(0.3)
        fill = theme.bar_colour(bar.colour)
        if width <= _WIDEST_SPRITE:
            painter.drawPixmap(left, top, _sprite(width, height, fill.rgb(), self._density))
        else:
            _round_off(painter, rect, fill)
        if bar.problem:
            self._outline(rect, self._colours.bad)
        if selected:
            self._outline(rect.adjusted(-1, -1, 1, 1), self._colours.text)
        if width >= _NARROWEST_LABEL:
            self._contents(bar, max(left, GUTTER) + _PADDING, left + width, top + (height + 1) // 2)
        if faded:
            painter.setOpacity(1.0)

    def paint_ghost(self, bar: Bar, rect: QRectF, allowed: bool) -> None:
        self.paint(bar, rect)
        edge = self._colours.accent if allowed else self._colours.bad
        self._outline(rect.adjusted(-1, -1, 1, 1), edge, Qt.PenStyle.DashLine)

    def _outline(self, rect: QRectF, code: str, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> None:
        self._painter.setPen(QPen(theme.colour(code), 2, style))
        self._painter.drawRoundedRect(rect.adjusted(0.5, 0.5, -0.5, -0.5), _RADIUS, _RADIUS)
        self._painter.setPen(theme.BAR_TEXT)

    def _contents(self, bar: Bar, left: int, right: int, middle: int) -> None:
        for name in ("problem",) * bar.problem + ("pin",) * bar.pinned:
            if right - left >= _MARK - _PADDING:
                mark = icon(name, theme.BAR_TEXT.name())
                mark.paint(self._painter, left - 1, middle - _MARK // 2, _MARK, _MARK)
                left += _MARK + 1
        self._writer.write(
            self._painter, left, middle, self._writer.whole_words(bar.label, right - left - 1)
        )


def _round_off(painter: QPainter, rect: QRectF, fill: QColor) -> None:
    radius = min(_RADIUS, rect.width() / 4)
    painter.save()
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(fill)
    painter.drawRoundedRect(rect, radius, radius)
    painter.restore()


@lru_cache(maxsize=1024)
def _sprite(width: int, height: int, rgb: int, density: float) -> QPixmap:
    """Copying a rounded shape is several times quicker than drawing it."""
    sprite = QPixmap(round(width * density), round(height * density))
    sprite.setDevicePixelRatio(density)
    sprite.fill(Qt.GlobalColor.transparent)
    with QPainter(sprite) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _round_off(painter, QRectF(0, 0, width, height), QColor(rgb))
    return sprite

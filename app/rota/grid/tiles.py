"""Small pictures of cells and words. A month repeats a few of them hundreds of times."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPen, QPixmap

from app.look import theme
from app.look.text import LEFT, resized
from app.rota.cells.entries import OFF_TEXT
from app.rota.month import Cell

CENTRE = Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextSingleLine.value
MISSED = "#e08a00"  # A wish that is not granted. It suits both themes.
_MOST_KEPT, _MOST_STRIPS = 4000, 200
_CORNER, _NARROW = 7, 40


class Tiles:
    """They hold for one font, theme and screen."""

    def __init__(self, font: QFont, ratio: float) -> None:
        self.key, self._ratio = (font, ratio, theme.current()), ratio
        self.fonts = {
            "text": font,
            "bold": resized(font, 1, bold=True),
            "small": resized(font, 0.85),
            "small bold": resized(font, 0.85, bold=True),
        }
        self.metrics = {name: QFontMetrics(own) for name, own in self.fonts.items()}
        self.cell: Callable[..., QPixmap] = lru_cache(_MOST_KEPT)(self._cell)
        self.strip: Callable[..., QPixmap] = lru_cache(_MOST_STRIPS)(self._strip)
        self.words: Callable[..., QPixmap] = lru_cache(_MOST_KEPT)(self._words)
        self.badge: Callable[..., QPixmap] = lru_cache(_MOST_KEPT)(self._badge)

    def _words(
        self, text: str, font: str, ink: str, width: int, height: int, side: int = LEFT
    ) -> QPixmap:
        picture = self._blank(width, height)
        with QPainter(picture) as painter:
            self._write(painter, QRectF(0, 0, width, height), text, font, QColor(ink), side)
        return picture

    def _badge(self, text: str, fill: str, ink: str, width: int, height: int) -> QPixmap:
        """A band of leave, a headcount that is wrong, or an entry that could not be read."""
        picture = self._blank(width, height)
        with QPainter(picture) as painter:
            box = self._box(painter, QColor(fill), width, height)
            fits = self.metrics["small bold"].horizontalAdvance(text) <= box.width()
            if not fits and width < _NARROW and text.isalpha():  # A number is never cut.
                text = "AL" if text == "Leave" else text[:2]  # `Le` could be taken for a shift.
            self._write(painter, box, text, "small bold" if fits else "small", QColor(ink), CENTRE)
        return picture

    def _strip(
        self, cells: Sequence[Cell | None], widths: Sequence[int], history: int, height: int
    ) -> QPixmap:
        """One person's days in view, of which the first `history` are before the period."""
        picture, left = self._blank(sum(widths), height), 0
        with QPainter(picture) as painter:
            for place, (cell, width) in enumerate(zip(cells, widths, strict=True)):
                if cell:
                    painter.drawPixmap(left, 0, self.cell(cell, width, height, place < history))
                left += width
        return picture

    def _cell(self, cell: Cell, width: int, height: int, is_pale: bool = False) -> QPixmap:
        picture, colours = self._blank(width, height), theme.current()
        with QPainter(picture) as painter:
            painter.setOpacity(0.55 if is_pale else 1)
            if cell.colour is None:
                ink, text = theme.colour(colours.faint), OFF_TEXT * cell.is_pinned
                box = self._box(painter, QColor(0, 0, 0, 0), width, height)
            else:
                ink, text = theme.bar_ink(cell.colour), cell.text
                box = self._box(painter, theme.bar_colour(cell.colour), width, height)
            is_roomy = self.metrics["bold"].horizontalAdvance(text) < box.width() - 4
            font = "bold" if cell.is_pinned else "text"
            font = font if is_roomy and cell.colour is not None else "small"
            self._write(painter, box, text, font, ink, CENTRE)
            if cell.is_pinned:
                _corner(painter, box.topLeft(), 1, 1, ink)
            if cell.is_granted is not None:
                mark = theme.colour(colours.good if cell.is_granted else MISSED)
                _corner(painter, box.topRight(), -1.45, 1.45, theme.colour(colours.surface))
                _corner(painter, box.topRight(), -1, 1, mark)
            if cell.is_broken:
                bad = theme.colour(colours.bad)
                _corner(painter, box.bottomRight(), -1, -1, bad)
                painter.setPen(QPen(bad, 1.6))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), 2.5, 2.5)
        return picture

    def _blank(self, width: int, height: int) -> QPixmap:
        picture = QPixmap(max(1, round(width * self._ratio)), max(1, round(height * self._ratio)))
        picture.setDevicePixelRatio(self._ratio)
        picture.fill(Qt.GlobalColor.transparent)
        return picture

    def _box(self, painter: QPainter, fill: QColor, width: int, height: int) -> QRectF:
        box = QRectF(1, 1, width - 2, height - 2)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(fill)
        painter.drawRoundedRect(box, 3, 3)
        return box

    def _write(
        self, painter: QPainter, box: QRectF, text: str, font: str, ink: QColor, side: int
    ) -> None:
        painter.setFont(self.fonts[font])
        painter.setPen(ink)
        room = int(box.width()) + 2
        painter.drawText(
            box, side, self.metrics[font].elidedText(text, Qt.TextElideMode.ElideRight, room)
        )


def _corner(painter: QPainter, point: QPointF, across: float, down: float, fill: QColor) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(fill)
    ends = QPointF(across * _CORNER, 0), QPointF(0, down * _CORNER)
    painter.drawPolygon([point, *(point + end for end in ends)])

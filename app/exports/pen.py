"""Text and lines on paper. Lengths are in quarters of a point."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

UNITS_A_POINT = 4
MARGIN = 100
SMALLEST_TEXT = 20
INK, FAINT, RULE, WHITE, ALARM = map(
    QColor, ("#10151f", "#555d6b", "#c5cad3", "#ffffff", "#b3201f")
)
_Align = Qt.AlignmentFlag
LEFT, MIDDLE, RIGHT = (
    _Align.AlignVCenter | side
    for side in (_Align.AlignLeft, _Align.AlignHCenter, _Align.AlignRight)
)


class Leaf(NamedTuple):
    """A page, ready to paint at a size and with its number in words."""

    height: float  # What it takes up in a picture.
    paint: Callable[[QPainter, QSizeF, str], None]


class Pen:
    """It remembers what it has measured, since a page says the same few things many times."""

    def __init__(self) -> None:
        self.font, self.width = cache(self._font), cache(self._width)
        self._fitted = cache(self._fit)

    def size_for(self, text: str, room: float, size: float, bold: bool = False) -> float:
        """That size, or the smaller one at which the text just fits."""
        return min(size, 100 * room / max(1, self.width(text, 100, bold)))

    def write(
        self,
        painter: QPainter,
        box: QRectF,
        text: str,
        size: float,
        align: Qt.AlignmentFlag = LEFT,
        bold: bool = False,
        colour: QColor = INK,
        shrink: float = 0.8,
    ) -> None:
        """On one line. If it is too long, it is smaller by up to `shrink`, and then cut short."""
        text, font = self._fitted(text, round(box.width()), int(size), bold, shrink)
        painter.setFont(font)
        painter.setPen(colour)
        painter.drawText(box, align.value | Qt.TextFlag.TextDontClip.value, text)

    def _fit(self, text: str, room: int, size: int, bold: bool, shrink: float) -> tuple[str, QFont]:
        text, least = " ".join(text.splitlines()), max(SMALLEST_TEXT, round(shrink * size))
        font = self.font(min(size, max(least, int(self.size_for(text, room, size, bold)))), bold)
        return QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideRight, room + 2), font

    def _font(self, size: int, bold: bool = False) -> QFont:
        font = QFont()
        font.setPixelSize(max(1, size))
        font.setBold(bold)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        font.setFeature(QFont.Tag("liga"), 0)  # A search of the PDF must find "Kofi".
        return font

    def _width(self, text: str, size: int, bold: bool = False) -> float:
        return QFontMetricsF(self.font(size, bold)).horizontalAdvance(" ".join(text.splitlines()))


def rule(
    painter: QPainter,
    x: float,
    y: float,
    to_x: float,
    to_y: float,
    colour: QColor = RULE,
    width: float = 2,
) -> None:
    painter.setPen(QPen(colour, width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap))
    painter.drawLine(QLineF(x, y, to_x, to_y))


def hatch(painter: QPainter, box: QRectF, colour: QColor) -> None:
    """With lines, since a printer may draw a pattern's pixels too small to see."""
    painter.save()
    painter.setClipRect(box)
    for x in range(int(box.left() - box.height()) // 16 * 16, int(box.right()), 16):
        rule(painter, x, box.bottom(), x + box.height(), box.top(), colour)
    painter.restore()

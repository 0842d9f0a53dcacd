"""Where things are on the time axis, and small pieces of drawing."""

from collections.abc import Iterable

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from app.board.axis import GUTTER, TimeAxis
from app.board.picture import Bar, Span
from app.look import theme
from app.look.text import resized
from app.look.writer import writer_for

BAR_INSET = 3  # Between a bar and the edges of its row.
NARROWEST_BAR = 2
_WIDEST_BAR = 20_000


Box = tuple[Bar, int, int, int]
"""A bar, with its left, top and width."""


def bar_boxes(axis: TimeAxis, bars: Iterable[Bar], top: int, lane_height: int) -> list[Box]:
    """The bars that are in view, and where. This is the board's hottest loop."""
    first, last, scale, origin = axis.left, axis.right, axis.scale, axis.x(0) + 0.5
    top, boxes = top + BAR_INSET, []
    for bar in bars:
        if bar.start < last and first < bar.end:
            left, right = int(origin + bar.start * scale), int(origin + bar.end * scale) - 1
            if right - left > _WIDEST_BAR:
                left, right = max(left, -_WIDEST_BAR), min(right, _WIDEST_BAR)
            width = right - left if right - left > NARROWEST_BAR else NARROWEST_BAR
            boxes.append((bar, left, top + bar.lane * lane_height, width))
    return boxes


def paint_gutter_title(painter: QPainter, title: str, subtitle: str = "") -> None:
    font = painter.font()
    painter.setPen(theme.colour(theme.current().text))
    writer = writer_for(painter, resized(font, 1, bold=True))
    writer.write(painter, 12, 5 + writer.height / 2, writer.elided(title, GUTTER - 20))
    painter.setPen(theme.colour(theme.current().faint))
    writer_for(painter, font).write(painter, 12, 5 + 1.5 * writer.height, subtitle)


def span_rects(axis: TimeAxis, spans: Iterable[Span], top: int, height: int) -> list[QRect]:
    """The parts of some spans that are in view."""
    first, last, scale, origin = axis.left, axis.right, axis.scale, axis.x(0) + 0.5
    edges = (
        (int(origin + max(start, first) * scale), int(origin + min(end, last) * scale))
        for start, end in spans
        if start < last and first < end
    )
    return [QRect(left, top, right - left, height) for left, right in edges]


def fill_all(painter: QPainter, rects: list[QRect], colour: QColor | QBrush) -> None:
    if rects:
        painter.save()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawRects(rects)
        painter.restore()

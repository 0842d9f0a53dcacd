"""Where things are on the time axis, and the ground that the board and its chart share."""

from collections.abc import Iterable

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from app.board.axis import GUTTER, TimeAxis
from app.board.picture import Bar, Span
from app.look import theme
from app.look.text import resized
from app.look.writer import writer_for
from solvers.core.clock import DAY, WEEK

BAR_INSET = 3  # Between a bar and the edges of its row.
NARROWEST_BAR = 2
_WIDEST_BAR = 20_000
_BEYOND = 20  # Shapes are cut this far outside the view, since far-off coordinates overflow.


def span_rect(axis: TimeAxis, start: float, end: float, top: float, height: float) -> QRectF:
    left = max(GUTTER - _BEYOND, round(axis.x(start)))
    right = min(GUTTER + axis.width + _BEYOND, round(axis.x(end)))
    return QRectF(left, top, right - left, height)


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


def paint_calendar(painter: QPainter, axis: TimeAxis, height: int) -> None:
    """Weekends and grid lines."""
    colours = theme.current()
    for monday in axis.multiples(WEEK):
        if monday + 5 * DAY < axis.right and monday + WEEK > axis.left:
            weekend = span_rect(axis, monday + 5 * DAY, monday + WEEK, 0, height)
            painter.fillRect(weekend, theme.colour(colours.faint, 0.07))
    major = DAY if axis.tick < DAY else WEEK
    for minute in axis.multiples(axis.tick):
        shade = theme.colour(
            colours.line, 1.0 if minute % major == 0 and axis.tick <= DAY else 0.45
        )
        painter.fillRect(round(axis.x(minute)), 0, 1, height, shade)


def paint_gutter_title(painter: QPainter, title: str, subtitle: str = "") -> None:
    font = painter.font()
    painter.setPen(theme.colour(theme.current().text))
    writer = writer_for(painter, resized(font, 1, bold=True))
    writer.write(painter, 12, 5 + writer.height / 2, title)
    painter.setPen(theme.colour(theme.current().faint))
    writer_for(painter, font).write(painter, 12, 5 + 1.5 * writer.height, subtitle)


def spans_in_view(axis: TimeAxis, spans: Iterable[Span], top: float, height: float) -> list[QRectF]:
    left, right = axis.left, axis.right
    return [span_rect(axis, *s, top, height) for s in spans if s.start < right and left < s.end]

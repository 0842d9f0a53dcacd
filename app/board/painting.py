"""Drawing the board's shapes. Nothing here decides what is drawn."""

from collections.abc import Iterable
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QStaticText

from app.board.axis import GUTTER, TimeAxis
from app.board.picture import Bar, Span
from app.look import theme
from app.look.icons import icon
from app.look.text import LEFT, resized
from solvers.core.clock import DAY, WEEK

BAR_INSET = 3  # Between a bar and the edges of its row.
NARROWEST_BAR = 3
_RADIUS = 3.5
_PADDING = 4
_MARK = 12
_NARROWEST_LABEL = 14


def span_rect(axis: TimeAxis, start: float, end: float, top: float, height: float) -> QRectF:
    """Cut to just beyond the view, since far-off coordinates overflow."""
    left = max(GUTTER - 20, round(axis.x(start)))
    right = min(GUTTER + axis.width + 20, round(axis.x(end)))
    return QRectF(left, top, right - left, height)


def bar_rect(axis: TimeAxis, bar: Bar, top: float, lane_height: int) -> QRectF:
    rect = span_rect(
        axis, bar.start, bar.end, top + BAR_INSET + bar.lane * lane_height, lane_height - 1
    )
    rect.setWidth(max(NARROWEST_BAR, rect.width() - 1))
    return rect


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
    font, line = painter.font(), painter.fontMetrics().height()
    painter.setFont(resized(font, 1, bold=True))
    painter.setPen(theme.colour(theme.current().text))
    painter.drawText(QRectF(12, 5, GUTTER - 16, line), LEFT, title)
    painter.setFont(font)
    painter.setPen(theme.colour(theme.current().faint))
    painter.drawText(QRectF(12, 5 + line, GUTTER - 16, line), LEFT, subtitle)


def spans_in_view(axis: TimeAxis, spans: Iterable[Span], top: float, height: float) -> list[QRectF]:
    left, right = axis.left, axis.right
    return [span_rect(axis, *s, top, height) for s in spans if s.start < right and left < s.end]


class BarPainter:
    """Draws many bars in one paint event."""

    def __init__(self, painter: QPainter, font: QFont) -> None:
        self._painter, self._font = painter, font.toString()
        self._colours = theme.current()
        self._text_height = QFontMetricsF(font).height()
        painter.setFont(font)

    def paint(self, bar: Bar, rect: QRectF, selected: bool = False, faded: bool = False) -> None:
        painter = self._painter
        painter.setOpacity(0.3 if faded else 1.0)
        self._shape(rect, theme.bar_colour(bar.colour))
        if bar.problem:
            self._outline(rect, self._colours.bad)
        if selected:
            self._outline(rect.adjusted(-1, -1, 1, 1), self._colours.text)
        if rect.width() >= _NARROWEST_LABEL and rect.height() >= _MARK - 3:
            self._contents(bar, rect)
        painter.setOpacity(1.0)

    def paint_ghost(self, bar: Bar, rect: QRectF, allowed: bool) -> None:
        self.paint(bar, rect)
        edge = self._colours.accent if allowed else self._colours.bad
        self._outline(rect.adjusted(-1, -1, 1, 1), edge, Qt.PenStyle.DashLine)

    def _shape(self, rect: QRectF, fill: QColor) -> None:
        if rect.width() < 3 * _RADIUS:
            self._painter.fillRect(rect, fill)
            return
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(fill)
        self._painter.drawRoundedRect(rect, _RADIUS, _RADIUS)

    def _outline(self, rect: QRectF, code: str, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> None:
        self._painter.setPen(QPen(theme.colour(code), 2, style))
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        self._painter.drawRoundedRect(rect.adjusted(0.5, 0.5, -0.5, -0.5), _RADIUS, _RADIUS)

    def _contents(self, bar: Bar, rect: QRectF) -> None:
        left, right, middle = max(rect.left(), GUTTER) + _PADDING, rect.right(), rect.center().y()
        for name, shown in (("problem", bar.problem), ("pin", bar.pinned)):
            if shown and right - left >= _MARK - _PADDING:
                mark = icon(name, theme.BAR_TEXT.name())
                mark.paint(self._painter, int(left) - 1, int(middle - _MARK / 2), _MARK, _MARK)
                left += _MARK + 1
        if rect.height() >= self._text_height - 4 and right - left >= _NARROWEST_LABEL - _PADDING:
            text = _fitted(bar.label, int(right - left - 1), self._font)
            self._painter.setPen(theme.BAR_TEXT)
            self._painter.drawStaticText(QPointF(left, round(middle - self._text_height / 2)), text)


@lru_cache(maxsize=4096)
def _fitted(label: str, width: int, font_description: str) -> QStaticText:
    """As many whole words as fit, since half a name misleads; else what fits of the first."""
    metrics, words = _metrics(font_description), label.split()
    while len(words) > 1 and metrics.horizontalAdvance(" ".join(words)) > width:
        words.pop()
    shown = metrics.elidedText(" ".join(words).rstrip(" ·"), Qt.TextElideMode.ElideRight, width)
    text = QStaticText("" if len(shown) < 3 and shown.endswith("…") else shown)
    text.setTextFormat(Qt.TextFormat.PlainText)
    return text


@lru_cache(maxsize=8)
def _metrics(font_description: str) -> QFontMetricsF:
    font = QFont()
    font.fromString(font_description)
    return QFontMetricsF(font)

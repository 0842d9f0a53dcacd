"""A solve's best score and bound closing in on each other."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from app.look import theme
from app.look.text import LEFT, RIGHT, resized
from solvers.core.words import figure

Trace = Sequence[tuple[float, float | None, float | None]]
_MOST_POINTS = 300


class ProgressChart(QWidget):
    def __init__(self) -> None:
        super().__init__(accessibleName="Progress of the solve")
        self._trace: Trace = ()
        self._seconds = 0.0
        self.setFixedHeight(84)
        self.setFont(resized(self.font(), 0.9))

    def show_trace(self, trace: Trace, seconds: float) -> None:
        """Each point is the seconds, the best valid objective and the bound."""
        self._trace = [*trace[:: 1 + len(trace) // _MOST_POINTS], *trace[-1:]]
        self._seconds = seconds
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, line = theme.current(), self.fontMetrics().height()
        plot = QRectF(self.rect()).adjusted(1, 2, -1, -line - 6)
        caption = QRectF(0, self.height() - line, self.width(), line)
        with QPainter(self) as painter:
            painter.fillRect(plot, theme.colour(colours.surface))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.colour(colours.faint))
            painter.drawText(caption, RIGHT, f"{self._seconds:.1f} s")
            lines = [
                [(p[0], v) for p in self._trace if (v := p[place]) is not None] for place in (1, 2)
            ]
            # Early values are far off, and would flatten the part that matters.
            distinct = [list(dict.fromkeys(value for _, value in points)) for points in lines]
            values = [value for own in distinct for value in own[(len(own) + 1) // 3 :]]
            if not values:
                painter.drawText(plot, Qt.AlignmentFlag.AlignCenter, "Looking for a first plan")
                return
            for points, name, code in zip(
                lines, ("Best", "Bound"), (colours.accent, colours.good), strict=True
            ):
                if points:
                    painter.setPen(QPen(theme.colour(code), 2))
                    text = f"{name} {figure(points[-1][1])}"
                    painter.drawText(caption, LEFT, text)
                    caption.setLeft(
                        caption.left() + self.fontMetrics().horizontalAdvance(text) + 14
                    )
                    painter.drawPolyline(self._steps(points, plot, min(values), max(values)))

    def _steps(
        self, points: Sequence[tuple[float, float]], plot: QRectF, low: float, high: float
    ) -> list[QPointF]:
        inner, total = plot.adjusted(2, 8, -2, -8), max(self._seconds, points[-1][0], 1e-9)
        corners = []
        for (began, value), (ended, _) in zip(points, [*points[1:], (total, 0.0)], strict=True):
            share = min(1.0, max(0.0, (value - low) / (high - low))) if high > low else 0.5
            y = inner.bottom() - share * inner.height()
            corners += [
                QPointF(inner.left() + t / total * inner.width(), y) for t in (began, ended)
            ]
        return corners

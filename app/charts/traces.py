"""How a method's own figures moved during a run, such as the weights of its operators."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from app.look import theme
from app.look.text import LEFT, RIGHT, resized
from solvers.core.method import Trace
from solvers.core.words import counted, figure

_MARGIN = 10


class TracesChart(QWidget):
    """Side by side, each with a key that gives its last values. Hidden if there are none."""

    def __init__(self) -> None:
        super().__init__(accessibleName="Details of the run")
        self.traces: Sequence[Trace] = ()
        self.setFont(resized(self.font(), 0.9))
        self.setMinimumHeight(9 * self.fontMetrics().height())
        self.hide()

    def show_traces(self, traces: Sequence[Trace]) -> None:
        self.traces = traces
        self.setVisible(bool(traces))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour(theme.current().surface))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for place, trace in enumerate(self.traces):
                width = self.width() / len(self.traces)
                area = QRectF(place * width, 0, width, self.height())
                self._paint(painter, trace, area.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN))

    def _paint(self, painter: QPainter, trace: Trace, area: QRectF) -> None:
        colours, metrics = theme.current(), self.fontMetrics()
        line = metrics.height()
        names = [f"{name}  {figure(v[-1], decimals=1)}" for name, v in trace.lines.items()]
        plot = area.adjusted(
            0, line + 4, -max(map(metrics.horizontalAdvance, names)) - 28, -line - 2
        )
        peak, last = max(map(max, trace.lines.values())) or 1, trace.iterations[-1] or 1
        painter.setPen(theme.colour(colours.text))
        painter.drawText(QRectF(area.left(), area.top(), area.width(), line), LEFT, trace.title)
        painter.setPen(theme.colour(colours.line))
        painter.drawRect(plot)
        painter.setPen(theme.colour(colours.faint))
        painter.drawText(
            QRectF(plot.left() + 4, plot.top(), plot.width(), line), LEFT, figure(peak, decimals=1)
        )
        below = QRectF(plot.left(), plot.bottom() + 2, plot.width(), line)
        painter.drawText(below, RIGHT, counted(trace.iterations[-1], "iteration"))
        for place, (name, values) in enumerate(zip(names, trace.lines.values(), strict=True)):
            key = QRectF(plot.right() + 24, plot.top() + place * (line + 2), area.width(), line)
            painter.setPen(theme.colour(colours.text))
            painter.drawText(key, LEFT, name)
            painter.setPen(QPen(theme.line_colour(place), 1.6))
            painter.drawLine(
                QPointF(key.left() - 16, key.center().y()),
                QPointF(key.left() - 5, key.center().y()),
            )
            painter.drawPolyline(
                [
                    QPointF(
                        plot.left() + plot.width() * at / last,
                        plot.bottom() - plot.height() * value / peak,
                    )
                    for at, value in zip(trace.iterations, values, strict=True)
                ]
            )

"""A plot whose time is the board's, pixel for pixel. Moving either one moves the other."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFont, QPainter, QWheelEvent

from app.board import strips
from app.board.axis import GUTTER, TimeAxis
from app.charts.plots.canvas import Canvas
from app.charts.plots.parts import Axis, Ticks
from app.look import theme
from solvers.core.clock import DAY, day_text, time_text, to_moment

_RIGHT_OF_A_PICTURE = 30


class DatedPlot(Canvas):
    """The board's ruler names the times. A picture has no ruler, so it gets an axis for them."""

    def __init__(self, font: QFont, axis: TimeAxis, for_picture: bool) -> None:
        super().__init__(font)
        self.axis = TimeAxis(self) if for_picture else axis
        self.axis.span, self.axis.left, self.axis.minutes = axis.span, axis.left, axis.minutes
        self.dates = Axis("bottom", font) if for_picture else None
        if self.dates:
            self.addItem(self.dates)
        self.box.setMouseEnabled(x=True, y=False)

    def place_box(self, top: int, bottom: int, low: float, high: float) -> None:
        """Between these heights, showing the values from `low` to `high`."""
        axis = self.axis
        if self.dates:
            axis.width = self.width() - GUTTER - _RIGHT_OF_A_PICTURE
            below = QRectF(GUTTER, bottom, axis.width, self.line_height + 6)
            self.dates.show_ticks(below, axis.left, axis.right, self._date_ticks())
        self.box.setGeometry(GUTTER, top, axis.width, max(1, bottom - top))
        if self.box.viewRange() != [[axis.left, axis.right], [low, high]]:
            self.box.setRange(xRange=(axis.left, axis.right), yRange=(low, high), padding=0)

    def minute_at(self, point: QPointF) -> int | None:
        is_inside = GUTTER <= point.x() < GUTTER + self.axis.width
        return int(self.axis.minute(point.x())) if is_inside else None

    def follow_box(self) -> None:
        self.axis.show(self.box.viewRange()[0][0])

    def zoom(self, factor: float) -> None:
        self.axis.zoom_to(self.axis.minutes / factor)

    def show_all(self) -> None:
        self.axis.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.axis.follow_wheel(event, plain_zooms=True)

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:
        super().drawBackground(painter, rect)
        bottom = int(self.box.geometry().bottom())
        strips.paint_calendar(painter, self.axis, bottom)
        painter.fillRect(GUTTER - 1, 0, 1, bottom, theme.colour(theme.current().line))

    def _date_ticks(self) -> Ticks:
        axis, widest = self.axis, self.fontMetrics().horizontalAdvance("Wed 30 May 2000  ")
        steps = (axis.tick * times for times in (1, 2, 4, 7, 12, 14, 28))
        even = [step for step in steps if DAY % step == 0 or step % DAY == 0]
        step = next((own for own in even if own * axis.scale >= widest), even[-1])
        times = [minute for minute in axis.multiples(step) if minute >= axis.left]
        ticks: Ticks = [(m, time_text(m) if m % DAY else day_text(m)) for m in times]
        for first in times[:1]:
            hour = f" {time_text(first)}" if first % DAY else ""
            ticks[0] = first, f"{day_text(first)} {to_moment(first).year}{hour}"
        return ticks

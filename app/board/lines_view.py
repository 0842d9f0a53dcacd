"""A scrolling stack of lines on the time axis. Only what is in view is painted."""

from collections.abc import Iterator

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from app.board import painting
from app.board.axis import GUTTER
from app.board.lines import Line, Lines
from app.board.marks import MarkedScrollBar
from app.board.picture import Bar, Edge, Key, Look
from app.board.scene import LineInView, Scene
from app.board.stage import Stage
from app.look.text import tooltip

_HANDLE = 7  # Pixels.


class LinesView(QAbstractScrollArea):
    """With a `title` it holds the unplanned work; without, the people."""

    resized = Signal()

    def __init__(self, stage: Stage, title: str = "") -> None:
        super().__init__()
        self.title, self.subtitle, self.hint = title, "", ""
        self.lane_height = self.fontMetrics().height() + (-1 if stage.presenter.thin_lanes else 4)
        self.lines = Lines([], self.lane_height, 0)
        self.band: QRectF | None = None  # The rectangle being dragged out to select.
        self._stage, self._axis = stage, stage.axis
        self._marks = MarkedScrollBar()
        self._marked: tuple[object, object] = None, None  # The takers, and the lines.
        self.setVerticalScrollBar(self._marks)
        stage.drag_changed.connect(self._mark_takers)
        self.setAccessibleName(title or "Board")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(2 * self.fontMetrics().height() + 12)
        self.viewport().setMouseTracking(True)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        for signal in (stage.axis.changed, stage.selection_changed, stage.drag_changed):
            signal.connect(self.viewport().update)

    @property
    def scroll_top(self) -> int:
        return self.verticalScrollBar().value()

    def set_lines(self, lines: list[Line]) -> None:
        self.lines = Lines(lines, self.lane_height, (1 if self.title else 2) * painting.BAR_INSET)
        self._fit_scroll_bar()
        self.viewport().update()

    def line_at(self, point: QPointF) -> Line | None:
        index = self.lines.at(point.y() + self.scroll_top)
        return None if index is None else self.lines.lines[index]

    def bar_at(self, point: QPointF) -> Bar | None:
        if point.x() < GUTTER:
            return None
        near = QRectF(point.x() - 1, point.y() - painting.BAR_INSET / 2, 2, painting.BAR_INSET)
        touched = sorted(self.bars_in(near), key=lambda found: found[1].contains(point))
        return touched[-1][0] if touched else self._tall_bar_at(point)

    def bars_in(self, area: QRectF) -> Iterator[tuple[Bar, QRectF]]:
        top, bottom = area.top() + self.scroll_top, area.bottom() + self.scroll_top
        for index in self.lines.between(top, bottom):
            yield from (found for found in self.bar_rects(index) if found[1].intersects(area))

    def bar_rects(self, index: int) -> list[tuple[Bar, QRectF]]:
        """A line's bars that are in view, and where."""
        bars = self.lines.lines[index].bars(self._axis)
        top = self.lines.top(index) - self.scroll_top
        boxes = painting.bar_boxes(self._axis, bars, top, self.lane_height)
        return [(bar, QRectF(x, y, width, self.lane_height - 1)) for bar, x, y, width in boxes]

    def edge_at(self, point: QPointF) -> Edge | None:
        """The end of a bar that a drag from here would stretch."""
        bar = self.bar_at(point)
        if not bar or not bar.handles:
            return None
        left, right = self._axis.x(bar.start), self._axis.x(bar.end)
        reach = min(_HANDLE, (right - left) / 4)
        near = (
            Edge.START
            if point.x() < left + reach
            else Edge.END
            if point.x() > right - reach
            else None
        )
        return near if near in bar.handles else None

    def key_at(self, bar: Bar, point: QPointF) -> Key:
        """The box under a point, in a bar that has boxes."""
        share = (self._axis.minute(point.x()) - bar.start) / (bar.end - bar.start)
        return bar.keys[min(max(0, int(share * len(bar.keys))), len(bar.keys) - 1)]

    def reveal(self, index: int) -> None:
        top, bar = self.lines.top(index), self.verticalScrollBar()
        lowest = top + self.lines.height(index) - self.viewport().height()
        bar.setValue(min(top, max(bar.value(), lowest)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll_bar()
        self.resized.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if not self._axis.follow_wheel(event):
            super().wheelEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ToolTip or not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        point = QPointF(event.pos())
        bar, line = self.bar_at(point), self.line_at(point)
        row = line.row if line and point.x() < GUTTER else None
        keys = () if not bar else (self.key_at(bar, point),) if bar.block else bar.keys
        sections = self._stage.presenter.details(keys, row)
        lines = [
            text for s in sections for text in (s.title, *(f"{k}: {v}" for k, v in s.facts if v))
        ]
        QToolTip.showText(event.globalPos(), tooltip("\n".join(lines)), self)
        return True

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.viewport().rect()
        in_view = [
            LineInView(
                self.lines.lines[index],
                self.lines.top(index) - self.scroll_top,
                self.lines.height(index),
            )
            for index in self.lines.between(self.scroll_top, self.scroll_top + area.height())
        ]
        with QPainter(self.viewport()) as painter:
            scene = Scene(painter, self._stage, area, self.lane_height)
            scene.paint_ground(in_view)
            if self.title:
                painting.paint_gutter_title(painter, self.title, self.subtitle)
            if not self.lines:
                scene.paint_hint(self.hint)
            scene.paint_work(in_view, takes_unplanned=bool(self.title))
            if self.band:
                scene.paint_band(self.band)

    def _tall_bar_at(self, point: QPointF) -> Bar | None:
        """A break, and the ends of a shift, can be taken hold of all the way down their row."""
        line, x = self.line_at(point), point.x()
        for bar in reversed(line.bars(self._axis) if line else ()):
            if bar.look is not Look.WORK:
                inside = min(x - self._axis.x(bar.start), self._axis.x(bar.end) - x)
                if inside >= 0 if bar.look is Look.BREAK else abs(inside) < _HANDLE / 2:
                    return bar
        return None

    def _mark_takers(self) -> None:
        takers, lines = self._stage.takers or (), self.lines.lines
        if self._marked[0] is takers and self._marked[1] is lines:
            return
        self._marked = takers, lines
        self._marks.mark(
            [(n + 0.5) / len(lines) for n, line in enumerate(lines) if line.row in takers]
        )

    def _fit_scroll_bar(self) -> None:
        bar, page = self.verticalScrollBar(), self.viewport().height()
        bar.setRange(0, max(0, self.lines.top(len(self.lines)) - page))
        bar.setPageStep(page)
        bar.setSingleStep(self.lane_height)

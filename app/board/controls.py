"""The strip above the board: zoom, order of rows, and what the colours mean."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QToolButton, QWidget

from app.board.axis import TimeAxis
from app.board.lines import ORDERS
from app.board.picture import Swatch
from app.look import theme
from app.look.colours import WORK
from app.look.text import LEFT, label, resized, tooltip
from solvers.core.clock import DAY, HOUR, WEEK

ZOOMS = {"Hours": 4 * HOUR, "Day": DAY, "Week": WEEK, "Month": 5 * WEEK}


class Controls(QWidget):
    def __init__(self, axis: TimeAxis, legend: Sequence[Swatch], step: int) -> None:
        super().__init__()
        self.order = QComboBox()
        self.order.setAccessibleName("Order of people")
        self.order.setToolTip("Order of people")
        self.order.addItems(list(ORDERS))
        spans_weeks = step and axis.span.end - axis.span.start >= WEEK
        self.order.setCurrentText("As imported" if spans_weeks else "Earliest first")
        self.only_working = QCheckBox("Hide idle")
        self.only_working.setToolTip("Hide the people who have no work")
        self.zooms: dict[str, QToolButton] = {}
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 5, 8, 5)
        layout.setSpacing(2)
        layout.addWidget(self.order)
        layout.addSpacing(8)
        layout.addWidget(self.only_working)
        layout.addSpacing(12)
        layout.addWidget(label("Zoom ", "faint"))
        for name, minutes in [*ZOOMS.items(), ("All", 0)]:
            button = self.zooms[name] = QToolButton()
            button.setText(name)
            button.setAccessibleName(f"Zoom: {name}")
            button.clicked.connect(partial(axis.zoom_to, minutes, None) if minutes else axis.fit)
            layout.addWidget(button)
        self._axis, self._legend = axis, _Legend()
        layout.addSpacing(12)
        layout.addWidget(self._legend, stretch=1)
        self.offer(legend, step)

    def offer(self, legend: Sequence[Swatch], step: int) -> None:
        period = self._axis.span.end - self._axis.span.start
        for name, minutes in ZOOMS.items():
            self.zooms[name].setVisible(4 * step < minutes < max(4 * period, 2 * DAY))
        self._legend.show_entries(legend)


class _Legend(QWidget):
    """As many entries as fit, against the right edge."""

    def __init__(self) -> None:
        super().__init__()
        self._entries: Sequence[Swatch] = ()
        self.setFont(resized(self.font(), 0.9))

    def show_entries(self, entries: Sequence[Swatch]) -> None:
        self._entries = entries if 1 < len(entries) <= len(WORK) else []
        self.setToolTip(tooltip("\n".join(entry.text for entry in self._entries)))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        widths = [self.fontMetrics().horizontalAdvance(entry.text) + 26 for entry in self._entries]
        while sum(widths) > self.width():
            widths.pop()
        left = self.width() - sum(widths)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for entry, width in zip(self._entries, widths, strict=False):
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(theme.bar_colour(entry.colour))
                painter.drawRoundedRect(QRectF(left, self.height() / 2 - 5, 10, 10), 2, 2)
                painter.setPen(theme.colour(theme.current().faint))
                painter.drawText(QRectF(left + 14, 0, width, self.height()), LEFT, entry.text)
                left += width

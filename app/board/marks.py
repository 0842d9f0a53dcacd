"""A scroll bar that shows where the rows are that could take the dragged work."""

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QScrollBar

from app.look import theme


class MarkedScrollBar(QScrollBar):
    def __init__(self) -> None:
        super().__init__()
        self._marks: list[float] = []

    def mark(self, shares: list[float]) -> None:
        """Each mark is a share of the way down."""
        if shares != self._marks:
            self._marks = shares
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._marks:
            return
        with QPainter(self) as painter:
            for y in {int(share * self.height()) for share in self._marks}:
                painter.fillRect(1, y - 1, self.width() - 2, 2, theme.colour(theme.current().good))

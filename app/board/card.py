"""The card that follows a drag and says what the drop would do."""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.look import theme
from app.look.changes import Remark
from app.look.text import resized

_WIDEST_TEXT = 320
_PADDING = 10
_GAP = 3
_DISTANCE = QPoint(18, 22)  # From the pointer.
_WRAPPED = Qt.TextFlag.TextWordWrap.value


class Card(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.remarks: Sequence[Remark] = ()
        self._boxes: list[QRect] = []
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def say(self, remarks: Sequence[Remark]) -> None:
        """The first remark is the title."""
        self.remarks, self._boxes, top = remarks, [], _PADDING - 2
        font = self.font()
        for place, remark in enumerate(remarks):
            box = _box(font, remark.text, place == 0).translated(_PADDING, top)
            self._boxes.append(box)
            top += box.height() + _GAP
        self.resize(max(box.right() for box in self._boxes) + _PADDING, top + _PADDING - _GAP)
        self.setAccessibleName(". ".join(remark.text for remark in remarks))
        self.update()

    def follow(self, pointer: QPoint, within: QRect) -> None:
        """Stand beside the pointer, on whichever side has room."""
        x, y = (pointer + _DISTANCE).x(), (pointer + _DISTANCE).y()
        if x + self.width() > within.right():
            x = pointer.x() - _DISTANCE.x() - self.width()
        if y + self.height() > within.bottom():
            y = pointer.y() - _DISTANCE.y() - self.height()
        self.move(max(0, x), max(0, y))
        self.show()
        self.raise_()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.colour(colours.faint))
            painter.setBrush(theme.colour(colours.surface))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
            for place, (remark, box) in enumerate(zip(self.remarks, self._boxes, strict=True)):
                painter.setFont(resized(self.font(), 1, bold=place == 0))
                painter.setPen(theme.colour(getattr(colours, remark.tone)))
                painter.drawText(box, _WRAPPED, remark.text)


@lru_cache(maxsize=256)
def _box(font: QFont, text: str, bold: bool) -> QRect:
    """Most remarks come again during a drag, and wrapping them is slow."""
    room = QRect(0, 0, _WIDEST_TEXT, 1000)
    return (
        QFontMetrics(resized(font, 1, bold)).boundingRect(room, _WRAPPED, text).adjusted(0, 0, 1, 0)
    )

"""Drawing many short texts quickly: each is measured and laid out once, whatever the zoom."""

from functools import lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QStaticText

_MOST_TEXTS = 20_000
_SHORTEST_CUT = 3  # Characters; fewer say nothing.


class Writer:
    """The painter's font must be this writer's `font`."""

    def __init__(self, font: QFont) -> None:
        self.font, self._metrics = font, QFontMetrics(font)
        self.height = self._metrics.height()
        self.width = lru_cache(_MOST_TEXTS)(self._metrics.horizontalAdvance)
        self._laid_out = lru_cache(_MOST_TEXTS)(self._lay_out)

    def write(self, painter: QPainter, left: float, middle: float, text: str) -> None:
        if text:
            painter.drawStaticText(int(left), int(middle - self.height / 2), self._laid_out(text))

    def elided(self, text: str, room: float) -> str:
        if self.width(text) <= room:
            return text
        return self._metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(room))

    def whole_words(self, text: str, room: float) -> str:
        """As many words as fit, since half a name misleads; else what fits of a long first one."""
        while self.width(text) > room and " " in text:
            text = text.rpartition(" ")[0].rstrip(" ·")
        if self.width(text) <= room:
            return text
        return self.elided(text, room) if room >= self.width(text[:_SHORTEST_CUT] + "…") else ""

    def _lay_out(self, text: str) -> QStaticText:
        laid_out = QStaticText(" ".join(text.split()))
        laid_out.setTextFormat(Qt.TextFormat.PlainText)
        return laid_out


def writer_for(painter: QPainter, font: QFont) -> Writer:
    """Set the painter's font, and give the writer that goes with it."""
    writer = _writer(font.toString())
    painter.setFont(writer.font)
    return writer


@lru_cache(maxsize=16)
def _writer(description: str) -> Writer:
    font = QFont()
    font.fromString(description)
    return Writer(font)

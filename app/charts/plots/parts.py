"""Axes, legends and words in the theme's colours. Users' text is never taken for HTML."""

import html
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import pyqtgraph as pg
import shiboken6
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import QGraphicsItem, QGraphicsSimpleTextItem

from app.look import theme
from solvers.core.words import figure

Ticks = list[tuple[float, str]]
_SWATCH = 10


def elided(font: QFont, text: str, room: float) -> str:
    line = " ".join(text.split())
    return QFontMetrics(font).elidedText(line, Qt.TextElideMode.ElideRight, int(room))


def round_ticks(low: float, high: float, most: float, least_step: float = 0) -> Ticks:
    """At multiples of 1, 2 or 5 times a power of ten, at most about `most` steps apart in all."""
    rough = max((high - low) / max(1, most), least_step, 1e-9)
    power = math.floor(math.log10(rough))
    step = next(own * 10.0**power for own in (1, 2, 5, 10) if own * 10.0**power >= rough * 0.999)
    places = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [(n * step, figure(n * step, decimals=max(0, -power))) for n in places]


class Text(QGraphicsSimpleTextItem):
    def __init__(self, font: QFont) -> None:
        super().__init__()
        self.setFont(font)
        self._said: object = None

    def say(self, text: str, colour: str, room: float = 10_000) -> float:
        """On one line, cut short to fit. Gives its width."""
        if (text, colour, room) != self._said:
            self._said = text, colour, room
            self.setText(elided(self.font(), text, room))
            self.setBrush(theme.colour(colour))
        return self.boundingRect().width()


class Axis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, side: str, font: QFont) -> None:
        super().__init__(side)
        overhang = 80 if side == "bottom" else 15  # Pixels by which a label may pass an end.
        self.setStyle(tickFont=font, tickLength=3, tickAlpha=255, hideOverlappingLabels=overhang)
        self.setStyle(autoExpandTextSpace=False, textFillLimits=[(0, 10)])
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self._shown: object = None

    def show_ticks(self, area: QRectF, first: float, last: float, ticks: Ticks) -> None:
        """`first` and `last` are at its bottom and top, or its left and right."""
        colours = theme.current()
        if (area, first, last, ticks, colours) == self._shown:
            return
        if not (isinstance(self._shown, tuple) and self._shown[-1] is colours):
            self.setPen(theme.colour(colours.faint, 0.5))
            self.setTextPen(theme.colour(colours.faint))
        self._shown = area, first, last, ticks, colours
        if area != self.geometry():
            self.setWidth(area.width())
            self.setHeight(area.height())
            self.setGeometry(area)
        self.setRange(first, last)
        self.setTicks([ticks])

    def wheelEvent(self, event: Any) -> None:
        event.ignore()


class Entry(NamedTuple):
    name: str
    colour: QColor
    is_line: bool = True


class Legend(pg.LegendItem):  # type: ignore[misc]
    """It stays where it is put, and a click hides nothing."""

    def __init__(self, font: QFont) -> None:
        super().__init__(frame=False, horSpacing=5, sampleType=_Swatch)
        self.layout.setContentsMargins(0, 0, 0, 0)
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIgnoresTransformations, False)
        self.entries: Sequence[Entry] = ()
        self.setLabelTextSize(f"{font.pointSizeF()}pt")
        self._font = font
        self._shown: object = None

    def show_entries(self, entries: Sequence[Entry], room: float, in_a_row: bool = False) -> None:
        """`room` is the most width for each. Rows are slow to make, so a drag uses them again."""
        self.entries = entries
        self.setVisible(bool(entries))
        if not entries:
            return
        if len(entries) != len(self.items):
            self._make_rows(entries, in_a_row)
        for (swatch, _), entry in zip(self.items, entries, strict=True):
            if swatch.item != entry:
                swatch.item = entry
                swatch.update()
        names = [elided(self._font, entry.name, room - _SWATCH - 5) for entry in entries]
        if (names, ink := theme.current().text) != self._shown:
            self._shown = names, ink
            for (_, label), name in zip(self.items, names, strict=True):
                label.setText(html.escape(name) + "&nbsp;" * 3 * in_a_row, color=ink)
            self.layout.activate()
            self.resize(self.layout.minimumSize())

    def _make_rows(self, entries: Sequence[Entry], in_a_row: bool) -> None:
        old = [item for pair in self.items for item in pair]
        self.clear()
        for item in old:  # Or the garbage collector might delete it, on a solver's thread.
            shiboken6.delete(item)
        self.columnCount = len(entries) if in_a_row else 1
        for entry in entries:
            self.addItem(_Swatch(entry, QFontMetrics(self._font).height()), "")
            self.items[-1][1].item.setFont(self._font)
            self.items[-1][1].item.document().setDocumentMargin(0)

    def hoverEvent(self, event: Any) -> None:
        pass

    def mouseDragEvent(self, event: Any) -> None:
        event.ignore()


class _Swatch(pg.ItemSample):  # type: ignore[misc]
    def __init__(self, entry: Entry, height: int) -> None:
        super().__init__(entry)
        self.setMinimumSize(_SWATCH, height)
        self.setMaximumSize(_SWATCH, height)

    def mouseClickEvent(self, event: Any) -> None:
        event.ignore()

    def paint(self, painter: QPainter, *_: Any) -> None:
        tall = 3 if self.item.is_line else _SWATCH
        painter.fillRect(0, int(self.height() - tall) // 2, _SWATCH, tall, self.item.colour)

"""One sentence of the list, set out in words and buttons, and drawn."""

import re
from enum import Enum, auto
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPen

from app.look import theme
from app.look.text import LEFT, resized
from app.rota.grid.tiles import CENTRE, MISSED
from app.rota.rules.blanks import Blank
from app.rota.rules.sentence import Sentence, Standing
from solvers.core.words import for_people

_MARGIN, _PADDING, _TICK, _MORE = 12, 5, 14, 22
_LONGEST_CAPTION = 25
_WRAPPED = Qt.TextFlag.TextWordWrap.value


class Does(Enum):
    NOTHING = auto()
    NOTE = auto()
    TICK = auto()
    BLANK = auto()
    STRENGTH = auto()
    BUTTON = auto()
    MORE = auto()


class Box(NamedTuple):
    rect: QRect
    text: str
    does: Does
    blank: Blank | None = None


class Line:
    def __init__(self, sentence: Sentence, font: QFont, width: int, has_standing: bool) -> None:
        self.sentence, self._width = sentence, width
        self._font = resized(font, 1, bold=sentence.is_heading)
        self._metrics = metrics = QFontMetrics(self._font)
        self._high, self._top = metrics.height() + 4, 11 if sentence.is_heading else 3
        strength = metrics.horizontalAdvance("wish: normal") + 2 * _PADDING
        standing = (metrics.horizontalAdvance("broken 88 times") + 10) * has_standing
        self._standing = QRect(width - _MORE - 4 - standing, self._top, standing, self._high)
        first_right = self._standing.left() - strength - 8
        self.boxes: list[Box] = []
        if sentence.has_tick:
            tick = QRect(_MARGIN, self._top + (self._high - _TICK) // 2, _TICK, _TICK)
            self.boxes.append(Box(tick, "", Does.TICK))
        left = _MARGIN + (_TICK + 8) * (not sentence.is_heading)
        if sentence.caption:
            wide = metrics.horizontalAdvance("n" * _LONGEST_CAPTION)
            self.boxes.append(
                Box(QRect(left, self._top, wide, self._high), sentence.caption, Does.NOTE)
            )
            left += wide
        self.height = self._flow(left, (width if sentence.is_heading else first_right) - 10) + 3
        if sentence.has_strength:
            can_change = sentence.can_be_wish
            rect = QRect(first_right, self._top, strength, self._high)
            self.boxes.append(
                Box(rect, sentence.strength, Does.STRENGTH if can_change else Does.NOTE)
            )
        if sentence.button:
            self.boxes.append(
                Box(self._standing.adjusted(0, -1, _MORE - 4, 1), sentence.button, Does.BUTTON)
            )
        elif any(sentence.offers()) or (sentence.can_be_removed and sentence.places):
            self.boxes.append(
                Box(QRect(width - _MORE - 4, self._top, _MORE, self._high), "…", Does.MORE)
            )
        self.buttons = [box for box in self.boxes if box.does not in (Does.NOTHING, Does.NOTE)]
        self._fault_text, room = (
            for_people(sentence.fault),
            QRect(left, self.height, width - left - 20, 999),
        )
        self._plain = font
        self._fault = QFontMetrics(font).boundingRect(room, _WRAPPED, self._fault_text)
        self.height += (self._fault.height() + 4) * bool(sentence.fault)

    def paint(
        self, painter: QPainter, standing: Standing, is_chosen: bool, focused: int | None
    ) -> None:
        colours, sentence = theme.current(), self.sentence
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(self._font)
        if sentence.button or (sentence.is_heading and sentence.fault):
            painter.fillRect(0, 0, self._width, self.height, theme.colour(colours.bad, 0.09))
        if is_chosen:
            painter.fillRect(0, 0, self._width, self.height, theme.colour(colours.accent, 0.09))
            painter.fillRect(0, 0, 3, self.height, theme.colour(colours.accent))
        for box in self.boxes:
            self._paint_box(painter, box)
        if focused is not None and self.buttons:
            painter.setPen(QPen(theme.colour(colours.accent), 1.5))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(
                QRectF(self.buttons[focused].rect).adjusted(-1.5, -1.5, 1.5, 1.5), 5, 5
            )
        if not sentence.button:
            missed = (
                colours.bad if sentence.is_must else MISSED if colours is theme.DARK else "#a35f00"
            )
            painter.setPen(theme.colour(colours.good if standing.is_kept else missed))
            painter.drawText(self._standing, LEFT, standing.text)
        if sentence.fault:
            painter.setFont(self._plain)
            painter.setPen(theme.colour(colours.text if sentence.is_heading else colours.bad))
            painter.drawText(self._fault.adjusted(0, 0, 2, 0), _WRAPPED, self._fault_text)

    def _flow(self, left: int, right: int) -> int:
        """Sets the words out from left to right, and gives the bottom of the last."""
        words = [
            (word, Does.BLANK if blank else Does.NOTHING, blank)
            for text, blank in self.sentence.pieces()
            for word in ([text] if blank else re.findall(r"\s*\S+\s*|\s+", text))
        ]
        words += [(f"   {self.sentence.note}", Does.NOTE, None)] * bool(self.sentence.note)
        x, y = left, self._top
        for word, does, blank in words:
            text = self._metrics.elidedText(
                word, Qt.TextElideMode.ElideRight, max(60, right - left - 2 * _PADDING)
            )
            width = self._metrics.horizontalAdvance(text) + 2 * _PADDING * bool(blank)
            if x + width > right and x > left:
                x, y, text = left, y + self._high + 3, text if blank else text.lstrip()
            self.boxes.append(Box(QRect(x, y, width, self._high), text, does, blank))
            x += width
        return y + self._high

    def _paint_box(self, painter: QPainter, box: Box) -> None:
        colours, sentence, rect = theme.current(), self.sentence, QRectF(box.rect)
        is_clear = sentence.is_on or bool(sentence.caption)
        ink = colours.text if is_clear else colours.faint
        fill = theme.colour(colours.surface, 0)
        match box.does:
            case Does.TICK:
                self._paint_tick(painter, rect)
                return
            case Does.BLANK if is_clear:
                ink = colours.bad if sentence.fault else colours.accent
                fill = theme.colour(ink, 0.12)
            case Does.BLANK | Does.STRENGTH:
                fill = theme.colour(colours.faint, 0.22 if sentence.is_must and is_clear else 0.1)
            case Does.BUTTON:
                ink, fill = colours.on_accent, theme.colour(colours.accent)
            case Does.NOTE | Does.MORE:
                ink = colours.faint
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(fill)
        painter.drawRoundedRect(rect, 4, 4)
        painter.setPen(theme.colour(ink))
        is_prose = box.does is Does.NOTHING or (
            box.does is Does.NOTE and box.text != sentence.strength
        )
        painter.drawText(
            rect.adjusted(0, 0, 2 * is_prose, 0), LEFT if is_prose else CENTRE, box.text
        )

    def _paint_tick(self, painter: QPainter, rect: QRectF) -> None:
        colours, is_on = theme.current(), self.sentence.is_on
        painter.setPen(theme.colour(colours.accent if is_on else colours.faint))
        painter.setBrush(theme.colour(colours.accent if is_on else colours.surface))
        painter.drawRoundedRect(rect.adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
        if is_on:
            painter.setPen(QPen(theme.colour(colours.on_accent), 1.8))
            painter.drawPolyline(
                [rect.topLeft() + QPointF(*at) for at in ((3.2, 7.4), (6, 10), (10.8, 4.2))]
            )

"""Where each skill is short, as a strip of colour on the board's time axis."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from app.board import strips
from app.board.axis import GUTTER, TimeAxis
from app.board.picture import Chart, Role, Series
from app.charts.timeline import highest_by_pixel
from app.look import theme
from app.look.text import resized, tooltip
from app.look.writer import writer_for
from solvers.core.clock import day_text, time_text
from solvers.core.words import figure

_SHADES = 8
_MOST_FULL_ROWS = 8  # More share the same height.
_STEPS = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


class HeatMap(QWidget):
    chosen = Signal(object)  # A part's number, or None for them all.

    def __init__(self, axis: TimeAxis) -> None:
        super().__init__(
            accessibleName="Shortfall by skill or shift type",
            focusPolicy=Qt.FocusPolicy.StrongFocus,
        )
        self.parts: Sequence[Chart] = ()
        self.focus: int | None = None
        self._axis = axis
        self.setFont(resized(self.font(), 0.85))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        axis.changed.connect(self.update)

    def show_parts(self, parts: Sequence[Chart], focus: int | None) -> None:
        self.parts, self.focus = parts, focus
        self.setMinimumHeight(min(len(parts), _MOST_FULL_ROWS) * self.fontMetrics().height())
        if self.parent():
            self.setVisible(bool(parts))
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        place = self._place_at(event.position().y())
        self.chosen.emit(None if place == self.focus else place)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _STEPS:
            choices = [None, *range(len(self.parts))]
            self.chosen.emit(
                choices[(choices.index(self.focus) + _STEPS[Qt.Key(event.key())]) % len(choices)]
            )
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        if not (isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip):
            return super().event(event)
        part, minute = self.parts[self._place_at(event.y())], int(self._axis.minute(event.x()))
        text = f"Click to chart {part.title} alone."
        if event.x() >= GUTTER:
            series = _shortfall(part)
            short = np.append(0, series.values)[series.times.searchsorted(minute, "right")]
            text = f"{part.title}, {day_text(minute)} {time_text(minute)}: {figure(short)} short"
        QToolTip.showText(event.globalPos(), tooltip(text), self)
        return True

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, shortfalls = theme.current(), [_shortfall(part) for part in self.parts]
        peak = max(2, *(series.values.max() for series in shortfalls))
        shades = np.array(
            [
                0,
                *(
                    strips.pixel(theme.colour(colours.bad, 0.2 + 0.8 * (n + 1) / _SHADES))
                    for n in range(_SHADES)
                ),
            ],
            np.uint32,
        )
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour(colours.surface))
            writer = writer_for(painter, self.font())
            for place, (part, series) in enumerate(zip(self.parts, shortfalls, strict=True)):
                top, bottom = (
                    self.height() * edge // len(self.parts) for edge in (place, place + 1)
                )
                if place == self.focus:
                    painter.fillRect(
                        0, top, self.width(), bottom - top, theme.colour(colours.accent, 0.16)
                    )
                painter.fillRect(GUTTER, top, self.width(), 1, theme.colour(colours.line, 0.6))
                depth = np.ceil(highest_by_pixel(series, self._axis) / peak * _SHADES).astype(int)
                strips.paint_pixels(painter, shades[depth], top + 1, max(1, bottom - top - 2))
                if self.height() // len(self.parts) >= writer.height - 2:
                    right = GUTTER - 8 - writer.width(part.hint)
                    painter.setPen(theme.colour(colours.faint))
                    writer.write(painter, right, (top + bottom) / 2, part.hint)
                    painter.setPen(theme.colour(colours.text))
                    writer.write(
                        painter, 12, (top + bottom) / 2, writer.elided(part.title, right - 18)
                    )
            if self.parts and self.height() // len(self.parts) < writer.height - 2:
                self._paint_caption(painter)
            painter.fillRect(GUTTER - 1, 0, 1, self.height(), theme.colour(colours.line))

    def _paint_caption(self, painter: QPainter) -> None:
        """In place of the rows' names, where they are too thin for those."""
        chosen = (
            "Point at one for its name." if self.focus is None else self.parts[self.focus].title
        )
        painter.setPen(theme.colour(theme.current().faint))
        painter.drawText(
            self.rect().adjusted(12, 4, GUTTER - 8 - self.width(), 0),
            Qt.TextFlag.TextWordWrap,
            f"Shortfall, in {len(self.parts)} rows.\n{chosen}",
        )

    def _place_at(self, y: float) -> int:
        return min(len(self.parts) - 1, max(0, int(y / self.height() * len(self.parts))))


def _shortfall(part: Chart) -> Series:
    return next(series for series in part.series if series.role is Role.SHORTFALL)

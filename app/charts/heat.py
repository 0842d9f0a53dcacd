"""Where each skill is short, as a strip of colour on the board's time axis."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent

from app.board.axis import TimeAxis
from app.board.picture import Chart, Role, Series
from app.charts.frame import PICTURE_SIZE, ChartFrame
from app.charts.saving import Row
from app.charts.timeline import amount, step_rows, values_at
from solvers.core.clock import day_text, time_text

if TYPE_CHECKING:
    from app.charts.plots.canvas import Canvas

_MOST_FULL_ROWS = 8  # More share the same height.
_MOST_ROWS_IN_A_PICTURE = 200
_STEPS = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


class HeatMap(ChartFrame):
    chosen = Signal(object)  # A part's number, or None for them all.

    def __init__(self, axis: TimeAxis) -> None:
        super().__init__("Shortfall by skill or shift type")
        self.axis = axis
        self.parts: Sequence[Chart] = ()
        self.focus: int | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        axis.changed.connect(self.redraw)

    def show_parts(self, parts: Sequence[Chart], focus: int | None) -> None:
        is_new = parts is not self.parts or focus != self.focus
        self.parts, self.focus = parts, focus
        line = self.fontMetrics().height()
        self.setMinimumHeight(min(len(parts), _MOST_FULL_ROWS) * line + line + 4)
        if self.parent():
            self.setVisible(bool(parts))
        if is_new:
            self.redraw()

    @property
    def shortfalls(self) -> list[Series]:
        return [*map(_shortfall, self.parts)]

    @property
    def is_empty(self) -> bool:
        return not self.parts

    def new_plot(self, for_picture: bool) -> "Canvas":
        from app.charts.plots.heat import HeatPlot

        return HeatPlot(self, for_picture)

    def picture_size(self) -> QSize:
        lines = min(len(self.parts), _MOST_ROWS_IN_A_PICTURE) + 2
        return QSize(PICTURE_SIZE.width(), lines * (self.fontMetrics().height() + 8))

    def choose(self, place: int) -> None:
        self.chosen.emit(None if place == self.focus else place)

    def reading(self, place: int, minute: int | None) -> str:
        part = self.parts[place]
        if minute is None:
            return f"Click to chart {part.title} alone."
        short = amount(float(values_at(_shortfall(part), minute)), part.unit)
        return f"{part.title}, {day_text(minute)} {time_text(minute)}: {short} short"

    def rows(self) -> Iterator[Row]:
        yield "Skill or shift type", "From", "To", "Short (people)"
        for part in self.parts:
            yield from ((part.title, *row) for row in step_rows([_shortfall(part)]))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _STEPS:
            choices = [None, *range(len(self.parts))]
            self.chosen.emit(
                choices[(choices.index(self.focus) + _STEPS[Qt.Key(event.key())]) % len(choices)]
            )
        else:
            super().keyPressEvent(event)


def _shortfall(part: Chart) -> Series:
    return next(series for series in part.series if series.role is Role.SHORTFALL)

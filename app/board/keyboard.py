"""Moving the selection with the arrow keys."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent

from app.board.lines_view import LinesView
from app.board.picture import Bar
from app.board.stage import Stage

_SIDEWAYS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_UPRIGHT = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


class Keyboard(QObject):
    """Shift with an arrow adds to the selection; Esc clears it."""

    def __init__(self, stage: Stage, view: LinesView) -> None:
        super().__init__(view)
        self._stage, self._view = stage, view
        view.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent):
            return False
        key = event.key()
        if key == Qt.Key.Key_Escape:
            self._stage.select(())
        elif key in _SIDEWAYS | _UPRIGHT and self._view.lines:
            adding = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self._step(_SIDEWAYS.get(Qt.Key(key), 0), _UPRIGHT.get(Qt.Key(key), 0), adding)
        else:
            return False
        return True

    def _step(self, sideways: int, upright: int, adding: bool) -> None:
        stage, lines = self._stage, self._view.lines
        current = stage.current
        index = lines.index_of(stage.selected_row, current.bar if current else None)
        if index is None:  # Nothing is selected in this view yet: start with what is in sight.
            index, current, sideways, upright = lines.at(self._view.scroll_top) or 0, None, 0, 0
        index = min(max(index + upright, 0), len(lines) - 1)
        line = lines.lines[index]
        bars = sorted(line.bars(stage.axis), key=lambda bar: bar.start)
        bar: Bar | None
        if sideways and current:
            place = next((n for n, bar in enumerate(bars) if current.bar.keys[0] in bar.keys), 0)
            bar = bars[min(max(place + sideways, 0), len(bars) - 1)]
        else:
            time = current.bar.start if current else stage.axis.left
            bar = min(bars, key=lambda bar: abs(bar.start - time), default=None)
        chosen = (*bar.block, *bar.keys) if bar else ()
        kept = [key for key in stage.selected if adding and key not in chosen]
        stage.select([*kept, *chosen], line.row)
        self._view.reveal(index)
        if bar:
            stage.axis.reveal(bar.start, bar.end)

"""The grid's keys, which are a spreadsheet's, and the field that opens in a cell."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, QRect, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit

from app.rota.grid.editing import Editing
from app.rota.grid.state import Selection
from app.rota.grid.view import Grid
from solvers.core.clock import FOREVER

_Key, _Held, _Usual = Qt.Key, Qt.KeyboardModifier, QKeySequence.StandardKey
_ARROWS = {
    _Key.Key_Left: (0, -1),
    _Key.Key_Right: (0, 1),
    _Key.Key_Up: (-1, 0),
    _Key.Key_Down: (1, 0),
}
_ONWARD = {
    _Key.Key_Return: (1, 0),
    _Key.Key_Enter: (1, 0),
    _Key.Key_Tab: (0, 1),
    _Key.Key_Backtab: (0, -1),
}


class Keyboard(QObject):
    typing_changed = Signal()  # It began or ended, or `fault` is new.
    _due = Signal(
        object
    )  # An error in a slot is reported, but one in an event filter can crash Qt.

    def __init__(self, grid: Grid, editing: Editing) -> None:
        super().__init__(grid)
        self._grid, self._editing, self._state = grid, editing, grid.state
        self.field = QLineEdit(grid.viewport())
        self.field.hide()
        self.field.setObjectName("cell")
        self.field.setAccessibleName("Cell")
        self.is_typing, self.fault = False, ""
        self._arrows_leave = True  # As in Excel, they do unless the cell was opened with F2.
        self._opened_with: str | None = None
        self._due.connect(lambda act: act())
        self.field.textEdited.connect(self._show_typed)
        for widget in (grid, self.field):
            widget.installEventFilter(self)

    @property
    def _is_as_opened(self) -> bool:
        return self.field.text() == self._opened_with

    def open_cell(self, typed: str | None = None) -> None:
        if not (place := self._grid.current):
            return
        self._grid.reveal(self._state.selection.current)
        self.is_typing, self._arrows_leave = True, typed is not None
        self._opened_with = self._editing.text_in(place) if typed is None else None
        self.field.setText(typed or self._opened_with or "")
        self.field.show()
        self.field.setFocus()
        self._show_typed()

    def finish(self) -> bool:
        """Enter what is being typed. False if it could not be read."""
        if not self.is_typing:
            return True
        text, is_as_opened = self.field.text(), self._is_as_opened
        self._close()
        if is_as_opened:
            return True
        return self._editing.type(text) if text.strip() else self._emptied()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFocusEvent) and watched is self.field and event.lostFocus():
            reasons = Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason
            if event.reason() not in reasons:
                self._due.emit(self.finish)
        if not isinstance(event, QKeyEvent) or event.type() == QEvent.Type.KeyRelease:
            return False
        act = self._while_typing(event) if watched is self.field else self._command(event)
        if act and event.type() == QEvent.Type.ShortcutOverride:
            event.accept()  # The key then comes here, and not to a menu.
        elif act:
            self._due.emit(act)
        return bool(act)

    def _emptied(self) -> bool:
        self._editing.clear()
        return True

    def _close(self) -> None:
        self.is_typing, self.fault = False, ""
        if self.field.hasFocus():
            self._grid.setFocus()
        self.field.hide()
        self._editing.preview(None)
        self.typing_changed.emit()

    def _show_typed(self) -> None:
        cell, text = self._grid.cell_rect(), self.field.text()
        width = max(cell.width(), self.field.fontMetrics().horizontalAdvance(text) + 18)
        self.field.setGeometry(
            QRect(cell.left(), cell.top(), width, cell.height()).adjusted(-1, -1, 1, 1)
        )
        try:
            changes, self.fault = self._editing.typing(text), ""
        except ValueError as error:
            changes, self.fault = None, str(error)
        self._editing.preview(None if self._is_as_opened else changes)
        self.typing_changed.emit()

    def _while_typing(self, event: QKeyEvent) -> Callable[[], object] | None:
        key = _Key(event.key())
        if key == _Key.Key_Escape:
            return self._close
        is_along = key in (_Key.Key_Left, _Key.Key_Right)
        step = None if is_along and not self._arrows_leave else (_ONWARD | _ARROWS).get(key)
        return partial(self._finish_and_move, step) if step else None

    def _finish_and_move(self, step: tuple[int, int]) -> None:
        is_range = self._state.selection.current != self._state.selection.corner
        if self.finish() and not is_range:
            self._move(*step, extends=False)

    def _command(self, event: QKeyEvent) -> Callable[[], object] | None:
        if self.is_typing:  # A key that the field passed on.
            return None
        key, held, editing = _Key(event.key()), event.modifiers(), self._editing
        has_control, has_alt = bool(held & _Held.ControlModifier), bool(held & _Held.AltModifier)
        if target := self._state.target:
            if key == _Key.Key_Escape:
                return partial(editing.preview, None)
            if key in (_Key.Key_Return, _Key.Key_Enter):
                return partial(editing.swap, target)
        if key in _ARROWS and (has_alt or target):
            return partial(self._aim, *_ARROWS[key])
        if step := self._step(key, has_control):
            extends = bool(held & _Held.ShiftModifier) and key not in _ONWARD
            return partial(self._move, *step, extends=extends)
        everything = Selection((0, 0), (FOREVER, FOREVER))
        for usual, act in (
            (_Usual.Copy, editing.copy),
            (_Usual.Cut, editing.cut),
            (_Usual.Paste, editing.paste),
            (_Usual.SelectAll, partial(self._grid.select, everything, reveal=False)),
        ):
            if event.matches(usual):
                return act
        if has_control and not has_alt and key in (_Key.Key_D, _Key.Key_R):
            is_replan = key == _Key.Key_R and len(self._state.selection.days) == 1
            return None if is_replan else partial(editing.fill, key == _Key.Key_D)
        if key in (_Key.Key_Delete, _Key.Key_Backspace):
            return editing.clear
        if key == _Key.Key_F2:
            return self.open_cell
        # Windows reports AltGr as Ctrl and Alt together.
        is_text = event.text().isprintable() and event.text().strip() and has_control == has_alt
        return partial(self.open_cell, event.text()) if is_text else None

    def _step(self, key: Qt.Key, has_control: bool) -> tuple[int, int] | None:
        page = max(1, self._grid.shape.body.height() // self._grid.shape.row_height)
        if key in _ARROWS:
            rows, days = _ARROWS[key]
            return (rows * FOREVER, days * FOREVER) if has_control else (rows, days)
        if key in _ONWARD:  # From the last day or the first, Tab leaves the grid.
            day = self._state.selection.current[1] + _ONWARD[key][1]
            return (
                _ONWARD[key]
                if 0 <= day < self._grid.month.instance.days and not has_control
                else None
            )
        return {
            _Key.Key_Home: (-FOREVER * has_control, -FOREVER),
            _Key.Key_End: (FOREVER * has_control, FOREVER),
            _Key.Key_PageUp: (-page, 0),
            _Key.Key_PageDown: (page, 0),
        }.get(key)

    def _move(self, rows: int, days: int, extends: bool) -> None:
        now = self._state.selection
        moved = now.moved(rows, days)
        self._grid.select(
            Selection(now.current, moved.corner)
            if extends
            else Selection(moved.current, moved.current)
        )

    def _aim(self, rows: int, days: int) -> None:
        """Choose the cells to swap with."""
        target = (self._state.target or self._state.selection).moved(rows, days)
        if self._grid.current and all(self._grid.within(*own) == own for own in target):
            self._grid.reveal(target.corner)
            self._editing.preview(self._editing.swapping(target), target)

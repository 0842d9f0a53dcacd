"""How the Data tab's cells are drawn and edited. A click on a choice opens its list at once."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QPoint, QRect, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent, QPainter
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QMenu,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from app.data.editor import MOST_IN_A_MENU, CellEditor, choices_for
from app.data.entries import is_dated
from app.look import theme
from app.look.icons import icon
from app.look.table import Index
from app.look.text import menu_text
from solvers.core.cells import TIME, ZONE
from solvers.core.schema import Column

if TYPE_CHECKING:
    from app.data.sheet_view import SheetView

_BUTTON, _ICON = 22, 14
_Key = Qt.Key
_MENU_KEYS = {_Key.Key_Up, _Key.Key_Down, _Key.Key_Return, _Key.Key_Enter, _Key.Key_Escape}
_MODIFIERS = {_Key.Key_Shift, _Key.Key_Control, _Key.Key_Meta, _Key.Key_Alt}


class CellDelegate(QStyledItemDelegate):
    def __init__(self, view: "SheetView") -> None:
        super().__init__(view)
        self._view = view

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column, view = self._column(index), self._view
        editor = CellEditor(column, self._choices(column), view.usual_day, parent)
        editor.near = view.sheet.near
        editor.picked.connect(self._finish)
        return editor

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """A choice always has its arrow. A calendar or a list shows on the cell at hand."""
        super().paint(painter, option, index)
        cell = self._view.sheet.cell(index.row(), index.column())
        state, colours = option.state, theme.current()
        is_at_hand = state & (QStyle.StateFlag.State_MouseOver | QStyle.StateFlag.State_HasFocus)
        if (_is_choice(cell.column) and not cell.is_new) or (is_at_hand and _offers(cell.column)):
            is_selected = state & QStyle.StateFlag.State_Selected
            colour = (
                option.palette.highlightedText().color().name() if is_selected else colours.faint
            )
            room = QRect(0, 0, _ICON, _ICON)
            room.moveCenter(_button(option.rect).center())
            icon("calendar" if is_dated(cell.column.type) else "choose", colour).paint(
                painter, room
            )

    def offer(self, index: Index, click: QPoint | None = None) -> None:
        """Open what the cell offers, if it is a choice or the click was on its button."""
        column, view = self._column(index), self._view
        rect = view.visualRect(index)
        choices = self._choices(column) if _is_choice(column) else ()
        if 0 < len(choices) <= MOST_IN_A_MENU:
            for old in view.findChildren(_ChoiceMenu):
                old.deleteLater()
            menu = _ChoiceMenu(view, choices, index)
            menu.setMinimumWidth(rect.width())
            menu.popup(view.viewport().mapToGlobal(rect.bottomLeft()))
        elif _offers(column) and (click is None or _button(rect).contains(click)):
            view.edit(index)
            if isinstance(editor := view.indexWidget(index), CellEditor):
                editor.offer()

    def _column(self, index: Index) -> Column:
        return self._view.sheet.cell(index.row(), index.column()).column

    def _choices(self, column: Column) -> list[str]:
        sheet = self._view.sheet
        tables = sheet.working.data.tables
        return choices_for(tables, tables[sheet.table].table, column)

    def _finish(self) -> None:
        editor = self.sender()
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, QAbstractItemDelegate.EndEditHint.NoHint)


class _ChoiceMenu(QMenu):
    """Keys and clicks that do not choose go to the table, as they would from any other cell."""

    def __init__(self, view: "SheetView", choices: Sequence[str], index: Index) -> None:
        super().__init__(view)
        self._view, self._cell = view, view.visualRect(index)
        for choice in choices:
            entry = index.row(), index.column(), choice
            action = self.addAction(menu_text(choice), partial(view.sheet.enter, "Choose", [entry]))
            if choice == index.data():
                self.setDefaultAction(action)
                self.setActiveAction(action)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride:  # The menu must close first.
            event.accept()
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Most systems would spend a click on another cell on closing the menu."""
        cells, where = self._view.viewport(), event.globalPosition()
        spot = cells.mapFromGlobal(where)
        if self.geometry().contains(where.toPoint()) or not cells.rect().contains(spot.toPoint()):
            super().mousePressEvent(event)
            return
        self.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)
        self.close()
        if self._cell.contains(spot.toPoint()):
            return
        button, keys = event.button(), event.modifiers()
        for type, held in (
            (QEvent.Type.MouseButtonPress, button),
            (QEvent.Type.MouseButtonRelease, Qt.MouseButton.NoButton),
        ):
            QApplication.sendEvent(cells, QMouseEvent(type, spot, where, button, held, keys))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _MODIFIERS:
            return
        if event.key() in _MENU_KEYS and not event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            super().keyPressEvent(event)
            return
        self.hide()  # Closed, it would lose the keys that a quick typist has sent it already.
        keys = QKeySequence(event.keyCombination())
        menus = self._view.window().findChildren(QMenu)
        actions = (*self._view.actions(), *(own for menu in menus for own in menu.actions()))
        if action := next((own for own in actions if keys in own.shortcuts()), None):
            action.trigger()
        else:
            QApplication.sendEvent(self._view.focusWidget() or self._view, event)


def _is_choice(column: Column) -> bool:
    """Whether it holds one of a known few."""
    if column.refers:
        return not column.refers.loose
    return bool(column.type.choices) and not (column.type.has_items or column.type.names_from)


def _offers(column: Column) -> bool:
    type = column.type
    return bool(
        is_dated(type) or type in (TIME, ZONE) or type.choices or type.has_items or column.refers
    )


def _button(cell: QRect) -> QRect:
    return cell.adjusted(cell.width() - _BUTTON, 0, 0, 0)

"""A table to edit as a spreadsheet is: typing, copying, pasting and filling down."""

from collections.abc import Callable
from datetime import date

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import (
    QAction,
    QFontMetrics,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
)
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QTableView,
    QWidget,
)

from app.data.delegate import CellDelegate
from app.data.models import SheetModel
from app.data.pasting import placed
from app.look.blocks import block_text, rows_in
from app.look.shortcuts import sequences
from app.look.text import resized
from solvers.core.errors import InputError

_Key = QKeySequence.StandardKey
_WIDTHS = {
    "moment": 20,
    "week": 24,
    "date": 15,
    "list": 16,
    "text": 14,
}  # The least, in characters.
_WIDTHS |= {"people": 14, "shifts": 12, "days": 12, "sequence": 20, "per": 8, "choice": 9}
_WIDEST = 520
_WRAPPED = Qt.AlignmentFlag(Qt.TextFlag.TextWordWrap.value)


class SheetView(QTableView):
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__(wordWrap=False)
        self.setAlternatingRowColors(True)
        self.setAccessibleName("Rows")
        self.usual_day = date.today()  # Where a calendar opens for a blank cell.
        self._delegate, self._pressed = CellDelegate(self), QModelIndex()
        self.setItemDelegate(self._delegate)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setEditTriggers(
            self.EditTrigger.DoubleClicked
            | self.EditTrigger.EditKeyPressed
            | self.EditTrigger.AnyKeyPressed
        )
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.horizontalHeader().setResizeContentsPrecision(50)
        self.horizontalHeader().setDefaultAlignment(
            Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | _WRAPPED
        )
        self.horizontalHeader().setFixedHeight(2 * self.fontMetrics().height() + 10)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.add_action("Cu&t", self._cut, _Key.Cut)
        self.add_action("&Copy", self._copy, _Key.Copy)
        self.add_action("&Paste", self._paste, _Key.Paste)
        self.add_action("C&lear", self._clear, _Key.Delete)
        self.fill_down = self.add_action("&Fill down", self._fill_down, "Ctrl+D")

    @property
    def sheet(self) -> SheetModel:
        model = self.model()
        assert isinstance(model, SheetModel)
        return model

    @property
    def chosen(self) -> list[tuple[int, int]]:
        """Rows and columns, in reading order."""
        ranges = self.selectionModel().selection()
        return sorted(
            {
                (row, column)
                for own in ranges  # type: ignore[attr-defined]
                for row in range(own.top(), own.bottom() + 1)
                for column in range(own.left(), own.right() + 1)
            }
        )

    def add_action(self, text: str, act: Callable[[], None], key: _Key | str) -> QAction:
        action = QAction(text, self, shortcutContext=Qt.ShortcutContext.WidgetShortcut)
        action.setShortcuts(sequences(key))
        action.triggered.connect(act)
        self.addAction(action)
        return action

    def fit_columns(self) -> None:
        """With room for an error's mark, and for an editor's button."""
        letter = self.fontMetrics().horizontalAdvance("0")
        for place, column in enumerate(self.sheet.columns):
            wanted = max(self.sizeHintForColumn(place), self._in_two_lines(column.title))
            self.setColumnWidth(
                place, min(_WIDEST, 24 + max(wanted, letter * _WIDTHS.get(column.type.name, 6)))
            )
        self.horizontalHeader().setStretchLastSection(not self.sheet.grows)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        is_plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        self._pressed = self.indexAt(event.position().toPoint()) if is_plain else QModelIndex()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """A drag selects a range, and opens nothing."""
        super().mouseReleaseEvent(event)
        spot, pressed, self._pressed = event.position().toPoint(), self._pressed, QModelIndex()
        is_editing = self.state() == self.State.EditingState
        if pressed.isValid() and pressed == self.indexAt(spot) and not is_editing:
            self._delegate.offer(pressed, spot)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_alt = event.modifiers() & Qt.KeyboardModifier.AltModifier
        if event.key() == Qt.Key.Key_Down and is_alt and self.currentIndex().isValid():
            self._delegate.offer(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter goes down, as in a spreadsheet."""
        super().closeEditor(editor, hint)
        below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache and below.isValid():
            self.setCurrentIndex(below)

    def _in_two_lines(self, title: str) -> int:
        bold = QFontMetrics(resized(self.font(), 1, bold=True))
        words, width = title.split(), bold.horizontalAdvance
        return min(
            (
                max(width(" ".join(words[:n])), width(" ".join(words[n:])))
                for n in range(len(words))
            ),
            default=0,
        )

    def _copy(self) -> None:
        rows = dict[int, list[str]]()
        for row, column in self.chosen:
            rows.setdefault(row, []).append(self.sheet.cell(row, column).text)
        QGuiApplication.clipboard().setText(block_text(rows.values()))

    def _cut(self) -> None:
        self._copy()
        self._clear()

    def _clear(self) -> None:
        self.sheet.enter("Clear", ((*spot, "") for spot in self.chosen))

    def _fill_down(self) -> None:
        """From the top of the selection or, if that is one row, from the row above."""
        if chosen := self.chosen:
            top = max(0, chosen[0][0] - (chosen[0][0] == chosen[-1][0]))
            self.sheet.enter(
                "Fill down",
                ((row, c, self.sheet.cell(top, c).text) for row, c in chosen if row > top),
            )

    def _paste(self) -> None:
        """One cell fills the selection."""
        sheet, chosen = self.sheet, self.chosen
        try:
            rows = rows_in(QGuiApplication.clipboard().text())
        except InputError as error:
            self.refused.emit(str(error))
            return
        if not rows or not chosen:
            return
        if [*map(len, rows)] == [1]:
            sheet.enter("Paste", ((*spot, rows[0][0]) for spot in chosen))
            return
        try:
            entries = placed(sheet, rows, *chosen[0])
        except ValueError as error:
            self.refused.emit(str(error))
            return
        sheet.enter("Paste", entries)

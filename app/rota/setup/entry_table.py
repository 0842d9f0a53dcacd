"""A small table to type or paste into."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from app.look.blocks import Block, block_in
from solvers.core.errors import InputError
from solvers.core.words import counted


class EntryTable(QTableWidget):
    """One that `grows` always ends in an empty row. `arrange` may reorder a pasted block."""

    edited = Signal()
    refused = Signal(str)

    def __init__(self, name: str, headers: Sequence[str], grows: bool = True) -> None:
        super().__init__(int(grows), len(headers))
        self.setAccessibleName(name)
        self.setHorizontalHeaderLabels([*headers])
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.arrange: Callable[[Block], tuple[Block, str]] = lambda block: (block, "")
        self._grows = grows
        self.itemChanged.connect(self._note_edit)

    @property
    def filled(self) -> dict[int, list[str]]:
        """The rows that are not empty, by their place."""
        columns = range(self.columnCount())
        rows = (
            (row, [self.text(row, column) for column in columns]) for row in range(self.rowCount())
        )
        return {row: texts for row, texts in rows if any(texts)}

    def text(self, row: int, column: int) -> str:
        item = self.item(row, column)
        return item.text().strip() if item else ""

    def put(self, block: Block, top: int = 0, left: int = 0) -> None:
        was_blocked = self.blockSignals(True)
        self.setRowCount(max(self.rowCount(), top + len(block)))
        for row, texts in enumerate(block, top):
            for column, text in enumerate(texts, left):
                self.setItem(row, column, item := QTableWidgetItem(text.strip()))
                if not self._grows:
                    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
        self.blockSignals(was_blocked)
        self._note_edit()

    def replace(self, block: Block) -> None:
        self.setRowCount(0)
        self.put(block)
        self.setCurrentCell(0, 0)

    def paste(self) -> None:
        top, left = max(0, self.currentRow()), max(0, self.currentColumn())
        try:
            block = block_in(QGuiApplication.clipboard().text())
            block, remark = self.arrange(block) if block and not left else (block, "")
        except InputError as error:
            self.refused.emit(str(error))
            return
        columns = left + len(block[0]) - self.columnCount() if block else 0
        rows = 0 if self._grows else top + len(block) - self.rowCount()
        if columns > 0 or rows > 0:
            excess = counted(columns, "column") if columns > 0 else counted(rows, "row")
            self.refused.emit(f"Nothing was pasted: it has {excess} too many.")
        elif [*map(len, block)] == [1] and len(self.selectedIndexes()) > 1:
            self._fill_selection(block[0][0])
        else:
            self.put(block, top, left)
            self.refused.emit(remark)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._fill_selection("")
        else:
            super().keyPressEvent(event)

    def commitData(self, editor: QWidget) -> None:  # noqa: N802
        """What is typed goes into all of the selection."""
        super().commitData(editor)
        if len(self.selectedIndexes()) > 1:
            self._fill_selection(self.text(self.currentRow(), self.currentColumn()))

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        is_enter = hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache
        if is_enter and self.currentRow() + 1 < self.rowCount():
            self.setCurrentCell(self.currentRow() + 1, self.currentColumn())

    def _fill_selection(self, text: str) -> None:
        for row, column in [(index.row(), index.column()) for index in self.selectedIndexes()]:
            self.put([[text]], row, column)

    def _note_edit(self) -> None:
        last = self.rowCount() - 1
        if self._grows and (last < 0 or any(self.text(last, c) for c in range(self.columnCount()))):
            self.insertRow(last + 1)
        self.edited.emit()

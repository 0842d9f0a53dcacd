"""A read-only table of text, which stays quick with many rows and keeps its selection."""

from collections.abc import Collection, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame, QTableView

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
_Role = Qt.ItemDataRole


class _TextModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.headers: Sequence[str] = ()
        self.rows: Sequence[Sequence[str]] = ()
        self.swatches: Sequence[QColor] = ()
        self.figures: Collection[int] = ()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headers)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.DecorationRole and self.swatches and not index.column():
            return self.swatches[index.row()]
        return self._answer(self.rows[index.row()], index.column(), role)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        return (
            self._answer(self.headers, section, role)
            if orientation == Qt.Orientation.Horizontal
            else None
        )

    def _answer(self, texts: Sequence[str], column: int, role: int) -> Any:
        if role == _Role.TextAlignmentRole:
            side = (
                Qt.AlignmentFlag.AlignRight
                if column in self.figures
                else Qt.AlignmentFlag.AlignLeft
            )
            return side | Qt.AlignmentFlag.AlignVCenter
        return texts[column] if role == _Role.DisplayRole else None


class ListTable(QTableView):
    def __init__(self, name: str, model: QAbstractTableModel) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setModel(model)
        self.setAccessibleName(name)
        self.setObjectName("list")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(50)


class TextTable(ListTable):
    def __init__(self, name: str) -> None:
        self._model = _TextModel()
        super().__init__(name, self._model)
        self._model.setParent(self)

    @property
    def rows(self) -> Sequence[Sequence[str]]:
        return self._model.rows

    @property
    def chosen(self) -> list[int]:
        return sorted(index.row() for index in self.selectionModel().selectedRows())

    def fill(
        self,
        headers: Sequence[str],
        rows: Sequence[Sequence[str]],
        figures: Collection[int] = (),
        swatches: Sequence[QColor] = (),
    ) -> None:
        """`figures` are the columns to align on the right."""
        model = self._model
        reshaped = (len(rows), headers) != (len(model.rows), model.headers)
        if reshaped:
            model.beginResetModel()
        model.headers, model.rows, model.figures, model.swatches = headers, rows, figures, swatches
        if reshaped:
            model.endResetModel()
        for column in range(len(headers) - 1):
            wanted = max(
                self.sizeHintForColumn(column), self.horizontalHeader().sectionSizeHint(column)
            )
            self.setColumnWidth(
                column, wanted if reshaped else max(wanted, self.columnWidth(column))
            )
        self.viewport().update()

"""The instance's tables, as they were read."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QListWidget, QTableView, QVBoxLayout, QWidget

from app.look.table import ROOT, Index
from app.look.text import for_people, label, tooltip
from solvers.core.dataset import Dataset
from solvers.core.sheet import Sheet


class SheetModel(QAbstractTableModel):
    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self._sheet, self._columns = sheet, [sheet.table.column(name) for name in sheet.columns]

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._sheet)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._columns)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        column = self._columns[index.column()]
        cell = self._sheet.columns[column.name][index.row()]
        return "" if cell is None else column.type.format(cell)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        if role == Qt.ItemDataRole.DisplayRole:
            return self._columns[section].name if across else self._sheet.numbers[section]
        if role == Qt.ItemDataRole.ToolTipRole and across:
            return tooltip(for_people(self._columns[section].help))
        return None


class DataPanel(QWidget):
    def __init__(self, data: Dataset) -> None:
        super().__init__()
        self._sheets = sorted(data.tables.values(), key=lambda sheet: not len(sheet))
        self.names = QListWidget()
        self.names.setAccessibleName("Tables")
        self.names.setObjectName("tables")
        self.names.addItems([f"{sheet.table.name} ({len(sheet):,})" for sheet in self._sheets])
        self.names.setFixedWidth(190)
        self.names.setFrameShape(QFrame.Shape.NoFrame)
        self._help = label(tone="faint", wrap=True)
        self.table = QTableView(wordWrap=False)
        self.table.setAccessibleName("Rows")
        self.table.setAlternatingRowColors(True)
        self.table.horizontalHeader().setResizeContentsPrecision(50)
        self.table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        right = QVBoxLayout()
        right.addWidget(self._help)
        right.addWidget(self.table)
        layout = QHBoxLayout(self)
        layout.addWidget(self.names)
        layout.addLayout(right)
        self.names.currentRowChanged.connect(self._show_sheet)
        self.names.setCurrentRow(min(1, len(self._sheets) - 1))

    def _show_sheet(self, place: int) -> None:
        sheet = self._sheets[place]
        self._model = SheetModel(sheet)
        self._help.setText(
            for_people(sheet.table.help) + ("" if len(sheet) else " It has no rows.")
        )
        self.table.setModel(self._model)
        self.table.resizeColumnsToContents()

"""A table to edit as a spreadsheet is: typing, copying, pasting and filling down."""

import csv
import io
from collections.abc import Callable
from datetime import date

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from app.data.editor import CellEditor, choices_for
from app.data.models import SheetModel
from app.look.shortcuts import sequences
from app.look.table import Index
from solvers.core.words import counted
from storage.formulas import guarded, unguarded
from storage.importers.layout import column_names
from storage.importers.units import under_header

_Key = QKeySequence.StandardKey
_WIDTHS = {"moment": 18, "date": 13, "list": 16, "text": 14}  # The least, in characters.
_WIDTHS |= {"people": 14, "shifts": 12, "days": 12, "sequence": 20, "per": 8, "choice": 9}
_WIDEST = 520


class SheetView(QTableView):
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__(wordWrap=False)
        self.setAlternatingRowColors(True)
        self.setAccessibleName("Rows")
        self.usual_day = date.today()  # Where a calendar opens for a blank cell.
        self.setItemDelegate(_Delegate(self))
        self.setEditTriggers(
            self.EditTrigger.DoubleClicked
            | self.EditTrigger.EditKeyPressed
            | self.EditTrigger.AnyKeyPressed
        )
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.horizontalHeader().setResizeContentsPrecision(50)
        self.horizontalHeader().setDefaultAlignment(
            Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        )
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
            wanted = max(
                self.sizeHintForColumn(place), self.horizontalHeader().sectionSizeHint(place)
            )
            self.setColumnWidth(
                place, min(_WIDEST, 24 + max(wanted, letter * _WIDTHS.get(column.type.name, 6)))
            )

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter goes down, as in a spreadsheet."""
        super().closeEditor(editor, hint)
        below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache and below.isValid():
            self.setCurrentIndex(below)

    def _copy(self) -> None:
        rows, text = dict[int, list[str]](), io.StringIO()
        for row, column in self.chosen:
            rows.setdefault(row, []).append(guarded(self.sheet.cell(row, column).text))
        csv.writer(text, "excel-tab", lineterminator="\n").writerows(rows.values())
        QGuiApplication.clipboard().setText(text.getvalue())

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
        """One cell fills the selection. Under a row of headers, each column goes to its own."""
        sheet, chosen = self.sheet, self.chosen
        lines = io.StringIO(QGuiApplication.clipboard().text(), newline="")
        try:
            rows = [[*map(unguarded, row)] or [""] for row in csv.reader(lines, "excel-tab")]
        except csv.Error as error:
            self.refused.emit(f"That is not a table ({error}).")
            return
        if not rows or not chosen:
            return
        if [*map(len, rows)] == [1]:
            sheet.enter("Paste", ((*spot, rows[0][0]) for spot in chosen))
            return
        (top, left) = chosen[0]
        width = max(map(len, rows))
        names = [column.name for column in sheet.columns]
        places = [*range(left, left + width)]
        table = sheet.working.data.tables[sheet.table].table
        headers = column_names(table, titles := rows[0])
        if len({*headers} & {*names}) == width and len(rows) > 1:
            places, columns = [*map(names.index, headers)], [*map(table.column, headers)]
            rows = [[*map(under_header, row, titles, columns)] for row in rows[1:]]
        if max(places) >= len(names) or (not sheet.grows and top + len(rows) > sheet.rowCount()):
            size = f"{counted(len(rows), 'row')} of {counted(width, 'column')}"
            self.refused.emit(f"There is no room here for {size}, so nothing was pasted.")
            return
        sheet.enter(
            "Paste",
            (
                (top + n, place, text)
                for n, row in enumerate(rows)
                for place, text in zip(places, row, strict=False)
            ),
        )


class _Delegate(QStyledItemDelegate):
    def __init__(self, view: SheetView) -> None:
        super().__init__(view)
        self._view = view

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        sheet = self._view.sheet
        tables, column = sheet.working.data.tables, sheet.cell(index.row(), index.column()).column
        editor = CellEditor(
            column,
            choices_for(tables, tables[sheet.table].table, column),
            self._view.usual_day,
            parent,
        )
        editor.picked.connect(self._finish)
        return editor

    def _finish(self) -> None:
        editor = self.sender()
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, QAbstractItemDelegate.EndEditHint.NoHint)

"""Small windows under a blank. Enter or a click elsewhere keeps what they hold; Esc does not."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import NamedTuple

from PySide6.QtCore import QDate, QEvent, QObject, QPoint, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QKeyEvent, QTextCharFormat
from PySide6.QtWidgets import (
    QCalendarWidget,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from app.look import theme
from app.look.day_field import set_up_calendar
from app.look.text import link
from solvers.core.cells import LIST, NOT

_TICKED, _CLEAR = Qt.CheckState.Checked, Qt.CheckState.Unchecked
_ENTER = Qt.Key.Key_Return, Qt.Key.Key_Enter
_MOST_ROWS_SHOWN = 11


class Choice(NamedTuple):
    item: str
    text: str


class Popup(QFrame):
    def __init__(self, parent: QWidget, texts: Sequence[str], give: Callable[..., object]) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.setObjectName("popup")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fields = [QLineEdit(text) for text in texts]
        self.done = QPushButton("Done")
        self.done.clicked.connect(self.close)
        self._first, self._give, self._owner, self._is_dropped = [*texts], give, parent, False

    def open_at(self, where: QPoint) -> None:
        self.adjustSize()
        room = self._owner.screen().availableGeometry()
        x, y = min(where.x(), room.right() - self.width()), where.y() + 3
        self.move(x, y if y + self.height() < room.bottom() else max(0, y - self.height() - 28))
        self.show()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (*_ENTER, Qt.Key.Key_Escape):
            self._is_dropped = event.key() == Qt.Key.Key_Escape
            self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        texts, give = [field.text().strip() for field in self.fields], self._give
        if texts != self._first and not self._is_dropped:
            self._is_dropped = True
            QTimer.singleShot(0, self._owner, lambda: give(*texts))  # Once this has gone.


class FieldsPopup(Popup):
    def __init__(
        self,
        parent: QWidget,
        labels: Sequence[str],
        texts: Sequence[str],
        give: Callable[..., object],
    ) -> None:
        super().__init__(parent, texts, give)
        form = QFormLayout(self)
        for text, field in zip(labels, self.fields, strict=True):
            field.setPlaceholderText("no limit" * (len(labels) > 1))
            field.setAccessibleName(text)
            form.addRow(text, field)
        form.addRow("", self.done)
        first = next((field for field in self.fields if field.text()), self.fields[0])
        first.setFocus()
        first.selectAll()


class ListPopup(Popup):
    """Its field holds the list, and the ticks follow that. With `near`, it has a calendar."""

    def __init__(
        self,
        parent: QWidget,
        choices: Sequence[Choice],
        text: str,
        nothing: str,
        near: date | None,
        give: Callable[[str], object],
    ) -> None:
        super().__init__(parent, [text], give)
        self._choices, self._field = choices, self.fields[0]
        self._field.setPlaceholderText("or type them, with ; between")
        self._field.setAccessibleName("Chosen")
        self.ticks = QTreeWidget()
        self.ticks.setRootIsDecorated(False)
        self.ticks.setUniformRowHeights(True)
        self.ticks.setHeaderLabels(["Tick any", "But not"])
        height = self.fontMetrics().height() + 7
        for choice in choices:
            QTreeWidgetItem(self.ticks, [choice.text]).setSizeHint(0, QSize(0, height))
        self.ticks.header().setStretchLastSection(False)
        self.ticks.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.ticks.setColumnWidth(1, 64)
        self.ticks.setSelectionBehavior(QTreeWidget.SelectionBehavior.SelectItems)
        self.ticks.installEventFilter(self)
        self.ticks.itemClicked.connect(self._toggle_row)
        self.calendar = self._calendar(near) if near else None
        self.nothing = link(nothing)
        self.nothing.clicked.connect(self._empty)
        self._field.textChanged.connect(self._show_ticks)
        self._show_ticks()
        self._lay_out()
        rows = min(len(choices), _MOST_ROWS_SHOWN)
        self.ticks.setFixedSize(270, rows * height + self.ticks.header().sizeHint().height() + 6)
        self.ticks.setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_key = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        if isinstance(event, QKeyEvent) and is_key and event.key() == Qt.Key.Key_Space:
            if item := self.ticks.currentItem():
                self._toggle_row(item, self.ticks.currentColumn())
            return True
        return False

    def _lay_out(self) -> None:
        top, bottom, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        for widget in filter(None, (self.ticks, self.calendar)):
            top.addWidget(widget)
        bottom.addWidget(self.nothing)
        bottom.addStretch()
        bottom.addWidget(self.done)
        layout.addLayout(top)
        layout.addWidget(self._field)
        layout.addLayout(bottom)

    def _calendar(self, near: date) -> QCalendarWidget:
        calendar = QCalendarWidget()
        calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        calendar.setCurrentPage(near.year, near.month)
        set_up_calendar(calendar)
        calendar.clicked.connect(lambda day: self._toggle(day.toString(Qt.DateFormat.ISODate)))
        return calendar

    def _empty(self) -> None:
        self._field.clear()
        self.close()

    def _toggle_row(self, row: QTreeWidgetItem, column: int) -> None:
        self._toggle(NOT * column + self._choices[self.ticks.indexOfTopLevelItem(row)].item)

    def _toggle(self, item: str) -> None:
        items, name = LIST.parse(self._field.text()), item.removeprefix(NOT)
        others = [own for own in items if own.removeprefix(NOT) != name]
        self._field.setText(";".join(others + [item] * (item not in items)))

    def _show_ticks(self) -> None:
        items = LIST.parse(self._field.text())
        for place, choice in enumerate(self._choices):
            if row := self.ticks.topLevelItem(place):
                row.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable)
                for column in (0, 1):
                    row.setCheckState(
                        column, _TICKED if NOT * column + choice.item in items else _CLEAR
                    )
        if self.calendar:
            chosen = QTextCharFormat()
            chosen.setBackground(theme.colour(theme.current().accent, 0.35))
            self.calendar.setDateTextFormat(QDate(), QTextCharFormat())
            for day in (QDate.fromString(own, Qt.DateFormat.ISODate) for own in items):
                if day.isValid():
                    self.calendar.setDateTextFormat(day, chosen)

"""One editor for any cell: text, with the calendar or the choices that suit its type."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime
from functools import partial
from zoneinfo import available_timezones

from PySide6.QtCore import QDate, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent, QTextCharFormat
from PySide6.QtWidgets import QCalendarWidget, QCompleter, QLineEdit, QMenu, QWidget, QWidgetAction

from app.look.icons import icon
from app.look.text import menu_text
from solvers.core.cells import DATE, LIST, MOMENT, TIME, WEEK, ZONE
from solvers.core.references import columns_of, names_in, selectable, source_of
from solvers.core.schema import Column, Table
from solvers.core.sheet import Tables
from storage.importers.tidy import tidy

_MOST_IN_A_MENU = 30
_SHAPES = {MOMENT: "yyyy-mm-dd hh:mm", DATE: "yyyy-mm-dd", WEEK: "yyyy-Www", TIME: "hh:mm"}


def choices_for(tables: Tables, table: Table, column: Column) -> list[str]:
    """The type's own, or the names that are in use."""
    if column.type is ZONE:
        return sorted(available_timezones())
    if column.type is TIME:
        return [*map(TIME.format, range(0, 24 * 60, 60))]
    if column.type.choices or column.type.names_from or table.key == (column.name,):
        return [*column.type.choices, *selectable(tables, column)]
    family = [*columns_of(tables, source_of(table, column))]
    cells = (
        {cell for sheet, own in family for cell in sheet.columns[own.name]}
        if len(family) > 1 or column.type is LIST
        else ()
    )
    return sorted({name for cell in cells for name in names_in(cell)})


class CellEditor(QLineEdit):
    """Alt+Down opens its calendar or its choices."""

    picked = Signal()

    def __init__(
        self, column: Column, choices: Sequence[str], usual_day: date, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent, placeholderText=_SHAPES.get(column.type, ""))
        self.setAccessibleName(column.name)
        self._type, self._choices, self._usual_day = column.type, choices, usual_day
        self._is_dated = column.type in (DATE, MOMENT, WEEK)
        self._is_list = column.type.has_items
        if column.default not in (None, ()):
            self.setPlaceholderText(column.type.format(column.default))
        self._completer = QCompleter(
            [*choices], self, caseSensitivity=Qt.CaseSensitivity.CaseInsensitive
        )
        self._completer.setFilterMode(Qt.MatchFlag.MatchContains)
        if choices and not self._is_list:
            self.setCompleter(self._completer)
        if choices or self._is_dated:
            offer = self.addAction(
                icon("calendar" if self._is_dated else "choose"),
                self.ActionPosition.TrailingPosition,
            )
            offer.triggered.connect(self.offer)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.offer()
        else:
            super().keyPressEvent(event)

    def offer(self) -> None:
        if not self._is_dated and not self._is_list and len(self._choices) > _MOST_IN_A_MENU:
            self._completer.setCompletionPrefix("")
            self._completer.complete()
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if self._is_dated:
            self._add_calendar(menu)
        for choice in self._choices:
            action = menu.addAction(menu_text(choice), partial(self._choose, choice))
            action.setCheckable(self._is_list)
            action.setChecked(choice in self._items())
        if not menu.isEmpty():
            menu.popup(self.mapToGlobal(QPoint(0, self.height())))

    def _last_step(self) -> tuple[str, str]:
        """In a sequence, choices go into the last list. Gives what is before it too."""
        before, arrow, last = self.text().rpartition(">")
        is_sequence = arrow and self._type.name == "sequence"
        return (f"{before}> ", last) if is_sequence else ("", self.text())

    def _items(self) -> list[str]:
        with suppress(ValueError):
            return [*LIST.parse(tidy(self._type, self._last_step()[1]))]
        return [*LIST.parse(self._last_step()[1])]

    def _choose(self, choice: str) -> None:
        if self._is_list:
            items = self._items()
            items = [i for i in items if i != choice] if choice in items else [*items, choice]
            self.setText(self._last_step()[0] + ";".join(items))
        else:
            self.setText(choice)
            self.picked.emit()

    def _add_calendar(self, menu: QMenu) -> None:
        now = self._usual_day
        with suppress(ValueError):
            now = self._type.parse(tidy(self._type, self.text()))
        calendar, holder = QCalendarWidget(firstDayOfWeek=Qt.DayOfWeek.Monday), QWidgetAction(menu)
        calendar.setSelectedDate(QDate(now.year, now.month, now.day))
        for weekend in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):
            # Red, as is usual, is too dim.
            calendar.setWeekdayTextFormat(weekend, QTextCharFormat())
        holder.setDefaultWidget(calendar)
        menu.addAction(holder)
        for signal in (calendar.clicked, calendar.activated):
            signal.connect(partial(self._choose_day, menu, now))
        calendar.setFocus()

    def _choose_day(self, menu: QMenu, before: date, chosen: QDate) -> None:
        menu.close()
        day = date(chosen.year(), chosen.month(), chosen.day())
        if self._type is not MOMENT:
            self._choose(self._type.format(day))
            return
        self.setText(f"{day} {before:%H:%M}" if isinstance(before, datetime) else f"{day} 08:00")
        self.setSelection(len(self.text()) - len("08:00"), len("08:00"))

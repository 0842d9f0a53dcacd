"""One editor for any cell: text, with the calendar or the choices that suit its type."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime
from functools import partial
from zoneinfo import available_timezones

from PySide6.QtCore import QDate, QPoint, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QCalendarWidget, QCompleter, QLineEdit, QMenu, QWidget, QWidgetAction

from app.data import entries
from app.look import theme
from app.look.day_field import set_up_calendar
from app.look.icons import icon
from app.look.text import RIGHT, menu_text
from app.look.typed_dates import date_order, day_shown
from solvers.core.cells import DATE, LIST, MOMENT, TIME, WEEK, ZONE
from solvers.core.references import columns_of, names_in, selectable, source_of
from solvers.core.schema import Column, Table
from solvers.core.sheet import Tables
from storage.importers.tidy import tidy

MOST_IN_A_MENU = 30
_BUTTON_WIDTH = 30


def choices_for(tables: Tables, table: Table, column: Column) -> list[str]:
    """The type's own, or the names that are in use."""
    if column.type is ZONE:
        return sorted(available_timezones())
    if column.type is TIME:
        return [*map(TIME.format, range(0, 24 * 60, 60))]
    if column.type.choices or column.type.names_from or table.key == (column.name,):
        own = (entries.to_typed(column, choice) for choice in column.type.choices)
        return [*own, *selectable(tables, column)]
    family = [*columns_of(tables, source_of(table, column))]
    cells = (
        {cell for sheet, own in family for cell in sheet.columns[own.name]}
        if len(family) > 1 or column.type is LIST
        else ()
    )
    return sorted({name for cell in cells for name in names_in(cell)})


class CellEditor(QLineEdit):
    """Alt+Down opens its calendar or its choices.

    Its `text` is as people type it, and `stored` as a file has it. A date with no year is the one
    nearest to `near`.
    """

    picked = Signal()

    def __init__(
        self, column: Column, choices: Sequence[str], usual_day: date, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent, placeholderText=_placeholder(column))
        self.setAccessibleName(column.title)
        self._column, self.near = column, usual_day
        self._type, self._choices, self._usual_day = column.type, choices, usual_day
        self._is_dated = entries.is_dated(column.type)
        self._is_list = column.type.has_items
        if column.type in (DATE, MOMENT):
            self.editingFinished.connect(self._spell_out)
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

    @property
    def stored(self) -> str:
        return entries.to_stored(self._column, self.text(), self.near)

    @stored.setter
    def stored(self, text: str) -> None:
        with suppress(ValueError):
            if self._type in (DATE, MOMENT):
                text = day_shown(self._type.parse(text), weekday=False)
        self.setText(entries.to_typed(self._column, text))

    @property
    def day(self) -> date | None:
        """The one that is typed, if any is."""
        with suppress(ValueError, OverflowError):
            found: date = self._type.parse(tidy(self._type, self.stored))
            return found if self._is_dated else None
        return None

    @property
    def understood(self) -> str:
        """Which day that is, in words, as far as the text does not say so itself."""
        if not (day := self.day):
            return ""
        said = day_shown(day)
        return said.removesuffix(self.text()).strip()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        room = self.rect().adjusted(0, 0, -_BUTTON_WIDTH, 0)
        said = self.understood if self._is_dated else ""
        if said and self.fontMetrics().horizontalAdvance(f"{self.text()}    {said}") < room.width():
            with QPainter(self) as painter:
                painter.setPen(theme.colour(theme.current().faint))
                painter.drawText(room, RIGHT, said)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.offer()
        else:
            super().keyPressEvent(event)

    def offer(self) -> None:
        if not self._is_dated and not self._is_list and len(self._choices) > MOST_IN_A_MENU:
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

    def _spell_out(self) -> None:
        """The day is the same, so nobody is told of a change."""
        if self.day:
            with QSignalBlocker(self):
                self.stored = self.stored

    def _last_step(self) -> tuple[str, str]:
        """In a sequence, choices go into the last list. Gives what is before it too."""
        before, arrow, last = self.text().rpartition(">")
        is_sequence = arrow and self._type.name == "sequence"
        return (f"{before}> ", last) if is_sequence else ("", self.text())

    def _typed_list(self) -> str:
        return entries.to_stored(self._column, self._last_step()[1], self.near)

    def _items(self) -> list[str]:
        with suppress(ValueError):
            return [*LIST.parse(tidy(self._type, self._typed_list()))]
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
        now = self.day or self._usual_day
        calendar, holder = QCalendarWidget(), QWidgetAction(menu)
        calendar.setSelectedDate(QDate(now.year, now.month, now.day))
        set_up_calendar(calendar)
        holder.setDefaultWidget(calendar)
        menu.addAction(holder)
        for signal in (calendar.clicked, calendar.activated):
            signal.connect(partial(self._choose_day, menu, now))
        calendar.setFocus()

    def _choose_day(self, menu: QMenu, before: date, chosen: QDate) -> None:
        menu.close()
        day = date(chosen.year(), chosen.month(), chosen.day())
        if self._type is not MOMENT:
            self.stored = self._type.format(day)
            self.picked.emit()
            return
        self.stored = f"{day} {before:%H:%M}" if isinstance(before, datetime) else f"{day} 08:00"
        self.setSelection(len(self.text()) - len("08:00"), len("08:00"))


def _placeholder(column: Column) -> str:
    if default := entries.default_of(column):
        return entries.to_typed(column, default)
    day = "day/month" if date_order() == "dmy" else "month/day"
    shapes = {MOMENT: f"{day} hh:mm", DATE: day, WEEK: f"W14, or {day}", TIME: "hh:mm"}
    shape = "hours" if column.most_hours else shapes.get(column.type, "")
    return shape + ", optional" * bool(shape and column.optional)

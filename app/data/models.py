"""A table, or the settings, as Qt sees them. They change nothing: they say what was typed."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import cache, partial
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal
from PySide6.QtGui import QFont

from app.data import entries
from app.look import theme
from app.look.icons import icon
from app.look.table import ROOT, Index
from app.look.text import tooltip
from app.look.typed_dates import Order, order_in
from solvers.core.cells import TEXT
from solvers.core.dataset import KIND_KEY
from solvers.core.schema import SETTINGS, Column
from storage.revision import Place, Texts, Working

_Role = Qt.ItemDataRole
_COLUMNS_IN_VIEW = 12
Entry = tuple[int, int, str]
"""A text as it is typed, after the row and column that it is for."""


class Cell(NamedTuple):
    column: Column
    stored: str
    fault: str = ""
    is_editable: bool = True
    is_new: bool = False  # In the empty row at the end.

    @property
    def text(self) -> str:
        """As it is typed."""
        return entries.to_typed(self.column, self.stored)


class SheetModel(QAbstractTableModel):
    """After the rows comes an empty one, to type a new row into."""

    typed = Signal(str, object)  # What was done, and the texts by place, as they are stored.
    grows = True

    def __init__(self, working: Working, table: str, parent: QObject) -> None:
        super().__init__(parent)
        self.working, self.table, self._sought, self._first_new = working, table, "", 0
        self.usual_day, self._last = date.today(), self._unused()
        self.columns, self.numbers = self._columns(), self._numbers()

    @property
    def near(self) -> date:
        """A date with no year is the one nearest to this."""
        return entries.middle_of(self.working.data, self.usual_day)

    @property
    def title(self) -> str:
        return self.working.data.tables[self.table].table.title

    def show(self, working: Working) -> None:
        """Where it can, it keeps the selection and any open editor."""
        self.working = working
        columns, numbers, had = self._columns(), self._numbers(), len(self.numbers)
        if columns != self.columns or [*numbers[:had]] != [*self.numbers]:
            self.beginResetModel()
            self.columns, self.numbers = columns, numbers
            self.endResetModel()
        elif len(numbers) > had:
            self.beginInsertRows(ROOT, had + 1, len(numbers))
            self.numbers = numbers
            self.endInsertRows()
        self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, len(columns) - 1))
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.rowCount() - 1)

    def seek(self, text: str) -> None:
        """Rows that are added later stay in view, whatever they hold."""
        self._sought, self._first_new = (
            text.strip().casefold(),
            self.working.next_number(self.table),
        )
        self.show(self.working)

    def cell(self, row: int, place: int) -> Cell:
        column = self.columns[place]
        if row >= len(self.numbers):
            return Cell(column, "", is_new=True)
        number = self.numbers[row]
        faults = self.working.faults.get((self.table, number), ())
        stored = self.working.texts(self.table, number).get(column.name, "")
        own = (
            entries.cause_of(fault, column, stored)
            for fault in faults
            if (fault.column or self.columns[0].name) == column.name
        )
        return Cell(column, stored, " ".join(own))

    def enter(self, title: str, typed: Iterable[Entry]) -> None:
        """Rows past the end are new ones."""
        cells: dict[Place, dict[str, str]] = {}
        first_new = self.working.next_number(self.table) - len(self.numbers)
        for row, place, text in self._as_stored([*typed]):
            number = self.numbers[row] if row < len(self.numbers) else first_new + row
            cells.setdefault((self.table, number), {})[self.columns[place].name] = text
        self.typed.emit(f"{title} in {self.title}", cells)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.numbers) + self.grows

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        is_editable = index.isValid() and self.cell(index.row(), index.column()).is_editable
        return flags | Qt.ItemFlag.ItemIsEditable if is_editable else flags

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        cell, colours = self.cell(index.row(), index.column()), theme.current()
        match role:
            case _Role.EditRole:
                return cell.text
            case _Role.DisplayRole if cell.is_new:
                return "" if index.column() else "Add a row…"
            case _Role.DisplayRole:
                return entries.to_shown(cell.column, cell.stored or entries.default_of(cell.column))
            case _Role.ForegroundRole if not cell.stored or (
                index.column() and not cell.is_editable
            ):
                return theme.colour(colours.faint)
            case _Role.BackgroundRole if cell.fault:
                return theme.colour(colours.bad, 0.16)
            case _Role.DecorationRole if cell.fault:
                return icon("problem", colours.bad)
            case _Role.ToolTipRole:
                return tooltip(cell.fault or self._tip(index))
            case _Role.AccessibleDescriptionRole:
                return cell.fault
        return None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        cell = self.cell(index.row(), index.column())
        # An earlier release may have refused a date that can be read now.
        if value != cell.text or (cell.fault and entries.is_dated(cell.column.type)):
            self.enter("Edit a cell", [(index.row(), index.column(), value)])
        return True

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            is_new = section >= len(self.numbers)
            return None if role != _Role.DisplayRole else "+" if is_new else self.numbers[section]
        column = self.columns[section]
        if role == _Role.FontRole and not column.optional:
            font = QFont()
            font.setBold(True)
            return font
        answers: dict[int, str] = {
            _Role.DisplayRole: column.title,
            _Role.ToolTipRole: tooltip(entries.tip(column)),
        }
        return answers.get(role)

    def _tip(self, index: Index) -> str:
        return ""

    def _column_at(self, row: int, place: int) -> Column:
        return self.columns[place]

    def _as_stored(self, typed: Sequence[Entry]) -> list[Entry]:
        """Dates that come together are all read in one order of day and month."""
        columns = [self._column_at(row, place) for row, place, _ in typed]
        pairs = [*zip(columns, typed, strict=True)]
        dates = {text for column, (*_, text) in pairs if entries.is_dated(column.type)}
        order: Order | None = order_in(dates) if len(dates) > 1 else None
        store = cache(partial(entries.to_stored, near=self.near, order=order))
        return [(row, place, store(column, text)) for column, (row, place, text) in pairs]

    def _columns(self) -> list[Column]:
        sheet = self.working.data.tables[self.table]
        return [*map(sheet.table.column, sorted(sheet.columns, key=self._last.__contains__))]

    def _unused(self) -> set[str]:
        """A wide table's empty columns. They are found once, so that typing moves none."""
        sheet = self.working.data.tables[self.table]
        if len(sheet.columns) <= _COLUMNS_IN_VIEW:
            return set()
        return {name for name in sheet.columns if not any(sheet.texts(name))}

    def _numbers(self) -> Sequence[int]:
        numbers, sheet = self.working.numbers(self.table), self.working.data.tables[self.table]
        if not self._sought:
            return numbers
        columns = [sheet.texts(name) for name in sheet.columns]
        for name, texts in zip(sheet.columns, [*columns], strict=True):
            shown = {text: entries.to_shown(sheet.table.column(name), text) for text in {*texts}}
            columns.append([shown[text] for text in texts])
        rows = zip(sheet.numbers, *columns, strict=True)
        hidden = {
            n
            for n, *texts in rows
            if n < self._first_new and self._sought not in "\n".join(texts).casefold()
        }
        return [number for number in numbers if number not in hidden]


class SettingsModel(SheetModel):
    """A row for every setting, whether the table has one or not."""

    grows = False
    _NAME, VALUE = 0, 1

    def cell(self, row: int, place: int) -> Cell:
        setting, number = self._settings[row], self._rows.get(self._settings[row].name, 0)
        if place != self.VALUE:
            text = setting.title if place == self._NAME else entries.guidance(setting)
            return Cell(self.columns[place], text, is_editable=False)
        faults = self.working.faults.get((self.table, number), ())
        text = self.working.texts(self.table, number).get("value", "")
        return Cell(setting, text, " ".join(entries.cause_of(f, setting, text) for f in faults))

    def enter(self, title: str, typed: Iterable[Entry]) -> None:
        cells: dict[Place, Texts] = {}
        for row, place, text in self._as_stored([*typed]):
            if place == self.VALUE:
                key = self._settings[row].name
                number = self._rows.get(key) or self.working.next_number(self.table) + len(cells)
                cells[self.table, number] = {"key": key, "value": text}
                other = self._settings[row].instead
                if text.strip() and other in self._rows:  # It would now say something else.
                    cells.setdefault((self.table, self._rows[other]), {"value": ""})
        self.typed.emit(f"{title} in {self.title}", cells)

    def _tip(self, index: Index) -> str:
        return entries.tip(self._settings[index.row()])

    def _column_at(self, row: int, place: int) -> Column:
        return self._settings[row]

    def _columns(self) -> list[Column]:
        return [*SETTINGS.columns, Column("meaning", TEXT, "", optional=True, label="What it does")]

    def _numbers(self) -> Sequence[int]:
        working, declared = self.working, self.working.data.kind.settings
        self._rows = {working.texts(self.table, n)["key"]: n for n in working.numbers(self.table)}
        known = {KIND_KEY, *(setting.name for setting in declared)}
        own = (
            Column(key, SETTINGS.column("value").type, "It is kept, but not used.", True, label=key)
            for key in self._rows
            if key not in known
        )
        self._settings = [
            s for s in (*declared, *own) if self._sought in f"{s.name} {s.title}".casefold()
        ]
        return range(len(self._settings))

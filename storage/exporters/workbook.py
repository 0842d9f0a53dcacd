"""Excel workbooks. Text is always written as text, never as a formula, number or link."""

import io
from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

import xlsxwriter

from solvers.core.cells import DATE, MOMENT, TIME
from solvers.core.errors import Fault, InputError
from solvers.core.schema import Column
from solvers.core.sheet import Sheet
from storage.exporters.csv_tables import texts_of, used_columns

MOST_ROWS = 1_048_576
LONGEST_TEXT = 32_767
FIRST_TRUE_DATE = date(1900, 3, 1)  # Excel counts a 29 February before it.
_FORMATS = {MOMENT: "yyyy-mm-dd hh:mm", DATE: "yyyy-mm-dd", TIME: "hh:mm"}
_WIDTHS = 11, 50  # The least and the most, in characters.
HEADER = {"bold": True, "bg_color": "#e6e9ef", "bottom": 1, "valign": "vcenter"}

Worksheet = Any


class Book:
    def __init__(self) -> None:
        self._bytes = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._bytes, {"in_memory": True})
        self._styles: dict[object, object] = {}

    def finished(self) -> bytes:
        self._book.close()
        return self._bytes.getvalue()

    def style(self, **properties: object) -> object:
        if (key := tuple(properties.items())) not in self._styles:
            self._styles[key] = self._book.add_format(properties)
        return self._styles[key]

    def add_sheet(self, name: str) -> Worksheet:
        sheet = self._book.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_margins(0.4, 0.4, 0.7, 0.6)
        sheet.set_footer("&L&A&RPage &P of &N")
        sheet.repeat_rows(0)
        return sheet

    def add_rows(
        self,
        name: str,
        header: Sequence[str],
        rows: Sequence[Sequence[object]],
        widest: int = _WIDTHS[1],
    ) -> Worksheet:
        if len(rows) >= MOST_ROWS:
            cause = f"A sheet may have at most {MOST_ROWS:,} rows, and {name} has {len(rows):,}."
            raise InputError(Fault(f"{cause} Export CSV instead."))
        sheet = self.add_sheet(name)
        for place, title in enumerate(header):
            self.write(sheet, 0, place, title, **HEADER)
            longest = max(len(str(own[place] or "")) for own in (header, *rows[:200]))
            sheet.set_column(place, place, min(max(longest + 4, _WIDTHS[0]), widest))
        for number, row in enumerate(rows, 1):
            for place, cell in enumerate(row):
                self.write(sheet, number, place, cell)
        sheet.freeze_panes(1, 0)
        sheet.fit_to_pages(1, 0)
        return sheet

    def add_table(self, table: Sheet, names: Sequence[str] = ()) -> Worksheet:
        """With its columns in use, unless they are named."""
        names = names or used_columns(table)
        rows = [*zip(*(_cells(table, name) for name in names), strict=True)]
        sheet = self.add_rows(table.table.name, names, rows)
        sheet.autofilter(0, 0, len(rows), len(names) - 1)
        return sheet

    def column_style(self, column: Column) -> object:
        """For cells yet to be typed. As text, `007` and `4/5` stay what they are."""
        is_number = column.type.stored_as is not str
        return self.style(num_format=_FORMATS.get(column.type, "General" if is_number else "@"))

    def write(self, sheet: Worksheet, row: int, place: int, cell: object, **look: object) -> None:
        if isinstance(cell, date):
            usual = _FORMATS[MOMENT if isinstance(cell, datetime) else DATE]
            sheet.write_datetime(
                row, place, cell, self.style(**{"num_format": usual, "align": "left", **look})
            )
        elif isinstance(cell, int | float):
            sheet.write_number(
                row, place, cell, self.style(**(look or {"align": "right", "indent": 1}))
            )
        elif not cell:
            sheet.write_blank(row, place, None, self.style(**look) if look else None)
        elif len(text := str(cell)) > LONGEST_TEXT:
            raise InputError(
                Fault(f"A cell may have at most {LONGEST_TEXT:,} characters.", sheet.name, row + 1)
            )
        elif text.startswith("<r>"):  # The library would take this for its own markup.
            sheet.write_rich_string(row, place, "<", "r", text[2:], self.style(**look))
        else:
            sheet.write_string(row, place, text, self.style(**{"num_format": "@", **look}))


def _cells(table: Sheet, name: str) -> Sequence[object]:
    """Dates and numbers as Excel's own, and all else in its clean form."""
    type, cells = table.table.column(name).type, table.columns[name]
    first = min(filter(None, cells), default=date.max) if type in (DATE, MOMENT) else date.min
    is_own = type.stored_as is not str or first.toordinal() >= FIRST_TRUE_DATE.toordinal()
    return cells if is_own else texts_of(table, name)

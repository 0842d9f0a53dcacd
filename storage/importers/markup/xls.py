"""The binary format of Excel 97 to 2003, through xlrd."""

import io
import struct
from functools import partial
from typing import Any

import xlrd

from storage.importers.grid import Broken
from storage.importers.markup.marks import Marks, Markup, excel_markup

# The library checks a file as it goes, with whatever error comes first.
_DAMAGE = (
    *(xlrd.XLRDError, xlrd.compdoc.CompDocError),
    *(AssertionError, LookupError, TypeError, struct.error),
)


def markup_of(content: bytes) -> Markup:
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
        )
    except _DAMAGE as error:
        raise ValueError(error) from error
    return excel_markup(bool(book.datemode), partial(_marks, book))


def _marks(book: Any, name: str) -> Marks:
    try:
        sheet = book.sheet_by_name(name)
    except _DAMAGE as error:
        raise ValueError(error) from error
    marks = Marks(
        hidden_rows=[range(n, n + 1) for n, own in sheet.rowinfo_map.items() if own.hidden],
        hidden_columns=[range(n, n + 1) for n, own in sheet.colinfo_map.items() if own.hidden],
    )
    for row in range(sheet.nrows):
        cells = zip(sheet.row_types(row), sheet.row_values(row), strict=True)
        for column, (type, value) in enumerate(cells):
            if type == xlrd.XL_CELL_ERROR:
                marks.broken[row, column] = Broken(xlrd.error_text_from_code.get(value, "#N/A"))
            elif type == xlrd.XL_CELL_DATE and value < 0:
                marks.negatives[row, column] = value
            elif type == xlrd.XL_CELL_TEXT and not value:
                marks.doubtful_blanks.append((row, column))
    book.unload_sheet(name)
    return marks

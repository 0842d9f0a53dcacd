"""Excel and OpenDocument workbooks."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import partial
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum

from storage.files import file_error
from storage.importers import limits, packed
from storage.importers.grid import Content, Grid, HeaderCount, Numeral

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")


def grids_in(path: Path) -> list[Grid]:
    content = limits.read_bytes(path)
    packed.check_size(path, content)
    with _readable(path):
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    limits.require(path, "A workbook", len(names), limits.MOST_SHEETS, "sheets")
    return [
        Grid(name, f"{path.name}, sheet {name}", partial(_read, path, book, name)) for name in names
    ]


@contextmanager
def _readable(path: Path) -> Iterator[None]:
    try:
        yield
    except PasswordError as error:
        raise file_error(path, "This workbook has a password. Save a copy without.") from error
    except BaseException as error:
        # A panic in the library's Rust is no Exception, and has no class to import.
        is_panic = type(error).__name__ == "PanicException"
        if not (
            is_panic or isinstance(error, CalamineError | ValueError | OverflowError | OSError)
        ):
            raise
        raise file_error(path, f"This is not a workbook that can be read ({error}).") from error


def _read(path: Path, book: CalamineWorkbook, name: str, _: HeaderCount) -> Content:
    with _readable(path):
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        return Content(
            [[cell if type(cell) is str else _text(cell) for cell in row] for row in rows]
        )


def _text(cell: object) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return Numeral(f"{cell:.15g}")
    if isinstance(cell, timedelta):
        hours, seconds = divmod(round(cell.total_seconds()), 3600)
        return f"{hours:02}:{seconds // 60:02}:{seconds % 60:02}"
    if isinstance(cell, datetime):
        # Spreadsheets hold times as fractions of a day, so 13:00 may be a hair before.
        return (cell + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(cell, time):
        return (
            (datetime.combine(date.min, cell) + timedelta(seconds=0.5)).time().isoformat("seconds")
        )
    return str(cell)

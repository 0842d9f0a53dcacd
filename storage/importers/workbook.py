"""Excel and OpenDocument workbooks."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import partial
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook, PasswordError

from storage.files import explained, file_error
from storage.importers.grid import Grid, HeaderCount, Rows

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")


def grids_in(path: Path) -> list[Grid]:
    with explained(path, "read"), _readable(path):
        book = CalamineWorkbook.from_filelike(io.BytesIO(path.read_bytes()))
    return [
        Grid(name, f"{path.name}, sheet {name}", partial(_read, path, book, name))
        for name in book.sheet_names
    ]


@contextmanager
def _readable(path: Path) -> Iterator[None]:
    try:
        yield
    except PasswordError as error:
        raise file_error(path, "This workbook has a password. Save a copy without.") from error
    except (CalamineError, ValueError, OverflowError) as error:
        raise file_error(path, f"This is not a workbook that can be read ({error}).") from error


def _read(path: Path, book: CalamineWorkbook, name: str, _: HeaderCount) -> Rows:
    with _readable(path):
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        return [[_text(cell) for cell in row] for row in rows]


def _text(cell: object) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime):
        # Spreadsheets hold times as fractions of a day, so 13:00 may be a hair before.
        return (cell + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(cell, time):
        return (
            (datetime.combine(date.min, cell) + timedelta(seconds=0.5)).time().isoformat("seconds")
        )
    return str(cell)

"""Excel and OpenDocument workbooks."""

import io
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import cache, partial
from pathlib import Path
from xml.etree.ElementTree import ParseError

from python_calamine import (
    CalamineError,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from solvers.core.words import listed
from storage.files import file_error
from storage.importers import limits, packed
from storage.importers.grid import (
    Content,
    Grid,
    HeaderCount,
    Merge,
    Numeral,
    WholeDays,
    column_letters,
)
from storage.importers.markup import ods, xlsx
from storage.importers.markup.marks import USUAL_ZERO, Marks, Markup

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
_LONGEST_TIME = timedelta(days=59)  # A "date" this near to day zero is a time of 24:00 or more.


def grids_in(path: Path) -> list[Grid]:
    content = limits.read_bytes(path)
    packed.check_size(path, content)
    with _readable(path):
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [own for own in book.sheets_metadata if own.typ == SheetTypeEnum.WorkSheet]
        limits.require(path, "A workbook", len(sheets), limits.MOST_SHEETS, "sheets")
        markup = _markup(path, content)
    markup = markup._replace(marks_of=cache(markup.marks_of))
    return [
        Grid(
            sheet.name,
            f"{path.name}, sheet {sheet.name}",
            partial(_read, path, book, markup, sheet.name),
            sheet.visible != SheetVisibleEnum.Visible,
        )
        for sheet in sheets
    ]


def _markup(path: Path, content: bytes) -> Markup:
    """By what the file holds, since its suffix may be wrong."""
    if not content.startswith(b"PK"):
        from storage.importers.markup import xls  # Few need its library, which is slow to load.

        return xls.markup_of(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    if "content.xml" in archive.namelist():
        return ods.markup_of(archive, str(path))
    return xlsx.markup_of(archive)


@contextmanager
def _readable(path: Path) -> Iterator[None]:
    try:
        yield
    except PasswordError as error:
        raise file_error(path, "This workbook has a password. Save a copy without.") from error
    except BaseException as error:
        # A panic in the library's Rust is no Exception, and has no class to import.
        is_panic = type(error).__name__ == "PanicException"
        damage = (CalamineError, ParseError, zipfile.BadZipFile, ValueError, OverflowError, OSError)
        if not (is_panic or isinstance(error, damage)):
            raise
        raise file_error(path, f"This is not a workbook that can be read ({error}).") from error


def _read(path: Path, book: CalamineWorkbook, markup: Markup, name: str, _: HeaderCount) -> Content:
    with _readable(path):
        sheet, marks = book.get_sheet_by_name(name), markup.marks_of(name)
        cells, zero = sheet.to_python(skip_empty_area=False), markup.time_zero
        for (row, column), days in marks.negatives.items():
            if any(isinstance(own, date | time) for own in _within(cells, row, column)):
                cells[row][column] = timedelta(days)
        rows = [[own if type(own) is str else _text(own, zero) for own in row] for row in cells]
        if lengths := {text: _length(own) for text, own in markup.lengths.items()}:
            rows = [[lengths.get(own, own) for own in row] for row in rows]
        merged = sheet.merged_cell_ranges
    _put_broken(rows, marks, str(path))
    merges = [
        Merge(range(top, bottom + 1), range(left, right + 1))
        for (top, left), (bottom, right) in merged or ()
    ]
    return Content(
        rows,
        merges=merges or marks.merges,
        days_later=(markup.day_zero - USUAL_ZERO).days,
        remarks=[*_remarks(rows, marks)],
    )


def _within(rows: Sequence[Sequence[object]], row: int, column: int) -> Sequence[object]:
    return rows[row][column : column + 1] if row < len(rows) else ()


def _put_broken(rows: list[list[str]], marks: Marks, source: str) -> None:
    """Calamine reads them as blank, so they may lie outside what it gives."""
    if not marks.broken:
        return
    height = max(len(rows), *(row + 1 for row, _ in marks.broken))
    width = max(len(rows[0]) if rows else 0, *(column + 1 for _, column in marks.broken))
    limits.require_extent(source, height, width)
    rows += ([] for _ in range(height - len(rows)))
    for cells in rows:
        cells += [""] * (width - len(cells))
    for (row, column), text in marks.broken.items():
        rows[row][column] = text


def _remarks(rows: Sequence[Sequence[str]], marks: Marks) -> Iterator[str]:
    """Hidden rows and columns are read, since a filter hides rows that still count."""
    width = len(rows[0]) if rows else 0
    numbers = {n for own in marks.hidden_rows for n in own[: max(0, len(rows) - own.start)]}
    places = {n for own in marks.hidden_columns for n in own[: max(0, width - own.start)]}
    hidden = {
        "row": [str(n + 1) for n in sorted(numbers) if any(rows[n])],
        "column": [column_letters(n) for n in sorted(places) if any(row[n] for row in rows)],
    }
    said = [f"{noun}{'s' * (len(own) > 1)} {listed(own)}" for noun, own in hidden.items() if own]
    if said:
        yield f"what is hidden ({'; '.join(said)}) was read like the rest"
    if marks.doubtful_blanks:
        cells = listed(f"{column_letters(c)}{r + 1}" for r, c in marks.doubtful_blanks)
        yield f"formulas that show nothing ({cells}) were read as blank"


def _text(cell: object, time_zero: date) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int | float):
        return Numeral(f"{cell:.15g}")
    if isinstance(cell, timedelta):
        return _length(cell)
    if isinstance(cell, time):
        return _length(datetime.combine(date.min, cell) - datetime.min)
    if (
        isinstance(cell, date)
        and 0 <= cell.toordinal() - time_zero.toordinal() < _LONGEST_TIME.days
    ):
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        length = _length(moment - datetime.combine(time_zero, time()))
        if moment.time() != time():
            return length
        days = WholeDays(length)
        days.as_date = moment.date().isoformat()
        return days
    if isinstance(cell, datetime):
        # Spreadsheets hold times as fractions of a day, so 13:00 may be a hair before.
        return (cell + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return str(cell)


def _length(length: timedelta) -> str:
    total = round(length.total_seconds())
    hours, seconds = divmod(abs(total), 3600)
    return f"{'-' * (total < 0)}{hours:02}:{seconds // 60:02}:{seconds % 60:02}"

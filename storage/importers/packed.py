"""A look inside a workbook before it is read, since a tiny file can stand for a vast sheet."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from storage.files import file_error
from storage.importers import limits
from storage.importers.grid import column_number

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]+)(\d{1,12})["'][^>]*(?<!/)>""")
_ROW_NUMBER = re.compile(rb"""<(?:\w+:)?row\s[^>]*?\br=["'](\d{1,12})""")
_FAR_CELL = re.compile(rb"""["'][A-Za-z]{2,}\d""")
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^>]*)?>")
_REPEATED = re.compile(rb"""-repeated=["'](\d{1,12})""")
_NEAR_COLUMNS = 26


def check_size(path: Path, content: bytes) -> None:
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return  # The old Excel format, whose sheets are small enough at their largest.
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            limits.require(
                path, "A workbook, unpacked,", unpacked, limits.MOST_UNPACKED_BYTES, "bytes"
            )
            for member in archive.infolist():
                for rows, columns in _extents(member.filename, archive.read(member)):
                    limits.require_extent(str(path), rows, columns)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError) as error:
        raise file_error(path, f"This is not a workbook that can be read ({error}).") from error


def _extents(name: str, xml: bytes) -> Iterator[tuple[int, int]]:
    """For each sheet, the last row and column that hold anything."""
    if name == "content.xml":
        yield from _ods_extents(xml)
    elif b"sheetData" in xml[:100_000] and _FAR_CELL.search(xml):
        cells = _FILLED_CELL.findall(xml)
        letters = max(
            {own for own, _ in cells}, key=lambda own: (len(own), own.upper()), default=b""
        )
        columns = column_number(letters.decode()) + 1
        yield max((int(row) for _, row in cells), default=0), columns
    elif b"sheetData" in xml[:100_000]:
        far = re.findall(rb"""["'][A-Za-z](\d{7,12})["']""", xml) + _ROW_NUMBER.findall(
            xml[-10_000:]
        )
        yield max(map(int, far), default=0), _NEAR_COLUMNS


def _ods_extents(xml: bytes) -> Iterator[tuple[int, int]]:
    row = column = rows = columns = 0
    for tag, attributes in map(re.Match.groups, _ODS_TAG.finditer(xml)):
        count = int(found[1]) if attributes and (found := _REPEATED.search(attributes)) else 1
        if tag == b"table":
            yield rows, columns
            row = column = rows = columns = 0
        elif tag == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if attributes and b"value" in attributes:
                rows, columns = row, max(columns, column)
    yield rows, columns

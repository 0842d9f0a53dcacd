"""CSV and TSV files: their encodings and separators."""

import codecs
import csv
import io
import re
from functools import partial
from itertools import islice
from pathlib import Path

from solvers.core.errors import Fault, InputError
from storage.files import explained, file_error
from storage.formulas import unguarded
from storage.importers.grid import HEADER_SEARCH_ROWS, Grid, HeaderCount, Rows

SUFFIXES = (".csv", ".tsv")
_SEPARATORS = ",;\t"
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(\r\n?|\n)')
_HEAD_CHARACTERS = 100_000


def grids_in(folder: Path, notes: list[str]) -> list[Grid]:
    with explained(folder, "read"):
        paths = sorted(path for path in folder.iterdir() if path.suffix.lower() in SUFFIXES)
    return [grid_of(path, notes) for path in paths if not path.name.startswith((".", "~$"))]


def grid_of(path: Path, notes: list[str]) -> Grid:
    return Grid(path.stem, path.name, partial(_read, path, notes))


def read_text(path: Path, notes: list[str]) -> str:
    with explained(path, "read"):
        content = path.read_bytes()
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace").replace("\ufffd", "\0")
        notes.append(f"{path.name} is not UTF-8 and was read as Windows-1252; check its accents.")
    if "\0" in text:
        raise file_error(path.name, "This is not text in a known encoding. Save it as CSV UTF-8.")
    return text


def _read(path: Path, notes: list[str], headers_in: HeaderCount) -> Rows:
    text = read_text(path, notes)
    rows: list[list[str]] = []
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = declared[1], text[declared.end() :]
        rows.append([])
    else:
        head = text.lstrip()[:_HEAD_CHARACTERS]
        separator = max(_SEPARATORS, key=lambda tried: _most_headers(head, tried, headers_in))
    try:
        lines = io.StringIO(text, newline="")
        rows.extend(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except (csv.Error, ValueError) as error:
        cause = f"A quotation mark is unpaired, or a cell is too long ({error})."
        raise InputError(Fault(cause, path.name, len(rows) + 1)) from error
    return [list(map(unguarded, row)) for row in rows] if "'" in text else rows


def _most_headers(head: str, separator: str, headers_in: HeaderCount) -> int:
    rows = csv.reader(io.StringIO(head, newline=""), delimiter=separator)
    return max(map(headers_in, islice(filter(any, rows), HEADER_SEARCH_ROWS)), default=0)

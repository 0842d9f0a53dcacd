"""CSV and TSV files, and their separators."""

import csv
import io
import re
from functools import partial
from itertools import islice
from pathlib import Path

from solvers.core.errors import Fault, InputError
from solvers.core.words import listed
from storage.files import explained
from storage.formulas import unguarded
from storage.importers import limits
from storage.importers.encoding import read_text
from storage.importers.grid import HEADER_SEARCH_ROWS, Content, Grid, HeaderCount

SUFFIXES = (".csv", ".tsv")
_SEPARATORS = ",;\t|"
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(\r\n?|\n)', re.IGNORECASE)
_HEAD_CHARACTERS = 100_000
_NO_DATA = re.compile(r"(?i)\.shiftwright|^(thumbs\.db|desktop\.ini)$")
_MOST_NAMED = 20


def grids_in(folder: Path, notes: list[str], encoding: str | None) -> list[Grid]:
    with explained(folder, "read"):
        files = sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~$")))
        paths = [path for path in files if path.suffix.lower() in SUFFIXES]
        others = [
            path.name
            for path in files
            if path.suffix.lower() not in SUFFIXES
            and not _NO_DATA.search(path.name)
            and path.is_file()
        ]
    limits.require(folder, "A folder", len(paths), limits.MOST_SHEETS, "CSV files")
    if others:
        names, verb = listed(others, most=_MOST_NAMED), "were" if others[1:] else "was"
        notes.append(f"Only a folder's CSV and TSV files are read, so {names} {verb} left out.")
    return [grid_of(path, notes, encoding) for path in paths]


def grid_of(path: Path, notes: list[str], encoding: str | None) -> Grid:
    return Grid(path.stem, path.name, partial(_read, path, notes, encoding))


def _read(path: Path, notes: list[str], encoding: str | None, headers_in: HeaderCount) -> Content:
    text = read_text(path, notes, encoding)
    rows: list[list[str]] = []
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = declared[1], text[declared.end() :]
        rows.append([])
    else:
        head = text.lstrip(f"{_SEPARATORS} \r\n")[:_HEAD_CHARACTERS]
        separator = max(_SEPARATORS, key=lambda tried: _fitness(head, tried, headers_in))
    limits.require(path.name, "A table", max(map(text.count, "\r\n")), limits.MOST_ROWS, "rows")
    limits.require(path.name, "A table", text.count(separator), limits.MOST_CELLS, "cells")
    try:
        lines = io.StringIO(text, newline="")
        rows.extend(
            csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=True)
        )
    except (csv.Error, ValueError, TypeError) as error:
        cause = f"A quotation mark is unpaired, or a cell is too long ({error})."
        raise InputError(Fault(cause, path.name, len(rows) + 1)) from error
    return Content([list(map(unguarded, row)) for row in rows] if "'" in text else rows, separator)


def _fitness(head: str, separator: str, headers_in: HeaderCount) -> tuple[int, int]:
    """The headers that it reveals or, where none are known, the rows that it splits."""
    lines = csv.reader(io.StringIO(head, newline=""), delimiter=separator, skipinitialspace=True)
    rows = [*islice(filter(any, lines), HEADER_SEARCH_ROWS)]
    return max(map(headers_in, rows), default=0), sum(len(row) > 1 for row in rows)

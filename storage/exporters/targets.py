"""Where tables may be written, and in which form."""

import hashlib
import os
from collections.abc import Collection
from pathlib import Path

from solvers.core.dataset import Dataset
from solvers.core.schema import SETTINGS
from solvers.core.sheet import Tables
from solvers.core.words import listed, quoted
from solvers.kinds import KINDS
from storage.exporters import csv_tables
from storage.files import (
    exists,
    file_error,
    require_replaceable,
    require_writable_folder,
    write_files,
)

CSV, XLSX, PDF, PNG, ICS = ALL_FORMS = ".csv", ".xlsx", ".pdf", ".png", ".ics"
FOLDER = ""
_NO_FOLDERS = (
    *ALL_FORMS,
    ".xls",
    ".xlsm",
    ".ods",
    ".json",
    ".tsv",
    ".txt",
    ".jpg",
    ".svg",
    ".html",
    ".shiftwright",
)


def checked_form(path: Path, offered: Collection[str] = ALL_FORMS) -> str:
    """By its suffix. A path is refused here before any work is done for it."""
    is_folder = exists(path) and path.is_dir()
    form = path.suffix.lower() if path.suffix.lower() in _NO_FOLDERS and not is_folder else FOLDER
    if form and form not in offered:
        forms = listed(map(quoted, offered), "or")
        raise file_error(
            path, f"This cannot be written as {quoted(form)}. Name a folder, or use {forms}."
        )
    inputs = {table.name for kind in KINDS.values() for table in (SETTINGS, *kind.tables)}
    if form == CSV and path.stem.lower() in inputs and path.exists():
        raise file_error(path, "This is a table of an instance. Choose another name.")
    if form:
        require_replaceable(path)
    require_writable_folder(path.parent if form else path)
    return form


def source_identity(source: Path) -> str:
    """In place of `Project.identity`, for a roster that is in no project."""
    return hashlib.sha256(os.fsencode(source.resolve())).hexdigest()


def export_roster(roster: Tables, path: Path, separator: str = ",") -> None:
    """A `.csv` path gets the assignments; a folder or a workbook gets every table."""
    form = checked_form(path, (CSV, XLSX))
    if form == CSV:
        rows = csv_tables.table_rows(roster["assignments"], separator)
        csv_tables.write_file(rows, path, separator)
    elif form == XLSX:
        from storage.exporters.workbook import Book  # The library is slow to load.

        book = Book()
        for sheet in roster.values():
            book.add_table(sheet)
        write_files([(path, book.finished())])
    else:
        csv_tables.write_folder(roster, path, True, separator)


def export_data(data: Dataset, path: Path, separator: str = ",", as_template: bool = False) -> None:
    from storage.exporters import templates

    data = templates.with_every_setting(data) if as_template else data
    if checked_form(path, (XLSX,)):
        templates.write_workbook(data, path)
    elif as_template:
        templates.write_template_folder(data, path)
    else:
        csv_tables.write_folder(data.tables, path, separator=separator)

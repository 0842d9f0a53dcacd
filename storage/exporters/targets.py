"""Choosing the form of an export from its path."""

from pathlib import Path

from solvers.core.schema import SETTINGS
from solvers.core.sheet import Tables
from solvers.core.words import quoted
from solvers.kinds import KINDS
from storage.exporters import csv_tables
from storage.files import exists, file_error, require_writable_folder

_OTHER_FORMS = (".xlsx", ".xls", ".ods", ".pdf", ".png", ".ics", ".json", ".tsv", ".shiftwright")


def check_target(path: Path) -> None:
    """Refuse a path before any work is done for it."""
    exists(path)  # A name that the system cannot take fails here, with a sentence.
    if path.suffix.lower() in _OTHER_FORMS and not path.is_dir():
        cause = (
            f"Export to {quoted(path.suffix)} is not supported yet. Name a folder or a CSV file."
        )
        raise file_error(path, cause)
    inputs = {table.name for kind in KINDS.values() for table in (SETTINGS, *kind.tables)}
    if _is_one_file(path) and path.stem.lower() in inputs and path.exists():
        raise file_error(
            path, "This is a table of an instance. Choose another name for the roster."
        )
    require_writable_folder(path.parent if _is_one_file(path) else path)


def export_roster(roster: Tables, path: Path) -> None:
    """A `.csv` path gets the assignments; a folder gets every table of the roster."""
    check_target(path)
    if _is_one_file(path):
        csv_tables.write_file(roster["assignments"], path)
    else:
        csv_tables.write_folder(roster, path, even_if_empty=True)


def _is_one_file(path: Path) -> bool:
    return path.suffix.lower() == ".csv" and not path.is_dir()

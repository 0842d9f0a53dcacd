"""Tables as clean CSV files, which import again unchanged."""

import csv
import io
from contextlib import ExitStack
from pathlib import Path

from solvers.core.sheet import Sheet, Tables
from storage.files import replacing
from storage.formulas import guarded


def write_folder(tables: Tables, folder: Path, even_if_empty: bool = False) -> None:
    """No file is replaced until all are written. As a rule, an empty optional table is left out."""
    with ExitStack() as finished:
        for name, sheet in tables.items():
            path = folder / f"{name}.csv"
            if even_if_empty or len(sheet) or not sheet.table.optional or path.exists():
                finished.enter_context(replacing(path)).write_bytes(_content(sheet))


def write_file(sheet: Sheet, path: Path) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(_content(sheet))


def _content(sheet: Sheet) -> bytes:
    unused = [
        column.name
        for column in sheet.table.columns
        if column.optional and all(cell is None for cell in sheet.columns[column.name])
    ]
    names = [name for name in sheet.columns if name not in unused]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(guarded, names))
    writer.writerows(zip(*(map(guarded, sheet.texts(name)) for name in names), strict=True))
    # Excel needs the byte-order mark to read accents; plain ASCII is better off without.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")

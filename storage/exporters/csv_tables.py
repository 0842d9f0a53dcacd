"""Tables as clean CSV files, which import again unchanged."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path

from solvers.core.sheet import Sheet, Tables
from storage.files import write_files
from storage.formulas import guarded, marked_as_text

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t"}


def write_folder(
    tables: Tables, folder: Path, even_if_empty: bool = False, separator: str = ","
) -> None:
    """As a rule, an empty optional table is left out."""
    write_files(
        (path, content(table_rows(sheet, separator), separator))
        for name, sheet in tables.items()
        for path in [folder / f"{name}.csv"]
        if even_if_empty or len(sheet) or not sheet.table.optional or path.exists()
    )


def write_file(rows: Iterable[Sequence[str]], path: Path, separator: str) -> None:
    write_files([(path, content(rows, separator))])


def used_columns(sheet: Sheet) -> list[str]:
    unused = [
        column.name
        for column in sheet.table.columns
        if column.optional
        and not column.usual
        and all(cell is None for cell in sheet.columns[column.name])
    ]
    return [name for name in sheet.columns if name not in unused]


def texts_of(sheet: Sheet, name: str) -> list[str]:
    """In a column of the user's own, an error is only text anyway."""
    texts = sheet.texts(name)
    return texts if name in sheet.extra_columns else [*map(cache(marked_as_text), texts)]


def table_rows(sheet: Sheet, separator: str = ",") -> Iterator[Sequence[str]]:
    """An Excel that separates by semicolons also has decimal commas."""

    def texts(name: str) -> list[str]:
        if separator != ";" or sheet.table.column(name).type.stored_as is not float:
            return texts_of(sheet, name)
        # A fourth decimal keeps three from looking like thousands.
        return [text.replace(".", ",") + "0" * (text[-4:-3] == ".") for text in sheet.texts(name)]

    names = used_columns(sheet)
    yield names
    yield from zip(*map(texts, names), strict=True)


def content(rows: Iterable[Sequence[str]], separator: str = ",") -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([*map(guarded, row)] for row in rows)
    # Excel needs the byte-order mark to read accents; plain ASCII is better off without.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")

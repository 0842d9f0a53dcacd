"""An instance as a workbook or folder to go on working in, with help beside it."""

from collections.abc import Iterator
from pathlib import Path

from solvers.core.dataset import Dataset
from solvers.core.schema import SETTINGS, Column
from solvers.core.sheet import Sheet
from solvers.core.words import with_quotes
from storage.exporters import csv_tables
from storage.exporters.workbook import HEADER, MOST_ROWS, Book, Worksheet
from storage.files import write_files

_HELP = ("table", "column or setting", "needed", "if blank", "what it is", "what to type")


def write_workbook(data: Dataset, path: Path) -> None:
    book = Book()
    for sheet in _sheets(data):
        made = book.add_table(sheet, [*sheet.columns])
        for place, name in enumerate(sheet.columns):
            _guide(book, made, place, sheet.table.column(name))
    book.add_rows("Help", _HELP, [*_help(data)], widest=90)
    write_files([(path, book.finished())])


def write_template_folder(data: Dataset, folder: Path) -> None:
    files = {
        f"{sheet.table.name}.csv": [
            [*sheet.columns],
            *zip(*map(sheet.texts, sheet.columns), strict=True),
        ]
        for sheet in _sheets(data)
    }
    files["help.csv"] = [_HELP, *_help(data)]
    write_files((folder / name, csv_tables.content(rows)) for name, rows in files.items())


def with_every_setting(data: Dataset) -> Dataset:
    """A row for each, so that a template shows what can be set."""
    sheet = data.tables[SETTINGS.name]
    lacking = (s.name for s in data.kind.settings if s.name not in sheet.columns["key"])
    rows = ({"key": key, "value": data.written_settings.get(key)} for key in lacking)
    return Dataset.checked(
        data.kind,
        {**data.tables, SETTINGS.name: sheet.changed(dict(enumerate(rows, sheet.next_number)))},
    )


def _sheets(data: Dataset) -> list[Sheet]:
    return [data.tables[table.name] for table in (*data.kind.tables, SETTINGS)]


def _guide(book: Book, sheet: Worksheet, place: int, column: Column) -> None:
    """Needed columns have darker headers. Each says what it takes when a cell is chosen."""
    look = HEADER if column.optional else {**HEADER, "bg_color": "#2360cf", "font_color": "#ffffff"}
    book.write(sheet, 0, place, column.name, **look)
    width = 19 if column.type.stored_as is str else 10
    sheet.set_column(place, place, max(width, len(column.name) + 5), book.column_style(column))
    rule: dict[str, object] = {"validate": "any"}
    if column.type.choices and not column.type.has_items:
        rule = {"validate": "list", "source": [*column.type.choices], "error_type": "warning"}
    if column.help:
        hint = with_quotes(f"{_guidance(column)} Type {column.type.expected}.")[:255]
        sheet.data_validation(0, place, MOST_ROWS - 1, place, {**rule, "input_message": hint})


def _guidance(column: Column) -> str:
    return column.help + f" For example `{column.example}`." * bool(column.example)


def _help(data: Dataset) -> Iterator[tuple[str, ...]]:
    for table in (*data.kind.tables, SETTINGS):
        yield table.name, "", "no" if table.optional else "yes", "", with_quotes(table.help), ""
        for own in data.kind.settings if table is SETTINGS else table.columns:
            default = "" if own.default is None else own.type.format(own.default)
            yield (
                "",
                own.name,
                "no" if own.optional else "yes",
                default,
                with_quotes(_guidance(own)),
                with_quotes(own.type.expected),
            )

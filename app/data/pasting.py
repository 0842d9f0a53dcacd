"""Where the cells of a pasted block go, and in which unit they are."""

from collections.abc import Sequence

from app.data.entries import to_typed
from app.data.models import Entry, SettingsModel, SheetModel
from solvers.core.schema import Column
from solvers.core.words import counted, listed, quoted
from storage.importers.grid import plain
from storage.importers.layout import column_names
from storage.importers.units import MINUTES, under_header, unit_in

_Rows = Sequence[Sequence[str]]


def placed(sheet: SheetModel, rows: _Rows, top: int, left: int) -> list[Entry]:
    """Under a row of headers, each column goes to its own. A ValueError says why not."""
    if isinstance(sheet, SettingsModel) and not left and len(rows[0]) > 1:
        return _settings(sheet, rows)
    width, names = max(map(len, rows)), [column.name for column in sheet.columns]
    places, table = [*range(left, left + width)], sheet.working.data.tables[sheet.table].table
    labels = {plain(column.title): column.name for column in table.columns if column.label}
    headers = column_names(table, titles := rows[0], labels)
    columns = [*map(table.column, headers)]
    if len({*headers} & {*names}) == width and len(rows) > 1:
        places = [*map(names.index, headers)]
        rows = [[*map(_as_typed, row, titles, columns)] for row in rows[1:]]
    elif len(rows) > 1 and any(column.most_hours for column in columns):
        # Taken for a row like any other, the header would no longer say what its unit is.
        unknown = [quoted(t) for t, name in zip(titles, headers, strict=True) if name not in names]
        what = f"no column {listed(unknown, 'or')}" if unknown else "a column for each header only"
        raise ValueError(f"{quoted(table.title)} has {what}, so nothing was pasted.")
    if max(places) >= len(names) or (not sheet.grows and top + len(rows) > sheet.rowCount()):
        size = f"{counted(len(rows), 'row')} of {counted(width, 'column')}"
        raise ValueError(f"There is no room here for {size}, so nothing was pasted.")
    return [
        (top + n, place, text)
        for n, row in enumerate(rows)
        for place, text in zip(places, row, strict=False)
    ]


def _as_typed(text: str, header: str, column: Column) -> str:
    """A header that names a unit beats the window's."""
    if column.most_hours:
        return to_typed(column, text) if unit_in(header) == MINUTES else text
    return under_header(text, header, column)


def _settings(sheet: SettingsModel, rows: _Rows) -> list[Entry]:
    """Each value goes to the setting that is named beside it."""
    settings = [sheet.cell(row, sheet.VALUE).column for row in range(sheet.rowCount())]
    known = {plain(name): n for n, own in enumerate(settings) for name in (own.title, own.name)}
    rows = [row for row in rows if len(row) > 1 and plain(row[0]) not in ("key", "setting", "kind")]
    if unknown := [quoted(name) for name, *_ in rows if plain(name) not in known]:
        raise ValueError(
            f"There is no setting {listed(unknown, 'or')} here, so nothing was pasted."
        )
    return [(known[plain(name)], sheet.VALUE, value) for name, value, *_ in rows]

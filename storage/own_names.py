"""Notes on the user's own columns and settings that gave way to official ones."""

from collections.abc import Iterator

from solvers.core.dataset import Dataset
from solvers.core.schema import OWN, SETTINGS
from solvers.core.words import quoted
from storage.importers.grid import plain


def displaced(data: Dataset) -> Iterator[str]:
    """A note lasts until the official one is filled in."""
    for sheet in data.tables.values():
        unused = {
            plain(column.name): column.name
            for column in sheet.table.columns
            if all(cell is None for cell in sheet.columns[column.name])
        }
        for own in sheet.extra_columns:
            if own.endswith(OWN) and (name := unused.get(plain(own.removesuffix(OWN)))):
                yield (
                    f"{sheet.table.name}: {quoted(name)} is now a column of Shiftwright's. Yours "
                    f"is kept as {quoted(own)}, and is not used."
                )
    keys = data.tables[SETTINGS.name].columns["key"]
    unset = {plain(setting.name): setting.name for setting in data.kind.settings}
    for own in keys:
        name = unset.get(plain(own.removesuffix(OWN)))
        if own.endswith(OWN) and name and name not in keys:
            yield (
                f"{quoted(name)} is now a setting of Shiftwright's. Yours is kept as "
                f"{quoted(own)}, and is not used."
            )

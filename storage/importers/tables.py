"""Matching grids to a kind's declared tables. This is the one path for every kind and container."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from solvers.core.dataset import KIND_KEY, Dataset
from solvers.core.errors import Fault, InputError
from solvers.core.kind import AnyKind
from solvers.core.schema import SETTINGS, Table
from solvers.core.sheet import Sheet, Tables
from solvers.core.words import closest, did_you_mean, listed, quoted
from solvers.kinds import KINDS
from storage.importers.columns import read_sheet
from storage.importers.grid import Grid, plain
from storage.importers.spelling import respelled
from storage.importers.tidy import tidy

_MISSPELLING = 0.85


def read_dataset(grids: Sequence[Grid], origin: str, notes: list[str]) -> Dataset:
    kind = _kind_of(grids, origin)
    faults: list[Fault] = []
    sheets, unused = _read_tables(grids, (SETTINGS, *kind.tables), origin, faults, notes)
    notes.extend(
        f"{grid.source} is not a table of `{kind.name}` and was left out." for grid in unused
    )
    if SETTINGS.name in sheets:
        sheets[SETTINGS.name] = _tidy_settings(sheets[SETTINGS.name], kind, notes)
    dataset = Dataset.checked(kind, respelled(sheets, sheets), faults)
    return replace(dataset, notes=tuple(notes))


def read_roster(grids: Sequence[Grid], origin: str, data: Dataset, notes: list[str]) -> Tables:
    faults: list[Fault] = []
    sheets, _ = _read_tables(grids, data.kind.roster_tables, origin, faults, notes)
    return data.checked_roster(respelled(sheets, data.tables), faults)


def with_typed_settings(data: Dataset, typed: Mapping[str, object], origin: str) -> Dataset:
    """Replace settings with values as someone typed them."""
    tidied = (tidy_setting(data.kind, key, str(value)) for key, value in typed.items())
    return data.with_settings(dict(tidied), origin)


def tidy_setting(kind: AnyKind, key: str, text: str) -> tuple[str, str]:
    """A setting as someone typed it, in clean form as far as it can be understood."""
    for setting in kind.settings:
        if plain(setting.name) == plain(key):
            with suppress(ValueError):
                return setting.name, tidy(setting.type, text.strip())
            return setting.name, text
    return KIND_KEY if plain(key) == KIND_KEY else key, text


def _grids_for(table: Table, grids: Sequence[Grid]) -> list[Grid]:
    for name in (table.name, table.name.removesuffix("s"), f"{table.name}s", *table.aliases):
        if found := [grid for grid in grids if plain(grid.name) == plain(name)]:
            return found
    return []


def _kind_of(grids: Sequence[Grid], origin: str) -> AnyKind:
    for grid in _grids_for(SETTINGS, grids):
        settings = read_sheet(grid, SETTINGS, [], [])
        for number, key, name in settings.records("key", "value"):
            if not key or plain(key) != KIND_KEY or not name:
                continue
            if name.casefold() in KINDS:
                return KINDS[name.casefold()]
            known = listed(map(quoted, KINDS), "or")
            cause = f"This version cannot plan the kind {quoted(name)}; it plans {known}."
            raise InputError(settings.fault(number, "value", cause + did_you_mean(name, KINDS)))

    def fit(kind: AnyKind) -> tuple[int, int]:
        present = [table for table in kind.tables if _grids_for(table, grids)]
        return len(present), -sum(not t.optional for t in kind.tables if t not in present)

    best = max(KINDS.values(), key=fit)
    if not fit(best)[0]:
        wanted = "; ".join(
            f"{quoted(kind.name)} needs {listed(t.name for t in kind.tables if not t.optional)}"
            for kind in KINDS.values()
        )
        raise InputError(
            Fault(f"No CSV file or sheet here is named for a table: {wanted}.", origin)
        )
    return best


def _read_tables(
    grids: Sequence[Grid],
    tables: Sequence[Table],
    origin: str,
    faults: list[Fault],
    notes: list[str],
) -> tuple[dict[str, Sheet], list[Grid]]:
    """The sheets that could be read, and the grids that belong to no table."""
    matches = {table.name: _grids_for(table, grids) for table in tables}
    unused = [grid for grid in grids if not any(grid in found for found in matches.values())]
    sheets = {}
    for table in tables:
        found = matches[table.name]
        if len(found) > 1:
            both = listed(grid.source for grid in found)
            faults.append(Fault(f"{both} hold the same table. Keep one.", origin))
        elif found:
            try:
                sheets[table.name] = read_sheet(found[0], table, faults, notes)
            except InputError as error:
                faults.extend(error.faults)
        elif near := closest(table.name, (grid.name for grid in unused), _MISSPELLING):
            cause = f"{quoted(near)} is not a table. Did you mean {quoted(table.name)}?"
            faults.append(Fault(cause, origin))
        elif not table.optional:
            cause = f"The table {quoted(table.name)} is missing ({table.name}.csv, or a sheet)."
            faults.append(Fault(cause, origin))
    return sheets, unused


def _tidy_settings(sheet: Sheet, kind: AnyKind, notes: list[str]) -> Sheet:
    known = {KIND_KEY, *(setting.name for setting in kind.settings)}
    changes = {}
    for number, row in zip(sheet.numbers, sheet.rows(), strict=True):
        if row["key"]:
            key, text = tidy_setting(kind, row["key"], row["value"] or "")
            changes[number] = {**row, "key": key, "value": text or None}
            if key not in known:
                notes.append(f"{sheet.source}: the setting {quoted(key)} is kept but not used.")
    return sheet.changed(changes)

"""Which kind of problem some grids hold, and which table each of them is."""

import re
from collections.abc import Sequence
from dataclasses import replace

from solvers.core.dataset import KIND_KEY
from solvers.core.errors import Fault, InputError
from solvers.core.kind import AnyKind
from solvers.core.schema import SETTINGS, Table
from solvers.core.words import did_you_mean, listed, quoted
from solvers.kinds import KINDS
from solvers.shifts.tables import COVER
from storage.importers.grid import Grid, plain
from storage.importers.layout import laid_out
from storage.importers.newcomers import has_header_of, is_staffing_as_cover
from storage.importers.reading import Reading

DEMAND = "demand"  # It may come as a sheet for each skill, such as `Demand - sales`.


def grids_for(table: Table, grids: Sequence[Grid], reading: Reading) -> list[Grid]:
    if chosen := [grid for grid in grids if reading.tables.get(plain(grid.name)) == table.name]:
        return chosen
    free = [g for g in grids if plain(g.name) not in reading.tables and not g.is_hidden]
    singular = re.sub(r"ies$", "y", table.name).removesuffix("s")
    for name in (table.name, singular, re.sub(r"y$", "ie", table.name) + "s", *table.aliases):
        named = (grid for grid in free if plain(grid.name) == plain(name))
        if found := [grid for grid in named if has_header_of(table, grid, reading)]:
            return found
    if table is COVER:
        return [grid for grid in free if is_staffing_as_cover(grid, reading)]
    return [grid for grid in free if table.name == DEMAND and skill_in_name(grid)]


def hidden_grids_for(table: Table, grids: Sequence[Grid], reading: Reading) -> list[Grid]:
    """Those that would be this table, if they were shown."""
    hidden = [replace(grid, is_hidden=False) for grid in grids if grid.is_hidden]
    return grids_for(table, hidden, reading)


def skill_in_name(grid: Grid) -> str | None:
    found = re.fullmatch(rf"\s*{DEMAND}[-_:( ]+(.+?)\)?\s*", grid.name, re.IGNORECASE)
    return found[1] if found else None


def kind_of(grids: Sequence[Grid], reading: Reading, origin: str) -> AnyKind:
    if reading.kind in KINDS:
        return KINDS[reading.kind]
    for grid in grids_for(SETTINGS, grids, reading):
        raw = laid_out(grid, SETTINGS, reading.columns.get(SETTINGS.name, {}), [])
        cells = (raw.columns.get(name, ()) for name in ("key", "value"))
        for number, key, name in zip(raw.numbers, *cells, strict=False):
            if plain(key) != KIND_KEY or not name.strip():
                continue
            if plain(name) in KINDS:
                return KINDS[plain(name)]
            known = listed(map(quoted, KINDS), "or")
            cause = f"This version cannot plan the kind {quoted(name)}; it plans {known}."
            raise InputError(Fault(cause + did_you_mean(name, KINDS), raw.source, number, "value"))

    def fit(kind: AnyKind) -> tuple[bool, int, int, int]:
        present = [
            table
            for table in kind.tables
            if grids_for(table, grids, reading) or hidden_grids_for(table, grids, reading)
        ]
        named = sum(plain(grid.name) == plain(table.name) for table in present for grid in grids)
        given = {table.name for table in present}
        lacking = sum(not t.optional and given.isdisjoint((t.name, *t.unless)) for t in kind.tables)
        return not lacking, named, len(present), -lacking

    best = max(KINDS.values(), key=fit)
    if not fit(best)[2]:
        wanted = "; ".join(
            f"{quoted(kind.name)} needs {listed(t.name for t in kind.tables if not t.optional)}"
            for kind in KINDS.values()
        )
        raise InputError(
            Fault(f"No CSV file or sheet here is named for a table: {wanted}.", origin)
        )
    return best

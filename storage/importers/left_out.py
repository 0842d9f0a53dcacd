"""Notes on the files and sheets that an import does not read."""

from collections.abc import Iterator, Mapping, Sequence

from solvers.core.dataset import Dataset
from solvers.core.errors import Fault
from solvers.core.kind import AnyKind
from solvers.core.schema import SETTINGS, Table
from solvers.core.sheet import Tables
from solvers.core.words import listed, quoted
from storage.exporters.as_exported import AS_EXPORTED, ROTA
from storage.exporters.day_grid import DayGrid
from storage.importers.grid import Grid, plain
from storage.importers.layout import Raw
from storage.importers.reading import LEFT_OUT, Reading
from storage.importers.unused import suggested_by

REPORTS = ("grid", "totals", "unplanned", "score")  # An exported roster has these too.
_HELP = "help"  # So has exported data.


def _is_export(grids: Sequence[Grid]) -> bool:
    return {"assignments", "score"} <= {plain(grid.name) for grid in grids}


def hidden_doubt(grid: Grid, table: Table) -> Fault:
    """With no visible sheet in its place, it may be last year's or just out of the way."""
    cause = (
        f"This sheet is hidden, and no other is the table {quoted(table.name)}, "
        "so it may or may not count."
    )
    option = f'--map "{grid.name}={table.name}" to read it, or --map "{grid.name}=" to leave it out'
    return Fault(cause, grid.source, option=option)


def beside_instance(
    rest: Sequence[Grid],
    grids: Sequence[Grid],
    found: Mapping[str, Raw],
    kind: AnyKind,
    reading: Reading,
) -> Iterator[str]:
    """`rest` are those of the `grids` that were not read."""
    tables = {plain(table.name): table for table in kind.tables}
    rosters = {table.name for table in kind.roster_tables}
    read = {
        plain(name): raw for raw in found.values() for name in (raw.table.name, *raw.table.aliases)
    }
    for grid in _not_ours(rest, grids, kind):
        name = plain(grid.name)
        if reason := _plain_reason(grid, reading):
            yield reason
        elif reading.tables.get(name, name) in rosters:
            yield f"{grid.source} is part of a roster, and was not read as part of the data."
        elif raw := read.get(name):
            yield f"{grid.source} was left out, since {quoted(raw.table.name)} is {raw.source}."
        elif table := tables.get(name):
            columns = listed((quoted(column.name) for column in table.columns), most=12)
            yield (
                f"{grid.source} was taken for your own and left out. The table "
                f"{quoted(table.name)} has the columns {columns}."
            )
        else:
            yield _no_table(grid, kind)


def beside_roster(
    rest: Sequence[Grid], grids: Sequence[Grid], kind: AnyKind, reading: Reading
) -> Iterator[str]:
    tables = (*kind.tables, *kind.roster_tables, SETTINGS)
    names = {plain(name) for table in tables for name in (table.name, *table.aliases)}
    others = []
    for grid in _not_ours(rest, grids, kind):
        if reason := _plain_reason(grid, reading):
            yield reason
        elif plain(grid.name) in names:
            others.append(quoted(grid.name))
        else:
            yield _no_table(grid, kind)
    if others:
        yield f"Only the roster was read, and not {listed(others, 'or', len(others))} beside it."


def edited_grids(grids: Sequence[Grid], data: Dataset, roster: Tables) -> Iterator[str]:
    """An export has its roster twice, and a planner may well change only the grid."""
    for grid in (g for g in grids if plain(g.name) == "grid" and _is_export(grids)):
        written = DayGrid.of(data.assess(roster)).rows()
        if not grid.is_hidden and _filled(grid.read(len).rows) != _filled([*written]):
            yield (
                f"{grid.source} differs from `assignments`, and was left out. To read it "
                f'instead, map it (--map "{grid.name}=assignments").'
            )


def _filled(rows: Sequence[Sequence[str]]) -> set[tuple[str, str, str]]:
    """Each cell of a grid with its person and day, whatever their order and spacing."""
    return {
        (plain(row[0]), day, plain(cell))
        for row in rows[1:]
        for day, cell in zip(rows[0][1:], row[1:], strict=False)
        if cell.strip()
    }


def _not_ours(rest: Sequence[Grid], grids: Sequence[Grid], kind: AnyKind) -> Iterator[Grid]:
    """What an export adds only repeats or explains its tables."""
    ours = {*REPORTS} if _is_export(grids) else set()
    if any(plain(grid.name) == plain(AS_EXPORTED) for grid in grids):
        ours |= {*REPORTS, plain(ROTA), plain(AS_EXPORTED)}
    if any(plain(grid.name) == "assignments" for grid in grids):
        ours |= {plain(table.name) for table in kind.derived_tables}
    if {plain(table.name) for table in kind.tables} <= {plain(grid.name) for grid in grids}:
        ours.add(_HELP)
    return (grid for grid in rest if plain(grid.name) not in ours)


def _plain_reason(grid: Grid, reading: Reading) -> str | None:
    if reading.tables.get(plain(grid.name)) == LEFT_OUT:
        return f"{grid.source} was left out, as you chose."
    return f"{grid.source} is hidden, and was left out." if grid.is_hidden else None


def _no_table(grid: Grid, kind: AnyKind) -> str:
    said = f"{grid.source} is not a table of {quoted(kind.name)} and was left out."
    if not (meant := suggested_by(plain(grid.name), kind.tables)):
        return said
    return f'{said} If it is {quoted(meant)}, say so (--map "{grid.name}={meant}").'


def idle_mappings(
    grids: Sequence[Grid], found: Mapping[str, Raw], kind: AnyKind, reading: Reading
) -> Iterator[str]:
    """Those of a sheet or a header that is not there. A roster's may be for another file."""
    if not reading.is_typed:
        return
    sheets, rosters = {plain(grid.name) for grid in grids}, {t.name for t in kind.roster_tables}
    for sheet, table in reading.tables.items():
        if sheet not in sheets and table and table not in rosters:
            yield f"No sheet or file is called {quoted(sheet)}, so mapping it changed nothing."
    for table, chosen in reading.columns.items():
        raws = [raw for raw in found.values() if raw.table.name == table]
        headers = {plain(title) for raw in raws for title in raw.titles.values()}
        for header, column in chosen.items():
            if header not in headers and column and table not in rosters:
                yield f"{table} has no header {quoted(header)}, so mapping it changed nothing."

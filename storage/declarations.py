"""Keeping a project's tables in step with its kind's declarations.

A project records the tables, columns and settings that it was made for. So an optional one can be
declared with no migration step: an older project gains it on opening, and an older Shiftwright
refuses a project that has it.
"""

import json
from collections.abc import Collection, Iterator, Mapping

from sqlite_utils import Database

from solvers.core.dataset import KIND_KEY, meant_setting
from solvers.core.kind import AnyKind
from solvers.core.schema import SETTINGS, Table, own_name
from storage.importers.grid import plain
from storage.rows import Owner, StoredTable

Name = tuple[str, str]
"""A table and one of its columns, or `settings` and a key."""


def declared(kind: AnyKind) -> set[Name]:
    tables = (*kind.tables, *kind.roster_tables)
    columns = {(table.name, column.name) for table in tables for column in table.columns}
    return columns | {(SETTINGS.name, setting.name) for setting in kind.settings}


def recorded(db: Database) -> set[Name]:
    return set(db.execute("SELECT table_name, name FROM declarations"))


def record(db: Database, kind: AnyKind) -> None:
    db.execute("DELETE FROM declarations")
    db.conn.executemany("INSERT INTO declarations VALUES (?, ?)", sorted(declared(kind)))


def conform(db: Database, kind: AnyKind) -> None:
    """What the user had under a name that is now declared is renamed, and stays their own."""
    new = declared(kind) - recorded(db)
    for table, owner in _stored_tables(db, kind):
        StoredTable(db, table, owner).reshape()
    for table in (*kind.tables, *kind.roster_tables):
        taken = {plain(column) for name, column in new if name == table.name}
        _rename_own_columns(db, table, taken)
    _rename_own_settings(db, [key for name, key in new if name == SETTINGS.name], kind)
    record(db, kind)


def _stored_tables(db: Database, kind: AnyKind) -> Iterator[tuple[Table, Owner | None]]:
    yield from ((table, None) for table in kind.tables)
    yield from ((table, Owner("plan")) for table in kind.roster_tables)
    if _has_scenario_tables(db):
        yield from ((table, Owner("scenario")) for table in kind.tables)


def _has_scenario_tables(db: Database) -> bool:
    return db.table(f"scenario_{SETTINGS.name}").exists()


def _rename_own_columns(db: Database, table: Table, taken: Collection[str]) -> None:
    """Also those that differ only in spelling, which an export could not tell apart."""
    query = "SELECT DISTINCT name FROM extra_columns WHERE table_name = ?"
    own = [name for (name,) in db.execute(query, (table.name,))]
    names = {name: own_name(name, own) for name in own if plain(name) in taken}
    if not names:
        return
    db.conn.executemany(
        "UPDATE extra_columns SET name = ? WHERE table_name = ? AND name = ?",
        ((new, table.name, old) for old, new in names.items()),
    )
    for stored in (table.name, f"scenario_{table.name}"):
        if db.table(stored).exists():
            _rename_keys(db, stored, "extra", "extra IS NOT NULL", names)
    _rename_keys(db, "drafts", "cells", f"table_name = '{table.name}'", names)


def _rename_keys(
    db: Database, table: str, column: str, where: str, names: Mapping[str, str]
) -> None:
    rows = db.execute(f'SELECT rowid, {column} FROM "{table}" WHERE {where}').fetchall()
    for id, text in rows:
        cells = {names.get(key, key): cell for key, cell in dict(json.loads(text)).items()}
        update = f'UPDATE "{table}" SET {column} = ? WHERE rowid = ?'
        db.execute(update, (json.dumps(cells, ensure_ascii=False), id))


def _rename_own_settings(db: Database, new: Collection[str], kind: AnyKind) -> None:
    """Also those so like a new one that they would now be refused as a slip."""
    official = {KIND_KEY, *(setting.name for setting in kind.settings)}.difference(new)

    def is_taken(key: str) -> bool:
        return key not in official and bool(
            plain(key) in map(plain, new) or meant_setting(key, new)
        )

    for table in (SETTINGS.name, *[f"scenario_{SETTINGS.name}"] * _has_scenario_tables(db)):
        keys = [key for (key,) in db.execute(f"SELECT DISTINCT key FROM {table}")]
        db.conn.executemany(
            f"UPDATE {table} SET key = ? WHERE key = ?",
            [(own_name(key, keys), key) for key in keys if is_taken(key)],
        )
    query = "SELECT rowid, cells FROM drafts WHERE table_name = ?"
    for id, text in db.execute(query, (SETTINGS.name,)).fetchall():
        if is_taken((cells := dict(json.loads(text))).get("key", "")):
            cells["key"] = own_name(cells["key"])
            db.execute("UPDATE drafts SET cells = ? WHERE rowid = ?", (json.dumps(cells), id))

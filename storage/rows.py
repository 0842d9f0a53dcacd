"""A declared table as a real SQLite table.

Its rows are keyed by `row_id`, and a roster's also by `plan`. A scenario's copy of a table is in
`scenario_NAME`, keyed also by `scenario`. The user's own columns are one JSON object in `extra`, so
that no text of theirs becomes a name in SQL.
"""

import json
from collections.abc import Iterable
from itertools import chain, islice, repeat
from typing import NamedTuple

from sqlite_utils import Database

from solvers.core.errors import Fault
from solvers.core.schema import Table
from solvers.core.sheet import RowChanges, Sheet
from storage.importers.columns import typed_sheet

_MOST_VALUES = 999  # In one statement. Every build of SQLite allows this many.


class Owner(NamedTuple):
    """Whose rows they are. `column` is `plan` or `scenario`."""

    column: str
    id: int = 0

    @classmethod
    def of_data(cls, scenario: int | None) -> "Owner | None":
        return None if scenario is None else cls("scenario", scenario)


class StoredTable:
    """The rows of a table that belong to one owner. With none, they are today's data."""

    def __init__(self, db: Database, table: Table, owner: Owner | None = None) -> None:
        self._db, self._table, self._owner = db, table, owner
        self._name = (
            f"scenario_{table.name}" if owner and owner.column == "scenario" else table.name
        )
        self._declared = [column.name for column in table.columns]
        self._owned = f"{owner.column} = {owner.id:d}" if owner else "TRUE"
        self._label: dict[str, object] = {"table_name": table.name, "plan": None, "scenario": None}
        self._label |= {owner.column: owner.id} if owner else {}

    def create(self) -> None:
        owners = [self._owner.column] if self._owner else []
        columns = {column.name: column.type.stored_as for column in self._table.columns}
        self._db.create_table(
            self._name,
            {**dict.fromkeys(owners, int), "row_id": int, **columns, "extra": str},
            pk=(*owners, "row_id") if owners else "row_id",
            not_null=[column.name for column in self._table.columns if not column.optional],
            foreign_keys=[(owner, f"{owner}s", "id") for owner in owners],
            if_not_exists=True,
        )

    def reshape(self) -> None:
        """Bring the table, with every owner's rows, to its declaration."""
        found = {column.name: column.notnull for column in self._db.table(self._name).columns}
        required = {column.name: not column.optional for column in self._table.columns}
        if not found:
            if self._table.optional:
                self.create()
        elif any(found.get(name) != needed for name, needed in required.items()):
            # Renaming the old table instead would take the user's own views along with it.
            self._db.execute(f'CREATE TEMP TABLE old AS SELECT * FROM "{self._name}"')
            self._db.execute(f'DROP TABLE "{self._name}"')
            self.create()
            kept = _quoted(c.name for c in self._db.table(self._name).columns if c.name in found)
            self._db.execute(f'INSERT INTO "{self._name}" ({kept}) SELECT {kept} FROM temp.old')
            self._db.execute("DROP TABLE temp.old")

    def insert(self, sheet: Sheet) -> None:
        self._note_extra_columns(sheet.extra_columns)
        cells: dict[str, Iterable[object]] = {"row_id": sheet.numbers}
        if self._owner:
            cells[self._owner.column] = repeat(self._owner.id)
        for name in self._declared:
            if any(texts := sheet.texts(name)):  # Binding a NULL is slow, and it is the default.
                cells[name] = texts if all(texts) else [text or None for text in texts]
        if extras := sheet.extra_columns:
            cells["extra"] = [
                json.dumps(dict(zip(extras, own, strict=True)), ensure_ascii=False)
                for _, *own in sheet.records(*extras)
            ]
        # Many rows to a statement is several times quicker than `insert_all` or `executemany`.
        rows, row = zip(*cells.values(), strict=False), f"({', '.join('?' * len(cells))})"
        while batch := [*islice(rows, max(1, _MOST_VALUES // len(cells)))]:
            values = ", ".join([row] * len(batch))
            self._db.conn.execute(
                f'INSERT INTO "{self._name}" ({_quoted(cells)}) VALUES {values}', [*chain(*batch)]
            )

    def change(self, changes: RowChanges) -> None:
        self._db.conn.executemany(
            f'DELETE FROM "{self._name}" WHERE {self._owned} AND row_id = ?', zip(changes)
        )
        self.insert(Sheet.from_columns(self._table, {}).changed(changes))

    def delete(self) -> None:
        self._db.execute(f'DELETE FROM "{self._name}" WHERE {self._owned}')

    def read(self, file: str, faults: list[Fault]) -> Sheet:
        """Cells are checked as an import's are, since anyone may have edited the file."""
        name = self._name
        as_text = ", ".join(
            f"""coalesce(CAST("{name}"."{c}" AS TEXT), '')""" for c in self._declared
        )
        rows = self._db.execute(
            f'SELECT row_id, extra, {as_text} FROM "{name}" WHERE {self._owned} ORDER BY row_id'
        ).fetchall()
        numbers, extras, *cells = ([row[i] for row in rows] for i in range(len(self._declared) + 2))
        texts = dict(zip(self._declared, cells, strict=True))
        if extra_columns := self._extra_columns():
            own = [dict(json.loads(extra or "{}")) for extra in extras]
            texts |= {name: [str(row.get(name) or "") for row in own] for name in extra_columns}
        return typed_sheet(self._table, texts, numbers, f"{file}, table {name}", faults)

    def _extra_columns(self) -> list[str]:
        match = " AND ".join(f"{column} IS :{column}" for column in self._label)
        query = f"SELECT name FROM extra_columns WHERE {match} ORDER BY rowid"
        return [name for (name,) in self._db.execute(query, self._label)]

    def _note_extra_columns(self, names: list[str]) -> None:
        known = self._extra_columns()
        self._db.table("extra_columns").insert_all(
            {**self._label, "name": name} for name in names if name not in known
        )


def _quoted(names: Iterable[str]) -> str:
    return ", ".join(f'"{name}"' for name in names)

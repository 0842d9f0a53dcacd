"""A project: one SQLite file with an instance and its plans. Each change is one transaction."""

import json
import secrets
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass, field, fields, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Self

from sqlite_utils import Database

from solvers.core.checks import check_tables
from solvers.core.dataset import KIND_KEY, Dataset
from solvers.core.errors import Fault, InputError, refuse
from solvers.core.kind import AnyKind
from solvers.core.method import Tuning
from solvers.core.schema import SETTINGS, Table
from solvers.core.sheet import Patch, Tables
from solvers.core.words import listed, quoted
from solvers.kinds import KINDS
from storage import declarations, header, migrations
from storage.connection import damaged, transaction
from storage.files import exists, file_error, replacing_database
from storage.importers.reading import Reading
from storage.plans import IMPORTED, Plan, RunRecord, free_name
from storage.rows import Owner, StoredTable


class ChangedElsewhereError(InputError):
    """What this program holds of the project is out of date."""


@dataclass
class Project:
    """`edits` counts changes to rows, by any program. One that has missed some may make none."""

    path: Path
    kind: AnyKind
    edits: int = field(default=0, compare=False)
    was_upgraded: bool = field(default=False, compare=False)  # As it was opened just now.

    @classmethod
    def create(cls, path: Path, data: Dataset, roster: Tables | None = None) -> Self:
        if exists(path):
            raise file_error(path, "This already exists. Choose another name for the project.")
        with replacing_database(path) as scratch:
            scratch.touch()
            with transaction(scratch, write=True, name=path) as db:
                migrations.migrate(db)
                declarations.record(db, data.kind)
                db.execute("INSERT INTO identity VALUES (?)", (secrets.token_hex(16),))
                for sheet in data.tables.values():
                    stored = StoredTable(db, sheet.table)
                    stored.create()
                    stored.insert(sheet)
                for table in data.kind.roster_tables:
                    StoredTable(db, table, Owner("plan")).create()
                if roster:
                    cls(path, data.kind).insert_plan(db, IMPORTED, roster)
        return cls(path, data.kind)

    @classmethod
    def open(cls, path: Path) -> Self:
        """Refuse a foreign, newer or damaged file untouched, and bring an older one up to date."""
        newest = migrations.current_version()
        if (version := header.format_version(path)) > newest:
            cause = f"It has format {version}, and this Shiftwright reads up to {newest}."
            raise file_error(path, f"This project is from a newer version. {cause} Please upgrade.")
        with transaction(path) as db:
            (soundness,) = db.execute("PRAGMA quick_check(1)").fetchone()
            if soundness != "ok":
                raise damaged(path, " ".join(soundness.split()))
            (version,) = db.execute("PRAGMA user_version").fetchone()
            kinds = db.execute("SELECT value FROM settings WHERE key = ?", (KIND_KEY,)).fetchall()
        if not kinds or version < 1:
            raise damaged(path, "its kind or its format is not recorded")
        if kinds[0][0] not in KINDS:
            raise file_error(path, f"The kind {quoted(kinds[0][0])} needs a newer Shiftwright.")
        project = cls(path, KINDS[kinds[0][0]])
        if version < newest or project._lacks_declarations():
            project._upgrade(version)
        with transaction(path) as db:
            project.edits = _edits(db, path)
        return project

    def _lacks_declarations(self) -> bool:
        with transaction(self.path) as db:
            recorded, declared = declarations.recorded(db), declarations.declared(self.kind)
        if not recorded:
            raise damaged(self.path, "its list of tables is missing")
        if unknown := recorded - declared:
            cause = f"This Shiftwright does not know its {quoted('.'.join(min(unknown)))}."
            raise file_error(
                self.path, f"This project is from a newer version. {cause} Please upgrade."
            )
        return recorded != declared

    def _upgrade(self, version: int) -> None:
        path = self.path
        self.copy_to(path.with_name(f"{path.stem} (format {version} backup){path.suffix}"))
        with transaction(path, write=True) as db:
            try:
                migrations.migrate(db)
                declarations.conform(db, self.kind)
            except (TypeError, ValueError) as error:
                raise damaged(path, error) from error
        self.was_upgraded = True

    @contextmanager
    def editing(self) -> Iterator[Database]:
        """A transaction whose changes rest on what was read before."""
        with transaction(self.path, write=True) as db:
            if _edits(db, self.path) != self.edits:
                cause = (
                    "The project was changed in another window or program, so this was not done."
                )
                raise ChangedElsewhereError(Fault(cause, self.path.name))
            yield db
            db.execute("UPDATE edits SET count = count + 1")
        self.edits += 1

    def copy_to(self, path: Path) -> Self:
        if exists(path) and path.samefile(self.path):
            raise file_error(path, "This is the project itself. Choose another name for the copy.")
        with (
            replacing_database(path) as scratch,
            transaction(self.path, name=path) as db,
            closing(sqlite3.connect(scratch)) as copy,
        ):
            db.conn.backup(copy)
        return replace(self, path=path)

    def require_writable(self) -> None:
        """Fail now if a result could not be stored later."""
        with transaction(self.path, write=True) as db:
            db.execute(f"PRAGMA user_version = {migrations.current_version()}")
            db.rollback()

    def identity(self) -> str:
        """What sets its calendars' events apart from other projects'. A copy has the same.

        It is empty in a project from before there were any, whose events so keep their UIDs.
        """
        with transaction(self.path) as db:
            if not db.table("identity").exists():
                return ""
            return "".join(str(token) for (token,) in db.execute("SELECT token FROM identity"))

    def read_dataset(self, scenario: int | None = None) -> Dataset:
        faults: list[Fault] = []
        tables = self._read((SETTINGS, *self.kind.tables), Owner.of_data(scenario), faults)
        return Dataset.checked(self.kind, tables, faults)

    def read_roster(self, plan: Plan) -> Tables:
        """It may name things that its data has lost since."""
        faults: list[Fault] = []
        tables = self._read(self.kind.roster_tables, _owner(plan), faults)
        refuse([*faults, *check_tables(tables, {})])
        return tables

    def plans(self) -> list[Plan]:
        """In the order they were made."""
        with transaction(self.path) as db:
            return self._plans(db, "id")

    def latest_plan(self) -> Plan | None:
        """The plan that was made or edited last."""
        with transaction(self.path) as db:
            return next(iter(self._plans(db, "changed_at DESC, id DESC")), None)

    def plan_named(self, name: str) -> Plan:
        plans = {plan.name: plan for plan in self.plans()}
        if name not in plans:
            known = f"Its plans are {listed(map(quoted, plans))}." if plans else "It has none yet."
            raise file_error(self.path, f"There is no plan {quoted(name)}. {known}")
        return plans[name]

    def add_plan(self, plan: Plan, roster: Tables) -> Plan:
        """The plan as stored: with its id, and with its name numbered if that was taken."""
        with transaction(self.path, write=True) as db:
            return self.insert_plan(db, plan, roster)

    def change_plan(self, plan: Plan, patch: Patch) -> None:
        with self.editing() as db:
            db.execute("UPDATE plans SET changed_at = ? WHERE id = ?", (_now(), plan.id))
            self.patch_plan(db, plan, patch)

    def rename_plan(self, plan: Plan, name: str) -> Plan:
        with self.editing() as db:
            if any(other.name == name and other.id != plan.id for other in self._plans(db, "id")):
                raise file_error(self.path.name, f"There is already a plan {quoted(name)}.")
            db.execute("UPDATE plans SET name = ? WHERE id = ?", (name, plan.id))
        return replace(plan, name=name)

    def delete_plan(self, plan: Plan) -> None:
        with self.editing() as db:
            self.drop_plan(db, plan)

    def insert_plan(self, db: Database, plan: Plan, roster: Tables) -> Plan:
        """This and the next two are parts of a larger transaction."""
        name = free_name(plan.name, {other.name for other in self._plans(db, "id")})
        record = {"id": plan.id, "name": name, "origin": plan.origin, "scenario": plan.scenario}
        record |= {"settings": json.dumps(dict(plan.settings)), "changed_at": _now()}
        plan = replace(plan, name=name, id=db.table("plans").insert(record).last_rowid)
        if plan.run:
            db.table("runs").insert({"plan": plan.id, **asdict(plan.run)})
        for table in self.kind.roster_tables:
            StoredTable(db, table, _owner(plan)).insert(roster[table.name])
        return plan

    def patch_plan(self, db: Database, plan: Plan, patch: Patch) -> None:
        for table in self.kind.roster_tables:
            StoredTable(db, table, _owner(plan)).change(patch.get(table.name, {}))

    def drop_plan(self, db: Database, plan: Plan) -> None:
        for table in self.kind.roster_tables:
            StoredTable(db, table, _owner(plan)).delete()
        db.execute("DELETE FROM plans WHERE id = ?", (plan.id,))

    def last_import(self) -> tuple[Path, Reading] | None:
        with transaction(self.path) as db:
            found = db.execute("SELECT source, reading FROM last_import").fetchone()
        return (Path(found[0]), Reading.from_json(found[1])) if found else None

    def note_import(self, source: Path, reading: Reading) -> None:
        text = str(source.absolute()).encode(errors="replace").decode()
        with transaction(self.path, write=True) as db:
            db.execute("DELETE FROM last_import")
            db.execute("INSERT INTO last_import VALUES (?, ?)", (text, reading.as_json()))

    def tunings(self) -> dict[str, Tuning]:
        with transaction(self.path) as db:
            try:
                rows = db.execute(
                    "SELECT name, method, parameters, settings FROM tunings ORDER BY name"
                )
                return {
                    name: Tuning(method, *(dict(json.loads(text)) for text in texts))
                    for name, method, *texts in rows
                }
            except (TypeError, ValueError) as error:
                raise damaged(self.path, error) from error

    def save_tuning(self, name: str, tuning: Tuning) -> None:
        """It replaces one of the same name."""
        with transaction(self.path, write=True) as db:
            db.table("tunings").insert({"name": name, **asdict(tuning)}, replace=True)

    def _read(self, tables: Iterable[Table], owner: Owner | None, faults: list[Fault]) -> Tables:
        with transaction(self.path) as db:
            try:
                return {
                    t.name: StoredTable(db, t, owner).read(self.path.name, faults) for t in tables
                }
            except (TypeError, ValueError) as error:
                raise damaged(self.path, error) from error

    def _plans(self, db: Database, order: str) -> list[Plan]:
        try:
            columns = ", ".join(field.name for field in fields(RunRecord))
            records = db.execute(f"SELECT plan, {columns} FROM runs")
            runs = {plan: RunRecord(*record) for plan, *record in records}
            rows = db.execute(
                f"SELECT id, name, origin, settings, scenario FROM plans ORDER BY {order}"
            )
            return [
                Plan(name, origin, dict(json.loads(settings)), runs.get(id), id, scenario)
                for id, name, origin, settings, scenario in rows
            ]
        except (TypeError, ValueError) as error:
            raise damaged(self.path, error) from error


def _edits(db: Database, path: Path) -> int:
    if not (found := db.execute("SELECT count FROM edits").fetchone()):
        raise damaged(path, "its count of edits is missing")
    return int(found[0])


def _owner(plan: Plan) -> Owner:
    return Owner("plan", plan.id or 0)


def _now() -> str:
    return datetime.now(UTC).isoformat(" ", "microseconds")

"""A project's data as it is edited: today's, and the copies of it called scenarios."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from sqlite_utils import Database

from solvers.core.schema import SETTINGS
from solvers.core.sheet import Patch, Tables
from solvers.core.words import listed, quoted
from storage.connection import damaged, transaction
from storage.files import file_error
from storage.plans import Plan
from storage.project import Project
from storage.revision import Drafts, Working
from storage.rows import Owner, StoredTable


class Scenario(NamedTuple):
    name: str
    id: int | None = None


TODAY = Scenario("Today")


class Contents(NamedTuple):
    """All that a scenario holds."""

    scenario: Scenario
    working: Working
    plans: Sequence[tuple[Plan, Tables]]


class Scenarios:
    """Each change is one transaction."""

    def __init__(self, project: Project) -> None:
        self._project, self._tables = project, (SETTINGS, *project.kind.tables)

    def all(self) -> list[Scenario]:
        with transaction(self._project.path) as db:
            return _listed(db)

    def named(self, name: str) -> Scenario:
        known = {scenario.name: scenario for scenario in self.all()}
        if name not in known:
            cause = f"There is no scenario {quoted(name)}. It has {listed(map(quoted, known))}."
            raise file_error(self._project.path, cause)
        return known[name]

    def read(self, scenario: int | None) -> Working:
        query = "SELECT table_name, row_id, cells FROM drafts WHERE scenario IS ?"
        data = self._project.read_dataset(scenario)
        with transaction(self._project.path) as db:
            rows = db.execute(query, (scenario,)).fetchall()
        try:
            return Working.of(
                data, {(table, n): dict(json.loads(cells)) for table, n, cells in rows}
            )
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise damaged(self._project.path, error) from error

    def add(self, contents: Contents) -> Scenario:
        with self._project.editing() as db:
            self._require_free(db, contents.scenario)
            id = db.table("scenarios").insert(contents.scenario._asdict()).last_rowid
            for table in self._tables:
                stored = StoredTable(db, table, Owner.of_data(id))
                stored.create()
                stored.insert(contents.working.data.tables[table.name])
            _write_drafts(db, id, contents.working.drafts)
            for plan, roster in contents.plans:
                self._project.insert_plan(db, replace(plan, scenario=id), roster)
        return contents.scenario._replace(id=id)

    def rename(self, scenario: Scenario) -> None:
        with self._project.editing() as db:
            self._require_free(db, scenario)
            db.execute("UPDATE scenarios SET name = ? WHERE id = ?", scenario)

    def delete(self, scenario: Scenario, plans: Iterable[Plan]) -> None:
        with self._project.editing() as db:
            for plan in plans:
                self._project.drop_plan(db, plan)
            for table in self._tables:
                StoredTable(db, table, Owner.of_data(scenario.id)).delete()
            db.execute("DELETE FROM scenarios WHERE id = ?", (scenario.id,))

    def revise(
        self,
        scenario: int | None,
        patch: Patch,
        drafts: Drafts,
        plans: Iterable[tuple[Plan, Patch]],
    ) -> None:
        """`drafts` replace all that there were."""
        with self._project.editing() as db:
            for table in self._tables:
                StoredTable(db, table, Owner.of_data(scenario)).change(patch.get(table.name, {}))
            _write_drafts(db, scenario, drafts)
            for plan, own in plans:
                self._project.patch_plan(db, plan, own)

    def _require_free(self, db: Database, scenario: Scenario) -> None:
        if (
            any(other.name == scenario.name and other != scenario for other in _listed(db))
            or scenario == TODAY
        ):
            cause = f"There is already a scenario {quoted(scenario.name)}."
            raise file_error(self._project.path.name, cause)


def _listed(db: Database) -> list[Scenario]:
    return [TODAY, *map(Scenario._make, db.execute("SELECT name, id FROM scenarios ORDER BY id"))]


def _write_drafts(db: Database, scenario: int | None, drafts: Drafts) -> None:
    db.execute("DELETE FROM drafts WHERE scenario IS ?", (scenario,))
    rows = ((scenario, *place, json.dumps(texts)) for place, texts in drafts.items())
    db.conn.executemany("INSERT INTO drafts VALUES (?, ?, ?, ?)", rows)

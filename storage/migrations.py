"""The project format, as the steps that build it. Format N is the first N steps.

A released step never changes. A kind's own tables follow its declarations: `declarations.py` adds
an optional table, column or setting to the projects that exist. Any other change needs a step here.
"""

import json
from collections.abc import Callable

from sqlite_utils import Database, Migrations

from solvers.core.dataset import KIND_KEY, Dataset
from solvers.core.schema import SETTINGS
from solvers.core.sheet import Sheet
from solvers.kinds import KINDS
from storage.header import APPLICATION_ID


def plans_and_runs(db: Database) -> None:
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    # AUTOINCREMENT never reuses an id, so undoing a deletion finds its id free.
    db.execute(
        """CREATE TABLE plans (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            name TEXT NOT NULL UNIQUE,
            origin TEXT NOT NULL,
            settings TEXT NOT NULL,
            changed_at TEXT NOT NULL
        )"""
    )
    db.execute(
        """CREATE TABLE runs (
            plan INTEGER PRIMARY KEY REFERENCES plans (id) ON DELETE CASCADE,
            method TEXT NOT NULL,
            seconds_allowed REAL,
            iterations_allowed INTEGER,
            threads INTEGER NOT NULL,
            seed INTEGER NOT NULL,
            seconds REAL NOT NULL,
            objective REAL NOT NULL,
            bound REAL,
            data_digest TEXT NOT NULL,
            pins_digest TEXT,
            parameters TEXT
        )"""
    )
    db.execute(
        """CREATE TABLE tunings (
            name TEXT PRIMARY KEY,
            method TEXT NOT NULL,
            parameters TEXT NOT NULL,
            settings TEXT NOT NULL
        )"""
    )
    db.execute(
        """CREATE TABLE extra_columns (
            table_name TEXT NOT NULL,
            plan INTEGER REFERENCES plans (id) ON DELETE CASCADE,
            name TEXT NOT NULL
        )"""
    )


def scenarios_and_drafts(db: Database) -> None:
    db.execute(
        "CREATE TABLE scenarios (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE)"
    )
    db.execute(
        """CREATE TABLE drafts (
            scenario INTEGER REFERENCES scenarios (id) ON DELETE CASCADE,
            table_name TEXT NOT NULL,
            row_id INTEGER NOT NULL,
            cells TEXT NOT NULL
        )"""
    )
    db.execute("CREATE TABLE edits (count INTEGER NOT NULL)")
    db.execute("INSERT INTO edits VALUES (0)")
    db.execute("CREATE TABLE last_import (source TEXT NOT NULL, reading TEXT NOT NULL)")
    db.execute("ALTER TABLE plans ADD scenario INTEGER REFERENCES scenarios (id)")
    db.execute(
        "ALTER TABLE extra_columns ADD scenario INTEGER REFERENCES scenarios (id) ON DELETE CASCADE"
    )
    db.execute("ALTER TABLE runs ADD settings TEXT")
    db.execute("UPDATE runs SET settings = (SELECT settings FROM plans WHERE id = plan)")
    _keep_only_own_settings(db)


def _keep_only_own_settings(db: Database) -> None:
    """In format 1, a plan had a copy of every setting."""
    for id, text in db.execute("SELECT id, settings FROM plans").fetchall():
        rows = db.execute("SELECT key, value FROM settings").fetchall()
        sheet = Sheet.from_rows(SETTINGS, ({"key": key, "value": value} for key, value in rows))
        usual = Dataset(KINDS[dict(rows)[KIND_KEY]], {SETTINGS.name: sheet}).written_settings
        own = {key: value for key, value in json.loads(text).items() if usual.get(key) != value}
        db.execute("UPDATE plans SET settings = ? WHERE id = ?", (json.dumps(own), id))


_WARD_TABLES = {
    "cover": "day TEXT NOT NULL, rule TEXT NOT NULL, people INTEGER NOT NULL, "
    "under REAL, over REAL",
    "working_time": "employee TEXT NOT NULL, min_minutes INTEGER, max_minutes INTEGER, "
    "min_run INTEGER, max_run INTEGER, min_days_off INTEGER, max_weekends INTEGER",
    "rule_limits": "employee TEXT NOT NULL, rule TEXT NOT NULL, max INTEGER NOT NULL",
    "successions": "rule TEXT NOT NULL, not_followed_by TEXT NOT NULL",
    "requests": "employee TEXT NOT NULL, day TEXT NOT NULL, rule TEXT, wanted TEXT NOT NULL, "
    "weight REAL",
}


def ward_tables(db: Database) -> None:
    present = db.table_names()
    for name, columns in _WARD_TABLES.items():
        if "shift_rules" in present:
            db.execute(f"CREATE TABLE {name} (row_id INTEGER PRIMARY KEY, {columns}, extra TEXT)")
        if "scenario_shift_rules" in present:
            db.execute(
                f"CREATE TABLE scenario_{name} (scenario INTEGER REFERENCES scenarios (id), "
                f"row_id INTEGER, {columns}, extra TEXT, PRIMARY KEY (scenario, row_id))"
            )


_SETTINGS_OF_FORMAT_3 = {
    "tasks": "objective slot_minutes",
    "supervision": "slot_minutes preparation_minutes max_parallel_groups w_priority w_penalty "
    "w_groups w_consecutive w_workload",
    "engagements": "first_day last_day workdays continuity_days w_experience w_team w_continuity "
    "w_travel w_hours w_mismatch w_overtime",
    "shifts": "first_day weeks slot_minutes w_uncovered w_surplus w_second_skill w_unskilled "
    "w_split_rest w_cover w_requests",
}


def recorded_declarations(db: Database) -> None:
    db.execute("CREATE TABLE declarations (table_name TEXT NOT NULL, name TEXT NOT NULL)")
    db.execute("CREATE TABLE identity (token TEXT NOT NULL)")  # Only a new project gets a row.
    if "settings" not in db.table_names():  # The project is being created.
        return
    (name,) = db.execute("SELECT value FROM settings WHERE key = ?", (KIND_KEY,)).fetchone()
    keys = (*_SETTINGS_OF_FORMAT_3[name].split(), "w_fairness", "timezone")
    columns = [
        (table.name, column.name)
        for table in (*KINDS[name].tables, *KINDS[name].roster_tables)
        for column in db.table(table.name).columns
        if column.name not in ("plan", "row_id", "extra")
    ]
    rows = [*columns, *(("settings", key) for key in keys)]
    db.conn.executemany("INSERT INTO declarations VALUES (?, ?)", rows)


STEPS: list[Callable[[Database], None]] = [
    plans_and_runs,
    scenarios_and_drafts,
    ward_tables,
    recorded_declarations,
]


def current_version() -> int:
    return len(STEPS)


def migrate(db: Database) -> None:
    """Apply the missing steps. Call it inside a transaction, so that all happen or none."""
    migrations = Migrations("shiftwright")
    for step in STEPS:
        migrations()(step)
    migrations.apply(db)
    db.execute(f"PRAGMA user_version = {current_version()}")

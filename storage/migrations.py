"""The project format, as the steps that build it. Format N is the first N steps.

A released step never changes. A kind's own tables are made from its declarations when a project is
created, so a change to those needs a step here too, for the projects that exist.
"""

from collections.abc import Callable

from sqlite_utils import Database, Migrations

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


STEPS: list[Callable[[Database], None]] = [plans_and_runs]


def current_version() -> int:
    return len(STEPS)


def migrate(db: Database) -> None:
    """Apply the missing steps. Call it inside a transaction, so that all happen or none."""
    migrations = Migrations("shiftwright")
    for step in STEPS:
        migrations()(step)
    migrations.apply(db)
    db.execute(f"PRAGMA user_version = {current_version()}")

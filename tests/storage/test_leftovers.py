"""Journals that a crash left, locks that another thread holds, and paths on other systems."""

import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing, suppress
from pathlib import Path, PureWindowsPath
from urllib.parse import unquote, urlsplit

import pytest

from app import api
from solvers.core.errors import InputError
from storage import header, sqlite_files
from storage.connection import transaction
from storage.files import require_writable_folder
from storage.project import Project
from tests.cases import plan_of
from tests.support import faults_of

FORMATS = Path(__file__).parent / "formats"
each_journal = pytest.mark.parametrize("ending", ["-journal", "-wal"])


def made(path, kind):
    plan = plan_of(kind)
    return Project.create(path, plan.data, plan.tables)


def crashed(path, ending):
    """A project and its journal, as they are in the middle of a change too large for memory."""
    source = made(path.with_name("source"), "tasks").path
    with closing(sqlite3.connect(source, isolation_level=None)) as db:
        mode = "WAL" if ending == "-wal" else "DELETE"
        db.executescript(f"PRAGMA journal_mode = {mode}; PRAGMA cache_size = 1; BEGIN")
        db.execute("UPDATE employees SET skills = 'lead'")
        db.execute("CREATE TABLE filler AS SELECT zeroblob(200000)")
        if mode == "WAL":
            db.execute("COMMIT")
        for own in ("", ending):
            shutil.copy(f"{source}{own}", f"{path}{own}")
    source.unlink()
    return Path(f"{path}{ending}")


def by_import(path):
    made(path, "shifts")


def by_copy(path):
    made(path.with_name("ward"), "shifts").copy_to(path)


def by_next(path):
    api.next_period(made(path.with_name("ward"), "shifts").path, path)


def by_backup(path):
    Project.open(Path(shutil.copy(FORMATS / "shifts-3.shiftwright", path.with_name("a.db"))))


@each_journal
@pytest.mark.parametrize("make", [by_import, by_copy, by_next, by_backup])
def test_an_old_journal_stays_out_of_a_new_project_and_is_kept(tmp_path, make, ending):
    path = tmp_path / "a (format 3 backup).db"
    content = crashed(path, ending).read_bytes()
    path.rename(tmp_path / "moved")
    Path(f"{path}{ending}.old").write_text("from an earlier time")
    make(path)
    assert [*api.load(path).tables["employees"].columns["employee"]] == ["Ada", "Ben", "Cy"]
    assert Path(f"{path}{ending}.old2").read_bytes() == content


@each_journal
@pytest.mark.parametrize("make", [by_copy, by_backup])
def test_a_project_that_is_replaced_leaves_no_journal(tmp_path, make, ending):
    crashed(path := tmp_path / "a (format 3 backup).db", ending)
    make(path)
    assert [*tmp_path.glob("*.db-*")] == []
    assert api.load(path).kind.name == "shifts"


def test_a_project_that_is_not_replaced_after_all_is_whole(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError

    ward = made(tmp_path / "ward", "shifts")
    crashed(path := tmp_path / "a.db", "-journal")
    assert "already exists" in faults_of(by_import, path)[0].cause
    monkeypatch.setattr(Path, "replace", refuse)
    faults_of(ward.copy_to, path)
    assert api.load(path) == plan_of("tasks").data


@pytest.mark.parametrize("script", ["BEGIN", "PRAGMA journal_mode = WAL"])
def test_a_project_in_use_keeps_its_journal(tmp_path, script):
    path = made(tmp_path / "a.db", "tasks").path
    with closing(sqlite3.connect(path)) as db:
        db.executescript(f"{script}; DELETE FROM availability")
        before = {*tmp_path.glob("a.db*")}
        assert "open in another program" in faults_of(by_copy, path)[0].cause
        assert {*tmp_path.glob("a.db*")} == before != {path}
        db.commit()
    assert not len(api.load(path).tables["availability"])


def test_a_project_is_not_named_as_anothers_journal(tmp_path):
    assert "journal" in faults_of(by_import, tmp_path / "a.db-journal")[0].cause


def test_a_header_that_was_written_ahead_of_its_pages_is_read(tmp_path):
    path = made(tmp_path / "a.db", "tasks").path
    version = header.format_version(path)
    path.write_bytes(path.read_bytes()[:8192])
    assert header.format_version(path) == version


def test_looking_at_a_project_keeps_the_lock_of_a_transaction(tmp_path):
    path, other = made(tmp_path / "ramp", "tasks").path, made(tmp_path / "ward", "shifts")
    code = "import sqlite3, sys; sqlite3.connect(sys.argv[1], timeout=0).execute('BEGIN IMMEDIATE')"
    with transaction(path, write=True):
        assert header.is_project(path)
        Project.open(path)
        with suppress(InputError):
            other.copy_to(path)
        tried = subprocess.run([sys.executable, "-c", code, path], capture_output=True, text=True)
    assert "database is locked" in tried.stderr


@pytest.mark.parametrize("text", [r"\\server\share\50% #1?.db", r"\\?\C:\long\é.db", r"C:\a b.db"])
def test_a_windows_path_reaches_sqlite_whole(text):
    class OnWindows(PureWindowsPath):
        def absolute(self):
            return self

    parts = urlsplit(sqlite_files.address(OnWindows(text), "mode=rw"))
    assert (parts.netloc, unquote(parts.path), parts.query) == ("", text, "mode=rw")


def test_a_folder_that_denies_writing_is_tried_once(tmp_path, monkeypatch):
    tries = []

    def deny(*arguments, **_):
        tries.append(arguments)
        raise PermissionError(13, "Access is denied")

    monkeypatch.delattr(tempfile, "TemporaryFile")  # On Windows it would try again without end.
    monkeypatch.setattr(Path, "touch", deny)
    assert "Access is denied" in faults_of(require_writable_folder, tmp_path / "new")[0].cause
    assert len(tries) == 1

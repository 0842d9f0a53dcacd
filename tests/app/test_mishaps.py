"""Real kills, full disks and locks. Each leaves a whole project, and says what happened."""

import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from app import api
from storage.checkpoints import ORIGIN
from storage.project import Project
from storage.scenarios import Scenarios
from tests.app.cli.test_commands import run
from tests.cases import plan_of
from tests.storage.test_project import FORMATS
from tests.support import RAMP, ROOT, UNPROVABLE, changed, write_tables

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and limits")

PRELUDE = """
import os, resource, signal, sqlite3, sys
from pathlib import Path
from app.cli.main import main
from storage import checkpoints, revision
from storage.project import Project
from storage.scenarios import Scenarios

def die_at(words, skipped=0):
    '''With a tiny cache, so that the file itself is half written by then.'''
    connect, left = sqlite3.connect, [skipped]

    def trace(statement):
        left[0] -= words in statement
        if left[0] < 0:
            os.kill(os.getpid(), signal.SIGKILL)

    def watched(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.execute("PRAGMA cache_size = 1")
        connection.set_trace_callback(trace)
        return connection

    sqlite3.connect = watched

def as_nobody():
    if os.getuid() == 0:
        os.setuid(65534)
"""


def in_a_process(code, *arguments):
    command = [sys.executable, "-c", PRELUDE + code, *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=200)


def whole(path):
    project = Project.open(path)
    with closing(sqlite3.connect(path)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    return Scenarios(project).read(None), {p.name: project.read_roster(p) for p in project.plans()}


@pytest.fixture
def project(tmp_path):
    plan = plan_of("tasks")
    return Project.create(tmp_path / "ramp.shiftwright", plan.data, plan.tables).path


@pytest.fixture
def larger(tmp_path):
    more = "".join(f"\nT{n},2027-03-02 08:00,2027-03-02 09:00,,0" for n in range(3000))
    return write_tables(
        tmp_path / "larger", changed(RAMP, "tasks", "13:00,gate,", f"13:00,gate,{more}")
    )


def test_killed_in_an_edit(project):
    before = whole(project)
    edit = """
project = Project.open(Path(sys.argv[1]))
(plan,) = project.plans()
row = project.read_roster(plan)["assignments"].rows()[0]
die_at('INSERT INTO "assignments"', 12)
project.change_plan(plan, {"assignments": dict.fromkeys(range(2, 3000), row)})
"""
    assert in_a_process(edit, project).returncode == -signal.SIGKILL
    assert Path(f"{project}-journal").exists()
    assert whole(project) == before


def test_killed_in_an_import_or_a_refresh(project, larger, tmp_path):
    before = whole(project)
    code = """die_at('INSERT INTO "tasks"', 12); main()"""
    new = tmp_path / "new.shiftwright"
    assert in_a_process(code, "import", larger, new).returncode == -signal.SIGKILL
    assert in_a_process(code, "import", larger, project, "--refresh").returncode == -signal.SIGKILL
    assert (new.exists(), whole(project)) == (False, before)
    assert run("import", larger, new).exit_code == 0


def test_killed_in_a_migration(tmp_path):
    old, spare = (
        Path(shutil.copy(FORMATS / "tasks-1.shiftwright", tmp_path / f"{name}.shiftwright"))
        for name in ("old", "spare")
    )
    killed = in_a_process(
        'die_at("UPDATE plans SET settings", 1); Project.open(Path(sys.argv[1]))', old
    )
    assert killed.returncode == -signal.SIGKILL
    assert whole(old) == whole(tmp_path / "old (format 1 backup).shiftwright") == whole(spare)


@pytest.mark.parametrize(
    ("mishap", "status"),
    [("os.kill(os.getpid(), signal.SIGKILL)", -signal.SIGKILL), ("1 / 0", 70)],
    ids=["killed", "the solver throws"],
)
def test_a_solve_that_ends_badly_leaves_its_best(tmp_path, mishap, status):
    (tmp_path / "hard.dat").write_text(UNPROVABLE)
    path = Project.create(tmp_path / "hard.shiftwright", api.load(tmp_path / "hard.dat")).path
    code = f"""
from solvers.core.budget import Run
checkpoints.SECONDS_APART, next_slice = 0.05, Run.next_slice
plans = Project.open(Path(sys.argv[2])).plans
Run.next_slice = lambda run: {mishap} if plans() else next_slice(run)
main()
"""
    ended = in_a_process(code, "solve", path, "--seconds", 150)
    (working, plans), (plan,) = whole(path), Project.open(path).plans()
    assert (ended.returncode, plan.origin, api.score(working.data, plans[plan.name]).feasible) == (
        status,
        ORIGIN,
        True,
    )
    assert status < 0 or ("`Unfinished 1`" in ended.stderr and "Traceback" not in ended.stderr)


def test_a_solve_that_ends_well_leaves_only_its_result(tmp_path, monkeypatch):
    (tmp_path / "hard.dat").write_text(UNPROVABLE)
    project = Project.create(tmp_path / "hard.shiftwright", api.load(tmp_path / "hard.dat"))
    monkeypatch.setattr("storage.checkpoints.SECONDS_APART", 0.01)
    run("solve", project.path, "--seconds", 1)
    assert [(plan.name, plan.id > 1) for plan in project.plans()] == [("Plan 1", True)]


def test_a_full_disk(project, larger, tmp_path):
    before, target = whole(project), tmp_path / "roster.xlsx"
    target.write_text("last week's")
    full = """
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, ({0}, {0}))
main()
"""
    refresh = in_a_process(
        full.format(project.stat().st_size), "import", larger, project, "--refresh"
    )
    export = in_a_process(full.format(1000), "export", project, "--out", target)
    assert (refresh.returncode, "disk is full" in refresh.stderr, whole(project)) == (
        2,
        True,
        before,
    )
    assert (export.returncode, "Cannot write" in export.stderr, target.read_text()) == (
        2,
        True,
        "last week's",
    )


def test_a_read_only_folder(project, tmp_path):
    before = whole(project)
    with TemporaryDirectory() as name:
        path = Path(shutil.copy(project, name))
        path.chmod(0o666)
        Path(name).chmod(0o555)
        # Python's own files may be closed to nobody, so all is loaded first.
        code = "Scenarios(Project.open(Path(sys.argv[2]))).read(None); as_nobody(); main()"
        scored = in_a_process(code, "score", path, "Current roster")
        solved = in_a_process(code, "solve", path)
        Path(name).chmod(0o755)
        assert (scored.returncode, solved.returncode, "read-only" in solved.stderr) == (0, 2, True)
        assert whole(path) == before


def test_an_export_target_that_is_locked(project, tmp_path):
    import fcntl

    with (tmp_path / "roster.xlsx").open("w") as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        refused = run("export", project, "--out", held.name)
    assert (refused.exit_code, "open in another program" in refused.stderr) == (2, True)
    assert Path(held.name).read_text() == ""

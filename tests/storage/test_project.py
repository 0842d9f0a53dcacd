import shutil
import sqlite3
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from app import api
from solvers.core.cells import whole
from solvers.core.method import Tuning
from solvers.core.schema import Column, Table
from solvers.core.sheet import patched
from solvers.kinds import KINDS
from solvers.shifts.kind import SHIFTS
from storage import migrations
from storage.exporters.targets import export_data
from storage.plans import Plan, free_name
from storage.project import Project
from storage.scenarios import Contents, Scenario, Scenarios
from tests.solvers.engagements.instances import FIRM, FIRM_ROSTER
from tests.solvers.shifts.instances import WARD, WARD_ROSTER
from tests.solvers.shifts.wards import NURSES, NURSES_ROSTER
from tests.solvers.supervision.instances import DESK, DESK_ROSTER, roster_of
from tests.storage.home import HOME, HOME_ROSTER
from tests.support import RAMP, RAMP_ROSTER, dataset, faults_of, pairs, roster

FORMATS = Path(__file__).parent / "formats"


def add_result(project, result):
    return project.add_plan(Plan.solved(result, None), result.assessment.tables)


def sql(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


@pytest.fixture
def data():
    return dataset(RAMP)


@pytest.fixture
def project(tmp_path, data):
    marks = "#1%" if sys.platform == "win32" else "#1%?"  # Each means something in a URI.
    project = Project.create(tmp_path / f"ramp {marks}.shiftwright", data)
    project.add_plan(Plan("First", "Imported", data.written_settings), roster(data, RAMP_ROSTER))
    return project


def test_an_instance_and_its_plans_come_back_whole(project, data):
    result = api.solve(data, threads=1, seed=7)
    stored = add_result(project, result)
    again = Project.open(project.path)
    assert again.read_dataset() == data
    assert [plan.name for plan in again.plans()] == ["First", "Plan 1"]
    assert again.latest_plan() == stored
    assert (stored.run.seed, stored.run.bound) == (7, 3)
    assert again.read_roster(stored) == result.roster


def test_the_tables_can_be_queried(project):
    query = (
        "SELECT sum(people), min(start) FROM tasks JOIN assignments USING (task, "
        "start) WHERE employee = 'Ben'"
    )
    assert sql(project.path, query) == [(2, "2027-03-01 08:00")]
    assert sql(project.path, "SELECT json_extract(extra, '$.phone') FROM employees LIMIT 1") == [
        ("007",)
    ]


def test_a_patch_changes_one_plan_alone(project, data):
    (first,), before = project.plans(), roster(data, RAMP_ROSTER)
    second = project.add_plan(Plan("First", "", {}), before)
    row = {**before["assignments"].row(6), "employee": "Dee", 'a "note"; --': "x"}
    patch = {"assignments": {2: None, 6: row}}
    project.change_plan(first, patch)
    assert project.read_roster(first) == patched(before, patch)
    assert project.read_roster(second) == before
    assert (second.name, project.latest_plan()) == ("First 2", first)


def test_a_change_that_fails_midway_leaves_no_trace(project, data):
    (plan,) = project.plans()
    sql(
        project.path,
        "CREATE TRIGGER stop BEFORE INSERT ON assignments BEGIN SELECT RAISE(FAIL, 'no'); END",
    )
    before = project.path.read_bytes()
    patch = {"assignments": {2: roster(data, RAMP_ROSTER)["assignments"].row(3)}}
    faults_of(project.change_plan, plan, patch)
    faults_of(project.add_plan, Plan("Second", "", {}), roster(data, RAMP_ROSTER))
    assert project.path.read_bytes() == before


def test_editing_a_plan_that_was_deleted_elsewhere_is_refused(project):
    (plan,) = project.plans()
    Project.open(project.path).delete_plan(plan)
    assert "changed in another window" in faults_of(project.change_plan, plan, {})[0].cause
    assert sql(project.path, "SELECT count(*) FROM assignments") == [(0,)]


def overwrite(path, place, content):
    with path.open("r+b") as file:
        file.seek(place)
        file.write(content)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: sql(path, "PRAGMA user_version = 99"), "newer version"),
        (lambda path: sql(path, "PRAGMA application_id = 0"), "another program's"),
        (lambda path: sql(path, "UPDATE settings SET value = 'rockets'"), "needs a newer"),
        (lambda path: sql(path, "DROP TABLE tasks"), "damaged"),
        (lambda path: sql(path, "ALTER TABLE tasks DROP COLUMN people"), "damaged"),
        (lambda path: sql(path, "UPDATE employees SET extra = '{'"), "damaged"),
        (lambda path: sql(path, "UPDATE tasks SET start = 'soon'"), "expected a date"),
        (lambda path: path.write_bytes(b""), "not a Shiftwright project"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
        (lambda path: overwrite(path, path.stat().st_size - 4096, b"\xff" * 64), "damaged"),
    ],
)
def test_a_newer_foreign_or_damaged_file_is_refused_and_untouched(project, spoil, cause):
    spoil(project.path)
    before = project.path.read_bytes()
    assert cause in faults_of(api.load, project.path)[0].cause
    assert project.path.read_bytes() == before
    assert list(project.path.parent.iterdir()) == [project.path]


def test_a_project_is_never_created_over_a_file(project, data):
    before = project.path.read_bytes()
    assert "already exists" in faults_of(Project.create, project.path, data)[0].cause
    assert project.path.read_bytes() == before


def add_notes(db):
    db.execute("ALTER TABLE plans ADD COLUMN notes TEXT")


def go_wrong(db):
    db.execute("DELETE FROM nowhere")


def test_an_older_project_is_backed_up_and_migrated(project, data, monkeypatch):
    old = migrations.current_version()
    monkeypatch.setattr(migrations, "STEPS", [*migrations.STEPS, add_notes])
    assert Project.open(project.path).read_dataset() == data
    assert sql(project.path, "SELECT name, notes FROM plans") == [("First", None)]
    assert sql(project.path, "PRAGMA user_version") == [(old + 1,)]
    (backup,) = project.path.parent.glob("*backup*")
    assert sql(backup, "PRAGMA user_version") == [(old,)]


def test_migrations_happen_all_or_none(project, monkeypatch):
    before = project.path.read_bytes()
    monkeypatch.setattr(migrations, "STEPS", [*migrations.STEPS, add_notes, go_wrong])
    faults_of(Project.open, project.path)
    assert project.path.read_bytes() == before


@pytest.mark.parametrize("version", range(1, migrations.current_version() + 1))
def test_the_sample_of_each_format_opens_whole(tmp_path, version, data):
    project = Project.open(Path(shutil.copy(FORMATS / f"tasks-{version}.shiftwright", tmp_path)))
    by_hand, solved, *_ = project.plans()
    assert project.read_dataset() == data
    assert pairs(project.read_roster(by_hand)) == pairs(roster(data, RAMP_ROSTER))
    assert project.read_roster(by_hand)["assignments"].columns["note"][0] == "early"
    shown = data.for_plan(solved.settings).assess(project.read_roster(solved))
    assert (solved.settings, shown.score.meets(solved.run.bound_for(shown))) == ({}, True)


@pytest.mark.parametrize("kind", KINDS)
def test_the_scenario_in_each_sample_of_format_2_opens_whole(tmp_path, kind):
    project = Project.open(Path(shutil.copy(FORMATS / f"{kind}-2.shiftwright", tmp_path)))
    _, scenario = Scenarios(project).all()
    working, (first, *_, copy) = Scenarios(project).read(scenario.id), project.plans()
    assert (scenario.name, copy.scenario, working.data) == (
        "One more",
        scenario.id,
        project.read_dataset(),
    )
    assert [[*texts.values()] for texts in working.drafts.values()] == [["Ada"]]
    assert project.read_roster(copy) == project.read_roster(first)


@pytest.mark.parametrize("kind", KINDS)
def test_new_projects_have_the_tables_of_the_current_format(tmp_path, kind):
    """If this fails, a declaration changed in a way that needs a migration step and samples."""
    sample = Path(
        shutil.copy(FORMATS / f"{kind}-{migrations.current_version()}.shiftwright", tmp_path)
    )
    fresh = Project.create(tmp_path / "fresh.shiftwright", api.load(sample))
    Scenarios(fresh).add(Contents(Scenario("Copy"), Scenarios(fresh).read(None), ()))
    columns = (
        "SELECT m.name, c.name, c.type, c.`notnull` FROM sqlite_master m, "
        "pragma_table_info(m.name) c ORDER BY 1, 2"
    )
    assert sql(fresh.path, columns) == sql(sample, columns)


def test_a_bound_found_with_pins_lapses_when_they_change(project, data):
    start = roster(
        data, "task,employee,start,end,pinned\nGreet,Dee,2027-03-01 12:00,2027-03-01 13:00,yes"
    )
    result = api.solve(data, start=start)
    run = add_result(project, result).run
    assert run.bound_for(result.assessment) == 3
    assert run.bound_for(data.assess(roster(data, RAMP_ROSTER))) is None


def test_a_taken_name_counts_up():
    assert [free_name(name, {"Plan 1", "Plan 2", "May"}) for name in ("Plan 1", "May", "June")] == [
        "Plan 3",
        "May 2",
        "June",
    ]


@pytest.mark.parametrize(("change", "bound"), [("extra = NULL", 3), ("skills = 'ramp;gate'", None)])
def test_a_bound_lapses_when_the_data_changes(project, data, change, bound):
    plan = add_result(project, api.solve(data))
    sql(project.path, f"UPDATE employees SET {change}")
    data = project.read_dataset()
    assert plan.run.bound_for(data.assess(project.read_roster(plan))) == bound


def test_the_first_sample_of_engagements_opens_whole(tmp_path):
    project = Project.open(Path(shutil.copy(FORMATS / "engagements-1.shiftwright", tmp_path)))
    (plan,), data = project.plans(), project.read_dataset()
    assert (data, plan.settings["w_team"]) == (dataset(FIRM), "2.5")
    assert data.assess(project.read_roster(plan)).exported == roster(data, FIRM_ROSTER)


def test_supervision_of_format_1_opens_whole(tmp_path):
    project = Project.open(Path(shutil.copy(FORMATS / "supervision-1.shiftwright", tmp_path)))
    (plan,), data = project.plans(), project.read_dataset()
    assert (data, plan.settings["w_groups"]) == (dataset(DESK), "10")
    assert project.read_roster(plan) == roster_of(data, DESK_ROSTER)


def test_shifts_of_format_1_opens_whole(tmp_path):
    project = Project.open(Path(shutil.copy(FORMATS / "shifts-1.shiftwright", tmp_path)))
    (plan,), data = project.plans(), project.read_dataset()
    assert (data, project.read_roster(plan)) == (dataset(WARD), roster(data, WARD_ROSTER))
    assert project.tunings() == {"Calm": Tuning("auto", {"noise": 0.5}, {"w_split_rest": "0"})}


def test_a_ward_of_format_3_opens_whole(tmp_path):
    project = Project.open(Path(shutil.copy(FORMATS / "ward-3.shiftwright", tmp_path)))
    (plan,), data = project.plans(), project.read_dataset()
    assert (data, project.read_roster(plan)) == (dataset(NURSES), roster(data, NURSES_ROSTER))


def test_a_home_of_format_4_opens_whole(tmp_path):
    project = Project.open(Path(shutil.copy(FORMATS / "home-4.shiftwright", tmp_path)))
    (plan,), data = project.plans(), project.read_dataset()
    assert (data, project.read_roster(plan)) == (dataset(HOME), roster(data, HOME_ROSTER))


def test_own_names_of_format_3_stay_the_users_own(tmp_path):
    project = Project.open(Path(shutil.copy(FORMATS / "own-names-3.shiftwright", tmp_path)))
    (plan,), data = project.plans(), api.load(project.path)
    shown = data.assess(project.read_roster(plan))
    assert (shown.score.objective, shown.score.feasible, plan.run.bound_for(shown)) == (41, True, 1)
    assert data.digest == dataset(WARD).digest
    working = Scenarios(project).read(Scenarios(project).named("What if").id)
    for people in (data.tables["employees"], working.data.tables["employees"]):
        assert people.texts("hours_per_week (own)") == ["full time", "37.5", ""]
    assert working.texts("employees", 3)["Hourly pay (own)"] == "14"
    assert all(f"`{n} (own)`" in " ".join(data.notes) for n in ("start", "reason", "last_day"))
    export_data(data, tmp_path / "out")
    assert api.load(tmp_path / "out") == data


def test_a_newly_declared_table_needs_no_step_and_keeps_older_versions_out(tmp_path, monkeypatch):
    path = Path(shutil.copy(FORMATS / "shifts-4.shiftwright", tmp_path))
    table = Table("quotas", "", (Column("most", whole(), ""),), optional=True)
    with monkeypatch.context() as later:
        later.setitem(KINDS, "shifts", replace(SHIFTS, tables=(*SHIFTS.tables, table)))
        project = Project.open(path)
        for scenario in Scenarios(project).all():
            assert not len(project.read_dataset(scenario.id).tables["quotas"])
    assert "newer version" in faults_of(Project.open, path)[0].cause

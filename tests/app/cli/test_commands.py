import json
import os
import signal
import subprocess
import sys

import pytest
from click.testing import CliRunner

from app import api
from app.cli.main import shiftwright
from solvers.kinds import KINDS
from storage import revision
from storage.project import Project
from storage.scenarios import Contents, Scenario, Scenarios
from tests.solvers.shifts.conflicting import SENIORS, SENIORS_CONFLICT, SICK_CALL, SICK_ROSTER
from tests.solvers.supervision.instances import DESK
from tests.support import RAMP, RAMP_ROSTER, ROOT, UNPROVABLE, changed, pairs, write_tables


def run(*arguments):
    return CliRunner().invoke(shiftwright, list(map(str, arguments)), catch_exceptions=False)


def test_import_solve_export_and_score(ramp, tmp_path):
    project, out = tmp_path / "ramp.shiftwright", tmp_path / "out"
    assert run("import", ramp, project).exit_code == 0
    solved = run("solve", project, "--json")
    found = json.loads(solved.stdout)
    assert found.pop("seconds") >= 0
    assert (solved.exit_code, found) == (
        0,
        {
            "kind": "tasks",
            "method": "auto",
            "feasible": True,
            "objective": 3,
            "bound": 3,
            "proven_optimal": True,
            "terms": found["terms"] | {"shifts": 3},
            "violations": [],
            "reasons": [],
            "plan": "Plan 1",
        },
    )
    assert "Stored in" in run("solve", project, "--from", "Plan 1").stdout
    assert "`Plan 2`" in run("export", project, "--out", out).stdout
    assert run("export", project, "--plan", "Plan 1", "--out", out).exit_code == 0
    for source, roster in ((ramp, out), (project, "Plan 2")):
        scored = run("score", source, roster, "--json")
        assert (scored.exit_code, json.loads(scored.stdout)["objective"]) == (0, 3)


def test_a_broken_roster_exits_1_with_its_violations(ramp, tmp_path):
    write_tables(tmp_path, {"assignments": RAMP_ROSTER.replace("Greet,Ada", "Greet,Ben")})
    scored = run("score", ramp, tmp_path, "--json")
    assert scored.exit_code == 1
    assert json.loads(scored.stdout)["violations"] == [
        {"rule": "qualification", "message": "Ben lacks `gate` for `Greet`."}
    ]


def test_a_partial_roster_is_written_and_explained(tmp_path):
    source = write_tables(tmp_path / "short", changed(RAMP, "tasks", "09:30,gate,", "09:30,gate,3"))
    solved = run("solve", source, "--out", tmp_path / "out")
    assert solved.exit_code == 1
    assert (
        "At 08:30, 2 tasks need 5 people with `gate` or `ramp` and only 4 people" in solved.stdout
    )
    assert len(pairs(api.load_roster(api.load(source), tmp_path / "out"))) == 6


def test_a_plan_keeps_the_settings_it_was_solved_with(ramp, tmp_path):
    project = Project.create(tmp_path / "p.db", api.load(ramp))
    run("solve", project.path, "--set", "slot_minutes=15")
    assert project.latest_plan().settings["slot_minutes"] == "15"
    assert project.read_dataset().settings["slot_minutes"] == 5


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("import bad new.shiftwright", "tasks.csv, row 2, column people: Found `two`"),
        ("import ramp p.shiftwright", "already exists"),
        ("solve bad --out out", "tasks.csv, row 2, column people"),
        ("solve nowhere", "no such file"),
        ("solve p.shiftwright --method magic", "no method `magic`; use `auto`"),
        ("solve p.shiftwright --seconds -1", "seconds must be"),
        ("solve p.shiftwright --set slot_minutes", "expected KEY=VALUE"),
        ("solve p.shiftwright --set slot=5", "`slot` is not a setting"),
        ("solve p.shiftwright --set slot_minutes=x", "slot_minutes must be a whole number"),
        ("solve p.shiftwright --set objective=speed", "`fewest_shifts` or `versatility`"),
        ("solve p.shiftwright --from Best", "no plan `Best`"),
        ("solve p.shiftwright --out ramp/tasks.csv/out", "is a file, not a folder"),
        ("solve p.shiftwright --out out.ods", "cannot be written as `.ods`"),
        ("score ramp ramp", "`assignments` is missing"),
        ("export p.shiftwright --out out", "no plan yet"),
        ("export ramp --out out", "Cannot read it"),
        ("generate tasks --out out --tasks 0", "--tasks"),
        ("generate rockets --out out", "rockets"),
        ("bench ramp bad", "column people"),
        ("generate tasks --out ramp", "already holds an instance"),
        ("solve ramp --out ramp/tasks.csv", "a table of an instance"),
        *(
            # Windows says only that there is no such file, so there it is enough to name it.
            (f"{start} {'x' * 300}", "x" * 40 if sys.platform == "win32" else "too long")
            for start in ("solve", "solve ramp --out", "score p.shiftwright", "import ramp")
        ),
        ("slove ramp", "Did you mean `solve`?"),
    ],
)
def test_bad_input_exits_2_and_changes_nothing(ramp, tmp_path, monkeypatch, arguments, said):
    monkeypatch.chdir(tmp_path)
    write_tables(tmp_path / "bad", changed(RAMP, "tasks", "ramp,2", "ramp,two"))
    Project.create(tmp_path / "p.shiftwright", api.load(ramp))

    def files():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}

    before, outcome = files(), run(*arguments.split())
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert said in outcome.stderr
    assert files() == before


@pytest.mark.parametrize("kind", KINDS)
def test_generate_then_bench(tmp_path, kind):
    assert run("generate", kind, "--out", tmp_path / "[made]", "--seed", 2).exit_code == 0
    assert "[made]" in run("bench", tmp_path / "[made]", "--seconds", 1).stdout
    runs = json.loads(
        run("bench", tmp_path / "[made]", "--seconds", 1, "--method", "auto", "--json").stdout
    )["runs"]
    assert [(each["kind"], each["feasible"]) for each in runs] == [(kind, True)]


def command(*arguments):
    return [sys.executable, "-m", "app", *map(str, arguments)]


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_ctrl_c_writes_the_best_so_far(tmp_path):
    (tmp_path / "gap.dat").write_text(UNPROVABLE)
    arguments = command(
        "solve", tmp_path / "gap.dat", "--seconds", 3000, "--json", "--out", tmp_path
    )
    with subprocess.Popen(
        arguments, cwd=ROOT, text=True, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        next(line for line in process.stderr if "best" in line)
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=60)
    assert (process.returncode, json.loads(out)["proven_optimal"]) == (0, False)
    assert len((tmp_path / "assignments.csv").read_text().splitlines()) == 7


def test_the_command_line_loads_no_heavy_library_to_start():
    code = "import sys, app.cli.main; print([*{'PySide6', 'numba', 'pandas'} & {*sys.modules}])"
    assert (
        subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "[]"
    )


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")
def test_no_display_gets_a_sentence():
    bare = {
        k: v
        for k, v in os.environ.items()
        if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    for environment in (bare, bare | {"QT_QPA_PLATFORM": "no-such-platform"}):
        done = subprocess.run(command(), cwd=ROOT, env=environment, capture_output=True, text=True)
        assert done.returncode == 2
        assert done.stderr.startswith("Error: There is no display")


def test_a_missing_system_library_is_named_with_its_cure(monkeypatch):
    class Lacking:
        def find_spec(self, name, *_):
            if name == "app.window.application":
                raise ImportError("libEGL.so.1: cannot open shared object file")

    monkeypatch.delitem(sys.modules, "app.window.application", raising=False)
    monkeypatch.setattr(sys, "meta_path", [Lacking(), *sys.meta_path])
    outcome = run()
    assert outcome.exit_code == 2
    assert "libEGL.so.1. On Debian or Ubuntu run `sudo apt-get install libegl1" in outcome.stderr


def test_a_preset_gives_the_weights_and_traces_are_reported(ramp, tmp_path):
    desk, out = write_tables(tmp_path / "desk", DESK), tmp_path / "out"
    options = (
        "--preset",
        "workload",
        "--set",
        "w_penalty=2",
        "--method",
        "alns",
        "--iterations",
        200,
    )
    found = json.loads(run("solve", desk, *options, "--out", out, "--json").stdout)
    terms = found["terms"]
    assert found["objective"] == pytest.approx(
        terms["priority"] - 2 * terms["penalty"] + 10_000 * terms["workload"]
    )
    assert found["traces"][0]["iterations"] == [0, 100, 200]
    assert {path.stem for path in out.iterdir()} == {"assignments", "shifts", "breaks"}
    assert "Weights of repairs after 200 iterations" in run("solve", desk, *options).stdout
    for source, advice in ((desk, "use `control`"), (ramp, "it has none")):
        refused = run("solve", source, "--preset", "best")
        assert (refused.exit_code, advice in refused.stderr) == (2, True)


def test_mandatory_tasks_in_conflict_exit_1_with_the_best_roster(tmp_path):
    tables = changed(DESK, "tasks", "35,30,3,,", "35,30,3,yes,")
    desk = write_tables(tmp_path / "desk", changed(tables, "skills", "Ben,golf", "Ben,polo"))
    solved = run("solve", desk, "--iterations", 50, "--out", tmp_path / "out")
    assert solved.exit_code == 1
    assert "`Open`, Mon 1 Mar 08:00 to 10:00, is left out" in solved.stdout
    assert "Ada has `Putt`" in solved.stdout
    assert "Final" in (tmp_path / "out/assignments.csv").read_text()


def test_a_replan_says_how_many_changes_it_made(tmp_path):
    ill = changed(RAMP, "availability", "Zoë,2027-03-01 06:00", "Zoë,2027-03-01 10:00")
    source = write_tables(tmp_path / "ill", ill)
    start = write_tables(tmp_path, {"assignments": RAMP_ROSTER})
    found = json.loads(run("solve", source, "--from", start, "--fewest-changes", "--json").stdout)
    assert (found["feasible"], found["changes"], found["bound"]) == (True, 1, None)
    refused = run("solve", source, "--fewest-changes")
    assert (refused.exit_code, "--from" in refused.stderr) == (2, True)


def test_a_scenario_is_solved_by_name_and_its_plan_scored_with_its_data(ramp, tmp_path):
    store = Scenarios(project := Project.create(tmp_path / "p.shiftwright", api.load(ramp)))
    store.add(
        Contents(Scenario("Quiet"), revision.removing(store.read(None), "tasks", [2]).after, ())
    )
    assert (
        json.loads(run("solve", project.path, "--scenario", "Quiet", "--json").stdout)["objective"]
        == 2
    )
    assert run("score", project.path, "Plan 1").exit_code == 0
    assert run("score", project.path, "Plan 1", "--scenario", "Today").exit_code == 1
    assert "`Today` and `Quiet`" in run("solve", project.path, "--scenario", "Loud").stderr


def test_odd_files_are_mapped_refreshed_and_given_a_roster(tmp_path):
    tables = changed(RAMP, "tasks", "task,start", "Flight,start")
    tables["Monday"] = tables.pop("tasks")
    source, project = write_tables(tmp_path / "odd", tables), tmp_path / "p.shiftwright"
    assert (
        run(
            "import", source, project, "--map", "Monday.csv=tasks", "--map", "tasks.flight=task"
        ).exit_code
        == 0
    )
    today = write_tables(tmp_path / "today", {"assignments": RAMP_ROSTER})
    assert "scores 3, and keeps" in run("import", today, project, "--plan", "Now").stdout
    write_tables(source, changed(tables, "Monday", "Push", "Tow"))
    assert (
        "`Now` scores 3, and has 2 problems" in run("import", source, project, "--refresh").stdout
    )
    assert run("export", project, "--data", "--out", tmp_path / "data.xlsx").exit_code == 0
    assert api.load(tmp_path / "data.xlsx") == api.load(project)
    assert "Did you mean `tasks`?" in run("score", source, today, "--map", "Monday=taks").stderr


def test_a_conflict_is_listed_by_table_and_row(tmp_path):
    ward = write_tables(tmp_path, SENIORS)
    done = run("solve", ward, "--iterations", 20, "--json")
    listed = [tuple(row.values()) for row in json.loads(done.stdout)["conflict"]]
    assert (done.exit_code, listed) == (1, SENIORS_CONFLICT)
    said = run("solve", ward, "--iterations", 20).stdout
    assert "these 3 rows together:\n  staffing, row 2: At least 1 Senior on Night\n" in said


def test_a_sick_call_is_refilled_with_the_past_frozen(tmp_path):
    ward = write_tables(tmp_path / "ward", SICK_CALL)
    start = write_tables(tmp_path, {"assignments": SICK_ROSTER})
    options = "--refill", "--json", "--freeze-before"
    found = json.loads(run("solve", ward, "--from", start, *options, "2027-03-02").stdout)
    assert (found["objective"], found["changes"], found["bound"]) == (0, 3, None)
    refused = run("solve", ward, "--from", start, *options, "Tuesday")
    assert (refused.exit_code, "--freeze-before" in refused.stderr) == (2, True)

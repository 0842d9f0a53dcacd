"""Extra checks against public benchmarks and an independent referee, where they are at hand."""

import csv
import json
import runpy
import subprocess
import sys
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app import api
from solvers.core.sheet import patched
from solvers.shifts import edits as shift_edits
from solvers.supervision.edits import Editor
from storage.exporters.targets import export_data
from tests.solvers.shifts import instances as shift_instances
from tests.solvers.shifts import stated
from tests.solvers.supervision.instances import random_edit, tiny_tables
from tests.solvers.tasks import rounds
from tests.support import SHARED, needs_shared, write_tables

pytestmark = needs_shared


def referee(instance, roster):
    command = [sys.executable, "-B", SHARED / "referee/referee.py", instance, roster]
    return json.loads(subprocess.run(command, capture_output=True).stdout)


@pytest.mark.parametrize("name", ["keb/data_9_", "swmb/data_7_", "fl/data_0005", "fl/data_0089"])
def test_public_optima_are_reached_and_proven(tmp_path, name):
    with (SHARED / "data/smptsp/optima.csv").open() as file:
        row = next(row for row in csv.DictReader(file) if row["file"].startswith(name))
    path = SHARED / "data/smptsp" / row["file"]
    result = api.solve(api.load(path), iterations=50_000)
    api.save_roster(result.roster, tmp_path)
    judged = referee(path, tmp_path)
    assert judged["feasible"]
    assert judged["objective"] == result.bound == int(row["optimum"])


def test_the_tight_instance_is_solved():
    result = api.solve(api.load(SHARED / "cases/tasks/tight.dat"), iterations=20_000, threads=1)
    assert (result.score.objective, result.proven_optimal) == (60, True)


@pytest.mark.parametrize(
    "case",
    [
        "tasks/airport",
        "tasks/home-care",
        "engagements/tiny",
        "engagements/large",
        "supervision/football",
        "supervision/huge",
        "shifts/large",
    ],
)
def test_best_known_rosters_score_as_recorded(case):
    folder = SHARED / "cases" / case
    data = api.load(folder)
    score = api.score(data, api.load_roster(data, folder / "best"))
    assert score.feasible
    assert score.objective == pytest.approx(
        json.loads((folder / "reference.json").read_text())["best"]
    )


@pytest.mark.parametrize(
    "case",
    [
        f"{kind}/{size}"
        for kind in ("engagements", "supervision", "shifts")
        for size in ("tiny", "small", "medium")
    ],
)
def test_the_referee_agrees_with_auto_and_the_bound_admits_the_best_known(tmp_path, case):
    folder = SHARED / "cases" / case
    result = api.solve(api.load(folder), iterations=300)
    api.save_roster(result.roster, tmp_path)
    judged = referee(folder, tmp_path)
    best = json.loads((folder / "reference.json").read_text())["best"]
    assert (judged["feasible"], judged["objective"]) == (
        True,
        pytest.approx(result.score.objective),
    )
    assert result.bound >= best if result.score.maximised else result.bound <= best


def reference_scorer(kind):
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(SHARED / "referee")
        patch.setattr(sys, "dont_write_bytecode", True)
        return runpy.run_path(SHARED / "referee" / f"{kind}.py")["score"]


@pytest.mark.parametrize(
    ("kind", "tables", "editor_of", "edit_of"),
    [
        ("supervision", tiny_tables(), Editor, random_edit),
        ("shifts", shift_instances.tiny_tables(), shift_edits.Editor, shift_instances.random_edit),
    ],
)
@given(drawn=st.data(), chance=st.randoms(use_true_random=True))
def test_the_referee_agrees_on_rosters_that_break_rules(
    kind, tables, editor_of, edit_of, drawn, chance
):
    with TemporaryDirectory() as folder:
        instance, out = write_tables(Path(folder) / "in", drawn.draw(tables)), Path(folder) / "out"
        data = api.load(instance)
        shown = data.assess(data.blank_roster())
        for _ in range(10):
            editor = editor_of(data.instance, shown.roster)
            shown = data.assess(
                patched(shown.tables, editor.patch(edit_of(chance, editor), shown.tables))
            )
        api.save_roster(shown.tables, out)
        judged = reference_scorer(kind)(instance, out)
    assert judged["terms"] == pytest.approx(
        {name: shown.score.terms[name] for name in judged["terms"]}
    )
    assert {v["rule"] for v in judged["violations"]} == {v.rule for v in shown.score.violations}


@pytest.mark.parametrize("seed", range(25))
def test_the_referee_agrees_on_any_roster_under_stated_rules(tmp_path, seed):
    chance, judge = Random(seed), reference_scorer("shifts")
    tables = stated.drawn_tables(seed, days=chance.choice((4, 9, 14, 16)), refereed=True)
    data = api.load(write_tables(tmp_path / "in", tables))
    for wild in (0, 0.2):
        shifts = stated.random_roster(chance, data.instance, wild)
        plan = data.assess(data.kind.tabulate(data.instance, shifts))
        api.save_roster(plan.tables, tmp_path / "out")
        require_agreement(plan.score, judge(tmp_path / "in", tmp_path / "out"))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "best",
    [*sorted(SHARED.glob("cases/rules/*/best")), *sorted(SHARED.glob("data/inrc2/*/best"))],
    ids=lambda best: best.parent.name,
)
def test_the_referee_agrees_on_the_best_known_rosters_under_stated_rules(best):
    data = api.load(best.parent)
    score = api.score(data, api.load_roster(data, best))
    assert score.feasible
    if len(data.instance.employees) < 100:
        require_agreement(score, reference_scorer("shifts")(best.parent, best))
    else:  # The referee would take many seconds, so its recorded figure stands in.
        recorded = json.loads(best.with_name("reference.json").read_text())["best"]
        assert score.objective == pytest.approx(recorded)


def require_agreement(score, judged):
    assert judged["objective"] == pytest.approx(score.objective)
    assert judged["terms"] == pytest.approx({name: score.terms[name] for name in judged["terms"]})
    broken = sorted(found.rule for found in score.violations)
    assert sorted(found["rule"] for found in judged["violations"]) == broken


@given(rounds.with_any_roster())
def test_the_referee_agrees_on_any_roster_of_flexible_tasks(plan):
    judge = runpy.run_path(SHARED / "referee/tasks.py")["score"]
    with TemporaryDirectory() as name:
        export_data(plan.data, Path(name))
        api.save_roster(plan.tables, Path(name, "roster"))
        judged = judge(Path(name), Path(name, "roster"))
    assert judged["feasible"] == plan.score.feasible
    assert judged["terms"].items() <= plan.score.terms.items()
    assert {own["rule"] for own in judged["violations"]} == {v.rule for v in plan.score.violations}


@pytest.mark.parametrize(("number", "best"), [(2, 828), (4, 1716)])
def test_the_referee_agrees_on_a_proven_curtois_and_qu_optimum(tmp_path, number, best):
    path = SHARED / f"data/curtois-qu/Instance{number}.txt"
    result = api.solve(api.load(path), iterations=20_000, threads=1)
    api.save_roster(result.roster, tmp_path)
    judged = referee(path, tmp_path)
    assert (judged["feasible"], judged["objective"], result.bound) == (True, best, best)

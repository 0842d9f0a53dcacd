import json
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from app import api
from app.cli.main import shiftwright
from app.cli.tuning_report import PLOT_WIDTH, box_plot
from resources import SAMPLES
from solvers.core.tuning.design import orthogonal_array
from solvers.core.tuning.statistics import analysis_of_variance, main_effects, signal_to_noise
from solvers.kinds import KINDS
from storage.project import Project
from tests.solvers.shifts.instances import generated

RUIN = "evolutionary-ruin-recreate"


def run(*arguments):
    return CliRunner().invoke(shiftwright, list(map(str, arguments)), catch_exceptions=False)


@given(st.lists(st.integers(2, 4), min_size=1, max_size=11))
def test_levels_of_any_two_factors_meet_in_proportion(levels):
    columns = list(zip(*orthogonal_array(levels), strict=True))
    assert [len({*column}) for column in columns] == levels
    for one, other in combinations(columns, 2):
        pairs = Counter(zip(one, other, strict=True))
        assert all(
            pairs[a, b] * len(one) == one.count(a) * other.count(b) for a in one for b in other
        )


@pytest.mark.parametrize(
    ("levels", "runs"), [([4, 4], 16), ([2] * 4, 8), ([2] * 7, 8), ([4] * 3 + [2] * 4, 16)]
)
def test_the_arrays_are_the_standard_small_ones(levels, runs):
    assert len({*orthogonal_array(levels)}) == runs


def test_the_statistics_of_a_worked_example():
    design = [(0, 0), (1, 0), (0, 1), (1, 1)]
    responses = np.array([[1.0, 3], [5, 7], [2, 4], [6, 8]])
    ratios = signal_to_noise(responses, more_is_better=False)
    assert ratios[0] == pytest.approx(-10 * np.log10(5))
    assert signal_to_noise(responses, more_is_better=True)[0] == pytest.approx(
        -10 * np.log10(5 / 9)
    )
    assert [(effect.means, effect.best) for effect in main_effects(design, responses, ratios)] == [
        ([2.5, 6.5], 0),
        ([4, 5], 0),
    ]
    rows = analysis_of_variance(design, responses + np.array([[1, -1], [-1, 1], [0, 0], [0, 0]]))
    assert [(row.freedom, row.squares) for row in rows] == [(1, 32), (1, 2), (1, 8), (4, 4)]
    assert (rows[0].f, rows[0].p) == (pytest.approx(32), pytest.approx(0.004813, abs=1e-6))


def test_responses_that_are_all_alike_or_not_above_0_give_finite_figures():
    for responses in (np.zeros((2, 2)), np.array([[-3.0, 0], [1, 2]])):
        assert np.isfinite(signal_to_noise(responses, True)).all()
    assert analysis_of_variance([(0,), (1,)], np.zeros((2, 2)))[0].p is None


def test_a_box_plot_marks_the_quartiles():
    assert box_plot([1, 4, 5, 7, 9], 0, PLOT_WIDTH - 1).rstrip() == " |--=O==-|"


@pytest.fixture
def project(tmp_path):
    return Project.create(tmp_path / "centre.shiftwright", generated(6, 1)).path


def test_tune_reports_repeats_and_saves_a_setting_that_solve_uses(project):
    options = ("--method", RUIN, "--iterations", 40, "--repeats", 2, "--switches")
    tuned = run("tune", project, *options, "--save", "Quick", "--json")
    found = json.loads(tuned.stdout)
    assert (tuned.exit_code, len(found["trials"])) == (0, 18)
    assert list(found["anova"]) == [
        "cooling_rate",
        "selection_rate",
        "mutation_rate",
        "uncovered",
        "second_skill",
        "unskilled",
        "split_rest",
        "seed",
        "error",
    ]
    assert sum(row["share"] for row in found["anova"].values()) == pytest.approx(1)
    assert (
        found["main_effects"]["unskilled"]["means"][0]
        < found["main_effects"]["unskilled"]["means"][1]
    )
    best = max(found["trials"], key=lambda trial: trial["signal_to_noise"])
    solved = json.loads(
        run(
            "solve", project, "--tuning", "Quick", "--iterations", 40, "--threads", 1, "--json"
        ).stdout
    )
    weights = api.load(project).instance.weights
    assert (
        sum(weights[term] * value for term, value in solved["terms"].items())
        == best["responses"][0]
    )
    assert (
        json.loads(Project.open(project).plans()[0].run.parameters) == found["best"]["parameters"]
    )
    text = run(
        "tune", project, *options, "--levels", "cooling_rate=0.5", "--response", "mean_fitness"
    ).stdout
    assert all(
        title in text for title in ("Main effects", "Analysis of variance", "S/N", "Best: setting")
    )
    assert "cooling_rate" not in text


@pytest.mark.parametrize("sample", SAMPLES[:4], ids=lambda sample: sample.folder.name)
def test_every_kind_can_be_tuned_and_every_parameter_steers(sample):
    data = api.load(sample.folder)
    for method in (method for method in data.kind.methods if method.parameters):
        iterations = {"evolutionary": 3000, "alns": 350, "alns-plus": 350}.get(method.name, 24)
        options = {"method": method.name, "iterations": iterations, "threads": 1}
        usual = api.solve(data, **options)
        for own in method.parameters if data.kind.name != "tasks" else ():
            steered = api.solve(data, **options, parameters={own.name: (own.least + own.most) / 3})
            assert (steered.roster, steered.traces) != (usual.roster, usual.traces), own.name
    held = [f"--levels={own.name}={own.default}" for own in data.kind.methods[0].parameters[1:]]
    assert (
        len(
            json.loads(
                run(
                    "tune", sample.folder, "--iterations", 12, "--repeats", 1, *held, "--json"
                ).stdout
            )["trials"]
        )
        == 6
    )


def test_levels_include_each_default():
    own = [p for kind in KINDS.values() for method in kind.methods for p in method.parameters]
    assert all(
        p.default in p.levels and p.least <= min(p.levels) and max(p.levels) <= p.most for p in own
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("tune", "--method", "greedy"), "Add --switches"),
        (("tune", "--levels", "nois=1"), "no parameter `nois`"),
        (("tune", "--levels", "noise=1,2,3,4,5"), "1 to 4 different levels"),
        (("tune", "--levels", "noise=nan"), "must be from"),
        (("tune", "--iterations", 1, "--response", "joy"), "no response `joy`"),
        (("solve", "--param", "noise"), "NAME=NUMBER"),
        (("solve", "--param", "noise=0,5"), "a point for decimals"),
        (("solve", "--tuning", "Quick"), "no tuning `Quick`"),
    ],
)
def test_bad_options_are_refused(project, arguments, words):
    refused = run(arguments[0], project, *arguments[1:])
    assert (refused.exit_code, words in refused.stderr) == (2, True)


def test_saving_needs_a_project():
    assert "a project as SOURCE" in run("tune", SAMPLES[0].folder, "--save", "Quick").stderr


def test_the_usual_setting_is_the_defaults_even_where_a_parameter_is_held(project):
    options = ("--method", RUIN, "--iterations", 40, "--repeats", 1, "--levels", "selection_rate=2")
    *trials, usual, _ = json.loads(run("tune", project, *options, "--json").stdout)["trials"]
    plain = api.solve(api.load(project), method=RUIN, iterations=40, threads=1)
    assert usual["responses"] == [plain.score.objective] != trials[0]["responses"]

"""Every method on instances with all of the rules, against trying every roster."""

from collections import deque

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from app import api
from solvers.core import solving
from solvers.core.budget import Budget
from solvers.core.chance import new_dice
from solvers.core.dataset import Dataset
from solvers.core.indicators import indicators
from solvers.tasks.kind import TASKS
from solvers.tasks.search.planner import Planner
from solvers.tasks.search.prices import Prices
from solvers.tasks.search.problem import Problem
from tests.solvers.tasks import instances, rounds
from tests.solvers.tasks.rounds import VISITS, VISITS_ROSTER, valid_rosters
from tests.support import RAMP, changed, dataset, faults_of, roster

HEURISTICS = [m.name for m in TASKS.methods if m.name not in ("exact", "matheuristic")]


def generated(**sizes):
    sizes = {"seed": 2, "tasks": 120, "days": 1, "spare": 30, "flexible": 60, "travel": 10} | sizes
    return Dataset.checked(TASKS, TASKS.generate(**sizes))


def best_worth(instance, pins=()):
    held = {pin[:4] for pin in pins}
    found = valid_rosters(instance)
    return max((s.worth for own, s in found if held <= {item[:4] for item in own}), default=None)


def require_sound(result, best):
    """No rule but coverage is broken, and the bound admits the best roster."""
    assert {violation.rule for violation in result.score.violations} <= {"coverage"}
    if result.bound is not None:
        assert (result.bound if result.score.maximised else -result.bound) >= best


@given(rounds.datasets())
def test_auto_matches_trying_every_roster(data):
    result, best = api.solve(data, iterations=24, threads=1), best_worth(data.instance)
    require_sound(result, best)
    assert (result.score.worth if result.score.feasible else None) == best


@settings(max_examples=15)
@given(rounds.datasets() | instances.datasets())
def test_exact_matches_trying_every_roster_and_proves_it(data):
    assume(len(data.instance.tasks) <= 4)
    result, best = api.solve(data, method="exact", seconds=60), best_worth(data.instance)
    require_sound(result, best)
    assert (result.score.worth if result.score.meets(result.bound) else None) == best


@pytest.mark.parametrize("method", HEURISTICS)
@settings(max_examples=30)
@given(data=rounds.datasets(), chance=st.randoms(use_true_random=True))
def test_a_method_keeps_pins_and_every_rule(method, data, chance):
    instance = data.instance
    assume(rosters := [*valid_rosters(instance)])
    start, before = chance.choice(rosters)
    start = tuple(item._replace(pinned=chance.random() < 0.3) for item in start)
    pins = [item for item in start if item.pinned]
    result = api.solve(data, method=method, start=TASKS.tabulate(instance, start), iterations=12)
    require_sound(result, best_worth(instance, pins))
    assert result.score.feasible
    assert result.score.worth >= before.worth
    assert {item[:5] for item in result.assessment.roster if item.pinned} == {p[:5] for p in pins}


@given(rounds.datasets(objectives=["fewest_shifts"]))
def test_the_prices_never_pass_the_optimum(data):
    assume((best := best_worth(data.instance)) is not None)
    prices = Prices(Problem(data.instance, ()), new_dice(0))
    deque(prices.ascend(), 0)
    assert 0 < prices.bound <= -best


@pytest.mark.parametrize("objective", ["fewest_shifts", "versatility"])
def test_the_search_keeps_its_own_score_right(objective):
    instance = generated().with_settings({"objective": objective, "slot_minutes": "7"}).instance
    planner = Planner(problem := Problem(instance, ()), new_dice(1))
    for turn in range(30):
        planner.allow(planner.shifts - 1 if turn % 3 == 2 else None)
        planner.anneal(5.0, 50) if turn % 3 else planner.squeeze(0, 50)
        timetable = planner.timetable()
        found = TASKS.score(instance, problem.roster(timetable))
        assert {violation.rule for violation in found.violations} <= {"coverage"}
        assert (planner.shifts, planner.open) == (
            found.terms["shifts"],
            np.sum(timetable.window < 0),
        )
        assert (
            len(instance.windows) ** 2 - planner.misfit == found.terms["versatility"]
            or not found.maximised
        )


@pytest.mark.parametrize("method", HEURISTICS)
def test_a_method_repeats_and_reports_what_the_plain_scorer_says(method):
    data, reports = generated(), []
    result = solving.solve(
        data, method, Budget(iterations=60, threads=1), None, None, reports.append
    )
    assert result.score.feasible
    assert api.solve(data, method=method, iterations=60, threads=1).roster == result.roster
    for progress in reports:
        score = TASKS.score(data.instance, progress.roster())
        assert (progress.objective, progress.feasible) == (score.objective, score.feasible)


@pytest.mark.parametrize("method", ["auto", "three-phase"])
@pytest.mark.parametrize("flexible", [0, 60])
def test_seeking_versatility_gives_more_of_it(method, flexible):
    data = generated(flexible=flexible, travel=flexible // 6)
    plain, versatile = (
        api.solve(own, method=method, iterations=220, threads=1).score.terms["versatility"]
        for own in (data, data.with_settings({"objective": "versatility"}))
    )
    assert versatile > plain


def test_the_matheuristic_improves_on_its_construction():
    data, options = generated(tasks=40, flexible=0, travel=0, spare=100), {"iterations": 10}
    built = api.solve(data, method="constructive", **options)
    better = api.solve(data, method="matheuristic", parameters={"employees": 18}, **options)
    assert len(data.instance.employees) > 18
    assert better.score.feasible
    assert better.score.objective < built.score.objective


def test_the_construction_stops_where_there_is_no_roster():
    data = dataset(
        changed(RAMP, "tasks", "ramp,2", "ramp,3") | {"qualifications": "employee,task\nAda,Board"}
    )
    result = api.solve(data, method="constructive", iterations=10**9)
    assert [violation.rule for violation in result.score.violations] == ["coverage"]


@pytest.mark.parametrize(
    ("method", "sizes", "cause"),
    [("matheuristic", {}, "cannot seek `versatility`"), ("exact", {"tasks": 900}, "takes at most")],
)
def test_a_method_declines_by_name(method, sizes, cause):
    data = generated(**sizes).with_settings({"objective": "versatility"})
    (fault,) = faults_of(lambda: api.solve(data, method=method))
    assert f"`{method}` {cause}" in fault.cause


def test_pins_that_are_too_far_apart_are_kept_and_named():
    data = dataset(VISITS)
    rows = roster(data, VISITS_ROSTER.replace("08:00,2027-03-01 08:30", "08:15,2027-03-01 08:45"))
    start = TASKS.tabulate(
        data.instance, [i._replace(pinned=True) for i in data.assess(rows).roster[:2]]
    )
    result = api.solve(data, start=start, iterations=20)
    assert [violation.rule for violation in result.score.violations] == ["overlap"]
    assert result.reasons[0].startswith("The pins conflict: Ada needs 20 min")


@pytest.mark.parametrize(("day", "shifts"), [("03-28", 1), ("10-31", 2)])
def test_lengths_are_true_ones_across_a_clock_change(day, shifts):
    night = {
        "settings": "key,value\ntimezone,Europe/Paris\nslot_minutes,30",
        "employees": "employee,max_shift_minutes\nAda,300\nBen,300",
        "tasks": f"""task,start,end,duration_minutes
            First,2027-{day} 00:00,2027-{day} 01:00,
            Round,2027-{day} 01:00,2027-{day} 05:00,150
            Last,2027-{day} 05:00,2027-{day} 06:00,""",
    }
    score = api.solve(dataset(night), iterations=30).score
    assert (score.feasible, score.objective) == (True, shifts)


def test_the_indicators_of_a_small_instance():
    found = {own.name: own.value for own in indicators(dataset(RAMP))}
    assert found == pytest.approx(
        {
            "employees": 4,
            "availability": 3,
            "tasks": 4,
            "least_shifts": 3,
            "tasks_a_shift": 5 / 3,
            "tightness": 100 * 5 / 18,
            "shift_tightness": 100 * 5 / 15,
            "task_skill_level": 70,
            "shift_skill_level": 100 * 0.7 ** (5 / 3),
            "overlap": 40,
            "placed_by_construction": 100,
            "pairs_a_shift": found["pairs_a_shift"],
        }
    )
    assert 1 <= found["pairs_a_shift"] <= 4

import math
import sys

import pytest

from app import api
from resources import SAMPLES
from solvers.core.budget import DEFAULT_SECONDS, Budget, Run
from solvers.core.parallel import on_each_thread
from solvers.core.score import Score, Violation


@pytest.mark.parametrize(
    "limits",
    [
        {"seconds": 0},
        {"seconds": math.nan},
        {"seconds": math.inf},
        {"threads": 0},
        {"seed": -1},
        {"iterations": -1},
    ],
)
def test_a_senseless_budget_is_refused_by_name(limits):
    with pytest.raises(api.InputError, match=next(iter(limits))):
        Budget(**limits)


def test_iterations_alone_lift_the_default_time_limit():
    assert (Budget().time_limit, Budget(iterations=5).time_limit) == (DEFAULT_SECONDS, math.inf)


def test_slices_share_out_exactly_the_iterations_allowed():
    run = Run(Budget(iterations=10))
    assert [run.next_slice(4) for _ in range(4)] == [4, 4, 2, 0]


def test_one_threads_error_ends_the_others_and_is_raised():
    run = Run(Budget(iterations=2**62, threads=3))

    def work(thread):
        while thread and run.next_slice():
            pass
        if not thread:
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        on_each_thread(run, work)


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.folder.name)
def test_warming_up_compiles_all_that_a_solve_needs(sample):
    def compiled():
        modules = [module for name, module in sys.modules.items() if name.startswith("solvers.")]
        things = (thing for module in modules for thing in vars(module).values())
        return {thing: len(thing.signatures) for thing in things if hasattr(thing, "py_func")}

    data = api.load(sample.folder)
    for method in (
        method for method in data.kind.methods if method.name not in ("exact", "matheuristic")
    ):
        if method.declines(data.instance):
            continue
        data.method(method.name).compiled()
        before = compiled()
        api.solve(data, method=method.name, iterations=60)
        assert before
        assert compiled() == before
    data.kind.replanner.suited_to(data.instance).compiled()
    before = compiled()
    api.solve(data, start=data.blank_roster(), change_cost=0.5, iterations=60)
    assert compiled() == before


@pytest.mark.parametrize(
    ("score", "bound", "verdict"),
    [
        (Score(59, {}, ()), 59, "Proven best possible"),
        (Score(61, {}, ()), 60, "At most 1.7% from the best: no plan is below 60"),
        (
            Score(990, {}, (), maximised=True),
            1000,
            "At most 1.0% from the best: no plan is above 1,000",
        ),
        (Score(3, {}, ()), 0, "No plan is below 0"),
        (Score(70, {}, ()), 10, "No plan is below 10"),
        (Score(3, {}, ()), None, ""),
        (Score(59, {}, (Violation("coverage", ""),)), 59, ""),
    ],
)
def test_the_verdict_never_claims_more_than_the_bound_shows(score, bound, verdict):
    assert score.verdict(bound) == verdict


def test_only_a_long_timed_run_is_rehearsed():
    brief, rest = (stage.budget.seconds for stage in Run(Budget(60)).rehearsed())
    assert (brief, round(rest, -1)) == (1.5, 60)
    for budget in (Budget(5), Budget(60, iterations=9)):
        run = Run(budget)
        assert list(run.rehearsed()) == [run]

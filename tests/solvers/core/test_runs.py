import threading

import pytest

from app import api
from resources import SAMPLES
from solvers.core import solving
from solvers.core.budget import Budget
from solvers.core.runs import BestOf, Workers


@pytest.mark.parametrize(("sample", "best", "tightest"), [(1, max, min), (3, min, max)])
def test_the_best_of_several_runs_is_kept_with_the_tightest_bound(sample, best, tightest):
    data, seen = api.load(SAMPLES[sample].folder), []
    singles = [api.solve(data, iterations=25, threads=1, seed=seed) for seed in (4, 5, 6)]
    budget = Budget(iterations=25, threads=1, seed=4)
    result = BestOf(3, Workers(2))(data, "auto", budget, on_progress=seen.append)
    assert len({own.score.objective for own in singles}) > 1
    assert result.score.objective == best(own.score.objective for own in singles)
    assert result.roster == singles[result.budget.seed - 4].roster
    assert result.bound == tightest(own.bound for own in singles)
    shown = [progress.objective for progress in seen if progress.feasible]
    assert shown == sorted(shown, reverse=best is min)


def test_a_failed_run_does_not_lose_the_finished_ones():
    def solve(data, method, budget, *rest):
        if budget.seed:
            raise OSError("Gone.")
        return solving.solve(data, method, budget, *rest)

    data = api.load(SAMPLES[1].folder)
    result = BestOf(3, Workers(1, solve))(data, "auto", Budget(iterations=2))
    assert (result.score.feasible, result.reasons) == (True, ("Not all runs were finished. Gone.",))
    with pytest.raises(OSError, match="Gone"):
        BestOf(3, Workers(1, solve))(data, "auto", Budget(iterations=2, seed=1))


def test_runs_stopped_before_they_begin_still_give_a_roster():
    stop = threading.Event()
    stop.set()
    result = BestOf(3, Workers(2))(api.load(SAMPLES[0].folder), "auto", Budget(), stop=stop)
    assert len(result.roster["assignments"])

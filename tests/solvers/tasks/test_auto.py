import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app import api
from solvers.core import solving
from solvers.core.budget import Budget
from solvers.core.dataset import Dataset
from solvers.tasks.bound import open_places_bound, peak_bound, shifts_bound
from solvers.tasks.kind import TASKS
from solvers.tasks.parts import split
from tests.solvers.tasks.instances import best_by_trying_all, datasets
from tests.support import RAMP, RAMP_ROSTER, changed, dataset, pairs, roster

ENOUGH = {"iterations": 400, "threads": 1}


def generated(tasks=300, days=2, seed=1):
    return Dataset.checked(TASKS, TASKS.generate(seed=seed, tasks=tasks, days=days, spare=10))


def standing(result):
    instance = result.assessment.data.instance
    return int(instance.people.sum()) - len(result.assessment.roster), result.score.objective


@given(datasets())
def test_it_matches_trying_every_roster(data):
    result = api.solve(data, **ENOUGH)
    assert standing(result) == best_by_trying_all(data.instance)
    assert {violation.rule for violation in result.score.violations} <= {"coverage"}
    assert result.bound <= result.score.objective if result.score.feasible else result.bound is None


@given(datasets(), st.data())
def test_with_pins_it_keeps_them_and_is_best_given_them(data, choose):
    instance = data.instance
    able = [
        (t, w)
        for t in range(len(instance.tasks))
        if instance.people[t]
        for w in instance.windows_able(t).nonzero()[0]
    ]
    pins = choose.draw(st.lists(st.sampled_from(able), min_size=1, max_size=1)) if able else []
    rows = tuple(
        instance.assignment(t, instance.windows[w].employee)._replace(pinned=True) for t, w in pins
    )
    start = TASKS.tabulate(instance, rows)

    result = api.solve(data, start=start, **ENOUGH)

    assert [row for row in result.roster["assignments"].rows() if row["pinned"]] == start[
        "assignments"
    ].rows()
    assert standing(result) == best_by_trying_all(instance, pins)
    assert (result.bound or 0) <= result.score.objective


@given(datasets(), st.integers(0, 1000))
def test_the_bounds_hold_at_any_prices(data, seed):
    open_places, shifts = best_by_trying_all(data.instance)
    remainder = split(data.instance, ())
    open_places -= remainder.hopeless_places
    chance = np.random.default_rng(seed)
    priced = [(part, chance.integers(0, 4, len(part.tasks)) / 2) for part in remainder.parts]
    assert sum(open_places_bound(part.options, price) for part, price in priced) <= open_places
    assert sum(max(0, shifts_bound(part.options, p, open_places)) for part, p in priced) <= shifts
    assert sum(peak_bound(part, open_places) for part in remainder.parts) <= shifts


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_it_proves_a_generated_instance_far_above_its_peak(threads):
    data = generated()
    result = api.solve(data, threads=threads, iterations=20_000)
    assert result.proven_optimal
    assert result.bound > sum(peak_bound(part, 0) for part in split(data.instance, ()).parts)


def test_a_seed_and_iterations_repeat_and_another_seed_differs():
    data = generated()
    first, again, other = (api.solve(data, seed=seed, **ENOUGH).roster for seed in (3, 3, 4))
    assert first == again != other


def test_stopped_at_once_it_is_no_worse_than_its_start():
    data, stop = generated(), threading.Event()
    best = api.solve(data, **ENOUGH)
    stop.set()
    assert standing(api.solve(data, stop=stop)) > standing(best)
    assert standing(api.solve(data, stop=stop, start=best.roster)) == standing(best)


def test_what_it_reports_on_the_way_is_what_the_plain_scorer_says():
    data, reports = generated(), []
    solving.solve(data, "auto", Budget(**ENOUGH), on_progress=reports.append)
    assert len(reports) > 2
    for progress in reports:
        score = TASKS.score(data.instance, progress.roster())
        assert (progress.objective, progress.feasible) == (score.objective, score.feasible)


def pinned(text):
    return "\n".join(
        f"{line.strip()},{'yes' if n else 'pinned'}"
        for n, line in enumerate(text.strip().splitlines())
    )


def test_pins_that_conflict_are_kept_and_named():
    data = dataset(RAMP)
    start = roster(data, pinned(RAMP_ROSTER.replace("Board,Zoë", "Board,Ada")))
    result = api.solve(data, start=start, **ENOUGH)
    assert pairs(result.roster) == pairs(start)
    assert [violation.rule for violation in result.score.violations] == ["overlap"]
    assert result.bound is None


def test_a_broken_start_without_pins_is_mended():
    data = dataset(RAMP)
    start = roster(data, RAMP_ROSTER.replace("Zoë", "Ben").replace("13:00", "13:30"))
    assert api.solve(data, start=start, **ENOUGH).proven_optimal


def test_kept_rows_keep_the_users_own_columns():
    data = dataset(RAMP)
    with pytest.warns(UserWarning, match="`why` is kept but not used"):
        start = roster(
            data,
            (
                "task,employee,start,end,pinned,why\nGreet,Dee,2027-03-01 12:00,2027-03-01 "
                "13:00,yes,promised"
            ),
        )
    rows = api.solve(data, start=start, **ENOUGH).roster["assignments"].rows()
    assert [(row["task"], row["why"]) for row in rows if row["why"]] == [("Greet", "promised")]


def test_nothing_to_do_is_an_optimal_empty_roster():
    result = api.solve(dataset(RAMP | {"tasks": "task,start,end"}))
    assert (result.score.objective, result.proven_optimal) == (0, True)


def test_too_few_people_at_one_time_are_counted():
    tasks = "task,start,end,skills\n" + "\n".join(
        f"R{n},2027-03-01 09:{n}0,2027-03-01 10:00,ramp" for n in range(4)
    )
    result = api.solve(dataset(RAMP | {"tasks": tasks}))
    assert result.reasons == (
        (
            "At 09:30, 4 tasks need `ramp` and only 3 people can do them (Mon 1 Mar: "
            "`R0`, `R1`, `R2` and `R3`)."
        ),
        "This leaves 1 place on tasks open, and no roster leaves fewer.",
    )


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("13:00,gate,", "13:00,gatte,", "Nobody has the skill `gatte`. Did you mean `gate`?"),
        (
            "13:00,gate,",
            "13:00,gate,3",
            (
                "Task `Greet` needs 3 people, and only 2 people qualified for it are "
                "available Mon 1 Mar 12:00 to 13:00."
            ),
        ),
    ],
)
def test_a_task_that_too_few_could_ever_do_says_why(old, new, reason):
    assert api.solve(dataset(changed(RAMP, "tasks", old, new))).reasons[0] == reason


@pytest.mark.parametrize(
    ("tasks", "days", "seed"), [(1, 1, 0), (7, 30, 1), (500, 1, 2), (900, 7, 3)]
)
def test_generated_instances_have_the_size_asked_for_and_a_roster(tasks, days, seed):
    data = generated(tasks, days, seed)
    assert len(data.instance.tasks) == tasks
    assert data == generated(tasks, days, seed)
    assert api.solve(data, iterations=3000).score.feasible

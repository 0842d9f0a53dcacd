"""Replans of every kind, against trying every roster."""

import math
from collections import Counter
from datetime import date, datetime
from itertools import combinations, product

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from app import api
from resources import SAMPLES
from solvers.core.changes import count_changes
from solvers.core.pins import (
    every_row,
    only_pins,
    pinning,
    pins_digest,
    rows_before,
    rows_of_person,
)
from solvers.core.routines import Away
from solvers.core.sheet import patched
from solvers.engagements.model import Booking
from solvers.supervision.edits import Editor
from tests.cases import solved_sample
from tests.solvers.engagements import instances as engagements
from tests.solvers.shifts import instances as shifts
from tests.solvers.supervision import instances as supervision
from tests.solvers.tasks import instances as tasks
from tests.solvers.tasks import rounds
from tests.support import RAMP, RAMP_ROSTER, changed, dataset, faults_of, pairs, roster

CHANCES = st.randoms(use_true_random=True)
COSTS = st.sampled_from([math.inf, math.inf, 0.3, 5])
each_sample = pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.folder.name)


def outcomes_of(data, rosters):
    for each in rosters:
        if (score := data.kind.score(data.instance, each)).feasible:
            yield (
                data.kind.placements(data.kind.tabulate(data.instance, each)["assignments"]),
                score.worth,
            )


def require_best(data, start, cost, outcomes):
    old = Counter(data.kind.placements(start["assignments"]))

    def rank(changes, worth):
        return (changes, -worth) if cost == math.inf else (cost * changes - worth,)

    def changes_to(new):
        sides = (Counter(unit for unit, _ in only.elements()) for only in (old - new, new - old))
        return (next(sides) | next(sides)).total()

    best = min((rank(changes_to(Counter(new)), worth) for new, worth in outcomes), default=None)
    result = api.solve(data, start=start, change_cost=cost, threads=1, seconds=5 if best else 0.2)
    assert result.score.feasible == (best is not None)
    assert result.bound is None
    if best:
        assert rank(result.changes, result.score.worth) == pytest.approx(best, abs=1e-6)


@given(tasks.with_any_roster(), COSTS)
def test_a_replan_of_tasks_is_the_best_there_is(start, cost):
    instance = start.data.instance
    crews = [
        [
            [instance.assignment(task, int(employee)) for employee in crew]
            for crew in combinations(
                instance.window_columns[0][instance.windows_able(task)], people
            )
        ]
        for task, people in enumerate(instance.people)
    ]
    assume(math.prod(map(len, crews)) < 3000)
    rosters = (tuple(item for crew in chosen for item in crew) for chosen in product(*crews))
    require_best(start.data, start.tables, cost, outcomes_of(start.data, rosters))


@settings(max_examples=50)
@given(rounds.with_any_roster(), COSTS)
def test_a_replan_of_flexible_tasks_is_the_best_there_is(start, cost):
    rosters = (own for own, _ in rounds.valid_rosters(start.data.instance))
    require_best(start.data, start.tables, cost, outcomes_of(start.data, rosters))


@settings(max_examples=12)
@given(engagements.with_any_roster(staff=2, days=3), COSTS)
def test_a_replan_of_engagements_is_the_best_there_is(start, cost):
    days = [(e, day) for e, own in enumerate(start.data.instance.bookable) for day in own]
    rosters = (
        tuple(Booking(*day, job) for day, job in zip(days, jobs, strict=True) if job is not None)
        for jobs in product((None, 0, 1), repeat=len(days))
    )
    require_best(start.data, start.tables, cost, outcomes_of(start.data, rosters))


@settings(max_examples=12)
@given(supervision.datasets(on_shifts=False), CHANCES, COSTS)
def test_a_replan_of_supervision_is_the_best_there_is(data, chance, cost):
    start = data.blank_roster()
    for _ in range(5):
        editor = Editor(data.instance, data.assess(start).roster)
        start = patched(start, editor.patch(supervision.random_edit(chance, editor), start))
    require_best(data, start, cost, supervision.every_outcome(data.instance))


@settings(max_examples=10)
@given(shifts.datasets(), CHANCES, COSTS)
def test_a_replan_of_shifts_is_the_best_there_is(data, chance, cost):
    instance = data.instance
    assume(shifts.is_small(instance))
    hers, his = (shifts.legal_schedules(instance, employee) for employee in (0, 1))
    assume(len(hers) * len(his) < 1200)
    possible = [
        s
        for e, day in product((0, 1), range(instance.days))
        for s in shifts.possible_shifts(instance, e, day)
    ]
    drawn = {
        (s.employee, instance.day_of(s.start)): s
        for s in chance.sample(possible, min(3, len(possible)))
    }
    start = data.kind.tabulate(instance, [*drawn.values()])
    require_best(data, start, cost, outcomes_of(data, (a + b for a, b in product(hers, his))))


def test_of_two_shifts_on_a_day_one_stays():
    data = dataset(shifts.WARD)
    plan = data.assess(roster(data, shifts.WARD_ROSTER))
    extra = plan.roster[0]._replace(start=plan.roster[0].start - 300)
    start = data.kind.tabulate(data.instance, [extra, *plan.roster])
    result = api.solve(data, start=start, fewest_changes=True, iterations=50)
    assert (result.changes, result.score) == (1, plan.score)


def solved(sample):
    data, result = solved_sample(sample)
    return data, data.checked_roster(result.roster)


def with_first_person_away(data, plan):
    name = plan["assignments"].columns[data.kind.people.columns[0].name][0]
    away = Away(name, datetime(2026, 1, 1), datetime(2028, 1, 1))
    tables = patched(data.tables, data.kind.routines.absent(data.tables, [away]))
    return api.Dataset.checked(data.kind, tables), rows_of_person(plan, data.kind.people.name, name)


@each_sample
def test_a_valid_plan_needs_no_change(sample):
    data, plan = solved(sample)
    result = api.solve(data, start=plan, fewest_changes=True, iterations=50)
    assert result.changes == 0
    assert result.assessment.tables == plan


@each_sample
def test_after_a_drop_out_a_replan_is_valid_and_changes_less_than_a_fresh_solve(sample):
    before, plan = solved(sample)
    data, orphaned = with_first_person_away(before, plan)
    assert not api.score(data, plan).feasible
    result = api.solve(data, start=plan, fewest_changes=True, iterations=200, threads=1)
    fresh = api.solve(data, iterations=150, threads=1).roster
    assert result.score.feasible
    # Where musts say how many are on each shift, nearly every orphan is given to someone else.
    most = 3 if len(data.tables.get("staffing", ())) else 2
    assert len(orphaned["assignments"]) <= result.changes < most * len(orphaned["assignments"])
    assert result.changes < count_changes(data.kind.placements, plan, fresh)


@each_sample
def test_a_replan_keeps_pins_and_names_those_that_conflict(sample):
    before, plan = solved(sample)
    data, orphaned = with_first_person_away(before, plan)
    start = patched(plan, pinning(plan, {"assignments": orphaned["assignments"]}, True))
    result = api.solve(data, start=start, fewest_changes=True, iterations=20, threads=1)
    assert pins_digest(result.assessment.tables) == pins_digest(start)
    assert not result.score.feasible
    assert result.reasons[0].startswith("The pins conflict: ")


@each_sample
def test_pins_that_can_be_completed_are_no_conflict(sample):
    data, plan = solved(sample)
    start = only_pins(
        patched(plan, pinning(plan, {"assignments": plan["assignments"].numbers[::3]}, True))
    )
    assert [reason for reason in data.assess(start).reasons if "pins conflict" in reason] == []


@each_sample
def test_a_wholly_pinned_plan_gets_only_a_short_look(sample, monkeypatch):
    data, plan = solved(sample)
    start, limits = patched(plan, pinning(plan, every_row(plan), True)), []
    solver = data.method("auto").compiled()

    def noting(instance, start, run):
        limits.append(run.budget.time_limit)
        return solver(instance, start, run)

    monkeypatch.setattr(type(data.kind.methods[0]), "compiled", lambda self: noting)
    assert api.solve(data, start=start, seconds=1000).score.feasible
    assert limits == [0.5]


def test_a_few_pins_alone_are_planned_around():
    data = dataset(engagements.FIRM)
    best = api.solve(data, seconds=20)
    plan = best.assessment.tables
    start = only_pins(
        patched(plan, pinning(plan, {"assignments": plan["assignments"].numbers[:1]}, True))
    )
    assert api.solve(data, start=start, seconds=20).score.objective == best.score.objective


def test_pinning_before_a_day_takes_what_starts_before_it():
    data = dataset(RAMP)
    plan = roster(data, RAMP_ROSTER)
    assert [len(rows_before(plan, date(2027, 3, day))["assignments"]) for day in (1, 2)] == [0, 5]


def test_work_of_someone_who_left_is_a_problem_until_it_is_replanned():
    plan = roster(dataset(RAMP), RAMP_ROSTER)
    gone = changed(changed(RAMP, "employees", "Zoë,gate,+44 20", ""), "availability", "Zoë", "Dee")
    stale = dataset(gone).assess(plan)
    assert stale.tables == plan
    assert stale.score.violations[0].message.startswith("`Zoë` is no longer in employees")
    result = api.solving.solve(stale.data, "auto", api.Budget(change_cost=math.inf), plan)
    assert (result.changes, pairs(result.roster) - pairs(plan)) == (1, {("Board", "Dee")})


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"fewest_changes": True, "start": None}, "Give one to start from"),
        ({"fewest_changes": True, "change_cost": 2}, "not both"),
        ({"change_cost": -1}, "0 or more"),
        ({"change_cost": math.nan}, "0 or more"),
        ({"fewest_changes": True, "method": "evolutionary"}, "`evolutionary` cannot weigh changes"),
    ],
)
def test_a_replan_that_makes_no_sense_is_declined(options, cause):
    data = dataset(engagements.FIRM)
    (fault,) = faults_of(lambda: api.solve(data, **{"start": data.blank_roster(), **options}))
    assert cause in fault.cause

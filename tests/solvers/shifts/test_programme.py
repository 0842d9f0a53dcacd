"""The CP-SAT model, against the plain scorer."""

from random import Random

import pytest

from solvers.core.budget import Budget, Run
from solvers.shifts.primitives.compiler import choices_of, compile_rules
from solvers.shifts.programme.solving import size, solutions
from solvers.shifts.score import score
from tests.solvers.shifts import brute
from tests.solvers.shifts.stated import drawn, drawn_tables, random_roster
from tests.support import dataset, table

MOST_ROSTERS = 750


def solved(primitives, hint=None, **options):
    """The last finding, or None, and the highest bound."""
    found = list(solutions(primitives, Run(Budget(30, threads=1)), hint, **options))
    bound = max((own.bound for own in found if own.bound is not None), default=None)
    return next((own for own in found[::-1] if own.choices), None), bound


def best_by_brute_force(instance, cells, cost=lambda roster: 0):
    scores = ((score(instance, roster), cost(roster)) for roster in brute.rosters(cells))
    return min((own.objective + extra for own, extra in scores if own.feasible), default=None)


def check(instance, primitives, best, cost=lambda roster: 0, **options):
    found, bound = solved(primitives, **options)
    if best is None:
        assert found is None
        return None
    roster = primitives.shifts_of(found.choices)
    judged = score(instance, roster)
    assert judged.feasible
    assert judged.objective + cost(roster) == pytest.approx(best, rel=1e-9)
    assert bound == pytest.approx(best, rel=1e-9 if found.optimal else 1e-4, abs=1e-9)
    assert bound <= best + 1e-9 * max(1, best)
    return found


def tiny(seeds, people, days):
    for seed in seeds:
        instance = drawn(seed, people, days).instance
        if brute.count(cells := brute.choices(instance)) <= MOST_ROSTERS:
            yield instance, cells


@pytest.mark.parametrize(("seeds", "people", "days"), [(range(10), 2, 3), (range(14, 22), 1, 5)])
def test_it_finds_the_optimum_of_tiny_instances(seeds, people, days):
    bests = []
    for instance, cells in tiny(seeds, people, days):
        bests.append(best_by_brute_force(instance, cells))
        check(instance, compile_rules(instance), bests[-1])
    assert sum(map(bool, bests)) >= 2


@pytest.mark.parametrize("seed", range(4))
def test_it_costs_a_roster_of_several_weeks_as_the_scorer_does(seed):
    """Any change costs more than all else, so the optimum is the roster itself if that is valid."""
    tables = drawn_tables(seed, 3, 16, musts=0)
    instance = dataset(tables).with_settings({"w_fairness": str(seed % 2)}).instance
    roster = []
    for shift in random_roster(Random(seed), instance):
        roster += [shift] * score(instance, [*roster, shift]).feasible
    primitives = compile_rules(instance, roster)
    homes, best = choices_of(primitives, roster), score(instance, roster).objective
    assert roster
    check(instance, primitives, best, hint=homes, homes=homes, change_cost=1e5)


TWO = {
    "settings": "key,value\nkind,shifts\nfirst_day,2027-04-02\nlast_day,2027-04-04",
    "employees": "employee,hours_per_week\nAda,30\nBen,20",
    "shift_rules": "rule,start,end\nEarly,07:00,15:00\nNight,22:00,06:00",
    "staffing": "shifts,min,cost\nEarly,1,3\nNight,1,2",
    "streaks": "max,cost\n1,1",
}


@pytest.mark.parametrize(
    "weights",
    [
        {"w_staffing": "10000000"},
        {"w_staffing": "0.000000001", "w_streaks": "0.000000002"},
        {"w_fairness": "0.25"},
    ],
)
def test_a_proof_holds_at_any_scale_of_weights(weights):
    instance = dataset(TWO).with_settings(weights).instance
    best = best_by_brute_force(instance, brute.choices(instance))
    assert best > 0
    assert check(instance, compile_rules(instance), best).optimal


def test_a_huge_weight_on_surplus_lifts_no_bound_above_the_optimum():
    days = [f"2027-04-0{day}" for day in (2, 3, 4)]
    tables = {
        "settings": f"{TWO['settings']}\nw_surplus,1e7\nw_uncovered,1e7\nw_requests,0.1",
        "employees": "employee\nAda\nBen",
        "shift_rules": "rule,start,end\nDay,08:00,16:00",
        "demand": table("start,end,people", [(f"{d} 08:00", f"{d} 16:00", 1) for d in days]),
        "requests": table(
            "employee,day,wanted,weight",
            [(name, day, "no", own) for day in days for name, own in (("Ada", 1), ("Ben", 2))],
        ),
    }
    found = solutions(compile_rules(dataset(tables).instance), Run(Budget(iterations=999)), None)
    early = [own.bound for own in found if own.bound is not None and not own.optimal]
    assert 0.299 < max(early) <= 0.3


def test_pins_stay_and_changes_cost():
    instance = dataset(TWO).instance
    (early, _), (_, night) = brute.shifts_on(instance, 0, 0), brute.shifts_on(instance, 1, 1)
    start = [early, night._replace(pinned=True)]

    def changes(roster):
        differing = {shift[:5] for shift in roster} ^ {shift[:5] for shift in start}
        return 1.5 * len({(person, instance.day_of(at)) for at, _, person, *_ in differing})

    primitives = compile_rules(instance, start)
    best = best_by_brute_force(instance, brute.choices(instance, start[1:]), changes)
    check(instance, primitives, best, changes, homes=choices_of(primitives, start), change_cost=1.5)
    assert size(primitives) == 11

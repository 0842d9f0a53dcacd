import threading
from itertools import combinations, pairwise
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app import api
from solvers.core import solving
from solvers.core.budget import Budget
from solvers.core.cells import WEEKDAY_NAMES
from solvers.shifts.bound import relaxation
from solvers.shifts.kind import SHIFTS
from solvers.shifts.methods.auto import method as auto
from solvers.shifts.model import Range
from solvers.shifts.working_days import working_days
from tests.solvers.shifts.brute import without_conflicts
from tests.solvers.shifts.instances import (
    WARD,
    WARD_ROSTER,
    best_by_trying_all,
    datasets,
    generated,
    is_small,
    possible_shifts,
)
from tests.support import changed, dataset, faults_of, roster, table

RUIN = "evolutionary-ruin-recreate"
ITERATIONS = {"auto": 250, "greedy": 1, RUIN: 60, "exact": 20_000}
METHODS = list(ITERATIONS)
ONE_RULE = "rule,earliest_start,latest_start,min_minutes,max_minutes\nDay,08:00,08:00,480,480"


def solved(data, method="auto", **options):
    return api.solve(
        data, **{"method": method, "iterations": ITERATIONS[method], "threads": 2} | options
    )


def against_trying_all(method, data, is_pinned):
    shifts = (s for day in range(5, 7) for s in possible_shifts(data.instance, 0, day)[-1:])
    pins = [shift._replace(pinned=True) for shift in shifts][:is_pinned]
    start = SHIFTS.tabulate(data.instance, pins)
    result, optimum = solved(data, method, start=start), best_by_trying_all(data.instance, pins)
    assert [row for row in result.roster["assignments"].rows() if row["pinned"]] == start[
        "assignments"
    ].rows()
    assert optimum is None or not result.reasons
    return result, optimum


SMALL = datasets().filter(lambda data: is_small(data.instance))


@without_conflicts
@given(SMALL, st.booleans())
def test_auto_matches_trying_every_roster(data, is_pinned):
    result, optimum = against_trying_all("auto", data, is_pinned)
    assert result.score.feasible == (optimum is not None)
    if result.score.feasible:
        assert result.score.objective == pytest.approx(optimum)
        assert result.bound <= result.score.objective


@without_conflicts
@given(SMALL, st.booleans())
@settings(max_examples=10)
def test_exact_matches_trying_every_roster_and_proves_it(data, is_pinned):
    result, optimum = against_trying_all("exact", data, is_pinned)
    assert result.proven_optimal == result.score.feasible == (optimum is not None)
    assert optimum is None or result.score.objective == pytest.approx(optimum)


@given(SMALL, st.booleans(), st.sampled_from(["greedy", RUIN]))
@settings(max_examples=30)
def test_the_published_methods_keep_every_rule(data, is_pinned, method):
    result, optimum = against_trying_all(method, data, is_pinned)
    assert (result.score.feasible, result.bound) == (optimum is not None, None)


@given(st.randoms(use_true_random=True))
@settings(max_examples=200)
def test_working_days_are_found_whenever_there_are_any(chance):
    open_days, due = chance.sample(range(21), 11), [chance.randint(1, 3) for _ in range(3)]
    limits = [chance.choice((Range(), Range(), Range(1, 2), Range(0, 1))) for _ in range(7)]

    def is_legal(days):
        by_week = [sum(day // 7 == week for day in days) for week in range(3)]
        return by_week == due and all(
            own.holds(sum(d % 7 == n for d in days)) for n, own in enumerate(limits)
        )

    days = working_days({*open_days}, (), due, limits, Random(0))
    assert days <= {*open_days}
    assert is_legal(days) == any(map(is_legal, combinations(open_days, sum(due))))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("name", "old", "new", "reason"),
    [
        (
            "weekday_limits",
            "Ada,Tue,1,",
            "\n".join(f"Ada,{day},,0" for day in ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat")),
            "2 shifts in week 1, but the weekday limits allow 1",
        ),
        (
            "weekday_limits",
            "Tue,1,",
            "Tue,3,",
            "3 Tuesdays, but their absences, hours and pattern allow 2",
        ),
        (
            "absences",
            "Cy,2027-03-03,2027-03-03",
            "Ada,2027-03-08,2027-03-14",
            "1 shift in week 2, but absence allows 0",
        ),
        ("employees", "360,,1020,", "360,,600,", "2 shifts in week 1, but 10 h a week allow 1"),
        (
            "employees",
            "360,,1020,",
            "360,,1020,10000",
            "2 shifts in week 1, but a rest of 166 h 40 min allows 1",
        ),
        (
            "employees",
            "360,,1020,",
            "700,,2000,",
            "2 shifts in week 1, but the shift rules that fit their hours allow 0",
        ),
    ],
)
def test_a_contract_that_cannot_be_met_is_named_and_the_others_are_rostered(
    method, name, old, new, reason
):
    result = solved(
        dataset(changed(changed(WARD, "shift_rules", "600,,2", "600,,"), name, old, new)),
        method,
        iterations=20,
    )
    assert f"Ada must work {reason}." in result.reasons
    assert {v.work for v in result.score.violations} == {"Ada"}
    assert {v.rule for v in result.score.violations} <= {"pattern", "weekday_limit"}
    assert "Ben" in result.roster["assignments"].columns["employee"]


def test_counts_of_rules_that_cannot_be_met_are_named():
    result = solved(dataset(changed(WARD, "shift_rules", "600,,2", "600,5,")), iterations=20)
    assert result.reasons[0] == "`Night` needs 5 shifts, but those whose hours it fits can work 4."
    assert "shift_rules" in [row.table for row in result.conflict]
    assert [v.message for v in result.score.violations] == [
        "`Night` has 4 shifts; the fewest allowed is 5."
    ]


@pytest.mark.parametrize("method", METHODS)
def test_a_valid_start_is_never_made_worse_and_broken_pins_are_kept(method):
    data = dataset(WARD)
    assert solved(data, method, iterations=1, start=roster(data, WARD_ROSTER)).score.objective <= 41
    clashing = (
        WARD_ROSTER.replace("01 16:00,", "02 03:00,yes")
        .replace("02 14:00,", "02 14:00,yes")
        .replace("10 15:00,", "10 15:07,yes")
    )
    result = solved(data, method, iterations=20, start=roster(data, clashing))
    assert sum(map(bool, result.roster["assignments"].columns["pinned"])) == 3
    assert "rest" in {violation.rule for violation in result.score.violations}
    assert "Ben" in result.roster["assignments"].columns["employee"]


@pytest.mark.parametrize(
    ("term", "weight"),
    [
        ("uncovered", 100),
        ("surplus", 50),
        ("second_skill", 200),
        ("unskilled", 500),
        ("split_rest", 500),
    ],
)
def test_raising_a_weight_lowers_its_term(term, weight):
    usual = {"uncovered": 1, "second_skill": 2, "unskilled": 0.5, "split_rest": 0}
    before, after = (
        solved(generated(load=115, **weights), iterations=60)
        for weights in (usual, usual | {term: weight})
    )
    assert after.score.terms[term] < before.score.terms[term]


@pytest.mark.parametrize("slots", [1, 2, 4])
def test_auto_comes_near_its_bound_at_every_slot_length(slots):
    result = solved(generated(8, 1, slots), iterations=200, parameters={"bound_share": 0.6})
    assert result.bound <= result.score.objective < 1.15 * result.bound


def test_threads_that_share_a_roster_keep_the_rules_and_the_count(monkeypatch):
    for module in (auto, relaxation):
        monkeypatch.setattr(module, "FEWEST_WEEKS_A_THREAD", 2)
    monkeypatch.setattr(auto, "SWEEPS_TO_CONVERGE", 10**6)
    data, seen = generated(20, 4), []
    results = [
        solving.solve(data, "auto", Budget(iterations=600, threads=3), on_progress=seen.append)
        for _ in range(2)
    ]
    assert results[0].roster == results[1].roster
    assert results[0].score.feasible
    assert results[0].score.objective == pytest.approx(seen[-1].objective)
    assert 0.8 * results[0].score.objective < results[0].bound <= results[0].score.objective


def test_ruin_and_recreate_improves_on_greedy_and_reports_fitness():
    gains = []
    for seed in reversed(range(4)):  # From about one first roster in three, it finds no gain.
        greedy, evolved = (
            solved(generated(), method, iterations=1500, threads=1, seed=seed)
            for method in ("greedy", RUIN)
        )
        gains.append(greedy.score.objective - evolved.score.objective)
    assert min(gains) >= 0
    assert sum(gain > 0 for gain in gains) >= 2
    assert all(95 < result.measures["mean_fitness"] < 100 for result in (greedy, evolved))
    assert evolved.traces[0].iterations[-1] == 1500
    still = solved(
        generated(), RUIN, threads=1, parameters={"selection_rate": 0, "mutation_rate": 0}
    )
    assert still.roster == greedy.roster


def test_mean_fitness_is_95_for_the_hard_rules_and_the_weighted_share_of_5():
    """With one soft rule that counts, and a pinned shift of which half is needed."""
    weights = "".join(f"\nw_{term},0" for term in ("second_skill", "unskilled", "split_rest"))
    data = dataset(
        {
            "settings": f"key,value\nfirst_day,2027-03-01\nweeks,1{weights}",
            "employees": "employee,skills,pattern\nAda,care,1",
            "shift_rules": WARD["shift_rules"].replace("600,2,", "600,,"),
            "demand": "start,end,skill,people\n2027-03-01 08:00,2027-03-01 12:00,care,1",
        }
    )
    start = roster(
        data,
        "employee,rule,skill,start,end,pinned\nAda,Day,care,2027-03-01 08:00,2027-03-01 16:00,yes",
    )
    assert solved(data, RUIN, start=start).measures == {"mean_fitness": 97.5}


@pytest.mark.parametrize("method", METHODS)
def test_a_seed_and_iterations_repeat_exactly(method):
    first, second = (
        solved(generated(4, 1), method, iterations=30, seed=4, threads=1).roster for _ in range(2)
    )
    assert first == second


@pytest.mark.parametrize("method", METHODS)
def test_stop_gives_a_valid_roster(method):
    stop = threading.Event()
    stop.set()
    assert api.solve(generated(), method=method, seconds=3600, stop=stop).score.feasible


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("empty", ["employees weekday_limits absences", "shift_rules", "demand"])
def test_empty_tables_are_no_trouble(method, empty):
    result = solved(
        dataset(WARD | {name: WARD[name].split()[0] for name in empty.split()}),
        method,
        iterations=20,
    )
    assert result.score.feasible == (empty == "demand") == (not result.reasons)


def test_exact_declines_what_is_too_large():
    (fault,) = faults_of(solved, generated(60, 4, slots=4), "exact")
    assert "at most 400,000 possible shifts" in fault.cause


@given(st.randoms(use_true_random=True), st.sampled_from([4, 13]))
@settings(max_examples=8)
def test_tight_contracts_that_can_be_met_are_met(chance, weeks):
    """A rest of 25 h rules out two days in a row, and each weekday's count is fixed."""
    days = []
    for monday in range(0, 7 * weeks, 7):
        triples = (
            t
            for t in combinations(range(monday, monday + 7), 3)
            if all(b - a > 1 for a, b in pairwise([*days[-1:], *t]))
        )
        days += chance.choice(list(triples))
    limits = [
        ("Ada", name, *[sum(day % 7 == n for day in days)] * 2)
        for n, name in enumerate(WEEKDAY_NAMES)
    ]
    tables = {
        "settings": f"key,value\nfirst_day,2027-03-01\nweeks,{weeks}",
        "employees": "employee,skills,pattern,min_rest_minutes\nAda,care,3,1500\nBen,care,4/3,1500",
        "weekday_limits": table("employee,weekday,min,max", limits),
        "shift_rules": ONE_RULE,
        "demand": WARD["demand"],
    }
    assert solved(dataset(tables), iterations=2).score.feasible


def test_a_contract_that_no_one_week_rules_out_is_named():
    """Either week could have four shifts, but Sunday and Monday leave no rest between them."""
    tables = {name: WARD[name] for name in ("settings", "demand")} | {
        "employees": "employee,skills,pattern,min_rest_minutes\nAda,care,4,1500",
        "shift_rules": ONE_RULE,
    }
    result = solved(dataset(tables), iterations=20)
    assert [(row.table, row.row) for row in result.conflict] == [("employees", 1)]
    assert "at most 7 shifts" in result.reasons[0]
    assert len(result.roster["assignments"]) == 7

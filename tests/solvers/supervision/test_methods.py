import threading

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app import api
from solvers.core import solving
from solvers.core.budget import Budget, Run
from solvers.core.parallel import threads_for
from solvers.supervision.bound import relaxation
from solvers.supervision.bound.relaxation import Relaxation
from solvers.supervision.kind import SUPERVISION
from solvers.supervision.methods.auto import method as auto
from solvers.supervision.model import Assignment, Roster
from solvers.supervision.search.problem import build_problem
from tests.solvers.supervision.instances import (
    DESK,
    DESK_ROSTER,
    best_by_trying_all,
    datasets,
    generated,
    roster_of,
)
from tests.support import changed, dataset, faults_of

METHODS = [method.name for method in SUPERVISION.methods]
ITERATIONS = {"auto": 70, "alns": 1500, "alns-plus": 1500, "exact": 20_000}


def solved(data, method="auto", **options):
    return api.solve(
        data, **{"method": method, "iterations": ITERATIONS[method], "threads": 2} | options
    )


def against_trying_all(method, data, pinned):
    pins = [Assignment(0, pinned, pinned=True)] * (pinned is not None)
    result = solved(data, method, start=SUPERVISION.tabulate(data.instance, Roster(pins)))
    optimum = best_by_trying_all(data.instance, [("T0", pin.operator) for pin in pins])
    assert sum(bool(row["pinned"]) for row in result.roster["assignments"].rows()) == len(pins)
    if not pins:
        assert {violation.rule for violation in result.score.violations} <= {"mandatory"}
    return result, optimum


PINS = st.sampled_from([None, None, 0, 1])


@given(datasets(), PINS)
@settings(max_examples=40)
def test_auto_matches_trying_every_roster(data, pinned):
    result, optimum = against_trying_all("auto", data, pinned)
    assert result.score.feasible == (optimum is not None)
    if result.score.feasible:
        assert result.score.objective == pytest.approx(optimum)
        assert result.bound >= result.score.objective


@given(datasets(), PINS)
@settings(max_examples=15)
def test_exact_matches_trying_every_roster_and_proves_it(data, pinned):
    result, optimum = against_trying_all("exact", data, pinned)
    assert result.proven_optimal == result.score.feasible == (optimum is not None)
    assert optimum is None or result.score.objective == pytest.approx(optimum)


@given(datasets(), PINS, st.sampled_from(["alns", "alns-plus"]))
def test_alns_keeps_every_rule(data, pinned, method):
    result, optimum = against_trying_all(method, data, pinned)
    assert result.bound is None
    assert not result.score.feasible or result.score.objective <= optimum + 1e-6


def bound_at(problem, prices, whole=True):
    run = Run(Budget(threads=1))
    with threads_for(run) as together:
        own = Relaxation(problem, prices, 10.0, threads=1)
        return own.bound_at(own.prices, whole, run, together)


@given(datasets(), st.integers(0, 99), st.booleans())
def test_the_bound_holds_at_any_prices(data, seed, whole):
    problem, optimum = build_problem(data.instance, Roster()), best_by_trying_all(data.instance)
    prices = np.random.default_rng(seed).normal(0, 5, len(data.instance.tasks))
    assert optimum is None or bound_at(problem, prices, whole) >= optimum - 1e-9


@pytest.mark.parametrize("groups", ["1", "2"])
def test_one_window_is_bounded_exactly_and_less_room_only_loosens_that(monkeypatch, groups):
    data = generated(tasks=70, operators=1).with_settings({"max_parallel_groups": groups})
    problem = build_problem(data.instance, Roster())
    result = solved(data, "exact", iterations=10**6)
    assert result.proven_optimal
    assert bound_at(problem, np.zeros(70)) == pytest.approx(result.score.objective)
    monkeypatch.setattr(relaxation, "MOST_STATES", 4)
    assert (
        result.score.objective
        < bound_at(problem, np.zeros(70))
        < bound_at(problem, np.zeros(70), False)
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("table", "row"),
    [("assignments", "01 11:00,"), ("shifts", "01 11:00,"), ("breaks", "01 11:30,")],
)
def test_pinned_rows_are_kept(method, table, row):
    data = dataset(DESK | {"settings": "key,value\nw_workload,1000\nw_groups,500"})
    start = roster_of(data, changed(DESK_ROSTER, table, row, f"{row}yes"))
    result = solved(data, method, start=start)
    pins = [
        [row for row in tables[table].rows() if row["pinned"]] for tables in (start, result.roster)
    ]
    assert pins[0] == pins[1] != []
    assert result.score.feasible
    assert result.score.objective >= api.score(data, start).objective


@pytest.mark.parametrize("method", METHODS)
def test_mandatory_tasks_in_conflict_are_named_with_their_people(method):
    tables = changed(DESK, "tasks", "35,30,3,,", "35,30,3,yes,")
    tables["tasks"] += """Tee,golf,2027-03-01 09:30,2027-03-01 10:30,1,,2,yes,
        Dive,swim,2027-03-01 09:30,2027-03-01 10:30,1,,,yes,
        Dawn,judo,2027-03-01 05:00,2027-03-01 06:00,1,,,yes,
        Epic,polo,2027-03-01 08:00,2027-03-01 17:00,1,,,yes,"""
    result = solved(dataset(tables), method)
    assert [violation.work for violation in result.score.violations] == [
        "Tee",
        "Dive",
        "Dawn",
        "Epic",
    ]
    assert result.bound is None
    tee, dive, dawn, epic = result.reasons
    assert all(name in tee for name in ("`Tee`", "Ada has", "Ben has", "`Open`", "`Putt`"))
    assert "nobody has the skill `swim`" in dive
    assert "nobody with its skill is available (Ada)" in dawn
    assert "no legal shift of Ada" in epic


@pytest.mark.parametrize("method", METHODS[:3])
@pytest.mark.parametrize(
    ("term", "weight", "sign"),
    [
        ("priority", 50, 1),
        ("penalty", 100, -1),
        ("groups", 2000, -1),
        ("consecutive", 200, 1),
        ("workload", 10**5, 1),
    ],
)
def test_raising_a_weight_moves_its_term(method, term, weight, sign):
    usual = {"penalty": 5} if term == "priority" else {"penalty": 0.2}
    before, after = (
        solved(generated(**weights), method, iterations=300 if "alns" in method else 18)
        for weights in (usual, usual | {term: weight})
    )
    assert sign * (after.score.terms[term] - before.score.terms[term]) > 0


def test_successor_matching_joins_more_tasks():
    data = generated(tasks=400, operators=8)
    plain, plus = (
        solved(data, method, iterations=200).score.terms["consecutive"] for method in METHODS[1:3]
    )
    assert plus > plain


def test_alns_traces_its_weights_by_segment():
    removals, repairs = solved(generated(), "alns", iterations=350).traces
    assert removals.iterations == repairs.iterations == [0, 100, 200, 300, 350]
    assert (len(removals.lines), len(repairs.lines)) == (4, 5)
    assert all(line[0] == 1 != line[1] for line in removals.lines.values())


@pytest.mark.parametrize("method", METHODS)
def test_a_seed_and_iterations_repeat_exactly(method):
    first, second = (
        solved(generated(60, 3), method, iterations=30, seed=4).roster for _ in range(2)
    )
    assert first == second


@pytest.mark.parametrize("weights", [{}, {"groups": 20, "consecutive": 9, "workload": 900}])
def test_threads_that_share_a_roster_keep_the_rules_and_the_count(monkeypatch, weights):
    monkeypatch.setattr(auto, "FEWEST_WINDOWS_A_THREAD", 2)
    monkeypatch.setattr(auto, "MOVES_A_ROSTER", 10**9)
    data, seen = generated(500, 6, days=4, **weights), []
    for operator, row in enumerate(data.instance.operators):  # Long rests tie each day to the next.
        data.instance.operators[operator] = row._replace(limits=row.limits._replace(rest=220))
    results = [
        solving.solve(data, "auto", Budget(iterations=40, threads=3), on_progress=seen.append)
        for _ in range(2)
    ]
    assert results[0].roster == results[1].roster
    assert results[0].score.feasible
    assert results[0].score.objective == pytest.approx(seen[-1].objective)
    assert results[0].score.objective > 1.05 * seen[0].objective


@pytest.mark.parametrize("method", METHODS)
def test_stop_gives_a_valid_roster(method):
    stop = threading.Event()
    result = solving.solve(
        generated(), method, Budget(seconds=3600), stop=stop, on_progress=lambda _: stop.set()
    )
    assert result.score.feasible
    assert result.score.objective > 0


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("table", ["tasks", "availability", "skills"])
def test_an_empty_table_gives_an_empty_roster(method, table):
    tables = changed(DESK, "tasks", "yes", "")
    result = solved(dataset(tables | {table: tables[table].split()[0]}), method)
    assert (result.score.feasible, len(result.roster["shifts"])) == (True, 0)


def test_exact_declines_what_is_too_large():
    (fault,) = faults_of(solved, generated(2500, 30), "exact")
    assert "at most 15,000 possible assignments" in fault.cause
    assert "Use `auto`" in fault.cause


@pytest.mark.parametrize("seed", range(5))
def test_generated_instances_can_cover_their_mandatory_tasks(seed):
    tables = SUPERVISION.generate(seed=seed, tasks=200, operators=9, days=2)
    assert any(tables["tasks"].columns["mandatory"])
    assert solved(api.Dataset.checked(SUPERVISION, tables), iterations=20).score.feasible


def test_a_pinned_break_without_its_shift_is_refused():
    data, tables = dataset(DESK), changed(DESK_ROSTER, "breaks", "11:30,", "11:30,yes")
    start = roster_of(data, tables | {"shifts": "operator,start,end"})
    (fault,) = faults_of(lambda: solved(data, start=start))
    assert (fault.file, fault.row, "is in no shift" in fault.cause) == ("breaks", 2, True)


@pytest.mark.parametrize("method", METHODS)
def test_a_pinned_break_that_is_too_short_gets_another_part(method):
    data, tables = dataset(DESK), changed(DESK_ROSTER, "breaks", "11:30,", "11:15,yes")
    result = solved(data, method, start=roster_of(data, tables))
    assert result.score.feasible
    assert [bool(row["pinned"]) for row in result.roster["breaks"].rows()].count(True) == 1


@pytest.mark.parametrize("options", [{}, {"fewest_changes": True}])
def test_a_shift_is_placed_so_that_the_next_has_its_rest(options):
    tables = DESK | {
        "availability": """operator,start,end
            Ada,2027-03-01 06:00,2027-03-01 10:00
            Ada,2027-03-01 18:00,2027-03-01 22:00""",
        "tasks": """task,group,start,end,priority,mandatory
            Early,golf,2027-03-01 08:00,2027-03-01 09:00,9,yes
            Late,golf,2027-03-01 19:00,2027-03-01 20:00,1,yes""",
    }
    data = dataset(tables)
    assert solved(data, start=data.blank_roster(), iterations=3, **options).score.feasible

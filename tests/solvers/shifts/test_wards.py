import math
from itertools import product

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from app import api
from resources import SAMPLES
from solvers.core.budget import Budget, Run
from solvers.core.sheet import patched
from solvers.shifts.edits import Edit, Editor
from solvers.shifts.kind import SHIFTS
from solvers.shifts.openings import openings
from tests.solvers.core.test_replanning import outcomes_of, require_best
from tests.solvers.shifts import wards
from tests.solvers.shifts.brute import without_conflicts
from tests.solvers.shifts.wards import BENCHMARK, NURSES, NURSES_ROSTER, every_line, valid_lines
from tests.support import changed, dataset, faults_of, roster

CHANCES = st.randoms(use_true_random=True)


def judged(tables=NURSES, rows=NURSES_ROSTER):
    data = dataset(tables)
    return data.assess(roster(data, rows)).score


def rosters_of(instance):
    hers, his = (valid_lines(instance, employee) for employee in (0, 1))
    assume(len(hers) * len(his) < 900)
    return [a + b for a, b in product(hers, his)]


def least_of(instance, rosters):
    scores = (SHIFTS.score(instance, own) for own in rosters)
    return min((score.objective for score in scores if score.feasible), default=None)


def test_cover_and_requests_cost_their_own_weights_and_a_last_run_is_never_short():
    score = judged()
    assert (score.terms["cover"], score.terms["requests"]) == (100 + 7 + 50, 3 + 1)
    assert (score.feasible, score.objective) == (True, 161)


def test_fairness_counts_hours_nights_and_weekends_against_contracts():
    share = 3100 / (3100 + 2 * 2880)
    score = judged(changed(NURSES, "settings", "weeks", "w_fairness,2\nweeks"))
    assert score.terms["fairness"] == pytest.approx(2 * (1 - share) * (33 + 8 + 8))
    assert score.objective == pytest.approx(161 + 2 * score.terms["fairness"])


@pytest.mark.parametrize(
    ("name", "old", "new", "rule", "message"),
    [
        ("working_time", "1920", "2040", "total_minutes", "works 33 h in all; the least is 34 h"),
        ("working_time", "3100", "1920", "total_minutes", "works 33 h in all; the most is 32 h"),
        (
            "working_time",
            "2,3,2,1",
            "2,2,2,1",
            "long_run",
            "works 3 days in a row, Tue 2 Mar to Thu 4 Mar",
        ),
        (
            "working_time",
            "2,3,2,1",
            "4,5,2,1",
            "short_run",
            "works 3 days in a row, Tue 2 Mar to Thu 4 Mar",
        ),
        ("working_time", "2,3,2,1", "2,3,10,1", "short_run", "is off for 9 days in a row"),
        ("working_time", "2,3,2,1", "2,3,2,0", "weekends", "works 1 weekend; the most is 0"),
        ("rule_limits", "Night,1", "Day,2", "rule_limit", "has 3 shifts of `Day`; the most is 2"),
        (
            "successions",
            "Night,Day",
            "Day,Night",
            "succession",
            "has `Night` on Thu 4 Mar, which may not follow `Day`",
        ),
    ],
)
def test_a_rule_is_named(name, old, new, rule, message):
    (found,) = judged(changed(NURSES, name, old, new)).violations
    assert (found.rule, f"Ada {message}" in found.message) == (rule, True)


@given(wards.datasets(), CHANCES)
def test_a_previewed_change_is_the_real_one(data, chance):
    data = data.with_settings({"w_fairness": "0.5"})
    first, second, other = (chance.choice(every_line(data.instance, e)) for e in (0, 0, 1))
    before = data.assess(SHIFTS.tabulate(data.instance, first + other))
    editor = Editor(data.instance, before.roster)
    edit = Edit(editor.work[0], second)
    after = data.assess(patched(before.tables, editor.patch(edit, before.tables))).score
    change = editor.change(edit)
    assert {n: v + change.terms[n] for n, v in before.score.terms.items()} == pytest.approx(
        after.terms
    )
    assert {*before.score.violations} - {*change.mended} | {*change.broken} == {*after.violations}


@without_conflicts
@settings(max_examples=25)
@given(wards.datasets())
def test_auto_matches_trying_every_roster_and_its_bound_holds(data):
    best = least_of(data.instance, rosters_of(data.instance))
    result = api.solve(data, iterations=450 if best is not None else 60, threads=1)
    assert (result.score.objective if result.score.feasible else None) == best
    assert best is None or result.bound <= best


@settings(max_examples=4)
@given(wards.datasets())
def test_exact_matches_trying_every_roster_and_proves_it(data):
    assume((best := least_of(data.instance, rosters_of(data.instance))) is not None)
    result = api.solve(data, method="exact", iterations=10**6)
    assert (result.score.objective, result.proven_optimal) == (best, True)


@settings(max_examples=15)
@given(wards.datasets(), CHANCES)
def test_pins_are_kept_and_the_rest_is_best_given_them(data, chance):
    assume(rosters := rosters_of(data.instance))
    pins = [shift for shift in chance.choice(rosters) if chance.random() < 0.4]
    best = least_of(data.instance, (own for own in rosters if {*pins} <= {*own}))
    start = SHIFTS.tabulate(data.instance, [pin._replace(pinned=True) for pin in pins])
    result = api.solve(data, start=start, iterations=900, threads=1)
    assert sorted(s[:5] for s in result.assessment.roster if s.pinned) == sorted(
        p[:5] for p in pins
    )
    assert (result.score.objective if result.score.feasible else None) == best


@without_conflicts
@settings(max_examples=10)
@given(wards.datasets(), CHANCES, st.sampled_from([math.inf, 3]))
def test_a_replan_is_the_best_there_is(data, chance, cost):
    rosters, instance = rosters_of(data.instance), data.instance
    start = [shift for e in (0, 1) for shift in chance.choice(every_line(instance, e))]
    require_best(data, SHIFTS.tabulate(instance, start), cost, outcomes_of(data, rosters))


def test_a_contract_that_cannot_be_met_is_named_and_the_rest_is_planned():
    result = api.solve(
        dataset(changed(NURSES, "working_time", "1920,3100", "9000,")), iterations=99
    )
    assert [violation.rule for violation in result.score.violations] == ["total_minutes"]
    assert ("working_time", 1) in [(row.table, row.row) for row in result.conflict]
    assert result.score.terms["cover"] == 0


def test_paid_absence_lowers_the_least_minutes_and_unpaid_does_not():
    tables = changed(NURSES, "working_time", "1920", "2300")
    away = "employee,first_day,last_day,paid\nAda,2027-03-08,2027-03-09,"
    assert [judged(tables | {"absences": away + paid}).feasible for paid in "yn"] == [True, False]


def test_a_long_period_with_narrow_limits_is_planned():
    tables = changed(NURSES, "working_time", "1920,3100,2,3,2,1", "60000,61000,2,5,2,9")
    assert api.solve(
        dataset(changed(tables, "settings", "weeks,2", "weeks,30")), iterations=5
    ).score.feasible


def test_a_short_ward_has_bottlenecks_even_with_no_time_for_prices():
    instance = dataset(changed(NURSES, "cover", "02,Day,2", "02,Day,5")).instance
    found = openings(instance, Run(Budget(iterations=0))).found
    top = max(found, key=lambda opening: opening.gain)
    assert (top.skill, instance.day_of(top.start)) == ("Day", 1)


def test_a_seed_and_iterations_repeat():
    data = api.load(SAMPLES[4].folder)
    first, again = (api.solve(data, iterations=150, threads=1).roster for _ in range(2))
    assert first == again


@pytest.mark.parametrize(
    ("method", "settings", "what"),
    [
        ("greedy", {}, "`cover`, `working_time`"),
        ("evolutionary-ruin-recreate", {"w_fairness": "1"}, "`cover`, `working_time`"),
    ],
)
def test_a_method_declines_by_name(method, settings, what):
    (fault,) = faults_of(lambda: api.solve(dataset(NURSES).with_settings(settings), method=method))
    assert fault.cause.startswith(f"`{method}` cannot honour {what}")


def test_a_benchmark_file_has_only_its_own_rules_and_costs(tmp_path):
    (path := tmp_path / "Week.txt").write_text(BENCHMARK.replace("\n", "\r\n"), newline="")
    result = api.solve(api.load(path), iterations=500)
    rows = [
        (row["employee"], row["rule"], row["start"].day)
        for row in result.roster["assignments"].rows()
    ]
    assert {("A", "E", 2), ("A", "L", 4), ("B", "L", 3)} <= {*rows}
    assert (result.score.feasible, result.score.objective) == (True, 100 + 2 + 3)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("\n7\n", "\n8\n", 3, "whole weeks"),
        ("L,600,E", "L,600,X", 6, "`X` is not in shift_rules"),
        ("L,600,E", "L,610,E", 5, "multiples of 15"),
        ("A,1,L,2", "A,9,L,2", 13, "a day up to 6"),
        ("2,L,2,100,1", "2,L,2", 18, "has 5 cells"),
        ("B,E=0", "B,E=x", 9, "expected a whole number"),
        ("SECTION_HORIZON", "Dear all", 2, "such as `SECTION_HORIZON`"),
    ],
)
def test_a_fault_in_a_benchmark_file_has_its_line(tmp_path, old, new, line, cause):
    (path := tmp_path / "Week.txt").write_text(BENCHMARK.replace(old, new))
    fault = faults_of(api.load, path)[0]
    assert (fault.file, fault.row, cause in fault.cause) == ("Week.txt", line, True)

"""Huge weights, fairness that outweighs the work, and periods with nothing to plan."""

import pytest

from app import api
from solvers.engagements.kind import ENGAGEMENTS
from tests.support import dataset, faults_of, roster, table


def firm(needs, people=("Ada",), first="2027-01-04", last="2027-01-15", **settings):
    settings = {"kind": "engagements", "first_day": first, "last_day": last} | settings
    return dataset(
        {
            "settings": table("key,value", settings.items()),
            "employees": table("employee", zip(people)),
            "skills": table("employee,skill,level", [(name, "tax", 1) for name in people]),
            "engagements": "engagement\nBank",
            "needs": table(
                "engagement,week,skill,level,hours",
                [("Bank", week, "tax", 1, hours) for week, hours in needs.items()],
            ),
        }
    )


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("weight", [1e7, 1e10])
def test_gap_days_still_count_beside_a_huge_weight_on_hours(method, weight):
    data = firm({"2027-W01": 5, "2027-W02": 2}, w_hours=weight, w_continuity=0.5)
    result = api.solve(data, method=method, seconds=20, threads=1)
    # A Friday and the Monday after it: one start, with its five days of gap, and one team member.
    assert result.score.objective == 7 * weight - 5 * 0.5 - 20
    assert result.proven_optimal


def test_highs_alone_proves_ordinary_weights_that_have_no_common_divisor():
    data = firm({"2027-W01": 5, "2027-W02": 2}, w_hours=10.7182818, w_team=19.3141593)
    result = api.solve(data, method="exact", iterations=200, threads=1)
    assert result.score.objective == pytest.approx(7 * 10.7182818 - 5 * 4 - 19.3141593)
    assert result.proven_optimal


@pytest.mark.parametrize("people", ["AB", "ABC"])
def test_work_is_shared_and_not_dropped_where_fairness_weighs_much(people):
    data = firm({"2027-W01": 16 * len(people)}, people, w_fairness=10)
    score = api.solve(data, iterations=300, threads=1).score
    assert (score.objective, score.terms["fairness"]) == (len(people) * (160 - 40), 0)


def test_a_replan_does_not_trade_away_fairness_for_less():
    data = firm({"2027-W01": 16}, ("Ada", "Ben"), w_fairness=10)
    start = roster(data, "employee,date,engagement\nAda,2027-01-04,Bank\nBen,2027-01-04,Bank")
    result = api.solve(data, start=start, change_cost=0.5, iterations=50)
    assert (result.score.objective, result.changes) == (80, 0)


@pytest.mark.parametrize(
    "options", [{}, {"method": "exact"}, {"method": "evolutionary"}, {"change_cost": 1}]
)
def test_a_pin_in_a_period_with_no_working_day_is_named(options):
    data = firm({"2027-W01": 8}, first="2027-01-09", last="2027-01-10")
    start = roster(data, "employee,date,engagement,pinned\nAda,2027-01-09,Bank,yes")
    result = api.solve(data, start=start, iterations=20, **options)
    assert [found.rule for found in result.score.violations] == ["absence"]


def test_exact_has_a_useful_roster_before_its_solver_finds_one(monkeypatch):
    monkeypatch.setattr("solvers.engagements.methods.exact.findings", lambda *_: ())
    sizes = {size.name: size.default for size in ENGAGEMENTS.sizes}
    data = api.Dataset.checked(ENGAGEMENTS, ENGAGEMENTS.generate(seed=1, **sizes))
    result = api.solve(data, method="exact", iterations=100, threads=1)
    assert result.score.objective > result.bound / 2


def test_any_type_of_number_steers_a_solve_alike():
    data = firm({"2027-W01": 24})
    start = roster(data, "employee,date,engagement\nAda,2027-01-04,Bank")
    first, second = (
        api.solve(data, start=start, change_cost=cast(2), iterations=cast(30), seed=cast(1))
        for cast in (int, float)
    )
    assert first.roster == second.roster
    assert repr(first.budget) == repr(second.budget)
    assert "whole number" in faults_of(lambda: api.solve(data, threads=1.5))[0].cause
    assert "a number" in faults_of(lambda: api.solve(data, seconds="5"))[0].cause

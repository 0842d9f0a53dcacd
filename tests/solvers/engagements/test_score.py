from collections import Counter
from dataclasses import replace
from datetime import date
from fractions import Fraction
from unittest.mock import patch

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app import api
from solvers.core.sheet import inverse, patched
from solvers.engagements import flow
from solvers.engagements.edits import Editor, Move
from solvers.engagements.hours import crews_of, hour_gain, split
from solvers.engagements.model import Booking
from solvers.engagements.search.problem import build_problem
from solvers.engagements.search.state import new_work, smallest_problem, value_of
from tests.solvers.engagements.instances import FIRM, FIRM_ROSTER, with_any_roster
from tests.support import changed, dataset, faults_of, roster


def test_each_term_of_a_roster_worked_out_by_hand():
    data = dataset(FIRM)
    score = api.score(data, roster(data, FIRM_ROSTER))
    # Ada gives 19 h in week 53 and 20 h in week 1. The holiday is no gap, and her absence is one.
    assert score.terms == {
        "experience": 39,
        "team": 2,
        "continuity": 11,
        "travel": 400,
        "hours": 45.25,
        "mismatch": 38,
        "overtime": 7,
        "fairness": pytest.approx(13760 / 407),
    }
    assert (score.objective, score.feasible) == (195 - 40 - 44 - 20 + 452.5 - 76 - 21, True)


def test_hours_are_spread_so_that_no_day_is_empty():
    hours = roster(dataset(FIRM), FIRM_ROSTER)["hours"]
    assert hours.columns["hours"] == (10, 9, 10, 10, 3.25, 3)
    assert hours.rows()[-1] == {
        "employee": "Cy",
        "date": date(2027, 1, 8),
        "engagement": "Shop",
        "skill": "Tax",
        "level": 2,
        "hours": 3,
    }


@pytest.mark.parametrize(
    ("row", "rule", "message"),
    [
        ("Ada,2027-01-05,Shop", "absence", "Ada is booked on `Shop` on Tue 5 Jan, but is absent."),
        ("Ben,2027-01-01,Bank", "absence", "on Fri 1 Jan, which is not a working day."),
        ("Ben,2027-02-01,Bank", "absence", "on Mon 1 Feb, which is outside the period."),
        ("Cy,2027-01-08,Shop", "one_a_day", "on `Shop` and `Shop` on the same day, Fri 8 Jan."),
    ],
)
def test_a_booking_that_breaks_a_rule_is_named_and_adds_nothing(row, rule, message):
    data = dataset(FIRM)
    score = api.score(data, roster(data, f"{FIRM_ROSTER}    {row}"))
    assert [(v.rule, v.message[-len(message) :]) for v in score.violations] == [(rule, message)]
    assert score.terms == api.score(data, roster(data, FIRM_ROSTER)).terms


def best_by_networkx(instance, cell, crew):
    """The worth of a cell's best hours, as a circulation in quarter hours and whole costs."""
    scale, graph = Fraction(10**12), nx.DiGraph()
    for need in instance.needs.get(cell, ()):
        graph.add_edge(need, "pool", capacity=int(4 * need.hours), weight=0)
    for employee, days in crew.items():
        regular, most = (
            int(4 * len(days) * h[employee]) for h in (instance.regular_hours, instance.most_hours)
        )
        graph.add_edge("pool", employee, capacity=regular, weight=0)
        graph.add_edge("pool", ("late", employee), capacity=most - regular, weight=0)
        graph.add_edge(
            ("late", employee),
            employee,
            weight=round(-scale * Fraction(instance.weights["overtime"])),
        )
        for need in instance.needs.get(cell, ()):
            if need.skill in instance.levels[employee]:
                gain = Fraction(hour_gain(instance, employee, cell[0], need))
                graph.add_edge(employee, need, weight=round(-scale * gain))
    return float(-nx.min_cost_flow_cost(graph) / scale / 4)


@given(with_any_roster(staff=5))
def test_the_plain_and_the_compiled_flow_match_networkx(assessment):
    instance = assessment.data.instance
    problem = build_problem(instance, ())
    grid = problem.grid(assessment.roster)
    crews, values = crews_of(instance, problem.roster(grid)), new_work(problem, grid).bookings.value
    for cell, compiled in zip(instance.needs, values, strict=True):
        best = pytest.approx(
            best_by_networkx(instance, cell, crews.get(cell, {})), rel=1e-9, abs=1e-9
        )
        terms = split(instance, cell, crews.get(cell, {}))._asdict()
        assert instance.worth({name: terms[name] for name in terms.keys() - {"shares"}}) == best
        assert compiled * problem.unit == best


@given(with_any_roster(staff=5))
def test_the_scorer_gives_the_same_hours_with_the_flow_compiled_or_not(assessment):
    smallest_problem()
    found = []
    for compiled in (None, flow.compiled_fill_packed):
        with patch.object(flow, "compiled_fill_packed", compiled):
            found.append(replace(assessment.data).assess(assessment.tables).exported)
    assert found[0] == found[1]


@given(with_any_roster())
def test_the_compiled_value_is_the_plain_objective(assessment):
    instance, kind = assessment.data.instance, assessment.data.kind
    problem = build_problem(instance, ())
    grid = problem.grid(assessment.roster)
    plain = kind.score(instance, problem.roster(grid)).objective
    assert value_of(problem, grid) * problem.unit == pytest.approx(plain, abs=1e-9 * problem.unit)


@given(with_any_roster())
def test_the_exported_hours_keep_the_rules_and_add_up_to_the_terms(assessment):
    instance, by_day, by_need = assessment.data.instance, Counter(), Counter()
    for row in assessment.exported["hours"].rows():
        by_day[instance.employees.index(row["employee"]), row["date"], row["engagement"]] += row[
            "hours"
        ]
        by_need[row["engagement"], row["date"].isocalendar().week, row["skill"], row["level"]] += (
            row["hours"]
        )
    wanted = Counter()
    for row in assessment.data.tables["needs"].rows():
        wanted[row["engagement"], row["week"].isocalendar().week, row["skill"], row["level"]] += (
            row["hours"]
        )
    overtime = sum(max(0, hours - instance.regular_hours[key[0]]) for key, hours in by_day.items())
    assert by_need <= wanted
    assert all(0 < hours <= instance.most_hours[key[0]] for key, hours in by_day.items())
    assert (by_day.total(), overtime) == (
        assessment.score.terms["hours"],
        assessment.score.terms["overtime"],
    )


@given(with_any_roster(), st.data())
def test_a_previewed_change_is_the_real_one_and_undo_restores_the_rows(before, choose):
    instance = before.data.instance
    removed = choose.draw(st.lists(st.sampled_from(before.roster), max_size=4, unique=True))
    places = st.tuples(st.integers(0, 2), st.sampled_from(instance.period), st.integers(0, 1))
    move = Move(removed, [Booking(*place) for place in choose.draw(st.lists(places, max_size=4))])
    editor = Editor(instance, before.roster)
    change, rows = editor.change(move), editor.patch(move, before.tables["assignments"])
    after = before.data.assess(patched(before.tables, rows))

    assert {
        name: value + change.terms[name] for name, value in before.score.terms.items()
    } == pytest.approx(after.score.terms, rel=0, abs=1e-8)
    assert before.score.objective + change.objective == pytest.approx(
        after.score.objective, abs=1e-5
    )
    assert set(change.broken) <= set(after.score.violations)
    assert set(after.score.violations) <= {*before.score.violations, *change.broken}
    assert patched(after.tables, inverse(before.tables, rows)) == before.tables


@pytest.mark.parametrize(
    ("table", "old", "new"),
    [
        ("needs", "2026-W53", "2026w53"),
        ("needs", "2027-01-02", "28.12.2026"),
        ("needs", "6.25", '"6,25"'),
        ("needs", "Tax", "TAX"),
        ("settings", "2026-12-28", "2026/12/28"),
    ],
)
def test_another_way_of_writing_gives_the_same_instance(table, old, new):
    assert dataset(changed(FIRM, table, old, new)) == dataset(FIRM)


@pytest.mark.parametrize(("text", "days"), [("Mon-Wed", 6), ("sunday;MON", 4), ("Sat-Mon", 6)])
def test_workdays(text, days):
    assert (
        len(dataset(changed(FIRM, "settings", "value", f"value\nworkdays,{text}")).instance.days)
        == days
    )


@pytest.mark.parametrize(
    ("table", "old", "new", "file", "row", "cause"),
    [
        ("needs", "2026-W53", "2027-W53", "needs", 2, "expected a week"),
        ("needs", "6.25", "6.2", "needs", 5, "in steps of 0.25"),
        ("needs", ",30", ',"1,2,3"', "needs", 4, "expected a number"),
        ("needs", ",30", ",nan", "needs", 4, "expected a number"),
        ("skills", "Ada,Tax", "Ada,Audit", "skills", 3, "already in row 2"),
        ("absences", "05,2027-01-05", "05,2027-01-04", "absences", 2, "is before first_day"),
        ("distances", "North", "East", "engagements", 2, "no row between `South` and `North`"),
        ("settings", "\nlast_day,2027-01-10", "", "settings", None, "`last_day` is missing"),
        ("settings", "2027-01-10", "", "settings", 3, "last_day must be a date"),
        ("settings", "2027-01-10", "2026-01-10", "settings", 3, "is before first_day"),
        ("settings", "2027-01-10", "2072-01-10", "settings", 3, "at most 5,000 days"),
        ("settings", "value", "value\nw_team,-1", "settings", 2, "w_team must be a number from 0"),
        ("settings", "value", "value\nworkdays,T", "settings", 2, "workdays must be days"),
    ],
)
def test_a_fault_has_its_place_and_cause(table, old, new, file, row, cause):
    (fault,) = faults_of(dataset, changed(FIRM, table, old, new))
    assert (fault.file, fault.row) == (f"{file}.csv", row)
    assert cause in fault.cause

"""The primitives and the engine, against the plain scorer and against trying every roster."""

from datetime import date
from random import Random

import numpy as np
import pytest

from app import api
from solvers.core.budget import Budget, Run
from solvers.core.chance import new_dice
from solvers.core.clock import to_date
from solvers.shifts.engine import automata
from solvers.shifts.engine.master.restricted import Master
from solvers.shifts.engine.problem import build_problem
from solvers.shifts.engine.scales import scales_of
from solvers.shifts.kind import SHIFTS
from solvers.shifts.methods import exact
from solvers.shifts.primitives import by_days
from solvers.shifts.primitives.compiler import choices_of, compile_rules
from solvers.shifts.score import score
from solvers.shifts.search.problem import build_problem as build_weekly_problem
from solvers.shifts.search.start import legal_part
from solvers.shifts.search.state import cost_of
from tests.solvers.shifts import brute
from tests.solvers.shifts.stated import drawn, drawn_tables, random_roster
from tests.support import dataset, faults_of

MOST_ROSTERS = 400
ITERATIONS = 500


def unweighted(seed, people, days, musts=0.25):
    return drawn(seed, people, days, musts).with_settings({"w_fairness": "0"})


def solved(data, start=(), **options):
    tables = SHIFTS.tabulate(data.instance, start)
    return api.solve(data, start=tables, threads=1, **{"iterations": ITERATIONS} | options)


def standing_of(instance, roster):
    """What the engine makes of a roster, once every shift is pinned."""
    primitives = compile_rules(instance, [shift._replace(pinned=True) for shift in roster])
    problem = build_problem(primitives, scales_of(primitives))
    master = Master(problem, new_dice(0))
    master.assign(problem.encoded(choices_of(primitives, roster)), master.everyone)
    return master.standing(), primitives.has_faulty_pins


def thinned(instance, roster):
    """As much of a roster as adds no breach."""
    kept, broken = [], len(score(instance, []).violations)
    for shift in roster:
        if (now := len(score(instance, [*kept, shift]).violations)) <= broken:
            kept, broken = [*kept, shift], now
    return kept


def with_few_free_days(data, chance):
    """Days off and pins leave so few choices, across people and weeks, that all can be tried."""
    instance = data.instance
    roster = solved(data, iterations=20).assessment.roster
    held = {(shift.employee, instance.day_of(shift.start)): shift for shift in roster}
    cells = [(e, day) for e in range(len(instance.employees)) for day in range(instance.days)]
    pins, away, size = [], [], 1
    for employee, day in chance.sample(cells, len(cells)):
        choices = 1 + len(brute.shifts_on(instance, employee, day))
        if size * choices <= MOST_ROSTERS:
            size *= choices
        elif (employee, day) in held:
            pins.append(held[employee, day]._replace(pinned=True))
        else:
            away.append((employee, day))
    rows = [
        {
            "who": (instance.employees[employee].name,),
            "sequence": (("any",),),
            "on": (str(to_date(instance.midnight(day) // 1440)),),
        }
        for employee, day in away
    ]
    sheet = data.tables["sequences"]
    tables = {**data.tables, "sequences": sheet.changed(dict(enumerate(rows, sheet.next_number)))}
    choices = brute.choices(instance, pins)
    for employee, day in away:
        choices[employee * instance.days + day] = [None]
    return type(data).checked(SHIFTS, tables), pins, choices


def test_the_primitives_cost_and_break_what_the_plain_scorer_says():
    valid = 0
    for seed in range(40):
        instance = unweighted(seed, 3, 17).instance
        roster = random_roster(Random(seed), instance)
        for own in (roster, thinned(instance, roster)) if seed % 4 == 0 else (roster,):
            judged, (standing, has_faulty_pins) = score(instance, own), standing_of(instance, own)
            assert standing.cost == pytest.approx(judged.objective, abs=1e-6), seed
            assert (not standing.breach and not has_faulty_pins) == judged.feasible, seed
            valid += judged.feasible
    assert valid >= 4


@brute.without_conflicts
def test_auto_finds_the_optimum_over_people_weeks_and_history_and_its_bound_is_close():
    bests, bounds = [], []
    for seed in range(16):
        data = unweighted(seed, 3, 10, musts=0.15)
        if not solved(data, iterations=20).score.feasible:
            continue
        data, pins, choices = with_few_free_days(data, Random(seed))
        scores = (score(data.instance, own) for own in brute.rosters(choices))
        best = min(own.objective for own in scores if own.feasible)
        result = solved(data, pins)
        assert result.score.feasible, seed
        assert result.score.objective == pytest.approx(best), seed
        assert {pin[:5] for pin in pins} <= {shift[:5] for shift in result.assessment.roster}
        assert 0.9 * best <= result.bound <= best + 1e-9, seed
        bests.append(best)
        bounds.append(result.bound)
    assert np.count_nonzero(bests) >= 8


@pytest.mark.parametrize("seed", [0, 2, 3])
def test_with_nothing_pinned_auto_matches_exact(seed):
    data = unweighted(seed, 3, 10, musts=0)
    proof, result = api.solve(data, method="exact", seconds=60), solved(data, iterations=1500)
    assert proof.score.meets(proof.bound)
    assert result.score.objective == pytest.approx(proof.score.objective)
    assert 0 < 0.9 * proof.bound <= result.bound <= proof.bound + 1e-9


WARD = {
    "settings": "key,value\nkind,shifts\nfirst_day,2027-04-01\nlast_day,2027-04-02",
    "employees": "employee\nAda\nBen\nCleo",
    "shift_rules": "rule,start,end\nEarly,07:00,15:00\nLate,14:00,22:00",
    "staffing": "shifts,min,cost\nEarly,1,50",
}


def test_fairness_shares_out_work_and_adds_none():
    """A third shift would make the three even, and gains nothing else."""
    data = dataset(WARD).with_settings({"w_fairness": "1"})
    for options in ({"iterations": 200}, {"method": "exact", "seconds": 30}):
        roster = api.solve(data, threads=1, **options).assessment.roster
        assert len({shift.employee for shift in roster}) == len(roster) == 2


def test_a_refill_restores_cover_then_changes_least_then_costs_least():
    for seed in range(4):
        chance = Random(seed)
        wishes = [
            f"{name},2027-04-0{day},{chance.choice(['Early', 'Late'])},no,{chance.randint(1, 9)}"
            for name in ("Ada", "Ben", "Cleo")
            for day in (1, 2)
        ]
        tables = WARD | {
            "staffing": "shifts,min,cost\nEarly;Late,1,2",
            "requests": "\n".join(["employee,day,rule,wanted,weight", *wishes]),
        }
        instance = dataset(tables).instance
        rosters = [*brute.rosters(brute.choices(instance))]
        start = chance.choice([r for r in rosters if len(r) == 4 and score(instance, r).feasible])
        sick = chance.choice(start)
        day, name = to_date(sick.start // 1440), instance.employees[sick.employee].name
        data = dataset(tables | {"absences": f"employee,first_day,last_day\n{name},{day},{day}"})

        def rank(roster, data=data, start=start):
            judged = score(data.instance, roster)
            lost = {shift[:2] for shift in start} - {shift[:2] for shift in roster}
            differing = {shift[:3] for shift in start} ^ {shift[:3] for shift in roster}
            changes = {(person, at // 1440) for at, _, person in differing}
            return not judged.feasible, len(lost), len(changes), judged.objective

        result = solved(data, start, refill=True)
        assert rank(result.assessment.roster) == min(map(rank, rosters)), seed


def test_a_frozen_breach_does_not_stop_the_rest():
    data = dataset(WARD | {"streaks": "max\n0", "totals": "count,per,max\ndays,period,0"})
    early, _ = brute.shifts_on(data.instance, 0, 0)
    result = solved(data, [early], freeze_before=date(2027, 4, 2))
    assert [shift[:5] for shift in result.assessment.roster] == [early[:5]]
    assert not result.conflict


def test_a_second_shift_on_a_frozen_day_counts_toward_the_week():
    data = dataset(WARD | {"employees": "employee,max_week_minutes,min_rest_minutes\nAda,960,0"})
    start = brute.shifts_on(data.instance, 0, 0)
    result = solved(data, start, freeze_before=date(2027, 4, 2))
    assert len(result.assessment.roster) == 2


def test_a_skill_that_someone_lacks_is_served_where_several_wishes_outweigh_that():
    tables = WARD | {
        "employees": "employee,skills\nAda,care\nBen,desk",
        "staffing": "shifts,who,skill,min,max,cost\nEarly,Ada,,1,,\n" + "Early,,care,,0,400\n" * 3,
    }
    result = solved(dataset(tables))
    assert result.bound <= result.score.objective == 2 * 1001


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_nobody_at_all_is_no_trouble(method):
    data = dataset(WARD | {"employees": "employee"}).with_settings({"w_fairness": "1"})
    assert api.solve(data, method=method, seconds=20).score.objective == 100


def test_exact_needs_no_automaton(monkeypatch):
    monkeypatch.setattr(automata, "MOST_TRANSITIONS", 1)
    data = dataset(WARD | {"streaks": "max\n1", "employees": "employee\nAda"})
    assert "use `exact`" in faults_of(api.solve, data)[0].cause
    result = api.solve(data, method="exact", seconds=20)
    assert (result.score.objective, result.proven_optimal) == (50, True)


def test_exact_keeps_a_shift_that_starts_when_clocks_go_forward():
    tables = {
        "settings": "key,value\nfirst_day,2027-03-22\nweeks,1\ntimezone,Europe/Berlin\nw_surplus,3",
        "employees": "employee,skills\nAda,a",
        "shift_rules": "rule,earliest_start,latest_start,min_minutes,max_minutes\n"
        "R,02:00,03:00,180,180",
        "demand": "start,end,skill,people\n2027-03-28 03:00,2027-03-28 06:00,a,1",
    }
    problem = build_weekly_problem(instance := dataset(tables).instance, [])
    skipped, named = brute.shifts_on(instance, 0, 6)
    assert exact._row_of(problem, skipped._replace(end=named.end)) == problem.row_of(named)
    assert problem.row_of(named)


def test_a_course_with_no_pin_stays_in_a_replan_and_its_loss_is_told_otherwise():
    rules = "rule,start,end,by_hand\nEarly,07:00,15:00,\nCourse,,,yes"
    data = dataset(WARD | {"shift_rules": rules, "employees": "employee\nAda"})
    course = brute.shifts_on(data.instance, 0, 0)[0]._replace(rule=1)
    kept = solved(data, [course], fewest_changes=True)
    assert [shift.rule for shift in kept.assessment.roster] == [1]
    assert "1 shift of a type given by hand had no pin" in solved(data, [course]).reasons[0]


@pytest.fixture
def by_weeks(monkeypatch):
    monkeypatch.setattr(by_days, "FEWEST_CHOICES", 0)
    by_days.rules_by_days.cache_clear()


CENTRE = {
    "settings": "key,value\nkind,shifts\nfirst_day,2027-03-01\nweeks,3",
    "employees": "employee,skills,pattern\nAda,desk,5\nBen,desk,\nCleo,desk,4",
    "shift_rules": "rule,earliest_start,latest_start,min_minutes,max_minutes\n"
    "Day,08:00,10:00,360,480",
    "demand": "start,end,skill,people\n"
    + "\n".join(f"2027-03-{d:02} 08:00,2027-03-{d:02} 17:00,desk,2" for d in range(1, 22)),
    "streaks": "shifts,min,max,cost\nany,,5,\noff,2,,1.5",
    "sequences": "sequence,on,cost\nany > off,Sat,2",
    "totals": "count,shifts,per,min,max,cost\nweekends,,period,,2,\nweekends,,9 days,,1,3\n"
    "days,off,month,7,,0.5\ndays,off,2 weeks,5,,0.5",
}


def test_the_weekly_search_costs_rules_on_days_as_the_scorer_does(by_weeks):
    instance = dataset(CENTRE | {"employees": "employee,skills\nAda,desk\nBen,desk"}).instance
    problem = build_weekly_problem(instance, [])
    for seed in range(8):
        roster = thinned(instance, random_roster(Random(seed), instance))
        state, _ = legal_part(problem, roster)
        assert cost_of(problem.model, state) == pytest.approx(score(instance, roster).objective)


def test_the_weekly_search_keeps_rules_on_days_and_comes_near_the_engine(by_weeks, monkeypatch):
    data = dataset(CENTRE)
    assert data.method("auto").module.endswith("auto.method")
    weekly = api.solve(data, iterations=400, threads=1)
    monkeypatch.undo()
    general = api.solve(dataset(CENTRE), iterations=400, threads=1)
    assert weekly.score.feasible
    assert weekly.bound <= general.score.objective
    assert general.bound <= weekly.score.objective <= 1.02 * general.score.objective


def test_a_stop_before_the_first_slice_still_gives_a_roster():
    instance = dataset(drawn_tables(1, 3, 9, musts=0)).instance
    outcome = SHIFTS.method("auto").general.compiled()(instance, [], Run(Budget(iterations=0)))
    assert score(instance, outcome.roster).feasible

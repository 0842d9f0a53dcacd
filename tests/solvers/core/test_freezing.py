"""A frozen past in every kind, and refilling after a sick call."""

from collections import Counter
from datetime import date, datetime, timedelta

import pytest

from app import api
from solvers.core import solving
from solvers.core.budget import Budget
from solvers.core.pins import every_row, pinning, rows_before
from solvers.core.routines import Away
from solvers.core.sheet import patched
from tests.solvers.shifts.conflicting import SICK_CALL, SICK_ROSTER
from tests.support import (
    RAMP,
    RAMP_ROSTER,
    changed,
    dataset,
    faults_of,
    pairs,
    roster,
    table,
    write_tables,
)

pytestmark = pytest.mark.filterwarnings("ignore:.*column `note` is kept but not used")
TUESDAY = date(2027, 3, 2)
QUICK = {"iterations": 40, "threads": 1}


def at(day, time):
    return f"2027-03-{day:02} {time}"


# In each, Monday has a breach and work that is left undone, and the later days are not planned.
TASKS = {
    "settings": "key,value\nkind,tasks",
    "employees": "employee,skills\nAda,ramp\nBen,",
    "tasks": table(
        "task,start,end,skills,duration_minutes",
        [
            ("Load", at(1, "08:00"), at(1, "09:00"), "ramp", ""),
            ("Push", at(1, "08:30"), at(1, "09:30"), "ramp", ""),
            ("Missed", at(1, "12:00"), at(1, "13:00"), "", ""),
            ("Watch", at(1, "23:00"), at(2, "02:00"), "", ""),
            ("Sweep", at(1, "20:00"), at(2, "00:30"), "", 30),
            ("Fuel", at(2, "08:00"), at(2, "09:00"), "ramp", ""),
        ],
    ),
}
TASKS_PAST = {
    "assignments": table(
        "task,employee,start,end,pinned,note",
        [
            ("Load", "Ada", at(1, "08:00"), at(1, "09:00"), "yes", "first"),
            ("Push", "Ada", at(1, "08:30"), at(1, "09:30"), "", "at once"),
            ("Watch", "Ada", at(1, "23:00"), at(2, "02:00"), "", ""),
        ],
    )
}
DESK = {
    "settings": "key,value\nkind,supervision",
    "operators": table(
        "operator,min_shift,max_shift,max_without_break,break,min_break_part,break_earliest,"
        "break_latest,rest",
        [(name, 60, 480, 480, 0, 0, 0, 480, 600) for name in ("Ada", "Ben")],
    ),
    "skills": "operator,group,level,parallel\nAda,golf,1,1\nBen,golf,1,1",
    "availability": table(
        "operator,start,end",
        [
            ("Ada", at(1, "06:00"), at(1, "23:00")),
            ("Ada", at(2, "00:00"), at(2, "20:00")),
            ("Ben", at(1, "06:00"), at(2, "04:00")),
        ],
    ),
    "tasks": table(
        "task,group,start,end,priority,mandatory",
        [
            ("Missed", "golf", at(1, "08:00"), at(1, "09:00"), 1, "yes"),
            ("One", "golf", at(1, "20:00"), at(1, "21:00"), 2, ""),
            ("Two", "golf", at(1, "20:00"), at(1, "21:00"), 4, ""),
            ("Late", "golf", at(1, "23:00"), at(2, "00:30"), 8, ""),
            ("After", "golf", at(2, "01:00"), at(2, "02:00"), 16, ""),
            ("Dawn", "golf", at(2, "05:00"), at(2, "06:00"), 32, ""),
            ("Noon", "golf", at(2, "12:00"), at(2, "13:00"), 64, ""),
        ],
    ),
}
DESK_PAST = {
    "assignments": "task,operator,note\nOne,Ada,a\nTwo,Ada,b\nLate,Ben,",
    "shifts": table(
        "operator,start,end",
        [("Ada", at(1, "19:58"), at(1, "22:00")), ("Ben", at(1, "23:00"), at(2, "03:00"))],
    ),
}
AUDIT = {
    "settings": "key,value\nkind,engagements\nfirst_day,2027-03-01\nlast_day,2027-03-03",
    "employees": "employee\nAda\nBen",
    "skills": "employee,skill,level\nAda,audit,1\nBen,audit,1",
    "engagements": "engagement\nBank",
    "needs": "engagement,week,skill,level,hours\nBank,2027-W09,audit,1,200",
    "absences": "employee,first_day,last_day\nAda,2027-03-01,2027-03-01",
}
AUDIT_PAST = {"assignments": "employee,date,engagement,note\nAda,2027-03-01,Bank,came anyway"}
WEEK = {
    "settings": "key,value\nkind,shifts\nfirst_day,2027-03-01\nweeks,1",
    "employees": "employee,skills\nAda,desk\nBen,desk",
    "shift_rules": "rule,start,end\nDay,08:00,16:00",
    "demand": table(
        "start,end,skill,people", [(at(d, "08:00"), at(d, "16:00"), "desk", 2) for d in (1, 2)]
    ),
}
WEEK_PAST = {
    "assignments": f"employee,rule,skill,start,end,note\nAda,Day,desk,{at(1, '08:07,')}"
    f"{at(1, '16:00')},late"
}


def loaded(tables, past, tmp_path):
    data = dataset(tables)
    return data, data.checked_roster(api.load_roster(data, write_tables(tmp_path, past)))


def past_of(tables, day=TUESDAY):
    return Counter(
        (name, *tables[name].row(number).items())
        for name, numbers in rows_before(tables, day).items()
        for number in numbers
    )


def later(result, column):
    sheet, past = result.assessment.tables["assignments"], rows_before(result.roster, TUESDAY)
    return sorted(cell for n, cell in sheet.records(column) if n not in past["assignments"])


@pytest.mark.filterwarnings("ignore:The roster left out")
@pytest.mark.parametrize("options", [{}, {"change_cost": 0.01}, {"fairness": "0.001"}], ids=str)
@pytest.mark.parametrize(
    ("tables", "past", "column", "planned"),
    [
        (TASKS, TASKS_PAST, "task", ["Fuel", "Sweep"]),
        (DESK, DESK_PAST, "task", ["After", "Noon"]),
        (AUDIT, AUDIT_PAST, "employee", ["Ada", "Ada", "Ben", "Ben"]),
        (WEEK, WEEK_PAST, "employee", ["Ada", "Ben"]),
    ],
    ids=["tasks", "supervision", "engagements", "shifts"],
)
def test_the_past_stays_with_its_breaches_and_the_rest_is_planned(
    tables, past, column, planned, options, tmp_path
):
    data, start = loaded(tables, past, tmp_path)
    data = data.with_settings({"w_fairness": options.get("fairness", "0")})
    cost = options.get("change_cost")
    result = api.solve(data, start=start, freeze_before=TUESDAY, change_cost=cost, **QUICK)
    assert past_of(result.assessment.tables) == past_of(start)
    assert later(result, column) == planned
    before = {found.message for found in api.score(data, start).violations}
    assert {found.message for found in result.score.violations} <= before
    assert "Work before Tue 2 Mar is frozen, so any problem there stays." in result.reasons


@pytest.mark.filterwarnings("ignore:The roster left out")
@pytest.mark.parametrize(
    ("tables", "past"),
    [(TASKS, TASKS_PAST), (DESK, DESK_PAST), (AUDIT, AUDIT_PAST), (WEEK, WEEK_PAST)],
    ids=["tasks", "supervision", "engagements", "shifts"],
)
def test_with_everything_frozen_nothing_changes(tables, past, tmp_path):
    data, start = loaded(tables, past, tmp_path)
    assert api.solve(data, start=start, freeze_before="2028-01-01", **QUICK).changes == 0


@pytest.mark.parametrize("tables", [AUDIT, WEEK], ids=["engagements", "shifts"])
def test_a_bound_that_needs_the_freeze_is_never_given(tables):
    data, seen = dataset(tables), []
    budget = Budget(freeze_before=data.settings["first_day"] + timedelta(1), **QUICK)
    result = solving.solve(data, "auto", budget, data.blank_roster(), None, seen.append)
    assert result.score.feasible
    assert result.score.worth < api.solve(data, **QUICK).score.worth
    assert {result.bound, *(progress.bound for progress in seen)} == {None}
    assert not result.proven_optimal


def test_frozen_work_of_someone_who_left_stays():
    plan = roster(dataset(WEEK), WEEK_PAST["assignments"])
    data = dataset(changed(WEEK, "employees", "Ada", "Cleo"))
    result = solving.solve(data, "auto", Budget(freeze_before=TUESDAY, **QUICK), plan)
    assert past_of(result.assessment.tables) == past_of(plan)
    assert not any("dropped" in reason for reason in result.reasons)


def test_a_refill_releases_the_pin_and_brings_cover_back():
    data = dataset(SICK_CALL)
    plan = data.checked_roster(roster(data, SICK_ROSTER))
    start = patched(plan, pinning(plan, {"assignments": plan["assignments"].numbers[2:3]}, True))
    result = api.solve(data, start=start, freeze_before=TUESDAY, refill=True)
    assert (result.score.feasible, result.score.terms["cover"], result.changes) == (True, 0, 3)
    assert result.reasons[0].startswith("Released 1 pin because of absence: Ada")
    assert result.bound is None
    assert api.solve(data, start=plan, fewest_changes=True, **QUICK).changes == 1


def test_a_refill_of_tasks_hands_over_pinned_work():
    before = dataset(RAMP)
    plan = before.checked_roster(roster(before, RAMP_ROSTER))
    away = Away("Zoë", datetime(2027, 3, 1), datetime(2027, 3, 2))
    tables = patched(before.tables, before.kind.routines.absent(before.tables, [away]))
    start = patched(plan, pinning(plan, every_row(plan), True))
    result = api.solve(api.Dataset.checked(before.kind, tables), start=start, refill=True, **QUICK)
    assert (result.score.feasible, pairs(result.roster) - pairs(plan)) == (True, {("Board", "Dee")})


@pytest.mark.parametrize(
    ("tables", "options", "cause"),
    [
        (WEEK, {"freeze_before": TUESDAY, "start": None}, "Give one to start from"),
        (WEEK, {"refill": True, "start": None}, "Give one to start from"),
        (WEEK, {"freeze_before": "soon"}, "must be a date such as `2027-03-01`, not `soon`"),
        (WEEK, {"refill": True, "change_cost": 0}, "or for a cost of change, not both"),
        (WEEK, {"refill": True, "fewest_changes": True}, "or for the fewest changes, not both"),
        (WEEK, {"freeze_before": TUESDAY, "method": "greedy"}, "`greedy` cannot freeze the past"),
        (WEEK, {"refill": True, "method": "greedy"}, "`greedy` cannot weigh changes"),
        (SICK_CALL, {"method": "greedy"}, "`greedy` cannot honour `cover` and `last_day`"),
        (AUDIT, {"refill": True}, "`engagements` has no cover for --refill"),
        (DESK, {"refill": True}, "`supervision` has no cover for --refill"),
    ],
)
def test_what_cannot_apply_is_refused_by_name(tables, options, cause):
    data = dataset(tables)
    (fault,) = faults_of(lambda: api.solve(data, **{"start": data.blank_roster(), **options}))
    assert cause in fault.cause

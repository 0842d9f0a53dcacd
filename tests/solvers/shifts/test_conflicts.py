"""Each conflict is infeasible and minimal: by brute force, with its other rows really deleted."""

import threading
from dataclasses import replace

import pytest

from solvers.core.budget import Budget, Run
from solvers.core.conflict import counted_in
from solvers.core.sheet import patched
from solvers.shifts.conflicts import process, wording
from solvers.shifts.conflicts.finding import find_conflict
from solvers.shifts.primitives.compiler import choices_of, compile_rules
from solvers.shifts.score import score
from tests.solvers.shifts import brute
from tests.solvers.shifts.conflicting import SENIORS, SENIORS_CONFLICT
from tests.solvers.shifts.stated import drawn
from tests.support import dataset, roster

MOST_ROSTERS = 250
ROW_TABLES = "absences weekday_limits working_time rule_limits successions"
RULE_TABLES = "totals streaks sequences staffing pairings unavailable"
LIMITS = {
    "employees": dict.fromkeys(
        ("pattern", "earliest_start", "latest_end", "max_shift_minutes", "joins", "leaves")
    )
    | {"max_week_minutes": 7 * 1440, "min_rest_minutes": 0},
    "shift_rules": {"min_count": None, "max_count": None},
}


def with_only(data, rows):
    """People and shift types stay, but lose their limits."""
    patch = {}
    for name in (*ROW_TABLES.split(), *RULE_TABLES.split(), *LIMITS):
        sheet = data.tables[name]
        patch[name] = {
            number: {**sheet.row(number), **LIMITS[name]} if name in LIMITS else None
            for place, number in enumerate(sheet.numbers, 1)
            if (name, place) not in rows
        }
    return replace(data, tables=patched(data.tables, patch))


def is_feasible(data, rows=None):
    instance = (data if rows is None else with_only(data, rows)).instance
    cells = brute.choices(instance, any_skill=True)
    return any(score(instance, own).feasible for own in brute.rosters(cells))


def searched(data):
    """In this process, which saves starting one."""
    primitives = compile_rules(data.instance)
    *_, last = process.search(primitives, choices_of(primitives, []), 3, 1)
    return primitives, last


def require_minimal(data, rows):
    assert not is_feasible(data, rows)
    for row in rows:
        assert is_feasible(data, {*rows} - {row}), row


@pytest.mark.parametrize(
    ("seeds", "people", "days"),
    [((0, 1, 2, 3, 12, 39, 44, 55, 59, 61, 68), 2, 2), ((0, 1, 2, 3, 6, 11, 12, 15), 1, 5)],
)
def test_drawn_conflicts_are_infeasible_and_minimal(seeds, people, days):
    """Most of the seeds were picked for having a conflict of several rows."""
    sizes = []
    for seed in seeds:
        data = drawn(seed, people, days, musts=0.6)
        if brute.count(brute.choices(data.instance, any_skill=True)) > MOST_ROSTERS:
            continue
        primitives, found = searched(data)
        if "choices" in found:
            assert score(data.instance, primitives.shifts_of(found["choices"])).feasible
            continue
        assert not is_feasible(data)
        require_minimal(data, found["rows"])
        assert wording.reason(primitives, found["rows"], found["setting"])
        sizes.append(len(found["rows"]))
    assert sum(size > 1 for size in sizes) >= 4


WEEK = {
    "settings": "key,value\nkind,shifts\nfirst_day,2027-03-01\nweeks,1",
    "employees": "employee\nAda",
    "shift_rules": "rule,start,end\nDay,08:00,16:00",
}
LEAVE = "employee,first_day,last_day,paid\nAda,2027-03-01,2027-03-05,"


@pytest.mark.parametrize(
    ("tables", "rows", "reason"),
    [
        (
            {"working_time": "employee,min_minutes\nAda,1920", "absences": f"{LEAVE}no"},
            [("absences", 1), ("working_time", 1)],
            "From Mon 1 Mar to Sun 7 Mar, `Ada works at least 32 h in the period` needs 32 h, "
            "but with `Ada is away from 1 to 5 March` there can be at most 16 h.",
        ),
        (  # The leave is on other days, but it lowers her shifts to one.
            {
                "employees": "employee,pattern\nAda,6",
                "staffing": "on,min\nSat;Sun,1",
                "absences": f"{LEAVE}yes",
            },
            [("absences", 1), ("employees", 1), ("staffing", 1)],
            "needs 2 shifts",
        ),
        (
            {
                "history": "employee,rule,start,end\nAda,Day,2027-02-28 08:00,2027-02-28 16:00",
                "streaks": "max\n1",
                "staffing": "on,min\nMon,1",
            },
            [("staffing", 1), ("streaks", 1)],
            "there can be none, given the days before.",
        ),
    ],
)
def test_hours_leave_and_history(tables, rows, reason):
    data = dataset(WEEK | tables)
    primitives, found = searched(data)
    assert sorted(found["rows"]) == rows
    require_minimal(data, rows)
    assert reason in wording.reason(primitives, found["rows"], found["setting"])


def test_hours_that_do_not_add_up_are_counted():
    names = "\n".join(f"Nurse {number}" for number in range(20))
    tables = {
        "settings": "key,value\nkind,shifts\nfirst_day,2027-04-01\nlast_day,2027-04-30",
        "employees": f"employee\n{names}",
        "staffing": "min\n7",
        "totals": "count,per,max\ndays,week,5\nhours,month,85",
    }
    primitives, found = searched(dataset(WEEK | tables))
    assert wording.reason(primitives, found["rows"], found["setting"]) == (
        "From Thu 1 Apr to Fri 30 Apr, `At least 7 people on each shift` needs 210 shifts, "
        "but with `At most 85 hours a month` there can be at most 200 shifts."
    )


@pytest.mark.parametrize(
    "types", ["Day,08:10,16:10,", "Day,08:00,17:00,60"], ids=["off the slots", "with a break"]
)
def test_no_count_blames_a_contract_that_can_be_met(types):
    tables = {
        "employees": "employee,pattern,max_week_minutes\nAda,5,2400",
        "shift_rules": f"rule,start,end,break_minutes\n{types}",
    }
    data = dataset(WEEK | tables)
    assert is_feasible(data)
    assert data.assess(data.blank_roster()).reasons == []


def verdict_of(data, start=None, run=None):
    tables = start or data.blank_roster()
    shifts, run = data.assess(tables).roster, run or Run(Budget(60))
    primitives = compile_rules(data.instance, shifts, run.budget.freeze_before)
    verdict = find_conflict(primitives, choices_of(primitives, shifts), run)
    rows = counted_in(tables, verdict.conflict)
    return [(own.table, own.row, own.message) for own in rows], *verdict[1:]


def test_a_streak_against_staffing_is_told_with_its_days_and_numbers():
    rows, (reason,), _ = verdict_of(dataset(SENIORS))
    assert rows == SENIORS_CONFLICT
    assert reason.startswith("From Mon 5 Apr to Thu 8 Apr, `At least 1 Senior on Night` needs 4")
    assert reason.endswith("there can be at most 3 shifts.")


def pinned(data, *times):
    rows = (f"Ada,Day,,2027-{start},2027-{end},yes" for start, end in times)
    return roster(data, "\n".join(("employee,rule,skill,start,end,pinned", *rows)))


MONDAY, SUNDAY = ("03-01 08:00", "03-01 16:00"), ("03-07 08:00", "03-07 16:00")


@pytest.mark.parametrize(
    ("times", "rows"),
    [
        ([SUNDAY, MONDAY], [("absences", 1), ("assignments", 2)]),
        ([("03-06 09:00", "03-06 16:00")], [("shift_rules", 1), ("assignments", 1)]),
        ([SUNDAY, ("03-08 08:00", "03-08 16:00")], [("assignments", 2)]),
        ([SUNDAY, SUNDAY], [("assignments", 1), ("assignments", 2)]),
    ],
    ids=["on leave", "off its times", "outside the period", "twice"],
)
def test_a_pin_that_breaks_a_must_is_a_conflict(times, rows):
    data = dataset(WEEK | {"absences": f"{LEAVE}no"})
    assert [own[:2] for own in verdict_of(data, pinned(data, *times))[0]] == rows


def test_a_frozen_breach_is_no_conflict_but_frozen_work_is_a_fact():
    data = dataset(
        WEEK | {"absences": f"{LEAVE}no", "streaks": "max\n1", "staffing": "on,min\nSun,1"}
    )
    start = pinned(data, MONDAY, ("03-06 08:00", "03-06 16:00"))
    run = Run(Budget(60, freeze_before=data.settings["first_day"].replace(day=7)))
    rows, (reason,), _ = verdict_of(data, start, run)
    assert [own[:2] for own in rows] == [("staffing", 1), ("streaks", 1)]
    assert reason.endswith("given the frozen days.")


def test_without_time_for_a_proof_it_claims_nothing():
    (stop := threading.Event()).set()
    verdict = verdict_of(dataset(SENIORS), run=Run(Budget(60), stop))
    assert verdict == ([], (wording.NONE_FOUND,), None)

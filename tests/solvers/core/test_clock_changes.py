"""A time that clocks skip or repeat has one meaning, or is refused by name."""

from datetime import datetime, timedelta

import pytest

from app import api
from solvers.core.clock import to_steady
from solvers.core.sheet import Sheet
from storage.plans import IMPORTED
from storage.project import Project
from tests.solvers.core.test_cautions import DESK
from tests.support import dataset, faults_of, roster, table

# Each zone with the first time that it skips.
SPRINGS = {
    "Europe/Berlin": datetime(2027, 3, 28, 2),
    "Australia/Lord_Howe": datetime(2027, 10, 3, 2),
    "America/Santiago": datetime(2027, 9, 5),
    "Africa/Cairo": datetime(2027, 4, 30),
}
each_zone = pytest.mark.parametrize("zone", SPRINGS)
pytestmark = pytest.mark.filterwarnings("ignore:The roster left out")


def at(zone, minutes):
    return f"{SPRINGS[zone] + timedelta(minutes=minutes):%Y-%m-%d %H:%M}"


def jump(zone):
    return 30 if "Howe" in zone else 60


def night(zone, *rows):
    return {
        "settings": f"key,value\nkind,tasks\ntimezone,{zone}",
        "employees": "employee\nAda\nBen",
        "tasks": table("task,start,end,duration_minutes", rows),
    }


def lengths(plan):
    zone, entries = plan.data.settings["timezone"], plan.data.kind.diary
    return [
        to_steady(entry.end, zone) - to_steady(entry.start, zone)
        for entry in entries(plan.data.instance, plan.roster)
    ]


@each_zone
def test_a_skipped_end_is_after_the_change_for_solver_scorer_and_diary(zone):
    first = "First", at(zone, -30), at(zone, 15), ""
    data = dataset(night(zone, first, ("Second", at(zone, jump(zone)), at(zone, 180), "")))
    assert f"{at(zone, 15)} does not exist" in data.warnings[0]
    result = api.solve(data, threads=1)
    assert (result.score.feasible, result.score.objective, result.proven_optimal) == (True, 2, True)
    assert at(zone, 15) in result.roster["assignments"].texts("end")
    assert sorted(lengths(result.assessment)) == [45, 180 - jump(zone)]
    alone = api.score(data, roster(data, "task,employee\nFirst,Ada\nSecond,Ada"))
    assert [found.rule for found in alone.violations] == ["overlap"]


@each_zone
def test_work_with_no_time_is_refused_by_name_but_opens_when_stored(zone, tmp_path):
    times = at(zone, 15), at(zone, jump(zone))
    data = dataset(night(zone, ("Round", *times, "")))
    assert times[0] in faults_of(api.solve, data)[0].cause
    written = table("task,employee,start,end", [("Round", "Ada", *times)])
    assert times[0] in faults_of(roster, data, written)[0].cause

    start, end = map(datetime.fromisoformat, times)
    row = {"task": "Round", "employee": "Ada", "start": start, "end": end}
    tables = {"assignments": Sheet.from_rows(data.kind.roster_tables[0], [row])}
    project = Project.create(tmp_path / "night.shiftwright", data)
    stored = project.read_roster(project.add_plan(IMPORTED, tables))
    assert stored == tables
    assert lengths(project.read_dataset().assess(stored)) == [jump(zone) - 15]


def test_a_window_that_ends_at_a_skipped_time_does_not_overlap_the_next():
    zone = "Europe/Berlin"
    windows = [("Ada", at(zone, -120), at(zone, 30)), ("Ada", at(zone, 60), at(zone, 300))]
    rows = ("One", at(zone, -60), at(zone, -30), ""), ("Two", at(zone, 60), at(zone, 75), "")
    tables = {"employees": "employee\nAda", "availability": table("employee,start,end", windows)}
    result = api.solve(dataset(night(zone, *rows) | tables), threads=1)
    assert (result.score.feasible, result.score.objective, result.bound) == (True, 2, 2)


def test_a_task_that_must_end_in_the_second_pass_of_an_hour_is_refused():
    tables = night("Europe/Berlin", ("Round", "2027-10-31 02:30", "2027-10-31 03:00", 45))
    tables["settings"] += "\nslot_minutes,60"
    assert "second 02:15" in faults_of(api.solve, dataset(tables))[0].cause


def test_a_watched_task_in_a_repeated_hour_is_named():
    data = dataset(
        DESK
        | {"settings": DESK["settings"] + "\ntimezone,Europe/Berlin"}
        | {"tasks": "task,group,start,end,priority\nA,golf,2027-10-31 02:30,2027-10-31 04:00,1"}
    )
    assert any("02:30 comes twice" in warning for warning in data.warnings)


@each_zone
def test_a_shift_type_that_a_change_leaves_no_time_is_named(zone):
    day, times = SPRINGS[zone].date(), [at(zone, own) for own in (15, jump(zone))]
    data = dataset(
        {
            "settings": f"key,value\nfirst_day,{day}\nweeks,1\ntimezone,{zone}\nslot_minutes,30",
            "employees": "employee\nAda",
            "shift_rules": f"rule,start,end\nCheck,{times[0][-5:]},{times[1][-5:]}",
            "cover": f"day,rule,people\n{day},Check,1",
        }
    )
    assert f"For `Check`, {times[0]} does not exist" in data.warnings[0]
    start, end = map(datetime.fromisoformat, times)
    row = {"employee": "Ada", "rule": "Check", "start": start, "end": end}
    plan = data.assess({"assignments": Sheet.from_rows(data.kind.roster_tables[0], [row])})
    assert (plan.score.is_partial, lengths(plan)) == (True, [jump(zone) - 15])
    assert times[0] in plan.roster_warnings[0]


def test_a_shift_type_with_one_shape_gives_its_whole_length():
    data = dataset(
        {
            "settings": "key,value\nfirst_day,2027-03-22\nweeks,1\ntimezone,Europe/Berlin",
            "employees": "employee\nAda",
            "shift_rules": "rule,earliest_start,latest_start,min_minutes,max_minutes\n"
            "Night,22:00,22:00,450,450",
            "cover": "day,rule,people\n2027-03-27,Night,1",
        }
    )
    plan = roster(data, "employee,2027-03-27\nAda,Night")
    assert plan["assignments"].texts("end") == ["2027-03-28 06:30"]

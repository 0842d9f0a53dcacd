"""Data that counts for nothing is named, and some of it takes away the proof."""

import json

import pytest
from click.testing import CliRunner

from app import api
from app.cli.score import score
from app.cli.solve import solve
from resources import SAMPLES
from tests.support import changed, dataset, faults_of, write_tables

ROUNDS = {
    "settings": "key,value\nkind,tasks",
    "employees": "employee,skills\nAda,care\nBen,",
    "tasks": """task,start,end,skills,location,duration_minutes
        Wash,2027-03-01 08:00,2027-03-01 09:00,care,North,
        Shop,2027-03-01 09:00,2027-03-01 10:00,,South,""",
    "travel": "from,to,minutes\nNorth,South,20",
}
DESK = {
    "settings": "key,value\nkind,supervision\nslot_minutes,30\npreparation_minutes,30",
    "operators": "operator,min_shift,max_shift,max_without_break,break,min_break_part,"
    "break_earliest,break_latest,rest\nAda,120,480,360,30,30,60,420,660",
    "skills": "operator,group,level,parallel\nAda,golf,1,1",
    "availability": "operator,start,end\nAda,2027-03-01 08:00,2027-03-01 16:00",
    "tasks": "task,group,start,end,priority\nOpen,golf,2027-03-01 09:00,2027-03-01 10:00,5",
}
FIRM = {
    "settings": "key,value\nkind,engagements\nfirst_day,2027-03-01\nlast_day,2027-03-08",
    "employees": "employee,location,regular_hours,max_hours\nAda,York,8,9",
    "skills": "employee,skill,level\nAda,tax,1",
    "engagements": "engagement,location\nMill,Hull",
    "needs": "engagement,week,skill,level,hours\nMill,2027-W10,tax,1,8",
    "distances": "from,to,km\nYork,Hull,60",
}
WARD = {
    "settings": "key,value\nkind,shifts\nfirst_day,2027-03-01\nweeks,1",
    "employees": "employee,skills\nAda,care",
    "shift_rules": "rule,weekdays,start,end\nEarly,Mon-Fri,07:00,15:00",
    "cover": "day,rule,people\n2027-03-01,Early,1",
}
LAST_YEAR = "employee,first_day,last_day\nAda,2026-03-01,2026-03-05"
RANGES = "rule,earliest_start,latest_start,min_minutes,max_minutes\nEarly,07:00,07:00,480,480\n"
DEMAND = "start,end,skill,people\n2027-03-01 07:00,2027-03-01 15:00,care,1"


def plus(tables, name, row):
    return tables | {name: f"{tables[name]}\n{row}"}


def ada(column, cell):
    return WARD | {"employees": f"employee,skills,{column}\nAda,care,{cell}"}


LEFT_OUT = [
    (changed(ROUNDS, "travel", "South", "Dock"), "travel, row 2: no task is at `Dock`"),
    (changed(DESK, "operators", "120,480", "130,140"), "operators, row 2: no length"),
    (
        changed(changed(DESK, "availability", "08:00", "09:10"), "tasks", "09:00", "09:15"),
        "tasks, row 2: in whole slots",
    ),
    (plus(FIRM, "needs", "Mill,2027-W20,tax,1,8"), "needs, row 3: outside the period"),
    (FIRM | {"holidays": "date\n2027-03-08"}, "needs, row 2: the period has no working day"),
    (changed(FIRM, "employees", "York", ""), "distances is not used"),
    (plus(WARD, "cover", "2027-04-20,Early,1"), "cover, row 3: outside the period"),
    (WARD | {"shift_rules": RANGES + "Odd,07:15,07:45,60,60"}, "Nobody can be given `Odd`"),
    (WARD | {"staffing": "shifts,on,min\nEarly,Sat,1"}, "none of its shift types runs"),
    (WARD | {"staffing": "on,min\n2026-03-01,1"}, "no day in the period"),
    (WARD | {"totals": "count,per,min\ndays,month,9"}, "its `min` is not checked"),
    (WARD | {"totals": "count,on,per,max\nweekends,Mon,period,0"}, "counts no weekend"),
]
HARMLESS = [
    (plus(ROUNDS, "travel", "North,Dock,5"), "travel, row 3"),
    (changed(ROUNDS, "employees", "Ben,", "Ben,knit"), "asks for `knit`"),
    (changed(ROUNDS, "tasks", ",care,", ",lift,"), "nobody has `lift`"),
    (ROUNDS | {"qualifications": "employee,task\nAda,Wash\nBen,Wash"}, "qualifications, row 3"),
    (
        ROUNDS | {"availability": "employee,start,end\nBen,2026-03-01 08:00,2026-03-01 16:00"},
        "employees, row 3: all their availability",
    ),
    (changed(ROUNDS, "tasks", "North,", "North,57"), "less room to move"),
    (plus(ROUNDS, "settings", "slot_minutes,15"), "`slot_minutes` changes nothing"),
    (changed(DESK, "tasks", "09:00", "09:10"), "widened"),
    (changed(DESK, "availability", "16:00", "16:20"), "narrowed"),
    (changed(DESK, "operators", "660", "670"), "tightened"),
    (changed(DESK, "operators", "60,420", "60,60"), "break does not fit"),
    (changed(DESK, "settings", "preparation_minutes,30", "preparation_minutes,20"), "rounded up"),
    (changed(DESK, "tasks", "golf", "darts"), "nobody has `darts`"),
    (plus(DESK, "availability", "Ada,2027-03-01 07:00,2027-03-01 08:00"), "row 3: it is too short"),
    (plus(DESK, "operators", "Ben,120,480,360,30,30,60,420,660"), "no row in availability"),
    (plus(DESK, "settings", "w_consecutive,3"), "`w_consecutive` changes nothing"),
    (FIRM | {"absences": LAST_YEAR}, "absences, row 2: outside"),
    (changed(FIRM, "employees", "8,9", "8,6"), "cut to `max_hours`"),
    (plus(FIRM, "needs", "Mill,2027-W09,law,1,8"), "nobody has `law`"),
    (plus(FIRM, "engagements", "Dock,"), "no row in needs"),
    (plus(FIRM, "distances", "Hull,York,70"), "distances, row 3: another row"),
    (plus(FIRM, "settings", "w_travel,0"), "distances changes nothing"),
    (WARD | {"absences": LAST_YEAR}, "absences, row 2: outside"),
    (WARD | {"absences": LAST_YEAR.replace("2026-03", "2027-04")}, "kept for a later one"),
    (FIRM | {"absences": LAST_YEAR.replace("2026-03", "2027-04")}, "kept for a later one"),
    (changed(changed(DESK, "settings", "30", "5"), "tasks", "09:00", "09:02"), "widened"),
    (
        WARD
        | {
            "absences": LAST_YEAR.replace("2026", "2027"),
            "requests": "employee,day,wanted\nAda,2027-03-02,yes",
        },
        "requests, row 2: they are away",
    ),
    (
        WARD | {"requests": "employee,day,rule,wanted\nAda,2027-03-06,Early,yes"},
        "requests, row 2: its shift type does not run",
    ),
    (WARD | {"totals": "count,per,max\nhours,week,2400"}, "Is it in minutes?"),
    (WARD | {"requests": "employee,day,wanted\nAda,2027-04-01,no"}, "requests, row 2: outside"),
    (plus(WARD, "cover", "2027-03-06,Early,1"), "cover, row 3: its shift type does not run"),
    (WARD | {"demand": DEMAND.replace("03-01", "05-01")}, "always uncovered"),
    (WARD | {"demand": DEMAND.replace("care", "lift")}, "nobody has `lift`"),
    (WARD | {"shift_rules": RANGES + "Odd,07:15,09:00,450,480"}, "08:00 to 09:00 and last 8 h"),
    (ada("latest_end", "14:00"), "Nobody's limits allow `Early`"),
    (WARD | {"rule_limits": "employee,rule,max\nAda,Early,0"}, "no shift type fits"),
    (ada("hours_per_week", 30), "no plan is held to `hours_per_week`"),
    (ada("balance_hours", 3), "`balance_hours` counts only"),
    (changed(ada("pattern", 5), "settings", "03-01", "02-26"), "only an upper limit"),
    (WARD | {"holidays": "day\n2027-03-02"}, "No rule names `holidays`"),
    (WARD | {"streaks": "max,cost\n3,0"}, "its `cost` is 0"),
    (plus(WARD, "settings", "w_cover,0"), "`w_cover` is 0"),
    (plus(WARD, "settings", "w_pay,1"), "nobody has `hourly_pay`"),
    (
        WARD
        | {
            "absences": "employee,first_day,last_day,paid\n"
            "Ada,2027-03-02,2027-03-04,no\nAda,2027-03-04,2027-03-05,yes"
        },
        "absences, row 2: another row",
    ),
]


@pytest.mark.parametrize("tables", [ROUNDS, DESK, FIRM, WARD])
def test_data_that_is_all_used_gets_no_warning(tables):
    assert dataset(tables).warnings == ()


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.folder.name)
def test_no_sample_gets_one(sample):
    assert api.load(sample.folder).warnings == ()


@pytest.mark.parametrize(("tables", "words"), LEFT_OUT)
def test_what_is_left_out_is_named_and_takes_away_the_proof(tables, words):
    data = dataset(tables)
    assert words in data.warnings[0]
    assert api.score(data, data.blank_roster()).is_partial


@pytest.mark.parametrize(("tables", "words"), HARMLESS)
def test_what_is_harmless_is_only_named(tables, words):
    data = dataset(tables)
    assert any(words in warning for warning in data.warnings), data.warnings
    assert not api.score(data, data.blank_roster()).is_partial


@pytest.mark.parametrize("shape", ["07:15,07:15,480,480", "07:00,07:00,450,450"])
def test_a_wanted_shift_type_between_slots_is_refused_by_name(shape):
    tables = plus(WARD, "cover", "2027-03-01,Breakfast,1")
    data = dataset(tables | {"shift_rules": f"{RANGES}Breakfast,{shape}"})
    assert "`Breakfast`" in faults_of(api.solve, data)[0].cause


def test_commands_give_the_warnings_of_the_settings_in_force(tmp_path):
    def run(command, *words):
        done = CliRunner().invoke(command, [*map(str, words), "--json"])
        found = json.loads(done.stdout)
        assert all(warning in done.stderr for warning in found.get("warnings", ()))
        return found, done.stderr

    ward = write_tables(tmp_path / "ward", plus(WARD, "cover", "2027-03-08,Early,1"))
    found, _ = run(solve, ward, "--threads", 1, "--out", tmp_path / "plan")
    assert (found["objective"], found["bound"], found["proven_optimal"]) == (0, 0, False)
    assert "cover, row 3" in found["warnings"][0]
    assert run(score, ward, tmp_path / "plan")[0]["warnings"] == found["warnings"]
    found, said = run(solve, ward, "--threads", 1, "--set", "weeks=2")
    assert (found["proven_optimal"], "warnings" in found, "outside" in said) == (True, False, False)


def test_last_years_leave_keeps_the_proof():
    result = api.solve(dataset(WARD | {"absences": LAST_YEAR}), threads=1)
    assert (result.proven_optimal, len(result.warnings)) == (True, 1)


def test_a_watched_task_with_other_times_is_named(tmp_path):
    rows = "task,operator,start,end\nOpen,Ada,2027-03-01 11:00,2027-03-01 12:00"
    with pytest.warns(UserWarning, match="left out|not those in tasks") as caught:
        api.load_roster(dataset(DESK), write_tables(tmp_path, {"assignments": rows}))
    assert "not those in tasks" in str(caught[-1].message)

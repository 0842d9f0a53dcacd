import pytest

from app import api
from tests.solvers.supervision.instances import DESK, DESK_ROSTER, roster_of
from tests.support import changed, dataset, faults_of

DAY = "2027-03-01"


def scored(tables=DESK, roster=DESK_ROSTER):
    data = dataset(tables)
    return api.score(data, roster_of(data, roster))


def with_rows(**rows):
    return DESK_ROSTER | {
        name: f"{DESK_ROSTER[name].rstrip()}\n{row}" for name, row in rows.items()
    }


def task(name, operator):
    return f"{name},{operator},{DAY} 00:00,{DAY} 00:05,"


def test_each_term_and_the_weighted_sum():
    weights = "key,value\nw_priority,2\nw_penalty,3\nw_groups,10\nw_consecutive,7\nw_workload,100"
    score = scored(DESK | {"settings": weights})
    assert score.feasible
    assert score.terms == {
        "priority": 155,
        "penalty": 20,
        "groups": 1.5,
        "consecutive": 1,
        "workload": 0.75,
        "fairness": pytest.approx(20 / 11),
    }
    assert score.objective == 310 - 60 - 15 + 7 + 75


def test_an_empty_roster_scores_nothing():
    data = dataset(changed(DESK, "tasks", "yes", ""))
    score = api.score(data, data.blank_roster())
    assert (score.feasible, score.objective, {*score.terms.values()}) == (True, 0, {0})


@pytest.mark.parametrize(
    ("roster", "rules", "words"),
    [
        (changed(DESK_ROSTER, "assignments", "Open,Ada", "Bout,Ada"), "mandatory", "`Open`"),
        (with_rows(assignments=task("Open", "Ben")), "once in_shift bandwidth", "assigned 2 times"),
        (
            changed(DESK_ROSTER, "assignments", "Putt,Ben", "Bout,Ben"),
            "skill",
            "no skill in `judo`",
        ),
        (with_rows(assignments=task("Bout", "Ada")), "groups", "`golf`, `judo` and `polo` at once"),
        (with_rows(assignments=task("Late", "Ada")), "in_shift", "no shift for `Late`"),
        (changed(DESK_ROSTER, "assignments", "Putt,Ben", "Putt,Ada"), "bandwidth in_shift", "184%"),
        (changed(DESK_ROSTER, "shifts", "08:00", "07:55"), "availability", "not within"),
        (changed(DESK_ROSTER, "shifts", "11:00", "11:03"), "availability", "steps of 5 min"),
        (changed(DESK_ROSTER, "shifts", "11:00", "10:55"), "shift_length", "shorter than 2 h"),
        (changed(DESK_ROSTER, "shifts", "14:00", "16:05"), "shift_length", "longer than 8 h"),
        (changed(DESK_ROSTER, "breaks", "11:30", "11:25"), "break_total", "only 25 min"),
        (changed(DESK_ROSTER, "breaks", "11:30", "11:45"), "break_free", "preparation after"),
        (changed(DESK_ROSTER, "breaks", "11:00", "10:55"), "break_free", "`Cup` during"),
        (changed(DESK_ROSTER, "breaks", "11:30", "11:32"), "break_part", "steps of"),
        (with_rows(breaks=f"Ada,{DAY} 11:30,{DAY} 11:40,"), "break_part", "shorter than 15 min"),
        (with_rows(breaks=f"Ada,{DAY} 11:20,{DAY} 11:40,"), "break_part", "overlaps"),
        (with_rows(breaks=f"Ben,{DAY} 09:55,{DAY} 10:15,"), "break_part break_free", "first 1 h"),
        (with_rows(breaks=f"Ada,{DAY} 12:50,{DAY} 13:05,"), "break_part break_free", "5 h into"),
        (with_rows(breaks=f"Ben,{DAY} 12:00,{DAY} 12:15,"), "in_shift", "is in no shift"),
        (
            with_rows(shifts=f"Ben,{DAY} 12:00,{DAY} 14:00,"),
            "availability rest in_shift",
            "2 shifts",
        ),
        (
            with_rows(assignments=task("Late", "Ada"), shifts=f"Ada,{DAY} 22:00,2027-03-02 00:00,"),
            "rest",
            "after 8 h of rest, not 10 h",
        ),
    ],
)
def test_each_rule_is_named_when_broken(roster, rules, words):
    violations = scored(roster=roster).violations
    assert {violation.rule for violation in violations} == {*rules.split()}
    assert any(words in violation.message for violation in violations)


def test_bandwidth_is_exact():
    """A half, a third and a sixth make exactly one."""
    tables = DESK | {"settings": "key,value\nmax_parallel_groups,3"}
    assert scored(tables, with_rows(assignments=task("Bout", "Ada"))).feasible


@pytest.mark.parametrize(
    ("tables", "place", "words"),
    [
        (changed(DESK, "skills", "judo,50,6", "judo,50,13"), (4, "parallel"), "1 to 12"),
        (changed(DESK, "tasks", ",,,Open", ",,,Opne"), (5, "follows"), "Did you mean `Open`"),
        (changed(DESK, "tasks", ",,,Open", ",,,Final"), (5, "follows"), "cannot follow itself"),
        (changed(DESK, "tasks", "30,3,", "30,0,"), (6, "load"), "from 1"),
        (
            changed(DESK, "operators", "Ben,120,480", "Ben,120,60"),
            (3, "max_shift_minutes"),
            "min_shift",
        ),
        (changed(DESK, "availability", "2027-03-02", "2028-03-02"), (3, "end"), "only one shift"),
        (DESK | {"settings": "key,value\nslot_minutes,7"}, (2, "value"), "divide a day"),
    ],
)
def test_bad_data_is_refused_at_its_cell(tables, place, words):
    (fault,) = faults_of(dataset, tables)
    assert (fault.row, fault.column) == place
    assert words in fault.cause


def night(day, slot=5):
    """Two tasks, either side of the hour in which clocks change."""
    return DESK | {
        "settings": f"key,value\ntimezone,Europe/Paris\nslot_minutes,{slot}",
        "availability": f"operator,start,end\nBen,{day} 00:00,{day} 08:00",
        "tasks": f"""
            task,group,start,end,priority
            First,golf,{day} 00:00,{day} 02:50,10
            Second,golf,{day} 04:00,{day} 05:00,20
        """,
    }


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_lengths_are_elapsed_time_and_no_edge_falls_in_the_repeated_hour(method):
    data = dataset(night("2027-10-31"))
    result = api.solve(data, method=method, iterations=50)
    assert (result.score.feasible, result.score.terms["workload"]) == (True, 230 / 360)
    assert len(result.roster["breaks"]) == 1  # Five hours on the clock, but six at work.


def test_clock_changes_that_the_slots_cannot_follow_are_refused():
    assert "change by 60" in faults_of(dataset, night("2027-10-31", slot=40))[0].cause
    spring = changed(
        night("2027-03-28"), "tasks", "04:00,2027-03-28 05:00", "02:30,2027-03-28 03:10"
    )
    assert "does not exist" in faults_of(dataset, spring)[0].cause

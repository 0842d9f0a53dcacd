"""Rules as sentences: each row is listed once, reads well, and is judged as the scorer does."""

import pytest

from app import api
from app.rota.month import Month
from app.rota.rules.examples import gallery, usual
from app.rota.rules.limits import FORMS, Limit
from app.rota.rules.listing import sentences_of
from app.rota.rules.stated import TEMPLATES, Stated, as_new_rows
from app.rota.setup.answers import USUAL_TYPES, Answers, RowError, as_people
from solvers.shifts.data.rule_tables import RULE_TABLES
from storage import revision
from storage.revision import Working
from tests.app.rota.wards import WARD, planned
from tests.support import dataset

PLAIN = {name: text for name, text in WARD.items() if name not in ("staffing", "streaks")}
PLAIN |= {"staffing": "min,cost\n0,1"}


def working_of(tables):
    return Working.of(dataset(tables), {})


def stated(working):
    return [own for own in sentences_of(working) if isinstance(own, Stated)]


@pytest.mark.parametrize(
    ("table", "rows", "sentence"),
    [
        (
            "staffing",
            "shifts,on,min\nEarly;Late,Mon-Fri;not holidays,3",
            "At least 3 of everyone on each of Early and Late on Mon-Fri but not holidays",
        ),
        ("staffing", "who,max\nAda;Ben,1", "At most 1 of Ada and Ben on each shift every day"),
        ("pairings", "who,with\nCleo,Dev", "Cleo works only with Dev"),
        ("streaks", "shifts,max\nNight,3", "Everyone has at most 3 Nights in a row"),
        (
            "sequences",
            "sequence,cost\nNight > any;not Night,\nNight > off > any,",
            "Everyone has two days off after a run of Night",
        ),
        (
            "sequences",
            "who,sequence,on\nSenior,any > off,Sat\nSenior,off > any,Sat",
            "Senior works whole weekends, or has them off",
        ),
        ("sequences", "sequence\nLate > Early", "Everyone avoids Late then Early"),
        (
            "totals",
            "count,per,max\nweekends,2 weeks,1",
            "Everyone works at most 1 weekend in any 2 weeks in a row",
        ),
        (
            "totals",
            "count,per,min,max\nbalance,period,-8,8",
            "Everyone is within 8 hours of their contract in the period",
        ),
        (
            "totals",
            "who,count,on,per,max\nDev,days,Wed,period,0",
            "Dev never works any shift on Wed",
        ),
        ("unavailable", "who,on,to\nDev,Tue,17:00", "Dev cannot work on Tue until 17:00"),
    ],
)
def test_a_planners_rule_is_one_sentence(table, rows, sentence):
    found = [
        own for own in stated(working_of(PLAIN | {table: rows})) if own.template.table == table
    ]
    assert [own.plain for own in found] == [sentence]


@pytest.mark.parametrize("table", RULE_TABLES, ids=lambda own: own.name)
def test_each_column_of_a_rule_has_a_blank(table):
    *_, general = (own for own in TEMPLATES if own.table == table.name)
    assert general.open_columns == [column.name for column in table.columns]


def test_every_rule_of_the_gallery_is_sound_and_is_listed_as_it_was_offered():
    working = working_of(PLAIN)
    offered = [own for own in gallery(working.data.instance) if isinstance(own, Stated)]
    added = revision.typing(working, as_new_rows(working, offered)).after
    assert not added.faults
    assert {own.plain for own in offered} <= {own.plain for own in stated(added)}


def test_a_wrong_blank_stays_with_its_reason_and_the_rule_holds_as_it_was():
    working = working_of(WARD)
    (streak,) = (own for own in stated(working) if "Nights" in own.plain)
    wrong = streak.changed(working, {"max": "lots"}).after
    (shown,) = (own for own in stated(wrong) if own.key == streak.key)
    assert ("lots" in shown.plain, "whole number" in shown.fault) == (True, True)
    assert wrong.data.tables["streaks"].columns["max"] == (2,)
    assert not shown.changed(wrong, {"max": "3"}).after.faults


def test_a_limit_that_waits_for_another_cell_is_not_called_kept():
    working = revision.typing(working_of(WARD), {("employees", 4): {"hours_per_week": "abc"}}).after
    (rest,) = (own for own in sentences_of(working) if "rests" in own.plain)
    changed = rest.changed(working, {"min_rest_minutes": "900"}).after
    (shown,) = (own for own in sentences_of(changed) if "rests" in own.plain)
    assert (rest.fault, "abc" in shown.fault, rest.has_tick, shown.has_tick) == (
        "",
        True,
        True,
        False,
    )


BROKEN = PLAIN | {
    "employees": "employee,groups,pattern,earliest_start,latest_end,"
    "max_shift_minutes,max_week_minutes\n"
    "Ada,Senior,4,08:00,,,\nBen,Senior,,,20:00,,1200\nCleo,Nurse,,,,540,\nDev,Nurse,,,,,",
    "working_time": "employee,min_minutes,max_minutes,min_run,max_run,min_days_off,max_weekends\n"
    "Ada,,1200,,2,2,\nDev,600,,,,,0",
    "weekday_limits": "employee,weekday,max\nAda,Mon,1\nAda,Tue,5",
    "rule_limits": "employee,rule,max\nCleo,Night,3\nCleo,Late,3",
    "successions": "rule,not_followed_by\nLate,Night\nNight,Early",
    "shift_rules": "rule,start,end,max_count\n"
    "Early,07:00,15:00,2\nLate,13:30,21:30,\nNight,21:00,07:00,",
    "streaks": "shifts,max\nNight,1",
    "pairings": "who,with\nCleo,Senior",
}


def test_each_violation_is_told_by_just_one_sentence():
    data, roster = planned(BROKEN)
    month, working = Month(data.assess(roster)), Working.of(data, {})
    sentences = [own for own in sentences_of(working) if own.is_must and not own.is_heading]
    words = (own.standing(month).text.removeprefix("broken ").split(" ")[0] for own in sentences)
    counts = [int({"kept": 0, "once": 1, "twice": 2}.get(word, word)) for word in words]
    assert sum(counts) == len(month.assessment.score.violations)
    assert {own.form.text for own in sentences if isinstance(own, Limit)} == {
        own.text for own in FORMS
    }
    assert sum(map(bool, counts)) == 15


def test_an_old_limit_that_becomes_a_wish_is_missed_just_where_it_was_broken():
    data, roster = planned(BROKEN)
    working, month = Working.of(data, {}), Month(data.assess(roster))
    for limit in (
        own for own in sentences_of(working) if isinstance(own, Limit) and own.can_be_wish
    ):
        new = limit.changed(working, {"cost": "5"}).after
        score, was = new.data.assess(roster).score, month.assessment.score
        is_kept = limit.standing(month).is_kept
        assert not new.faults
        assert (len(score.violations) == len(was.violations)) == is_kept, limit.plain
        assert (score.objective == was.objective) == is_kept, limit.plain


@pytest.mark.parametrize(
    ("block", "people"),
    [
        ([["Ada"], [""], ["Ben"]], [["Ada"], ["Ben"]]),
        (
            [["Ada", "30", "Senior"], ["Ben", "7:30", ""]],
            [["Ada", "Senior", "30"], ["Ben", "", "7:30"]],
        ),
        ([["Band", "Staff name", "Team"], ["6", "Ada", "Red"]], [["Ada", "6;Red"]]),
    ],
)
def test_pasted_people_go_to_their_columns(block, people):
    assert as_people(block) == (people, "")


def test_a_pasted_column_with_no_place_is_left_out_by_name():
    people, remark = as_people([["Name", "Phone"], ["Ada", "007"]])
    assert (people, "`Phone`" in remark) == ([["Ada"]], True)


def test_a_need_for_several_that_becomes_a_wish_still_wishes_for_one():
    working = working_of(PLAIN | {"staffing": "who,min\nSenior,2"})
    rows = stated(working)[0].relaxed(working).after.data.tables["staffing"].records("min", "cost")
    assert [row[1:] for row in rows] == [(2, 50), (1, 50)]


def test_going_back_in_set_up_keeps_the_rules_and_replaces_the_needs():
    answers, types = Answers.blank(), dict(enumerate(USUAL_TYPES["Long days and nights"]))
    answers.set_people({0: ["Ada", "Senior", "30"], 1: ["Ben", "", ""]})
    answers.set_types(types)
    answers.set_needs([[2] * 7, [1] * 7])
    with pytest.raises(RowError) as caught:
        answers.set_people({0: ["Ada", "Senior", "30"], 4: ["Cleo", "", "lots"]})
    answers.set_people({0: ["Cleo", "", "20"], 1: ["Ada", "Lead", "30"]})
    answers.set_types(types | {1: ("Nights", *types[1][1:])})
    answers.set_needs([[1] * 5 + [0] * 2, [1] * 7])
    data = answers.dataset()
    said = [own.plain for own in stated(Working.of(data, {})) if own.is_must]
    assert (caught.value.row, caught.value.column) == (4, 2)
    assert {*data.tables["employees"].columns["employee"]} == {"Ada", "Cleo"}
    assert said[:4] == [
        "At least 1 of everyone on Long day on Mon-Fri",
        "None of everyone on Long day on Sat-Sun",
        "At least 1 of everyone on Nights every day",
        "At least 1 of Lead on each shift every day",
    ]
    listed = {own.plain for own in stated(answers.working)}
    assert {own.plain for own in usual(data.instance)} <= listed
    assert api.score(data, data.blank_roster()).is_partial is False

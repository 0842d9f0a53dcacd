"""The plain check of the rules that planners state, against figures worked out by hand."""

from random import Random

import pytest

from solvers.core.score import Change
from solvers.shifts.data.statements import Source
from solvers.shifts.drafts import Drafter
from solvers.shifts.edits import Edit, Editor
from solvers.shifts.loads import fair_contracts
from solvers.shifts.score import score
from solvers.shifts.scoring.sentences import sentence
from solvers.shifts.shares import shares
from solvers.shifts.terms import TERMS
from tests.solvers.shifts.april import APRIL, planned
from tests.solvers.shifts.stated import drawn, random_roster, random_shift
from tests.support import dataset, roster

HEADERS = {
    "totals": "who,count,shifts,on,per,min,max",
    "streaks": "who,shifts,min,max",
    "sequences": "who,sequence,on",
    "staffing": "shifts,on,who,together,min,max",
    "pairings": "who,with,shifts,on",
    "unavailable": "who,on,from,to",
}


def stating(table, row, cost=""):
    return {table: f"{HEADERS[table]},cost\n{row},{cost}"}


def ada(columns, cells):
    blanks = "," * (1 + columns.count(","))
    return {"employees": f"employee,{columns}\nAda,{cells}\nBen{blanks}\nCleo{blanks}"}


def settings(*lines):
    return {"settings": "\n".join((APRIL["settings"], *lines))}


def away(first, last, paid="yes"):
    days = f"2027-04-{first:02},2027-04-{last:02}"
    return {"absences": f"employee,first_day,last_day,paid,reason\nAda,{days},{paid},Leave"}


@pytest.mark.parametrize(
    ("table", "row", "lines", "amount"),
    [
        ("totals", "Ada,hours,,,period,,20", "EE.N", 4),
        ("totals", "Ada,days,,,week,3,", ".", 3),  # Only the second week is all known.
        ("totals", "Ada,days,,,week,3,", "E..|.", 5),
        ("totals", "Ada,days,,,month,3,", ".", 0),
        ("totals", "Ada,days,,,week,,2", "EEE|.", 0),
        ("totals", "Ada,days,,,week,,2", "EEE|E", 1),
        ("totals", "Ada,days,,,3 days,,1", "E|EE", 1 + 2 + 1),
        ("totals", "Ada,days,off,Sat;Sun,period,4,", "..E", 1),
        ("totals", "Ada,weekends,,,2 weeks,,1", "E...|..EE.....E", 2),
        ("streaks", "Ada,Night,,2", "NNNN|N", 1),
        ("streaks", "Ada,Night,,2", "NNNN|.", 0),
        ("streaks", "Ada,any,3,", "E.E..........E", 2),
        ("streaks", "Ada,any,3,", "E.E|.", 2),
        ("streaks", "Ada,any,3,", "E.E.|.", 0),
        ("streaks", "Ada,off,2,", "E.|E", 1),
        ("sequences", "Ada,Night > off > any,", "N.|E", 1),
        ("sequences", "Ada,Night > off > any,", "N.E|.", 0),
        ("sequences", "Ada,off > any,", "E", 0),
        ("sequences", "Ada,any > off,", ".............E", 0),
        ("sequences", "Ada,any > off,Sat", "E.E......EE", 1),
        ("sequences", "Ada,Early > not Early,", "E.EL", 2),
        ("staffing", ",2027-04-01,,,1,", "E C", 2),  # The course is not staffed.
        ("staffing", "Course,2027-04-01..2027-04-02,,,1,", "C", 1),
        ("staffing", "Early;Late,Thu,Senior,yes,1,", "L .......E", 1),
        ("staffing", "Early,,,,,1", "EE EE E", 3),
        ("staffing", "off,2027-04-01,,,,1", "E", 1),
        ("pairings", "Ben,Senior,,", "EL EEE", 2),
        ("pairings", "Ada;Ben,Ada;Ben,Early,", "EEL E", 1),
        ("unavailable", "Ada,Fri,,07:00", "N.......E", 1),
        ("unavailable", "Ada,Thu,23:00,08:00", ".E", 1),
        ("unavailable", "Ada,Thu,,", "N|.............N", 0),
    ],
)
def test_a_wish_costs_its_amount_and_a_must_is_broken_alike(table, row, lines, amount):
    wished, required = (planned(lines, **stating(table, row, cost)).score for cost in (2, ""))
    assert (wished.terms[table], wished.objective, wished.feasible) == (
        2 * amount,
        2 * amount,
        True,
    )
    assert {found.rule for found in required.violations} == ({table} if amount else set())
    assert sum(abs(found.excess) for found in required.violations) == amount


@pytest.mark.parametrize(
    ("per", "tables", "amount"),
    [
        ("period", ada("hours_per_week,balance_hours", "14,3"), 28 - 15 - 3),
        ("week", ada("hours_per_week,balance_hours", "14,3"), 14),
        ("period", ada("hours_per_week", "14") | away(5, 7), 22 - 15),
        ("period", ada("hours_per_week", "14") | away(5, 7, "no"), 28 - 15),
        ("period", ada("hours_per_week,workdays", "14,Mon;Sat") | away(5, 7), 21 - 15),
        ("period", ada("hours_per_week,leaves", "14,2027-04-05"), 15 - 10),
    ],
)
def test_a_balance_is_paid_hours_less_what_is_due(per, tables, amount):
    plan = planned("EE", **stating("totals", f",balance,,,{per},0,0", 1), **tables)
    assert plan.score.terms["totals"] == pytest.approx(amount)


def limited(column, value):
    return {"working_time": f"employee,{column}\nAda,{value}"}


@pytest.mark.parametrize(
    ("lines", "tables", "rules"),
    [
        ("L|E", {}, "rest"),
        ("LE|.", {}, ""),
        ("EE|E", ada("max_week_minutes", 1350), ""),
        ("EE|EE", ada("max_week_minutes", 1350), "week_minutes"),
        ("EEE|.", ada("max_week_minutes", 900), ""),
        ("....EE", ada("pattern", 2), ""),
        ("E..|....EE", ada("pattern", 2), "pattern"),
        ("E|EE..EE", ada("pattern", 2), "pattern"),
        ("N", away(2, 2), ""),
        ("N", away(2, 2) | settings("protect_absences,yes"), "absence"),
        (".............N", away(15, 15) | settings("protect_absences,yes"), "absence"),
        ("E", ada("joins", "2027-04-02"), "absence"),
        ("E|L", {"successions": "rule,not_followed_by\nEarly,Late"}, "succession"),
        ("EE|E", limited("max_run", 2), "long_run"),
        ("EEE|.", limited("max_run", 2), ""),
        ("E.E|.", limited("min_run", 2), "short_run"),
        ("E.|E", limited("min_days_off", 2), "short_run"),
        ("EE", limited("max_minutes", 900), ""),
        ("EE", limited("min_minutes", 901), "total_minutes"),
        ("E...|..EE", limited("max_weekends", 1), ""),
        ("...E.....E", limited("max_weekends", 1), "weekends"),
        ("E", {"weekday_limits": "employee,weekday,max\nAda,Thu,0\nAda,Mon,0"}, "weekday_limit"),
    ],
)
def test_contracts_see_history_partial_weeks_and_paid_time(lines, tables, rules):
    assert [found.rule for found in planned(lines, **tables).score.violations] == rules.split()


def test_split_rest_counts_only_whole_weeks():
    assert planned("EEEEEE.EE.EEEE").score.terms["split_rest"] == 1


@pytest.mark.parametrize(("day", "hours"), [("03-27", 8), ("10-30", 10), ("10-29", 9)])
def test_a_fixed_night_keeps_the_wall_clock_and_is_paid_as_it_lasts(day, hours):
    period = f"key,value\nkind,shifts\nfirst_day,2027-{day}\nweeks,1\ntimezone,Europe/Paris"
    data = dataset(APRIL | ada("hourly_pay", 10) | {"settings": period})
    plan = data.assess(roster(data, f"employee,2027-{day}\nAda,N"))
    assert (plan.score.feasible, plan.score.terms["pay"]) == (True, 10 * hours)
    assert plan.roster[0].end - plan.roster[0].start == 600


def test_a_break_and_a_course_meet_no_demand():
    types = "rule,start,end,break_minutes,break_start,by_hand\nEarly,07:00,15:00,120,10:00,"
    demand = "start,end,people\n2027-04-01 07:00,2027-04-01 14:00,2"
    terms = planned("E C", shift_rules=f"{types}\nCourse,,,,,yes", demand=demand).score.terms
    assert (terms["uncovered"], terms["surplus"]) == (14 - 5, 1)


@pytest.mark.parametrize(
    ("tables", "nights", "weekends"),
    [
        ({"rule_limits": "employee,rule,max\nAda,Night,0"}, False, True),
        ({"rule_limits": "employee,rule,max\nAda,Night,1"}, True, True),
        (ada("latest_end", "22:00"), False, True),
        (ada("max_shift_minutes", 480), False, True),
        ({"weekday_limits": "employee,weekday,max\nAda,Sat,0\nAda,Sun,0"}, True, False),
        ({"weekday_limits": "employee,weekday,max\nAda,Sat,0"}, True, True),
        (limited("max_weekends", 0), True, False),
        (away(3, 11), True, False),
        (stating("totals", "Ada,days,Night,,month,,0"), False, True),
        (stating("totals", "Ada,days,Night,,month,,0", 5), True, True),
        (stating("totals", "Ada,weekends,,,period,,0"), True, False),
        (stating("streaks", "Senior,Night,,0"), False, True),
        (stating("sequences", "Ada,any,Sat;Sun"), True, False),
        (stating("staffing", "Night,,Senior,,,0"), False, True),
        (stating("unavailable", "Ada,,23:00,05:00"), False, True),
    ],
)
def test_nights_and_weekends_are_shared_among_those_who_may_work_them(tables, nights, weekends):
    contracts = fair_contracts(dataset(APRIL | tables).instance)
    assert (contracts[:, 0] > 0).tolist() == [True, nights, weekends]
    assert contracts[:, 1:].all()


def test_fair_hours_follow_the_contract():
    people = "employee,hours_per_week\nAda,30\nBen,10\nCleo,0"
    assert planned("EE..E E", employees=people).score.terms["fairness"] == 0
    assert planned("EE EE", employees=people).score.terms["fairness"] == 15


@pytest.mark.parametrize(
    ("table", "row", "lines", "said", "message", "is_mendable"),
    [
        (
            *("staffing", "Night,,Senior,,1,", ".NNNNNNNNNNNNN", "At least 1 Senior on Night"),
            *("Thu 1 Apr has no Senior on Night; the least is 1.", True),
        ),
        (
            *("staffing", ",,Ada;Ben,,,1", "E E", "At most 1 of Ada and Ben on each shift"),
            *("Thu 1 Apr has 2 of Ada and Ben on Early; the most is 1.", False),
        ),
        (
            *("streaks", ",Night,,3", "NN|NN", "At most 3 Nights in a row"),
            *("Ada has 4 Nights in a row, Tue 30 Mar to Fri 2 Apr; the most is 3.", False),
        ),
        (
            *("streaks", "Ada,off,2,", "E.E", "At least 2 days off in a row, for Ada"),
            *("Ada has a single day off, Fri 2 Apr; the least is 2.", True),
        ),
        (
            *("totals", "Ada,hours,,,period,8,", "E", "At least 8 hours in the period, for Ada"),
            *("Ada has 7.5 hours, Thu 1 Apr to Wed 14 Apr; the least is 8.", True),
        ),
        (
            *("sequences", ",Early > Late,Thu", "EL", "Never Early on Thu, then Late"),
            *("Ada has Early, then Late, Thu 1 Apr to Fri 2 Apr, which is not allowed.", False),
        ),
        (
            *("pairings", "Ben,Ada;Cleo,,", ". L", "Ben works only with Ada or Cleo"),
            *("Ben has Late on Thu 1 Apr without Ada or Cleo.", True),
        ),
        (
            *("unavailable", "Ada,Thu,,12:00", "E", "Ada cannot work on Thu until 12:00"),
            *("Ada works Thu 1 Apr 07:00 to 15:00, but is unavailable on Thu until 12:00.", False),
        ),
    ],
)
def test_a_must_and_its_breach_are_told_plainly(table, row, lines, said, message, is_mendable):
    plan = planned(lines, **stating(table, row))
    (found,) = plan.score.violations
    assert sentence(plan.data.instance, Source(table, 1)) == said
    assert (found.message, found.excess < 0) == (message, is_mendable)


def test_every_other_must_has_a_sentence():
    tables = ada("pattern", "4/5") | away(5, 11) | limited("max_run", 4)
    tables |= {
        "shift_rules": "rule,start,end,min_count\nEarly,07:00,15:00,2",
        "weekday_limits": "employee,weekday,max\nBen,Wed,0",
        "rule_limits": "employee,rule,max\nBen,Early,1",
        "successions": "rule,not_followed_by\nEarly,Early",
        "streaks": "name,max\nNo long runs,5",
    }
    instance = dataset(APRIL | tables).instance
    assert [sentence(instance, Source(name, 1)) for name in tables] == [
        "Ada works 4/5 shifts a week, works at most 48 h a week and rests 11 h between shifts",
        "Ada is away from 5 to 11 April (Leave)",
        "Ada works at most 4 days in a row",
        "At least 2 Earlies in the period",
        "Ben works no Wednesdays",
        "Ben works at most 1 Early",
        "Never Early, then Early",
        "No long runs (At most 5 working days in a row)",
    ]


def test_a_smaller_breach_of_another_row_eases_nothing():
    plan = planned("EEEEE", totals="count,shifts,per,max\ndays,Early,period,2\ndays,Late,period,0")
    editor, last = Editor(plan.data.instance, plan.roster), plan.roster[-1]
    change = editor.change(Drafter(editor).moved([last], None, 360))
    assert [found.message[:14] for found in change.worsened] == ["Ada has 1 Late"]


def random_edit(chance, instance, shifts):
    removed = chance.sample(shifts, min(len(shifts), chance.choice((0, 1, 1, 2))))
    people, days = range(len(instance.employees)), range(-1, instance.days + 1)
    added = (
        random_shift(chance, instance, chance.choice(people), chance.choice(days), wild=0.2)
        for _ in range(chance.choice((0, 1, 1, 2)))
    )
    return Edit(removed, [s._replace(row=chance.randrange(1000, 10**9)) for s in added])


@pytest.mark.parametrize("seed", range(20))
def test_an_edits_change_and_the_shares_add_up_to_the_full_score(seed):
    chance = Random(seed)
    instance = drawn(seed, people=4, days=chance.choice((6, 14, 17)), musts=0.5).instance
    shifts = random_roster(chance, instance)
    for _ in range(20):
        edit = random_edit(chance, instance, shifts)
        before, change = score(instance, shifts), Editor(instance, shifts).change(edit)
        shifts = [*(shift for shift in shifts if shift not in edit.removed), *edit.added]
        whole = Change.between(before, after := score(instance, shifts))
        assert change.terms == pytest.approx(whole.terms, abs=1e-6)
        assert change.objective == pytest.approx(whole.objective, abs=1e-6)
        assert ({*change.broken}, {*change.mended}) == ({*whole.broken}, {*whole.mended})
    parts = {t.name: sum(s.amount for s in shares(instance, shifts, t.name)) for t in TERMS}
    assert parts == pytest.approx(after.terms, abs=1e-6)

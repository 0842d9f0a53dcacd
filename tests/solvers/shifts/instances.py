"""A small ward written out by hand, tiny random ones, and their optimum by trying everything."""

from datetime import datetime, timedelta
from functools import cache
from itertools import groupby, product

import numpy as np
from hypothesis import strategies as st

from solvers.core.dataset import Dataset
from solvers.shifts.drafts import Drafter
from solvers.shifts.edits import Edit
from solvers.shifts.kind import SHIFTS
from solvers.shifts.model import Shift
from solvers.shifts.score import own_terms
from solvers.shifts.scoring.cover import cover_of
from solvers.shifts.scoring.rules import broken_by, faults_of
from solvers.shifts.scoring.views import Line
from solvers.shifts.terms import DEFAULT_WEIGHTS
from tests.support import dataset, table

WARD = {
    "settings": "key,value\nfirst_day,2027-03-01\nweeks,2",
    "employees": """
        employee,skills,pattern,earliest_start,latest_end,min_shift_minutes,max_shift_minutes,max_week_minutes,min_rest_minutes
        Ada,care;desk,2/1,,,360,,1020,
        Ben,desk,1,20:00,07:00,,540,,
        Cy,care,,08:00,18:00,,,,0
    """,
    "weekday_limits": "employee,weekday,min,max\nAda,Tue,1,\nBen,Sun,,1",
    "absences": "employee,first_day,last_day,paid\nBen,2027-03-08,2027-03-09,\nCy,2027-03-03,2027-03-03,no",
    "shift_rules": """
        rule,weekdays,earliest_start,latest_start,min_minutes,max_minutes,min_count,max_count
        Day,Mon;Tue;Wed;Thu;Fri,06:00,10:00,240,600,2,-1
        Night,,21:00,23:00,480,600,,2
    """,
    "demand": """
        start,end,skill,people
        2027-03-01 08:00,2027-03-01 16:00,care,1
        2027-03-01 12:00,2027-03-01 14:00,care,1
        2027-03-02 08:00,2027-03-02 14:00,desk,1
        2027-03-07 22:00,2027-03-08 06:00,desk,1
        2027-03-10 09:00,2027-03-10 17:00,care,1
    """,
}
WARD_ROSTER = """
    employee,rule,skill,start,end,pinned
    Ada,Day,care,2027-03-01 08:00,2027-03-01 16:00,
    Ada,Day,desk,2027-03-02 07:00,2027-03-02 14:00,
    Ada,Day,care,2027-03-10 09:00,2027-03-10 15:00,
    Ben,Night,desk,2027-03-07 22:00,2027-03-08 06:00,
"""


def generated(employees=12, weeks=2, slots=1, load=100, **weights):
    tables = SHIFTS.generate(seed=1, employees=employees, weeks=weeks, load=load, slots=slots)
    settings = {f"w_{term}": str(weight) for term, weight in weights.items()}
    return Dataset.checked(SHIFTS, tables).with_settings(settings)


@st.composite
def tiny_tables(draw):
    """Two people, present on a few days around a weekend. Clocks may change on its Sunday."""
    chance = draw(st.randoms(use_true_random=True))

    def one(*choices):
        return chance.choice(choices)

    monday = one(datetime(2027, 3, 22), datetime(2027, 10, 25))
    slot = one(60, 60, 30, 15)
    weeks = one(1, 2)

    def at(day, minute=0):
        return f"{monday + timedelta(day, minutes=minute):%Y-%m-%d %H:%M}"

    people, absences, limits = [], [], []
    for name in ("Ada", "Ben"):
        days = chance.sample((0, 1, 3, 5, 6) if weeks == 1 else (0, 5, 6, 7, 8, 12), one(3, 4, 4))
        absences += [
            (name, at(day)[:10], at(day)[:10], one(*["no"] * 30, "yes"))
            for day in range(7 * weeks)
            if day not in days
        ]
        hours = one(("", ""), ("", ""), ("", ""), ("08:00", "20:00"), ("12:00", "07:00"))
        people.append(
            (
                name,
                one("a", "b;a", "a;b"),
                one("", "", "1", "2/1"),
                *hours,
                one("", 250),
                "",
                one("", 700, 900),
                one("", 0, 1200, 2000),
            )
        )
        limits += [(name, one("Mon", "Sat"), *one((1, ""), ("", 1), ("", 0)))] * one(0, 0, 1)
    rules = [
        (
            "Day",
            one("", "Mon;Sat;Sun"),
            "08:00",
            f"{8 + slot // 60:02}:{slot % 60:02}",
            300,
            one(300, 300 + slot),
            one("", "", 2),
            one("", 3),
        ),
        ("Night", "", "22:00", "22:00", *[one(240, 360)] * 2, "", one("", -1, 1)),
    ]
    demand = [
        (at(day, start), at(day, start + one(120, 300, 420)), one("a", "b"), one(1, 1, 2))
        for day in chance.choices((0, 1, 3, 5, 6, 7, 8, 12), k=8)
        for start in [one(480, 540, 1320, 1380) + slot * one(0, 1)]
    ]
    scale = one(1, 1, 1e-4, 1000)
    settings = {
        f"w_{term}": f"{scale * one(usual, usual, 0, 2.5, 30):.6f}"
        for term, usual in DEFAULT_WEIGHTS.items()
        if term not in ("cover", "requests", "fairness")
    }
    settings |= {
        "first_day": at(0)[:10],
        "weeks": weeks,
        "slot_minutes": slot,
        "timezone": one("", "Europe/Paris"),
    }
    return {
        "settings": table("key,value", settings.items()),
        "employees": table(WARD["employees"].split()[0], people),
        "weekday_limits": table("employee,weekday,min,max", limits),
        "absences": table("employee,first_day,last_day,paid", absences),
        "shift_rules": table(WARD["shift_rules"].split()[0], rules),
        "demand": table("start,end,skill,people", demand),
    }


def datasets():
    return tiny_tables().map(dataset)


def possible_shifts(instance, employee, day):
    slot = instance.grid.minutes
    shifts = (
        Shift(start, start + length, employee, number, skill)
        for number, rule in enumerate(instance.rules)
        for start in range(
            instance.midnight(day) + rule.starts.least,
            instance.midnight(day) + rule.starts.most + 1,
            slot,
        )
        for length in range(rule.lengths.least - 60, rule.lengths.most + 61, slot)
        for skill in instance.skills
    )
    return (
        []
        if day in instance.employees[employee].absent
        else [s for s in shifts if not any(faults_of(instance, s))]
    )


def legal_schedules(instance, employee, pins=()):
    own = {instance.day_of(pin.start): [pin] for pin in pins if pin.employee == employee}
    days = [
        own.get(day) or [None, *possible_shifts(instance, employee, day)]
        for day in range(instance.days)
    ]
    # `broken_by` reads no skill, so it is asked once for all the ways to serve the same shifts.
    alike = [[[*same] for _, same in groupby(own, _times)] for own in filter(any, days)]
    return [
        [*filter(None, chosen)]
        for times in product(*alike)
        if not any(broken_by(instance, employee, [same[0] for same in times if same[0]]))
        for chosen in product(*times)
    ]


def _times(shift):
    return shift and shift._replace(skill=None)


def _schedules(instance, employee, pins):
    """Each legal one's cover, own cost and counts of rules."""
    cover, nobody = cache(lambda shift: cover_of(instance, [shift])), cover_of(instance, [])
    found = [
        (
            sum(map(cover, work), nobody),
            sum(
                instance.weights[t] * n
                for t, n in own_terms(Line(instance, employee, work)).items()
            ),
            np.bincount([s.rule for s in work], minlength=2),
        )
        for work in legal_schedules(instance, employee, pins)
    ]
    return [np.array(column) for column in zip(*found, strict=True)]


def is_small(instance):
    sizes = [
        np.prod([1 + len(possible_shifts(instance, e, day)) for day in range(instance.days)])
        for e in (0, 1)
    ]
    return max(sizes) <= 2500


def best_by_trying_all(instance, pins=()):
    """None if no roster is valid."""
    hers, his = (_schedules(instance, employee, pins) for employee in (0, 1))
    wanted = instance.demand > 0
    (least, most) = np.transpose([rule.counts for rule in instance.rules])
    values, weights, demand = [], instance.weights, instance.demand[instance.demand > 0]
    others, other_slots = (his[0][:, wanted], his[0].sum(axis=(1, 2))) if his else (None, None)
    for cover, cost, counts in zip(*hers if his else (), strict=True):
        met = np.minimum(cover[wanted] + others, demand).sum(axis=1)
        on_cover = weights["uncovered"] * (demand.sum() - met) + weights["surplus"] * (
            cover.sum() + other_slots - met
        )
        is_valid = ((least <= counts + his[2]) & (counts + his[2] <= most)).all(axis=1)
        values += sorted((on_cover * instance.slot_hours + cost + his[1])[is_valid])[:1]
    return min(values, default=None)


def random_edit(chance, editor):
    instance, slot, employee = editor.instance, editor.instance.grid.minutes, chance.randrange(2)
    start = instance.midnight(chance.randint(-1, instance.days)) + chance.choice((480, 1320, 487))
    if not editor.roster or chance.random() < 0.3:
        return Edit(
            (), [Drafter(editor).drawn(employee, start, start + chance.choice((300, 360, 313)))]
        )
    shift = chance.choice(editor.roster)
    return chance.choice(
        (
            Edit([shift]),
            Edit(
                [shift],
                [shift._replace(skill=chance.choice(("a", "b", "c")), end=shift.end + slot)],
            ),
            Drafter(editor).moved(
                [shift], employee, chance.choice((0, slot, 1440, -1440)), swap=chance.random() < 0.5
            ),
            Drafter(editor).covering(
                employee, instance.skills[0], start - start % 60, start - start % 60 + 120
            ),
        )
    )

"""Instances with working-time rules, and every valid line of the tiny ones."""

from itertools import product

from hypothesis import strategies as st

from solvers.shifts.menus import menus_of
from solvers.shifts.model import Shift
from solvers.shifts.scoring.rules import broken_by
from tests.support import dataset

NURSES = {
    "settings": "key,value\nfirst_day,2027-03-01\nweeks,2\nw_split_rest,0",
    "employees": "employee,skills\nAda,care\nBen,care",
    "shift_rules": """rule,earliest_start,latest_start,min_minutes,max_minutes
        Day,08:00,08:00,480,480
        Night,22:00,22:00,540,540""",
    "cover": """day,rule,people,under,over
        2027-03-02,Day,2,,
        2027-03-04,Night,0,,7
        2027-03-09,Day,1,50,""",
    "working_time": """employee,min_minutes,max_minutes,min_run,max_run,min_days_off,max_weekends
        Ada,1920,3100,2,3,2,1""",
    "rule_limits": "employee,rule,max\nAda,Night,1",
    "successions": "rule,not_followed_by\nNight,Day",
    "requests": """employee,day,rule,wanted,weight
        Ada,2027-03-02,Day,yes,2
        Ada,2027-03-03,,no,3
        Ben,2027-03-03,Night,yes,""",
}
NURSES_ROSTER = """employee,rule,skill,start,end
    Ada,Day,care,2027-03-02 08:00,2027-03-02 16:00
    Ada,Day,care,2027-03-03 08:00,2027-03-03 16:00
    Ada,Night,care,2027-03-04 22:00,2027-03-05 07:00
    Ada,Day,care,2027-03-14 08:00,2027-03-14 16:00"""

BENCHMARK = """# Two people for a week.
SECTION_HORIZON
7
SECTION_SHIFTS
E,480,
L,600,E
SECTION_STAFF
A,E=7|L=1,2520,1440,3,2,2,0
B,E=0|L=7,3000,0,5,1,1,1
SECTION_DAYS_OFF
A,0
SECTION_SHIFT_ON_REQUESTS
A,1,L,2
SECTION_SHIFT_OFF_REQUESTS
B,2,L,3
SECTION_COVER
1,E,1,100,1
2,L,2,100,1
3,E,-0,100,1
"""


@st.composite
def datasets(draw):
    """One week for two people, with the older rules and demand by the hour mixed in."""
    chance = draw(st.randoms(use_true_random=True))
    pick, days = chance.choice, [f"2027-03-{22 + day}" for day in range(7)]

    def rows(header, count, make):
        return "\n".join((header, *dict.fromkeys(make() for _ in range(chance.randint(0, count)))))

    def maybe(*values):
        return pick(["", *values])

    cells = chance.sample([*product(days, "DN")], 8)
    tables = {
        "settings": f"key,value\nfirst_day,{days[0]}\nweeks,1\nw_split_rest,{pick([0, 5])}\n"
        f"w_surplus,{pick([0, 0, 0.5])}\ntimezone,{maybe('Europe/Paris')}",
        "employees": "employee,skills,pattern,max_week_minutes,min_rest_minutes\n"
        + "\n".join(f"{e},a,{maybe('', 3, 4)},{maybe(1560)},{maybe(0, 0, 1500)}" for e in "AB"),
        "shift_rules": "rule,earliest_start,latest_start,min_minutes,max_minutes,"
        "min_count,max_count\n"
        f"D,08:00,08:00,360,360,,\nN,22:00,22:00,600,600,{maybe('', 1)},{maybe('', 2)}",
        "absences": "employee,first_day,last_day,paid\n"
        + "\n".join(f"{e},{day},{day},no" for e in "AB" for day in chance.sample(days, 2)),
        "weekday_limits": rows(
            "employee,weekday,min,max", 1, lambda: f"A,{pick(['Mon,1,', 'Sat,,0'])}"
        ),
        "demand": rows(
            "start,end,skill,people", 3, lambda: f"{(d := pick(days))} 10:00,{d} 23:00,a,1"
        ),
        "cover": "day,rule,people,under,over\n"
        + "\n".join(
            f"{d},{r},{pick([0, 1, 1, 2])},{pick([9, 100])},{pick([1, 4])}" for d, r in cells
        ),
        "working_time": "employee,min_minutes,max_minutes,min_run,max_run,"
        "min_days_off,max_weekends\n"
        + "\n".join(
            f"{e},{maybe(900)},{maybe(1400, 2000)},{maybe(2)},{maybe(2, 3)},{maybe(2)},{maybe(0)}"
            for e in "AB"
        ),
        "rule_limits": rows("employee,rule,max", 1, lambda: f"{pick('AB')},N,{pick([0, 1, 2])}"),
        "successions": rows("rule,not_followed_by", 2, lambda: f"{pick('DN')},{pick('DN')}"),
        "requests": rows(
            "employee,day,rule,wanted,weight",
            5,
            lambda: f"{pick('AB')},{pick(days)},{maybe('D', 'N')},{pick('yn')},{pick([1, 2.5])}",
        ),
    }
    return dataset(tables)


def every_line(instance, employee):
    def choices(day):
        midnight, menu = instance.midnight(day), menus_of(instance).of(employee, day)
        own = menu[["wall_start", "wall_end", "rule"]].tolist()
        return [
            None,
            *(Shift(midnight + a, midnight + b, employee, rule, "a") for a, b, rule in own),
        ]

    return [[*filter(None, line)] for line in product(*map(choices, range(instance.days)))]


def valid_lines(instance, employee):
    return [
        own for own in every_line(instance, employee) if not any(broken_by(instance, employee, own))
    ]

"""A small firm written out by hand, tiny random ones, and their optimum by trying everything."""

from datetime import date, timedelta
from itertools import product

from hypothesis import strategies as st

from solvers.engagements.kind import ENGAGEMENTS
from solvers.engagements.model import Booking
from solvers.engagements.terms import DEFAULT_WEIGHTS
from tests.support import dataset, table

# Nine working days across New Year; the first week is week 53.
FIRM = {
    "settings": "key,value\nfirst_day,2026-12-28\nlast_day,2027-01-10",
    "employees": "employee,location,regular_hours,max_hours\nAda,North,,\nBen,South,7.5,7.5\nCy,,,",
    "skills": "employee,skill,level\nAda,Audit,3\nAda,Tax,1\nBen,Audit,1\nCy,Tax,2",
    "absences": "employee,first_day,last_day\nAda,2027-01-05,2027-01-05",
    "holidays": "date\n2027-01-01",
    "engagements": "engagement,location\nBank,South\nShop,",
    "needs": """
        engagement,week,skill,level,hours
        Bank,2026-W53,Audit,2,12
        Bank,2027-01-02,Audit,2,7
        Bank,2027-W01,Audit,3,30
        Shop,2027-W01,Tax,2,6.25
    """,
    "history": "employee,engagement\nAda,Bank",
    "distances": "from,to,km\nSouth,North,100",
}
FIRM_ROSTER = """
    employee,date,engagement
    Ada,2026-12-30,Bank
    Ada,2026-12-31,Bank
    Ada,2027-01-04,Bank
    Ada,2027-01-06,Bank
    Cy,2027-01-07,Shop
    Cy,2027-01-08,Shop
"""


@st.composite
def datasets(draw, staff=2, days=3):
    """The days straddle a weekend. Weights are of any size, 0 included."""

    def one(*choices):
        return draw(st.sampled_from(choices))

    people, jobs, skills = [f"e{n}" for n in range(staff)], ["p", "q"], ["a", "b"]
    first = date(2027, 1, 8) - timedelta(draw(st.integers(0, min(4, days - 2))))
    scale = one(1, 1, 1e-4, 1e5)
    weights = [
        (f"w_{name}", usual * scale * one(1, 1, 0, 0.25, 8))
        for name, usual in DEFAULT_WEIGHTS.items()
    ]
    settings = [
        ("first_day", first),
        ("last_day", first + timedelta(days + 1)),
        ("continuity_days", one(5, 0, 1, 2)),
    ]
    needs = [
        (job, week, skill, one(1, 2, 4), one(3, 8.25, 14, 30))
        for job, week, skill in product(jobs, ("2027-W01", "2027-W02"), skills)
        if one(True, True, False)
    ]
    held = [
        (e, skill, one(1, 2, 3)) for e, skill in product(people, skills) if one(True, True, False)
    ]
    return dataset(
        {
            "settings": table("key,value", [("kind", "engagements"), *settings, *weights]),
            "employees": table(
                "employee,location,regular_hours,max_hours",
                [(e, one("", "x"), *one((8, ""), (7.5, 9), (8, 4))) for e in people],
            ),
            "skills": table("employee,skill,level", held),
            "absences": table(
                "employee,first_day,last_day", [("e0", "2027-01-11", "2027-01-11")] * one(0, 1)
            ),
            "engagements": table("engagement,location", [(job, one("x", "y")) for job in jobs]),
            "needs": table("engagement,week,skill,level,hours", needs),
            "history": table(
                "employee,engagement", [p for p in product(people, jobs) if one(False, True)]
            ),
            "distances": "from,to,km\nx,y,300",
            "mismatch": table("difference,penalty", [(1, 0.5)] * one(0, 1)),
        }
    )


@st.composite
def with_any_roster(draw, staff=3, days=8):
    data = draw(datasets(staff, days))
    any_day = st.sampled_from(data.instance.period)
    bookings = st.builds(
        Booking, st.integers(0, staff - 1), any_day, st.integers(0, 1), st.just(False), st.just(0)
    )
    roster = draw(st.lists(bookings, min_size=3 * staff, max_size=8 * staff))
    return data.assess(ENGAGEMENTS.tabulate(data.instance, tuple(roster)))


def best_by_trying_all(instance, pins=()):
    taken = {pin[:2] for pin in pins}
    slots = [
        (e, day)
        for e, days in enumerate(instance.bookable)
        for day in days
        if (e, day) not in taken
    ]
    choices = product([None, *range(len(instance.engagements))], repeat=len(slots))
    rosters = (
        (*pins, *(Booking(*s, job) for s, job in zip(slots, jobs, strict=True) if job is not None))
        for jobs in choices
    )
    return max(ENGAGEMENTS.score(instance, roster).objective for roster in rosters)

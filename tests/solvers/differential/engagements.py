"""Tiny instances of `engagements`, over a weekend so that they have two weeks."""

from datetime import date, timedelta
from itertools import product

from solvers.engagements.model import Booking
from solvers.engagements.terms import DEFAULT_WEIGHTS
from tests.solvers.differential.drawing import some, weight
from tests.support import table

FRIDAYS = date(2027, 1, 1), date(2027, 3, 26)  # Weeks change their year, and then clocks change.
# People, engagements, and the first and last days, counted from the Friday.
SHAPES = (
    *((1, 1, -2, 6), (1, 2, -1, 5), (2, 1, -1, 4), (2, 1, -3, 0), (2, 2, 0, 3), (2, 2, -1, 0)) * 3,
    *((3, 1, 0, 3), (3, 1, -1, 0), (4, 2, 0, 0), (0, 1, 0, 3), (2, 0, 0, 3), (2, 1, 1, 2)),
)


def draw(chance):
    def one(*choices):
        return chance.choice(choices)

    staff, count, *edges = one(*SHAPES)
    friday = one(*FRIDAYS)
    first, last = (friday + timedelta(edge) for edge in edges)
    days = [first + timedelta(day) for day in range((last - first).days + 1)]
    people, jobs = [f"e{n}" for n in range(staff)], ["p", "q"][:count]
    settings = {
        "kind": "engagements",
        "first_day": first,
        "last_day": last,
        "continuity_days": one(5, 0, 1, 2),
        "workdays": one("", "", "", "Mon;Wed;Thu;Sat"),
        "timezone": one("", "Europe/Berlin"),
        "w_fairness": one(0, 0, weight(chance)),
    }
    settings |= {f"w_{name}": weight(chance) for name in some(chance, DEFAULT_WEIGHTS, one(0.2, 1))}
    held = [(*pair, one(1, 2, 3)) for pair in some(chance, product(people, "ab"), 0.7)]
    needs = product(jobs, (friday, friday + timedelta(3)), sorted({row[1] for row in held}) * 2)
    hours = (8, ""), ("", ""), (7.5, 9), (8, 4), (3.25, 3.25), (0, 6)
    return {
        "settings": table("key,value", settings.items()),
        "employees": table(
            "employee,location,regular_hours,max_hours",
            [(person, one("", "x", "y"), *one(*hours)) for person in people],
        ),
        "skills": table("employee,skill,level", held),
        "absences": table(
            "employee,first_day,last_day",
            [(e, *[one(*days)] * 2) for e in some(chance, people, 0.2)],
        ),
        "holidays": table("date", [(day,) for day in some(chance, days, 0.05)]),
        "engagements": table("engagement,location", [(job, one("", "x", "y")) for job in jobs]),
        "needs": table(
            "engagement,week,skill,level,hours",
            [(*n, one(1, 2, 4), one(0, 1, 3, 8.25, 14, 32)) for n in some(chance, needs, 0.4)],
        ),
        "history": table("employee,engagement", some(chance, product(people, jobs), 0.3)),
        "distances": table("from,to,km", [("x", "y", one(300, 12.3, 41.428571))]),
        "mismatch": table(
            "difference,penalty",
            [(difference, one(0.5, 7, -1)) for difference in some(chance, (-1, 0, 1), 0.2)],
        ),
    }


def rosters(data):
    """Every valid one, and one that is not: a start or its pins may break a rule."""
    instance, jobs = data.instance, range(len(data.instance.engagements))
    cells = [(person, day) for person, days in enumerate(instance.bookable) for day in sorted(days)]
    for chosen in product([None, *jobs], repeat=len(cells)):
        yield tuple(
            Booking(*cell, job) for cell, job in zip(cells, chosen, strict=True) if job is not None
        )
    yield tuple(
        Booking(*own) for own in product(range(len(instance.employees)), instance.period, jobs)
    )

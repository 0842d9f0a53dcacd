"""An invented contact centre that is open day and night."""

import math
import random
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import groupby, islice
from typing import NamedTuple

from solvers.core.clock import DAY, HOUR, to_day, to_moment
from solvers.core.kind import SizeOption
from solvers.core.names import invented_names
from solvers.core.schema import SETTINGS
from solvers.core.sheet import Row, Sheet, Tables
from solvers.shifts.tables import ABSENCES, DEMAND, EMPLOYEES, SHIFT_RULES, WEEKDAY_LIMITS

SIZES = (
    SizeOption("employees", "How many employees.", 36, 1, 3000),
    SizeOption("weeks", "How many weeks.", 2, 1, 52),
    SizeOption("load", "Demand, in percent of the hours that contracts allow.", 88, 1, 300),
    SizeOption("slots", "Slots in an hour: 1, 2 or 4.", 1, 1, 4),
)

FIRST_DAY = date(2027, 3, 1)
SKILLS = {"Support": 5, "Sales": 3, "Billing": 2}
DAY_SHARES = (1.2, 1.1, 1.05, 1.0, 1.05, 0.8, 0.6)
RULES = (  # Name, weekdays, and in hours: first and last start, shortest and longest.
    ("Early", None, 6, 8, 6, 9),
    ("Day", None, 9, 11, 6, 10),
    ("Late", None, 12, 16, 6, 9),
    ("Short", (0, 1, 2, 3, 4), 9, 17, 4, 5),
    ("Night", None, 21, 23, 8, 9),
)


class Contract(NamedTuple):
    share: int
    pattern: tuple[int, ...]
    hours: tuple[int, int] | None
    lengths: tuple[int, int]
    week_hours: int


CONTRACTS = (
    Contract(5, (5,), None, (7, 9), 40),
    Contract(3, (5,), (6, 22), (7, 9), 38),
    Contract(2, (4, 5), None, (8, 10), 42),
    Contract(2, (3, 4), (8, 18), (4, 7), 22),
    Contract(1, (4,), (20, 8), (8, 9), 36),
)


def generate(*, seed: int, employees: int, weeks: int, load: int, slots: int) -> Tables:
    chance, slot = random.Random(seed), HOUR // (4 if slots > 2 else slots)
    names = sorted(islice(invented_names(chance), employees))
    contracts = chance.choices(CONTRACTS, [contract.share for contract in CONTRACTS], k=employees)
    weekends = [
        {"employee": name, "weekday": 6, "max": (weeks + 1) // 2}
        for name in names
        if chance.random() < 0.4
    ]
    hours = sum(contract.week_hours for contract in contracts) * load / 100
    settings = {"first_day": FIRST_DAY, "weeks": weeks, "slot_minutes": slot}
    tables = (
        (SETTINGS, [{"key": key, "value": str(value)} for key, value in settings.items()]),
        (EMPLOYEES, [_employee(chance, *person) for person in zip(names, contracts, strict=True)]),
        (WEEKDAY_LIMITS, weekends),
        (
            ABSENCES,
            [_absence(chance, name, weeks) for name in names if chance.random() < 1 - 0.9**weeks],
        ),
        (SHIFT_RULES, [*_rules(employees * weeks)]),
        (DEMAND, [row for skill in SKILLS for row in _demand(chance, skill, weeks, hours, slot)]),
    )
    return {table.name: Sheet.from_rows(table, rows) for table, rows in tables}


def _employee(chance: random.Random, name: str, contract: Contract) -> Row:
    skills = chance.choices(list(SKILLS), list(SKILLS.values()), k=chance.randint(1, 3))
    earliest, latest = (hour * HOUR for hour in contract.hours) if contract.hours else (None, None)
    return {
        "employee": name,
        "skills": tuple(dict.fromkeys(skills)),
        "pattern": contract.pattern[:: chance.choice((1, -1))],
        "earliest_start": earliest,
        "latest_end": latest,
        "min_shift_minutes": contract.lengths[0] * HOUR,
        "max_shift_minutes": contract.lengths[1] * HOUR,
        "max_week_minutes": contract.week_hours * HOUR,
    }


def _absence(chance: random.Random, name: str, weeks: int) -> Row:
    first = FIRST_DAY + timedelta(7 * chance.randrange(weeks) + chance.randrange(5))
    return {
        "employee": name,
        "first_day": first,
        "last_day": first + timedelta(chance.choice((0, 1, 2, 4))),
    }


def _rules(employee_weeks: int) -> Iterator[Row]:
    for name, weekdays, *hours in RULES:
        columns = ("earliest_start", "latest_start", "min_minutes", "max_minutes")
        times = {column: hour * HOUR for column, hour in zip(columns, hours, strict=True)}
        most = math.ceil(0.4 * employee_weeks) if name == "Short" else None
        yield {"rule": name, "weekdays": weekdays, **times, "max_count": most}


def _demand(
    chance: random.Random, skill: str, weeks: int, week_hours: float, slot: int
) -> Iterator[Row]:
    def busyness(hour: float) -> float:
        return (
            0.16
            + math.exp(-(((hour - 10.5) / 3) ** 2))
            + 0.8 * math.exp(-(((hour - 17) / 3.5) ** 2))
        )

    curve = [busyness((minute + slot / 2) / HOUR) for minute in range(0, DAY, slot)]
    scale = (
        week_hours
        * SKILLS[skill]
        / sum(SKILLS.values())
        / sum(DAY_SHARES)
        / (sum(curve) * slot / HOUR)
    )
    people = []
    for day in range(7 * weeks):
        level = scale * DAY_SHARES[day % 7] * chance.uniform(0.85, 1.15)
        people += [round(level * share) for share in curve]
    people[: 6 * HOUR // slot] = [0] * (6 * HOUR // slot)  # That night began before the period.
    start = to_day(FIRST_DAY) * DAY
    for count, run in groupby(people):
        end = start + slot * len(list(run))
        if count:
            yield {
                "start": to_moment(start),
                "end": to_moment(end),
                "skill": skill,
                "people": count,
            }
        start = end

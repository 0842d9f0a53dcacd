"""An invented consultancy: more work than its people can do, in bursts."""

import math
import random
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import combinations, islice

from solvers.core.kind import SizeOption
from solvers.core.names import invented_names
from solvers.core.schema import SETTINGS, Table
from solvers.core.sheet import Row, Sheet, Tables
from solvers.engagements import tables

SIZES = (
    SizeOption("employees", "How many people.", 16, 1, 2000),
    SizeOption("engagements", "How many engagements.", 14, 1, 2000),
    SizeOption("weeks", "The length of the period.", 10, 1, 700),
    SizeOption("load", "Hours needed, in percent of the regular hours.", 105, 1, 1000),
)

FIRST_DAY = date(2026, 11, 30)  # So that week 53 is in the period.
HOLIDAYS = ((1, 1), (5, 1), (12, 25), (12, 26))
SKILLS = ("Audit", "Tax", "IT controls", "Valuation", "Reporting", "Forensics")
SKILL_SHARES = (6, 3, 3, 2, 2, 1)
TOWNS = {
    "Northgate": (0, 90),
    "Eastmere": (140, 20),
    "Southby": (30, -120),
    "Weston": (-110, 0),
    "Midford": (0, 0),
}
CLIENTS = (
    "Alder Birch Cedar Dune Elm Fjord Grove Heath Iris Juniper Kelp Larch Maple Nettle Oak Pine"
)
TRADES = ("Bank", "Foods", "Energy", "Retail", "Health", "Rail", "Media")


def generate(*, seed: int, employees: int, engagements: int, weeks: int, load: int) -> Tables:
    chance = random.Random(seed)
    staff, clients = sorted(islice(invented_names(chance), employees)), _client_names(engagements)
    days = [FIRST_DAY + timedelta(day) for day in range(7 * weeks)]
    skills = [row for name in staff for row in _skills(name, chance)]
    needs = [row for name in clients for row in _needs(name, weeks, skills, chance)]
    scale = employees * weeks * 40 * load / 100 / sum(row["hours"] for row in needs)
    rows: dict[Table, list[Row]] = {
        SETTINGS: [
            {"key": "first_day", "value": str(days[0])},
            {"key": "last_day", "value": str(days[-1])},
        ],
        tables.EMPLOYEES: [_employee(name, chance) for name in staff],
        tables.SKILLS: skills,
        tables.ABSENCES: [row for name in staff for row in _absences(name, days, chance)],
        tables.HOLIDAYS: [{"date": day} for day in days if (day.month, day.day) in HOLIDAYS],
        tables.ENGAGEMENTS: [
            {"engagement": name, "location": chance.choice(list(TOWNS))} for name in clients
        ],
        tables.NEEDS: [
            {**row, "hours": min(1e5, max(2.0, 2.0 * round(row["hours"] * scale / 2)))}
            for row in needs
        ],
        tables.HISTORY: [
            {"employee": name, "engagement": client}
            for client in clients
            for name in chance.sample(staff, min(employees, chance.randint(0, 3)))
        ],
        tables.DISTANCES: [
            {"from": a, "to": b, "km": float(round(math.dist(TOWNS[a], TOWNS[b])))}
            for a, b in combinations(TOWNS, 2)
        ],
    }
    return {table.name: Sheet.from_rows(table, own) for table, own in rows.items()}


def _client_names(how_many: int) -> list[str]:
    words = CLIENTS.split()

    def name(number: int) -> str:
        lap = number // (len(words) * len(TRADES))
        return f"{words[number % len(words)]} {TRADES[number % len(TRADES)]}" + (
            f" {lap + 1}" if lap else ""
        )

    return sorted(map(name, range(how_many)))


def _employee(name: str, chance: random.Random) -> Row:
    regular, most = chance.choices([(8.0, 10.0), (6.0, 7.5)], (7, 1))[0]
    home = chance.choice(list(TOWNS))
    return {"employee": name, "location": home, "regular_hours": regular, "max_hours": most}


def _skills(name: str, chance: random.Random) -> Iterator[Row]:
    seniority = chance.choices((1, 2, 3, 4), (4, 3, 2, 1))[0]
    for skill in dict.fromkeys(chance.choices(SKILLS, SKILL_SHARES, k=4)):
        yield {"employee": name, "skill": skill, "level": max(1, seniority - chance.randint(0, 1))}


def _absences(name: str, days: list[date], chance: random.Random) -> Iterator[Row]:
    for monday in days[::7]:
        if chance.random() < 0.13:
            first, last = sorted(
                chance.choice([(0, 4), (chance.randint(0, 4), chance.randint(0, 4))])
            )
            yield {
                "employee": name,
                "first_day": monday + timedelta(first),
                "last_day": monday + timedelta(last),
            }


def _needs(name: str, weeks: int, skills: list[Row], chance: random.Random) -> Iterator[Row]:
    """An engagement asks for a few of the firm's skills, for one run of weeks."""
    length = chance.randint(min(weeks, 3), min(weeks, max(8, weeks // 2)))
    first = min(max(0, chance.randint(-length // 2, weeks - length // 2)), weeks - length)
    grades = {
        (row["skill"], row["level"]): chance.uniform(0.4, 1.6)
        for row in chance.choices(skills, k=3)
    }
    for week in range(first, first + length):
        for (skill, level), size in grades.items():
            monday, hours = FIRST_DAY + timedelta(weeks=week), size * chance.uniform(0.6, 1.4)
            yield {
                "engagement": name,
                "week": monday,
                "skill": skill,
                "level": level,
                "hours": hours,
            }

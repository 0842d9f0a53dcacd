"""An invented airport's ground handling, with staff enough to cover it."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from itertools import combinations, count, islice
from typing import NamedTuple

from solvers.core.clock import DAY, HOUR, to_minute, to_moment
from solvers.core.kind import SizeOption
from solvers.core.names import invented_names
from solvers.core.sheet import Row, Sheet, Tables
from solvers.tasks.tables import AVAILABILITY, EMPLOYEES, TASKS, TRAVEL

SIZES = (
    SizeOption("tasks", "How many tasks.", 240, 1, 50_000),
    SizeOption("days", "How many days they are spread over.", 2, 1, 4000),
    SizeOption("spare", "Windows beyond those of a hasty plan, in percent.", 10, 0, 300),
    SizeOption("flexible", "Tasks that may start up to an hour sooner, in percent.", 0, 0, 100),
    SizeOption("travel", "Minutes between stands that are not neighbours.", 0, 0, 120),
)

FIRST_DAY = to_minute(datetime(2027, 3, 1))
STANDS = 14
WINDOW_MINUTES = 8 * HOUR + 30
DEPARTURE_BANKS = (
    7 * HOUR,
    9 * HOUR + 30,
    12 * HOUR + 30,
    15 * HOUR + 30,
    18 * HOUR,
    20 * HOUR + 30,
)
DESTINATIONS = ("AMS", "BCN", "CPH", "DUB", "EDI", "FCO", "HEL", "LIS", "OSL", "PRG", "VIE", "ZRH")


class Service(NamedTuple):
    name: str
    skill: str
    minutes_before_departure: int
    minutes: int
    people: int
    second_skill: str


TURNAROUND = (
    Service("Clean", "cleaning", 80, 35, 1, "gate"),
    Service("Fuel", "fuelling", 60, 35, 1, "ramp"),
    Service("Load", "ramp", 50, 45, 2, "cleaning"),
    Service("Board", "gate", 50, 50, 1, "cleaning"),
)


class Job(NamedTuple):
    start: int
    end: int
    name: str
    service: Service
    stand: str


@dataclass
class Person:
    skills: tuple[str, ...]
    window_starts: dict[int, int] = field(default_factory=dict)  # By day.
    busy_until: int = 0


def generate(
    *, seed: int, tasks: int, days: int, spare: int, flexible: int = 0, travel: int = 0
) -> Tables:
    chance = random.Random(seed)
    jobs = sorted(islice(_jobs(chance, days), tasks))
    staff: list[Person] = []
    for job in jobs:
        for _ in range(job.service.people):
            _someone_for(job, staff, chance).busy_until = job.end + travel
    for job in chance.choices(jobs, k=sum(len(p.window_starts) for p in staff) * spare // 100):
        _call_in(job, staff, chance)
    named = sorted(zip(invented_names(chance), staff, strict=False), key=lambda pair: pair[0])
    windows = (
        {"employee": name, "start": to_moment(start), "end": to_moment(start + WINDOW_MINUTES)}
        for name, person in named
        for start in sorted(person.window_starts.values())
    )
    leeways = [15 * chance.randint(1, 4) * (chance.randrange(100) < flexible) for _ in jobs]
    trips = (
        {"from": f"Stand {a}", "to": f"Stand {b}", "minutes": travel}
        for a, b in combinations(range(1, STANDS + 1), 2)
        if travel and b > a + 1
    )
    return {
        EMPLOYEES.name: Sheet.from_rows(
            EMPLOYEES, ({"employee": name, "skills": person.skills} for name, person in named)
        ),
        AVAILABILITY.name: Sheet.from_rows(AVAILABILITY, windows),
        TASKS.name: Sheet.from_rows(TASKS, map(_task_row, jobs, leeways)),
        TRAVEL.name: Sheet.from_rows(TRAVEL, trips),
    }


def _jobs(chance: random.Random, days: int) -> Iterator[Job]:
    for flight in count():
        time = chance.choice(DEPARTURE_BANKS) + 5 * round(chance.uniform(-17, 17))
        departure = FIRST_DAY + flight % days * DAY + time
        route, stand = chance.choice(DESTINATIONS), f"Stand {chance.randint(1, STANDS)}"
        for service in TURNAROUND:
            start = departure - service.minutes_before_departure
            end = start + service.minutes - 5 * chance.randint(0, 1)
            yield Job(start, end, f"{route} {101 + flight} {service.name}", service, stand)


def _someone_for(job: Job, staff: list[Person], chance: random.Random) -> Person:
    """The hasty plan, which shows that a roster exists: the first who is free, or one more."""
    for person in staff:
        opens = person.window_starts.get(job.start // DAY)
        in_window = opens is not None and opens <= job.start and job.end <= opens + WINDOW_MINUTES
        if in_window and person.busy_until <= job.start and job.service.skill in person.skills:
            return person
    return _call_in(job, staff, chance)


def _call_in(job: Job, staff: list[Person], chance: random.Random) -> Person:
    """Give a window around this job to someone who is off that day, hiring if nobody is."""
    day, service = job.start // DAY, job.service
    earliest, latest = day * DAY + 4 * HOUR, day * DAY + 14 * HOUR
    opens = min(max(job.start // 30 * 30 - 30 * chance.randint(0, 4), earliest), latest)
    off = [p for p in staff if day not in p.window_starts and service.skill in p.skills]
    if off:
        person = min(off, key=lambda p: abs(opens % DAY - max(p.window_starts.values()) % DAY))
    else:
        person = Person((service.skill, service.second_skill)[: chance.randint(1, 2)])
        staff.append(person)
    person.window_starts[day] = opens
    return person


def _task_row(job: Job, leeway: int) -> Row:
    return {
        "task": job.name,
        "start": to_moment(job.start - leeway),
        "end": to_moment(job.end),
        "skills": (job.service.skill,),
        "people": job.service.people,
        "duration_minutes": job.end - job.start if leeway else None,
        "location": job.stand,
    }

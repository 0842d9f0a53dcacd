"""An invented desk that follows live sport around the clock."""

import random
from collections.abc import Iterator
from datetime import datetime
from itertools import count, islice
from typing import NamedTuple

from solvers.core.clock import DAY, HOUR, to_minute, to_moment
from solvers.core.kind import SizeOption
from solvers.core.names import invented_names
from solvers.core.sheet import Row, Sheet, Tables
from solvers.supervision.tables import AVAILABILITY, OPERATORS, SKILLS, TASKS

SIZES = (
    SizeOption("tasks", "How many tasks.", 300, 1, 50_000),
    SizeOption("operators", "How many operators.", 12, 1, 1000),
    SizeOption("days", "How many days they are spread over.", 1, 1, 1000),
)

FIRST_DAY = to_minute(datetime(2027, 3, 3))
BUSY_HOURS = (10, 12, 13, 15, 15, 16, 18, 19, 19, 20)
CONTRACTS = (  # In the order of the columns of `operators`.
    (240, 510, 360, 30, 15, 120, 330, 660),
    (240, 570, 330, 45, 15, 90, 390, 660),
    (180, 480, 300, 40, 20, 120, 360, 720),
)


class Sport(NamedTuple):
    name: str
    minutes: int
    share: int
    priority: int
    most_parallel: int
    back_to_back: bool = False


SPORTS = (
    Sport("Football", 115, 9, 65, 5),
    Sport("Tennis", 95, 5, 50, 4, back_to_back=True),
    Sport("Basketball", 110, 3, 60, 3),
    Sport("Ice hockey", 140, 2, 55, 3),
    Sport("Handball", 90, 2, 40, 4),
    Sport("Volleyball", 100, 2, 35, 4),
    Sport("Darts", 40, 2, 20, 3, back_to_back=True),
)


def generate(*, seed: int, tasks: int, operators: int, days: int) -> Tables:
    chance = random.Random(seed)
    names = sorted(islice(invented_names(chance), operators))
    columns = [column.name for column in OPERATORS.columns]
    contracts = [dict(zip(columns, (n, *chance.choice(CONTRACTS)), strict=True)) for n in names]
    skills = [row for name in names for row in _skills(chance, name)]
    windows = [row for name in names for row in _windows(chance, name, days)]
    events = sorted(islice(_events(chance, days), tasks), key=lambda event: event["start"])
    _make_some_mandatory(chance, events, skills, windows)
    tables = (OPERATORS, contracts), (SKILLS, skills), (AVAILABILITY, windows), (TASKS, events)
    return {table.name: Sheet.from_rows(table, rows) for table, rows in tables}


def _skills(chance: random.Random, name: str) -> Iterator[Row]:
    for sport in SPORTS:
        if sport is SPORTS[0] or chance.random() < 0.55:
            yield {
                "operator": name,
                "group": sport.name,
                "level": float(chance.randrange(40, 101, 5)),
                "parallel": sport.most_parallel - chance.randrange(2),
            }


def _windows(chance: random.Random, name: str, days: int) -> Iterator[Row]:
    usual = chance.choice((9, 10, 11, 12, 13, 14)) * HOUR
    for day in range(days):
        if days == 1 or chance.random() < 0.8:
            start = FIRST_DAY + day * DAY + usual + chance.randrange(-30, 31, 30)
            end = start + chance.randrange(7 * HOUR, 11 * HOUR, 30)
            yield {"operator": name, "start": to_moment(start), "end": to_moment(end)}


def _events(chance: random.Random, days: int) -> Iterator[Row]:
    numbers = {sport: count(1) for sport in SPORTS}
    while True:
        (sport,) = chance.choices(SPORTS, [sport.share for sport in SPORTS])
        start = FIRST_DAY + chance.randrange(days) * DAY + chance.choice(BUSY_HOURS) * HOUR
        start, previous = start + chance.randrange(-60, 61, 15), None
        for _ in range(chance.randint(1, 3) if sport.back_to_back else 1):
            name, end = f"{sport.name} {next(numbers[sport])}", start + sport.minutes
            priority = max(5, round(chance.gauss(sport.priority, 15)))
            yield {
                "task": name,
                "group": sport.name,
                "start": to_moment(start),
                "end": to_moment(end),
                "priority": float(priority),
                "level": float(max(0, 5 * round(chance.gauss(priority - 10, 15) / 5))),
                "load": 2 if priority > 85 else 1,
                "follows": previous,
            }
            start, previous = end + 5, name


def _make_some_mandatory(
    chance: random.Random, events: list[Row], skills: list[Row], windows: list[Row]
) -> None:
    """Each gets an operator of its own who could take it, so that all can be covered."""
    held = {(row["operator"], row["group"]) for row in skills}
    free = {window["operator"]: window for window in chance.sample(windows, len(windows) // 3)}
    by_priority = sorted(range(len(events)), key=lambda place: -events[place]["priority"])
    for place in by_priority[: len(events) // 20]:
        event = events[place]
        for name, window in free.items():
            inside = window["start"] <= event["start"] and event["end"] <= window["end"]
            if inside and (name, event["group"]) in held:
                events[place] = {**event, "mandatory": True}
                del free[name]
                break

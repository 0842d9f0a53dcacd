"""Tiny instances of `shifts`. In a longer period, shift types run on a few weekdays only."""

from datetime import timedelta

from app import api
from solvers.core.cells import WEEKDAY_NAMES
from solvers.shifts.scoring.rules import faults_of
from solvers.shifts.terms import TERMS
from tests.solvers.differential.drawing import some, weight
from tests.solvers.shifts import brute
from tests.solvers.shifts.stated import Draw, as_csv
from tests.support import dataset

MOST_ROSTERS = 300
ALWAYS = "settings", "employees", "shift_rules"
OF_THE_WEEKLY_SEARCH = "absences", "weekday_limits"


class _Tiny(Draw):
    """`is_plain` keeps to what the paper has, which the weekly search solves."""

    def __init__(self, chance, is_plain):
        days = chance.choice((7, 7, 14) if is_plain else (1, 2, 2, 3, 3, 4, 7, 9))
        people = chance.choice((1, 2, 2, 3) * 8 + (0,))
        super().__init__(chance.random(), people or 1, days, chance.choice((0.05, 0.2, 0.5)), False)
        self.is_plain, self.has_staff = is_plain, people > 0
        if is_plain:
            self.first -= timedelta(self.first.weekday())
            self.has_demand, self.skills = True, self.skills or ["care"]
            self.types = self.one(["Early"], ["Early", "Night"])
        first = self.chance.randrange(days)
        self.busy = [(first + step) % days for step in range(self.one(1, 2, 3, 4))]

    def tables(self):
        others = [name for name in (*self.TABLES, *self.UNREFEREED) if name not in ALWAYS]
        names = some(self.chance, others, self.one(0.2, 0.5, 1) * self.has_staff)
        if self.is_plain:
            names = ["demand", *some(self.chance, OF_THE_WEEKLY_SEARCH, 0.4 * self.has_staff)]
        tables = {name: getattr(self, name)() for name in (*ALWAYS, *names)}
        texts = {name: as_csv(rows) for name, rows in tables.items() if rows}
        return texts if self.has_staff else texts | {"employees": "employee,skills"}

    def date(self, day=None):
        return super().date(self.one(*self.busy) if day is None else day)

    def rule(self, **cells):
        row = super().rule(**cells)
        return row | {"cost": row["cost"] and weight(self.chance)}

    def settings(self):
        settings = {row["key"]: row["value"] for row in super().settings()}
        names = some(self.chance, [term.weight for term in TERMS if term.weight], 0.25)
        settings |= {name: weight(self.chance) for name in names}
        if self.is_plain:
            settings |= {"w_pay": 0, "w_fairness": 0, "protect_absences": "no"}
        return [{"key": key, "value": value} for key, value in settings.items()]

    def employees(self):
        rows = super().employees()
        for row in rows if self.is_plain else ():
            for name in ("hours_per_week", "balance_hours", "workdays", "joins", "leaves"):
                row.pop(name, None)
            row["pattern"] = self.one("", "", "", 1, 1, "2/1")
        return rows

    def shift_rules(self):
        rows = super().shift_rules()
        if self.is_plain:
            rows = [
                {"rule": name, "earliest_start": f"{hour}:00", "min_minutes": 480}
                | {"latest_start": f"{hour + self.one(0, 0, 1)}:00"}
                | {"max_minutes": 480 + self.one(0, 0, self.slot)}
                | self.one({}, {}, {"min_count": self.one(1, 3)}, {"max_count": self.one(1, 2)})
                for name, hour in zip(self.types, (7, 22), strict=False)
            ]
        for row in rows if self.days > len(self.busy) else ():
            days = some(self.chance, self.busy, 0.8) or self.busy
            row["weekdays"] = ";".join(WEEKDAY_NAMES[(self.first.weekday() + d) % 7] for d in days)
        return rows

    def demand(self):
        rows = super().demand()[:4]
        for row in rows:
            day, start = self.one(*self.busy), self.one(420, 600, 720, 1320)
            end = start + self.one(240, 480)
            row |= {"start": self.moment(day, start), "end": self.moment(day, end)}
        return rows


def draw(chance):
    is_plain = chance.random() < 0.35
    while True:
        tables = _Tiny(chance, is_plain).tables()
        try:
            if brute.count(_choices(dataset(tables).instance)) <= MOST_ROSTERS:
                return tables
        except api.InputError:
            return tables


def rosters(data):
    """With two in which everyone works, whether or not they may."""
    yield from brute.rosters(_choices(data.instance))
    cells = brute.choices(data.instance)
    for place in (1, -1):
        yield from brute.rosters([[own[place]] for own in cells if len(own) > 1])


def _choices(instance):
    """Where clocks change, a shift of the right length may end an hour off on the wall."""
    changes = (0, -60, 60) if instance.grid.zone else (0,)

    def sound(shifts):
        ended = (shift._replace(end=shift.end + change) for shift in shifts for change in changes)
        return [shift for shift in dict.fromkeys(ended) if not any(faults_of(instance, shift))]

    return [[None, *sound(own[1:])] for own in brute.choices(instance, any_skill=True)]

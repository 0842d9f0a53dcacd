"""Small random instances that draw on every table and setting together, and random rosters."""

from datetime import datetime, timedelta
from random import Random

from solvers.core.cells import WEEKDAY_NAMES
from solvers.shifts.model import Shift
from tests.support import dataset

NAMES = ("Ada", "Ben", "Cleo", "Dev", "Eli", "Finn", "Gus", "Hana")
# Clocks change on 28 March and 31 October, and each period soon crosses into another month.
FIRST_DAYS = (datetime(2027, 3, 22), datetime(2027, 10, 25))


def drawn(seed, people=3, days=9, musts=0.25, refereed=False):
    """`musts` is the share of rules that are hard. `refereed` leaves out what the referee lacks."""
    return dataset(drawn_tables(seed, people, days, musts, refereed))


def drawn_tables(seed, people=3, days=9, musts=0.25, refereed=False):
    draw = Draw(seed, people, days, musts, refereed)
    tables = {name: getattr(draw, name)() for name in Draw.TABLES}
    if not refereed:
        tables |= {name: getattr(draw, name)() for name in Draw.UNREFEREED}
    return {name: as_csv(rows) for name, rows in tables.items() if rows}


def random_shift(chance, instance, employee, day, wild=0.0):
    """`wild` is how often its times or skill are not those of its type or person."""
    number = chance.randrange(len(instance.rules))
    rule, slot = instance.rules[number], instance.grid.minutes
    start, length = (chance.randrange(a, b + 1, slot) for a, b in (rule.starts, rule.lengths))
    if rule.by_hand:
        start, length = chance.choice((540, 613, 1320)), chance.choice((120, 300))
    skills = instance.employees[employee].skills
    if chance.random() < wild:
        start, length = start + chance.choice((0, 7, 60)), length + chance.choice((0, 13, 60))
        skills = [skill for skill in instance.skills if skill] or skills
    start += instance.midnight(day)
    return Shift(start, start + length, employee, number, chance.choice(skills))


def random_roster(chance, instance, wild=0.0):
    """At most a shift a day for each person, inside the period."""
    busy = chance.choice((0.15, 0.5, 0.8))
    shifts = (
        random_shift(chance, instance, employee, day, wild)
        for employee in range(len(instance.employees))
        for day in range(instance.days)
        if chance.random() < busy
    )
    return [shift._replace(row=row) for row, shift in enumerate(shifts, 2)]


def as_csv(rows):
    header = list(dict.fromkeys(name for row in rows for name in row))
    lines = ([str(row.get(name, "")) for name in header] for row in rows)
    return "\n".join(map(",".join, (header, *lines)))


class Draw:
    """Each table is a method that gives its rows."""

    TABLES = (
        *("settings", "employees", "shift_rules", "absences", "weekday_limits", "history"),
        *("holidays", "demand", "cover", "requests"),
        *("totals", "streaks", "sequences", "staffing", "pairings", "unavailable"),
    )
    UNREFEREED = ("working_time", "rule_limits", "successions")

    def __init__(self, seed, people, days, musts, refereed):
        self.chance, self.days, self.musts, self.refereed = Random(seed), days, musts, refereed
        self.names = [NAMES[n % 8] + str(n // 8 or "") for n in range(people)]
        self.first = self.one(*FIRST_DAYS) + timedelta(self.one(0, 0, 1, 2, 3, 4, 5, 6))
        self.slot, self.has_demand = self.one(60, 60, 30), self.one(True, False, False)
        self.skills = self.one([], [], ["care"], ["care", "desk"])
        self.types = ["Early", "Night", *self.one([], [], ["Flex"]), *self.one([], [], ["Course"])]

    def one(self, *choices):
        return self.chance.choice(choices)

    def some(self, row, *counts):
        return [row() for _ in range(self.one(*counts))]

    def hard(self, row):
        """Rows of a table that has only musts."""
        return [row] * (self.chance.random() < self.musts)

    def moment(self, day, minute=0):
        return f"{self.first + timedelta(day, minutes=minute):%Y-%m-%d %H:%M}"

    def date(self, day=None):
        return self.moment(self.chance.randrange(self.days) if day is None else day)[:10]

    def who(self):
        first, last = self.names[0], self.names[-1]
        return self.one("", "", first, "Senior", f"not {last}", f"{first};{last}", *self.skills[:1])

    def shifts(self, off=True):
        lists = ("", "any", "Early", "Night", "any;not Night", ";".join(self.types[1:]))
        return self.one(*lists, *("off", "off", "not Night", "off;Early") * off)

    def on(self):
        dates = f"{self.date(-2)}..{self.date()}"
        return self.one("", "", "", "Mon-Fri", "Sat;Sun", "Fri-Mon;not holidays", "holidays", dates)

    def rule(self, **cells):
        cost = "" if self.chance.random() < self.musts else self.one(1, 2.5, 7, 30)
        return cells | {"cost": cost, "active": self.one(*[""] * 11, "no")}

    def limits(self, leasts, mosts):
        least, most = sorted((self.one(*leasts), self.one(*mosts)))
        return self.one({"min": least}, {"max": most}, {"max": most}, {"min": least, "max": most})

    def settings(self):
        settings = {
            "kind": "shifts",
            "first_day": self.date(0),
            "last_day": self.date(self.days - 1),
        }
        if not self.days % 7 and self.one(True, False):
            settings |= {"last_day": "", "weeks": self.days // 7}
        settings |= {
            "slot_minutes": self.slot,
            "timezone": self.one("", "Europe/Paris"),
            "protect_absences": self.one("yes", "no"),
            "w_pay": self.one(0, 0, 0.05),
            "w_surplus": self.one(0, 0, 0.5),
            "w_split_rest": self.one(0, 5),
            "w_fairness": self.one(0, 0, 0, 0.5) * (not self.refereed),
            f"w_{self.one('totals', 'streaks', 'sequences', 'staffing')}": self.one(1, 0.5, 3, 0),
        }
        return [{"key": key, "value": value} for key, value in settings.items() if value != ""]

    def employees(self):
        rows = []
        for name in self.names:
            skills = self.chance.sample(
                self.skills, self.one(1, len(self.skills)) * bool(self.skills)
            )
            row = {
                "employee": name,
                "skills": ";".join(skills if rows else self.skills),
                "groups": self.one("", "Senior") if rows else "Senior",
                "hours_per_week": self.one("", 20, 37.5),
                "balance_hours": self.one("", -6, 2.5),
                "workdays": self.one("", "", "Mon;Tue;Wed;Thu;Fri"),
                "hourly_pay": self.one("", 12, 20.5),
                "min_rest_minutes": self.one("", "", 0, 1000, 2000),
                "max_week_minutes": self.one("", "", 1500),
            }
            rare = (
                {"joins": self.date(self.one(-1, 2))},
                {"leaves": self.date(max(0, self.days - 3))},
                {"earliest_start": "06:00", "latest_end": "20:00"},
                {"max_shift_minutes": 480},
                *self.hard({"pattern": self.one("2", "3/2")}) * 3,
            )
            rows.append(row | self.one(*rare, *[{}] * 6))
        return rows

    def shift_rules(self):
        early = self.one(("07:00", "15:00"), ("07:00" if self.has_demand else "07:10", "14:00"))
        pause = {"break_minutes": 60, "break_start": self.one("11:00", "")}
        rows = [
            {"rule": "Early", "start": early[0], "end": early[1], "code": "E"}
            | self.one({}, pause, {"weekdays": "Mon;Tue;Wed;Thu;Fri"})
            | self.one({}, {}, *self.hard({"min_count": 2}), {"max_count": self.days}),
            {"rule": "Night", "start": "22:00", "end": self.one("06:00", "07:00")}
            | self.one({}, {"break_minutes": 30}, {"break_minutes": 60, "break_start": "01:00"}),
            {"rule": "Flex", "earliest_start": "12:00", "min_minutes": 240}
            | self.one(
                {"latest_start": "12:00", "max_minutes": 240 + self.slot},
                {"latest_start": f"{12 + self.slot // 60}:{self.slot % 60:02}", "max_minutes": 240},
            ),
            {"rule": "Course", "by_hand": "yes", "break_minutes": self.one("", 30)},
        ]
        return [row for row in rows if row["rule"] in self.types]

    def absences(self):
        def row():
            first = self.chance.randint(-1, self.days)
            return {
                "employee": self.one(*self.names),
                "first_day": self.date(first),
                "last_day": self.date(first + self.one(0, 0, 2)),
                "paid": self.one("yes", "no"),
                "reason": self.one("", "Leave"),
            }

        return self.some(row, 0, 1, 2)

    def weekday_limits(self):
        weekday = WEEKDAY_NAMES[(self.first.weekday() + self.chance.randrange(self.days)) % 7]
        limit = self.one({"min": 1}, {"max": 0}, {"max": 1})
        return self.hard({"employee": self.one(*self.names), "weekday": weekday} | limit)

    def history(self):
        times = {"Early": (420, 900), "Night": (1320, 1800)}
        return [
            {"employee": name, "rule": rule}
            | {"start": self.moment(day, times[rule][0]), "end": self.moment(day, times[rule][1])}
            for day in range(-self.one(0, 1, 3, 8), 0)
            for name in self.names
            if (rule := self.one("Early", "Night", "", ""))
        ]

    def holidays(self):
        return [{"day": self.date(day)} for day in (-1, self.chance.randrange(self.days))]

    def demand(self):
        def row():
            day, start = self.chance.randrange(self.days), self.one(420, 600, 720, 1320)
            return {
                "start": self.moment(day, start),
                "end": self.moment(day, start + self.one(240, 480)),
                "skill": self.one(*self.skills or [""]),
                "people": self.one(1, 1, 2),
            }

        return self.some(row, self.days) * self.has_demand

    def cover(self):
        days = self.chance.sample(range(self.days), self.one(0, 0, min(3, self.days)))
        return [
            {"day": self.date(day), "rule": self.one("Early", "Night"), "people": self.one(0, 1, 2)}
            | {"under": self.one("", 9), "over": self.one("", 4)}
            for day in days
        ]

    def requests(self):
        def row():
            return {
                "employee": self.one(*self.names),
                "day": self.date(),
                "rule": self.one("", "Early", "Night"),
                "wanted": self.one("yes", "no"),
                "weight": self.one("", 3),
            }

        return self.some(row, 0, 2, 4)

    def totals(self):
        def row():
            count = self.one("days", "days", "hours", "weekends", "balance")
            per = self.one("period", "period", "week", "month", "3 days", "7 days", "2 weeks")
            limits = {
                "days": ((1, 2), (0, 2, 4)),
                "hours": ((7, 15.5), (7.5, 16, 30)),
                "weekends": ((1,), (0, 1)),
                "balance": ((-20, -8), (0, 8)),
            }
            lists = {} if count == "balance" else {"shifts": self.shifts(), "on": self.on()}
            cells = self.limits(*limits[count]) | lists
            return self.rule(who=self.who(), count=count, per=per, **cells)

        return self.some(row, 0, 1, 2, 3)

    def streaks(self):
        def row():
            return self.rule(who=self.who(), shifts=self.shifts(), **self.limits((2, 3), (1, 2, 4)))

        return self.some(row, 0, 1, 2, 3)

    def sequences(self):
        def row():
            steps = [self.shifts() or "any" for _ in range(self.one(1, 2, 2, 2, 3, 3, 4))]
            return self.rule(who=self.who(), sequence=" > ".join(steps), on=self.on())

        return self.some(row, 0, 1, 2)

    def staffing(self):
        def row():
            return self.rule(
                shifts=self.shifts(off=self.one(False, False, True)),
                on=self.on(),
                who=self.who(),
                skill=self.one("", "", *self.skills),
                together=self.one("", "", "yes"),
                **self.limits((1, 1, 2), (0, 1, 2)),
            )

        wanted = {"shifts": self.one("Early", "Early;Night"), "min": 1, "cost": self.one(8, 20)}
        return [wanted, *self.some(row, 0, 1, 2)]

    def pairings(self):
        def row():
            who = {"who": self.who() or self.names[-1], "with": self.who() or self.names[0]}
            return self.rule(**who, shifts=self.shifts(off=False), on=self.on())

        return self.some(row, 0, 0, 1)

    def unavailable(self):
        def row():
            times = self.one(("", ""), ("", "07:00"), ("14:00", "22:00"), ("23:00", "08:00"))
            cells = dict(zip(("from", "to"), times, strict=True))
            return self.rule(who=self.one(*self.names), on=self.on() or "Tue", **cells)

        return self.some(row, 0, 0, 1, 2)

    def working_time(self):
        return self.hard(
            {
                "employee": self.one(*self.names),
                "min_minutes": self.one("", 800),
                "max_minutes": self.one("", 1900),
                "min_run": self.one("", 2),
                "max_run": self.one("", 2, 3),
                "min_days_off": self.one("", 2),
                "max_weekends": self.one("", 0, 1),
            }
        )

    def rule_limits(self):
        return self.hard(
            {"employee": self.one(*self.names), "rule": "Night", "max": self.one(0, 2)}
        )

    def successions(self):
        return self.hard({"rule": self.one("Early", "Night"), "not_followed_by": "Night"})

"""The plain check of each table in which planners state rules, with its sentences."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property, lru_cache
from math import inf

from solvers.core.cells import NOT
from solvers.core.clock import DAY, HOUR, span_text, time_text
from solvers.core.score import TOLERANCE
from solvers.core.words import figure, listed, people
from solvers.shifts.data import rule_tables
from solvers.shifts.data.lists import ANY_SHIFT, DAY_OFF
from solvers.shifts.data.statements import Vocabulary, windows
from solvers.shifts.model import OFF, Employee, Instance, Shift
from solvers.shifts.scoring.check import Breach, Check, DailyCheck, PersonalCheck
from solvers.shifts.scoring.phrases import (
    capital,
    is_one,
    limits_text,
    off_contract,
    on_text,
    people_text,
    per_text,
    shift_days_text,
    shifts_text,
    when_text,
)
from solvers.shifts.scoring.views import Duty, Line, days_too_long, days_too_short


class Totals(PersonalCheck):
    table = rule_tables.TOTALS

    def says(self) -> str:
        least, most, per = (self.cells[name] for name in ("min", "max", "per"))
        if self.cells["count"] != "balance":
            counted = self._counted(is_one(least, most))
            return self._for_whom(f"{limits_text(least, most)} {counted} {per_text(per)}")
        if most and least == -most:
            return self._for_whom(f"within {figure(most)} h of contract {per_text(per)}")
        ends = [
            f"{'at most' if sign * own >= 0 else 'at least'} {off_contract(own, sign)}"
            for own, sign in ((least, -1), (most, 1))
            if own is not None
        ]
        return self._for_whom(f"{listed(ends) or 'any hours over'} contract {per_text(per)}")

    def breaches(self, line: Line) -> Iterator[Breach]:
        count, types = self.cells["count"], self.cells["shifts"]
        if count == "balance" and line.employee.hours_per_week is None:
            return
        counted_days, limits, known = self._days, self.limits, self.instance.known
        matching = [day for day in line.days_with(types) if day in counted_days]
        past = bisect_left(matching, 0)
        for window in self._windows:
            first, stop = bisect_left(matching, window.start), bisect_left(matching, window.stop)
            value, (least, most) = self._total(line, matching[first:stop]), limits
            is_whole = known.start <= window.start and window.stop <= known.stop
            if count != "balance":
                least = least if is_whole else -inf
                most = max(most, self._total(line, matching[first:past])) if value > most else most
            elif is_whole:
                value -= self._due(line.number, window)
                value += line.employee.balance_hours * (self.cells["per"].unit == "period")
            else:
                continue
            if (amount := least - value if value < least else value - most) > TOLERANCE:
                days = range(max(window.start, known.start), min(window.stop, known.stop))
                counts_off = OFF in types and count in ("days", "weekends")
                is_mendable = bool(types - {OFF}) if value < least else counts_off
                shifts = line.shifts_on(matching[first:stop])
                yield Breach(amount, days, line.number, shifts, is_mendable, value)

    def fault(self, breach: Breach) -> str:
        value, when = breach.value, when_text(self.instance, breach.days)
        if self.cells["count"] == "balance":
            limit = min(max(value, self.limits[0]), self.limits[1])
            return (
                f"is {off_contract(value)} contract, {when}; "
                f"the limit is {off_contract(limit, value)}"
            )
        counted = f"{figure(value)} {self._counted(value == 1)}"
        return f"has {counted}, {when}; {self._limit_missed(value)}"

    def forbids(self, shift: Shift) -> bool:
        count, day = self.cells["count"], self.instance.day_of(shift.start)
        if count == "balance" or shift.rule not in self.cells["shifts"]:
            return False
        line = Line(self.instance, shift.employee, [shift])
        return day in self._days and self._total(line, [day]) > self.limits[1] + TOLERANCE

    @cached_property
    def _due(self) -> Callable[[int, range], float]:
        """The hours that a person owes in a window."""
        instance = self.instance
        return cache(lambda number, days: hours_due(instance, instance.employees[number], days))

    @cached_property
    def _windows(self) -> list[range]:
        return windows(self.instance, self.cells["per"])

    @cached_property
    def _days(self) -> dict[int, int]:
        """Those that count, each with its week."""
        instance, first = self.instance, 5 if self.cells["count"] == "weekends" else 0
        return {d: instance.week_of(d) for d in self.cells["on"] if instance.weekday(d) >= first}

    def _total(self, line: Line, days: Sequence[int]) -> float:
        if self.cells["count"] == "days":
            return len(days)
        if self.cells["count"] == "weekends":
            return len({*map(self._days.get, days)})
        minutes = line.minutes
        return sum([minutes.get(day, 0) for day in days]) / HOUR

    def _counted(self, one: bool) -> str:
        count, shifts = self.cells["count"], self.written["shifts"]
        if count == "days":
            return shift_days_text(shifts, one) + on_text(self.written["on"])
        noun: str = count.removesuffix("s") if one else count
        if shifts and shifts != (ANY_SHIFT,):
            noun += f" {'of' if count == 'hours' else 'with'} {shifts_text(shifts)}"
        elif count == "weekends":
            noun = f"working {noun}"
        return noun + on_text(self.written["on"])


class Streaks(PersonalCheck):
    table = rule_tables.STREAKS

    def says(self) -> str:
        limits = self.cells["min"], self.cells["max"]
        counted = shift_days_text(self.written["shifts"], is_one(*limits))
        return self._for_whom(f"{limits_text(*limits)} {counted}{' in a row' * (limits[1] != 0)}")

    def breaches(self, line: Line) -> Iterator[Breach]:
        least, most = self.cells["min"] or 0, self.cells["max"]
        for days in line.streaks(self.cells["shifts"]):
            if most is not None and len(days) > most:
                amount, near = days_too_long(days, most), days
            elif len(days) < least:
                amount = days_too_short(self.instance, days, least)
                near = range(days.start - 1, days.stop + 1)
            else:
                continue
            if amount:
                shifts = line.shifts_on(days) or line.shifts_on(near)
                yield Breach(amount, days, line.number, shifts, line.has_room(near), len(days))

    def fault(self, breach: Breach) -> str:
        one = breach.value == 1
        counted = shift_days_text(self.written["shifts"], one)
        streak = f"a single {counted}" if one else f"{len(breach.days)} {counted} in a row"
        when = when_text(self.instance, breach.days)
        return f"has {streak}, {when}; {self._limit_missed(breach.value)}"

    def forbids(self, shift: Shift) -> bool:
        return bool(self.cells["max"] == 0 and shift.rule in self.cells["shifts"])


class Sequences(PersonalCheck):
    table = rule_tables.SEQUENCES

    def says(self) -> str:
        steps = [*map(shifts_text, self.written["sequence"])]
        steps[0] += on_text(self.written["on"])
        return self._for_whom(
            f"{'never' if self.cost is None else 'avoid'} {', then '.join(steps)}"
        )

    def breaches(self, line: Line) -> Iterator[Breach]:
        steps, types, possible = self.cells["sequence"], line.types, self._firsts
        firsts = [day for day in line.days_with(steps[0]) if day in possible]
        for later, step in enumerate(steps[1:], 1):
            firsts = [first for first in firsts if types[first + later] in step]
        for days in (range(first, first + len(steps)) for first in firsts):
            found = [types[day] for day in days]
            yield Breach(1, days, line.number, line.shifts_on(days), line.has_room(days), 1, found)

    def fault(self, breach: Breach) -> str:
        steps = ", then ".join(_type_name(self.instance, own) for own in breach.types)
        verdict = ", which is not allowed" * (self.cost is None)
        return f"has {steps}, {when_text(self.instance, breach.days)}{verdict}"

    def forbids(self, shift: Shift) -> bool:
        steps, day = self.cells["sequence"], self.instance.day_of(shift.start)
        narrow = [n for n, step in enumerate(steps) if len(step) <= len(self.instance.rules)]
        later = narrow[0] if narrow else 0
        return len(narrow) <= 1 and shift.rule in steps[later] and day - later in self._firsts

    @cached_property
    def _firsts(self) -> set[int]:
        """The days on which it could start, so as to end in the period."""
        rest = len(self.cells["sequence"]) - 1
        return {day for day in self.cells["on"] if 0 <= day + rest < self.instance.days}


class Staffing(DailyCheck):
    table = rule_tables.STAFFING

    def says(self) -> str:
        limits, shifts = (self.cells["min"], self.cells["max"]), self.written["shifts"]
        where = f"on {shifts_text(shifts, 'and')}"
        if shifts == (DAY_OFF,):
            where = "off"
        elif not shifts or shifts == (ANY_SHIFT,):
            where = "at work each day" if self.cells["together"] else "on each shift"
        elif len(self.cells["shifts"]) > 1:
            where += " together" if self.cells["together"] else " each"
        whom = self.whom() or ("person" if is_one(*limits) else "people")
        on = on_text(self.written["on"])
        number = limits_text(*limits)
        number = "none" if number == "no" and whom.startswith("of ") else number
        return capital(f"{number} {whom} {where}{',' * bool(on)}{on}")

    def breaches(self, duty: Duty) -> Iterator[Breach]:
        least, most = self.limits
        for types in self.groups.get(duty.day, ()):
            if not least <= len(there := self.counted(duty, types)) <= most:
                amount = max(least - len(there), len(there) - most)
                is_short = len(there) < least
                shifts = [] if is_short else [duty.shifts[n] for n in there if n in duty.shifts]
                is_mendable = types != (OFF,) if is_short else OFF in types
                day = range(duty.day, duty.day + 1)
                yield Breach(amount, day, None, sorted(shifts), is_mendable, len(there), types)

    def fault(self, breach: Breach) -> str:
        count, day = int(breach.value), when_text(self.instance, breach.days)
        whom = self.whom()
        there = f"{count} {whom}" if whom else people(count)
        if not count:
            there = f"{'none' if whom.startswith('of ') else 'no'} {whom}" if whom else "nobody"
        types = listed((_type_name(self.instance, own) for own in breach.types), "or")
        return f"{day} has {there} on {types}; {self._limit_missed(count)}"

    def forbids(self, shift: Shift) -> bool:
        return (
            self.cells["max"] == 0
            and shift.employee in self.able
            and self.cells["skill"] in (None, shift.skill)
            and any(
                shift.rule in own for own in self.groups.get(self.instance.day_of(shift.start), ())
            )
        )

    def heeds(self, shift: Shift) -> bool:
        types = self.cells["shifts"]
        return shift.employee in self.able and (shift.rule in types or OFF in types)

    def counted(self, duty: Duty, types: Sequence[int]) -> frozenset[int]:
        there = self.able & duty.on(types[0], self.cells["skill"])
        return there | self.counted(duty, types[1:]) if len(types) > 1 else there

    def whom(self) -> str:
        """Who counts, to follow a number. It is empty if everyone does."""
        who, skill = self.written["who"], self.cells["skill"]
        if not who:
            return str(skill or "")
        wanted, barred = (
            [i for i in who if i.startswith(NOT) == is_not] for is_not in (False, True)
        )
        text = f"of {people_text(who)}" if wanted else f"of the staff ({', '.join(barred)})"
        if len(wanted) == 1:
            text = wanted[0] + f" ({', '.join(barred)})" * bool(barred)
        return text + (f" serving {skill}" if skill else "")

    @cached_property
    def able(self) -> frozenset[int]:
        skill, employees = self.cells["skill"], self.instance.employees
        return frozenset(n for n in self.people if skill is None or skill in employees[n].skills)

    @cached_property
    def groups(self) -> dict[int, list[tuple[int, ...]]]:
        """For each day of the row in the period, the shift types that are counted as one."""
        rules, named = self.instance.rules, self.written["shifts"] or ()
        types = [
            own
            for own in sorted(self.cells["shifts"])
            if own == OFF or not rules[own].by_hand or rules[own].name in named
        ]
        found: list[list[tuple[int, ...]]] = []
        for weekday in range(7):
            running = [own for own in types if own == OFF or weekday in rules[own].weekdays]
            is_one_count = self.cells["together"] and running
            found.append([tuple(running)] if is_one_count else [(own,) for own in running])
        return {day: found[self.instance.weekday(day)] for day in self.cells["on"] if day >= 0}


class Pairings(DailyCheck):
    table = rule_tables.PAIRINGS

    def says(self) -> str:
        who, shifts = people_text(self.written["who"]), self.written["shifts"]
        verb = "work" if len(self.written["who"]) > 1 else "works"
        what = f" {shifts_text(shifts)}" * bool(shifts) + on_text(self.written["on"])
        return capital(f"{who} {verb}{what} only with {people_text(self.written['with'], 'or')}")

    def breaches(self, duty: Duty) -> Iterator[Breach]:
        day = range(duty.day, duty.day + 1)
        for number in self.cells["who"] if duty.day in self.cells["on"] else ():
            if (shift := duty.shifts.get(number)) and shift.rule in self.cells["shifts"]:
                there = duty.on(shift.rule)
                if not any(other in there and other != number for other in self.cells["with"]):
                    yield Breach(1, day, number, [shift], True, 1, [shift.rule])

    def fault(self, breach: Breach) -> str:
        what, day = (
            _type_name(self.instance, breach.types[0]),
            when_text(self.instance, breach.days),
        )
        return f"has {what} on {day} without {people_text(self.written['with'], 'or')}"

    def heeds(self, shift: Shift) -> bool:
        return shift.employee in self.people or shift.employee in self.cells["with"]


class Unavailable(PersonalCheck):
    table = rule_tables.UNAVAILABLE

    def says(self) -> str:
        who = people_text(self.written["who"])
        verb = "cannot work" if self.cost is None else "would rather not work"
        if not self.written["who"]:
            who, verb = "nobody", "can work" if self.cost is None else "should work"
        return capital(f"{who} {verb}{on_text(self.written['on'])}{self._hours_text()}")

    def breaches(self, line: Line) -> Iterator[Breach]:
        for shift in filter(self.forbids, line.shifts_on(range(self.instance.days))):
            day = self.instance.day_of(shift.start)
            yield Breach(1, range(day, day + 1), line.number, [shift])

    def forbids(self, shift: Shift) -> bool:
        first, last = map(self.instance.day_of, shift[:2])
        near = filter(None, map(self.closed, range(first - 1, last + 1)))
        return any(shift.start < end and start < shift.end for start, end in near)

    def fault(self, breach: Breach) -> str:
        when = f"{on_text(self.written['on'])}{self._hours_text()}"
        return f"works {span_text(*breach.shifts[0][:2])}, but is unavailable{when}"

    def closed(self, day: int) -> tuple[int, int] | None:
        """The time that the row closes from that day, if any."""
        if day < 0 or day not in self.cells["on"]:
            return None
        start, end = self.cells["from"] or 0, self.cells["to"] or 0
        midnight = self.instance.midnight(day)
        return midnight + start, midnight + end + DAY * (end <= start)

    def _hours_text(self) -> str:
        start, end = self.cells["from"] or 0, self.cells["to"] or 0
        return f" from {time_text(start)}" * bool(start) + f" until {time_text(end)}" * bool(end)


CHECKS: Sequence[type[Check]] = (Totals, Streaks, Sequences, Staffing, Pairings, Unavailable)


class Rulebook:
    """An instance's active rows, as checks."""

    def __init__(self, instance: Instance) -> None:
        words, of_table = Vocabulary(instance), {check.table.name: check for check in CHECKS}
        self.checks = [
            of_table[table.name](instance, statement)
            for table in rule_tables.RULE_TABLES
            for statement in words.statements(instance.tables[table.name])
        ]
        self.daily = [check for check in self.checks if isinstance(check, DailyCheck)]
        # Each day of the period that any of them is about, with those.
        self.by_day = {
            day: own
            for day in range(instance.days)
            if (own := [check for check in self.daily if check.applies(day)])
        }
        self.personal: list[list[PersonalCheck]] = [[] for _ in instance.employees]
        for check in self.checks:
            if isinstance(check, PersonalCheck):
                for number in check.people:
                    self.personal[number].append(check)


@lru_cache(maxsize=4)
def rulebook(instance: Instance) -> Rulebook:
    return Rulebook(instance)


def hours_due(instance: Instance, employee: Employee, days: range) -> float:
    """An equal part of the contract for each workday that is no paid absence."""
    first, workdays = instance.weekday(days.start), {*employee.workdays}
    owed = sum(len(range((weekday - first) % 7, len(days), 7)) for weekday in workdays)
    owed -= sum(day in days for day in employee.credited)
    return (employee.hours_per_week or 0) * owed / len(workdays)


def _type_name(instance: Instance, type: int) -> str:
    return "a day off" if type == OFF else instance.rules[type].name

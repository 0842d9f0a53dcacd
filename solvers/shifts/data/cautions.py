"""What is sound in `shifts` data, but probably not what was meant."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from solvers.core.cells import NOT, WEEKDAYS
from solvers.core.clock import DAY, FOREVER, days_text, to_day
from solvers.core.kind import Caution
from solvers.core.words import counted, listed, quoted
from solvers.shifts.data.lists import HOLIDAYS
from solvers.shifts.data.rule_tables import RULE_TABLES
from solvers.shifts.data.statements import Statement, Vocabulary
from solvers.shifts.model import OFF, Instance

_LONGEST_LULL = 7  # Days of history on which nobody works, before it looks incomplete.


def cautions(instance: Instance) -> Iterator[Caution]:
    vocabulary = Vocabulary(instance)
    rows = {t.name: [*vocabulary.statements(instance.tables[t.name])] for t in RULE_TABLES}
    statements = [statement for own in rows.values() for statement in own]
    yield from _off_slots(instance)
    yield from map(Caution, _outside_period(instance))
    yield from map(Caution, _idle_rules(instance, statements))
    yield from map(Caution, _two_spellings(instance, statements))
    yield from map(Caution, _workdays(instance, statements))
    yield from map(Caution, _blank_skills(instance))
    yield from map(Caution, _history(instance))


def rows_text(table: str, numbers: Sequence[int]) -> str:
    """`totals, rows 2 and 5`, numbered as the file and the Data tab number them."""
    return f"{table}, row{'s' * (len(numbers) > 1)} {listed(map(str, numbers))}"


def _off_slots(instance: Instance) -> Iterator[Caution]:
    slot = instance.grid.minutes
    for number, rule in enumerate(instance.rules):
        fits = all(most - most % slot >= least for least, most in (rule.starts, rule.lengths))
        if not (fits or rule.is_fixed or rule.by_hand):
            has_one_shape = all(least == most for least, most in (rule.starts, rule.lengths))
            is_wanted = (instance.cover.people * instance.cover.under)[:, number].any()
            yield Caution(
                f"Nobody can be given {quoted(rule.name)}, since its times do not fit slots of "
                f"{slot} minutes. Use shorter slots (slot_minutes), or give it `start` and `end` "
                "instead.",
                stops_solving=has_one_shape and bool(is_wanted),
            )


def _outside_period(instance: Instance) -> Iterator[str]:
    first = instance.first_minute // DAY
    for name in ("cover", "requests"):
        outside = [
            number
            for number, day in instance.tables[name].records("day")
            if not 0 <= to_day(day) - first < instance.days
        ]
        if outside:
            yield (
                f"{rows_text(name, outside)}: outside the period, "
                f"{days_text(first, first + instance.days - 1)}, and so not counted."
            )


def _idle_rules(instance: Instance, statements: Sequence[Statement]) -> Iterator[str]:
    found: dict[tuple[str, str], list[int]] = {}
    for statement in statements:
        table, place = statement.source
        if cause := _why_idle(instance, statement):
            number = instance.tables[table].numbers[place - 1]
            found.setdefault((table, cause), []).append(number)
    for (table, cause), numbers in found.items():
        yield f"{rows_text(table, numbers)}: {cause}"


def _why_idle(instance: Instance, statement: Statement) -> str | None:
    cells, on = statement.cells, statement.written.get("on") or ()
    people = [instance.employees[number] for number in cells["who"]]
    if not instance.employees or not instance.rules:
        return None
    for column in ("who", "with"):
        if column in cells and not cells[column]:
            return f"{quoted(column)} leaves nobody."
    if (skill := cells.get("skill")) and not any(skill in own.skills for own in people):
        return f"nobody whom it counts has the skill {quoted(skill)}."
    if cells.get("count") == "balance" and all(own.hours_per_week is None for own in people):
        return "nobody whom it is for has `hours_per_week`, so there is no balance to keep."
    if not all(cells.get("sequence", [cells.get("shifts", True)])):
        return "its shifts leave none, so it does nothing."
    if cells.get("shifts") == {OFF} and ("with" in cells or cells.get("count") == "hours"):
        return "its only shift is `off`, which it does not count."
    if {HOLIDAYS, NOT + HOLIDAYS} & {*on}:  # Many a month has no holiday, and that is no slip.
        return None if instance.holidays else "it names `holidays`, but that table is empty."
    reach = len(cells.get("sequence", [None])) - 1
    if on and max(cells["on"], default=-FOREVER) < -reach:
        return "`on` has no day in the period, so it does nothing."
    return None


def _two_spellings(instance: Instance, statements: Sequence[Statement]) -> Iterator[str]:
    cells = (own.written.get(column) for own in statements for column in ("who", "with"))
    named = {item.removeprefix(NOT) for cell in cells for item in cell or ()}
    held = {name for person in instance.employees for name in (*person.groups, *person.skills)}
    for name in sorted(named & held):
        for other in sorted(own for own in held - named if own.casefold() == name.casefold()):
            yield f"Rules for {quoted(name)} leave out those who have {quoted(other)} instead."


def _workdays(instance: Instance, statements: Sequence[Statement]) -> Iterator[str]:
    given = instance.tables["employees"].columns["workdays"]
    types = {number for number, rule in enumerate(instance.rules) if not rule.by_hand}
    running = {day for number in types for day in instance.rules[number].weekdays}
    bans = [statement for statement in statements if _bans_whole_days(statement, types)]
    found: dict[tuple[int, ...], list[str]] = {}
    for number, person in enumerate(instance.employees):
        owes = person.due or person.hours_per_week or person.working_time.minutes.least
        away = [d for d in person.credited if d in person.absent and person.employed.holds(d)]
        if given[number] or not owes or not away:
            continue
        banned = {day for ban in bans if number in ban.cells["who"] for day in ban.cells["on"]}
        free = {instance.weekday(day) for day in range(instance.days) if day not in banned}
        free |= {*range(7)} - {*map(instance.weekday, range(instance.days))}
        possible = tuple(day for day in sorted(free & running) if person.weekdays[day].most)
        if possible and any(instance.weekday(day) not in possible for day in away):
            found.setdefault(possible, []).append(person.name)
    if found:
        offers = (f"{quoted(WEEKDAYS.format(days))} for {listed(found[days])}" for days in found)
        yield (
            "Paid absence is credited on a weekday that the person can never work. If it should "
            f"not be, fill in `workdays`: {listed(offers)}."
        )


def _bans_whole_days(statement: Statement, types: set[int]) -> bool:
    cells = statement.cells
    if statement.cost is not None:
        return False
    if statement.source.table == "unavailable":
        return not cells["from"] and not cells["to"]
    counts_work = cells.get("count") in ("days", "hours") and OFF not in cells["shifts"]
    return counts_work and cells["max"] == 0 and types <= cells["shifts"]


def _blank_skills(instance: Instance) -> Iterator[str]:
    demand, tables = instance.tables["demand"], instance.tables
    blank = [number for number, skill in demand.records("skill") if not skill]
    without = [person.name for person in instance.employees if person.skills == ("",)]
    if blank and instance.employees and not without:
        yield (
            f"{rows_text('demand', blank)}: a blank `skill` is met only by people with no skills, "
            "and everyone has some."
        )
    if without and len(demand) and not (blank or len(tables["cover"]) or len(tables["staffing"])):
        yield f"`skills` is blank for {listed(without)}, and all of `demand` asks for a skill."


def _history(instance: Instance) -> Iterator[str]:
    past = [shift for person in instance.employees for shift in person.history]
    days = sorted({0, *(instance.day_of(shift.start) for shift in past)})
    first = instance.first_minute // DAY
    if lulls := [(a + 1, b - 1) for a, b in pairwise(days) if b - a > _LONGEST_LULL + 1]:
        start, end = lulls[-1]
        yield (
            f"history has no shift from {days_text(first + start, first + end)}, so those "
            f"{counted(end - start + 1, 'day')} count as days off for everyone."
        )
    starts = Counter((shift.employee, instance.day_of(shift.start)) for shift in past)
    twice = (instance.employees[number].name for (number, _), n in starts.items() if n > 1)
    if names := dict.fromkeys(twice):
        yield (
            f"history has two shifts on one day for {listed(names)}. Both count in the week's "
            "limits in employees, but only the later in totals, streaks and sequences."
        )

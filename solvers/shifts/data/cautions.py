"""What is sound in `shifts` data, but probably not what was meant."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from solvers.core.cautions import Caution, about_rows, idle_settings
from solvers.core.cells import NOT, WEEKDAYS
from solvers.core.clock import DAY, days_text
from solvers.core.clock_changes import clock_cautions
from solvers.core.kind import Settings
from solvers.core.labels import either
from solvers.core.schema import cite_setting
from solvers.core.sheet import Tables
from solvers.core.words import counted, listed, quoted
from solvers.shifts.data.idle_rows import idle_rows
from solvers.shifts.data.idle_rules import idle_rules
from solvers.shifts.data.idle_shift_types import idle_shift_types
from solvers.shifts.data.rule_tables import RULE_TABLES, SEQUENCES, STREAKS, TOTALS
from solvers.shifts.data.statements import Statement, Vocabulary
from solvers.shifts.model import OFF, Instance
from solvers.shifts.tables import DEMAND, EMPLOYEES, HISTORY, SETTINGS

_LONGEST_LULL = 7  # Days of history on which nobody works, before it looks incomplete.


def cautions(instance: Instance, tables: Tables, settings: Settings) -> Iterator[Caution]:
    vocabulary = Vocabulary(instance)
    statements = [own for t in RULE_TABLES for own in vocabulary.statements(tables[t.name])]
    yield from clock_cautions(tables.values(), settings["timezone"])
    yield from idle_shift_types(instance)
    yield from idle_rows(instance)
    yield from idle_rules(instance, statements)
    yield from _contracts(instance, statements)
    yield from _weights(instance, settings)
    yield from map(Caution, _two_spellings(instance, statements))
    yield from map(Caution, _workdays(instance, statements))
    yield from _blank_skills(instance)
    yield from map(Caution, _history(instance))


def roster_cautions(roster: Tables, data: Tables, settings: Settings) -> Iterator[Caution]:
    return clock_cautions(roster.values(), settings["timezone"])


def _contracts(instance: Instance, statements: Sequence[Statement]) -> Iterator[Caution]:
    """Only a `balance` holds anyone to their contract. Fairness shares out work by it."""
    balances = [own.cells for own in statements if own.cells.get("count") == "balance"]
    kept = {number for cells in balances for number in cells["who"]}
    carried = {n for cells in balances if cells["per"].unit == "period" for n in cells["who"]}
    sheet, loose, dropped = instance.tables["employees"], [], []
    for number, (row, person) in enumerate(zip(sheet.numbers, instance.employees, strict=True)):
        has_contract = person.hours_per_week is not None
        if has_contract and number not in kept and not instance.weights["fairness"]:
            loose.append(row)
        elif person.balance_hours and not (has_contract and number in carried):
            dropped.append(row)
    hours, balance = map(EMPLOYEES.cite, ("hours_per_week", "balance_hours"))
    cause = f"no plan is held to {hours} until a row of {TOTALS.cited} counts their `balance`."
    yield from about_rows(sheet, loose, cause)
    cause = f"{balance} counts only with {hours} and a `balance` per `period`."
    yield from about_rows(sheet, dropped, cause)


def _weights(instance: Instance, settings: Settings) -> Iterator[Caution]:
    lacks = {"uncovered": "there is no demand", "pay": f"nobody has {EMPLOYEES.cite('hourly_pay')}"}
    cited = {name: sheet.table.cited for name, sheet in instance.tables.items()}
    lacks |= dict.fromkeys(("second_skill", "unskilled"), "nobody has a skill")
    lacks |= {name: f"{cited[name]} is empty" for name in ("cover", "requests")}
    lacks |= {t.name: f"no row of {t.cited} has a {t.cite('cost')}" for t in RULE_TABLES}
    yield from idle_settings(
        settings,
        SETTINGS,
        {f"w_{term}": lack for term, lack in lacks.items() if term in instance.idle_terms},
    )
    costed = {name: name for name in ("cover", "requests", *(own.name for own in RULE_TABLES))}
    for term, table in (costed | {"uncovered": "demand"}).items():
        is_used = len(instance.tables[table]) and term not in instance.idle_terms
        if is_used and not instance.weights[term]:
            weight, asking = cite_setting(SETTINGS, f"w_{term}"), cited[table]
            yield Caution(f"{weight} is 0, so it costs nothing to miss what {asking} wishes for.")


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
            f"not be, fill in {EMPLOYEES.cite('workdays')}: {listed(offers)}."
        )


def _bans_whole_days(statement: Statement, types: set[int]) -> bool:
    cells = statement.cells
    if statement.cost is not None:
        return False
    if statement.source.table == "unavailable":
        return not cells["from"] and not cells["to"]
    counts_work = cells.get("count") in ("days", "hours") and OFF not in cells["shifts"]
    return counts_work and cells["max"] == 0 and types <= cells["shifts"]


def _blank_skills(instance: Instance) -> Iterator[Caution]:
    demand, tables = instance.tables["demand"], instance.tables
    blank = [number for number, skill in demand.records("skill") if not skill]
    without = [person.name for person in instance.employees if person.skills == ("",)]
    if blank and instance.employees and not without:
        met = f"a blank {DEMAND.cite('skill')} is met only by people with no skills"
        yield from about_rows(demand, blank, f"{met}, and everyone has some.")
    if without and len(demand) and not (blank or len(tables["cover"]) or len(tables["staffing"])):
        skills, asking = EMPLOYEES.cite("skills"), either("`demand`", quoted(DEMAND.title))
        yield Caution(
            f"{skills} is blank for {listed(without)}, and all of {asking} asks for a skill."
        )


def _history(instance: Instance) -> Iterator[str]:
    past = [shift for person in instance.employees for shift in person.history]
    days = sorted({0, *(instance.day_of(shift.start) for shift in past)})
    first = instance.first_minute // DAY
    if lulls := [(a + 1, b - 1) for a, b in pairwise(days) if b - a > _LONGEST_LULL + 1]:
        start, end = lulls[-1]
        yield (
            f"{HISTORY.cited} has no shift from {days_text(first + start, first + end)}, so those "
            f"{counted(end - start + 1, 'day')} count as days off for everyone."
        )
    starts = Counter((shift.employee, instance.day_of(shift.start)) for shift in past)
    twice = (instance.employees[number].name for (number, _), n in starts.items() if n > 1)
    if names := dict.fromkeys(twice):
        yield (
            f"{HISTORY.cited} has two shifts on one day for {listed(names)}. Both count in the "
            f"week's limits in {EMPLOYEES.cited}, but only the later in {TOTALS.cited}, "
            f"{STREAKS.cited} and {SEQUENCES.cited}."
        )

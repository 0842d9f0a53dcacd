"""Rows of cover, demand, requests and absences that count for nothing, or cannot be met."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from solvers.core.cautions import (
    Caution,
    Effect,
    about_rows,
    distant_absences,
    period_text,
    unknown_skills,
    unwanted_skills,
)
from solvers.core.cells import NOT
from solvers.core.clock import DAY, to_date, to_moment
from solvers.core.schema import cite_setting
from solvers.core.words import listed
from solvers.shifts.model import Instance
from solvers.shifts.tables import EMPLOYEES, SETTINGS, SHIFT_RULES


def idle_rows(instance: Instance) -> Iterator[Caution]:
    origin = instance.first_minute // DAY
    first, last = to_date(origin), to_date(origin + instance.days - 1)
    outside = f"outside the period, {period_text(first, last)}"
    for name in ("cover", "requests"):
        sheet = instance.tables[name]
        rows = [number for number, day in sheet.records("day") if not first <= day <= last]
        is_work = name == "cover" and any((sheet.row(n) or {})["people"] for n in rows)
        effect = Effect.NO_PROOF if is_work else Effect.NONE
        days = sorted({day for day in sheet.columns["day"] if not first <= day <= last})
        dated = listed((period_text(day, day) for day in days), most=3)
        yield from about_rows(sheet, rows, f"{outside}, and so not counted ({dated}).", effect)
    yield from _cover(instance, first, last)
    yield from _demand(instance, outside)
    since = to_date(origin + min(instance.known.start, instance.week_days(0).start))
    # The last week's days count towards a pattern, and the last shift may run into an absence.
    until = to_date(origin + max(instance.week_days(instance.weeks - 1)[-1], instance.days + 1))
    yield from distant_absences(instance.tables["absences"], (first, last), (since, until))
    yield from _requests(instance, first, last)
    yield from _paid_and_unpaid(instance, first, last)
    yield from _patterns(instance)


def _not_given(instance: Instance) -> set[tuple[str, int]]:
    """Shift types, each with a weekday on which it does not run."""
    return {
        (rule.name, weekday)
        for rule in instance.rules
        for weekday in range(7)
        if not rule.counts.most or not (rule.by_hand or weekday in rule.weekdays)
    }


def _cover(instance: Instance, first: date, last: date) -> Iterator[Caution]:
    sheet, barred = instance.tables["cover"], _not_given(instance)
    by_hand = {rule.name for rule in instance.rules if rule.by_hand}
    wanted = [
        (number, rule, day.weekday())
        for number, day, rule, people in sheet.records("day", "rule", "people")
        if people and first <= day <= last
    ]
    rows = (number for number, *key in wanted if tuple(key) in barred)
    yield from about_rows(sheet, rows, "its shift type does not run that day, so it is never met.")
    rows = (number for number, rule, _ in wanted if rule in by_hand)
    cause = f"its shift type is {SHIFT_RULES.cite('by_hand')}, so Solve does not meet it."
    yield from about_rows(sheet, rows, cause)


def _requests(instance: Instance, first: date, last: date) -> Iterator[Caution]:
    sheet, barred = instance.tables["requests"], _not_given(instance)
    absent = {person.name: person.absent for person in instance.employees}
    away, not_running = [], []
    for number, name, day, rule, wanted in sheet.records("employee", "day", "rule", "wanted"):
        if wanted and first <= day <= last:
            if (day - first).days in absent[name]:
                away.append(number)
            elif (rule, day.weekday()) in barred:
                not_running.append(number)
    yield from about_rows(sheet, away, "they are away that day, so it is never granted.")
    cause = "its shift type does not run that day, so it is never granted."
    yield from about_rows(sheet, not_running, cause)


def _demand(instance: Instance, outside: str) -> Iterator[Caution]:
    sheet = instance.tables["demand"]
    latest = max((rule.starts.most + rule.lengths.most for rule in instance.rules), default=DAY)
    opens = to_moment(instance.first_minute)
    closes = to_moment(instance.midnight(instance.days - 1) + max(DAY, latest))
    wanted = [own for own in sheet.records("start", "end", "skill", "people") if own[-1]]
    rows = (number for number, start, end, *_ in wanted if end <= opens or start >= closes)
    yield from about_rows(sheet, rows, f"{outside}, and so always uncovered.")
    if not instance.employees:
        return
    held = [skill for person in instance.employees for skill in person.skills]
    asked = ((number, skill) for number, _, _, skill, _ in wanted)
    cost = cite_setting(SETTINGS, "w_unskilled")
    yield from unknown_skills(sheet, asked, held, f"it is met only at the cost {cost}")
    if len(sheet):
        named = [*sheet.columns["skill"], *instance.tables["staffing"].columns["skill"]]
        yield from unwanted_skills(held, {*named, *_people_named(instance)}, "demand or the rules")


def _people_named(instance: Instance) -> Iterator[str]:
    for sheet in instance.tables.values():
        for column in (own for own in sheet.table.columns if own.name in ("who", "with")):
            for cell in filter(None, sheet.columns[column.name]):
                yield from (item.removeprefix(NOT) for item in cell)


def _paid_and_unpaid(instance: Instance, first: date, last: date) -> Iterator[Caution]:
    sheet = instance.tables["absences"]
    paid, unpaid = defaultdict[str, list[tuple[date, date]]](list), []
    for number, name, start, end, is_paid in sheet.records(
        "employee", "first_day", "last_day", "paid"
    ):
        if is_paid:
            paid[name].append((start, end))
        else:
            unpaid.append((number, name, max(start, first), min(end, last)))
    rows = (
        number
        for number, name, start, end in unpaid
        if any(max(start, a) <= min(end, b) for a, b in paid[name])
    )
    yield from about_rows(sheet, rows, "another row has some of these days as paid, so they are.")


def _patterns(instance: Instance) -> Iterator[Caution]:
    weeks = map(instance.week_days, range(instance.weeks))
    is_whole = any(days[0] in instance.known and days[-1] in instance.known for days in weeks)
    if not is_whole and any(person.due for person in instance.employees):
        pattern = EMPLOYEES.cite("pattern")
        yield Caution(f"No week lies wholly in the period, so {pattern} is only an upper limit.")

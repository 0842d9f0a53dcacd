"""The tables of the next period."""

from calendar import monthrange
from collections.abc import Iterable, Iterator
from datetime import date, timedelta

from solvers.core.cautions import rows_text
from solvers.core.cells import NOT
from solvers.core.clock import DAY, days_text, to_date, to_day
from solvers.core.errors import Fault, InputError
from solvers.core.labels import worded
from solvers.core.routines import Succession
from solvers.core.schema import SETTINGS
from solvers.core.sheet import Patch, Row, Sheet, Tables, patched
from solvers.core.words import counted, listed
from solvers.shifts.data.lists import HOLIDAYS, Per
from solvers.shifts.data.next_period import past, repeats
from solvers.shifts.data.rule_tables import RULE_TABLES
from solvers.shifts.model import Instance, Roster
from solvers.shifts.tables import EMPLOYEES, MOST_WEEKS, SHIFT_RULES


def period(instance: Instance) -> tuple[date, date]:
    """As many days, or as many calendar months, unless the length was given in weeks."""
    start, first = to_date(instance.first_minute // DAY), past.following_day(instance)
    if start.day == first.day == 1 and not _is_by_weeks(instance.tables):
        months = 12 * (first.year - start.year) + first.month - start.month
        year, month = divmod(12 * first.year + first.month + months - 2, 12)
        return first, date(year, month + 1, monthrange(year, month + 1)[1])
    return first, first + timedelta(instance.days - 1)


def following(instance: Instance, roster: Roster, last: date, notes: list[str]) -> Tables:
    old, first = instance.tables, past.following_day(instance)
    if not 0 <= (last - first).days < 7 * MOST_WEEKS:
        latest = first + timedelta(7 * MOST_WEEKS - 1)
        raise InputError(Fault(f"The last day must be from {first} to {latest}, not {last}."))
    rules = {table.name: _current_rules(old[table.name], first, notes) for table in RULE_TABLES}
    new = {**old, **rules}
    rows = {
        SETTINGS.name: _settings(old, first, last),
        "employees": _employees(instance, notes),
        **_repeated(instance, last, notes),
        **_still_to_come(new, first, notes),
    }
    new |= {name: _with_rows(old[name], own) for name, own in rows.items()}
    notes += _limits_of_a_period(instance, new, (last - first).days + 1)
    return patched(new, past.carried(instance, roster, new, notes))


def refreshed(instance: Instance, roster: Roster, new: Instance, notes: list[str]) -> Patch:
    first, start = past.following_day(instance), to_date(new.first_minute // DAY)
    if start != first:
        cause = f"The plan ends on {first - timedelta(1)}, so a period that starts on {start}"
        raise InputError(Fault(f"{cause} does not follow it."))
    patch = past.carried(instance, roster, new.tables, notes)
    origin, people = new.first_minute // DAY, {own.name: own for own in new.employees}
    lacking = (
        row["employee"]
        for row in _still_to_come(instance.tables, first, [])["absences"]
        if row["employee"] in people
        and (day := to_day(row["last_day"]) - origin) < new.days
        and day not in people[row["employee"]].absences
    )
    if names := dict.fromkeys(lacking):
        notes.append(f"The earlier project has absences of {listed(names)} that this one lacks.")
    return patch


SUCCESSION = Succession(period, following, refreshed)


def _with_rows(sheet: Sheet, rows: Iterable[Row]) -> Sheet:
    """The user's own columns stay, even if no row does."""
    emptied = sheet.changed(dict.fromkeys(sheet.numbers))
    return emptied.changed(dict(enumerate(rows, emptied.next_number)))


def _is_by_weeks(tables: Tables) -> bool:
    given = {key for _, key, text in tables[SETTINGS.name].records("key", "value") if text}
    return "last_day" not in given


def _settings(old: Tables, first: date, last: date) -> Iterator[Row]:
    weeks, odd_days = divmod((last - first).days + 1, 7)
    length = ("weeks", weeks) if _is_by_weeks(old) and not odd_days else ("last_day", last)
    for row in old[SETTINGS.name].rows():
        if row["key"] == "first_day":
            yield {**row, "value": str(first)}
            yield {"key": length[0], "value": str(length[1])}
        elif row["key"] not in ("last_day", "weeks"):
            yield row


def _employees(instance: Instance, notes: list[str]) -> list[Row]:
    rows, turned = instance.tables["employees"].rows(), []
    for place, row in enumerate(rows):
        if pattern := row["pattern"]:
            turn = instance.week_of(instance.days) % len(pattern)
            rows[place] = {**row, "pattern": pattern[turn:] + pattern[:turn]}
            turned += [row["employee"]] * (len({*pattern}) > 1)
    if turned:
        notes.append(f"The pattern of {listed(turned)} goes on where it left off.")
    if left := [own.name for own in instance.employees if own.employed.most < instance.days]:
        notes.append(
            worded(f"{listed(left)} will have left, and can be removed from {EMPLOYEES.cited}.")
        )
    return rows


def _repeated(instance: Instance, last: date, notes: list[str]) -> dict[str, list[Row]]:
    tables, first, found = instance.tables, past.following_day(instance), {}
    old = repeats.days_from(first - timedelta(instance.days), first - timedelta(1))
    new, holidays = repeats.days_from(first, last), {*tables["holidays"].columns["day"]}
    models = repeats.models(old, new, holidays)
    for name, repeat in (("demand", repeats.demand), ("cover", repeats.cover)):
        ahead, repeated = repeat(tables[name], first, models)
        found[name] = [*ahead, *repeated]
        if not len(tables[name]):
            continue
        table = instance.tables[name].table.cited
        note = f"{table} repeats by weekday, in {counted(len(repeated), 'row')}"
        note += f", around {counted(len(ahead), 'row')} entered ahead." if ahead else "."
        if bare := [day for day in new if day not in models]:
            note += f" The old period has no weekday like {_days(bare)}."
        if special := [day for day in new if day in holidays]:
            note += f" Check the holidays, which got an ordinary day's: {_days(special)}."
        notes.append(worded(note))
    return found


def _days(days: Iterable[date]) -> str:
    return listed(days_text(to_day(day), to_day(day)) for day in days)


def _current_rules(sheet: Sheet, first: date, notes: list[str]) -> Sheet:
    def has_passed(on: tuple[str, ...] | None) -> bool:
        wanted = [item for item in on or () if not item.startswith(NOT)]
        return bool(wanted) and all(i[0].isdigit() and i[-10:] < str(first) for i in wanted)

    rows = dict(zip(sheet.numbers, sheet.rows(), strict=True))
    dated = sheet.records("on") if any(own.name == "on" for own in sheet.table.columns) else ()
    if passed := [number for number, on in dated if has_passed(on)]:
        names = listed(dict.fromkeys(filter(None, (rows[number]["name"] for number in passed))))
        what = rows_text(sheet.table, passed) + f" ({names})" * bool(names)
        notes.append(worded(f"Dropped, since all the dates have passed: {what}."))
    return _with_rows(sheet, (row for number, row in rows.items() if number not in passed))


def _still_to_come(tables: Tables, first: date, notes: list[str]) -> dict[str, list[Row]]:
    """Past absences and holidays stay too, where a week or a window that they bear on goes on."""
    totals = tables["totals"].rows()
    balances = [past.window_start(row["per"], first) for row in totals if row["count"] == "balance"]
    credited_from = {
        row["employee"]: min(
            [first]
            + [past.window_start(Per(1, "weeks"), first)] * bool(row["pattern"])
            + balances * (row["hours_per_week"] is not None)
        )
        for row in tables["employees"].rows()
    }
    cells = (on for name in ("totals", "sequences") for on in tables[name].columns["on"] if on)
    is_named = any(item.removeprefix(NOT) == HOLIDAYS for on in cells for item in on)
    holidays_from = past.horizon(tables, first) if is_named else first
    found = {
        "absences": [
            row
            for row in tables["absences"].rows()
            if row["last_day"]
            >= (first if row["paid"] is False else credited_from[row["employee"]])
        ],
        "requests": [row for row in tables["requests"].rows() if row["day"] >= first],
        "holidays": [row for row in tables["holidays"].rows() if row["day"] >= holidays_from],
    }
    over = {name: len(tables[name]) - len(rows) for name, rows in found.items()}
    if counts := [counted(count, name.removesuffix("s")) for name, count in over.items() if count]:
        notes.append(f"Past, and so left behind: {listed(counts)}. Later ones stay.")
    return found


def _limits_of_a_period(instance: Instance, new: Tables, days: int) -> Iterator[str]:
    """They are the planner's own figures, so they are not scaled."""
    sheets = (new[name] for name in ("weekday_limits", "working_time", "rule_limits"))
    names = [sheet.table.cited for sheet in sheets if len(sheet)]
    if any(
        max(own or 0 for own in counts) > 0
        for _, *counts in new["shift_rules"].records("min_count", "max_count")
    ):
        names.append(f"the counts in {SHIFT_RULES.cited}")
    totals = [
        number
        for number, per, count in new["totals"].records("per", "count")
        if per.unit == "period" and count != "balance"
    ]
    names += [rows_text(new["totals"].table, totals)] * bool(totals)
    if names and (days != instance.days or days % 7):
        change = f"{days} days, not {instance.days}" if days != instance.days else "other weekdays"
        limits = "; ".join(names)
        yield worded(f"The period has {change}. Check its limits, which are unchanged: {limits}.")

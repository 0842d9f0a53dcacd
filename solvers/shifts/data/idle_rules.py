"""Rows of the rule tables that no roster could break, or that lose a limit."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from solvers.core.cautions import Caution, Effect, about_rows
from solvers.core.cells import NOT
from solvers.core.clock import FOREVER
from solvers.core.words import quoted
from solvers.shifts.data.lists import HOLIDAYS
from solvers.shifts.data.rule_tables import TOTALS
from solvers.shifts.data.statements import Statement, windows
from solvers.shifts.model import OFF, Instance
from solvers.shifts.tables import EMPLOYEES

_SATURDAY = 5
_MOST_HOURS_A_DAY = {"hours": 24, "balance": 12}


def idle_rules(instance: Instance, statements: Sequence[Statement]) -> Iterator[Caution]:
    if not instance.employees or not instance.rules:
        return
    found = defaultdict[tuple[str, Caution], list[int]](list)
    for statement in statements:
        table, place = statement.source
        if why := _why_idle(instance, statement):
            found[table, why].append(instance.tables[table].numbers[place - 1])
    for (table, why), numbers in found.items():
        yield from about_rows(instance.tables[table], numbers, why.text, why.effect)
    if not any(map(_names_holidays, statements)):
        yield from _unnamed_holidays(instance)


def _why_idle(instance: Instance, statement: Statement) -> Caution | None:
    cells, table = statement.cells, statement.source.table
    cite = instance.tables[table].table.cite
    if cause := _empty_list(instance, statement):
        # A `min` or a `with` that nobody can meet is broken in plain sight, and so not left out.
        is_seen = (table == "staffing" and cells["min"] and cells["shifts"]) or (
            cells["who"] and cells.get("with") == ()
        )
        return Caution(cause, Effect.NONE if is_seen else Effect.NO_PROOF)
    if _names_holidays(statement) and not instance.holidays:
        return Caution("it names `holidays`, but that table is empty.")
    if cells["cost"] == 0:
        return Caution(
            f"its {cite('cost')} is 0, so it does nothing. For a must, leave that blank."
        )
    reach = len(cells.get("sequence", [None])) - 1
    if statement.written.get("on") and max(cells["on"], default=-FOREVER) < -reach:
        if _names_holidays(statement):  # Many a month has no holiday, and that is no slip.
            return None
        wants_work = table == "staffing" and cells["min"]
        effect = Effect.NO_PROOF if wants_work else Effect.NONE
        return Caution(f"{cite('on')} has no day in the period, so it does nothing.", effect)
    if table == "staffing" and (cause := _never_staffed(instance, statement)):
        return Caution(cause, Effect.NO_PROOF if cells["min"] else Effect.NONE)
    if table == "totals" and (cause := _never_counted(instance, statement)):
        return Caution(cause, Effect.NO_PROOF)
    if table == "totals" and _looks_like_minutes(instance, statement):
        return Caution("its limit is more hours than anyone works in that time. Is it in minutes?")
    return None


def _looks_like_minutes(instance: Instance, statement: Statement) -> bool:
    cells = statement.cells
    if cells["count"] not in _MOST_HOURS_A_DAY:
        return False
    days = max(map(len, windows(instance, cells["per"])))
    limit = max(abs(cells[name] or 0) for name in ("min", "max"))
    return bool(limit > _MOST_HOURS_A_DAY[cells["count"]] * days)


def _empty_list(instance: Instance, statement: Statement) -> str | None:
    cells = statement.cells
    for column in ("who", "with"):
        if column in cells and not cells[column]:
            return f"{instance.tables[statement.source.table].table.cite(column)} leaves nobody."
    people = (instance.employees[number] for number in cells["who"])
    if (skill := cells.get("skill")) and not any(skill in own.skills for own in people):
        return f"nobody whom it counts has the skill {quoted(skill)}."
    if cells.get("count") == "balance" and all(own.hours_per_week is None for own in people):
        hours = EMPLOYEES.cite("hours_per_week")
        return f"nobody whom it is for has {hours}, so there is no balance to keep."
    if not all(cells.get("sequence", [cells.get("shifts", True)])):
        return "its shifts leave none, so it does nothing."
    if cells.get("shifts") == {OFF} and ("with" in cells or cells.get("count") == "hours"):
        return "its only shift is `off`, which it does not count."
    return None


def _never_staffed(instance: Instance, statement: Statement) -> str | None:
    types, named = statement.cells["shifts"], statement.written["shifts"] or ()
    weekdays = {instance.weekday(day) for day in statement.cells["on"] if day >= 0}
    if OFF in types or not weekdays:
        return None
    rules = [instance.rules[number] for number in sorted(types)]
    counted = [rule for rule in rules if not rule.by_hand or rule.name in named]
    idle = [rule.name for rule in counted if weekdays.isdisjoint(rule.weekdays)]
    if len(idle) == len(counted):
        return "none of its shift types runs on its days, so it does nothing."
    missed = [name for name in idle if name in named]
    if missed and statement.written["on"] and not statement.cells["together"]:
        return f"{quoted(missed[0])} runs on none of its days, so it is not counted for that."
    return None


def _never_counted(instance: Instance, statement: Statement) -> str | None:
    cells, known = statement.cells, instance.known
    if cells["count"] == "weekends" and not _names_holidays(statement):
        weekdays = {*map(instance.weekday, cells["on"])}
        if statement.written["on"] and max(weekdays) < _SATURDAY:
            return f"{TOTALS.cite('on')} has no Saturday or Sunday, so it counts no weekend."
    if not (cells["min"] or cells["count"] == "balance"):
        return None
    if any(own[0] in known and own[-1] in known for own in windows(instance, cells["per"])):
        return None
    what = "the balance" if cells["count"] == "balance" else f"its {TOTALS.cite('min')}"
    per = TOTALS.cite("per")
    return f"no window of {per} lies wholly in the period and history, so {what} is not checked."


def _names_holidays(statement: Statement) -> bool:
    return not {HOLIDAYS, NOT + HOLIDAYS}.isdisjoint(statement.written.get("on") or ())


def _unnamed_holidays(instance: Instance) -> Iterator[Caution]:
    """One on which the place is closed has done its work."""
    open_days = (day for day in instance.holidays if 0 <= day < instance.days)
    if any(day not in person.absent for day in open_days for person in instance.employees):
        yield Caution("No rule names `holidays`, so they are planned like any other day.")

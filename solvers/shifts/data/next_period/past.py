"""What a plan leaves to the next period: history, and each person's balance of hours."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta

from solvers.core.clock import DAY, FOREVER, HOUR, day_text, to_date, to_day
from solvers.core.labels import worded
from solvers.core.routines import appended
from solvers.core.sheet import Patch, Row, Tables
from solvers.core.words import counted, figure, listed, quoted
from solvers.shifts.data.lists import Per
from solvers.shifts.model import Instance, Roster, Shift, by_employee, shift_row
from solvers.shifts.scoring.stated import hours_due

_DECIMALS = 6  # Limits are kept to within this.


def following_day(instance: Instance) -> date:
    return to_date(instance.first_minute // DAY + instance.days)


def window_start(per: Per, first: date) -> date:
    """The first day of the earliest window of a period that starts on `first`."""
    if per.unit == "month":
        return first.replace(day=1)
    before = {"days": per.size - 1, "weeks": first.weekday() + 7 * (per.size - 1)}
    return first - timedelta(before.get(per.unit, 0))


def horizon(tables: Tables, first: date) -> date:
    """The first day that any rule looks back to, also one that is set aside for now."""
    runs = (
        *(tables["streaks"].columns[name] for name in ("min", "max")),
        *(tables["working_time"].columns[name] for name in ("min_run", "max_run", "min_days_off")),
    )
    days = (
        *(limit + 1 for cells in runs for limit in cells if limit),
        *map(len, tables["sequences"].columns["sequence"]),
        9,  # The longest rest after the longest shift, which also covers the first week.
    )
    starts = (window_start(per, first) for per in tables["totals"].columns["per"])
    return min([first - timedelta(min(max(days), 1100)), *starts])


def carried(instance: Instance, roster: Roster, new: Tables, notes: list[str]) -> Patch:
    """It renews `history` and `balance_hours` in `new`, for the people whom both periods have."""
    inside = [shift for shift in roster if 0 <= instance.day_of(shift.start) < instance.days]
    if outside := len(roster) - len(inside):
        notes.append(f"Left out: {counted(outside, 'shift')} of the plan outside its period.")
    before, after = ({*own["employees"].columns["employee"]} for own in (instance.tables, new))
    if gone := sorted(before - after):
        notes.append(f"The new period has no {listed(gone, 'or')}, so nothing is carried for them.")
    if others := sorted(after - before):
        notes.append(f"The plan has no {listed(others, 'or')}, so what they had is unchanged.")
    rows = [row for row in _history(instance, inside, new, notes) if row["employee"] in after]
    types = {*new["shift_rules"].columns["rule"]}
    if lost := sorted({row["rule"] for row in rows} - types):
        notes.append(
            f"The new period has no shift type {listed(map(quoted, lost), 'or')}, so history "
            "lacks those shifts."
        )
    history = new["history"]
    kept = [row for row in history.rows() if row["employee"] not in before]
    kept += (row for row in rows if row["rule"] in types)
    notes.append(f"History has {counted(len(kept), 'shift')}, for the rules that look back.")
    emptied = dict.fromkeys(history.numbers)
    return {
        "history": {**emptied, **appended(history.changed(emptied), kept)},
        "employees": dict(_balances(instance, inside, new, notes)),
    }


def _history(instance: Instance, roster: Roster, new: Tables, notes: list[str]) -> list[Row]:
    first = following_day(instance)
    needed, older = horizon(new, first), instance.tables["history"].rows()
    planned = [_as_history(instance, shift) for shift in roster]
    days = {row["start"].date() for row in (*older, *planned)}
    # Days are known from the earliest row on, so a row at or before the horizon must stay.
    start = max((day for day in days if day <= needed), default=needed)
    known_before = to_date(instance.first_minute // DAY + instance.known.start)
    if (earliest := min(days, default=first)) > max(needed, known_before):
        day = day_text(to_day(earliest) * DAY)
        notes.append(f"Nobody worked before {day}, so rules look back no further.")
    people = {person.name: number for number, person in enumerate(instance.employees)}
    rows = [*(row for row in older if row["start"].date() >= start), *planned]
    return sorted(rows, key=lambda row: (people.get(row["employee"], FOREVER), row["start"]))


def _as_history(instance: Instance, shift: Shift) -> Row:
    row = shift_row(instance, shift)
    return {name: row[name] for name in ("employee", "rule", "start", "end")}


def _balances(
    instance: Instance, roster: Iterable[Shift], new: Tables, notes: list[str]
) -> Iterator[tuple[int, Row]]:
    balances = {}
    for person, shifts in zip(instance.employees, by_employee(instance, roster), strict=True):
        if person.hours_per_week is not None:
            worked = sum(map(instance.paid, shifts)) / HOUR
            due = hours_due(instance, person, range(instance.days))
            balances[person.name] = round(person.balance_hours + worked - due, _DECIMALS) + 0.0
    sheet = new["employees"]
    for number, row in zip(sheet.numbers, sheet.rows(), strict=True):
        if row["employee"] in balances:
            yield number, {**row, "balance_hours": balances[row["employee"]]}
    if balances:
        ends = dict.fromkeys(figure(end(balances.values()), signed=True) for end in (min, max))
        where = sheet.table.cite("balance_hours", bare=True)
        notes.append(
            worded(f"Balances are brought forward, in {where}: {' to '.join(ends)} hours.")
        )

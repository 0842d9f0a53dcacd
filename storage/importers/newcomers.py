"""Names that `shifts` gained after its first release, which users may already have as their own.

Such a column or sheet takes the new meaning if every cell fits. Otherwise it stays the user's own,
unless something else needs it. A sheet that is plainly a table of rules never does.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from solvers.core.cells import TIME
from solvers.core.dataset import meant_setting
from solvers.core.errors import Fault, InputError
from solvers.core.schema import SETTINGS, Table, own_name
from solvers.core.words import closest, listed, quoted
from solvers.shifts.data.rule_tables import RULE_TABLES, STAFFING, UNAVAILABLE
from solvers.shifts.data.shift_type_checks import FIXED, FLEXIBLE
from solvers.shifts.tables import COVER, HISTORY, HOLIDAYS
from storage.importers.dates import is_date
from storage.importers.grid import Grid, plain
from storage.importers.layout import Raw, laid_out
from storage.importers.reading import LEFT_OUT, Reading
from storage.importers.spelling import folded

TABLES = (*RULE_TABLES, HOLIDAYS, HISTORY)
_COLUMNS = {
    "employees": (
        *("groups", "hours_per_week", "balance_hours", "workdays"),
        *("joins", "leaves", "hourly_pay"),
    ),
    "absences": ("reason",),
    "shift_rules": (*FIXED, "break_minutes", "break_start", "by_hand", "code", "colour"),
}
_SETTINGS = ("last_day", "protect_absences", "w_pay", *(f"w_{t.name}" for t in RULE_TABLES))
_COMMON = {"cost", "name", "active"}  # Any sheet might have these.
_MISSPELLING = 0.75
_FEWEST_MISFITS = 3  # Of different texts in a column, to rule out a slip.


class _Header(NamedTuple):
    """What a sheet's header has of a table's columns."""

    exact: set[str]
    meant: set[str]  # Also by another name, or misspelt.
    size: int

    @classmethod
    def of(cls, raw: Raw) -> "_Header":
        declared = {column.name for column in raw.table.columns}
        given = declared & {*raw.columns}
        exact = {name for name in given if plain(raw.titles[name]) == plain(name)}
        return cls(exact, given | {*slips(raw).values()}, len(raw.columns))


def slips(raw: Raw) -> dict[str, str]:
    """The columns that are missing, by the header that looks like each."""
    absent = [column.name for column in raw.table.columns if column.name not in raw.columns]
    found = {extra: closest(extra, absent, _MISSPELLING) for extra in raw.extras}
    return {extra: name for extra, name in found.items() if name}


def has_header_of(table: Table, grid: Grid, reading: Reading) -> bool:
    """Whether a sheet with this table's name is meant as it, by its header alone."""
    if table not in TABLES:
        return True
    if not (raw := _tried(grid, table, reading)):
        return True  # Nothing may be lost to a stray quotation mark: reading it again raises that.
    header = _Header.of(raw)
    telling = len(header.exact - _COMMON)
    required = {column.name for column in table.columns if not column.optional}
    limits = {"on", "from", "to"} if table is UNAVAILABLE else {"min", "max"}
    has_limits = header.meant & limits or all(c.name not in limits for c in table.columns)
    if table is STAFFING and _is_cover(grid, reading):
        return False
    if required <= header.meant and has_limits:
        return telling >= 2 or 2 * len(header.meant) >= header.size or table is HOLIDAYS
    return len(header.exact) == header.size or 2 * telling > max(2, header.size)


def is_staffing_as_cover(grid: Grid, reading: Reading) -> bool:
    """`staffing` was once another name for `cover`."""
    return plain(grid.name) == STAFFING.name and not has_header_of(STAFFING, grid, reading)


def _is_cover(grid: Grid, reading: Reading) -> bool:
    raw = _tried(grid, COVER, reading)
    return bool(raw and raw.columns and not raw.missing)


def _tried(grid: Grid, table: Table, reading: Reading) -> Raw | None:
    try:
        return laid_out(grid, table, reading.columns.get(table.name, {}), [])
    except InputError:
        return None


@dataclass
class Newcomers:
    """What stays the user's own, as it is learnt from the faults of one attempt after another."""

    by_hand: Reading
    reading: Reading
    own_columns: dict[str, list[str]] = field(default_factory=dict)  # By source.
    own_keys: set[str] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)

    def set_aside(self, found: Mapping[str, Raw], faults: Sequence[Fault]) -> bool:
        """Whether anything more was found to be the user's own. `found` is by sheet."""
        count, raws = len(self.notes), {raw.table.name: raw for raw in found.values()}
        for sheet, raw in found.items():
            own = [fault for fault in faults if fault.file == raw.source]
            if raw.table in TABLES:
                self._judge_sheet(sheet, raw, own, raws)
            elif raw.table == SETTINGS:
                self._judge_settings(raw, own, raws)
            else:
                self._judge_columns(raw, own, raws)
        return len(self.notes) > count

    def rename_own_keys(self, raws: Iterable[Raw]) -> None:
        for raw in (raw for raw in raws if raw.table == SETTINGS and self.own_keys):
            keys = map(str.strip, raw.columns["key"])
            raw.columns["key"] = [own_name(key) if key in self.own_keys else key for key in keys]

    def remarks(self, found: Mapping[str, Raw]) -> Iterator[str]:
        """Files that use nothing else that is new may not mean these names as Shiftwright does."""
        yield from self.notes
        raws = {raw.table.name: raw for raw in found.values()}
        for raw in raws.values() if is_as_released(raws) else ():
            if raw.table in TABLES and raw.numbers:
                table = raw.table
                yield f"{raw.source} was read as the table {quoted(table.name)}: {table.help}"
            elif used := [n for n in _COLUMNS.get(raw.table.name, ()) if any(_cells(raw, n))]:
                yield (
                    f"{raw.source}: {listed(map(quoted, used), most=len(used))} "
                    f"{'were' if used[1:] else 'was'} read as Shiftwright's, and not as your own. "
                    "If that is wrong, change the header."
                )

    def _judge_sheet(
        self, sheet: str, raw: Raw, faults: list[Fault], raws: Mapping[str, Raw]
    ) -> None:
        if not faults or plain(sheet) in self.by_hand.tables:
            return
        if raw.table in RULE_TABLES:
            is_own = any(_holds_something_else(raw, name, faults) for name in raw.columns)
        else:
            is_named = any(
                "holiday" in cell.casefold() for own in raws.values() for cell in _cells(own, "on")
            )
            is_own = not is_named if raw.table is HOLIDAYS else is_as_released(raws)
            is_own &= is_as_released(raws) or not any(fault.option for fault in faults)
        if is_own:
            self.reading = Reading(tables={plain(sheet): LEFT_OUT}).over(self.reading)
            self.notes.append(
                f"{raw.source} does not fit the table {quoted(raw.table.name)}, so it was taken "
                f"for your own and left out. {_where(faults[0])}"
            )

    def _judge_columns(self, raw: Raw, faults: list[Fault], raws: Mapping[str, Raw]) -> None:
        table, is_old = raw.table.name, is_as_released(raws)
        free = {*_COLUMNS.get(table, ())} & {*raw.columns} - _needed(raws)
        free -= {*self.by_hand.columns.get(table, {}).values()}
        first = {f.column: f for f in reversed(faults) if is_old or not f.option}
        if fault := first.get("start") or first.get("end"):  # Neither is any use alone.
            first |= dict.fromkeys(FIXED, fault)
        for name in (name for name in raw.columns if name in free and name in first):
            chosen = {table: {plain(raw.titles[name]): LEFT_OUT}}
            self.reading = Reading(columns=chosen).over(self.reading)
            self.own_columns.setdefault(raw.source, []).append(raw.titles[name])
            self.notes.append(
                f"{raw.source}: column {quoted(raw.titles[name])} does not fit Shiftwright's "
                f"{quoted(name)}, so it is kept as your own and not used. {_where(first[name])}"
            )

    def _judge_settings(self, raw: Raw, faults: list[Fault], raws: Mapping[str, Raw]) -> None:
        rows = dict(
            zip(
                raw.numbers,
                zip(_cells(raw, "key"), _cells(raw, "value"), strict=False),
                strict=False,
            )
        )
        for fault in faults if is_as_released(raws) else ():
            key, text = rows.get(fault.row or 0, ("", ""))
            is_new = plain(key) in map(plain, _SETTINGS) or meant_setting(key, _SETTINGS)
            is_meant = plain(key) == "lastday" and is_date(text)
            if is_new and not is_meant and key not in self.own_keys:
                self.own_keys.add(key)
                self.notes.append(
                    f"{raw.source}: {quoted(key)} was taken for your own. {_where(fault)}"
                )


def with_names_as_who(raws: Sequence[Raw], notes: list[str]) -> None:
    """Elsewhere `Name` heads the people, and a rule without them would be for everyone."""
    people = {
        folded(n) for raw in raws if raw.table.name == "employees" for n in _cells(raw, "employee")
    }
    for raw in (raw for raw in raws if raw.table in RULE_TABLES and "who" not in raw.columns):
        if {*map(folded, filter(None, _cells(raw, "name")))} & people:
            raw.columns["who"] = raw.columns.pop("name")
            notes.append(
                f"{raw.source}: {quoted(raw.titles['name'])} has people, so it was read as `who`."
            )


def _cells(raw: Raw | None, name: str) -> list[str]:
    return [cell.strip() for cell in raw.columns.get(name, ())] if raw else []


def _where(fault: Fault) -> str:
    text = str(replace(fault, file=None))
    return text[:1].upper() + text[1:]


def _has_fixed_types(raws: Mapping[str, Raw]) -> bool:
    types = raws.get("shift_rules")
    rows = zip(
        *(_cells(types, name) for name in FLEXIBLE if types and name in types.columns), strict=True
    )
    return sum(map(any, rows)) < len(types.numbers if types else ())


def _settings(raws: Mapping[str, Raw]) -> dict[str, str]:
    keys, values = (_cells(raws.get(SETTINGS.name), name) for name in ("key", "value"))
    return dict(zip(map(plain, keys), values, strict=False))


def is_as_released(raws: Mapping[str, Raw]) -> bool:
    """Whether nothing shows that the files were written with the new names in mind."""
    headers = (_Header.of(raws[table.name]) for table in RULE_TABLES if table.name in raws)
    has_rules = any(len(header.exact) == header.size for header in headers)
    return "shift_rules" in raws and not (
        has_rules or _has_fixed_types(raws) or not _settings(raws).get("weeks")
    )


def _needed(raws: Mapping[str, Raw]) -> set[str]:
    """The new columns without which something else would lose its meaning."""
    counts, needed = {*map(plain, _cells(raws.get("totals"), "count"))}, set()
    if _has_fixed_types(raws):
        needed |= {*FIXED, "break_minutes", "break_start", "by_hand"}
    if "balance" in counts:
        needed |= {"hours_per_week", "balance_hours", "workdays", "joins", "leaves"}
    if counts & {"balance", "hours"}:
        needed.add("break_minutes")
    if _settings(raws).get("wpay", "").strip("0.,"):
        needed |= {"hourly_pay", "break_minutes"}
    return needed


def _holds_something_else(raw: Raw, name: str, faults: Sequence[Fault]) -> bool:
    """Whether no cell of the column fits, and in a way that a slip cannot explain."""
    wrong = {fault.row for fault in faults if fault.column == name and not fault.option}
    filled = {n: cell for n, cell in zip(raw.numbers, _cells(raw, name), strict=True) if cell}
    if not filled or not filled.keys() <= wrong:
        return False
    if raw.table.column(name).type is TIME and all(map(is_date, filled.values())):
        return True
    header = _Header.of(raw)
    return len(header.exact) < header.size and len({*filled.values()}) >= _FEWEST_MISFITS

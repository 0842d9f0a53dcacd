"""Faults in the rows of rules: limits that say nothing, and names that could mean two things."""

import re
from collections import defaultdict
from collections.abc import Iterator

from solvers.core.cells import NOT
from solvers.core.errors import Fault
from solvers.core.labels import either, labelled
from solvers.core.references import items_in, names_in, selectable
from solvers.core.schema import Column
from solvers.core.sheet import Sheet, Tables
from solvers.core.words import listed, quoted
from solvers.shifts.data.lists import ARROW, PEOPLE, SEQUENCE
from solvers.shifts.data.rule_tables import RULE_TABLES, TOTALS

_NOUNS = {"employee": "an employee", "groups": "a group", "skills": "a skill"}


def check_rules(tables: Tables) -> Iterator[Fault]:
    for sheet in filter(len, (tables[table.name] for table in RULE_TABLES)):
        if sheet.table.column("min") in sheet.table.columns:
            for number, least, most in sheet.records("min", "max"):
                if least is None and most is None:
                    limits = " or ".join(map(sheet.table.cite, ("min", "max")))
                    needed = either(
                        "a `min`, a `max` or both", f"a number under {labelled(limits)}"
                    )
                    yield sheet.fault(number, "max", f"The rule needs {needed}.")
        for column in (column for column in sheet.table.columns if column.type.names_from):
            unclear = dict(_unclear_names(tables, column))
            for number, cell in sheet.records(column.name) if unclear else ():
                names = (name for item in items_in(cell) for name in (item, item.removeprefix(NOT)))
                for name in (name for name in dict.fromkeys(names) if name in unclear):
                    yield sheet.fault(number, column.name, f"{quoted(name)} {unclear[name]}")
    yield from _totals(tables[TOTALS.name])


def _totals(sheet: Sheet) -> Iterator[Fault]:
    for number, row in zip(sheet.numbers, sheet.rows(), strict=True):
        if row["count"] == "balance":
            for column in (column for column in ("shifts", "on") if row[column]):
                cause = "It must be blank, since a `balance` counts every shift and every day."
                yield sheet.fault(number, column, cause)
        else:
            for column in (column for column in ("min", "max") if (row[column] or 0) < 0):
                cause = "Only a `balance` can be below 0. For no limit, leave it blank."
                yield sheet.fault(number, column, cause)


def _unclear_names(tables: Tables, column: Column) -> Iterator[tuple[str, str]]:
    """Names that are sound in their own table, but that this column cannot hold, and why."""
    for name in selectable(tables, column):
        if name in column.type.choices:
            yield name, "has a meaning of its own here, and is a shift type too. Rename that."
        elif name.startswith(NOT):
            yield name, "is a name, but here `not` takes something out. Rename it."
        elif mark := re.search(f";|{ARROW}" if column.type is SEQUENCE else ";", name):
            yield name, f"cannot be in a rule, where {quoted(mark[0])} separates names."
    if column.type is PEOPLE:
        meanings = defaultdict[str, dict[str, set[int]]](dict)
        for table, source in PEOPLE.names_from:
            for number, cell in tables[table].records(source):
                for name in names_in(cell):
                    meanings[name].setdefault(_NOUNS[source], set()).add(number)
        for name, sets in meanings.items():
            if len({*map(frozenset, sets.values())}) > 1:
                yield name, f"is {listed(sets)}, which are not the same people. Rename one."

"""A plan's rows that name something which its data no longer has. They are kept, as problems."""

from collections import defaultdict

from solvers.core.labels import worded
from solvers.core.score import Violation
from solvers.core.sheet import Patch, Tables
from solvers.core.words import counted, quoted

RULE = "unknown_name"


def find_strays(roster: Tables, data: Tables) -> tuple[Patch, list[Violation]]:
    """The patch that removes them, and a problem for each name."""
    removal = defaultdict[str, dict[int, None]](dict)
    uses = defaultdict[tuple[str, str], int](int)
    for name, sheet in roster.items():
        for column in sheet.table.columns:
            if not column.refers or column.refers.loose:
                continue
            known = data[column.refers.table].columns[column.refers.column]
            if unknown := set(sheet.columns[column.name]).difference(known):
                for number, cell in sheet.records(column.name):
                    if cell in unknown:
                        removal[name][number] = None
                        uses[column.refers.table, cell] += 1
    problems = [
        Violation(
            RULE,
            worded(
                f"{quoted(name)} is no longer in {data[table].table.cited}, but the plan names "
                f"it in {counted(count, 'row')}."
            ),
        )
        for (table, name), count in uses.items()
    ]
    return dict(removal), problems

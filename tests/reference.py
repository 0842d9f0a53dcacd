"""Writes the manual's lists of tables from the declarations: `python -m tests.reference`."""

import re

from solvers.kinds import KINDS
from tests.support import ROOT

MARKED = re.compile(r"(<!-- tables: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def _lines(columns, title):
    yield f"| {title} | type | if blank | meaning |\n|---|---|---|---|"
    for column in columns:
        written = "" if column.default is None else column.type.format(column.default)
        blank = "required" if not column.optional else f"`{written}`" if written else "none"
        yield f"| `{column.name}` | {column.type.name} | {blank} | {column.help} |"
    yield ""


def _reference(kind):
    for table in (*kind.tables, *kind.roster_tables):
        role = " (roster)" if table in kind.roster_tables else " (optional)" * table.optional
        yield f"**`{table.name}`**{role}. {table.help}\n"
        yield from _lines(table.columns, "column")
    yield "**`settings`**\n"
    yield from _lines(kind.settings, "key")


def refreshed(page):
    return MARKED.sub(lambda m: m[1] + "\n".join(_reference(KINDS[m[2]])) + "\n" + m[3], page)


if __name__ == "__main__":
    for name in KINDS:
        path = ROOT / "docs" / f"{name}.md"
        path.write_text(refreshed(path.read_text("utf-8")), "utf-8")

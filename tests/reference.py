"""Writes the manual's lists of tables from the declarations: `python -m tests.reference`."""

import re
from itertools import groupby

from solvers.kinds import KINDS
from tests.support import ROOT

MARKED = re.compile(r"(<!-- tables: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def _lines(columns, title):
    yield f"| {title} | in the window | type | if blank | meaning | example |\n{'|---' * 6}|"
    for column in columns:
        written = "" if column.default is None else column.type.format(column.default)
        blank = "required" if not column.optional else f"`{written}`" if written else "none"
        cells = f"`{column.name}`", column.title, column.type.name, blank, column.help
        yield f"| {' | '.join(cells)} | `{column.example}` |"
    yield ""


def _reference(kind):
    for table in (*kind.tables, *kind.roster_tables):
        role = " (roster)" if table in kind.roster_tables else " (optional)" * table.optional
        label = f", in the window **{table.label}**" * bool(table.label)
        yield f"**`{table.name}`**{role}{label}. {table.help}\n"
        yield from _lines(table.columns, "column")
    yield "**`settings`**\n"
    yield from _lines(kind.settings, "key")


def _parameters():
    yield "| kind | method | parameter | default | levels | meaning |\n|---|---|---|---|---|---|"
    for kind in KINDS.values():
        for parameters, methods in groupby(kind.methods, lambda method: method.parameters):
            names = ", ".join(f"`{method.name}`" for method in methods)
            for own in parameters:
                levels = ", ".join(f"{level:g}" for level in own.levels)
                cells = f"`{kind.name}`", names, f"`{own.name}`", f"{own.default:g}", levels
                yield f"| {' | '.join(cells)} | {own.help} |"


def refreshed(page):
    def filled(marks):
        lines = _reference(KINDS[marks[2]]) if marks[2] in KINDS else _parameters()
        return marks[1] + "\n".join(lines) + "\n" + marks[3]

    return MARKED.sub(filled, page)


if __name__ == "__main__":
    for name in (*KINDS, "tuning"):
        path = ROOT / "docs" / f"{name}.md"
        path.write_text(refreshed(path.read_text("utf-8")), "utf-8")

"""Notes on what a table holds that is not used, and on where such a thing can be said."""

import re
from collections.abc import Iterator, Sequence

from solvers.core.kind import AnyKind
from solvers.core.schema import OWN, Table
from solvers.core.words import closest, listed, quoted
from storage.importers.grid import plain
from storage.importers.layout import Raw

_MISSPELLING = 0.85
# Any table may have these as the user's own, without meaning a rule.
_COMMON = ("name", "code", "colour", "reason", "date", "day", "start", "end", "from", "to", "id")
# Words in a header that suggest a rule, and the tables for such rules. The first match counts.
_RULES = (
    (r"consecutive|inarow|streak", ("streaks",)),
    (r"followedby|after(night|late)", ("sequences",)),
    (r"(max|min|most|least|limit|no).*(night|weekend|shifts|days|late|earl|hour)", ("totals",)),
    (r"(night|weekend|shift|day|hour)s?(max|min|limit|per)", ("totals",)),
    (r"senior|needed|required|(min|max).*(staff|people|nurse)", ("staffing",)),
    (r"mentor|buddy|pair|works?with|supervis", ("pairings",)),
    (r"availab|cannot|days?off", ("unavailable", "availability", "absences")),
    (r"leave|vacation|holiday|absen|sick", ("absences", "availability")),
    (r"prefer|wish|request", ("requests",)),
    (r"depends|predecessor|successor|^after|^before", ("precedences",)),
)


def remark(raw: Raw, kind: AnyKind, told: Sequence[str] = ()) -> str | None:
    """All that there is to say of one table. Other notes have `told` of some columns."""
    kept = [name for name in raw.extras if raw.titles.get(name) not in told]
    clauses = [
        *(
            f"column{'s' * (len(names) > 1)} {_listed(raw, names)} {verbs[len(names) > 1]} {fate}"
            for names, verbs, fate in (
                (kept, ("is", "are"), "kept but not used"),
                (raw.dropped, ("was", "were"), "left out"),
            )
            if names
        ),
        *raw.remarks,
    ]
    if not clauses:
        return None
    hints = dict.fromkeys(_hints(raw, kind, kept))
    return " ".join((f"{raw.source}: {'; '.join(clauses)}.", *hints))


def _listed(raw: Raw, names: Sequence[str]) -> str:
    return listed((_named(raw, name) for name in names), most=len(names))


def _named(raw: Raw, name: str) -> str:
    """One without a header is known by what it holds."""
    title = raw.titles.get(name, name)
    cell = next(filter(str.strip, raw.columns.get(name, ())), None)
    is_stray = cell and re.fullmatch(r"column \d+", title)
    return f"{quoted(title)} (with {quoted(cell)})" if is_stray else quoted(title)


def _hints(raw: Raw, kind: AnyKind, names: Sequence[str]) -> Iterator[str]:
    absent = {
        spelling: column.name
        for column in raw.table.columns
        if column.name not in raw.columns
        for spelling in (column.name, *column.aliases)
    }
    for name in (name for name in names if not name.endswith(OWN)):
        within = (
            own
            for own in absent
            if len(own) > 4 and plain(own).removesuffix("minutes") in plain(name)
        )
        if meant := closest(name, absent, _MISSPELLING) or next(within, None):
            which = f" by {quoted(name)}" * (len(names) > 1)
            yield f"Did you mean {quoted(absent[meant])}{which}?"
        elif raw.table.name not in (table.name for table in kind.roster_tables) and (
            homes := _homes(plain(name), raw.table, kind)
        ):
            yield f"For {quoted(name)} to count, say it in {listed(map(quoted, homes), 'or')}."


def _homes(header: str, own: Table, kind: AnyKind) -> list[str]:
    """The tables in which what a header suggests can be said."""
    if header in _COMMON:
        return []
    if any(plain(setting.name) == header for setting in kind.settings):
        return ["settings"]
    others = [table for table in kind.tables if table.name != own.name]
    for aliases in (False, True):
        if named := [
            table.name
            for table in others
            for column in table.columns
            if header in map(plain, column.aliases if aliases else (column.name,))
            and column.name not in (*_COMMON, *table.key[:1], kind.people.columns[0].name)
            and (table is not kind.people or not aliases)
        ]:
            return named[:3]
    return [*filter(None, [suggested_by(header, others)])]


def suggested_by(name: str, tables: Sequence[Table]) -> str | None:
    """The one for the sort of rule that a plain name speaks of."""
    known = {table.name for table in tables}
    suggested = (own for words, homes in _RULES if re.search(words, name) for own in homes)
    return next((own for own in suggested if own in known), None)

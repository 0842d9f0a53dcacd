"""Finding a table in a grid: its header, and which column is which."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import islice, zip_longest
from statistics import median_low

from solvers.core.errors import Fault
from solvers.core.schema import OWN, Table, own_name
from solvers.core.words import closest, listed, quoted
from storage.importers import limits
from storage.importers.grid import HEADER_SEARCH_ROWS, Grid, HeaderCount, plain

_MISSPELLING = 0.85


@dataclass
class Raw:
    """A table as text. Later steps reshape it in place, until its columns are the declared ones."""

    table: Table
    source: str
    numbers: Sequence[int]
    columns: dict[str, Sequence[str]]
    header_row: int = 1
    titles: Mapping[str, str] = field(default_factory=dict)  # Each column's header as written.
    separator: str = ""
    own_columns_stay: bool = False  # They are known to be no part of a declared one.
    origins: Mapping[int, tuple[int, str]] = field(default_factory=dict)
    """For the rows made from a matrix: the row and header of their cell."""
    needs: Sequence[str] = ()  # Optional columns that this one cannot do without.

    @property
    def missing(self) -> list[str]:
        needed = (c.name for c in self.table.columns if not c.optional or c.name in self.needs)
        return [name for name in needed if name not in self.columns]

    @property
    def extras(self) -> list[str]:
        declared = {column.name for column in self.table.columns}
        return [name for name in self.columns if name not in declared]

    def extra_named(self, *spellings: str) -> str | None:
        found = (name for name in self.extras if plain(name) in spellings)
        return None if self.own_columns_stay else next(found, None)


def laid_out(grid: Grid, table: Table, chosen: Mapping[str, str], faults: list[Fault]) -> Raw:
    """`chosen` are the columns that were given by hand, by header."""
    headers_in = partial(_header_count, table, chosen)
    content = grid.read(headers_in)
    rows = [(n, row) for n, row in enumerate(content.rows, 1) if _says_something(row)]
    if not rows:
        return Raw(table, grid.source, [], {})
    place = _header_place([row for _, row in islice(rows, HEADER_SEARCH_ROWS)], headers_in)
    (header_row, header), body = rows[place], rows[place + 1 :]
    limits.require_extent(grid.source, len(body), len(header))
    for number, row in body:
        if len(row) > len(header) and "".join(row[len(header) :]).strip():
            cause = f"It has {len(row)} cells and the header {len(header)}. Is a quote missing?"
            faults.append(Fault(cause, grid.source, number))

    raw = Raw(
        table, grid.source, [number for number, _ in body], {}, header_row, {}, content.separator
    )
    by_column = zip_longest(header, *(row[: len(header)] for _, row in body), fillvalue="")
    titles = {}
    for name, (title, *cells) in zip(column_names(table, header, chosen), by_column, strict=True):
        if name in raw.columns:
            faults.append(Fault("Two columns have this header.", grid.source, header_row, name))
        elif title.strip() or "".join(cells).strip():
            raw.columns[name], titles[name] = cells, title.strip() or name
    raw.titles = titles
    return raw


def column_names(table: Table, header: Sequence[str], chosen: Mapping[str, str] = {}) -> list[str]:
    """A column's own name beats its other spellings, which then stay as the user's own."""
    titles = [title.strip() or f"column {place}" for place, title in enumerate(header, 1)]
    spelled = [plain(title) for title in titles]
    meaning = {spelling: name for spelling, name in chosen.items() if spelling in spelled}
    for use_aliases in (False, True):
        for column in (column for column in table.columns if column.name not in meaning.values()):
            names = map(plain, column.aliases if use_aliases else (column.name,))
            if found := next((s for s in names if s in spelled and s not in meaning), None):
                meaning[found] = column.name
    declared = {plain(column.name) for column in table.columns}
    return [
        meaning.get(spelling) or (own_name(title, titles) if spelling in declared else title)
        for spelling, title in zip(spelled, titles, strict=True)
    ]


def missing_columns(raw: Raw) -> Iterator[Fault]:
    if not raw.columns and not raw.table.optional:
        wanted = listed(map(quoted, raw.missing))
        yield Fault(f"It is empty; expected a header with {wanted}.", raw.source)
    for name in raw.missing if raw.columns else ():
        near = closest(name, raw.extras)
        hint = (
            f"Is it {quoted(near)}?"
            if near
            else f"Found {listed(map(quoted, raw.titles.values()))}."
        )
        yield Fault(f"This column is missing. {hint}", raw.source, raw.header_row, name)


def possible_slips(raw: Raw) -> Iterator[str]:
    absent = {
        n: c.name
        for c in raw.table.columns
        if c.name not in raw.columns
        for n in (c.name, *c.aliases)
    }
    for extra in (extra for extra in raw.extras if not extra.endswith(OWN)):
        within = (
            name
            for name in absent
            if len(name) > 4 and plain(name).removesuffix("minutes") in plain(extra)
        )
        if meant := closest(extra, absent, _MISSPELLING) or next(within, None):
            hint = f"Did you mean {quoted(absent[meant])}?"
            yield f"{raw.source}: column {quoted(extra)} is kept but not used. {hint}"


def _says_something(row: Sequence[str]) -> bool:
    """Text copied from a chat may bring its code fence."""
    return "".join(row).strip() not in ("", "```", "```csv", "```tsv")


def _header_count(table: Table, chosen: Mapping[str, str], row: Sequence[str]) -> int:
    cells = set(map(plain, row))
    known = sum(not cells.isdisjoint(_spellings(c.name, c.aliases)) for c in table.columns)
    return known + len(cells.intersection(chosen))


@cache
def _spellings(name: str, aliases: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(plain, (name, *aliases)))


def _header_place(rows: Sequence[Sequence[str]], headers_in: HeaderCount) -> int:
    """What is above it is a title or a legend, whose rows are shorter or know fewer names."""
    filled = [sum(bool(cell.strip()) for cell in row) for row in rows]
    usual = median_low(filled)
    ranks = [
        (headers_in(row), count >= min(usual, max(2, usual - 1)))
        for row, count in zip(rows, filled, strict=True)
    ]
    if max(ranks)[0] < 2:  # One known name may be a title, as `Skills` is.
        ranks = [(is_full, bool(known)) for known, is_full in ranks]
    return ranks.index(max(ranks))

"""Finding a table in a grid: its header, and which column is which."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import islice, zip_longest
from statistics import median_low

from solvers.core.cells import MOMENT, TEXT
from solvers.core.errors import Fault
from solvers.core.schema import Table, own_name
from solvers.core.words import closest, listed, quoted
from storage.importers import limits, units
from storage.importers.grid import HEADER_SEARCH_ROWS, Broken, Grid, HeaderCount, plain
from storage.importers.merges import Merged

# Columns that are joined into `start` and `end`, where those have both a date and a time.
PARTS = ("date", "start_date", "start_time", "end_date", "end_time")
_Row = tuple[int, Sequence[str]]  # With its number.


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
    days_later: int = 0  # As in `Content`.
    dropped: Sequence[str] = ()  # The columns that unfolding a matrix left out.
    remarks: Sequence[str] = ()  # Clauses for the table's note.
    inherited: Mapping[int, set[str]] = field(default_factory=dict)
    """For the rows that merges reach from above: the columns in which they do."""

    @property
    def missing(self) -> list[str]:
        needed = (c.name for c in self.table.columns if not c.optional or c.name in self.needs)
        return [name for name in needed if name not in self.columns]

    @property
    def extras(self) -> list[str]:
        declared = {column.name for column in self.table.columns}
        return [name for name in self.columns if name not in declared]

    def extra_named(self, *spellings: str) -> str | None:
        found = (name for own in spellings for name in self.extras if plain(name) == own)
        return None if self.own_columns_stay else next(found, None)


def laid_out(grid: Grid, table: Table, chosen: Mapping[str, str], faults: list[Fault]) -> Raw:
    """`chosen` are the columns that were given by hand, by header."""
    headers_in = partial(_header_count, table, chosen)
    content = grid.read(headers_in)
    merged = Merged(content, grid.source) if content.merges else None
    rows = [(n, row) for n, row in enumerate(content.rows, 1) if _says_something(row)]
    if not rows:
        return Raw(table, grid.source, [], {})
    head = [merged.down[n - 1] if merged else row for n, row in islice(rows, HEADER_SEARCH_ROWS)]
    place = _header_place(head, headers_in)
    (header_row, header), above, body = rows[place], rows[:place], rows[place + 1 :]
    limits.require_extent(grid.source, len(body), len(header))
    remarks = [*content.remarks]
    if merged:
        header, tall = merged.header(header_row - 1, headers_in)
        above = [(n, row) for n, row in above if n <= tall.start]
        body = [(n, merged.whole[n - 1]) for n, _ in body if n > tall.stop]
        header, body = _unmerged(merged, table, chosen, header, tall, body, remarks)
    if above:
        remarks.append(_left_out("above the header", above))
    for number, row in body:
        if len(row) > len(header) and "".join(row[len(header) :]).strip():
            cause = f"It has {len(row)} cells and the header {len(header)}. Is a quote missing?"
            faults.append(Fault(cause, grid.source, number))

    raw = Raw(table, grid.source, [number for number, _ in body], {}, header_row)
    raw.separator, raw.days_later, raw.remarks = content.separator, content.days_later, remarks
    by_column = [*zip_longest(header, *(row[: len(header)] for _, row in body), fillvalue="")]
    wordy = {plain(title) for title, *cells in by_column if units.are_words(cells)}
    titles, names = {}, column_names(table, header, chosen, wordy)
    if merged:
        raw.inherited = {n + 1: {names[c] for c in own} for n, own in merged.inherited().items()}
    for name, (title, *cells) in zip(names, by_column, strict=True):
        if name in raw.columns:
            faults.append(Fault("Two columns have this header.", grid.source, header_row, name))
        elif title.strip() or "".join(cells).strip():
            written = title if isinstance(title, Broken) else title.strip()
            raw.columns[name], titles[name] = cells, written or name
    raw.titles = titles
    return raw


def mappable(table: Table) -> list[str]:
    """What a header can be said to be."""
    parts = PARTS if table.column("start").type is MOMENT else ()
    return [*(column.name for column in table.columns), *parts]


def column_names(
    table: Table, header: Sequence[str], chosen: Mapping[str, str] = {}, wordy: Container[str] = ()
) -> list[str]:
    """A column's own name beats its other spellings, which then stay as the user's own.

    The `wordy` headers stand over no number, so none is taken for a length in another unit.
    """
    titles = [title.strip() or f"column {place}" for place, title in enumerate(header, 1)]
    spelled = [plain(title) for title in titles]
    meaning = {spelling: name for spelling, name in chosen.items() if spelling in spelled}
    parts = {*mappable(table)} - {column.name for column in table.columns}
    taken = {plain(name) for name in parts if name in meaning.values() or plain(name) in meaning}
    for use_aliases in (False, True):
        for column in (column for column in table.columns if column.name not in meaning.values()):
            for name in map(plain, column.aliases if use_aliases else (column.name,)):
                # A header that is mapped to a part counts as if it had that part's name.
                found = [s for s, own in meaning.items() if own in parts and plain(own) == name]
                if found := found or [name] * (name in spelled and name not in meaning):
                    meaning[found[0]] = column.name
                    break
    for spelling, title in zip(spelled, titles, strict=True):
        free = (column for column in table.columns if column.name not in meaning.values())
        if (
            spelling not in meaning
            and spelling not in wordy
            and (meant := units.meant_by(title, free))
        ):
            meaning[spelling] = meant.name
    taken |= {plain(column.name) for column in table.columns}
    return [
        meaning.get(spelling) or (own_name(title, titles) if spelling in taken else title)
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


def tall_rows(raw: Raw, unused: Sequence[str]) -> Iterator[Fault]:
    """Rows that are merged with the one above in all that counts. They would count twice."""
    for place, number in enumerate(raw.numbers if raw.inherited else ()):
        if place and (inherited := raw.inherited.get(number)):
            filled = [
                name
                for name, cells in raw.columns.items()
                if name not in unused and (cells[place] + cells[place - 1]).strip()
            ]
            if filled and inherited.issuperset(filled):
                cause = "All that is used of this row is merged with the one above. Make them one."
                yield Fault(cause, raw.source, number, filled[0])


def _unmerged(
    merged: Merged,
    table: Table,
    chosen: Mapping[str, str],
    header: Sequence[str],
    header_rows: range,
    body: Sequence[_Row],
    remarks: list[str],
) -> tuple[list[str], list[_Row]]:
    """One column for each merged header, and no rows that are only headings."""
    titles, rows = [*header], {number: [*row] for number, row in body}
    twins = [*merged.twins(header, header_rows)]
    for place in (place for own in twins for place in own[1:]):
        titles[place] = ""
    places = [place for place, title in enumerate(titles) if title.strip()]
    if headings := sorted({row + 1 for row in merged.headings(places)} & rows.keys()):
        remarks.append(_left_out("merged across the table", [(n, rows.pop(n)) for n in headings]))
    if shared := merged.shared({number - 1 for number in rows}, places):
        remarks.append(f"a merged cell ({listed(shared)}) was read for each cell that it covers")
    names = column_names(table, titles, chosen)
    for first, *others in twins:
        column = table.column(names[first])
        # Where a column takes one value, two that are joined do not fit, and so are refused.
        joint = (
            " " if column.type is MOMENT or (column.type is TEXT and not column.optional) else "; "
        )
        for row in rows.values():
            cells = dict.fromkeys(row[place] for place in (first, *others) if row[place].strip())
            broken = [cell for cell in cells if isinstance(cell, Broken)]
            row[first] = [*broken, *cells][0] if broken or len(cells) == 1 else joint.join(cells)
            row[others[0] : others[-1] + 1] = [""] * len(others)
    return titles, [*rows.items()]


def _left_out(where: str, rows: Sequence[_Row]) -> str:
    named = listed(f"{n} ({quoted(next(filter(str.strip, row)))})" for n, row in rows)
    return (
        f"rows {named}, {where}, were left out"
        if rows[1:]
        else f"row {named}, {where}, was left out"
    )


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

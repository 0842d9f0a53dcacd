"""Names that differ from what they refer to only in letter case, spaces or accents' encoding."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from solvers.core.cells import LIST, NOT
from solvers.core.references import (
    Renaming,
    Source,
    columns_of,
    items_in,
    names_in,
    renamed,
    selectable,
    selections_of,
    source_of,
    with_names,
)
from solvers.core.sheet import Sheet, Tables, patched
from solvers.core.words import closest, quoted
from storage.importers.selections import Speller

_MISSPELLING = 0.8
_MOST_COMPARED = 20_000  # Pairs of names in a column. Comparing is slow.


def respelled(tables: Tables, referred: Tables) -> dict[str, Sheet]:
    """Give each reference the spelling of what it refers to, where just one name can be meant."""
    return {name: _respelled(sheet, referred) for name, sheet in tables.items()}


def harmonised(tables: Tables) -> Tables:
    """One spelling for each skill, group and place: names that no table lists just once."""
    sources = {
        column.refers[:2]
        for sheet in tables.values()
        for column in sheet.table.columns
        if column.refers and column.refers.loose
    }
    sources |= {
        (table, name)
        for sheet in tables.values()
        for column in sheet.table.columns
        for table, name in column.type.names_from
        if table in tables and tables[table].table.column(name).type is LIST
    }
    renamings = (Renaming(source, _usual_spellings(tables, source)) for source in sorted(sources))
    return patched(tables, renamed(tables, *(own for own in renamings if own.names)))


def doubtful_names(tables: Tables) -> Iterator[str]:
    """Work may ask for a skill that nobody has, but one very like another is probably a slip."""
    for sheet in tables.values():
        for column in (c for c in sheet.table.columns if c.refers and c.refers.loose):
            table, source = source_of(sheet.table, column)
            known = _names(tables[table].columns[source])
            unknown = _names(sheet.columns[column.name]) - known
            for name in sorted(unknown) if len(unknown) * len(known) <= _MOST_COMPARED else ():
                meant = closest(name, known, _MISSPELLING)
                if meant and re.findall(r"\d", meant) == re.findall(r"\d", name):
                    hint = f"Did you mean {quoted(meant)}?"
                    yield f"{sheet.source}: {quoted(name)} is not in {table}. {hint}"


def _usual_spellings(tables: Tables, source: Source) -> dict[str, str]:
    """Two spellings that are each both held and asked for are two things."""
    held, asked = Counter[str](), Counter[str]()
    for sheet, column in columns_of(tables, source):
        for cell, count in Counter(sheet.columns[column.name]).items():
            (asked if column.refers else held).update(dict.fromkeys(names_in(cell), count))
    for sheet, column in selections_of(tables, source):
        items = (item for cell in {*sheet.columns[column.name]} for item in items_in(cell))
        asked.update(name for item in items if (name := item.removeprefix(NOT)) in held)
    alike = defaultdict(list)
    for name, _ in (held + asked).most_common():
        alike[folded(name)].append(name)
    return {
        name: names[0]
        for names in alike.values()
        if any(own in asked for own in names) and sum(n in held and n in asked for n in names) < 2
        for name in names[1:]
    }


def _respelled(sheet: Sheet, referred: Tables) -> Sheet:
    columns = dict(sheet.columns)
    for column in sheet.table.columns:
        if column.type.names_from and all(t in referred for t, _ in column.type.names_from):
            speller = Speller(column, selectable(referred, column), folded)
            spelled = {cell: speller.spelled(cell) for cell in {*columns[column.name]}}
            columns[column.name] = tuple(spelled[cell] for cell in columns[column.name])
        if not column.refers or column.refers.table not in referred:
            continue
        known = _names(referred[column.refers.table].columns[column.refers.column])
        spellings = defaultdict(list)
        for name in known:
            spellings[folded(name)].append(name)
        meant = {
            name: matches[0]
            for name in _names(columns[column.name]) - known
            if len(matches := spellings[folded(name)]) == 1
        }
        if meant:
            columns[column.name] = tuple(with_names(cell, meant) for cell in columns[column.name])
    return replace(sheet, columns=columns)


def _names(cells: Iterable[Any]) -> set[str]:
    return {name for cell in set(cells) for name in names_in(cell)}


def folded(name: str) -> str:
    """A spreadsheet may also have taken `007` for a number, and written it as `7` or `7.0`."""
    text = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    return re.sub(r"^0*(\d+)(?:\.0)?$", r"\1", text)

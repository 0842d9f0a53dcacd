"""Names that differ from what they refer to only in letter case, spaces or accents' encoding."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from solvers.core.references import names_in, with_names
from solvers.core.sheet import Sheet, Tables


def respelled(tables: Tables, referred: Tables) -> dict[str, Sheet]:
    """Give each reference the spelling of what it refers to, where just one name can be meant."""
    return {name: _respelled(sheet, referred) for name, sheet in tables.items()}


def _respelled(sheet: Sheet, referred: Tables) -> Sheet:
    columns = dict(sheet.columns)
    for column in sheet.table.columns:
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

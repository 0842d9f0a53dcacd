"""Sheets and headers that are mapped by hand, as `SHEET=TABLE` or `TABLE.HEADER=COLUMN`."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from solvers.core.errors import Fault, InputError
from solvers.core.words import did_you_mean, quoted
from solvers.kinds import KINDS
from storage.importers.grid import plain
from storage.importers.layout import mappable
from storage.importers.reading import LEFT_OUT, Reading
from storage.importers.tables import Import


def with_mappings(reading: Reading, pairs: Iterable[str], origin: str) -> Reading:
    """Faults name `origin` as their file."""
    tables, columns = dict[str, str](), dict[str, dict[str, str]]()
    known = defaultdict[str, set[str]](set)
    for table in (
        t for kind in KINDS.values() for t in (*Import.tables_of(kind), *kind.roster_tables)
    ):
        known[table.name].update(mappable(table))
    for pair in pairs:
        given, equals, meant = pair.rpartition("=")
        name, dot, header = given.partition(".")
        is_column = bool(dot) and name in known and not re.fullmatch("(?i)[ct]sv", header)
        offered = known[name] if is_column else known.keys()
        if not equals or meant not in {*offered, LEFT_OUT}:
            cause = f"Found {quoted(pair)}; expected SHEET=TABLE or TABLE.HEADER=COLUMN."
            raise InputError(Fault(cause + did_you_mean(meant, offered), origin))
        if is_column:
            columns.setdefault(name, {})[plain(header)] = meant
        else:
            tables[plain(re.sub(r"(?i)\.[ct]sv$", "", given))] = meant
    return replace(reading, tables=tables, columns=columns, is_typed=bool(tables or columns))

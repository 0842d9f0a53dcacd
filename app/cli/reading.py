"""The options that say how files are to be read."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import wraps

import click

from solvers.core.errors import Fault, InputError
from solvers.core.words import did_you_mean, quoted
from solvers.kinds import KINDS
from storage.importers.grid import plain
from storage.importers.reading import DATE_ORDERS, DECIMAL_MARKS, LEFT_OUT, Reading
from storage.importers.tables import Import


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """They reach the command as one `reading`."""

    @click.option(
        "--dates", type=click.Choice(DATE_ORDERS), help="The order in a date such as 3/4/2027."
    )
    @click.option(
        "--decimal", type=click.Choice(DECIMAL_MARKS), help="The decimal mark of numbers."
    )
    @click.option("--encoding", metavar="NAME", help="Of CSV files that are not UTF-8 or UTF-16.")
    @click.option(
        "--map",
        "pairs",
        multiple=True,
        metavar="FROM=TO",
        help="SHEET=TABLE, or TABLE.HEADER=COLUMN.",
    )
    @wraps(command)
    def with_reading(
        dates: str | None,
        decimal: str | None,
        encoding: str | None,
        pairs: Sequence[str],
        **rest: object,
    ) -> None:
        command(reading=Reading(dates, decimal, encoding, None, *_mappings(pairs)), **rest)

    return with_reading


def _mappings(pairs: Sequence[str]) -> tuple[dict[str, str], dict[str, dict[str, str]]]:
    tables, columns = dict[str, str](), dict[str, dict[str, str]]()
    known = defaultdict[str, set[str]](set)
    for table in (
        t for kind in KINDS.values() for t in (*Import.tables_of(kind), *kind.roster_tables)
    ):
        known[table.name].update(column.name for column in table.columns)
    for pair in pairs:
        given, equals, meant = pair.rpartition("=")
        name, dot, header = given.partition(".")
        is_column = bool(dot) and name in known
        offered = known[name] if is_column else known.keys()
        if not equals or meant not in {*offered, LEFT_OUT}:
            cause = f"Found {quoted(pair)}; expected SHEET=TABLE or TABLE.HEADER=COLUMN."
            raise InputError(Fault(cause + did_you_mean(meant, offered), "--map"))
        if is_column:
            columns.setdefault(name, {})[plain(header)] = meant
        else:
            tables[plain(re.sub(r"(?i)\.[ct]sv$", "", given))] = meant
    return tables, columns

"""The options that say how files are to be read."""

from collections.abc import Callable, Sequence
from functools import wraps

import click

from storage.importers.mapping import with_mappings
from storage.importers.reading import DATE_ORDERS, DECIMAL_MARKS, Reading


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
        command(reading=with_mappings(Reading(dates, decimal, encoding), pairs, "--map"), **rest)

    return with_reading

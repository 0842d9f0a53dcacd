"""Faults in `engagements` data that its declarations cannot express."""

from collections.abc import Iterator

from solvers.core.checks import LONGEST_PERIOD, setting_fault
from solvers.core.errors import Fault
from solvers.core.kind import Settings
from solvers.core.schema import cite_setting
from solvers.core.sheet import Tables
from solvers.core.words import quoted
from solvers.engagements.tables import DISTANCES, SETTINGS

MOST_NAMES = 30_000  # Of employees, and of engagements: the search numbers them in 16 bits.
MOST_CHOICES = 300_000_000


def check(tables: Tables, settings: Settings) -> Iterator[Fault]:
    yield from _missing_distances(tables)
    first, last = settings["first_day"], settings["last_day"]
    if first is None or last is None:
        return
    sizes = len(tables["employees"]), len(tables["engagements"])
    if last < first:
        start, end = (cite_setting(SETTINGS, key, bare=True) for key in ("first_day", "last_day"))
        cause = f"{end}, {quoted(last)}, is before {start}, {quoted(first)}."
        yield setting_fault(tables, "last_day", cause)
    elif last - first > LONGEST_PERIOD:
        cause = f"A period may last at most {LONGEST_PERIOD.days:,} days. Is a year mistyped?"
        yield setting_fault(tables, "last_day", cause)
    elif (
        max(sizes) > MOST_NAMES
        or sizes[0] * sizes[1] * ((last - first).days // 7 + 1) > MOST_CHOICES
    ):
        cause = (
            f"There may be at most {MOST_NAMES:,} employees or engagements, and employees times "
            f"engagements times weeks may be at most {MOST_CHOICES:,}."
        )
        yield tables["engagements"].fault(None, None, cause)


def _missing_distances(tables: Tables) -> Iterator[Fault]:
    known = {frozenset(pair) for _, *pair in tables["distances"].records("from", "to")}
    homes = {
        home: name for _, name, home in tables["employees"].records("employee", "location") if home
    }
    for number, site in tables["engagements"].records("location"):
        for home, employee in homes.items():
            if site and site != home and (pair := frozenset((home, site))) not in known:
                known.add(pair)
                cause = (
                    f"{DISTANCES.cited} has no row between {quoted(site)} and {quoted(home)}, "
                    f"where {employee} is based."
                )
                yield tables["engagements"].fault(number, "location", cause)

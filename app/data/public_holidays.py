"""A country's public holidays, each counted once."""

from collections.abc import Collection
from datetime import date, timedelta
from typing import NamedTuple

import holidays

_FURTHEST = timedelta(days=7)  # That a holiday is observed from its own day.


class Holiday(NamedTuple):
    """One that is observed on another day has two, and each is the other's `twin`."""

    day: date
    name: str
    twin: date | None = None
    is_substitute: bool = False

    def is_the_one(self, weekdays: Collection[int]) -> bool:
        """Of twins, the holiday's own day counts, unless there is work only on the other."""
        if self.twin is None:
            return True
        own, substitute = (self.twin, self.day) if self.is_substitute else (self.day, self.twin)
        is_moved = own.weekday() not in weekdays and substitute.weekday() in weekdays
        return is_moved == self.is_substitute


def public_holidays(country: str, region: str | None, first: date, last: date) -> list[Holiday]:
    years = range((first - _FURTHEST).year, (last + _FURTHEST).year + 1)
    calendar = holidays.country_holidays(country, region, years)
    own = dict(holidays.country_holidays(country, region, years, observed=False))
    found = {day: Holiday(day, name) for day, name in calendar.items()}
    for day in sorted(found.keys() - own.keys()):
        near = [d for d in own if d in found and not found[d].twin and abs(d - day) <= _FURTHEST]
        # Some countries call it only a substitute, without the holiday's name.
        sources = [d for d in near if any(n in found[day].name for n in own[d].split("; "))] or [
            d for d in near if d < day and d.weekday() in calendar.weekend
        ]
        if sources:
            _, _, source = min(
                (d.weekday() not in calendar.weekend, abs(d - day), d) for d in sources
            )
            found[day] = found[day]._replace(twin=source, is_substitute=True)
            found[source] = found[source]._replace(twin=day)
    return [found[day] for day in sorted(found) if first <= day <= last]

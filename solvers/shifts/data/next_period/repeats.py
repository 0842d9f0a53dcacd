"""Dated `demand` and `cover`, repeated by weekday over the next period."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from datetime import date, datetime, time, timedelta

from solvers.core.sheet import Row, Sheet

_DAY = timedelta(1)


def days_from(first: date, last: date) -> list[date]:
    return [first + timedelta(day) for day in range((last - first).days + 1)]


def models(old: list[date], new: list[date], holidays: Collection[date]) -> dict[date, date]:
    """For each new day, the old one that it repeats. Whole weeks come round in their order.

    A holiday is no model for an ordinary day, if another day with that weekday is at hand.
    """
    cycle, found = 7 * max(1, len(old) // 7), {}
    for day in new:
        usual = day - timedelta(cycle * -((old[-1] - day).days // cycle))
        if alike := old[(day - old[0]).days % 7 :: 7]:
            found[day] = min(alike, key=lambda own: (own in holidays, abs(own - usual)))
    return found


def cover(sheet: Sheet, first: date, repeated: Mapping[date, date]) -> tuple[list[Row], list[Row]]:
    """The rows that were entered ahead, and the repeats that they leave room for."""
    ahead, by_day = list[Row](), defaultdict[date, list[Row]](list)
    for row in sheet.rows():
        (ahead if row["day"] >= first else by_day[row["day"]]).append(row)
    given = {(row["day"], row["rule"]) for row in ahead}
    repeats = (
        {**row, "day": day} for day, model in repeated.items() for row in by_day.get(model, ())
    )
    return ahead, [row for row in repeats if (row["day"], row["rule"]) not in given]


def demand(sheet: Sheet, first: date, repeated: Mapping[date, date]) -> tuple[list[Row], list[Row]]:
    """The same. A row belongs to the day on which it starts."""
    ahead, by_day = list[Row](), defaultdict[date, list[Row]](list)
    for row in (piece for whole in sheet.rows() for piece in _by_days(whole)):
        (ahead if row["start"].date() >= first else by_day[row["start"].date()]).append(row)
    given, repeats = defaultdict[tuple[date, str], list[Row]](list), list[Row]()
    for row in ahead:
        for day in days_from(row["start"].date() - _DAY, row["end"].date()):
            given[day, row["skill"]].append(row)
    for day, model in repeated.items():
        for row in by_day.get(model, ()):
            spans = [(row["start"] + (day - model), row["end"] + (day - model))]
            for other in given.get((day, row["skill"]), ()):
                sides = (
                    side
                    for start, end in spans
                    for side in ((start, min(end, other["start"])), (max(start, other["end"]), end))
                )
                spans = [(start, end) for start, end in sides if start < end]
            repeats += ({**row, "start": start, "end": end} for start, end in spans)
    return ahead, repeats


def _by_days(row: Row) -> Iterator[Row]:
    """One that lasts more than a day is cut at each midnight."""
    start, end = row["start"], row["end"]
    if end - start <= _DAY:
        yield row
        return
    while start < end:
        midnight = datetime.combine(start.date() + _DAY, time())
        yield {**row, "start": start, "end": min(midnight, end)}
        start = midnight

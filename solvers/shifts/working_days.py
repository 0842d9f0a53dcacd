"""Choosing the days that someone works, so that their pattern and weekday limits both hold.

It is a b-matching of weeks to weekdays: greedy, and then by augmenting paths. The fewest of each
weekday are met first, and a path that adds a day never takes one from a weekday.
"""

from collections.abc import Collection, Sequence
from itertools import pairwise
from random import Random

from solvers.shifts.model import Range


def working_days(
    open_days: Collection[int],
    fixed: Collection[int],
    most: Sequence[int],
    weekdays: Sequence[Range],
    chance: Random,
) -> set[int]:
    """As many days as can be, up to `most` in each week. The `fixed` days are among them."""
    chosen = set(fixed)
    by_weekday = [sum(day % 7 == weekday for day in chosen) for weekday in range(7)]

    def add_to(week: int, room: Sequence[int]) -> bool:
        days = (7 * week + weekday for weekday in chance.sample(range(7), 7))
        free = [day for day in days if day in open_days and day not in chosen]
        roomy = [weekday for weekday in range(7) if by_weekday[weekday] < room[weekday]]
        path = [day for day in free if day % 7 in roomy][:1]
        if free and roomy and not path:
            unchosen = [day for day in open_days if day not in chosen]
            path = _augmenting_path(week, unchosen, chosen.difference(fixed), roomy)
        if path:
            chosen.symmetric_difference_update(path)
            by_weekday[path[-1] % 7] += 1
        return bool(path)

    for room in zip(*weekdays, strict=True):
        for week in chance.sample(range(len(most)), len(most)) if any(room) else ():
            for _ in range(
                most[week] - sum(day in chosen for day in range(7 * week, 7 * week + 7))
            ):
                if not add_to(week, room):
                    break
    return chosen


def _augmenting_path(
    week: int, free: Collection[int], movable: Collection[int], roomy: Collection[int]
) -> list[int]:
    """Days to take and to give up in turn, from a week to a weekday with room. Empty if none."""
    import networkx as nx  # It is slow to load, and most contracts never get here.

    # A week's node is its number, and a weekday's is the complement of its number.
    residual = nx.DiGraph()
    residual.add_edges_from((day // 7, ~(day % 7), {"day": day}) for day in sorted(free))
    residual.add_edges_from((~(day % 7), day // 7, {"day": day}) for day in sorted(movable))
    paths = nx.single_source_shortest_path(residual, week)
    nodes = min((paths[~weekday] for weekday in roomy if ~weekday in paths), key=len, default=())
    return [residual.edges[edge]["day"] for edge in pairwise(nodes)]

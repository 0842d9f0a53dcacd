"""Choosing the days that someone works, so that their pattern and weekday limits both hold.

It is a matching of weeks to weekdays. The fewest of each weekday are met first, and paths that add
a day never take one from a weekday.
"""

from collections.abc import Collection, Sequence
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

    def add_to(week: int, room: Sequence[int], seen: set[int]) -> bool:
        for weekday in chance.sample(range(7), 7):
            day = 7 * week + weekday
            if weekday in seen or day in chosen or day not in open_days:
                continue
            seen.add(weekday)
            others = (
                other
                for other in range(weekday, 7 * len(most), 7)
                if other in chosen and other not in fixed
            )
            if by_weekday[weekday] < room[weekday]:
                by_weekday[weekday] += 1
            elif (
                moved := next((d for d in others if add_to(d // 7, room, seen)), None)
            ) is not None:
                chosen.remove(moved)
            else:
                continue
            chosen.add(day)
            return True
        return False

    for room in zip(*weekdays, strict=True):
        for week in chance.sample(range(len(most)), len(most)) if any(room) else ():
            for _ in range(
                most[week] - sum(day in chosen for day in range(7 * week, 7 * week + 7))
            ):
                if not add_to(week, room, set()):
                    break
    return chosen

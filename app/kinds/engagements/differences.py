"""Where two rosters differ, as runs of days."""

from collections import defaultdict
from itertools import groupby

from app.board.picture import Difference
from app.kinds.engagements.blocks import Booked
from solvers.core.clock import days_text
from solvers.core.words import listed
from solvers.engagements.model import Instance, Roster


def differences(instance: Instance, first: Roster, second: Roster) -> list[Difference]:
    days: dict[tuple[int, int], tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, roster in enumerate((first, second)):
        for employee, day, engagement, _, _ in sorted(roster):
            days[employee, day][side].append(engagement)
    changed = sorted((*key, sides) for key, sides in days.items() if sides[0] != sides[1])

    def run_of(item: tuple[int, tuple[int, int, object]]) -> object:
        """Equal for one person's successive working days with the same change."""
        number, (employee, day, sides) = item
        return employee, sides, instance.places[day] - number if day in instance.places else (day,)

    found = []
    for _, numbered in groupby(enumerate(changed), run_of):
        run = [change for _, change in numbered]
        employee, first_day, sides = run[0]
        before, after = (listed(instance.engagements[e] for e in side) or "free" for side in sides)
        keys = [Booked(employee, day, engagement) for _, day, _ in run for engagement in sides[1]]
        found.append(
            Difference(
                instance.employees[employee], days_text(first_day, run[-1][1]), before, after, keys
            )
        )
    return found

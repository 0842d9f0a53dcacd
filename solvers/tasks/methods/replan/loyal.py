"""The price search, with each window ever more loyal to the tasks that it had.

In a tight plan this finds far fewer changes than chains do, since it moves whole runs of tasks.
"""

from collections.abc import Iterator

from solvers.core.budget import Run
from solvers.core.chance import Dice
from solvers.tasks.methods.auto.covers import assignments_of, salvage, shifts_by_window
from solvers.tasks.methods.auto.search import Cover, Search
from solvers.tasks.model import Instance, Roster
from solvers.tasks.parts import Part, split

LOYALTIES = (0.05, 0.1, 0.2, 0.3, 0.45, 0.7)
PRICE_STEPS = 0.03, 0.015
MOST_SLICES = 40  # For one loyalty.


def loyal_roster(
    instance: Instance, start: Roster, covering: Roster, run: Run, dice: Dice
) -> Roster:
    """It covers as much as `covering`, and is meant to be nearer to the start."""
    roster = [item for item in start if item.pinned]
    both = [shifts_by_window(instance, each) for each in (start, covering)]
    for part in split(instance, roster).parts:
        home, known = (salvage(part, shifts) for shifts in both)
        found = _ever_more_loyal(part, home, known.open_places, run, dice)
        old = {*zip(home.windows, home.tasks, strict=True)}
        nearest = min(
            (known, *found),
            key=lambda cover: len({*zip(cover.windows, cover.tasks, strict=True)} - old),
        )
        roster += assignments_of(instance, part, nearest)
    return tuple(roster)


def _ever_more_loyal(part: Part, home: Cover, goal: int, run: Run, dice: Dice) -> Iterator[Cover]:
    for loyalty in LOYALTIES if home.open_places > goal else ():
        search = Search(part, dice, PRICE_STEPS)
        search.lean_toward(home, loyalty)
        for _ in range(MOST_SLICES):
            if not run.next_slice():
                return
            if cover := search.seek(goal):
                yield cover
                break
        else:
            return

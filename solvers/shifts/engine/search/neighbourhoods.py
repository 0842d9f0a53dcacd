"""Large neighbourhood search: which people and days to plan anew, by a dive or by sweeps."""

import numpy as np

from solvers.core.arrays import Flags
from solvers.shifts.engine.search.improver import Improver

SMALLEST_SHARE, MOST_DAYS_FREED = 0.1, 2500
MOST_DAYS_FREED_TO_MEND = 700
FEWEST_PEOPLE, FEWEST_DAYS = 3, 5
SWEEPS = 60
MEMORY, OTHER_SHARE = 0.97, 0.12  # Of the work that the preferred way gets.


class Neighbourhoods:
    """While a must is broken, or with `is_mending`, each is drawn around a breach or a change."""

    def __init__(self, improver: Improver, is_mending: bool) -> None:
        self._improver, self._is_mending = improver, is_mending
        self._people = np.flatnonzero(improver.is_open.any(axis=1))
        self._days = np.flatnonzero(improver.is_open.any(axis=0))
        self._work = {False: 0.0, True: 0.0}  # Lately, by whether it was sweeps.

    def revisit(self, prefers_sweeps: bool) -> bool:
        """Whether the roster gained."""
        improver, is_free = self._improver, self._draw()
        before, work = improver.standing, improver.master.work
        is_other_due = self._work[not prefers_sweeps] < OTHER_SHARE * self._work[prefers_sweeps]
        sweeps = prefers_sweeps != (is_other_due and not self._is_mending)
        if sweeps:
            improver.sweep(is_free, int(SWEEPS * 4 ** (improver.rng.random() - 0.5)))
        else:
            improver.dive(is_free)
        self._work = {way: MEMORY * own for way, own in self._work.items()}
        self._work[sweeps] += improver.master.work - work
        return improver.standing < before

    def _draw(self) -> Flags:
        improver, count, days = self._improver, len(self._people), len(self._days)
        rng, most = improver.rng, MOST_DAYS_FREED_TO_MEND if self._is_mending else MOST_DAYS_FREED
        share = min(1.0, most / (count * days)) * SMALLEST_SHARE ** rng.random() ** 1.5
        by_days = share ** rng.choice([0.5, 1.0] if self._is_mending else [0.0, 0.5, 1.0])
        length = min(days, max(FEWEST_DAYS, round(by_days * days)))
        first = int(rng.integers(-length // 2, days - length // 2))
        size = max(FEWEST_PEOPLE, round(share / by_days * count))
        is_focused = self._is_mending or (improver.standing.breach and rng.random() < 0.5)
        trouble = improver.trouble(improver.choices) & bool(is_focused)
        if len(hot := np.flatnonzero(trouble[:, self._days].any(axis=0))):
            first = int(rng.choice(hot)) - int(rng.integers(length // 4, length - length // 4))
            size = max(size, round(most / length * rng.random()))
        span = self._days[min(max(0, first), days - length) :][:length]
        order = rng.random(len(improver.is_open)) - trouble[:-1, span].any(axis=1)
        is_free = np.zeros(improver.is_open.shape, bool)
        is_free[np.ix_(self._people[order[self._people].argsort()[:size]], span)] = True
        return is_free & improver.is_open

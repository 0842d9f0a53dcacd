"""Which part of a roster to free next: some people, over some days."""

import numpy as np

from solvers.core.arrays import Flags
from solvers.shifts.engine.diving import Diver
from solvers.shifts.engine.T import T

SMALLEST_SHARE, MOST_DAYS_FREED = T("small", 0.1), T("freed", 2500)
MOST_DAYS_FREED_TO_MEND = 700
FEWEST_PEOPLE, FEWEST_DAYS = 3, 5


class Neighbourhoods:
    """While a must is broken, or with `is_mending`, each is drawn around a breach or a change."""

    def __init__(self, diver: Diver, is_mending: bool) -> None:
        self._diver, self._is_mending = diver, is_mending
        self._people = np.flatnonzero(diver.is_open.any(axis=1))
        self._days = np.flatnonzero(diver.is_open.any(axis=0))

    def draw(self) -> Flags:
        diver, rng, count, days = self._diver, self._diver.rng, len(self._people), len(self._days)
        most = MOST_DAYS_FREED_TO_MEND if self._is_mending else MOST_DAYS_FREED
        share = min(1.0, most / (count * days)) * SMALLEST_SHARE ** rng.random() ** 1.5
        by_days = share ** rng.choice([0.5, 1.0] if self._is_mending else [0.0, 0.5, 1.0])
        length = min(days, max(FEWEST_DAYS, round(by_days * days)))
        first = int(rng.integers(-length // 2, days - length // 2))
        size = max(FEWEST_PEOPLE, round(share / by_days * count))
        order = rng.random(len(diver.is_open))
        if self._is_mending or diver.standing.breach:
            trouble = self._trouble()
            if len(hot := np.flatnonzero(trouble.any(axis=0)[self._days])):
                first = int(rng.choice(hot)) - int(rng.integers(length // 4, length - length // 4))
                size = max(size, round(most / length * rng.random()))
        first = min(max(0, first), days - length)
        span = self._days[first : first + length]
        if self._is_mending or diver.standing.breach:
            order -= trouble[:-1, span].any(axis=1)
        is_free = np.zeros(diver.is_open.shape, bool)
        is_free[np.ix_(self._people[order[self._people].argsort()[:size]], span)] = True
        return is_free & diver.is_open

    def _trouble(self) -> Flags:
        """(people + 1, days): where something is changed or broken. The last row is for rows."""
        master, diver = self._diver.master, self._diver
        held, rows = master.columns.held, master.columns.rows
        trouble = np.zeros((len(held) + 1, diver.is_open.shape[1]), bool)
        trouble[:-1] = ((held["breach"] * held["weight"]).sum(axis=1) > 0)[:, None]
        if self._is_mending:
            trouble[:-1] |= diver.choices != master.problem.model.homes
        is_urgent = np.maximum(rows["under"], rows["over"]) > master.problem.scales.dearest
        trouble[-1, rows["day"][is_urgent & (abs(master.misses()) > 0.5)]] = True
        return trouble

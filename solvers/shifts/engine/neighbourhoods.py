"""Adaptive large neighbourhood search (after Ropke and Pisinger 2006): which part of a roster to
plan anew, and whether by a dive or by sweeps. What has gained lately gets more of the work.
"""

import numpy as np

from solvers.core.arrays import Flags
from solvers.shifts.engine.improver import Improver
from solvers.shifts.engine.T import T

SMALLEST_SHARE, MOST_DAYS_FREED = T("small", 0.1), T("freed", 2500)
MOST_DAYS_FREED_TO_MEND = 700
FEWEST_PEOPLE, FEWEST_DAYS = 3, 5
SWEEPS = T("nsw", 60)
DIVE, SWEEP = range(2)
MEMORY, LEAST_SHARE = 0.9, 0.15


class Neighbourhoods:
    """While a must is broken, or with `is_mending`, each is drawn around a breach or a change."""

    def __init__(self, improver: Improver, is_mending: bool) -> None:
        self._improver, self._is_mending = improver, is_mending
        self._people = np.flatnonzero(improver.is_open.any(axis=1))
        self._days = np.flatnonzero(improver.is_open.any(axis=0))
        self._successes, self._work = np.zeros(2), np.zeros(2)

    def revisit(self) -> bool:
        """Whether the roster gained."""
        improver, is_free = self._improver, self._draw()
        before, work = improver.standing, improver.master.work
        shares = (self._successes + LEAST_SHARE) ** 2
        way = DIVE if self._is_mending else int((self._work / shares).argmin())
        way = T("way", way)
        if way == DIVE:
            improver.dive(is_free)
        else:
            improver.sweep(is_free, int(SWEEPS * 4 ** (improver.rng.random() - 0.5)))
        self._work *= MEMORY
        self._work[way] += improver.master.work - work
        if gained := improver.standing < before:
            self._successes *= MEMORY
            self._successes[way] += 1
        self.last = way, is_free.any(axis=1).sum(), is_free.any(axis=0).sum()
        return gained

    def _draw(self) -> Flags:
        improver, count, days = self._improver, len(self._people), len(self._days)
        rng, most = improver.rng, MOST_DAYS_FREED_TO_MEND if self._is_mending else MOST_DAYS_FREED
        share = min(1.0, most / (count * days)) * SMALLEST_SHARE ** rng.random() ** 1.5
        by_days = share ** rng.choice([0.5, 1.0] if self._is_mending else [0.0, 0.5, 1.0])
        length = min(days, max(FEWEST_DAYS, round(by_days * days)))
        first = int(rng.integers(-length // 2, days - length // 2))
        size = max(FEWEST_PEOPLE, round(share / by_days * count))
        is_focused = self._is_mending or (improver.standing.breach and rng.random() < 0.5)
        trouble = (
            self._trouble()
            if is_focused
            else np.zeros((len(improver.is_open) + 1, len(improver.is_open.T)), bool)
        )
        if len(hot := np.flatnonzero(trouble.any(axis=0)[self._days])):
            first = int(rng.choice(hot)) - int(rng.integers(length // 4, length - length // 4))
            size = max(size, round(most / length * rng.random()))
        span = self._days[min(max(0, first), days - length) :][:length]
        order = rng.random(len(improver.is_open)) - trouble[:-1, span].any(axis=1)
        is_free = np.zeros(improver.is_open.shape, bool)
        is_free[np.ix_(self._people[order[self._people].argsort()[:size]], span)] = True
        return is_free & improver.is_open

    def _trouble(self) -> Flags:
        """(people + 1, days): where something is changed or broken. The last row is for rows."""
        master, choices = self._improver.master, self._improver.choices
        held, rows = master.columns.held, master.columns.rows
        trouble = np.zeros((len(held) + 1, choices.shape[1]), bool)
        trouble[:-1] = ((held["breach"] * held["weight"]).sum(axis=1) > 0)[:, None]
        if self._is_mending:
            trouble[:-1] |= choices != master.problem.model.homes
        is_urgent = np.maximum(rows["under"], rows["over"]) > master.problem.scales.dearest
        trouble[-1, rows["day"][is_urgent & (abs(master.misses()) > 0.5)]] = True
        return trouble

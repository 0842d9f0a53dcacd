"""Large neighbourhood search: which people and days to plan anew, by a dive or by sweeps."""

import numpy as np

from solvers.core.arrays import Flags
from solvers.shifts.engine.improver import Improver
from solvers.shifts.engine.T import T

SMALLEST_SHARE, MOST_DAYS_FREED = T("small", 0.1), T("freed", 2500)
MOST_DAYS_FREED_TO_MEND = 700
FEWEST_PEOPLE, FEWEST_DAYS = 3, 5
SWEEPS = T("nsw", 60)
MEMORY, OTHER_SHARE = 0.97, T("other", 0.12)  # Of the work that the preferred way gets.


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
        self.last = sweeps, is_free.any(axis=1).sum(), is_free.any(axis=0).sum()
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

"""One search of one part, with a fixed number of windows open."""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.chance import Dice
from solvers.tasks.methods.auto.sweeps import (
    PENALTY,
    State,
    close_weakest,
    refill,
    set_values,
    sweep_until,
)
from solvers.tasks.parameters import FIRST_STEP, LAST_STEP
from solvers.tasks.parts import Part

# Long steps find the prices' level; short ones let a tight roster settle. Then it starts over.
SWEEPS_TO_HALVE_STEP = 100
SWEEPS_PER_ROUND = 20_000
CEILING = 4.0  # On prices, where some places must stay open.
_NO_CEILING = 1e9


class Cover(NamedTuple):
    """A valid, perhaps partial, roster of a part. Better ones sort first."""

    open_places: int
    shifts: int  # Beyond the pinned ones.
    windows: Ints
    tasks: Ints

    @classmethod
    def of(cls, part: Part, windows: Ints, tasks: Ints) -> "Cover":
        """Drop holders beyond each task's demand, first from the shifts that might then end."""
        demand, pinned = part.options.demand, part.options.pinned
        size = np.bincount(windows, minlength=len(pinned))
        order = np.lexsort((-size[windows], ~pinned[windows], tasks))
        windows, tasks = windows[order], tasks[order]
        kept = np.arange(len(tasks)) - tasks.searchsorted(tasks) < demand[tasks]
        windows, tasks = windows[kept], tasks[kept]
        shifts = int((~pinned[np.unique(windows)]).sum())
        return cls(int(demand.sum()) - len(tasks), shifts, windows, tasks)


class Search:
    def __init__(
        self,
        part: Part,
        dice: Dice,
        price_steps: tuple[float, float] = (FIRST_STEP.default, LAST_STEP.default),
    ) -> None:
        self._first_step, self._last_step = price_steps
        self._part, self._options = part, part.options
        tasks, windows = len(part.tasks), len(part.windows)
        length = part.end - part.start
        self._state = State(
            price=length / length.mean(),
            urgency=np.zeros(tasks),
            holders=np.zeros(tasks, np.int64),
            is_open=np.zeros(windows, bool),
            size=np.zeros(windows, np.int64),
            held=np.zeros(len(part.options.task), np.int64),
            order=np.arange(windows, dtype=np.int64),
            value=np.zeros(tasks),
            best_of_first=np.zeros(tasks + 1),
            chosen=np.zeros(tasks, np.int64),
            dice=dice,
            homes=np.zeros(0, np.int64),
            first_home=np.zeros(windows + 1, np.int64),
            loyalty=np.zeros(1),
        )
        self._sweeps = 0

    def greedy(self) -> Cover:
        """One pass, the most capable windows first, in which no task is taken once too often."""
        state = self._state
        self.open_only(np.ones_like(state.is_open))
        state.order[:] = np.lexsort((-np.diff(self._options.first), ~self._options.pinned))
        penalty = 4 * float(state.price.max())
        set_values(self._options, state, penalty)
        refill(self._options, state, penalty)
        return self._cover()

    def open_only(self, windows: Flags) -> None:
        """Start again from empty shifts in these windows and the pinned ones. Prices stay."""
        self._state.is_open[:] = windows | self._options.pinned
        self._state.size[:] = 0
        self._state.holders[:] = 0
        self._sweeps = 0

    def resume_from(self, cover: Cover, closing: int) -> None:
        """Take over a roster's shifts, and close the weakest of them."""
        state = self._state
        size = np.bincount(cover.windows, minlength=len(state.size))
        self.open_only(size > 0)
        state.size[:] = size
        state.held[self._places()] = cover.tasks[np.argsort(cover.windows)]
        state.holders[:] = np.bincount(cover.tasks, minlength=len(state.holders))
        set_values(self._options, state, PENALTY)
        for _ in range(closing):
            close_weakest(self._options, state, PENALTY)

    def lean_toward(self, home: Cover, loyalty: float) -> None:
        """Go on from this roster with every window open, each valuing its own tasks more."""
        self.resume_from(home, closing=0)
        self._state.is_open[:] = True
        order = np.argsort(home.windows, kind="stable")
        first = home.windows[order].searchsorted(np.arange(len(self._state.first_home)))
        self._state = self._state._replace(homes=home.tasks[order], first_home=first)
        self._state.loyalty[0] = loyalty

    def seek(self, open_places: int) -> Cover | None:
        """Go on for one slice, or until a roster leaves at most this many places open."""
        sweeps = self._part.sweeps_per_slice
        age = self._sweeps % SWEEPS_PER_ROUND / SWEEPS_TO_HALVE_STEP
        # Prices must climb to the ceiling before the right tasks are left open.
        last_step = self._first_step / 4 if open_places else self._last_step
        step = max(last_step, self._first_step / (1 + age))
        self._sweeps += sweeps
        ceiling = CEILING if open_places else _NO_CEILING
        found = sweep_until(self._options, self._state, open_places, sweeps, step, ceiling)
        return self._cover() if found else None

    def _places(self) -> Ints:
        """Where in `held` the shifts' tasks are, window by window."""
        size = self._state.size
        skipped = self._options.first[:-1] - (size.cumsum() - size)
        places: Ints = np.arange(size.sum()) + np.repeat(skipped, size)
        return places

    def _cover(self) -> Cover:
        size = self._state.size
        windows = np.repeat(np.arange(len(size)), size)
        return Cover.of(self._part, windows, self._state.held[self._places()])

"""What all threads know about one part: its best roster and its bounds."""

import threading
from collections.abc import Callable

from solvers.core.arrays import Floats
from solvers.tasks.bound import peak_bound
from solvers.tasks.methods.auto.search import Cover
from solvers.tasks.parts import Part


class Record:
    """`least_shifts` holds for every roster that covers as much as `best` does."""

    def __init__(
        self,
        part: Part,
        first: Cover,
        price_steps: tuple[float, float],
        on_change: Callable[[], None],
    ) -> None:
        self.price_steps = price_steps
        self.part = part
        self.best = first
        self.least_open_places = 0
        self.least_shifts = peak_bound(part, first.open_places)
        self.usage: Floats | None = None  # How much the relaxation uses each window.
        self._on_change = on_change
        self._lock = threading.Lock()

    @property
    def covers_most(self) -> bool:
        return self.best.open_places <= self.least_open_places

    @property
    def proven(self) -> bool:
        with self._lock:
            return self.covers_most and self.best.shifts <= self.least_shifts

    def offer(self, cover: Cover | None) -> None:
        with self._lock:
            if cover is None or cover[:2] >= self.best[:2]:
                return
            self.least_shifts = max(self.least_shifts, peak_bound(self.part, cover.open_places))
            self.best = cover
        self._on_change()

    def raise_least_shifts(self, bound: int) -> None:
        with self._lock:
            if bound <= self.least_shifts:
                return
            self.least_shifts = bound
        self._on_change()

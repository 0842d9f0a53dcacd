"""Following a solve from another thread."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from typing import Any, NamedTuple

from solvers.core.assessing import assess_roster
from solvers.core.budget import Progress
from solvers.core.dataset import Assessment, Dataset
from solvers.core.sheet import Tables, patched
from solvers.core.strays import find_strays

_MOST_SHARE = 0.1  # Of the time: looking at the best so far must not slow finding it.
_POLL_SECONDS = 0.05


class Looker(NamedTuple):
    """`look` takes the best so far and the bound, at least `seconds` apart."""

    seconds: float
    look: Callable[[Assessment, float | None], object]


class Watch:
    def __init__(self, data: Dataset, start: Tables | None) -> None:
        start = start or data.blank_roster()
        self._data, self._start = data, patched(start, find_strays(start, data.tables)[0])
        self._latest: Progress | None = None

    def note(self, progress: Progress) -> None:
        self._latest = progress

    def follow(
        self, running: Future[Any], lookers: Sequence[Looker], is_ending: Callable[[], bool]
    ) -> None:
        """Show each looker every new best that it has time for, until the solve has ended.

        If it fails, they are shown the last.
        """
        seen = dict[Looker, Progress]()
        due = {looker: time.perf_counter() + looker.seconds for looker in lookers}
        while not wait([running], _POLL_SECONDS).done:
            for looker in lookers:
                progress = self._latest
                if (
                    progress
                    and time.perf_counter() >= due[looker]
                    and seen.get(looker) is not progress
                    and not is_ending()
                ):
                    began = time.thread_time()  # Waiting for a core takes nothing from the solve.
                    self._show(looker, progress)
                    seen[looker], spent = progress, time.thread_time() - began
                    due[looker] = time.perf_counter() + max(looker.seconds, spent / _MOST_SHARE)
        if running.exception() and self._latest:
            for looker in lookers:
                self._show(looker, self._latest)

    def _show(self, looker: Looker, progress: Progress) -> None:
        looker.look(assess_roster(self._data, progress.roster(), self._start), progress.bound)

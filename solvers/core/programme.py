"""A mixed-integer programme, and solving it with HiGHS or CP-SAT in a process of its own.

Either can go many seconds without looking for a request to stop, and the two cannot be loaded
together. A process can be ended at once, and takes its memory with it.
"""

import pickle
import queue
import threading
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from solvers.core.arrays import Flags, Floats, Ints
from solvers.core.budget import Run
from solvers.core.errors import Fault, InputError
from solvers.core.processes import SPARES, Process, end

HIGHS = "solvers.core.highs_process"
CP_SAT = "solvers.core.cp_sat_process"  # It takes whole-number columns and factors only.
_POLL_SECONDS = 0.02
_MOST_SECONDS_TO_KEEP = 3  # After more work, a process may hold much memory.
_TOLERANCE = 1e-6  # A solver's bounds are good to about this.
_MOST_GRAINS = 1e7
_LARGEST_VALUE = 1e4


class Programme:
    """Maximise over columns from 0 to their upper limits, with each row within its limits."""

    def __init__(self) -> None:
        self.column_count = self.row_count = 0
        self._columns: list[tuple[Floats, Floats, Floats, Flags]] = []
        self._limits: list[Floats] = []
        self._floors: list[Floats] = []
        self._entries: list[tuple[Ints, Ints, Floats]] = []

    def columns(
        self, value: ArrayLike, upper: ArrayLike = 1.0, lower: ArrayLike = 0.0, whole: bool = False
    ) -> Ints:
        """Add a column for each value, and give their numbers."""
        values, lowers, uppers = (
            np.array(a, float) for a in np.broadcast_arrays(value, lower, upper)
        )
        self._columns.append((values, lowers, uppers, np.full(len(values), whole)))
        self.column_count += len(values)
        return np.arange(self.column_count - len(values), self.column_count)

    def set_values(self, values: Floats) -> None:
        """For all columns at once, where their unit is known only when all are there."""
        _, lowers, uppers, whole = map(np.concatenate, zip(*self._columns, strict=True))
        self._columns = [(values, lowers, uppers, whole)]

    def rows(self, limit: ArrayLike, floor: ArrayLike = -np.inf) -> Ints:
        self._limits.append(np.array(limit, float))
        self._floors.append(np.broadcast_to(np.array(floor, float), np.shape(limit)))
        self.row_count += len(self._limits[-1])
        return np.arange(self.row_count - len(self._limits[-1]), self.row_count)

    def add(self, rows: ArrayLike, columns: ArrayLike, factors: ArrayLike = 1.0) -> None:
        row, column, factor = np.broadcast_arrays(rows, columns, factors)
        self._entries.append((row.astype(np.int64), column.astype(np.int64), factor.astype(float)))

    def require(self, limit: ArrayLike, *terms: tuple[ArrayLike, ArrayLike]) -> Ints:
        """Add rows that each hold one column of every term. A term is its factors and columns."""
        shape = np.broadcast_shapes(
            np.shape(limit), *(np.shape(columns) for _, columns in terms), 1
        )
        rows = self.rows(np.broadcast_to(limit, shape))
        for factors, columns in terms:
            self.add(rows, columns, factors)
        return rows

    def arrays(self) -> dict[str, ArrayLike]:
        value, lower, upper, whole = map(np.concatenate, zip(*self._columns, strict=True))
        row, column, factor = map(np.concatenate, zip(*self._entries, strict=True))
        cells, place = np.unique(row * self.column_count + column, return_inverse=True)
        row, column = np.divmod(cells, self.column_count)
        return {
            "value": value,
            "lower": lower,
            "upper": upper,
            "whole": whole,
            "limit": np.concatenate(self._limits),
            "floor": np.concatenate(self._floors),
            "first": row.searchsorted(np.arange(self.row_count)),
            "column": column,
            "factor": np.bincount(place, factor),
        }


def require_size(method: str, size: int, most: int, what: str, advice: str = "plan less") -> None:
    if size > most:
        cause = f"`{method}` takes at most {most:,} {what}, and this instance has {size:,}."
        raise InputError(Fault(f"{cause} Use `auto`, which also gives a bound, or {advice}."))


def widened(bound: float) -> float:
    return bound + _TOLERANCE * max(1.0, abs(bound))


class Scale:
    """The unit of a programme's values: their `grain` if that keeps them whole and small."""

    def __init__(self, largest: float, grain: float) -> None:
        self._is_whole = largest < grain * _MOST_GRAINS
        self.unit = grain if self._is_whole else largest / _LARGEST_VALUE or 1.0

    def value(self, amount: Any) -> Any:
        return np.round(amount / self.unit) if self._is_whole else amount / self.unit

    def bound(self, found: float) -> float:
        """A solver's bound as one that is sure to hold, in the objective's own units."""
        return (found if self._is_whole else widened(found)) * self.unit


@dataclass(frozen=True)
class Finding:
    """A better solution, a better bound, or both. With `optimal`, the solution is proven best."""

    solution: Floats | None = None
    bound: float | None = None
    optimal: bool = False


def findings(
    programme: Programme, solver: str, run: Run, start: tuple[Ints, Floats]
) -> Iterator[Finding]:
    """Solve until the run is over. `start` gives some columns of a solution."""
    request = (
        programme.arrays(),
        start,
        run.budget.seed % 2**31,
        run.budget.iterations,
        run.budget.workers,
    )
    with closing(answers(solver, request, lambda: run.over)) as told:
        yield from (Finding(**answer) for answer in told)


def answers(
    module: str, request: tuple[object, ...], is_over: Callable[[], bool]
) -> Generator[dict[str, Any], None, None]:
    """What a module that calls `solver_process.serve` tells, from a process of its own."""
    found: queue.SimpleQueue[dict[str, Any] | None] = queue.SimpleQueue()
    process, began, finished = SPARES.take(module), time.monotonic(), threading.Event()
    talk = threading.Thread(target=_converse, args=(process, request, found.put, finished))
    talk.start()
    try:
        while not is_over():
            with suppress(queue.Empty):
                if (answer := found.get(timeout=_POLL_SECONDS)) is None:
                    if not finished.is_set() and (status := process.wait()) and not is_over():
                        cause = f"The integer programme's solver ended with status {status}."
                        raise RuntimeError(cause)
                    return
                yield answer
    finally:
        # A caller that has its proof leaves a moment before the solver finishes.
        is_spare = time.monotonic() - began < _MOST_SECONDS_TO_KEEP and finished.wait(_POLL_SECONDS)
        if not is_spare:
            process.kill()
        talk.join()
        if is_spare:
            SPARES.give_back(module, process)
        else:
            end(process)


def _converse(
    process: Process,
    request: object,
    put: Callable[[dict[str, Any] | None], None],
    finished: threading.Event,
) -> None:
    assert process.stdin
    assert process.stdout
    with suppress(OSError, EOFError, pickle.UnpicklingError):  # Each means the process has ended.
        pickle.dump(request, process.stdin)
        process.stdin.flush()
        while answer := pickle.load(process.stdout):
            put(answer)
        finished.set()
    put(None)

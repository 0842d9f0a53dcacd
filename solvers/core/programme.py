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
from solvers.core.tolerances import Scaled

HIGHS = "solvers.core.highs_process"
CP_SAT = "solvers.core.cp_sat_process"  # It takes whole-number columns and factors only.
_POLL_SECONDS = 0.02
_MOST_SECONDS_TO_KEEP = 3  # After more work, a process may hold much memory.


class Programme:
    """Maximise over columns from 0 to their upper limits, with each row within its limits."""

    def __init__(self) -> None:
        self.column_count = self.row_count = 0
        self.denominator = 1  # A number that clears the values' awkward fractions, if known.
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

    def multiply_values(self, factor: float) -> None:
        self._columns = [(factor * own[0], *own[1:]) for own in self._columns]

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

    def arrays(self) -> dict[str, Any]:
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


@dataclass(frozen=True)
class Finding:
    """A better solution, a better bound, or both. With `optimal`, the solution is proven best.

    The bound allows for the solver's tolerances. Where those could hide a better solution, the
    solver ends with a close bound and without `optimal`.
    """

    solution: Floats | None = None
    bound: float | None = None
    optimal: bool = False


def findings(
    programme: Programme, solver: str, run: Run, start: tuple[Ints, Floats]
) -> Iterator[Finding]:
    """Solve until the run is over. `start` gives some columns of a solution."""
    arrays, budget = programme.arrays(), run.budget
    values, uppers = arrays["value"], arrays["upper"]
    scaled = (
        Scaled.for_cp_sat(values, uppers, programme.denominator)
        if solver == CP_SAT
        else Scaled.for_highs(values, uppers, arrays["whole"][values != 0].all())
    )
    arrays["value"] = scaled.units
    request = arrays, start, budget.seed % 2**31, budget.iterations, budget.workers
    with closing(answers(solver, request, lambda: run.over)) as told:
        for answer in told:
            bound = scaled.bound(answer["bound"]) if "bound" in answer else None
            yield Finding(answer.get("solution"), bound, scaled.is_exact and "optimal" in answer)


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

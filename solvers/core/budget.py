"""How long a method may run, and how it tells the outside what it has found."""

import math
import os
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from numbers import Real
from typing import Any

from solvers.core.errors import Fault, InputError

DEFAULT_SECONDS = 30.0
FEWEST_CHANGES = math.inf  # As the cost of a change.
MOST_THREADS = 256
LARGEST_SEED = 2**63 - 1
ITERATIONS_OF_OVERTIME = 2000
_FEWEST_SECONDS_TO_REHEARSE, _MOST_SECONDS_TO_REHEARSE, _SHARE_TO_REHEARSE = 15, 1.5, 0.05


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return min(len(affinity(0)) if affinity else os.cpu_count() or 1, MOST_THREADS)


def cost_of_a_change(
    fewest: bool, cost: float | None, has_start: bool, refill: bool = False
) -> float | None:
    if fewest and cost is not None:
        raise InputError(Fault("Ask for the fewest changes or give a cost for each, not both."))
    if refill and (fewest or cost is not None):
        other = "the fewest changes" if fewest else "a cost of change"
        cause = "A refill brings cover back first, and then changes as little as it can"
        raise InputError(Fault(f"{cause}. Ask for it or for {other}, not both."))
    if (fewest or refill or cost is not None) and not has_start:
        raise InputError(
            Fault("Changes are counted from a roster. Give one to start from, with --from.")
        )
    return FEWEST_CHANGES if fewest else cost


def _real(name: str, value: object) -> float | None:
    if value is None:
        return None
    if not isinstance(value, Real | Decimal):
        raise InputError(Fault(f"{name} must be a number, not {value!r}."))
    return float(value)


def _whole(name: str, value: Any) -> int | None:
    if (real := _real(name, value)) is None:
        return None
    if not real.is_integer():
        raise InputError(Fault(f"{name} must be a whole number, not {value}."))
    return int(value)


@dataclass(frozen=True)
class Budget:
    """With `iterations` alone there is no time limit, so that the run can be repeated exactly.

    With a `change_cost` it is a replan: each change to the start counts that much against it.
    """

    seconds: float | None = None
    iterations: int | None = None
    threads: int | None = None
    seed: int = 0
    parameters: Mapping[str, float] = field(default_factory=dict)  # Those not at their defaults.
    change_cost: float | None = None
    freeze_before: date | None = None  # Work that starts earlier stays, and none is added there.
    refill: bool = False  # Cover comes back to the start's, before changes are counted.

    def __post_init__(self) -> None:
        # A kernel would be compiled anew for each type of number, so each field has just one.
        for name in ("seconds", "change_cost"):
            object.__setattr__(self, name, _real(name, getattr(self, name)))
        for name in ("iterations", "threads", "seed"):
            object.__setattr__(self, name, _whole(name, getattr(self, name)))
        for name in self.parameters:
            _real(name, self.parameters[name])
        if self.seconds is not None and not 0 < self.seconds < math.inf:
            raise InputError(Fault(f"seconds must be a number above 0, not {self.seconds}."))
        if self.change_cost is not None and not self.change_cost >= 0:
            cause = f"The cost of a change must be 0 or more, not {self.change_cost}."
            raise InputError(Fault(cause))
        if self.refill:
            object.__setattr__(self, "change_cost", FEWEST_CHANGES)
        for name, value, least, most in (
            ("iterations", self.iterations, 0, LARGEST_SEED),
            ("threads", self.threads, 1, MOST_THREADS),
            ("seed", self.seed, 0, LARGEST_SEED),
        ):
            if value is not None and not least <= value <= most:
                raise InputError(Fault(f"{name} must be from {least} to {most:,}, not {value}."))

    @property
    def gives_a_bound(self) -> bool:
        """A replan's own bound counts changes too, and that of a freeze holds only with it."""
        return not (self.change_cost or self.freeze_before)

    @property
    def time_limit(self) -> float:
        return self.seconds or (DEFAULT_SECONDS if self.iterations is None else math.inf)

    @property
    def workers(self) -> int:
        return self.threads or usable_cores()


@dataclass(frozen=True)
class Progress:
    """The best so far. `roster` builds it on demand, from any thread."""

    seconds: float
    objective: float
    feasible: bool
    bound: float | None
    roster: Callable[[], Any]


class Run:
    """One solve's clock, iteration count and stop signal, shared by its threads."""

    def __init__(
        self,
        budget: Budget,
        stop: threading.Event | None = None,
        on_progress: Callable[[Progress], None] | None = None,
    ) -> None:
        self.budget = budget
        self._stop = stop or threading.Event()
        self._on_progress = on_progress
        self._began = time.perf_counter()
        self._iterations_left = math.inf if budget.iterations is None else budget.iterations
        self._time_limit = budget.time_limit
        self._ended = False
        self._lock = threading.Lock()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def over(self) -> bool:
        return self._iterations_left <= 0 or self.interrupted

    @property
    def interrupted(self) -> bool:
        """Whether even a slice that was already claimed should be given up."""
        return self.seconds >= self._time_limit or self._ended or self._stop.is_set()

    @property
    def spent(self) -> float:
        """The share of the budget that is used. With iterations alone, time plays no part."""
        allowed = self.budget.iterations
        by_count = 1 - self._iterations_left / allowed if allowed else 0.0
        return min(1.0, max(by_count, self.seconds / self._time_limit))

    def reserve(self, seconds: float) -> None:
        """End the search this much sooner, to leave time for scoring its result."""
        self._time_limit = max(self._time_limit - seconds, self._time_limit / 2)

    def end_within(self, seconds: float) -> None:
        """Unless iterations alone are the limit, and the run must repeat."""
        if self._time_limit < math.inf:
            self._time_limit = min(self._time_limit, self.seconds + seconds)

    def part(
        self, share: float = 1.0, most_seconds: float = math.inf, speaks: bool = False
    ) -> "Run":
        """A run, as a rule silent, within this one, on a share of the budget that is left."""
        budget, seconds = self.budget, share * (self._time_limit - self.seconds)
        iterations = (
            None
            if budget.iterations is None
            else self.next_slice(math.ceil(share * self._iterations_left))
        )
        seconds = max(1e-9, seconds if iterations is not None else min(seconds, most_seconds))
        limits = replace(
            budget, seconds=None if math.isinf(seconds) else seconds, iterations=iterations
        )
        return Run(limits, self._stop, self._on_progress if speaks else None)

    def overtime(self, iterations: int = ITERATIONS_OF_OVERTIME) -> "Run":
        """The time that is left, for a last resort. A counted run gets these iterations for it."""
        seconds = 0.0 if self.interrupted else self._time_limit - self.seconds
        limits = replace(
            self.budget,
            seconds=None if math.isinf(seconds) else max(1e-9, seconds),
            iterations=self.budget.iterations and iterations,
        )
        return Run(limits, self._stop)

    def rehearsed(self) -> Iterator["Run"]:
        """A long run as a brief one and then the rest, so that an early Stop has a good roster."""
        if self.budget.iterations is None and self._time_limit >= _FEWEST_SECONDS_TO_REHEARSE:
            yield self.part(_SHARE_TO_REHEARSE, _MOST_SECONDS_TO_REHEARSE)
            yield self.part()
        else:
            yield self

    def end(self) -> None:
        self._ended = True

    def next_slice(self, iterations: int = 1) -> int:
        """Claim up to this many iterations for a slice of work; none once the run is over."""
        with self._lock:
            granted = 0 if self.over else int(min(iterations, self._iterations_left))
            self._iterations_left -= granted
        return granted

    def report(
        self, objective: float, feasible: bool, bound: float | None, roster: Callable[[], Any]
    ) -> None:
        if self._on_progress:
            bound = bound if self.budget.gives_a_bound else None
            self._on_progress(Progress(self.seconds, objective, feasible, bound, roster))

"""The rules that ask only on which days someone works. The weekly search can honour those."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.shifts.model import Instance
from solvers.shifts.primitives.compiler import compile_rules
from solvers.shifts.primitives.model import Counter, Pattern, Primitives

TABLES = "totals", "streaks", "sequences", "working_time"
FEWEST_CHOICES = 20_000  # With fewer, the engine is quick enough, and its bound is tighter.


class ByDays(NamedTuple):
    primitives: Primitives
    patterns: list[Pattern]
    counters: list[Counter]


def suits_weeks(instance: Instance) -> bool:
    """Whether to search week by week, which is far quicker where shifts follow hourly demand."""
    return not instance.beyond_weeks or rules_by_days(instance) is not None


@lru_cache(maxsize=2)
def rules_by_days(instance: Instance) -> ByDays | None:
    """The rules that span weeks, if all are of that sort and the demand is large."""
    if not ({*instance.beyond_weeks} <= {*TABLES} and instance.demand.any()):
        return None
    primitives = compile_rules(instance)
    patterns = [own for own in primitives.patterns if own.source and own.source.table in TABLES]
    counters = [own for own in primitives.counters if own.source and own.source.table in TABLES]
    counters = [own for own in counters if np.isfinite([own.low, own.high]).any()]
    vectors = (
        *(step for own in patterns for step in own.steps),
        *(own.weights for own in counters),
    )
    is_large = primitives.shapes.offered.sum() * len(instance.employees) >= FEWEST_CHOICES
    return (
        ByDays(primitives, patterns, counters)
        if is_large and all(map(_is_by_day, vectors))
        else None
    )


def _is_by_day(by_shape: NDArray[Any]) -> bool:
    """Whether it is the same for every shift, and 0 or 1."""
    return len({*by_shape[1:].tolist()}) <= 1 and bool(by_shape.max() <= 1)

"""What compiling functions build primitives with."""

import math
from collections.abc import Collection, Iterator, Sequence
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from solvers.core.arrays import Flags, Floats, Ints
from solvers.shifts.data.statements import Source, Statement
from solvers.shifts.model import Instance
from solvers.shifts.primitives.model import MUST, Counter, Pattern, Row
from solvers.shifts.primitives.shapes import DAY_OFF, Shapes

SATURDAY, SUNDAY = 5, 6
_TOLERANCE = 1e-6


class Frame:
    """An instance's days and shapes. Arrays by known day start with those of history."""

    def __init__(self, instance: Instance, shapes: Shapes, past: Ints) -> None:
        self.instance, self.shapes, self.past = instance, shapes, past
        self.every_day = np.ones(instance.days, bool)
        self.works = np.arange(len(shapes)) != DAY_OFF
        self.known = np.array(instance.known)
        self.weekdays = (self.known + instance.weekday(0)) % 7  # By known day.
        self.period = [range(instance.days)]
        self.of_rules = cache(shapes.of_rules)

    def cost_of(self, row: Statement) -> float:
        return MUST if row.cost is None else row.cost * self.instance.weights[row.source.table]

    def in_period(self, days: Collection[int]) -> Ints:
        return np.array(sorted(day for day in days if day >= 0), np.int64)

    def streak(
        self,
        people: Sequence[int],
        shapes: Flags,
        limits: tuple[int | None, int | None],
        cost: float,
        source: Source,
    ) -> Iterator[Pattern]:
        """Each day beyond the most is one breach, and so is each that the fewest lacks."""
        (least, most), others, longest = limits, ~shapes, len(self.known)
        if most is not None and most < longest:
            yield Pattern(people, [shapes] * (most + 1), self.every_day, cost, source)
        for length in range(1, min(least or 0, longest)):
            steps = [others, *[shapes] * length, others]
            yield Pattern(people, steps, self.every_day, cost * ((least or 0) - length), source)

    def counter(
        self,
        people: Sequence[int],
        weights: Flags | Ints,
        windows: Sequence[range],
        limits: tuple[ArrayLike, ArrayLike],
        source: Source | None,
        *,
        on: Flags | None = None,
        cost: float = MUST,
        unit: int = 1,
        as_weekends: bool = False,
        past: Floats | None = None,
        forgives_past: bool = True,
    ) -> Counter:
        """`on` is by known day, and `limits` and `cost` are for `unit` of the weights.

        The least holds only in a window whose days are all known. Where history alone is past
        the most, that is the limit. `past` is history's part, if its shapes do not tell.
        """
        weights, days = weights.astype(np.int64), self.instance.days
        on = np.ones(len(self.known), bool) if on is None else on
        depends = np.zeros(len(on), bool)
        if as_weekends:  # A Sunday counts only if its Saturday did not.
            on = on & (self.weekdays >= SATURDAY)
            depends[1:] = (self.weekdays[1:] == SUNDAY) & on[:-1]
        edges = np.array([(own.start, own.stop) for own in windows], np.int64).reshape(-1, 2)
        if past is None:
            past = self._past(people, weights, on, depends, edges)
        is_known = (edges[:, 0] >= self.known[0]) & (edges[:, 1] <= days)
        low = np.where(is_known, unit * np.asarray(limits[0]) - past, -np.inf)
        high = unit * np.asarray(limits[1]) - past
        high = high.clip(0) if forgives_past else high
        if cost == MUST:
            low, high = np.ceil(low - unit * _TOLERANCE), np.floor(high + unit * _TOLERANCE)
        counter = Counter(
            people,
            weights,
            on[-days:],
            edges.clip(max=days),
            low,
            high,
            cost / unit,
            cost / unit,
            source,
        )
        return (
            counter._replace(depends=depends[-days:], after=weights == 0)
            if as_weekends
            else counter
        )

    def row(
        self,
        factors: Ints,
        shapes: Flags,
        days: Ints | None,
        limits: tuple[ArrayLike | None, ArrayLike | None],
        costs: tuple[ArrayLike, ArrayLike],
        source: Source | None,
        skill: int | None = None,
    ) -> Row:
        """A window for each of the days, or with None one for the period."""
        whole = np.array([[0, self.instance.days]])
        windows = whole if days is None else np.column_stack((days, days + 1))
        least = -math.inf if limits[0] is None else limits[0]
        most = math.inf if limits[1] is None else limits[1]
        low, high, under, over = (
            np.full(len(windows), own, float) for own in (least, most, *costs)
        )
        return Row(factors, shapes, skill, windows, low, high, under, over, source)

    def factors(self, people: Collection[int]) -> Ints:
        factors = np.zeros(len(self.instance.employees), np.int64)
        factors[[*people]] = 1
        return factors

    def _past(
        self, people: Sequence[int], weights: Ints, on: Flags, depends: Flags, edges: Ints
    ) -> Floats:
        if not (count := self.past.shape[1]):
            return np.zeros((len(people), len(edges)))
        plain = np.pad(weights[self.past[[*people]]] * on[:count], ((0, 0), (0, 1)))
        amounts = plain.copy()
        amounts[:, 1:count] *= ~depends[1:count] | (plain[:, : count - 1] == 0)
        from_day = amounts[:, ::-1].cumsum(axis=1)[:, ::-1] + plain - amounts
        past: Floats = from_day[:, (edges[:, 0] + count).clip(0, count)].astype(float)
        return past

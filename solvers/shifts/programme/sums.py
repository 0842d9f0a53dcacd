"""Patterns, counters and rows in one form: limits on a sum of terms, each about one person-day.

A cell is a person's number times the days of the period, plus the day. A pattern of k steps is the
sum of k indicators, with a limit of k - 1.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solvers.core.arrays import Flags, Floats, Ints, laid_end_to_end
from solvers.shifts.primitives.model import MUST, Choices, Counter, Pattern, Primitives, Row

NONE = -1  # In place of a skill or a table.


class Tables(NamedTuple):
    """Functions of a person-day: the weight of its shape, if it serves the table's skill."""

    weights: Ints  # (tables, shapes), none below 0.
    skills: Ints  # (tables,); NONE for any.

    def at(self, table: Ints | int, shape: Ints, skill: Ints) -> Ints:
        wanted = self.skills[table]
        values: Ints = self.weights[table, shape] * ((wanted == NONE) | (wanted == skill))
        return values


class Terms(NamedTuple):
    """With an `after`, a term counts only if that table holds the day before. Both are 0 or 1."""

    sum: Ints
    cell: Ints
    table: Ints
    factor: Ints
    after: Ints

    def where(self, kept: Flags | Ints) -> "Terms":
        return Terms(*(column[kept] for column in self))


class Limits(NamedTuple):
    """Each unit below `low` costs `under`, and each above `high` costs `over`."""

    low: Floats
    high: Floats
    under: Floats
    over: Floats
    origin: Ints  # The number of its primitive.


class Sums(NamedTuple):
    tables: Tables
    terms: Terms
    limits: Limits

    @property
    def size(self) -> int:
        return len(self.limits.low)

    def values(self, choices: Choices) -> Ints:
        """What each term adds to its sum."""
        shapes, skills, terms = choices.shapes.ravel(), choices.skills.ravel(), self.terms
        values = terms.factor * self.tables.at(terms.table, shapes[terms.cell], skills[terms.cell])
        bound = np.flatnonzero(terms.after != NONE)
        before = terms.cell[bound] - 1
        values[bound] *= self.tables.at(terms.after[bound], shapes[before], skills[before])
        return values

    def added(self, values: Ints | Flags) -> Floats:
        """From an amount for each term, to one for each sum."""
        return np.bincount(self.terms.sum, values, self.size).astype(float)

    def where(self, kept: Flags) -> "Sums":
        terms = self.terms.where(kept[self.terms.sum])
        limits = Limits._make(column[kept] for column in self.limits)
        return Sums(self.tables, terms._replace(sum=(kept.cumsum() - 1)[terms.sum]), limits)


class Grounding:
    """Writes primitives out as sums, and numbers them in `origins`."""

    def __init__(self, primitives: Primitives) -> None:
        self.origins: list[object] = []
        self._past, self._days = primitives.past, primitives.instance.days
        self._shapes = len(primitives.shapes)
        self._tables: dict[tuple[bytes, int], int] = {}
        self._terms = [np.zeros((len(Terms._fields), 0), np.int64)]
        self._limits = [np.zeros((len(Limits._fields), 0))]
        self._count = 0

    def sums(self) -> Sums:
        weights = np.frombuffer(b"".join(own for own, _ in self._tables), np.int64)
        skills = np.array([skill for _, skill in self._tables], np.int64)
        low, high, under, over, origin = np.hstack(self._limits)
        return Sums(
            Tables(weights.reshape(-1, self._shapes), skills),
            Terms(*np.hstack(self._terms)),
            Limits(low, high, under, over, origin.astype(np.int64)),
        )

    def table(self, weights: Flags | Ints, skill: int | None = None) -> int:
        key = weights.astype(np.int64).tobytes(), NONE if skill is None else skill
        return self._tables.setdefault(key, len(self._tables))

    def limits(self, origin: object, *columns: ArrayLike) -> Ints:
        """Add sums, from `low`, `high`, `under` and `over`. Their numbers have the same shape."""
        block = np.array(np.broadcast_arrays(*columns, len(self.origins)), float)
        self.origins.append(origin)
        self._limits.append(block.reshape(len(block), -1))
        self._count += block[0].size
        return np.arange(self._count - block[0].size, self._count).reshape(block[0].shape)

    def terms(
        self,
        sums: Ints,
        cells: ArrayLike,
        table: ArrayLike,
        factor: ArrayLike = 1,
        after: ArrayLike = NONE,
    ) -> None:
        block = np.array(np.broadcast_arrays(sums, cells, table, factor, after), np.int64)
        self._terms.append(block.reshape(len(block), -1))

    def pattern(self, own: Pattern) -> None:
        people, length, known = np.array(own.people, np.int64), len(own.steps), self._past.shape[1]
        occurs = np.tile(own.ends & (np.arange(self._days) + known >= length - 1), (len(people), 1))
        for end in range(max(0, length - 1 - known), min(length - 1, self._days)):
            for day, step in zip(range(end + 1 - length, 0), own.steps, strict=False):
                occurs[:, end] &= step[self._past[people, day]]
        place, ends = np.nonzero(occurs)
        sums = self.limits(own, -np.inf, np.minimum(ends, length - 1), own.cost, own.cost)
        days = ends[:, None] + np.arange(1 - length, 1)
        match, offset = np.nonzero(days >= 0)
        tables = np.array([*map(self.table, own.steps)])
        cells = people[place[match]] * self._days + days[match, offset]
        self.terms(sums[match], cells, tables[offset])

    def counter(self, own: Counter) -> None:
        people = np.array(own.people, np.int64)[:, None]
        sums = self.limits(own, own.low, own.high, own.under, own.over)
        window, day = laid_end_to_end(*own.windows.clip(0).T)
        window, day = np.array([window, day])[:, own.counted[day]]
        factor, after = np.ones((len(people), len(day)), np.int64), np.full(len(day), NONE)
        if own.depends is not None and own.after is not None:
            depends: Flags = own.depends[day] & (day > own.windows[window, 0])
            after[depends & (day > 0)] = self.table(own.after)
            if self._past.size:
                factor[:, depends & (day == 0)] = 1 * own.after[self._past[people, -1]]
        cells = people * self._days + day
        self.terms(sums[:, window], cells, self.table(own.weights), factor, after)

    def row(self, own: Row) -> None:
        people = np.flatnonzero(own.factors)[:, None]
        sums = self.limits(own, own.low, own.high, own.under, own.over)
        window, day = laid_end_to_end(*own.windows.T)
        table = self.table(own.shapes, own.skill)
        self.terms(sums[window], people * self._days + day, table, own.factors[people])

    def add(
        self, patterns: Iterable[Pattern], counters: Iterable[Counter], rows: Iterable[Row]
    ) -> None:
        for pattern in strengthened(patterns):
            self.pattern(pattern)
        for counter in counters:
            self.counter(counter)
        for row in rows:
            self.row(row)


def strengthened(patterns: Iterable[Pattern]) -> Iterator[Pattern]:
    """Musts of one source that differ only in their first and last steps, as maximal cliques."""
    alike = defaultdict(list)
    for own in patterns:
        if own.cost == MUST and len(own.steps) > 1:
            middle = b"".join(step.tobytes() for step in own.steps[1:-1])
            alike[own.source, tuple(own.people), own.ends.tobytes(), middle].append(own)
        else:
            yield own
    for group in alike.values():
        for first, last in _cliques([(own.steps[0], own.steps[-1]) for own in group]):
            yield group[0]._replace(steps=[first, *group[0].steps[1:-1], last])


def _cliques(pairs: Sequence[tuple[Flags, Flags]]) -> Iterable[tuple[Flags, Flags]]:
    by_first: dict[bytes, tuple[Flags, Flags]] = {}
    for first, last in pairs:
        by_first[first.tobytes()] = first, last | by_first.get(first.tobytes(), (first, last))[1]
    firsts, lasts = map(np.array, zip(*by_first.values(), strict=True))
    cliques: dict[bytes, tuple[Flags, Flags]] = {
        last.tobytes(): (firsts[lasts[:, last].all(axis=1)].max(axis=0), last) for last in lasts
    }
    return cliques.values()

"""A binary column for each option, and sums as linear rows.

A term reads a literal: whether its cell takes one of a set of options. A set with several members
gets a column of its own, defined from its largest subset that has one. So a rule costs the same
whether a day has four shapes or four hundred, and nested sets, as those of rest are, cost little.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solvers.core.arrays import Flags, Floats, Ints
from solvers.core.programme import Programme
from solvers.shifts.primitives.model import MUST, Choices
from solvers.shifts.programme.options import Options
from solvers.shifts.programme.sums import NONE, Limits, Sums, Tables

_NOISE = 1e-9


class Linear(NamedTuple):
    """Linear expressions: their entries, and a constant for each."""

    row: Ints
    column: Ints
    factor: Ints
    constant: Ints

    def added(self, values: Floats) -> Floats:
        """From a value for each entry, to one for each expression."""
        return (np.bincount(self.row, values, len(self.constant)) + self.constant).astype(float)


class Formulation:
    """Columns are whole numbers from 0. It keeps the value that the hint gives each of them."""

    def __init__(self, options: Options, hint: Choices) -> None:
        self.programme, self.options, self.constant = Programme(), options, 0.0
        self._costs, self._uppers, self._hints = (list[Floats]() for _ in range(3))
        self._counts = np.bincount(options.cell, minlength=hint.shapes.size)
        self.taken = self.columns(options.cost, 1, options.taken_in(hint))
        cells, place = np.unique(options.cell, return_inverse=True)
        self.programme.add(self.programme.rows(np.ones(len(cells)), 1)[place], self.taken)
        self._zero = int(self.columns([0.0], 0, 0)[0])

    @property
    def costs(self) -> Floats:
        return np.concatenate(self._costs)

    @property
    def uppers(self) -> Floats:
        return np.concatenate(self._uppers)

    @property
    def hints(self) -> Floats:
        self._hints = [np.concatenate(self._hints)]
        return self._hints[0]

    def columns(self, cost: ArrayLike, upper: ArrayLike, hint: ArrayLike) -> Ints:
        costs, uppers, hints = np.array(np.broadcast_arrays(cost, upper, hint), float)
        self._costs.append(costs)
        self._uppers.append(uppers)
        self._hints.append(hints.clip(0, uppers))
        return self.programme.columns(np.zeros(len(costs)), uppers, whole=True)

    def hinted(self, linear: Linear) -> Floats:
        values = linear.factor * self.hints[linear.column]
        return linear.added(values)

    def highest(self, linear: Linear) -> Floats:
        return linear.added(linear.factor.clip(0) * self.uppers[linear.column])

    def defined(self, linear: Linear, upper: ArrayLike) -> Ints:
        """A column that equals each expression."""
        columns = self.columns(0, upper, self.hinted(linear))
        rows = self.programme.rows(-linear.constant, -linear.constant)
        self.programme.add(rows[linear.row], linear.column, linear.factor)
        self.programme.add(rows, columns, -1)
        return columns

    def expressed(self, sums: Sums) -> Linear:
        """Each sum's level."""
        terms, tables = sums.terms, sums.tables
        sets: dict[tuple[bytes, int], int] = {}
        uses = [np.zeros((4, 0), np.int64)]  # A term, a cell, a set, and what it weighs.
        bound = np.flatnonzero(terms.after != NONE)
        term = np.append(np.arange(len(terms.cell)), bound)
        cell = np.append(terms.cell, terms.cell[bound] - 1)
        table = np.append(terms.table, terms.after[bound])
        for number, own in _groups(table):
            weights = tables.weights[number]
            for weight in np.unique(weights[weights > 0]).tolist() or [1]:
                key = (weights == weight).tobytes(), int(tables.skills[number])
                found = sets.setdefault(key, len(sets))
                uses.append(np.array(np.broadcast_arrays(own, cell[own], found, weight)))
        place, cell, chosen, weight = np.hstack(uses)
        members = np.frombuffer(b"".join(own for own, _ in sets), bool)
        members = members.reshape(-1, tables.weights.shape[1]).astype(np.int64)
        skills = np.array([skill for _, skill in sets], np.int64)
        column, sign, constant = self._literals(Tables(members, skills), chosen, cell)

        use = np.zeros(len(term), np.int64)
        use[place] = np.arange(len(place))
        today, before = use[bound], use[len(terms.cell) :]
        column[today] = self._both(*((column[u], sign[u], constant[u]) for u in (today, before)))
        sign[today], constant[today], weight[before] = 1, 0, 0

        row, factor = terms.sum[term[place]], terms.factor[term[place]] * weight
        constants = np.bincount(row, factor * constant, sums.size).astype(np.int64)
        kept = factor * sign != 0
        return Linear(row[kept], column[kept], (factor * sign)[kept], constants)

    def limit(self, linear: Linear, limits: Limits) -> None:
        """Levels are counted in each row's own unit, which makes its relaxation tighter."""
        unit = np.zeros(len(linear.constant), np.int64)
        np.gcd.at(unit, linear.row, linear.factor)
        unit = unit.clip(1)
        low, high = ((own - linear.constant) / unit for own in (limits.low, limits.high))
        scaled = Linear(linear.row, linear.column, linear.factor // unit[linear.row], 0 * unit)
        self._cap(scaled, high, limits.over * unit)
        self._cap(scaled._replace(factor=-scaled.factor), -low, limits.under * unit)

    def _cap(self, linear: Linear, most: Floats, cost: Floats) -> None:
        """The first unit past a fractional limit costs less than the rest, so it has a column."""
        whole, highest = np.floor(most + _NOISE), self.highest(linear)
        binds = (highest > whole) & (cost > 0)
        rows = np.full(len(most), NONE)
        rows[binds] = self.programme.rows(whole[binds])
        kept = binds[linear.row]
        self.programme.add(rows[linear.row[kept]], linear.column[kept], linear.factor[kept])

        soft = np.flatnonzero(binds & (cost != MUST))
        spare = _simplified(most[soft] - whole[soft])
        room, excess = highest[soft] - whole[soft], self.hinted(linear)[soft] - whole[soft]
        split = spare > 0
        first = self.columns((cost[soft] * (1 - spare))[split], 1, excess[split])
        self.programme.add(rows[soft[split]], first, -1)
        self.programme.add(rows[soft], self.columns(cost[soft], room - split, excess - split), -1)

    def _literals(self, sets: Tables, chosen: Ints, cell: Ints) -> Ints:
        """(3, uses): a literal is a column times a sign, plus a constant."""
        options, cells, found = self.options, len(self._counts), np.zeros((3, len(cell)), np.int64)
        made: dict[int, tuple[Ints, Ints]] = {}  # By set: its cells that have a column, and those.
        sizes, by_set = sets.weights.sum(axis=1), dict(_groups(chosen))
        for number in np.lexsort((sets.skills == NONE, sizes)).tolist():
            is_used = np.zeros(cells, bool)
            is_used[cell[by_set[number]]] = True
            near = np.flatnonzero(is_used[options.cell])
            at, shape, skill = options.cell[near], options.shape[near], options.skill[near]
            inside = sets.at(number, shape, skill) > 0
            count = np.bincount(at[inside], minlength=cells)
            lacks = self._counts - count
            is_constant = (count == 0) | (lacks == 0)
            is_negated = ~is_constant & (count > 1) & (lacks == 1)
            column = np.full(cells, self._zero)
            alone = inside != is_negated[at]
            column[at[alone]] = self.taken[near[alone]]

            is_new = is_used & (count > 1) & (lacks > 1)
            if len(new := np.flatnonzero(is_new)):
                listed = inside & is_new[at]
                part_cells = part_columns = new[:0]
                if (part := _largest_subset(sets, sizes, number, [*made])) is not None:
                    part_cells, part_columns = (own[is_new[made[part][0]]] for own in made[part])
                    listed &= ~(np.isin(at, part_cells) & (sets.at(part, shape, skill) > 0))
                rows = new.searchsorted(np.append(at[listed], part_cells))
                members = np.append(self.taken[near[listed]], part_columns)
                column[new] = self.defined(Linear(rows, members, np.ones_like(rows), 0 * new), 1)
                made[number] = new, column[new]
            own = cell[by_set[number]]
            sign = ~is_constant[own] * (1 - 2 * is_negated[own])
            found[:, by_set[number]] = column[own], sign, (is_negated | (lacks == 0))[own]
        return found

    def _both(self, *literals: tuple[Ints, Ints, Ints]) -> Ints:
        (one, sign, constant), (other, other_sign, other_constant) = literals
        first, second = (self.hints[column] * s + c for column, s, c in literals)
        both = self.columns(0, 1, first * second)
        if len(both):
            self.programme.require(constant, (1, both), (-sign, one))
            self.programme.require(other_constant, (1, both), (-other_sign, other))
            least = 1 - constant - other_constant
            self.programme.require(least, (-1, both), (sign, one), (other_sign, other))
        return both


def _groups(keys: Ints) -> list[tuple[int, Ints]]:
    """Each key, with the places at which it occurs."""
    order = keys.argsort(kind="stable")
    values, firsts = np.unique(keys[order], return_index=True)
    return list(zip(values.tolist(), np.split(order, firsts[1:]), strict=False))


def _largest_subset(sets: Tables, sizes: Ints, number: int, others: list[int]) -> int | None:
    fits: Flags = (sets.weights[others] <= sets.weights[number]).all(axis=1)
    fits &= sets.skills[others] == sets.skills[number]
    return others[int((sizes[others] * fits).argmax())] if fits.any() else None


def _simplified(fractions: Floats) -> Floats:
    """Without the noise of their arithmetic, so that the costs keep a common divisor."""
    values, place = np.unique(fractions, return_inverse=True)
    simple = np.array([float(Fraction(own).limit_denominator(10_000)) for own in values.tolist()])
    return np.where(abs(simple - values) <= _NOISE, simple, values)[place]

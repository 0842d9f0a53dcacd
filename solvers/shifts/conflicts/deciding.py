"""Whether some sums can hold: by propagation, by counting, or by CP-SAT."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model_helper as sat

from solvers.core.arrays import Flags, Floats, Ints, laid_end_to_end
from solvers.core.cp_sat_process import model_of, new_solver
from solvers.core.programme import Programme
from solvers.shifts.conflicts.musts import Musts, Part
from solvers.shifts.primitives.model import Choices, Counter, Row
from solvers.shifts.programme.formulation import Formulation
from solvers.shifts.programme.options import Options
from solvers.shifts.programme.sums import NONE, Sums


class Answer(Enum):
    INFEASIBLE = auto()
    UNKNOWN = auto()


class Reduced(NamedTuple):
    """A part without the options that a sum of one term bars, and with one of each set of twins."""

    sums: Sums
    options: Options
    least: Floats  # By sum: what its terms can come to.
    most: Floats
    unit: Ints  # By sum: its level is a multiple of this.
    is_hopeless: Flags  # By sum.

    @property
    def binds(self) -> Flags:
        return (self.least < self.sums.limits.low) | (self.most > self.sums.limits.high)


def reduced(part: Part) -> Reduced:
    sums, options = part
    terms, limits, count = sums.terms, sums.limits, len(sums.tables.skills)
    is_plain = terms.after == NONE
    is_single = is_plain & (np.bincount(terms.sum, minlength=sums.size) == 1)[terms.sum]
    single = terms.where(is_single)
    term, option, values = _values(sums, options, single.cell, single.table)
    values, row = values * single.factor[term], single.sum[term]
    is_barred = np.zeros(len(options.cell), bool)
    is_barred[option[(values < limits.low[row]) | (values > limits.high[row])]] = True
    is_stuck = np.bincount(term, ~is_barred[option], len(single.sum)) == 0
    is_barred[option[is_stuck[term]]] = False  # Every cell keeps an option, for what follows.
    options = options.where(~is_barred)

    keys = terms.cell * count + terms.table, ((terms.cell - 1) * count + terms.after)[~is_plain]
    pairs, place = np.unique(np.concatenate(keys), return_inverse=True)
    cell, table = np.divmod(pairs, max(1, count))
    pair, option, values = _values(sums, options, cell, table)
    firsts, place = pair.searchsorted(np.arange(len(pairs))), place[: len(terms.cell)]
    least, most, unit = (
        own.reduceat(values, firsts)[place] * terms.factor
        for own in (np.minimum, np.maximum, np.gcd)
    )
    least *= is_plain
    units = np.zeros(sums.size, np.int64)
    np.gcd.at(units, terms.sum, unit)
    units = units.clip(1)
    lowest, highest = sums.added(np.minimum(least, most)), sums.added(np.maximum(least, most))
    low, high = np.ceil(limits.low / units) * units, np.floor(limits.high / units) * units
    is_hopeless = np.maximum(low, lowest) > np.minimum(high, highest)
    is_hopeless[single.sum[is_stuck]] = True

    marks = _marks(options.cell, option, table[pair], values)
    kept = np.sort(np.unique(marks, return_index=True)[1])  # The first twin is the roster's own.
    return Reduced(sums, options.where(kept), lowest, highest, units, is_hopeless)


def decide(part: Part, roster: Choices, effort: float, seeks: bool = False) -> Choices | Answer:
    """The roster, changed so that it keeps the sums. `effort` is CP-SAT's deterministic time.

    `seeks` says that one is expected, so local search goes first, and on a large part alone.
    """
    own = reduced(part)
    if own.is_hopeless.any():
        return Answer.INFEASIBLE
    sums, is_first = own.sums.where(own.binds), np.diff(own.options.cell, prepend=-1) > 0
    roster = own.options.where(is_first).put_into(roster)
    levels = sums.added(sums.values(roster))
    if ((sums.limits.low <= levels) & (levels <= sums.limits.high)).all():
        return roster
    model = Formulation(own.options, roster)
    model.limit(model.expressed(sums), sums.limits)
    whole = model_of(model.programme.arrays(), (np.arange(len(model.hints)), model.hints))
    is_large = len(model.taken) > effort * _COLUMNS_AN_EFFORT
    for settings in [_LOCAL_SEARCH] * seeks + [_COMPLETE] * (not (seeks and is_large)):
        response = new_solver(max_deterministic_time=effort, **settings).solve(whole)
        if response.status == sat.INFEASIBLE:
            return Answer.INFEASIBLE
        if response.status in (sat.OPTIMAL, sat.FEASIBLE):
            return own.options.where(np.array(response.solution)[model.taken] > 0).put_into(roster)
    return Answer.UNKNOWN


def count(musts: Musts, effort: float) -> Answer:
    """Whether even the totals cannot hold."""
    own, programme = _totals(musts, [])
    if own.is_hopeless.any() or solved(programme, effort).status == sat.INFEASIBLE:
        return Answer.INFEASIBLE
    return Answer.UNKNOWN


def counted_shortfall(musts: Musts, eased: Sequence[int], effort: float) -> float | None:
    """A bound on how far the `eased` origins fall short. None if the rest cannot hold."""
    return least_cost(_totals(musts, eased)[1], effort)


def least_cost(programme: Programme, effort: float) -> float | None:
    response = solved(programme, effort)
    return None if response.status == sat.INFEASIBLE else max(0.0, -response.best_objective_bound)


def solved(programme: Programme, effort: float) -> Any:
    model = model_of(programme.arrays(), ((), ()))
    return new_solver(max_deterministic_time=effort, **_COMPLETE).solve(model)


_COLUMNS_AN_EFFORT = 30_000
# Counting arguments need every row in the linear relaxation from the start.
_COMPLETE = {
    "num_workers": 1,
    "linearization_level": 2,
    "add_lp_constraints_lazily": False,
    "root_lp_iterations": 100_000,
    "symmetry_level": 0,
}
_LOCAL_SEARCH = {
    "num_workers": 1,
    "use_ls_only": True,
    "cp_model_presolve": False,
    "symmetry_level": 0,
}


def _totals(musts: Musts, eased: Sequence[int]) -> tuple[Reduced, Programme]:
    """A surrogate relaxation: a primitive's sums are added up over the days, for each person.

    Cells that then look alike are one class, and a column counts how many of them take an option.
    Patterns are left out. Each unit that the sums of the `eased` origins lack costs 1.
    """
    is_kept = musts.of_type(Counter) | musts.of_type(Row)
    is_kept |= np.bincount(musts.sums.terms.sum, minlength=len(is_kept)) == 1
    musts, programme = musts.where(is_kept), Programme()
    musts = musts.with_only(musts.sums.terms.after == NONE)
    is_eased = np.isin(musts.sums.limits.origin, eased) & (musts.sums.limits.low > 0)
    part, limits = musts.part(musts.roster), musts.sums.limits
    without = limits._replace(low=np.where(is_eased, -np.inf, limits.low))
    own = reduced(part._replace(sums=part.sums._replace(limits=without)))
    sums, options = own.sums, own.options
    key = limits.origin * (len(musts.roster.shapes) + 1) + musts.places.person
    entries = []
    for sign, limit, reach in ((1, limits.high, own.most), (-1, -limits.low, -own.least)):
        binds, is_soft = reach > limit, is_eased & (sign < 0)
        whole = np.where(is_soft, limit, np.floor(limit / own.unit) * own.unit)
        group = np.unique(key[binds], return_inverse=True)[1]
        rows = np.full(sums.size, NONE)
        rows[binds] = programme.rows(np.bincount(group, whole[binds]))[group]
        soft = np.unique(rows[binds & is_soft])
        programme.add(soft, programme.columns(-np.ones(len(soft)), 2**30, whole=True), -1)
        terms = sums.terms.where(binds[sums.terms.sum])
        term, option, values = _values(sums, options, terms.cell, terms.table)
        entries.append([option, rows[terms.sum[term]], sign * terms.factor[term] * values])
    option, row, factor = np.hstack(entries)

    marks = _marks(0 * options.cell, option, row, factor)
    cells, cell = np.unique(options.cell, return_inverse=True)
    by_cell = np.zeros(len(cells), np.int64)
    np.add.at(by_cell, cell, _mixed(marks))
    _, firsts, sizes = np.unique(by_cell, return_index=True, return_counts=True)
    size = np.zeros(len(cells), np.int64)
    size[firsts] = sizes
    stands = size[cell] > 0  # The first cell of each class stands for it.
    columns, rows = np.full(len(cell), NONE), np.full(len(cells), NONE)
    columns[stands] = programme.columns(np.zeros(stands.sum()), size[cell[stands]], whole=True)
    rows[firsts] = programme.rows(sizes, sizes)
    programme.add(rows[cell[stands]], columns[stands])
    used = stands[option]
    programme.add(row[used], columns[option[used]], factor[used])
    return own, programme


def _values(sums: Sums, options: Options, cell: Ints, table: Ints) -> tuple[Ints, Ints, Ints]:
    """For each option of each cell: the place of the cell, the option, and the table's value."""
    edges = options.cell.searchsorted(cell), options.cell.searchsorted(cell, "right")
    place, option = laid_end_to_end(*edges)
    return place, option, sums.tables.at(table[place], options.shape[option], options.skill[option])


def _marks(salt: Ints, option: Ints, key: Ints, values: Ints) -> Ints:
    """A 64-bit hash for each option, of its salt and of the values that it has under each key."""
    marks = _mixed(-1 - salt)
    np.add.at(marks, option, _mixed(key) * values)
    return marks


def _mixed(numbers: Ints) -> Ints:
    """SplitMix64."""
    bits = numbers.astype(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        bits = (bits ^ (bits >> np.uint64(shift))) * np.uint64(factor)
    return bits.astype(np.int64)

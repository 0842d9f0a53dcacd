"""How far floating point and the integer programming solvers can be trusted."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple, Self

import numpy as np

from solvers.core.arrays import Floats

_LARGEST_TOTAL = 2.0**52  # Floats hold whole numbers up to this exactly.
_LARGEST_FOR_HIGHS = 1e6
_GAP, _DUAL_TOLERANCE, _DRIFT = 1e-6, 1e-7, 1e-11  # HiGHS's own, and its arithmetic's.


def rounding(objective: float) -> float:
    """Objectives this near are equal: a billionth of them, at most a millionth, or 13 digits."""
    size = abs(objective)
    return max(min(1e-9 * size, 1e-6), 1e-13 * size, 1e-14)


def denoised(term: float) -> float:
    """A short decimal, if only float noise parts it from one. A weight would magnify any more."""
    short = round(term, 6)
    return short if abs(term - short) < 1e-11 + 1e-15 * abs(term) else term


def common_grain(values: Iterable[float]) -> float:
    """The largest simple number that divides them all, or 0 if there is none."""
    grain = Fraction(0)
    for value in {*values}:
        part = Fraction(value).limit_denominator(10_000)
        if not math.isclose(part, value, rel_tol=1e-14):
            return 0.0
        if (below := math.lcm(grain.denominator, part.denominator)) > _LARGEST_TOTAL:
            return 0.0  # Any large value is near some fraction, by chance.
        grain = Fraction(math.gcd(int(grain * below), int(part * below)), below)
    return float(grain)


class Scaled(NamedTuple):
    """The values of a programme to maximise, as a solver gets them: each is `units` of `unit`."""

    units: Floats
    unit: float
    is_exact: bool  # What the solver calls optimal is so.
    slack: float = 0.0  # In units: by how much the solver's bounds may be too low.

    @classmethod
    def for_cp_sat(cls, values: Floats, uppers: Floats, denominator: int = 1) -> Self:
        """It reasons exactly with whole numbers, and with no others.

        Values that have no common divisor of a workable size are rounded up. No column is below
        0, so a bound on the rounded values is one on the true values.
        """
        if not len(sizes := np.unique(abs(values[values != 0]))):
            return cls(values, 1.0, True)
        finest = abs(values) @ uppers.clip(min=1) / _LARGEST_TOTAL
        for scale in (1.0, denominator, 1 / sizes[0], denominator / sizes[0]):
            if (grain := common_grain((sizes * scale).tolist()) / scale) >= finest:
                return cls(np.round(values / grain), float(grain), True)
        return cls(np.ceil(values / finest), float(finest), False)

    @classmethod
    def for_highs(cls, values: Floats, uppers: Floats, are_whole: bool) -> Self:
        """Its tolerances are absolute, and each column may hide one for each step of its range.

        `are_whole` says that all columns with a value are.
        """
        largest, slack = abs(values).max(initial=0), _GAP + _DUAL_TOLERANCE * float(uppers.sum())
        if are_whole and largest <= _LARGEST_FOR_HIGHS and not (values % 1).any():
            return cls(values, 1.0, slack + _DRIFT * float(abs(values) @ uppers) < 1, slack)
        unit = float(largest) / _LARGEST_FOR_HIGHS or 1.0
        return cls(values / unit, unit, False, slack)

    def bound(self, units: float) -> float:
        """A solver's bound as one that is sure to hold, in the programme's own units."""
        return (units + (self.slack and self.slack + _DRIFT * abs(units))) * self.unit

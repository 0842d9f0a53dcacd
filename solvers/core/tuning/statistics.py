"""What an experiment's responses say: signal to noise, main effects and analysis of variance."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Floats


@dataclass(frozen=True)
class Effect:
    """By level, of one factor."""

    means: list[float]
    signal_to_noise: list[float]

    @property
    def best(self) -> int:
        return int(np.argmax(self.signal_to_noise))


@dataclass(frozen=True)
class Variance:
    """One source's. `f` and `p` are None where the error gives nothing to compare with."""

    freedom: int
    squares: float
    share: float
    f: float | None = None
    p: float | None = None


def signal_to_noise(responses: Floats, more_is_better: bool) -> Floats:
    """In decibels, for each row of repeats. Responses are first moved above 0, if need be."""
    lowest, spread = responses.min(), np.ptp(responses)
    positive = responses if lowest > 0 else responses - lowest + (spread or 1)
    ratios: Floats = -10 * np.log10((positive ** (-2.0 if more_is_better else 2.0)).mean(axis=1))
    return ratios


def main_effects(
    design: Sequence[Sequence[int]], responses: Floats, ratios: Floats
) -> list[Effect]:
    return [
        Effect(
            *(
                [float(values[column == level].mean()) for level in np.unique(column)]
                for values in (responses, ratios)
            )
        )
        for column in np.transpose(design)
    ]


def analysis_of_variance(design: Sequence[Sequence[int]], responses: Floats) -> list[Variance]:
    """A row for each factor, one for the seeds that all settings share, and one for the error."""
    import mpmath  # It is slow to load, and every command imports this module.

    offsets = responses - responses.mean()
    total = float((offsets**2).sum())
    factors = [
        (len(groups) - 1, float(sum(group.size * group.mean() ** 2 for group in groups)))
        for column in np.transpose(design)
        for groups in [[offsets[column == level] for level in np.unique(column)]]
    ]
    factors.append(
        (responses.shape[1] - 1, float(len(offsets) * (offsets.mean(axis=0) ** 2).sum()))
    )
    spare = responses.size - 1 - sum(freedom for freedom, _ in factors)
    error = max(0.0, total - math.fsum(squares for _, squares in factors))

    def row(freedom: int, squares: float) -> Variance:
        if not (spare and freedom) or error <= 1e-12 * total:
            return Variance(freedom, squares, squares / (total or 1))
        f = (squares / freedom) / (error / spare)
        p = mpmath.betainc(
            spare / 2, freedom / 2, 0, spare / (spare + freedom * f), regularized=True
        )
        return Variance(freedom, squares, squares / total, f, float(p))

    return [*(row(*factor) for factor in factors), Variance(spare, error, error / (total or 1))]

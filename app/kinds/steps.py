"""Step functions for the chart below the board."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from app.board.picture import Role, Series


def summed(
    label: str, role: Role, starts: ArrayLike, ends: ArrayLike, heights: ArrayLike
) -> Series:
    """The total height, over time, of some intervals."""
    starts, ends = np.asarray(starts, np.int64), np.asarray(ends, np.int64)
    rises = np.broadcast_to(np.asarray(heights, float), starts.shape)
    times, places = np.unique(np.concatenate((starts, ends)), return_inverse=True)
    changes = np.bincount(places, np.concatenate((rises, -rises)), len(times))
    return Series(label, role, times, changes.cumsum().astype(float).round(6))


def plus(series: Series, other: Series) -> Series:
    return _combined(series, other, np.add)


def changing(before: Series, after: Series) -> list[Series]:
    """Layers that show what would be removed, what would be added, and what stays."""
    stays = replace(_combined(before, after, np.minimum), label="")
    return [replace(before, label="", role=Role.REMOVED), replace(after, role=Role.ADDED), stays]


def _combined(first: Series, second: Series, how: np.ufunc) -> Series:
    times = np.union1d(first.times, second.times)
    values = (np.append(0, s.values)[s.times.searchsorted(times, "right")] for s in (first, second))
    return replace(first, times=times, values=how(*values).round(5))

"""Step functions for the chart below the board."""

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

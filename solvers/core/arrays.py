"""Names for the NumPy arrays that models are made of."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Indexes = NDArray[np.uint32]  # Unsigned, so that kernels need no check for negative indexes.
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def frozen_ints(values: Iterable[int]) -> Ints:
    array = np.fromiter(values, np.int64)
    array.flags.writeable = False
    return array

"""Names for the NumPy arrays that models are made of."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Indexes = NDArray[np.uint32]  # Unsigned, so that kernels need no check for negative indexes.
Shorts = NDArray[np.int16]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def frozen_ints(values: Iterable[int]) -> Ints:
    array = np.fromiter(values, np.int64)
    array.flags.writeable = False
    return array


def indexes(names: Iterable[str], known: Sequence[str]) -> Ints:
    index = {name: place for place, name in enumerate(known)}
    return frozen_ints(map(index.__getitem__, names))

"""Names for the NumPy arrays that models are made of."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Indexes = NDArray[np.uint32]  # Unsigned, so that kernels need no check for negative indexes.
Shorts = NDArray[np.int16]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Records: TypeAlias = Any
Record: TypeAlias = Any
ArrayT = TypeVar("ArrayT", bound=NDArray[Any])
_CACHE_LINES = 128  # In bytes. Processors fetch two at a time.


def frozen_ints(values: Iterable[int]) -> Ints:
    array = np.fromiter(values, np.int64)
    array.flags.writeable = False
    return array


def indexes(names: Iterable[str], known: Sequence[str]) -> Ints:
    index = {name: place for place, name in enumerate(known)}
    return frozen_ints(map(index.__getitem__, names))


def records(count: int, wholes: str, floats: str = "") -> Records:
    """Zeroed rows, which kernels read as `rows[place].field`. Spaces separate the fields' names."""
    fields = [(name, "i8") for name in wholes.split()] + [(name, "f8") for name in floats.split()]
    return np.zeros(count, np.dtype(fields, align=True))


def apart(array: ArrayT) -> ArrayT:
    """A copy for one thread to write to, which shares no line of the processor's cache."""
    room = np.zeros(array.nbytes + 2 * _CACHE_LINES, np.uint8)[_CACHE_LINES:-_CACHE_LINES]
    copy = room.view(array.dtype).reshape(array.shape)
    copy[...] = array
    return cast(ArrayT, copy)


def laid_end_to_end(starts: Ints, ends: Ints) -> tuple[Ints, Ints]:
    """For the items of some ranges: which range each is from, and the item."""
    lengths = ends - starts
    owner = np.repeat(np.arange(len(lengths)), lengths)
    return owner, np.arange(len(owner)) + (starts - lengths.cumsum() + lengths)[owner]

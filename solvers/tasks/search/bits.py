"""Sets of windows as bits, for kernels that count versatility."""

import numpy as np

from solvers.core.compiled import inlined, kernel_part
from solvers.tasks.search.problem import Bits, Facts


@inlined
def count_bits(bits: np.uint64) -> int:
    bits -= (bits >> np.uint64(1)) & np.uint64(0x5555555555555555)
    pairs = np.uint64(0x3333333333333333)
    bits = (bits & pairs) + ((bits >> np.uint64(2)) & pairs)
    bits = (bits + (bits >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return int(np.int64((bits * np.uint64(0x0101010101010101)) >> np.uint64(56)))


@inlined
def has_bit(bits: Bits, row: int, window: int) -> bool:
    return bool((bits[row, window >> 6] >> np.uint64(window & 63)) & np.uint64(1))


@kernel_part
def fit_of(facts: Facts, common: Bits, row: int, start: int, length: int) -> int:
    """How many of a row's windows could hold a shift at this time."""
    fit = 0
    for word in range(common.shape[1]):
        bits = common[row, word]
        while bits:
            lower = bits - np.uint64(1)
            frame = facts.windows[64 * word + count_bits(lower & ~bits)]
            fit += frame.opens <= start and start + length <= frame.closes and length <= frame.limit
            bits &= lower
    return fit


@inlined
def lost_windows(able: Bits, task: int, common: Bits, row: int, is_empty: bool) -> int:
    """By skills alone, those that a shift loses with a task. A new shift gains instead."""
    lost = 0
    for word in range(able.shape[1]):
        own = able[task, word]
        lost += -count_bits(own) if is_empty else count_bits(common[row, word] & ~own)
    return lost

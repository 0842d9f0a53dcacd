"""Orthogonal arrays: few runs in which each level of a factor meets each level of every other.

The runs are all numbers of some bits. A column of two levels is the parity of some of those bits.
One of four levels is made of two such columns, and uses up a third: their sum.
"""

from collections.abc import Sequence
from itertools import combinations, count

MOST_LEVELS = 4


def orthogonal_array(levels: Sequence[int]) -> list[tuple[int, ...]]:
    """Each run's level of each factor. A factor with three levels has its first twice as often."""
    for bits in count(1):
        if (masks := _masks(levels, bits)) is not None:
            return [
                tuple(
                    sum((run & mask).bit_count() % 2 << place for place, mask in enumerate(own))
                    % size
                    for own, size in zip(masks, levels, strict=True)
                )
                for run in range(2**bits)
            ]
    raise AssertionError


def _masks(levels: Sequence[int], bits: int) -> list[tuple[int, ...]] | None:
    """Single bits go first, so that no two runs are alike while that can be."""
    free, masks = sorted(range(1, 2**bits), key=int.bit_count), dict[int, tuple[int, ...]]()
    for factor in sorted(range(len(levels)), key=lambda factor: -levels[factor]):
        wide = ((a, b) for a, b in combinations(free, 2) if a ^ b in free)
        own = next(wide, ()) if levels[factor] > 2 else tuple(free[:1])
        if not own:
            return None
        masks[factor], free = own, [mask for mask in free if mask not in (*own, own[0] ^ own[-1])]
    return [masks[factor] for factor in range(len(levels))]

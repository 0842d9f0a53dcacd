"""The best way to cut a shift into stretches by the parts of its break.

Stretch `(head, tail)` has the tasks that start at the `head`-th start time or later, and end at one
of the first `tail` end times. `head_at` and `tail_at` give those numbers for a slot.
"""

from typing import NamedTuple

from solvers.core.arrays import Floats, Ints, Record, Records
from solvers.core.compiled import kernel_part


class Patterns(NamedTuple):
    head_at: Ints
    tail_at: Ints
    worth: Floats  # At least the worth of each stretch.
    # By break taken and next head: the best worth before it, and its last stretch.
    resumed: Records
    stretches: Ints  # The answer.


@kernel_part
def best_pattern(limits: Record, start: int, slots: int, patterns: Patterns) -> tuple[float, int]:
    """The most that a shift from this slot can be worth, and its number of stretches."""
    head_at, tail_at, worth = patterns.head_at, patterns.tail_at, patterns.worth
    resumed, stretches = patterns.resumed, patterns.stretches
    end, first = min(slots, start + limits.longest), head_at[start]
    stretches[0, 0], stretches[0, 1] = first, tail_at[min(end, start + limits.unbroken)]
    best, count = worth[first, stretches[0, 1]], 1
    opens, closes = start + limits.earliest, min(end, start + limits.latest)
    if end - start <= limits.unbroken or closes - opens < limits.pause:
        return best, count
    for taken in range(limits.pause):
        for head in range(first, head_at[end] + 1):
            resumed[taken, head].worth = -1.0
    resumed[0, first].worth = 0.0

    for taken in range(limits.pause):
        if 0 < taken < limits.part:
            continue
        final = max(limits.part, limits.pause - taken)
        for slot in range(opens + taken, closes - final + 1):
            tail = tail_at[slot]
            if slot > opens + taken and tail == tail_at[slot - 1]:
                continue  # The same work came before an earlier slot, which leaves more after.
            before, origin = -1.0, -1
            # Two parts with no task between them are no better than one long part.
            for head in range(first, head_at[slot] if taken else first + 1):
                if (
                    resumed[taken, head].worth >= 0
                    and resumed[taken, head].worth + worth[head, tail] > before
                ):
                    before, origin = resumed[taken, head].worth + worth[head, tail], head
            if origin < 0:
                continue
            for length in range(limits.part, final):
                after = resumed[
                    taken + length, head_at[min(end, slot + length + limits.preparation)]
                ]
                # Beyond the least, a part is worth lengthening only while the next can be shorter.
                if (
                    length == limits.part or length <= final - limits.part
                ) and before > after.worth:
                    after.worth, after.taken, after.head, after.tail = before, taken, origin, tail
            head = head_at[min(end, slot + final + limits.preparation)]
            if before + worth[head, tail_at[end]] > best:
                best, count = before + worth[head, tail_at[end]], 2
                stretches[0, 0], stretches[0, 1] = head, tail_at[end]
                stretches[1, 0], stretches[1, 1] = origin, tail
                earlier = taken
                while earlier:
                    link = resumed[earlier, stretches[count - 1, 0]]
                    stretches[count, 0], stretches[count, 1] = link.head, link.tail
                    earlier, count = link.taken, count + 1
    return best, count

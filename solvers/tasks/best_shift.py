"""One window's most valuable shift at given task values: weighted interval scheduling."""

from solvers.core.arrays import Floats, Ints
from solvers.core.compiled import kernel_part
from solvers.tasks.parts import Options


@kernel_part
def best_shift(options: Options, window: int, value: Floats, best_of_first: Floats) -> float:
    """The shift's value. `best_of_first[i]` becomes the best from the first i options alone."""
    first, last = options.first[window], options.first[window + 1]
    task, earlier = options.task[first:last], options.earlier[first:last]
    best = 0.0
    for option in range(last - first):
        best = max(best, best_of_first[earlier[option]] + value[task[option]])
        best_of_first[option + 1] = best
    return best


@kernel_part
def trace_shift(options: Options, window: int, best_of_first: Floats, chosen: Ints) -> int:
    """Put the options of the shift just valued into `chosen`, and count them."""
    first = options.first[window]
    remaining, count = options.first[window + 1] - first, 0
    while remaining > 0:
        remaining -= 1
        if best_of_first[remaining + 1] > best_of_first[remaining]:
            chosen[count] = first + remaining
            count += 1
            remaining = options.earlier[first + remaining]
    return count

"""Making room in a shift for one more task, by moving its flexible work in time."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence

from solvers.tasks.model import Assignment, Instance, Window
from solvers.tasks.score import shift_faults

Starts = Sequence[int]


def insertions(
    instance: Instance,
    window: Window,
    shift: Sequence[Assignment],
    ranges: Sequence[Starts],
    new: Assignment,
    starts: Starts,
) -> Iterator[dict[Assignment, Assignment]]:
    """For each position that can be made valid: all the work, as it was and as it would be."""
    if starts[-1] < window.start or starts[0] >= window.end:
        return
    for at in range(len(shift) + 1):
        if (at and ranges[at - 1][0] >= starts[-1]) or (
            at < len(shift) and ranges[at][-1] <= starts[0]
        ):
            continue
        items, own = [*shift[:at], new, *shift[at:]], [*ranges[:at], starts, *ranges[at:]]
        # It goes where it disturbs its neighbours least, and else to either end of its range.
        low = (
            shift[at - 1].end + instance.travel_between(shift[at - 1].task, new.task)
            if at
            else window.start
        )
        high = (
            shift[at].start - instance.travel_between(new.task, shift[at].task)
            if at < len(shift)
            else window.end
        )
        high -= new.end - new.start
        wishes = min(max(new.start, low), high), low, high, starts[0], starts[-1]
        for place in dict.fromkeys(
            min(bisect_left(starts, wish), len(starts) - 1) for wish in wishes
        ):
            timed = _pushed_apart(instance, items, own, at, starts[place])
            is_inside = timed and window.start <= timed[0].start and timed[-1].end <= window.end
            if is_inside and not any(shift_faults(instance, timed)):
                yield dict(zip(items, timed, strict=True))
                break


def _pushed_apart(
    instance: Instance, items: Sequence[Assignment], ranges: Sequence[Starts], at: int, start: int
) -> list[Assignment]:
    """Empty if some work would have to leave its range."""
    timed = [*items]

    def retime(place: int, start: int) -> None:
        timed[place] = instance.assignment(items[place].task, items[place].employee, start)

    retime(at, start)
    for place in range(at + 1, len(items)):
        ready = timed[place - 1].end + instance.travel_between(
            items[place - 1].task, items[place].task
        )
        if ready > items[place].start:
            if ready > ranges[place][-1]:
                return []
            retime(place, ranges[place][bisect_left(ranges[place], ready)])
    for place in range(at - 1, -1, -1):
        due = timed[place + 1].start - instance.travel_between(
            items[place].task, items[place + 1].task
        )
        if (latest := due - items[place].end + items[place].start) < items[place].start:
            if latest < ranges[place][0]:
                return []
            retime(place, ranges[place][bisect_right(ranges[place], latest) - 1])
    return timed

"""Finding **bridges**: tasks on the way between two pins that are too far apart for a direct trip.

Each shift's bridges come from a depth-first search. Shifts compete for tasks, so those left without
go first in the next round (squeaky wheel optimisation).
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, pairwise

from solvers.tasks.model import Assignment, Instance, Roster, by_task
from solvers.tasks.score import is_on_time, shift_faults
from solvers.tasks.trips import is_too_far, stops_between

ROUNDS = 8
STEPS_FOR_A_PIN = 100
Shifts = Mapping[int, Sequence[Assignment]]  # By window, each in order of time.


def bridged(instance: Instance, shifts: Shifts, start: Roster) -> Shifts:
    """As many of these shifts of pins as it can make valid, each with its bridges added."""
    order, best = [*shifts], dict[int, Sequence[Assignment]]()
    for _ in range(ROUNDS if shifts else 0):
        builder, found = _Builder(instance, start), dict[int, Sequence[Assignment]]()
        for window in order:
            if shift := builder.build(shifts[window]):
                found[window] = shift
        best = max(best, found, key=len)
        if order == (order := sorted(order, key=found.__contains__)) or len(best) == len(shifts):
            break
    return best


class _Builder:
    def __init__(self, instance: Instance, start: Roster) -> None:
        self._instance = instance
        self._crews = by_task(item for item in start if item.pinned)
        self._homes = defaultdict[tuple[int, int], list[Assignment]](list)
        for item in start:
            own = instance.assignment(item.task, item.employee, item.start)
            self._homes[item.task, item.employee] += [own] * is_on_time(instance, own)

    def build(self, pins: Sequence[Assignment]) -> Sequence[Assignment]:
        """Empty if it finds none. The bridges' places are then no longer free."""
        instance = self._instance
        for shift in islice(self._extensions(pins), STEPS_FOR_A_PIN * len(pins)):
            if not any(is_too_far(instance, *pair) for pair in pairwise(shift)):
                for item in shift:
                    self._crews[item.task] += [item] * (not item.pinned)
                return shift
        return ()

    def _extensions(self, pins: Sequence[Assignment]) -> Iterator[Sequence[Assignment]]:
        stack = [iter([pins])]
        while stack:
            if shift := next(stack[-1], None):
                yield shift
                stack.append(self._with_one_more(shift))
            else:
                stack.pop()

    def _with_one_more(self, shift: Sequence[Assignment]) -> Iterator[Sequence[Assignment]]:
        """In its first trip that is too long. The start's own rows come first, then quick ends."""
        instance = self._instance
        earlier, later = next(pair for pair in pairwise(shift) if is_too_far(instance, *pair))
        free = {*stops_between(instance, earlier, later).tolist()} - {item.task for item in shift}
        stops = [
            (not is_home, not is_home and is_too_far(instance, stop, later), stop)
            for task in free
            if len(self._crews[task]) < instance.people[task]
            for stop in self._timings(task, earlier)
            if stop.end <= later.start
            for is_home in [stop in self._homes[task, stop.employee]]
        ]
        for *_, stop in sorted(stops):
            if all(fault.excess < 0 for fault in shift_faults(instance, sorted([*shift, stop]))):
                yield sorted([*shift, stop])

    def _timings(self, task: int, earlier: Assignment) -> list[Assignment]:
        """Its crew's start, or else its start in the plan and the earliest that can be reached."""
        instance, employee, crew = self._instance, earlier.employee, self._crews[task]
        starts = [crew[0].start] if crew else instance.starts(task)

        def is_reached(stop: Assignment) -> bool:
            return not is_too_far(instance, earlier, stop) and is_on_time(instance, stop)

        stops = (instance.assignment(task, employee, start) for start in starts)
        homes = () if crew else self._homes[task, employee]
        return [*{*filter(is_reached, homes), *islice(filter(is_reached, stops), 1)}]

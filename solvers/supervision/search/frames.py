"""Availability windows as a search sees them: narrowed by pins."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solvers.core.errors import Fault, InputError
from solvers.supervision.fit import FAR, Limits
from solvers.supervision.model import Instance, Roster, Stint, by_operator
from solvers.supervision.tables import BREAKS


class Frame(NamedTuple):
    """Room for one shift. A pinned break pins its shift, and that shift's other breaks."""

    operator: int
    available: tuple[int, int]
    limits: Limits
    shift: Stint | None = None  # If it is pinned.
    breaks: Sequence[Stint] = ()  # The same.


def frames_of(instance: Instance, start: Roster) -> list[Frame]:
    return [
        frame
        for operator, part in enumerate(by_operator(instance, start))
        for frame in _frames(instance, operator, part)
    ]


def _frames(instance: Instance, operator: int, part: Roster) -> Iterator[Frame]:
    for pause in part.breaks:
        if pause.pinned and not any(shift.holds(pause) for shift in part.shifts):
            name = instance.operators[operator].name
            when = instance.grid.text(pause.start, pause.end)
            cause = f"{name}'s pinned break, {when}, is in no shift. Add one, or unpin it."
            raise InputError(Fault(cause, BREAKS.name, pause.row, "pinned"))
    pinned = [
        shift
        for shift in sorted(part.shifts)
        if shift.pinned or any(pause.pinned and shift.holds(pause) for pause in part.breaks)
    ]
    for opens, closes in instance.operators[operator].windows:
        limits = instance.limits_within(operator, opens, closes)
        shift = next((s for s in pinned if opens <= s.start < s.end <= closes), None)
        if shift:
            pinned.remove(shift)
            breaks, length = [*filter(shift.holds, part.breaks)], shift.end - shift.start
            limits = limits._replace(shortest=length, longest=length)
            breaks = breaks if any(pause.pinned for pause in breaks) else []
            if breaks and sum(pause.end - pause.start for pause in breaks) >= limits.pause:
                limits = limits._replace(unbroken=FAR)
            yield Frame(operator, (opens, closes), limits, shift, breaks)
        elif max(1, limits.shortest) <= min(limits.longest, closes - opens):
            yield Frame(operator, (opens, closes), limits)

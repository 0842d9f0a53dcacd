"""Why no roster keeps every must."""

from dataclasses import replace
from typing import Any, NamedTuple

from solvers.core.budget import Run
from solvers.core.clock import DAY, to_day
from solvers.core.conflict import ConflictRow
from solvers.core.programme import answers
from solvers.shifts.conflicts import wording
from solvers.shifts.primitives.model import Choices, Primitives

_PROCESS = "solvers.shifts.conflicts.process"
_ROUNDS, _COUNTED_ROUNDS = 12, 3  # Without a clock to end it, the search must end by itself.
_MOST_THREADS = 4


class Verdict(NamedTuple):
    """A conflict that is proven and minimal, or a roster that keeps every must, or neither."""

    conflict: tuple[ConflictRow, ...]
    reasons: tuple[str, ...]
    choices: Choices | None


def find_conflict(primitives: Primitives, least_broken: Choices, run: Run) -> Verdict:
    """It claims no iterations, so only the clock or Stop cuts it short."""
    if verdict := _of_unplaced(primitives, run):
        return verdict
    instance = primitives.instance
    bare = replace(primitives, instance=replace(instance, tables={}))  # Declarations do not pickle.
    columns = {name: dict(sheet.columns) for name, sheet in instance.tables.items()}
    is_timed = run.budget.iterations is None
    effort = (_ROUNDS, min(run.budget.workers, _MOST_THREADS)) if is_timed else (_COUNTED_ROUNDS, 1)
    request = bare, columns, least_broken, *effort
    last: dict[str, Any] = {}
    for last in answers(_PROCESS, request, lambda: run.interrupted):  # noqa: B007
        pass
    if "choices" in last:
        return Verdict((), (), last["choices"])
    if "rows" in last:
        rows = wording.conflict_rows(primitives, last["rows"])
        return Verdict(rows, (wording.reason(primitives, last["rows"], last["setting"]),), None)
    if "setting" in last:
        return Verdict((), (wording.unfinished(instance, last["setting"]),), None)
    return Verdict((), (wording.NONE_FOUND,), None)


def _of_unplaced(primitives: Primitives, run: Run) -> Verdict | None:
    """A pin outside the period, or a second one on a day, needs no other row to conflict with."""
    instance, frozen = primitives.instance, run.budget.freeze_before
    for shift in primitives.unplaced:
        if frozen is None or shift.start >= to_day(frozen) * DAY:
            pin = primitives.pins.get((shift.employee, instance.day_of(shift.start)))
            return Verdict(*wording.of_unplaced(instance, shift, pin.shift if pin else None), None)
    return None

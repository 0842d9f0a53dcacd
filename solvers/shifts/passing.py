"""The ways in which someone can take shifts: as extra ones, by a swap, or in place of their own."""

from collections.abc import Iterator, Sequence

from solvers.core.clock import HOUR
from solvers.shifts.edits import Edit, Editor
from solvers.shifts.model import Shift
from solvers.shifts.scoring.bans import Bans
from solvers.shifts.tables import LONGEST_SHIFT

_MOST_TRIED = 2  # Of the shifts that someone could give up, the least useful first.


def ways(editor: Editor, taking: Edit, giver: int | None) -> Iterator[Edit]:
    """`taking` gives one person shifts. What they give up for that is added to it."""
    instance, taker = editor.instance, taking.added[0].employee
    if not all(_suits(editor, shift) for shift in taking.added):
        return
    days = {instance.day_of(shift.start) for shift in taking.added}
    own = [shift for shift in editor.work[taker] if shift not in taking.removed]
    in_the_way = [shift for shift in own if instance.day_of(shift.start) in days]
    replaced = [shift for shift in taking.removed if shift.employee == taker and giver is None]
    if any(shift.pinned for shift in (*in_the_way, *replaced)):
        return
    week, due = instance.week_of(min(days)), instance.employees[taker].due
    in_week = [shift for shift in own if instance.day_of(shift.start) in instance.week_days(week)]
    choices = [in_the_way]
    if len(taking.added) == 1 and not in_the_way:
        spare = [
            [shift]
            for shift in in_week
            if not shift.pinned and _leaves_rest(editor, own, shift, taking.added[0])
        ]
        if "uncovered" in instance.idle_terms:  # The days beside it are likeliest in the way.
            spare.sort(key=lambda lost: abs(lost[0].start - taking.added[0].start))
        worked = editor.shifts_in_week(taker, week) - len(editor.work[taker]) + len(own)
        is_full = bool(due and 0 <= week < instance.weeks and worked >= due[week])
        choices = [[]] * (not is_full) + sorted(spare, key=lambda lost: editor.cover_lost(lost[0]))
    yield from _trades(editor, taking, choices, giver)


def _trades(
    editor: Editor, taking: Edit, choices: Sequence[Sequence[Shift]], giver: int | None
) -> Iterator[Edit]:
    """Where the giver needs as many shifts as before, only a swap is of any use."""
    needs_swap, swaps = giver is not None and _needs_them(editor, giver, taking.removed), 0
    for place, lost in enumerate(choices):
        removed = [*taking.removed, *lost]
        if lost and giver is not None and swaps < _MOST_TRIED:
            back = [shift._replace(employee=giver) for shift in lost]
            if all(_suits(editor, s) and _is_free(editor, s, taking.removed) for s in back):
                swaps += 1
                yield Edit(removed, [*taking.added, *back])
        if place < _MOST_TRIED and not needs_swap:
            yield Edit(removed, taking.added)
            if lost and (onward := [*filter(None, (_passed_on(editor, shift) for shift in lost))]):
                yield Edit(removed, [*taking.added, *onward])


def _passed_on(editor: Editor, shift: Shift) -> Shift | None:
    """To someone who has a shift to spare that week."""
    offers = (
        shift._replace(employee=other)
        for other in editor.with_room(editor.instance.week_of(editor.instance.day_of(shift.start)))
    )
    return next((new for new in offers if _is_free(editor, new, ()) and _suits(editor, new)), None)


def _suits(editor: Editor, shift: Shift) -> bool:
    skills = editor.instance.employees[shift.employee].skills
    return shift.skill in skills and Bans(editor.instance, shift.employee).allow(shift)


def _is_free(editor: Editor, shift: Shift, leaving: Sequence[Shift]) -> bool:
    line, day = editor.lines[shift.employee], editor.instance.day_of(shift.start)
    if day in line.days and not leaving:
        return False
    own = [other for other in line.work if other not in leaving]
    return _leaves_rest(editor, own, None, shift)


def _leaves_rest(editor: Editor, own: Sequence[Shift], lost: Shift | None, new: Shift) -> bool:
    instance, rest = editor.instance, editor.instance.employees[new.employee].rest
    reach = rest + LONGEST_SHIFT + HOUR
    return all(
        instance.day_of(shift.start) != instance.day_of(new.start)
        and max(instance.elapsed(shift.end, new.start), instance.elapsed(new.end, shift.start))
        >= rest
        for shift in own
        if abs(shift.start - new.start) < reach and shift is not lost
    )


def _needs_them(editor: Editor, giver: int, leaving: Sequence[Shift]) -> bool:
    instance, due = editor.instance, editor.instance.employees[giver].due
    week = instance.week_of(instance.day_of(leaving[0].start))
    worked = editor.shifts_in_week(giver, week)
    return bool(due and 0 <= week < instance.weeks and worked <= due[week])

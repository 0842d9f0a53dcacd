"""Fitting one operator's shifts and breaks to their tasks after an edit, changing little."""

from collections.abc import Sequence

from solvers.supervision.fit import Span, break_parts, gaps_around, shortest_shift
from solvers.supervision.model import Assignment, Instance, Roster, Stint
from solvers.supervision.rules import Rules, Watch, watches


def refitted(
    instance: Instance, operator: int, part: Roster, assignments: Sequence[Assignment]
) -> Roster:
    """Where no legal shift exists, it gives the nearest thing, for the scorer to fault."""
    before, shifts = watches(instance, part.assignments), list(part.shifts)
    held: list[list[Watch]] = [[] for _ in shifts]
    for watch in watches(instance, assignments):
        place = _shift_for(instance.operators[operator].windows, shifts, watch)
        if place is None:
            place, held = len(shifts), [*held, []]
            shifts.append(Stint(watch.start, watch.end, operator))
        held[place].append(watch)
    result = Roster(
        assignments,
        [s for s, work in zip(shifts, held, strict=True) if work or s.pinned],
        part.breaks,
    )
    for shift, work in zip(shifts, held, strict=True):
        was = [watch for watch in before if shift.row and shift.holds(watch.task)]
        if work == was:
            continue
        if not (work or shift.pinned):
            result = result._replace(
                breaks=[pause for pause in result.breaks if not shift.holds(pause)]
            )
        elif work:
            stays = shift.pinned or (
                _still_fits(instance, shift, was, work, result.breaks)
                and not _can_now_shrink(instance, shift, was, work, result)
            )
            span = shift[:2] if stays else _best_span(instance, shift, work, result.shifts)
            result = with_span(instance, result, shift, span)
    return result


def with_span(instance: Instance, part: Roster, shift: Stint, span: Span) -> Roster:
    """Its breaks stay if they are still needed and legal, or pinned; else they are laid anew."""
    new = shift._replace(start=span[0], end=span[1], on_grid=True)
    limits = instance.limits_within(shift.operator, *span)
    work = [watch for watch in watches(instance, part.assignments) if new.holds(watch.task)]
    old = [pause for pause in part.breaks if shift.holds(pause)]
    wanted = span == shift[:2] or span[1] - span[0] > limits.unbroken
    legal = all(map(new.holds, old)) and not any(
        Rules(instance, shift.operator).breaks_in(new, work, old)
    )
    pauses = old
    if not ((wanted and legal) or any(pause.pinned for pause in old)):
        spans = break_parts(limits, gaps_around(limits, (watch[:2] for watch in work)), *span)
        rows = [pause.row for pause in old] + [0] * len(spans)
        pauses = [
            Stint(*edges, shift.operator, row=row) for edges, row in zip(spans, rows, strict=False)
        ]
    return part._replace(
        shifts=[new if other == shift else other for other in part.shifts],
        breaks=[pause for pause in part.breaks if pause not in old] + pauses,
    )


def _shift_for(windows: Sequence[Span], shifts: Sequence[Stint], watch: Watch) -> int | None:
    """The shift that has the task, else one that meets it, else the one in its window."""
    near = [(a, b) for a, b in windows if a < watch.end and watch.start < b]
    near = [(a, b) for a, b in near if a <= watch.start and watch.end <= b] or near
    places = range(len(shifts))
    found = (
        [n for n in places if shifts[n].holds(watch.task)]
        or [n for n in places if shifts[n].start < watch.end and watch.start < shifts[n].end]
        or [n for n in places for a, b in near[:1] if a < shifts[n].end and shifts[n].start < b]
    )
    return found[0] if found else None


def _still_fits(
    instance: Instance,
    shift: Stint,
    was: Sequence[Watch],
    work: Sequence[Watch],
    breaks: Sequence[Stint],
) -> bool:
    """Whether its work begins and ends as before, and its breaks are still free."""
    rules, parts = Rules(instance, shift.operator), [*filter(shift.holds, breaks)]
    return bool(was) and _hull(was) == _hull(work) and not any(rules.breaks_in(shift, work, parts))


def _can_now_shrink(
    instance: Instance, shift: Stint, was: Sequence[Watch], work: Sequence[Watch], part: Roster
) -> bool:
    """As when a break finds room between tasks. A shift that was made longer on purpose stays."""

    def spare(own: Sequence[Watch]) -> int:
        start, end = _best_span(instance, shift, own, part.shifts)
        return (shift.end - shift.start) - (end - start)

    is_held = any(pause.pinned and shift.holds(pause) for pause in part.breaks)
    return not is_held and shift[:2] != _hull(work) and spare(work) > 0 >= spare(was)


def _best_span(
    instance: Instance, shift: Stint, work: Sequence[Watch], shifts: Sequence[Stint]
) -> Span:
    operator, (first, last) = instance.operators[shift.operator], _hull(work)
    anywhere = first - operator.limits.longest, last + operator.limits.longest
    opens, closes = next((w for w in operator.windows if w[0] <= first and last <= w[1]), anywhere)
    limits = instance.limits_within(shift.operator, opens, closes)
    others = [s for s in shifts if s != shift]
    rested = (
        max([opens, *(other.end + limits.rest for other in others if other.start < first)]),
        min([closes, *(other.start - limits.rest for other in others if other.start >= first)]),
    )
    gaps = gaps_around(limits, (watch[:2] for watch in work))
    for room in (rested, (opens, closes)):
        start, end = shortest_shift(limits, gaps, len(gaps), *room)
        if start < end:
            return start, end
    return first, max(last, first + limits.shortest)


def _hull(work: Sequence[Watch]) -> Span:
    return work[0].start, max(watch.end for watch in work)

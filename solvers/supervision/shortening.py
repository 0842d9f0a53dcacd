"""The shortest shifts that hold each operator's tasks, with every task staying in its shift.

A shift's best times depend on its neighbours' rest, so a dynamic programme goes through each
operator's shifts in order. Pinned shifts, and those with a pinned break, keep their times.
"""

from collections.abc import Sequence
from typing import NamedTuple

from solvers.supervision.fit import Span, break_parts, gaps_around, shortest_by_start
from solvers.supervision.model import Instance, Operator, Roster, Stint, by_operator
from solvers.supervision.rules import Rules, watches


class _Chain(NamedTuple):
    """Times for an operator's first few shifts. The least chain is the best."""

    slots: int
    moved: int  # How many differ from the roster's.
    spans: tuple[Span, ...]


def shortened(instance: Instance, roster: Roster) -> Roster:
    """The roster itself, if no shift can be shorter."""
    old = by_operator(instance, roster)
    new = [_shortened(instance, operator, part) for operator, part in enumerate(old)]
    if new == old:
        return roster
    shifts = [shift for part in new for shift in part.shifts]
    return Roster(roster.assignments, shifts, [pause for part in new for pause in part.breaks])


def _shortened(instance: Instance, operator: int, part: Roster) -> Roster:
    shifts, watched = sorted(part.shifts), watches(instance, part.assignments)
    work = [[watch[:2] for watch in shift.held(watched)] for shift in shifts]
    choices = [_choices(instance, part, *own) for own in zip(shifts, work, strict=True)]
    if not any(
        end - start < shift.end - shift.start
        for shift, spans in zip(shifts, choices, strict=True)
        for start, end in spans
    ):
        return part
    best = _best_chain(instance.operators[operator], shifts, choices)
    if not (best and best.moved):
        return part
    new, gone, added = [], list[Stint](), list[Stint]()
    for shift, span, tasks in zip(shifts, best.spans, work, strict=True):
        new.append(shift if span == shift[:2] else Stint(*span, operator))
        if span != shift[:2]:
            limits = instance.limits_within(operator, *span)
            parts = break_parts(limits, gaps_around(limits, tasks), *span)
            gone += filter(shift.holds, part.breaks)
            added += (Stint(*edges, operator) for edges in parts)
    result = Roster(part.assignments, new, [p for p in part.breaks if p not in gone] + added)
    rules = Rules(instance, operator)
    return result if {*rules.broken_by(result)} <= {*rules.broken_by(part)} else part


def _choices(instance: Instance, part: Roster, shift: Stint, work: Sequence[Span]) -> list[Span]:
    """Its own times, and for each start the shortest legal shift around its work."""
    spans = {shift[:2]}
    if work and not (shift.pinned or any(p.pinned and shift.holds(p) for p in part.breaks)):
        first, last = work[0][0], max(end for _, end in work)
        for opens, closes in instance.operators[shift.operator].windows:
            if opens <= first and last <= closes:
                limits = instance.limits_within(shift.operator, opens, closes)
                spans.update(shortest_by_start(limits, gaps_around(limits, work), opens, closes))
    return sorted(spans)


def _best_chain(
    operator: Operator, shifts: Sequence[Stint], choices: Sequence[Sequence[Span]]
) -> _Chain | None:
    """None if the shifts cannot all have their rest and a window to themselves."""

    def can_follow(chain: _Chain, start: int, end: int) -> bool:
        return all(
            start - ended >= operator.limits.rest
            and not any(opens <= began and end <= closes for opens, closes in operator.windows)
            for began, ended in chain.spans[-1:]
        )

    chains = [_Chain(0, 0, ())]
    for shift, spans in zip(shifts, choices, strict=True):
        longer = []
        for start, end in spans:
            if chain := next((own for own in chains if can_follow(own, start, end)), None):
                moved = chain.moved + ((start, end) != shift[:2])
                longer.append(
                    _Chain(chain.slots + end - start, moved, (*chain.spans, (start, end)))
                )
        chains = sorted(longer)
    return chains[0] if chains else None

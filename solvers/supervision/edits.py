"""Manual moves, their exact effect on the score, and the rows they change."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from solvers.core.fairness import changed_spread, with_fairness
from solvers.core.score import Change, Violation
from solvers.core.sheet import Patch, Tables
from solvers.supervision.fit import Span
from solvers.supervision.loads import hours_in, loads
from solvers.supervision.model import (
    Assignment,
    Instance,
    Roster,
    Stint,
    Task,
    assignment_row,
    by_operator,
    stint_row,
)
from solvers.supervision.refit import refitted, with_span
from solvers.supervision.rules import Rules, watches
from solvers.supervision.score import Tally, added, by_task, miscovered, scored, tally
from solvers.supervision.tables import ROSTER_TABLES

_MOST_REMEMBERED = 64


class Handover(NamedTuple):
    """A task passes to `operator`, or to nobody. `old` is None if it was unplanned."""

    task: int
    old: Assignment | None
    operator: int | None


Edit = Mapping[int, Roster]
"""The new parts of the operators that it concerns. What is new in them has row 0."""


class Editor:
    """Answers questions about edits of one roster, rescoring only what each touches."""

    def __init__(self, instance: Instance, roster: Roster) -> None:
        self.instance = instance
        self.parts = by_operator(instance, roster)
        self.holders = by_task(roster.assignments)
        (self._load,) = loads(instance, roster)
        # During a drag, the part of whoever gives the work up is the same each time.
        self._refitted = lru_cache(_MOST_REMEMBERED)(self._refit)
        self._judged = lru_cache(_MOST_REMEMBERED)(self._judge)

    @cached_property
    def tallies(self) -> list[Tally]:
        return [tally(self.instance, part) for part in self.parts]

    def give(self, move: Sequence[Handover]) -> Edit:
        gone = {step.old for step in move if step.old}
        arrived = [
            (step.old or Assignment(step.task, 0))._replace(operator=step.operator)
            for step in move
            if step.operator is not None
        ]
        edit = {}
        for operator in sorted({item.operator for item in (*gone, *arrived)}):
            staying = (item for item in self.parts[operator].assignments if item not in gone)
            new = (item for item in arrived if item.operator == operator)
            edit[operator] = self._refitted(operator, (*staying, *new))
        return edit

    def swapped(self, move: Sequence[Handover]) -> list[Handover]:
        """The move, with the least valued tasks in its way going back to where it came from."""
        (taker,), tasks = {step.operator for step in move}, self.instance.tasks
        if taker is None:
            return list(move)
        giver = move[0].old.operator if move[0].old else None
        rules, new = Rules(self.instance, taker), [Assignment(step.task, taker) for step in move]
        own = self.parts[taker].assignments
        near = [
            a
            for a in own
            if any(
                tasks[a.task].start < tasks[n.task].end and tasks[n.task].start < tasks[a.task].end
                for n in new
            )
        ]
        kept, back = [item for item in near if item.pinned], []
        for item in sorted(
            {*near} - {*kept}, key=lambda a: (-tasks[a.task].mandatory, -tasks[a.task].priority, a)
        ):
            if any(rules.overloads(watches(self.instance, [*new, *kept, item]))):
                back.append(Handover(item.task, item, giver))
            else:
                kept.append(item)
        return [*move, *back]

    def stretch(self, shift: Stint, span: Span, dropping: bool = False) -> Edit:
        """With `dropping`, the tasks that are left outside are unplanned."""
        part = self.parts[shift.operator]
        dropped = self.left_outside(shift, span) if dropping else []
        part = part._replace(assignments=[item for item in part.assignments if item not in dropped])
        return {shift.operator: with_span(self.instance, part, shift, span)}

    def left_outside(self, shift: Stint, span: Span) -> list[Assignment]:
        new = shift._replace(start=span[0], end=span[1])
        return [
            item
            for item in self.inside(shift)
            if not (item.pinned or new.holds(self.instance.tasks[item.task]))
        ]

    def move_break(self, pause: Stint, span: Span | None) -> Edit:
        """With no span, it is removed."""
        part = self.parts[pause.operator]
        new = [pause._replace(start=span[0], end=span[1], on_grid=True)] if span else []
        return {
            pause.operator: part._replace(breaks=[*(b for b in part.breaks if b != pause), *new])
        }

    def remove_shift(self, shift: Stint) -> Edit:
        part, inside = self.parts[shift.operator], self.inside(shift)
        rest = Roster(
            [item for item in part.assignments if item not in inside],
            [other for other in part.shifts if other != shift],
            [pause for pause in part.breaks if not shift.holds(pause)],
        )
        return {shift.operator: rest}

    def inside(self, shift: Stint) -> list[Assignment]:
        tasks = self.instance.tasks
        return [
            item for item in self.parts[shift.operator].assignments if shift.holds(tasks[item.task])
        ]

    def change(self, edit: Edit) -> Change:
        instance = self.instance
        old = {item for operator in edit for item in self.parts[operator].assignments}
        new = {item for part in edit.values() for item in part.assignments}
        holders = {item.task: self.holders[item.task] for item in sorted(old ^ new)}
        arrivals = by_task(sorted(new))
        holders_after = {
            t: [a for a in items if a not in old] + arrivals[t] for t, items in holders.items()
        }
        faults = [*miscovered(instance, holders)]
        faults_after = [*miscovered(instance, holders_after)]
        total = [self._total]
        for operator, part in edit.items():
            (old_faults, old_tally), (new_faults, new_tally) = (
                self._judged(operator, *map(tuple, near))
                for near in self._near_the_change(self.parts[operator], part)
            )
            faults += old_faults
            faults_after += new_faults
            total += [new_tally, Tally(*(-value for value in old_tally))]
        change = Change.between(
            scored(instance, self._total, faults), scored(instance, added(total), faults_after)
        )
        hours = *hours_in(instance, sorted(old - new), -1), *hours_in(instance, sorted(new - old))
        return with_fairness(change, changed_spread(self._load, hours), instance.fairness)

    def takers(self, tasks: Iterable[int]) -> list[int]:
        """The operators who could add these tasks and, once refitted, break no further rule."""
        instance, numbers = self.instance, list(tasks)
        wanted = [instance.tasks[number] for number in numbers]

        def can_take(operator: int) -> bool:
            person, part = instance.operators[operator], self.parts[operator]
            rules = Rules(instance, operator)
            if not all(
                task.group in person.skills and person.is_available(task) for task in wanted
            ) or any(item.task in numbers for item in part.assignments):
                return False
            assignments = [*part.assignments, *(Assignment(number, operator) for number in numbers)]
            return {*rules.broken_by(refitted(instance, operator, part, assignments))} <= {
                *rules.broken_by(part)
            }

        return [*filter(can_take, range(len(instance.operators)))]

    def patch(self, edit: Edit, tables: Tables) -> Patch:
        """A row that changes keeps its number, its pin and the user's own columns."""
        patch = {}
        writers: tuple[Any, ...] = assignment_row, stint_row, stint_row
        for place, (table, write) in enumerate(zip(ROSTER_TABLES, writers, strict=True)):
            old: list[Any] = [item for operator in edit for item in self.parts[operator][place]]
            new: list[Any] = [item for part in edit.values() for item in part[place]]
            removed = (item.row for item in old if item not in new)
            written = ((item.row, write(self.instance, item)) for item in new if item not in old)
            if changes := tables[table.name].rewriting(removed, written):
                patch[table.name] = changes
        return patch

    @cached_property
    def _total(self) -> Tally:
        return added(self.tallies)

    def _refit(self, operator: int, assignments: Sequence[Assignment]) -> Roster:
        return refitted(self.instance, operator, self.parts[operator], assignments)

    def _near_the_change(self, old: Roster, new: Roster) -> list[Roster]:
        """Both, without the tasks that are too far from where they differ to play any part."""
        tasks, shifts = self.instance.tasks, {*old.shifts, *new.shifts}
        changed: list[Task | Stint] = [
            tasks[a.task] for a in {*old.assignments} ^ {*new.assignments}
        ]
        changed += [*({*old.shifts} ^ {*new.shifts}), *({*old.breaks} ^ {*new.breaks})]
        changed += [s for s in shifts if any(s.start < c.end and c.start < s.end for c in changed)]
        start = min((c.start for c in changed), default=0)
        end = max((c.end for c in changed), default=0)
        return [
            part._replace(
                assignments=[
                    a
                    for a in part.assignments
                    if tasks[a.task].start < end and start < tasks[a.task].end
                ]
            )
            for part in (old, new)
        ]

    def _judge(self, operator: int, *rows: Any) -> tuple[list[Violation], Tally]:
        part = Roster(*rows)
        return [*Rules(self.instance, operator).broken_by(part)], tally(self.instance, part)

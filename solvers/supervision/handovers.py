"""Passing a task to an operator who could watch it, dropping one, or adding one."""

from collections.abc import Iterator, Sequence
from functools import partial

from numpy.random import Generator

from solvers.core.arrays import Floats
from solvers.core.handovers import Offer, Offers, pick
from solvers.supervision.edits import Editor, Handover
from solvers.supervision.model import Assignment, Instance, Roster
from solvers.supervision.passing import Passing

Moves = list[Sequence[Handover]]


def offers_in(instance: Instance, roster: Roster) -> Offers:
    editor = Editor(instance, roster)
    passing = Passing(editor)

    unplanned = [number for number in range(len(instance.tasks)) if not editor.holders[number]]

    def to_someone(number: int, old: Assignment | None, room: Floats, chance: Generator) -> Moves:
        task = instance.tasks[number]
        able = [task.group in own.skills and own.is_available(task) for own in instance.operators]
        return [*passing.ways([Handover(number, old, pick(room * able, chance))])]

    def offers(giver: int, room: Floats, chance: Generator) -> Iterator[Offer]:
        moves: Moves = []
        if work := [item for item in editor.parts[giver].assignments if not item.pinned]:
            item = work[chance.integers(len(work))]
            moves += [*to_someone(item.task, item, room, chance), [Handover(item.task, item, None)]]
        if unplanned:
            moves += to_someone(unplanned[chance.integers(len(unplanned))], None, room, chance)
        for edit in map(editor.give, moves):
            if all(_pins(part) == _pins(editor.parts[own]) for own, part in edit.items()):
                yield Offer(editor.change(edit), frozenset(edit), partial(editor.patch, edit))

    return offers


def _pins(part: Roster) -> list[object]:
    return [sorted(item for item in items if item.pinned) for items in part]

"""Passing a task, or a whole shift, to someone who could do it."""

from collections.abc import Iterator

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.handovers import Offer, Offers, pick
from solvers.tasks.edits import Editor, Handover, Move
from solvers.tasks.model import Instance, Roster
from solvers.tasks.score import shifts_in, windows_for

SHARE_OF_SHIFTS = 0.3


def offers_in(instance: Instance, roster: Roster) -> Offers:
    editor, owner = Editor(instance, roster), instance.window_columns[0]

    def offer(move: Move) -> Offer:
        people = {step.employee for step in move} | {step.old.employee for step in move if step.old}
        return Offer(
            editor.change(move),
            frozenset(person for person in people if person is not None),
            lambda tables: editor.patch(move, tables["assignments"]),
        )

    def offers(giver: int, room: Floats, chance: np.random.Generator) -> Iterator[Offer]:
        if not (shifts := [*shifts_in(instance, editor.work[giver]).values()]):
            return
        work = shifts[chance.integers(len(shifts))]
        work = work if chance.random() < SHARE_OF_SHIFTS else [work[chance.integers(len(work))]]
        window = pick(room[owner] * windows_for(instance, work), chance)
        if window is None or any(item.pinned for item in work):
            return
        taker = int(owner[window])
        move = [Handover(item.task, item, taker) for item in work]
        yield from map(offer, editor.ways(move))
        theirs = shifts_in(instance, editor.work[taker]).get(window, [])
        if len(work) > 1 and theirs and not any(item.pinned for item in theirs):
            yield offer([*move, *(Handover(item.task, item, giver) for item in theirs)])

    return offers

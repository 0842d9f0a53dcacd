"""Passing a day, a week or a whole stay on an engagement to someone who is free, or dropping it."""

from collections.abc import Iterator

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.handovers import Offer, Offers, pick
from solvers.engagements.edits import Editor, Move
from solvers.engagements.model import Instance, Roster


def offers_in(instance: Instance, roster: Roster) -> Offers:
    editor = Editor(instance, roster)

    def offer(move: Move) -> Offer:
        people = frozenset(booking.employee for side in move for booking in side)
        return Offer(
            editor.change(move), people, lambda own: editor.patch(move, own["assignments"])
        )

    def offers(giver: int, room: Floats, chance: np.random.Generator) -> Iterator[Offer]:
        if not (work := [booking for booking in editor.work[giver] if not booking.pinned]):
            return
        one = work[chance.integers(len(work))]
        yield offer(Move([one], ()))
        wanted = {need.skill for need in instance.needs.get((one.engagement, one.day // 7), ())}
        free = editor.free_on(one.day)
        able = [e in free and not wanted.isdisjoint(own) for e, own in enumerate(instance.levels)]
        if (taker := pick(room * able, chance)) is None:
            return
        stay = [
            b for b in work if b.engagement == one.engagement and taker in editor.free_on(b.day)
        ]
        week = [booking for booking in stay if booking.day // 7 == one.day // 7]
        for given in dict.fromkeys(map(tuple, ([one], week, stay))):
            yield offer(Move(given, [booking._replace(employee=taker) for booking in given]))

    return offers

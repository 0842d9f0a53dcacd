"""Passing a day, a week or a whole stay on an engagement to someone who is free, or dropping it.

Someone with room may also take up a new day.
"""

from collections.abc import Iterator

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.handovers import Offer, Offers, pick
from solvers.engagements.edits import Editor, Move
from solvers.engagements.model import Booking, Instance, Roster


def offers_in(instance: Instance, roster: Roster) -> Offers:
    editor = Editor(instance, roster)

    def offer(move: Move) -> Offer:
        people = frozenset(booking.employee for side in move for booking in side)
        return Offer(
            editor.change(move), people, lambda own: editor.patch(move, own["assignments"])
        )

    def new_booking(person: int, chance: np.random.Generator) -> Booking | None:
        """On a free day, where a need can use one of their skills."""
        days = sorted(instance.bookable[person] - {own.day for own in editor.work[person]})
        if not days:
            return None
        day, skills = days[chance.integers(len(days))], instance.levels[person]
        jobs = [
            job
            for job in range(len(instance.engagements))
            if any(need.skill in skills for need in instance.needs.get((job, day // 7), ()))
        ]
        return Booking(person, day, jobs[chance.integers(len(jobs))]) if jobs else None

    def offers(giver: int, room: Floats, chance: np.random.Generator) -> Iterator[Offer]:
        taker = pick(room, chance)
        if added := new_booking(giver if taker is None else taker, chance):
            more = offer(Move((), [added]))
            if more.change.terms["hours"] > 0:  # Fairness is no reason for an idle booking.
                yield more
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

"""The lines of attack on one part. Each is a generator that yields after one slice of work.

Covering comes first; fewer shifts are then sought among rosters that cover as much.
"""

from collections.abc import Iterator
from itertools import count, repeat

import numpy as np

from solvers.core.chance import Dice
from solvers.tasks.bound import Relaxation, open_places_bound, shifts_bound
from solvers.tasks.methods.auto.beliefs import Beliefs
from solvers.tasks.methods.auto.record import Record
from solvers.tasks.methods.auto.search import Search

Strategy = Iterator[None]

HEAD_START_SLICES = 20  # What covering gets before anything else begins.
SWEEPS_BEFORE_AIMING = 30
SWEEPS_FOR_A_LEAP = 60
SLICES_BEFORE_BELIEVING = 100
SWEEPS_TO_DECIDE = 3000  # At first. Later turns take longer.
LAST_FEEDBACK = 0.8
SLICES_TO_FINISH = 10
_RELAXING_COST = 2  # A sweep of the relaxation takes about as long as this many of the search.
_BELIEVING_COST = 4
_SLICES_PER_REST = 30


def cover_more(record: Record, dice: Dice) -> Strategy:
    """With every window open, leave fewer places open."""
    if record.covers_most:
        return
    search = Search(record.part, dice, record.price_steps)
    search.open_only(np.ones(len(record.part.windows), bool))
    while not record.covers_most:
        record.offer(search.seek(max(0, record.best.open_places - 1)))
        yield


def descend(record: Record, dice: Dice) -> Strategy:
    """Close shifts of the best roster: several at a leap while that works, then one by one."""
    yield from _let_covering_start(record)
    search, longest_leap = Search(record.part, dice, record.price_steps), len(record.part.windows)
    while True:
        best, sweeps = record.best, 0
        if best.shifts <= record.least_shifts:
            yield
            continue
        leap = max(1, min(longest_leap, (best.shifts - record.least_shifts) // 3))
        search.resume_from(best, closing=leap)
        while record.best is best and (leap == 1 or sweeps < SWEEPS_FOR_A_LEAP):
            sweeps += record.part.sweeps_per_slice
            record.offer(search.seek(best.open_places))
            yield
        if record.best is best:
            longest_leap = leap // 2


def aim_at_bound(record: Record, dice: Dice) -> Strategy:
    """Open only as many windows as the bound, the relaxation's favourites. Success is proof."""
    while record.usage is None:
        yield
    search = Search(record.part, dice, record.price_steps)
    while True:
        target, unpinned = record.least_shifts, np.flatnonzero(~record.part.options.pinned)
        favourites = np.zeros(len(record.usage), bool)
        favourites[unpinned[np.argsort(-record.usage[unpinned], kind="stable")[:target]]] = True
        search.open_only(favourites)
        while record.least_shifts == target:
            record.offer(search.seek(record.best.open_places))
            yield


def believe(record: Record, dice: Dice) -> Strategy:
    """Where the sweeps are stuck, pass messages: for the bound and for one shift fewer, in turn."""
    yield from repeat(None, SLICES_BEFORE_BELIEVING)
    part, sweeps = record.part, max(1, record.part.sweeps_per_slice // _BELIEVING_COST)
    for turn in count():
        while record.best.open_places:
            yield
        target = record.best.shifts - 1 if turn % 2 else record.least_shifts
        beliefs, search = Beliefs(part, target, dice), Search(part, dice, record.price_steps)
        for done in np.arange(0, 1, sweeps / (SWEEPS_TO_DECIDE * (1 + turn // 2))).tolist():
            if not record.least_shifts <= target < record.best.shifts:
                break
            beliefs.advance(sweeps, LAST_FEEDBACK * max(0.0, 1.5 * done - 0.5) ** 2)
            if done > 0.5:
                record.offer(beliefs.cover())
            yield
        search.resume_from(beliefs.cover(), closing=0)
        for _ in range(SLICES_TO_FINISH):
            record.offer(search.seek(open_places=0))
            yield


def bound_open_places(record: Record, dice: Dice) -> Strategy:
    """Prove that no roster covers more."""
    if record.covers_most:
        return
    relaxation, slices = Relaxation(record.part, 0.0, dice), 0
    while not record.covers_most:
        relaxation.advance(_relaxing_sweeps(record))
        bounds = (open_places_bound(record.part.options, p) for p in relaxation.prices_to_try())
        record.least_open_places = max(record.least_open_places, *bounds)
        slices += 1
        yield from _rest(slices)


def bound_shifts(record: Record, dice: Dice) -> Strategy:
    """Raise the bound on shifts, and tell `aim_at_bound` which windows matter."""
    yield from _let_covering_start(record)
    relaxation, options = Relaxation(record.part, 1.0, dice), record.part.options
    sweeps = fruitless_slices = 0
    while True:
        before, open_places = record.least_shifts, record.best.open_places
        relaxation.advance(_relaxing_sweeps(record), open_places)
        sweeps += _relaxing_sweeps(record)
        if sweeps >= SWEEPS_BEFORE_AIMING:
            record.usage = relaxation.mix.usage.copy()
        bounds = (shifts_bound(options, p, open_places) for p in relaxation.prices_to_try())
        record.raise_least_shifts(max(bounds))
        fruitless_slices = 0 if record.least_shifts > before else fruitless_slices + 1
        yield from _rest(fruitless_slices)


def _let_covering_start(record: Record) -> Strategy:
    for _ in range(HEAD_START_SLICES):
        if record.covers_most:
            return
        yield


def _relaxing_sweeps(record: Record) -> int:
    return max(2, record.part.sweeps_per_slice // _RELAXING_COST)


def _rest(fruitless_slices: int) -> Strategy:
    """A bound that has stopped moving leaves ever more of the time to the searches."""
    return repeat(None, 1 + fruitless_slices // _SLICES_PER_REST)

"""Belief propagation over all shifts at once, for rosters too tight for the sweeps.

Each window weighs all its possible shifts by one pass forward and one back, and tells each task
the odds that it takes it. A task's pull on a window falls as the other windows' odds rise. Feeding
the beliefs back ever more strongly, a soft form of decimation, then drives them to 0 or 1.
"""

import math
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.chance import Dice, shuffle
from solvers.core.compiled import kernel, kernel_part
from solvers.tasks.methods.auto.search import Cover
from solvers.tasks.parts import Options, Part

FULL_SHIFT = 190.0  # The logarithm of a full shift's first weight. Floats end at about 700.
RENT_STEP = 0.1
_HIGHEST_RENT = 500.0
_TINY, _CERTAIN = 1e-60, 1e-9


class Messages(NamedTuple):
    odds: Floats  # By option, as are the next two.
    feedback: Floats
    belief: Floats
    total: Floats  # By task: its options' odds, with their feedback.
    usage: Floats  # By window: the belief that it is a shift.
    rent: Floats  # One number: the logarithm of the weight of staying closed.
    order: Ints
    pull: Floats  # These three are for the window in hand.
    forward: Floats
    backward: Floats
    dice: Dice


class Beliefs:
    """About the rosters that cover everything with this many shifts beyond the pinned ones."""

    def __init__(self, part: Part, shifts: int, dice: Dice) -> None:
        options, windows = part.options, len(part.windows)
        self._part, self._shifts = part, shifts + int(options.pinned.sum())
        self._window = np.repeat(np.arange(windows), np.diff(options.first))
        start, end = part.start[options.task], part.end[options.task]
        spans = end[options.first[1:] - 1] - np.minimum.reduceat(start, options.first[:-1])
        self._messages = Messages(
            0.1 * np.exp(-FULL_SHIFT * (end - start) / spans.max()),
            np.ones(len(start)),
            np.zeros(len(start)),
            np.zeros(len(part.tasks)),
            np.zeros(windows),
            np.array([0.92 * FULL_SHIFT]),
            np.arange(windows, dtype=np.int64),
            np.zeros(len(part.tasks)),
            np.zeros(len(part.tasks) + 1),
            np.zeros(len(part.tasks) + 1),
            dice,
        )

    def advance(self, sweeps: int, feedback: float) -> None:
        """`feedback` is the power of its own belief that weighs on an option."""
        _sweep(self._part.options, self._messages, self._shifts, sweeps, feedback)

    def cover(self) -> Cover:
        """What the likeliest windows believe in more than not."""
        options, messages = self._part.options, self._messages
        is_shift = options.pinned.copy()
        is_shift[np.lexsort((-messages.usage, ~options.pinned))[: self._shifts]] = True
        chosen = np.flatnonzero((messages.belief > 0.5) & is_shift[self._window])
        # Two such options cannot overlap, unless the weights have overflowed.
        is_clear = options.first[self._window[chosen]] + options.earlier[chosen]
        chosen = chosen[is_clear > np.append(-1, chosen[:-1])]
        return Cover.of(self._part, self._window[chosen], options.task[chosen].astype(np.int64))


@kernel
def _sweep(options: Options, messages: Messages, shifts: int, sweeps: int, feedback: float) -> None:
    for _ in range(sweeps):
        for task in range(len(messages.total)):
            messages.total[task] = 0.0
        for option in range(len(options.task)):
            if feedback:
                messages.feedback[option] = max(_CERTAIN, messages.belief[option]) ** feedback
            messages.total[options.task[option]] += (
                messages.odds[option] * messages.feedback[option]
            )
        shuffle(messages.dice, messages.order)
        excess = -float(shifts)
        for window in messages.order:
            _weigh_shifts(options, messages, window)
            excess += messages.usage[window]
        step = min(1.0, max(-1.0, RENT_STEP * excess))
        messages.rent[0] = min(_HIGHEST_RENT, messages.rent[0] + step)


@kernel_part
def _weigh_shifts(options: Options, messages: Messages, window: int) -> None:
    first, stop = options.first[window], options.first[window + 1]
    tasks, earlier, count = options.task[first:stop], options.earlier[first:stop], stop - first
    odds, feedback = messages.odds[first:stop], messages.feedback[first:stop]
    total, pull, forward = messages.total, messages.pull, messages.forward
    backward = messages.backward
    forward[0] = 1.0  # The weight of all shifts from the first so many options.
    for own in range(count):
        task = tasks[own]
        others = max(total[task] - odds[own] * feedback[own], _CERTAIN * total[task])
        pull[own], backward[own] = options.demand[task] * feedback[own] / others, 0.0
        forward[own + 1] = forward[own] + pull[own] * forward[earlier[own]]
    closed = 0.0 if options.pinned[window] else math.exp(messages.rent[0])
    backward[count] = 1 / (forward[count] + closed)
    messages.usage[window] = forward[count] * backward[count]
    for own in range(count - 1, -1, -1):
        later = backward[own + 1]
        backward[own] += later
        backward[earlier[own]] += later * pull[own]
        around = later * forward[earlier[own]]
        messages.belief[first + own] = belief = around * pull[own]
        new = min(1 / _TINY, max(_TINY, around / max(1 - belief, _CERTAIN)))
        new = math.sqrt(new * odds[own])  # Half a step, or the odds swing.
        total[tasks[own]] = max(_TINY, total[tasks[own]] + (new - odds[own]) * feedback[own])
        odds[own] = new

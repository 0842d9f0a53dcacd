"""One person's patterns as a minimal weighted automaton, which reads a shape a day.

A state is the set of patterns' prefixes that match the latest days, held as bits (the shift-and
matcher of Baeza-Yates and Gonnet). Moore's algorithm then merges states with the same future.
Successors are the same on every day. Only costs differ, by the patterns that may end on the day.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.core.arrays import Flags, Floats, Ints
from solvers.core.errors import Fault, InputError
from solvers.shifts.primitives.model import MUST, Pattern

MOST_TRANSITIONS = 2_000_000


class TooManyStatesError(InputError):
    """The patterns do not fit in an automaton."""


class Automaton(NamedTuple):
    """Shapes that no pattern tells apart are one symbol."""

    successors: Ints  # (symbols, states)
    costs: Floats  # (types of day, symbols, states), of the wishes.
    breaches: Ints  # The same shape: the musts that are broken.
    day_types: Ints  # (days,)
    symbols: Ints  # (shapes,); of no meaning for a shape that it was not built for.
    contexts: Ints  # (states,): the class of the latest shape, as counters tell those apart.
    context_shapes: Ints  # (contexts,): a shape of each.
    starts: Ints  # For each history, the state after it.
    depth: int  # After this many days, a state no longer depends on earlier ones.


class Matcher:
    """`afters` are the sets of shapes that counters ask whether the day before was in."""

    def __init__(
        self, patterns: Sequence[Pattern], afters: Sequence[Flags], shapes: int, days: int
    ) -> None:
        patterns = _joined(patterns)
        own = [pattern.steps for pattern in patterns] + [[after] for after in afters]
        self._patterns, self._depth = patterns, max([1, *map(len, own)])
        stops = np.cumsum([0, *map(len, own)]).tolist()
        self._firsts = sum(1 << bit for bit in stops[:-1])
        self._lasts = [1 << (stop - 1) for stop in stops[1:]]
        self._ending, self._asked = (
            sum(self._lasts[: len(patterns)]),
            sum(self._lasts[len(patterns) :]),
        )
        steps = np.array([step for steps in own for step in steps], bool).reshape(-1, shapes)
        packed = np.packbits(steps.T, axis=1, bitorder="little")
        self._masks = [int.from_bytes(row.tobytes(), "little") for row in packed]
        ends = np.array([pattern.ends for pattern in patterns], bool).reshape(-1, days)
        self._day_types, firsts = _classes(ends.T)
        self._ends = ends[:, firsts].T

    def state_after(self, history: Sequence[int]) -> int:
        state = 0
        for shape in history[-self._depth :]:
            state = (state << 1 | self._firsts) & self._masks[shape] & ~self._ending
        return state

    def automaton(self, usable: Flags, starts: Sequence[int]) -> Automaton:
        """For these shapes alone, from these states."""
        masks = dict.fromkeys(self._masks[shape] for shape in np.flatnonzero(usable).tolist())
        symbols = {mask: number for number, mask in enumerate(masks)}
        states = {state: number for number, state in enumerate(dict.fromkeys(starts))}
        queue, endings, successors, ended = [*states], dict[int, int](), [], []
        for state in queue:
            if len(queue) * len(masks) > MOST_TRANSITIONS:
                cause = "The streaks and sequences have too many combinations for `auto`."
                raise TooManyStatesError(
                    Fault(f"{cause} Shorten the longest sequences, or use `exact`.")
                )
            shifted = state << 1 | self._firsts
            for mask in masks:
                matched = shifted & mask
                ending = matched & self._ending
                if (following := matched ^ ending) not in states:
                    states[following] = len(queue)
                    queue.append(following)
                successors.append(states[following])
                ended.append(endings.setdefault(ending, len(endings)))
        costs, breaches = self._outputs([*endings])
        successor, output = np.array([successors, ended]).reshape(2, len(queue), len(masks))
        context_of = {mask & self._asked: n for n, mask in enumerate(self._masks)}
        context = np.array([context_of.get(state & self._asked, 0) for state in queue])
        worth = _classes(np.hstack((costs, breaches)))[0][output]
        merged, kept = _minimised(successor, np.column_stack((worth, context)))
        context_shapes, contexts = np.unique(context[kept], return_inverse=True)
        successor, output = merged[successor[kept]], output[kept]
        alike, read = _classes(np.vstack((successor, worth[kept])).T)  # Symbols may now merge too.
        return Automaton(
            successor[:, read].T,
            costs[output[:, read]].T,
            breaches[output[:, read]].T,
            self._day_types,
            alike[[symbols.get(mask, 0) for mask in self._masks]],
            contexts,
            context_shapes,
            merged[[states[state] for state in starts]],
            self._depth,
        )

    def _outputs(self, endings: Sequence[int]) -> tuple[Floats, Ints]:
        """The cost and the breaches of each set of patterns that end together, by type of day."""
        size = self._ending.bit_length() // 8 + 1
        packed = np.frombuffer(b"".join(own.to_bytes(size, "little") for own in endings), np.uint8)
        bits = np.unpackbits(packed.reshape(-1, size), axis=1, bitorder="little")
        has = bits[:, [last.bit_length() - 1 for last in self._lasts[: len(self._patterns)]]]
        costs = np.array([pattern.cost for pattern in self._patterns], float)
        is_must = costs == MUST
        breaches = has @ (self._ends * is_must).T
        return has @ (self._ends * np.where(is_must, 0, costs)).T, breaches.astype(np.int64)


def _joined(patterns: Sequence[Pattern]) -> list[Pattern]:
    """Musts that differ only in their last step are one."""
    joined: dict[object, Pattern] = {}
    for number, own in enumerate(patterns):
        prefix = *(step.tobytes() for step in own.steps[:-1]), own.ends.tobytes()
        key = prefix if own.cost == MUST else number
        last = own.steps[-1] | joined.get(key, own).steps[-1]
        joined[key] = own._replace(steps=[*own.steps[:-1], last])
    return [*joined.values()]


def _minimised(successors: Ints, outputs: Ints) -> tuple[Ints, Ints]:
    """Each state's class, and a state of each class."""
    classes, kept = _classes(outputs)
    while True:
        finer, firsts = _classes(np.column_stack((classes, classes[successors])))
        if len(firsts) == len(kept):
            return classes, kept
        classes, kept = finer, firsts


def _classes(rows: NDArray[np.generic]) -> tuple[Ints, Ints]:
    """Equal rows share a class. Gives each row's, and the first row of each."""
    numbers: dict[bytes, int] = {}
    own = [numbers.setdefault(row.tobytes(), len(numbers)) for row in np.ascontiguousarray(rows)]
    return np.array(own, np.int64), np.unique(own, return_index=True)[1]

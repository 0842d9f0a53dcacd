"""The best hours for one team in one week: a minimum-cost flow, by successive best paths.

The scorer runs `fill` as it is, on lists, so that the board never waits for a compiler. The search
compiles it into its kernels, on arrays, and then lends the scorer the compiled one. So `fill` keeps
to what both can do.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

_BLOCKED = -1e30
_NOISE = 1e-12  # Gains are scaled to be near 1.


class Network(NamedTuple):
    """An arc lets a person work on a need. `fill` uses up `regular`, `overtime` and `room`."""

    regular: Any  # By person: hours.
    overtime: Any
    room: Any  # By need: hours.
    person: Any  # By arc.
    need: Any
    gain: Any  # By arc: what an hour is worth.
    hours: Any  # By arc: the result. It must start at 0.
    at_person: Any  # The rest is working space: the best path's worth so far, and its last arc.
    into_person: Any
    at_need: Any
    into_need: Any


def fill(network: Network, people: int, needs: int, arcs: int, overtime_cost: float) -> float:
    """Give out hours for as long as one more pays, and return what they are worth."""
    regular, overtime, room = network.regular, network.overtime, network.room
    person, need, gain, hours = network.person, network.need, network.gain, network.hours
    at_person, into_person = network.at_person, network.into_person
    at_need, into_need = network.at_need, network.into_need
    total = 0.0
    while True:
        for one in range(people):
            at_person[one] = (
                0.0 if regular[one] > 0 else -overtime_cost if overtime[one] > 0 else _BLOCKED
            )
            into_person[one] = -1
        for one in range(needs):
            at_need[one] = 0.0
        rerouted = True
        while rerouted:  # A path may take hours from someone, who then works on another need.
            rerouted = False
            for arc in range(arcs):
                worth = at_person[person[arc]] + gain[arc]
                if worth > at_need[need[arc]] + _NOISE:
                    at_need[need[arc]], into_need[need[arc]] = worth, arc
            for arc in range(arcs):
                if hours[arc] > 0 and at_need[need[arc]] > 0:
                    worth = at_need[need[arc]] - gain[arc]
                    if worth > at_person[person[arc]] + _NOISE:
                        at_person[person[arc]], into_person[person[arc]] = worth, arc
                        rerouted = True

        end, best = -1, 0.0
        for one in range(needs):
            if room[one] > 0 and at_need[one] > best:
                end, best = one, at_need[one]
        if end < 0:
            return total

        amount, source = room[end], person[into_need[end]]
        while into_person[source] >= 0:
            amount = min(amount, hours[into_person[source]])
            source = person[into_need[need[into_person[source]]]]
        supply = regular if regular[source] > 0 else overtime
        amount = min(amount, supply[source])
        supply[source] -= amount
        room[end] -= amount
        total += amount * best
        while end >= 0:
            hours[into_need[end]] += amount
            taken_from, end = into_person[person[into_need[end]]], -1
            if taken_from >= 0:
                hours[taken_from] -= amount
                end = need[taken_from]


def fill_packed(
    reals: Any, wholes: Any, people: int, needs: int, arcs: int, overtime_cost: float
) -> None:
    """`fill`, on a network laid end to end in two arrays, which are far quicker to hand over."""
    gain = 2 * people + needs
    hours, spare = gain + arcs, gain + 2 * arcs
    network = Network(
        reals[:people],
        reals[people : 2 * people],
        reals[2 * people : gain],
        wholes[:arcs],
        wholes[arcs : 2 * arcs],
        reals[gain:hours],
        reals[hours:spare],
        reals[spare : spare + people],
        wholes[2 * arcs : 2 * arcs + people],
        reals[spare + people :],
        wholes[2 * arcs + people :],
    )
    fill(network, people, needs, arcs, overtime_cost)


compiled_fill_packed: Callable[..., None] | None = None


def best_hours(
    regular: Sequence[float],
    overtime: Sequence[float],
    room: Sequence[float],
    person: Sequence[int],
    need: Sequence[int],
    gain: Sequence[float],
    overtime_cost: float,
) -> list[float]:
    """The hours on each arc. The arguments are as in `Network`."""
    people, needs, arcs = len(regular), len(room), len(gain)
    if compiled_fill_packed is None:
        hours, space = [0.0] * arcs, ([0.0] * people, [0] * people, [0.0] * needs, [0] * needs)
        network = Network([*regular], [*overtime], [*room], person, need, gain, hours, *space)
        fill(network, people, needs, arcs, overtime_cost)
        return hours
    reals = np.array([*regular, *overtime, *room, *gain, *[0.0] * (arcs + people + needs)], float)
    wholes = np.array([*person, *need, *[0] * (people + needs)], np.int64)
    compiled_fill_packed(reals, wholes, people, needs, arcs, overtime_cost)
    first = 2 * people + needs + arcs
    found: list[float] = reals[first : first + arcs].tolist()
    return found

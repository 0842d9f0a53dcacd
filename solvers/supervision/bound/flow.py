"""The best packing of a stretch if tasks could be watched in part, and the rents that prove it.

The whole bandwidth flows from the first time to the last, each unit idle or through a task. Any
rents of at least 0 give a bound: their sum, plus what each task gains beyond its rent.
"""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, Records, records
from solvers.core.compiled import kernel_part
from solvers.supervision.model import FULL

_IDLE, _LESS_IDLE = -1, -2
_UNREACHED = -(2**60)


class Network(NamedTuple):
    nodes: Records  # The times at which tasks start or end.
    arcs: Records
    node_at: Ints


def new_network(most_items: int, most_slots: int) -> Network:
    return Network(
        nodes=records(2 * most_items + 1, "slot far via idle"),
        arcs=records(most_items + 1, "tail head room sent profit"),
        node_at=np.zeros(most_slots + 1, np.int64),
    )


@kernel_part
def pack_in_parts(items: Records, chosen: Ints, network: Network, rent: Floats) -> None:
    """Set the `share` of the chosen items, and the rents of the slots that they span."""
    nodes, arcs, node_at = network.nodes, network.arcs, network.node_at
    first, last, densest = items[chosen[0]].start, 0, 0.0
    for number in chosen:
        last = max(last, items[number].end)
        densest = max(densest, items[number].gain / items[number].width)
    for slot in range(first, last + 1):
        node_at[slot] = 0
    for number in chosen:
        node_at[items[number].start] = node_at[items[number].end] = 1
    size = 0
    for slot in range(first, last + 1):
        is_node, node_at[slot] = node_at[slot], size
        nodes[size].slot, nodes[size].idle = slot, 0
        size += is_node
    scale = 2.0**32 / densest  # Profits are whole numbers, or rounding would make endless cycles.
    for place in range(len(chosen)):
        item, arc = items[chosen[place]], arcs[place]
        arc.tail, arc.head = node_at[item.start], node_at[item.end]
        arc.room, arc.sent, arc.profit = item.width, 0, int(scale * item.gain / item.width)

    left = FULL
    while left:
        _longest_paths(nodes[:size], arcs[: len(chosen)])
        left -= _send(nodes[:size], arcs[: len(chosen)], left)
    for node in range(size - 1):
        here, there = nodes[node], nodes[node + 1]
        each = (there.far - here.far) * (FULL / scale) / (there.slot - here.slot)
        for slot in range(here.slot, there.slot):
            rent[slot] = each
    for place in range(len(chosen)):
        items[chosen[place]].share = arcs[place].sent / arcs[place].room


@kernel_part
def _longest_paths(nodes: Records, arcs: Records) -> None:
    """Sweep forward along unused room and backward along what was sent, until nothing changes."""
    for node in nodes:
        node.far = _UNREACHED
    nodes[0].far, begin = 0, 0
    while begin < len(nodes):
        place = 0
        for number in range(begin, len(nodes)):
            node = nodes[number]
            if number and nodes[number - 1].far > node.far:
                node.far, node.via = nodes[number - 1].far, _IDLE
            while place < len(arcs) and arcs[place].tail <= number:
                arc, place = arcs[place], place + 1
                far = nodes[arc.tail].far + arc.profit
                if (arc.sent < arc.room) & (far > nodes[arc.head].far):
                    nodes[arc.head].far, nodes[arc.head].via = far, place - 1
        begin, place = len(nodes), len(arcs) - 1
        for number in range(len(nodes) - 2, -1, -1):
            node = nodes[number]
            if node.idle and nodes[number + 1].far > node.far:
                node.far, node.via, begin = nodes[number + 1].far, _LESS_IDLE, number
            while place >= 0 and arcs[place].tail == number:
                arc, place = arcs[place], place - 1
                if arc.sent and nodes[arc.head].far - arc.profit > node.far:
                    node.far, node.via = nodes[arc.head].far - arc.profit, len(arcs) + place + 1
                    begin = number


@kernel_part
def _send(nodes: Records, arcs: Records, most: int) -> int:
    """Walk the longest path twice: to find what it can carry, and to send that."""
    for sending in range(2):
        number = len(nodes) - 1
        while number:
            via, amount = nodes[number].via, most * sending
            if via == _IDLE:
                number, room = number - 1, most
                nodes[number].idle += amount
            elif via == _LESS_IDLE:
                room = nodes[number].idle
                nodes[number].idle -= amount
                number += 1
            elif via < len(arcs):
                number, room = arcs[via].tail, arcs[via].room - arcs[via].sent
                arcs[via].sent += amount
            else:
                number, room = arcs[via - len(arcs)].head, arcs[via - len(arcs)].sent
                arcs[via - len(arcs)].sent -= amount
            most = min(most, room)
    return most

"""Rows that a pin holds, apart from its own."""

from collections import defaultdict

from solvers.core.pins import Rows
from solvers.core.sheet import Tables


def implied_pins(roster: Tables) -> Rows:
    """A pinned break holds its shift, and that shift's other breaks."""
    held: dict[str, list[int]] = {"shifts": [], "breaks": []}
    breaks = defaultdict(list)
    for number, operator, start, pinned in roster["breaks"].records("operator", "start", "pinned"):
        breaks[operator].append((number, start, pinned))
    for number, operator, opens, closes in roster["shifts"].records("operator", "start", "end"):
        inside = [row for row in breaks[operator] if opens <= row[1] < closes]
        if any(pinned for _, _, pinned in inside):
            held["shifts"].append(number)
            held["breaks"] += (row for row, _, _ in inside)
    return held

"""What the parts of the grid share: the selection, what is lit, and what is about to change."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from app.rota.cells.changes import CellChanges
from app.rota.month import Place


class Selection(NamedTuple):
    """Two corners, each a row of the people on show and a day. Typing goes into `current`."""

    current: Place = (0, 0)
    corner: Place = (0, 0)

    @property
    def rows(self) -> range:
        return _between(self.current[0], self.corner[0])

    @property
    def days(self) -> range:
        return _between(self.current[1], self.corner[1])

    def holds(self, row: int, day: int) -> bool:
        return row in self.rows and day in self.days

    def moved(self, rows: int, days: int) -> "Selection":
        return Selection(*((row + rows, day + days) for row, day in self))


class Light(NamedTuple):
    """The cells that a rule is about, and the cells and headcounts in which it is broken."""

    is_about: Callable[[int, int], bool]
    broken: Collection[Place] = ()
    headcounts: Collection[Place] = ()  # Each a shift type and a day.


class Misentry(NamedTuple):
    """Text that could not be read. It stays in its cell, over what the plan has there."""

    text: str
    reason: str


Misentries = dict[tuple[str, date], Misentry]


@dataclass
class State:
    selection: Selection = field(default_factory=Selection)
    target: Selection | None = None  # Of a swap or a fill that is under way.
    preview: CellChanges | None = None
    light: Light | None = None
    misentries: Misentries = field(default_factory=dict)


def _between(one: int, other: int) -> range:
    return range(min(one, other), max(one, other) + 1)

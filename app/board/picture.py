"""What a kind tells the board, in terms that suit every kind. Times are minutes of `core.clock`."""

import heapq
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, Protocol

from solvers.core.arrays import Floats, Ints
from solvers.core.score import Change, Violation
from solvers.core.sheet import Patch

Key = Hashable
"""Names one piece of work where it is, and means the same in every roster."""


class Span(NamedTuple):
    start: int
    end: int


class Bar(NamedTuple):
    """Something to select and drag. It may stand for several pieces of work."""

    start: int
    end: int
    keys: tuple[Key, ...]
    label: str
    colour: int
    lane: int = 0
    pinned: bool = False
    problem: bool = False


@dataclass(frozen=True)
class Row:
    """A person. `note` stands beside the name; `first_start` and `load` order the rows."""

    name: str
    note: str
    first_start: int
    load: float
    problem: bool = False
    lanes: int = 1


@dataclass(frozen=True)
class RowContent:
    """`summaries`, if there are any, replace `bars` when days are too narrow to show hours."""

    bars: Sequence[Bar]
    summaries: Sequence[Bar] = ()
    unavailable: Sequence[Span] = ()
    frames: Sequence[Span] = ()


class Placed(NamedTuple):
    """A bar in a row, or among the unplanned work if `row` is None."""

    row: int | None
    bar: Bar


@dataclass(frozen=True)
class Gesture:
    """Work taken to another row, or off the plan. With `swap`, what is in the way goes back."""

    keys: tuple[Key, ...]
    row: int | None
    swap: bool = False


@dataclass(frozen=True)
class Proposal:
    """What a gesture would do. `keys` name the dragged work once it has moved."""

    title: str
    change: Change
    ghosts: Sequence[Placed]
    keys: tuple[Key, ...]
    patch: Callable[[], Patch]
    hint: str = ""


class Role(Enum):
    NEED = auto()
    SUPPLY = auto()
    SHORTFALL = auto()


@dataclass(frozen=True)
class Series:
    """A step function: `values[i]` holds from `times[i]` to the next time, and the last is 0."""

    label: str
    role: Role
    times: Ints
    values: Floats


@dataclass(frozen=True)
class Section:
    """A titled list of facts, for the details panel and for tooltips."""

    title: str
    facts: Sequence[tuple[str, str]]


class Presenter(Protocol):
    """One roster as the board sees it. It never changes; an edit makes a new one."""

    rows: Sequence[Row]
    span: Span
    legend: Sequence[str]  # What each colour stands for.
    typical_minutes: int  # A usual bar's length, which decides the first zoom.

    def content(self, row: int) -> RowContent: ...

    def unplanned(self) -> Sequence[Bar]:
        """Work that nobody has yet, stacked in lanes."""

    def chart(self) -> Sequence[Series]: ...

    def search_text(self, row: int) -> str:
        """What Find matches in a row, apart from its bars' labels."""

    def locate(self, key: Key) -> Placed | None: ...

    def keys_of(self, violation: Violation) -> Sequence[Key]: ...

    def details(self, keys: Collection[Key], row: int | None) -> Sequence[Section]: ...

    def takers(self, keys: Collection[Key]) -> Collection[int]:
        """The rows that could take this work without breaking a rule."""

    def propose(self, gesture: Gesture) -> Proposal | None:
        """None if the gesture would change nothing."""


def stacked(bars: Iterable[Bar]) -> list[Bar]:
    """The bars in order of time, each in the first lane that is free."""
    result: list[Bar] = []
    busy: list[tuple[int, int]] = []
    free: list[int] = []
    for bar in sorted(bars, key=lambda bar: bar.start):
        while busy and busy[0][0] <= bar.start:
            heapq.heappush(free, heapq.heappop(busy)[1])
        lane = heapq.heappop(free) if free else len(busy)
        heapq.heappush(busy, (bar.end, lane))
        result.append(bar._replace(lane=lane) if lane else bar)
    return result

"""What a kind tells the board, in terms that suit every kind. Times are minutes of `core.clock`."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple, Protocol

from solvers.core.arrays import Floats, Ints
from solvers.core.clock import DAY
from solvers.core.dataset import Assessment
from solvers.core.pins import Rows
from solvers.core.score import Change, Violation
from solvers.core.sheet import Patch

Key = Hashable
"""Names one piece of work where it is, and means the same in every roster."""


class Span(NamedTuple):
    start: int
    end: int


class Edge(Enum):
    START = auto()
    END = auto()


class Look(Enum):
    WORK = auto()
    SHIFT = auto()  # A band, with a gauge of how full it is.
    BREAK = auto()


class Bar(NamedTuple):
    """Something to select and drag. It may stand for several pieces of work.

    A bar with a `block` is drawn as equal boxes, one a key. A click selects the whole block, which
    may go on in other bars, and a second click the one box.
    """

    start: int
    end: int
    keys: tuple[Key, ...]
    label: str
    colour: int
    lane: int = 0
    pinned: bool = False
    problem: bool = False
    hollow: bool = False  # It is planned, but does nothing.
    block: tuple[Key, ...] = ()
    handles: tuple[Edge, ...] = ()  # The ends that can be dragged.
    look: Look = Look.WORK
    gauge: float = 0
    leeway: Span | None = None  # Within which it can move, shown while it is selected.
    room_after: int = 0  # Free minutes, into which a label that does not fit may go.
    label_within: Span | None = None  # Where other bars lie on top of this one.
    pause: Span | None = None  # A break within it.
    fills_day: bool = False  # Where days are too narrow to show hours, as the cell of a grid does.

    def as_day(self) -> "Bar":
        start = self.start - self.start % DAY
        return self._replace(start=start, end=start + DAY, handles=(), room_after=0, pause=None)


@dataclass(frozen=True)
class Row:
    """A person. `first_start` and `load` order the rows.

    `note` stands beside the name, and each of `facts` takes a lane below it.
    """

    name: str
    note: str
    first_start: int
    load: float
    problem: bool = False
    lanes: int = 1
    summary_lanes: int | None = None  # If the summaries need fewer.
    facts: Sequence[tuple[str, str]] = ()
    weekly: Mapping[int, str] = field(default_factory=dict)  # Notes for the weeks in view.


class Swatch(NamedTuple):
    """What a colour stands for."""

    name: str
    colour: int
    code: str = ""

    @property
    def text(self) -> str:
        return f"{self.name} ({self.code})" if self.code else self.name


def swatches(names: Iterable[str]) -> list[Swatch]:
    return [Swatch(name, colour) for colour, name in enumerate(names)]


class Caption(NamedTuple):
    start: int
    end: int
    text: str


class Wish(NamedTuple):
    start: int
    end: int
    text: str
    is_granted: bool


@dataclass(frozen=True)
class RowContent:
    """`summaries`, if there are any, replace `bars` when days are too narrow to show hours.

    Within a lane, both are in order of their starts.
    """

    bars: Sequence[Bar]
    summaries: Sequence[Bar] = ()
    unavailable: Sequence[Span] = ()
    captions: Sequence[Caption] = ()  # Why they are unavailable.
    threads: Sequence[Span] = ()  # Lines that join the work of a shift.
    wishes: Sequence[Wish] = ()  # In the row's last lane.
    trips: Sequence[Span] = ()  # Travel between work.
    frames: Sequence[Span] = ()  # These and the next two are as high as the row.
    breaks: Sequence[Span] = ()
    preparations: Sequence[Span] = ()


class Placed(NamedTuple):
    """A bar in a row, or among the unplanned work if `row` is None."""

    row: int | None
    bar: Bar


@dataclass(frozen=True)
class Gesture:
    """Work taken to a row, or off the plan. With `swap`, what is in the way goes back.

    It was taken hold of at the minute `grabbed`, by its last key or by an `edge`, and is now at
    `pointed`. Both are multiples of the presenter's `step`. With no keys, new work is being drawn.
    """

    keys: tuple[Key, ...]
    row: int | None
    swap: bool = False
    grabbed: int = 0
    pointed: int = 0
    edge: Edge | None = None
    by_days: bool = False  # The board is zoomed out too far to aim at an hour.


@dataclass(frozen=True)
class Proposal:
    """What a gesture would do. `keys` name the dragged work once it has moved."""

    title: str
    change: Change
    ghosts: Sequence[Placed]
    keys: tuple[Key, ...]
    patch: Callable[[], Patch]
    hint: str = ""
    charts: Callable[[], Sequence["Chart"]] | None = None  # As they would become.


class Way(NamedTuple):
    """How one person could take some work, in words such as `Takes it; gives Load to Ben`."""

    how: str
    change: Change
    proposal: Callable[[], Proposal | None]


class Role(Enum):
    NEED = auto()
    SUPPLY = auto()
    SHORTFALL = auto()
    ADDED = auto()
    REMOVED = auto()


@dataclass(frozen=True)
class Series:
    """A step function: `values[i]` holds from `times[i]` to the next time, and the last is 0.

    One with no label is left out of the chart's key.
    """

    label: str
    role: Role
    times: Ints
    values: Floats


class Chart(NamedTuple):
    """Later series are drawn over earlier ones. `hint` stands in if there are none.

    The shortfalls of its `parts` make a heat map. One of them can be shown in its place: at first,
    that which is in `focus`.
    """

    title: str
    series: Sequence[Series]
    hint: str = ""
    parts: Sequence["Chart"] = ()
    focus: int | None = None
    unit: str = "people"


@dataclass(frozen=True)
class Section:
    """A titled list of facts, for the details panel and for tooltips."""

    title: str
    facts: Sequence[tuple[str, str]]


class Field(NamedTuple):
    """A choice by its place in `choices` or, without any, a day by its number."""

    label: str
    value: int
    choices: Sequence[str] = ()


class Form(NamedTuple):
    """An edit to make by filling in fields. `idle` names those that the values leave no say."""

    fields: Sequence[Field]
    propose: Callable[[Sequence[int]], Proposal | None]
    idle: Callable[[Sequence[int]], Collection[str]] = lambda values: ()


class Difference(NamedTuple):
    """`keys` show it on the board of the second plan."""

    what: str
    when: str
    first: str
    second: str
    keys: Sequence[Key]


class Presenter(Protocol):
    """One roster as the board sees it. It never changes; an edit makes a new one."""

    rows: Sequence[Row]
    span: Span
    legend: Sequence[Swatch]
    typical_minutes: int  # A usual bar's length, which decides the first zoom.
    step: int  # The minutes by which work moves in time; 0 if it cannot.
    draws: bool  # Whether dragging along an empty row makes new work.
    thin_lanes: bool  # For rows that stack many bars.
    days_a_page: int  # In print, where each bar then fills its days; 0 to print by the hour.
    form_title: str  # Empty if the kind has no form.

    def content(self, row: int) -> RowContent: ...

    def unplanned(self) -> Sequence[Bar]:
        """Work that nobody has yet, stacked in lanes."""

    def charts(self, keys: Collection[Key], row: int | None) -> Sequence[Chart]:
        """Always the same number, given what is selected."""

    def search_text(self, row: int) -> str:
        """What Find matches in a row, apart from its bars' labels."""

    def locate(self, key: Key) -> Placed | None: ...

    def keys_of(self, violation: Violation) -> Sequence[Key]: ...

    def rows_of(self, keys: Collection[Key]) -> Rows:
        """The roster's rows behind this work."""

    def details(self, keys: Collection[Key], row: int | None) -> Sequence[Section]:
        """About the selection, whose last key was clicked last, and about a person."""

    def takers(self, keys: Collection[Key]) -> Collection[int]:
        """The rows that could take this work without breaking a rule."""

    def ways(self, keys: Collection[Key], row: int) -> Iterable[Way]:
        """Those worth a look: taking the work, swapping for it, or passing other work on."""

    def is_on(self, keys: Collection[Key], row: int) -> bool:
        """Whether someone has another place on this same work, so that they would add nothing."""

    def lack(self, keys: Collection[Key], row: int) -> str:
        """What keeps someone from this work without being a hard rule, if anything does."""

    def propose(self, gesture: Gesture) -> Proposal | None:
        """None if the gesture would change nothing."""

    def form(self, keys: Collection[Key], row: int | None, minute: int) -> Form | None:
        """The kind's form, filled in from the selection or else from where the user clicked."""

    def differences(self, first: Assessment) -> Sequence[Difference]:
        """How this roster differs from another of the same instance."""
